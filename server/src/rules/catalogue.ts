// Every rule, in the order of the manual.
import { elaborationErrorRule } from "./elaboration-error";
import { missingSensitivityRule } from "./missing-sensitivity";
import { multipleDriversRule } from "./multiple-drivers";
import { notAnalysedRule } from "./not-analysed";
import type { Rule } from "./rule";
import { staleSignalReadRule } from "./stale-signal-read";
import { unboundPortRule } from "./unbound-port";
import { unusedSuppressionRule } from "./unused-suppression";
import { waitInMethodRule } from "./wait-in-method";

export const RULES: readonly Rule[] = [
  // Within a stage the rules run in this order.
  multipleDriversRule,
  unboundPortRule,
  waitInMethodRule,
  elaborationErrorRule,
  missingSensitivityRule,
  staleSignalReadRule,
  notAnalysedRule,
  unusedSuppressionRule,
];
