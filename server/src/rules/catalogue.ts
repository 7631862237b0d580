// Every rule, in the order of the manual.
import { notAnalysedRule } from "./not-analysed";
import type { Rule } from "./rule";
import { unusedSuppressionRule } from "./unused-suppression";

export const RULES: readonly Rule[] = [
  // Within a stage the rules run in this order.
  notAnalysedRule,
  unusedSuppressionRule,
];
