// What `verify` has found, or could not follow, as findings.
import { problemOf } from "../kernel/elaboration/simulate";
import { findingOfMisuse } from "../diagnostics/rules/memory/ending";
import type { RuleName } from "../diagnostics/rules/finding";
import type { Span } from "../base/source/span";
import { spanOf, type Node } from "../frontend/syntax/ast";
import type { Violation } from "../analysis/verify/properties";
import type { Verdict } from "../analysis/verify/verify";
import { userSpan } from "../pipeline/places";
import type { ReportedFinding } from "../pipeline/report";

const RULES: Readonly<Record<Violation["property"], RuleName>> = {
  "no-deadlock": "deadlock",
  "no-thread-ends": "assertion",
  "single-write": "assertion",
  "time-advances": "zero-time-loop",
  "no-race": "race",
  exclusive: "assertion",
};

/** `fallback` stands for a place in the library. */
export function findingsOf(verdict: Verdict, fallback: Span, sourceText: (file: string) => string): ReportedFinding[] {
  const finding = (rule: RuleName, message: string, node: Node | undefined): ReportedFinding => {
    const severity = rule === "not-analysed" ? "information" : "warning";
    return { rule, severity, message, span: userSpan(node) ?? fallback, related: [], key: message };
  };
  if (verdict.verdict === "safe") return [];
  if (verdict.verdict === "unknown")
    return verdict.obstacles.map(({ reason, node }) =>
      finding("not-analysed", `No proof is possible: ${reason}.`, node),
    );
  const { fault, witness } = verdict;
  if ("property" in fault) {
    const message = `The property ${fault.property} does not hold: ${fault.reason}.`;
    return [{ ...finding(RULES[fault.property], message, fault.node), witness }];
  }
  const { message, node } = problemOf(fault)!;
  const told = verdict.timeScale && findingOfMisuse({ sourceText }, fault, verdict.timeScale);
  if (told) return [{ ...finding(told.rule, told.message, node), ...told, witness }];
  const { callSites } = fault.kind === "error" ? fault.error : fault;
  const related = [...new Set(callSites)]
    .slice(1)
    .map((site) => ({ message: "called from here", span: spanOf(site.node) }));
  return [{ ...finding(fault.kind === "assertion" ? "assertion" : "runtime-error", message, node), related, witness }];
}
