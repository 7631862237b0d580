// Code that could not be modelled, and why.
import type { Rule } from "./rule";

const module = (header: string, statement: string) => `#include <systemc.h>
${header}
SC_MODULE(Sampler) {
  sc_in<bool> clk;
  int last = 0;

  void sample() { ${statement} }

  SC_CTOR(Sampler) {
    SC_METHOD(sample);
    sensitive << clk.pos();
  }
};
`;

export const notAnalysedRule: Rule = {
  name: "not-analysed",
  severity: "information",
  summary: "A process or an elaboration could not be modelled, and why.",
  explanation: `Where deltalens cannot follow the code it says so, and never calls it safe. The usual causes are a header
that was not found, a half-typed line, a call into a library that has no source here, a constructor that does not end, and a
budget that ends the runs before they have come to all reachable code. Each cause is said once, with the next step.

The rest of the design is still checked. Where \`sc_main\` cannot be followed as far as \`sc_start\`, each module class is
checked alone, with generated inputs, initiators and targets. Name missing folders, arguments and stubs in \`deltalens.json\`. A header that is not
found goes unmentioned if all that \`sc_main\` and the processes reach is understood without it.

\`deltalens check\` exits with status 3 while such a finding is not silenced.`,
  example: module("\n#include <vendor/adc.h>\n", "last = vendor::read_adc();"),
  corrected: module("", "last = rand() % 1024;"),
  stage: "workspace",
};
