// The runs of a design that the rules share.
import { Exploration, type Occasion, type Outcomes } from "../../../analysis/explore/exploration";
import type { Site } from "../../../ir/ir";
import type { KernelError } from "../../../kernel/ending";
import { unrunCode } from "../../../analysis/pairs/unrun-code";
import { spanOf } from "../../../frontend/syntax/ast";
import type { Related } from "../finding";
import type { Analysis, RuleContext } from "../rule";

function hasSuspects(context: RuleContext, outcomes: Outcomes): boolean {
  const [{ design }, pairs] = [context, context.pairsIfAny()];
  if (!pairs) return true;
  return pairs.all().some((pair) => {
    const [a, b] = pair.segments;
    const standing = outcomes.standing(a.process.name, b.process.name);
    // Inputs that are made up may yet bring out the harm in a difference that has faded so far.
    const isOpen =
      standing === "unmet" || standing === "commuted" || (design.open !== undefined && standing !== "racy");
    return isOpen && pairs.whySafe(pair) === undefined;
  });
}

export const exploration: Analysis<Exploration> = (context) =>
  new Exploration(context.design, {
    steps: context.scheduleSteps,
    checkCancelled: () => context.checkCancelled(),
    hasSuspects: (soFar) => hasSuspects(context, soFar),
    leavesCodeUnrun: ({ coverage }) =>
      unrunCode(context.pairs().analysed.all, coverage).some(({ isReachable }) => isReachable),
  });

/** All that the runs show. What stopped them goes to `not-analysed`. */
export const runOutcomes: Analysis<Outcomes> = (context) => {
  const outcomes = context.get(exploration).complete();
  for (const { process, ...gap } of outcomes.obstacles) context.noteGap(process, gap);
  return outcomes;
};

export const kernelErrors: Analysis<readonly { readonly error: KernelError; readonly witness: object }[]> = (context) =>
  context
    .get(runOutcomes)
    .failures.flatMap(({ ending, witness }) => (ending.kind === "error" ? { error: ending.error, witness } : []));

/** `at 20 ns`, and whether it takes an order other than the usual one. */
export const when = ({ time, isDefault }: Occasion): string =>
  `at ${time}${isDefault ? "" : ", in a legal order of the processes that Accellera's kernel does not take"}`;

export const callersOf = (callSites: readonly Site[]): Related[] =>
  [...new Set(callSites)].slice(1).map(({ node }) => ({ message: "called from here", span: spanOf(node) }));
