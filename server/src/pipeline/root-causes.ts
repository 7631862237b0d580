// Tells each root cause once, however many places and designs it affects.
import { groupBy } from "../base/groups";
import type { ReportedFinding } from "./report";
import { counted } from "./wording";

/** The first finding of each cause that says what to do stands for the others, which become its related places. */
export function byRootCause(findings: readonly ReportedFinding[]): ReportedFinding[] {
  const groups = groupBy<ReportedFinding, unknown>(findings, (finding) => finding.cause ?? finding);
  return [...groups.values()].flatMap((group) => {
    const [first, ...others] = group.toSorted((a, b) => Number(!a.advice) - Number(!b.advice));
    if (!first || others.length === 0) return first ?? [];
    return {
      ...first,
      message: `${first.message} ${counted(others.length, "more place has", "more places have")} the same cause.`,
      related: [...others.map(({ message, span }) => ({ message, span })), ...first.related],
    };
  });
}
