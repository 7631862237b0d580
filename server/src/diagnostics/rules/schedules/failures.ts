// The errors of the model's own that ended one of its runs.
import { entryOf } from "../../../kernel/elaboration/design";
import { functionOf } from "../../../kernel/elaboration/objects";
import type { ModelFailure } from "../../../analysis/explore/failures";
import { describeEnding } from "../../../analysis/explore/observations";
import { spoilsRun } from "../../../analysis/explore/misuses";
import type { Misuse } from "../../../execution/sanitizer/faults";
import { decodeText } from "../../../execution/host";
import { spanOf } from "../../../frontend/syntax/ast";
import type { Finding, RuleName } from "../finding";
import { reportedMisuses } from "../memory/checks";
import type { RuleContext } from "../rule";
import { callersOf, runOutcomes, when } from "./exploration";

/** Whether a failure is told as the misuse of memory that came before it. */
function explains(context: RuleContext, misuse: Misuse, process: string | undefined, time: string): boolean {
  const { used, identity } = misuse;
  const isAtOnce = used.process === process && context.design.simulation.timeScale.format(used.time ?? 0) === time;
  return (
    (spoilsRun(misuse) || isAtOnce) && context.get(reportedMisuses).some((each) => each.misuse.identity === identity)
  );
}

/** `describe` gives the start of the message, or nothing for a failure of another rule's. */
export function* failureFindings(
  context: RuleContext,
  rule: RuleName,
  describe: (ending: ModelFailure) => string | undefined,
): Generator<Finding> {
  const { failures, obstacles, races } = context.get(runOutcomes);
  // A module alone has made-up inputs, and a run past unmodelled code made-up values.
  if (context.design.open || obstacles.length > 0) return;
  const consequences = races.flatMap(({ harm, arbitrated }) =>
    harm.kind === "ending" && !arbitrated ? harm.endings : [],
  );
  for (const failure of failures) {
    const { ending, isDefault, witness } = failure;
    // A crash that depends on the order is told as the consequence of its race.
    if (ending.kind !== "assertion" && (!isDefault || consequences.includes(describeEnding(ending)))) continue;
    const { site, callSites, process } = ending.kind === "error" ? ending.error : ending;
    if (failure.after.some((misuse) => explains(context, misuse, process?.name, failure.time))) continue;
    const node = site?.node ?? ((process && functionOf(process)) ?? entryOf(context.program))?.declaration?.name;
    const what = describe(ending);
    if (what === undefined || !node) continue;
    const where = process ? ` in '${decodeText(process.name)}'` : "";
    yield {
      rule,
      message: `${what}${where} ${when(failure)}.`,
      span: spanOf(node),
      related: callersOf(callSites),
      witness,
    };
  }
}
