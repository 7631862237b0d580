// A crash, or an error report that nothing catches.
import type { ModelFailure } from "../../analysis/explore/failures";
import { describeError, isDesignError } from "../../kernel/ending";
import type { Rule } from "./rule";
import { failureFindings } from "./schedules/failures";

const program = (guard: string) => `#include <systemc.h>

SC_MODULE(Meter) {
  int total = 0, samples = 0;

  void report() {
    wait(10, SC_NS);
    ${guard}cout << total / samples << endl;
  }

  SC_CTOR(Meter) { SC_THREAD(report); }
};

int sc_main(int, char*[]) {
  Meter meter("meter");
  sc_start();
  return 0;
}
`;

function describe(ending: ModelFailure): string | undefined {
  if (ending.kind === "error")
    return isDesignError(ending.error) ? undefined : `The error "${describeError(ending.error)}" ends the simulation`;
  return ending.kind === "fault" && ending.fault !== "iterator" ? `The model crashes (${ending.message})` : undefined;
}

export const runtimeErrorRule: Rule = {
  name: "runtime-error",
  severity: "warning",
  summary: "The model crashes, or ends with an error report.",
  explanation: `The run in the order of Accellera's kernel has dereferenced a null pointer, divided by zero, overflowed the stack, freed what was never allocated, called
\`abort()\`, or raised an exception or an \`SC_REPORT_ERROR\` that nothing catches. The witness replays it.

Errors that have a rule of their own, such as E115, are reported there, and a crash that depends on the order as a
\`race\`. Nothing is reported for a module that is checked alone, or once a run has gone past code that could not be modelled.
A failure in a run that has missed a data file or standard input is only \`not-analysed\`.`,
  example: program(""),
  corrected: program("if (samples > 0) "),
  stage: "schedules",
  check: (context) => failureFindings(context, "runtime-error", describe),
};
