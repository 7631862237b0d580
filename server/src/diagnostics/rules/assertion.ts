// An `sc_assert` or `assert` that fails under some schedule.
import type { Rule } from "./rule";
import { failureFindings } from "./schedules/failures";

const program = (guard: string) => `#include <systemc.h>

SC_MODULE(Queue) {
  sc_in<bool> clk;
  int level = 0;

  void arrive() {
    ${guard}++level;
    sc_assert(level <= 4);
  }

  SC_CTOR(Queue) {
    SC_METHOD(arrive);
    sensitive << clk.pos();
  }
};

int sc_main(int, char*[]) {
  sc_clock clk("clk", 10, SC_NS);
  Queue queue("queue");
  queue.clk(clk);
  sc_start(100, SC_NS);
  return 0;
}
`;

export const assertionRule: Rule = {
  name: "assertion",
  severity: "warning",
  summary: "An `sc_assert` or `assert` fails under some schedule.",
  explanation: `deltalens runs the design in the order of Accellera's kernel and, where order matters, in other legal orders.
The message says when the assertion fails only in such another order, and the witness replays it.

Nothing is reported for a module that is checked alone, whose inputs are made up. To cover every schedule and every input,
use \`deltalens verify\`.`,
  example: program(""),
  corrected: program("if (level < 4) "),
  stage: "schedules",
  check: (context) =>
    failureFindings(context, "assertion", (ending) =>
      ending.kind === "assertion" ? `The assertion '${ending.message}' fails` : undefined,
    ),
};
