// A value that nothing wrote decides a branch, an address, a signal or output.
import { memoryCheck } from "./memory/checks";
import type { Rule } from "./rule";

const program = (initialiser: string) => `#include <systemc.h>

SC_MODULE(Meter) {
  int total${initialiser};

  void run() {
    for (int sample : {3, 4}) total += sample;
    cout << total << endl;
  }

  SC_CTOR(Meter) { SC_THREAD(run); }
};

int sc_main(int, char*[]) {
  Meter meter("meter");
  sc_start();
  return 0;
}
`;

export const uninitialisedReadRule: Rule = {
  name: "uninitialised-read",
  severity: "warning",
  summary: "A value that nothing wrote decides a branch, an address, a signal or output.",
  explanation: `Such a value is whatever lay in memory before. It is often zero, so the model works until the compiler, its flags or the
order of construction change. deltalens follows each unwritten bit of a local, a member or a block through copies, arithmetic
and calls. It reports the variable once, where it is read, and the witness replays up to where the value matters.

Copying it is no fault, nor is setting some of its bits and reading those. Padding, globals, and a register that is unset until
its reset comes are not reported. [Memory faults](memory.md) has the limits.

Give the variable a value where it is declared, or in every constructor.`,
  example: program(""),
  corrected: program(" = 0"),
  ...memoryCheck("uninitialised-read"),
};
