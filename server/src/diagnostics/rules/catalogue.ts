// Every rule, in the order of the manual.
import { arbitrationRule } from "./arbitration";
import { assertionRule } from "./assertion";
import { clockSkewRule } from "./clock-skew";
import { deadlockRule } from "./deadlock";
import { elaborationErrorRule } from "./elaboration-error";
import { invalidIteratorRule } from "./invalid-iterator";
import { iteratorRangeRule } from "./iterator-range";
import { mismatchedIteratorRule } from "./mismatched-iterator";
import { missingSensitivityRule } from "./missing-sensitivity";
import { multipleDriversRule } from "./multiple-drivers";
import { notAnalysedRule } from "./not-analysed";
import { outOfBoundsRule } from "./out-of-bounds";
import { overriddenNotificationRule } from "./overridden-notification";
import { possibleRaceRule } from "./possible-race";
import { raceRule } from "./race";
import type { Rule } from "./rule";
import { runtimeErrorRule } from "./runtime-error";
import { staleSignalReadRule } from "./stale-signal-read";
import { tlmDmiRule } from "./tlm-dmi";
import { tlmPayloadLeakRule } from "./tlm-payload-leak";
import { tlmProtocolRule } from "./tlm-protocol";
import { unboundPortRule } from "./unbound-port";
import { uninitialisedReadRule } from "./uninitialised-read";
import { unusedSuppressionRule } from "./unused-suppression";
import { useAfterFreeRule } from "./use-after-free";
import { waitInMethodRule } from "./wait-in-method";
import { zeroTimeLoopRule } from "./zero-time-loop";

export const RULES: readonly Rule[] = [
  // Within a stage the rules run in this order.
  raceRule,
  possibleRaceRule,
  arbitrationRule,
  multipleDriversRule,
  unboundPortRule,
  waitInMethodRule,
  elaborationErrorRule,
  missingSensitivityRule,
  staleSignalReadRule,
  deadlockRule,
  zeroTimeLoopRule,
  assertionRule,
  runtimeErrorRule,
  useAfterFreeRule,
  outOfBoundsRule,
  uninitialisedReadRule,
  invalidIteratorRule,
  iteratorRangeRule,
  mismatchedIteratorRule,
  tlmProtocolRule,
  tlmPayloadLeakRule,
  tlmDmiRule,
  clockSkewRule,
  overriddenNotificationRule,
  notAnalysedRule,
  unusedSuppressionRule,
];
