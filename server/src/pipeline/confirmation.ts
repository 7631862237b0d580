// Keeps our own guesses from raising an alarm: what a design shows with values that we made up, it must show with others too.
import type { Finding } from "../diagnostics/rules/finding";
import type { Analysis, Findings, RuleContext } from "../diagnostics/rules/rule";
import { describeAssumption, keyOfCall, type UnseenCall } from "../execution/unknown-values";
import type { Elaboration } from "./elaboration";
import { listed } from "./wording";

type RuleCheck = (context: RuleContext) => Findings;

/** Alike whichever of its accesses a run happens to show first. */
export function identityOf({ rule, span, race }: Finding): string {
  if (!race) return `${rule} ${span.file}:${span.start}`;
  return [rule, ...race.processes.map(({ definition }) => `${definition.file}:${definition.start}`).sort()].join();
}

const variedElaboration: Analysis<{ other?: Elaboration }> = () => ({});

function otherOf(elaboration: Elaboration): Elaboration {
  const known = elaboration.get(variedElaboration);
  if (!known.other || known.other.spoilt) known.other = elaboration.withOtherValues();
  return known.other;
}

/** By their identities. Undefined where the design cannot be built with any other values. */
async function shownIn(other: Elaboration, check: RuleCheck): Promise<Map<string, Finding> | undefined> {
  if (!other.design.elaborated) return undefined;
  return other.fromStart(async () => {
    const shown = new Map<string, Finding>();
    for await (const finding of check(other)) shown.set(identityOf(finding), finding);
    return shown;
  });
}

/** The guesses, but for the arguments that the project itself passes. */
export const madeUpIn = ({ design, projectsArguments }: Elaboration): UnseenCall[] =>
  design.machine.unknown.guesses.filter(
    ({ name, answer }) =>
      !projectsArguments.some((given) => keyOfCall(given) === keyOfCall(name) && given.result === answer.result),
  );

/** Names what a module alone was built with. */
export function withAssumptions(finding: Finding, { design }: Elaboration): Finding {
  const given = design.machine.unknown.guesses.filter(({ isArgument }) => isArgument).map(describeAssumption);
  if (given.length === 0) return finding;
  return { ...finding, message: `${finding.message} It was built so that ${listed(given)}.` };
}

const onlyWith = (finding: Finding, { design }: Elaboration): Finding => ({
  ...finding,
  rule: "possible-race",
  message: `${finding.message} That is so where ${listed(design.machine.unknown.guesses.map(describeAssumption))}, and not with the other values that were tried.`,
});

/**
 * A race that only some values show becomes a `possible-race`, with its witness. Any other such finding is dropped.
 * With `findsRaces`, a module alone gets its second choice of arguments even where the first shows nothing.
 */
export async function* confirmed(
  elaboration: Elaboration,
  check: RuleCheck,
  findsRaces: boolean,
): AsyncIterable<Finding> {
  let others: ReturnType<typeof shownIn> | undefined;
  const shownWithOtherValues = () => (others ??= shownIn(otherOf(elaboration), check));
  const found = new Set<string>();
  for await (const finding of check(elaboration)) {
    found.add(identityOf(finding));
    const shown = madeUpIn(elaboration).length > 0 ? await shownWithOtherValues() : undefined;
    if (!shown || shown.has(identityOf(finding))) yield withAssumptions(finding, elaboration);
    else if (finding.race?.trace && finding.rule !== "arbitration") yield onlyWith(finding, elaboration);
  }
  const hasProcesses = elaboration.design.simulation.processes.some(({ isClock, isStandIn }) => !isClock && !isStandIn);
  if (!findsRaces || !hasProcesses || !madeUpIn(elaboration).some(({ isArgument }) => isArgument)) return;
  for (const [identity, finding] of (await shownWithOtherValues()) ?? [])
    if (!found.has(identity) && finding.rule === "race") yield onlyWith(finding, otherOf(elaboration));
}
