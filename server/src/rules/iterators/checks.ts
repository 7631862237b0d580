// The two checks that the iterator rules share: of the design's runs, and of each function alone.
import type { Design } from "../../design/design";
import type { Site } from "../../ir/ir";
import { violationsOfFunctions } from "../../iterators/alone/program";
import { type Problem, Violation } from "../../iterators/violation";
import type { Ending } from "../../kernel/ending";
import { spanOf, type Statement } from "../../syntax/ast";
import type { Finding, RuleName } from "../finding";
import type { ProgramContext, RuleContext } from "../rule";
import { callersOf, runOutcomes } from "../schedules/exploration";
import { repairsOf } from "./repairs";
import { isRangeFor, Wording } from "./wording";

const RULE_OF: Record<Problem["kind"], RuleName> = {
  invalidated: "invalid-iterator",
  dangling: "invalid-iterator",
  singular: "invalid-iterator",
  outside: "iterator-range",
  empty: "iterator-range",
  index: "iterator-range",
  backwards: "iterator-range",
  foreign: "mismatched-iterator",
  unrelated: "mismatched-iterator",
};

function findingOf(context: ProgramContext, violation: Violation, site: Site, design?: Design): Finding {
  const wording = new Wording(context, violation, site, design?.simulation.timeScale);
  const loop = site.statement as Statement;
  return {
    rule: RULE_OF[violation.problem.kind],
    message: wording.message(),
    span: spanOf(loop.kind === "rangeFor" && isRangeFor(site) ? loop.range : site.node),
    ...wording.trace(),
    fixes: repairsOf(context, violation, site),
  };
}

/** Whether the function asks the container for its size, and so does not leave that to its caller. */
function looksAtSize({ owner, name }: Site): boolean {
  const calls = owner.body().blocks.flatMap(({ instructions }) => instructions.filter((each) => each.op === "call"));
  return calls.some(
    ({ callee, site }) =>
      callee.kind === "direct" && site?.name === name && ["empty", "size"].includes(callee.target.simpleName),
  );
}

function* checkRuns(context: RuleContext, rule: RuleName): Generator<Finding> {
  const { design } = context;
  const { open, simulation } = design;
  const outcomes = design.elaborated ? context.get(runOutcomes) : undefined;
  const failures: readonly { ending: Ending | undefined; isDefault?: boolean }[] = outcomes?.failures ?? [simulation];
  // Made-up inputs, or code that was left out, may be all that leaves a container without its elements.
  const isComplete = simulation.main.skipped.length === 0 && !outcomes?.obstacles.length;
  const isTrueToLife = (site: Site) =>
    isComplete && (!open || (open.inputs.every(({ isClock }) => isClock) && looksAtSize(site)));

  for (const { ending, isDefault = true } of failures) {
    const violation = ending?.kind === "fault" && "detail" in ending ? ending.detail : undefined;
    if (!(violation instanceof Violation) || ending?.kind !== "fault") continue;
    const { problem, used } = violation;
    if (RULE_OF[problem.kind] !== rule || !used.site) continue;
    if ((rule === "iterator-range" || problem.kind === "singular") && !isTrueToLife(used.site)) continue;
    const finding = findingOf(context, violation, used.site, design);
    const order = isDefault ? "" : " It takes a legal order of the processes that Accellera's kernel does not take.";
    yield {
      ...finding,
      message: finding.message + order,
      related: [...finding.related, ...callersOf(ending.callSites)],
    };
  }
}

async function* checkFunctions(context: ProgramContext, rule: RuleName): AsyncGenerator<Finding> {
  const seen = new Set<unknown>();
  for (const violation of await violationsOfFunctions(context.program, context.solver, () =>
    context.checkCancelled(),
  )) {
    const site = violation.used.site!;
    if (RULE_OF[violation.problem.kind] !== rule || seen.has(site.statement)) continue;
    seen.add(site.statement);
    yield findingOf(context, violation, site);
  }
}

export const iteratorChecks = (rule: RuleName) => ({
  stage: "design" as const,
  check: (context: RuleContext) => checkRuns(context, rule),
  checkFunctions: (context: ProgramContext) => checkFunctions(context, rule),
});
