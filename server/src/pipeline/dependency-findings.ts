// A dependency gets no findings: what it does belongs to the user's call.
import type { Finding, RuleName } from "../diagnostics/rules/finding";
import type { Span } from "../base/source/span";

/** These are about how code is written, or about nothing that the user's code takes part in. */
const OF_ITS_OWN: readonly RuleName[] = [
  "race",
  "possible-race",
  "arbitration",
  "missing-sensitivity",
  "stale-signal-read",
];

/** The finding at the first of its places that is the user's. What ends a run is told at `fallback` if none is. */
export function atUsersCode(
  finding: Finding,
  isDependency: (file: string) => boolean,
  fallback: Span,
): Finding | undefined {
  const isUsers = ({ span }: { readonly span: Span }) => !isDependency(span.file);
  const related = finding.related.map((place) => (isUsers(place) ? place : { ...place, squiggle: false }));
  const fixes = finding.fixes?.filter(({ edits }) => edits.every(isUsers));
  if (isUsers(finding)) return { ...finding, related, ...(fixes && { fixes }) };
  const place = related.find(isUsers);
  if (!place && OF_ITS_OWN.includes(finding.rule)) return undefined;
  const origin = { message: "in this code of a dependency", span: finding.span };
  return {
    ...finding,
    span: place?.span ?? fallback,
    related: [origin, ...related.filter((each) => each !== place)],
    fixes,
  };
}
