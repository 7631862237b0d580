// Every rule, in the order of the manual.
import type { Rule } from "./rule";

export const RULES: readonly Rule[] = [];
