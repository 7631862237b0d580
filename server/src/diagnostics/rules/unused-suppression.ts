// A `deltalens-ignore` comment that silences nothing.
import type { Rule } from "./rule";

const module = (comment: string) => `#include <systemc.h>

SC_MODULE(Counter) {
  sc_in<bool> clk;
  int count = 0;${comment}

  void tick() { ++count; }

  SC_CTOR(Counter) {
    SC_METHOD(tick);
    sensitive << clk.pos();
  }
};
`;

export const unusedSuppressionRule: Rule = {
  name: "unused-suppression",
  severity: "information",
  summary: "A `deltalens-ignore` comment silences nothing.",
  explanation: `A comment that has outlived its finding would hide the next, unintended one. Remove it, or correct the
name of its rule. Nothing is reported while part of the design is not analysed, since the finding may lie there.`,
  example: module(" // deltalens-ignore race: only statistics"),
  corrected: module(""),
  stage: "workspace",
};
