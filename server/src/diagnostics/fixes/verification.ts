// Analyses the patched text of a candidate: it must compile, invent no behaviour, end the race and add no finding.
import type { Design } from "../../kernel/elaboration/design";
import type { Process } from "../../kernel/model";
import { type Chooser, shuffled } from "../../kernel/run";
import type { Finding, RaceDetails, Racer } from "../rules/finding";
import { spanOf } from "../../frontend/syntax/ast";
import { differenceOf, similarRuns, isSameToTheEnd, type Merged, missedTrigger } from "./behaviour";
import type { Candidate, Goal, Rejection } from "./candidate";
import { flawOnSomePath, stemOf } from "./every-path";
import type { Patch } from "./patch";
import { type Budget, record, type Recording, scaled } from "./recording";
import { sameSpan } from "./tree";
import type { FixContext } from "./context";

export interface Verified {
  /** In the kernel's own order it does what the original does: `whole` where both runs were compared to their end. */
  readonly likeToday: "whole" | "so far" | "no";
  /** The behaviour that it picks ends in an assertion, a crash or an error. */
  readonly fails: boolean;
}

/** One candidate under test. */
export interface Subject {
  readonly goal: Goal;
  readonly candidate: Candidate;
  readonly patch: Patch;
  /** The original in the kernel's own order, and the budget that it had. */
  readonly today: Recording;
  readonly budget: Budget;
}

/** Besides the kernel's order. They get a part of its budget, since a wrong delay shows in the first meetings. */
const otherOrders = (): Chooser[] => [(runnable) => runnable.at(-1)!, shuffled(1)];
const OTHER_ORDERS_SHARE = 0.25;

/** Also in functions that the run never reaches. */
function breaksCode({ program }: Design, patch: Patch): boolean {
  return program
    .userFunctions()
    .filter(({ declaration }) => declaration && patch.touches(spanOf(declaration)))
    .flatMap((fn) => fn.body().blocks.flatMap(({ instructions }) => instructions))
    .some((each) => each.op === "unmodelled" && !each.skippable && patch.touches(spanOf(each.node)));
}

/** An activation that only reaches a new wait is left out of the recording, and its process added to `delayed`. */
function recordPatched(design: Design, patch: Patch, budget: Budget, delayed: Set<string>, order?: Chooser): Recording {
  const { simulation } = design;
  const isNew = new Map<number, boolean>([[0, false]]);
  const counts = (process: Process) => {
    const id = process.waitSiteId;
    if (!isNew.has(id)) isNew.set(id, patch.begins(spanOf(simulation.waitSite(process)!.node)));
    if (!process.waitsDynamically || !isNew.get(id)) return true;
    delayed.add(process.name);
    return false;
  };
  return record(design, { ...budget, counts, choose: order && (() => order(simulation.runnable())) });
}

/** Why `original` is not the behaviour of `patched`; undefined where it is. */
function mismatch(
  original: Recording,
  patched: Recording,
  delayed: ReadonlySet<string>,
  merged: Merged | undefined,
): string | undefined {
  const missed = missedTrigger(original, patched, delayed, merged);
  if (missed !== undefined) return `could make '${missed}' miss a trigger`;
  const difference = differenceOf(original, patched, merged);
  return difference === undefined ? undefined : `would change ${difference} in a way that neither order does`;
}

const goesAsFar = (original: Recording, patched: Recording): boolean =>
  original.ending !== undefined || (patched.ending === undefined && original.steps.length >= patched.steps.length);

/**
 * Undefined where some schedule of the original was seen to do the same. The runs that are `known` are asked first, since
 * a good fix makes all schedules behave alike. One that had to be made for this is added to them.
 */
function newBehaviour(
  { goal, candidate: { merged }, budget }: Subject,
  patched: Recording,
  delayed: ReadonlySet<string>,
  known: Recording[],
): string | undefined {
  if (known.some((run) => goesAsFar(run, patched) && mismatch(run, patched, delayed, merged) === undefined))
    return undefined;
  let firstReason: string | undefined;
  for (const original of similarRuns(goal, patched, scaled(budget, 2), merged)) {
    const why = mismatch(original, patched, delayed, merged);
    if (why === undefined) return void known.push(original);
    firstReason ??= why;
  }
  return firstReason;
}

