// Shows the races of three or more processes on one variable at one time as one finding.
//
// Each pair keeps its own finding until it is shown, since conditions, fixes, comments and baselines are about pairs.
import { groupBy } from "../base/groups";
import type { Related } from "../diagnostics/rules/finding";
import type { Span } from "../base/source/span";
import type { ReportedFinding } from "./report";
import { listed } from "./wording";

const placeKey = ({ file, start }: Span) => `${file}:${start}`;
const namesIn = ({ race }: ReportedFinding): string[] => race?.processes.map(({ name }) => name) ?? [];

/** In the order of its lanes. */
export const processesOf = (finding: ReportedFinding): string[] => [
  ...new Set((finding.pairs ?? [finding]).flatMap(namesIn)),
];

function occasionOf({ rule, race, key, declarations = [] }: ReportedFinding): string {
  if (rule !== "race" || !race?.trace || race.lostNotification) return key;
  const { time, deltaCount } = race.trace;
  return JSON.stringify([time, deltaCount, race.variables.toSorted(), declarations.slice(0, 1).map(placeKey)]);
}

/** The groups in which each race has a process in common with another. */
function linked(races: readonly ReportedFinding[]): ReportedFinding[][] {
  const left = new Set(races);
  const groups: ReportedFinding[][] = [];
  for (const first of left) {
    const group = [first];
    left.delete(first);
    for (const member of group) {
      const neighbours = [...left].filter((other) => namesIn(other).some((name) => namesIn(member).includes(name)));
      for (const neighbour of neighbours) left.delete(neighbour);
      group.push(...neighbours);
    }
    groups.push(group);
  }
  return groups;
}

const lanesIn = ({ race }: ReportedFinding): number =>
  new Set(race?.trace?.orders.flatMap(({ steps }) => steps.map(({ process }) => process))).size;

function joined(group: readonly ReportedFinding[]): ReportedFinding {
  const pairs = group.toSorted((a, b) => lanesIn(b) - lanesIn(a));
  const [lead, ...others] = pairs as [ReportedFinding, ...ReportedFinding[]];
  const quoted = (name: string) => `'${name}'`;
  const names = processesOf({ ...lead, pairs }).map(quoted);
  const mains = others.map(({ span, race }): Related => {
    const racer = race?.processes.find(({ accesses }) => accesses.some((each) => placeKey(each) === placeKey(span)));
    return { message: racer ? `${quoted(racer.name)} uses it here` : "another access", span, squiggle: true };
  });
  const places = groupBy([...pairs.flatMap(({ related }) => related), ...mains], ({ span }) => placeKey(span));
  places.delete(placeKey(lead.span));
  const fixes = groupBy(
    pairs.flatMap((pair) => pair.fixes ?? []),
    ({ title }) => title,
  );
  return {
    ...lead,
    message: lead.message.replace(namesIn(lead).map(quoted).join(" and "), () => listed(names)),
    related: [...places.values()].map((alike) => alike.find(({ squiggle }) => squiggle) ?? alike[0]!),
    fixes: lead.fixes && [...fixes.values()].map(([fix]) => fix!),
    whyNoFix: fixes.size > 0 ? undefined : lead.whyNoFix,
    pairs,
  };
}

/** Each joined finding stands where the first of its pairs did. */
export function joinRaces(findings: readonly ReportedFinding[]): ReportedFinding[] {
  const groups = [...groupBy(findings, occasionOf).values()].flatMap(linked);
  const large = groups.filter((group) => new Set(group.flatMap(namesIn)).size > 2);
  const groupOf = new Map(large.flatMap((group) => group.map((member) => [member, group] as const)));
  return findings.flatMap((finding) => {
    const group = groupOf.get(finding);
    if (!group) return finding;
    return group[0] === finding ? joined(group) : [];
  });
}
