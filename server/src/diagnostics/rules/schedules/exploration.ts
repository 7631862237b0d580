// The runs of a design that the rules share.
import {
  Exploration,
  type ExplorationOptions,
  farBudget,
  type Occurrence,
  type Outcomes,
} from "../../../analysis/explore/exploration";
import type { Site } from "../../../ir/ir";
import type { KernelError } from "../../../kernel/ending";
import { type Component, isProvedSafe } from "../../../analysis/components/component";
import type { Rerun } from "../../../analysis/components/components";
import type { Race } from "../../../analysis/explore/race";
import type { DesignPairs } from "../../../analysis/pairs/design-pairs";
import type { Pair } from "../../../analysis/pairs/model";
import { reachableCode, unrunCode, type UserBlock } from "../../../analysis/pairs/unrun-code";
import { spanOf } from "../../../frontend/syntax/ast";
import type { Related } from "../finding";
import type { Analysis, RuleContext } from "../rule";

/** The static passes of the components that are not proved to be free of races. */
export const unprovedComponents = (components: readonly Component[]): DesignPairs[] =>
  components.flatMap((component) => (component.get(isProvedSafe) ? [] : component.pairs));

function hasSuspects({ design, components }: RuleContext, outcomes: Outcomes): boolean {
  const all = components.allIfAny();
  if (!all) return true;
  const isSuspect = (pairs: DesignPairs, pair: Pair) => {
    const [a, b] = pair.segments;
    const standing = outcomes.standing(a.process.name, b.process.name);
    // Inputs that are made up may yet bring out the harm in a difference that has faded so far.
    const isOpen =
      standing === "unmet" || standing === "commuted" || (design.open !== undefined && standing !== "racy");
    return isOpen && pairs.whySafe(pair) === undefined;
  };
  return unprovedComponents(all).some((pairs) => pairs.some((pair) => isSuspect(pairs, pair)));
}

export const codeOfProcesses = (components: readonly Component[]): UserBlock[] =>
  components.flatMap((component) => component.get(reachableCode));

/** What the latest edits have left of the runs before them. */
export const rerun: Analysis<Rerun> = ({ components }) => components.rerun();

const optionsOf = (context: RuleContext): ExplorationOptions => ({
  steps: context.scheduleSteps,
  records: context.components.isDivisible,
  runsFar: context.runsFar,
  checkCancelled: () => context.checkCancelled(),
  hasSuspects: (soFar) => hasSuspects(context, soFar),
  leavesCodeUnrun: ({ coverage }) =>
    unrunCode(codeOfProcesses(context.components.all()), coverage).some(({ isReachable }) => isReachable),
});

const exploration: Analysis<Exploration> = (context) => {
  context.trace(`searched the schedules of ${context.design.open?.moduleClass.type.name ?? "sc_main"}`);
  return new Exploration(context.design, optionsOf(context));
};

/** Whether it would find more with `runsFar`. */
export const couldRunFar = (context: RuleContext): boolean =>
  !context.runsFar && farBudget(context.get(runOutcomes), optionsOf(context)) > 0;

/** Each as soon as it is known, while the design may be in the middle of a run. */
export const racesOf = (context: RuleContext): Iterable<Race> =>
  context.get(rerun).outcomes?.races ?? context.get(exploration).races();

/** All that the runs show. What stopped them goes to `not-analysed`. */
export const runOutcomes: Analysis<Outcomes> = (context) => {
  const outcomes = context.get(rerun).outcomes ?? context.get(exploration).complete();
  context.components.remember(outcomes);
  for (const { process, ...gap } of outcomes.obstacles) context.noteGap(process, gap);
  return outcomes;
};

export const kernelErrors: Analysis<readonly { readonly error: KernelError; readonly witness: object }[]> = (context) =>
  context
    .get(runOutcomes)
    .failures.flatMap(({ ending, witness }) => (ending.kind === "error" ? { error: ending.error, witness } : []));

/** `at 20 ns`, and whether it takes an order other than the usual one. */
export const when = ({ time, isDefault }: Occurrence): string =>
  `at ${time}${isDefault ? "" : ", in a legal order of the processes that Accellera's kernel does not take"}`;

export const callersOf = (callSites: readonly Site[]): Related[] =>
  [...new Set(callSites)].slice(1).map(({ node }) => ({ message: "called from here", span: spanOf(node) }));
