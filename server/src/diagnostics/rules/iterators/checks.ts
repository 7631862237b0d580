// The checks that the iterator rules share: of the design's runs, and of each function alone.
import type { TimeScale } from "../../../kernel/time";
import type { IrFunction, Site, Value } from "../../../ir/ir";
import { checkEachFunction } from "../../../analysis/iterators/alone/program";
import { violationInMain } from "../../../analysis/iterators/plain-main";
import { type Problem, type Violation } from "../../../analysis/iterators/violation";
import { callsIn, partsOf, stepsOf, valuesOf } from "../../../ir/visitors";
import { spanOf, type Statement } from "../../../frontend/syntax/ast";
import type { Finding, RuleName } from "../finding";
import type { ProgramContext, RuleContext, SourceContext } from "../rule";
import { callersOf, runOutcomes } from "../schedules/exploration";
import { violationsIn } from "./found";
import { repairsOf } from "./repairs";
import { unexercisedFaults } from "./unexercised";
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

/** The violation has a site. */
export function tell(context: SourceContext, violation: Violation, timeScale?: TimeScale, remark?: string): Finding {
  const site = violation.used.site!;
  const wording = new Wording(context, violation, site, timeScale);
  const { steps, related } = wording.trace();
  const loop = site.statement as Statement;
  return {
    rule: RULE_OF[violation.problem.kind],
    message: remark ? `${wording.message()} ${remark}` : wording.message(),
    span: spanOf(loop.kind === "rangeFor" && isRangeFor(site) ? loop.range : site.node),
    related: [...related, ...callersOf(violation.callSites)],
    steps,
    fixes: repairsOf(context, violation, site),
  };
}

/** Whether the function asks the container for its size, and so does not leave that to its caller. */
function looksAtSize({ owner, name }: Site): boolean {
  return callsIn(owner.body().blocks).some(
    ({ callee, site }) => callee.kind === "direct" && site?.name === name && callee.target.tags.includes("gives_size"),
  );
}

const isIndexed = (address: Value): boolean => address.op === "element" || partsOf(address).some(isIndexed);

/**
 * Made-up transactions may hold nonsense, with which a process overruns a buffer into a block that happens to be freed.
 * What they cannot explain is that another process takes away an element which this one holds.
 */
function holdsForAnyData({ problem, used }: Violation, site: Site): boolean {
  if (!("cause" in problem) || problem.cause.process === used.process) return false;
  if (problem.kind === "invalidated") return true;
  const accesses = stepsOf(site.owner).flatMap((step) => [step, ...valuesOf(step)]);
  return accesses.some(
    (each) => (each.op === "load" || each.op === "store") && each.site === site && !isIndexed(each.address),
  );
}

function* checkRuns(context: RuleContext, rule: RuleName): Generator<Finding> {
  const { design } = context;
  const { open, simulation } = design;
  const outcomes = design.elaborated ? context.get(runOutcomes) : undefined;
  // Made-up inputs, or code that was left out, may be all that leaves a container without its elements.
  const isComplete = simulation.main.skipped.length === 0 && !outcomes?.obstacles.length;
  const hasTargets = open?.callers.some(({ entrance }) => entrance.kind === "target") ?? false;
  const getsData = hasTargets || open?.inputs.some(({ isClock }) => !isClock);
  const isTrueToLife = (site: Site) => isComplete && (!open || (!getsData && looksAtSize(site)));

  for (const { violation, isDefault, witness } of violationsIn(design, outcomes)) {
    const { site } = violation.used;
    if (!site || RULE_OF[violation.problem.kind] !== rule) continue;
    const isCalled = witness.calls !== undefined;
    if ((rule === "iterator-range" || violation.problem.kind === "singular") && (isCalled || !isTrueToLife(site)))
      continue;
    if ((isCalled || hasTargets) && !holdsForAnyData(violation, site)) continue;
    const order = "It takes a legal order of the processes that Accellera's kernel does not take.";
    const finding = tell(context, violation, simulation.timeScale, isDefault ? undefined : order);
    yield { ...finding, witness };
  }
}

async function* checkDesign(context: RuleContext, rule: RuleName): AsyncGenerator<Finding> {
  const found = [...checkRuns(context, rule)];
  yield* found;
  if (rule !== "invalid-iterator" || found.length > 0) return;
  const remark = "The test bench does not bring this about, but other inputs do.";
  for (const { violation, design, witness } of await unexercisedFaults(context))
    yield { ...tell(context, violation, design.simulation.timeScale, remark), witness };
}

function uncheckedFinding(unchecked: readonly IrFunction[]): Finding[] {
  const first = unchecked.find(({ declaration }) => declaration);
  if (!first?.declaration) return [];
  return [
    {
      rule: "not-analysed",
      message: `The iterators of '${first.name}' and of ${unchecked.length - 1} more functions were checked only where a run came to them, since the others used up the budget.`,
      advice: 'Check fewer files at once, or name the folders of libraries under "dependencies" in deltalens.json.',
      cause: "the budget of the iterator rules",
      span: spanOf(first.declaration.name),
      related: [],
    },
  ];
}

async function* checkFunctions(context: ProgramContext, rule: RuleName): AsyncGenerator<Finding> {
  const seen = new Set<unknown>();
  const { checked, unchecked } = await checkEachFunction(context);
  if (rule === "invalid-iterator") yield* uncheckedFinding(unchecked);
  const verdicts = [...checked.values()];
  const inMain = verdicts.length > 0 ? violationInMain(context.program, () => context.checkCancelled()) : undefined;
  for (const violation of [...(inMain ? [inMain] : []), ...verdicts.flatMap(({ violations }) => violations)]) {
    const statement = violation.used.site?.statement;
    if (RULE_OF[violation.problem.kind] !== rule || !statement || seen.has(statement)) continue;
    seen.add(statement);
    yield tell(context, violation);
  }
}

export const iteratorChecks = (rule: RuleName) => ({
  stage: "design" as const,
  check: (context: RuleContext) => checkDesign(context, rule),
  checkFunctions: (context: ProgramContext) => checkFunctions(context, rule),
});
