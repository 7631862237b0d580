// A result that depends on who wins a mutex, a semaphore or a FIFO.
import type { Rule } from "./rule";
import { runOutcomes } from "./schedules/exploration";
import { findingOf } from "./schedules/race-finding";

const program = (delay: string) => `#include <systemc.h>

SC_MODULE(Printer) {
  sc_mutex tray;
  std::string pages;

  void print(const char* page) {
    tray.lock();
    wait(2, SC_NS);
    pages += page;
    tray.unlock();
  }
  void letter() { print("letter "); }
  void invoice() { ${delay}print("invoice "); }

  SC_CTOR(Printer) {
    SC_THREAD(letter);
    SC_THREAD(invoice);
  }
};

int sc_main(int, char*[]) {
  Printer printer("printer");
  sc_start();
  cout << printer.pages << endl;
  return 0;
}
`;

export const arbitrationRule: Rule = {
  name: "arbitration",
  severity: "information",
  summary: "The result depends on who wins a mutex, a semaphore or a FIFO, or on who draws which number from `rand()`.",
  explanation: `Two processes ask for an \`sc_mutex\`, an \`sc_semaphore\` or the same end of a FIFO in one evaluation phase,
and the result differs with the winner. The design asked for that contention, so this is a note and no warning. Nothing is
reported where either winner leads to the same result. Two processes that call \`rand()\` in one phase contend for its
next number; a design gets that note once.

Where the winner matters, let the processes ask in different delta cycles, or put an arbiter with a fixed priority in front.`,
  example: program(""),
  corrected: program("wait(SC_ZERO_TIME); "),
  stage: "schedules",
  check: (context) =>
    context
      .get(runOutcomes)
      .races.flatMap((race) => (race.arbitrated && findingOf(race, context.design.simulation)) || []),
};
