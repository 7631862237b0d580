// The errors of the model's own that ended its elaboration or one of its runs.
import { entryOf } from "../../design/design";
import { functionOf } from "../../design/objects";
import { isModelFailure, type ModelFailure } from "../../explore/failures";
import { describeEnding } from "../../explore/observations";
import { decodeText } from "../../runtime/host";
import { spanOf } from "../../syntax/ast";
import type { Finding, RuleName } from "../finding";
import type { RuleContext } from "../rule";
import { callersOf, runOutcomes, when } from "./exploration";

/**
 * `describe` gives the start of the message, or nothing for a failure of another rule's. A module alone has made-up
 * inputs, and a run past unmodelled code made-up values, so neither shows that the model is at fault.
 */
export function failureFindings(
  context: RuleContext,
  rule: RuleName,
  describe: (ending: ModelFailure) => string | undefined,
): Finding[] {
  const { design, program } = context;
  const { ending, main } = design.simulation;
  if (design.open || main.skipped.length > 0) return [];
  const finding = (failure: ModelFailure, circumstances: string, witness?: object): Finding[] => {
    const { site, callSites, process } = failure.kind === "error" ? failure.error : failure;
    const node = site?.node ?? ((process && functionOf(process)) ?? entryOf(program))?.declaration?.name;
    const what = describe(failure);
    if (what === undefined || !node) return [];
    const where = process ? ` in '${decodeText(process.name)}'` : "";
    return [
      {
        rule,
        message: `${what}${where} ${circumstances}.`,
        span: spanOf(node),
        related: callersOf(callSites),
        witness,
      },
    ];
  };
  if (!design.elaborated) return ending && isModelFailure(ending) ? finding(ending, "during elaboration") : [];
  const { failures, obstacles, races } = context.get(runOutcomes);
  // A crash that depends on the order is told as the consequence of its race.
  const consequences = races.flatMap(({ harm, arbitrated }) =>
    harm.kind === "ending" && !arbitrated ? harm.endings : [],
  );
  const own = failures.filter(
    ({ ending, isDefault }) =>
      ending.kind === "assertion" || (isDefault && !consequences.includes(describeEnding(ending))),
  );
  return obstacles.length > 0 ? [] : own.flatMap((failure) => finding(failure.ending, when(failure), failure.witness));
}
