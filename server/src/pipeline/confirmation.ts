// Keeps our own guesses from raising an alarm: what a design shows with values that we made up, it must show with others too.
import type { Finding } from "../diagnostics/rules/finding";
import type { Analysis, Findings, RuleContext } from "../diagnostics/rules/rule";
import { describeAssumption } from "../execution/unknown-values";
import type { Elaboration } from "./elaboration";
import { listed } from "./wording";

type RuleCheck = (context: RuleContext) => Findings;

/** Alike whichever of its accesses a run happens to show first. */
function identityOf({ rule, span, race }: Finding): string {
  if (!race) return `${rule} ${span.file}:${span.start}`;
  return [rule, ...race.processes.map(({ definition }) => `${definition.file}:${definition.start}`).sort()].join();
}

const variedElaboration: Analysis<{ other?: Elaboration }> = () => ({});

/** Undefined where the design cannot be built with any other values. */
async function shownWithOtherValues(elaboration: Elaboration, check: RuleCheck): Promise<Set<string> | undefined> {
  const known = elaboration.get(variedElaboration);
  if (!known.other || known.other.spoilt) known.other = elaboration.withOtherValues();
  const { other } = known;
  if (!other.design.elaborated) return undefined;
  return other.fromStart(async () => {
    const shown = new Set<string>();
    for await (const finding of check(other)) shown.add(identityOf(finding));
    return shown;
  });
}

/** A race that only some values show becomes a `possible-race`, with its witness. Any other such finding is dropped. */
export async function* confirmed(elaboration: Elaboration, check: RuleCheck): AsyncIterable<Finding> {
  let others: Promise<Set<string> | undefined> | undefined;
  for await (const finding of check(elaboration)) {
    const { guesses } = elaboration.design.machine.unknown;
    const shown = guesses.length > 0 ? await (others ??= shownWithOtherValues(elaboration, check)) : undefined;
    if (!shown || shown.has(identityOf(finding))) yield finding;
    else if (finding.rule === "race") {
      const message = `${finding.message} That is so where ${listed(guesses.map(describeAssumption))}, and not with the other values that were tried.`;
      yield { ...finding, rule: "possible-race", message };
    }
  }
}
