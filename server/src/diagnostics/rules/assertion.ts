// An `sc_assert` or `assert` that fails under some schedule.
import type { ModelFailure } from "../../analysis/explore/failures";
import type { Site } from "../../ir/ir";
import { callsIn } from "../../ir/visitors";
import { isFailedAssertion } from "../../model/roles";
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

/** The library's assertions say what the user did. */
function failsInLibrary(site: Site): boolean {
  const callees = callsIn(site.owner.body().blocks).flatMap(({ callee, site: at }) =>
    at === site && callee.kind === "direct" ? callee.target : [],
  );
  return callees.length > 0 && callees.every((callee) => callee.library && !isFailedAssertion(callee));
}

function describe(ending: ModelFailure): string | undefined {
  if (ending.kind !== "assertion") return undefined;
  const { site, message } = ending;
  return site && failsInLibrary(site) ? `The library aborts (${message})` : `The assertion '${message}' fails`;
}

export const assertionRule: Rule = {
  name: "assertion",
  severity: "warning",
  summary: "An `sc_assert` or `assert` fails under some schedule.",
  explanation: `deltalens runs the design in the order of Accellera's kernel and, where order matters, in other legal orders.
The message says when the assertion fails only in such another order, and the witness replays it. An assertion inside
the library says what the model did, such as acquiring a payload that has no memory manager.

Nothing is reported for a module that is checked alone, whose inputs are made up. To cover every schedule and every input,
use \`deltalens verify\`.`,
  example: program(""),
  corrected: program("if (level < 4) "),
  stage: "schedules",
  check: (context) => failureFindings(context, "assertion", describe),
};