const shareVariable = (a: RaceDetails, b: RaceDetails): boolean =>
  a.variables.some((name) => b.variables.map(stemOf).includes(stemOf(name)));

/** Whether a finding of the patched design is one of the original's. */
function continues(after: Finding, before: Finding, patch: Patch, merged: Merged | undefined): boolean {
  if (after.rule !== before.rule) return false;
  if (!after.race || !before.race) return sameSpan(patch.original(after.span), before.span);
  const names = after.race.processes.flatMap(({ name }) => merged?.get(name) ?? name);
  return before.race.processes.every(({ name }) => names.includes(name)) && shareVariable(after.race, before.race);
}

function judgeFindings(
  { goal, candidate, patch }: Subject,
  before: readonly Finding[],
  after: readonly Finding[],
): Rejection | undefined {
  const { first, second, race: target } = goal;
  const left = after.flatMap(({ rule, race }): Racer[] => {
    const part = race?.processes.find(({ name }) => name === second.name);
    const isTarget = race?.processes.some(({ name }) => name === first.name) && shareVariable(race, target);
    return rule === "race" && part && isTarget ? [part] : [];
  });
  if (left.length > 0) return { why: "would leave the race", left };
  const added = after.filter((finding) => !before.some((known) => continues(finding, known, patch, candidate.merged)));
  if (added.length === 0) return undefined;
  const { rule, race } = added[0]!;
  const between = race ? ` between ${race.processes.map(({ name }) => `'${name}'`).join(" and ")}` : "";
  return { why: `would bring a new finding of '${rule}'${between}` };
}

/**
 * The checks come in the order of their cost, with the search for races last. A rejection's reason goes on from the
 * candidate's `action`, and its places are in the patched text.
 */
export async function verifyCandidate(subject: Subject, context: FixContext): Promise<Verified | Rejection> {
  const { goal, candidate, patch, today, budget } = subject;
  const trial = await context.tryOut(patch.texts);
  if (!trial?.design.elaborated || breaksCode(trial.design, patch))
    return { why: "gives code that cannot be analysed" };
  const ownFlaw = candidate.flawIn?.(trial.design);
  if (ownFlaw !== undefined) return { why: ownFlaw };

  const runs: Recording[] = [];
  const originals = [today];
  const delayed = new Set<string>();
  for (const order of [undefined, ...otherOrders()]) {
    const run = recordPatched(trial.design, patch, scaled(budget, order ? OTHER_ORDERS_SHARE : 1), delayed, order);
    const why = newBehaviour(subject, run, delayed, originals);
    if (why !== undefined) return { why };
    runs.push(run);
  }
  const [inKernelOrder, ...others] = runs as [Recording, ...Recording[]];
  const endsEarly = inKernelOrder.ending === undefined && today.deltaCount <= (goal.race.trace?.deltaCount ?? 0);
  if (endsEarly && !goal.design.open && !candidate.needsNoRun)
    return { why: "could not be checked, since budgets.schedules ends before the race" };

  const flaw = candidate.needsNoRun ? undefined : flawOnSomePath(subject, trial.design, delayed);
  if (flaw && !(flaw.leavesRace && candidate.retry)) return { why: flaw.why };

  const findings = await trial.findings();
  const rejection = judgeFindings(subject, context.findings, findings);
  if (rejection) return rejection;
  const visible = (run: Recording) => ({ ...run, steps: run.steps.map((step) => ({ ...step, members: undefined })) });
  if (
    !findings.some(({ race }) => race) &&
    others.some((run) => differenceOf(visible(inKernelOrder), run) !== undefined)
  ) {
    return { why: "would leave a result that depends on the order" };
  }
  if (flaw) return { why: flaw.why };
  const { fails } = inKernelOrder;
  if (differenceOf(today, inKernelOrder, candidate.merged) !== undefined) return { likeToday: "no", fails };
  return { likeToday: isSameToTheEnd(today, inKernelOrder, candidate.merged) ? "whole" : "so far", fails };
}
