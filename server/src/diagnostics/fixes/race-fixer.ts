// Finds the quick fixes of one design's races: for each order, the first candidate whose patched text passes analysis.
import type { Finding, Fix, RaceDetails, Racer } from "../rules/finding";
import type { Candidate, Goal, Obstacle, Strategy } from "./candidate";
import { delayGroup } from "./delay-group";
import { adviceOn } from "./advice";
import { delayInstances } from "./delay-instances";
import { delayMethod } from "./delay-method";
import { delayThread } from "./delay-thread";
import { deltaNotification } from "./delta-notification";
import { makeSignal } from "./make-signal";
import { mergeMethods, mergeStartUp } from "./merge-methods";
import { type Verdict, withPlaces } from "./fix-cache";
import { Patch } from "./patch";
import type { Budget, Recording } from "./recording";
import { haveOneBody, RaceGraph } from "./race-graph";
import { OriginalRun } from "./original-run";
import { covers } from "./tree";
import { UserCode } from "./user-code";
import { type Verified, verifyCandidate } from "./verification";
import type { FixContext } from "./context";

export type Repairs = Pick<Finding, "fixes" | "whyNoFix">;

/** Those that change least come first. */
const ORDERINGS: readonly Strategy[] = [
  deltaNotification,
  mergeMethods,
  delayGroup,
  delayThread,
  delayMethod,
  mergeStartUp,
];

/** The steps of one run: some tens of thousands of clock cycles of a small design. A candidate takes about four runs. */
const RUN_STEPS = 1_000_000;
/** Each is a whole analysis, so a design that races everywhere gets fixes for its first dozen or so races. */
const MOST_TRIALS = 60;

interface Repair extends Verified {
  readonly fix: Fix;
}

function sentenceOf(reasons: readonly string[]): string {
  const text = [...new Set(reasons)].join("; ");
  return `${text[0]!.toUpperCase()}${text.slice(1)}.`;
}

const LIKENESS: readonly Verified["likeToday"][] = ["whole", "so far", "no"];

/** An order that makes the model fail is no repair, unless nothing better is known. Today's result comes first. */
function offered(repairs: readonly Repair[], today: Recording): Fix[] {
  const canSucceed = !today.fails || repairs.some(({ fails }) => !fails);
  return repairs
    .filter(({ fails }) => !fails || !canSucceed)
    .toSorted((a, b) => LIKENESS.indexOf(a.likeToday) - LIKENESS.indexOf(b.likeToday))
    .map(({ fix, likeToday }, index) => ({
      ...fix,
      title: likeToday === "whole" ? `${fix.title} (same result as today)` : fix.title,
      preferred: index === 0,
    }));
}

export const withoutFix = (race: RaceDetails, reasons: readonly string[]): Repairs => ({
  fixes: [],
  whyNoFix: `${sentenceOf(reasons)} ${adviceOn(race)}`,
});

export class RaceFixer {
  private readonly code: UserCode;
  private readonly budget: Budget;
  /** Races of one pair of processes, or of several instances, often share their edits. */
  private readonly verdicts = new Map<string, Verdict>();

  constructor(private readonly context: FixContext) {
    this.code = new UserCode(context.units, (file) => context.sourceText(file));
    this.budget = { cost: context.scheduleSteps ?? RUN_STEPS, poll: () => context.checkCancelled() };
  }

  private get original(): OriginalRun {
    return (this.context.cache.originalRun ??= new OriginalRun(this.context.design, this.budget));
  }

  /** For a finding of the rule `race`. */
  async repair({ race }: Finding): Promise<Repairs> {
    if (!race) return {};
    const goals = this.goalsOf(race);
    const obstacle = this.obstacleTo(goals[0]!);
    if (obstacle) return withoutFix(race, [obstacle]);

    const outcomes: (Repair | Obstacle | undefined)[] = [];
    const { first, second } = goals[0]!;
    const areTwins = haveOneBody(first, second);
    for (const goal of goals) outcomes.push(await this.firstRepair(goal, areTwins ? [delayInstances] : ORDERINGS));
    for (const goal of areTwins ? [] : goals) outcomes.push(await this.firstRepair(goal, [makeSignal]));
    const repairs = outcomes.filter((each) => each !== undefined && "fix" in each);
    const fixes = offered(repairs, this.original.recording);
    if (fixes.length > 0) return { fixes };
    if (areTwins)
      return withoutFix(race, [
        `'${first.name}' and '${second.name}' are two instances of one body, so an edit would delay both`,
      ]);
    const reasons = outcomes
      .slice(0, goals.length)
      .map((each) => (each && "why" in each ? each.why : "one order makes the model fail"));
    return withoutFix(race, reasons);
  }

  /** For one that comes after the runs that check a fix have ended. Only an edit that is right by construction will do. */
  async repairLate({ race }: Finding): Promise<Repairs> {
    if (!race) return {};
    const repairs: Repair[] = [];
    for (const goal of race.processes.every(({ kind }) => kind === "method") ? this.goalsOf(race) : []) {
      const outcome = this.obstacleTo(goal) ? undefined : await this.firstRepair(goal, [mergeMethods]);
      if (outcome && "fix" in outcome) repairs.push(outcome);
    }
    if (repairs.length > 0) return { fixes: offered(repairs, this.original.recording) };
    return withoutFix(race, ["the race comes too late in the run for a fix to be checked"]);
  }

  /** Both orders, the kernel's first. A notification has only one, since nobody wants it always lost. */
  private goalsOf(race: RaceDetails): Goal[] {
    const [a, b] = race.processes;
    const { design, findings } = this.context;
    const { waits, entries } = this.original;
    const graph = new RaceGraph(findings, design, entries);
    const goals = [[a, b] as const, [b, a] as const].map(([first, second]) => ({
      race,
      first: graph.sideOf(first.name, [second.name]),
      second: graph.sideOf(second.name, [first.name]),
      graph,
      design,
      code: this.code,
      waits,
    }));
    const notify = race.lostNotification?.notify;
    const notifies = ({ accesses }: Racer) =>
      accesses.some((access) => covers(notify!, access) || covers(access, notify!));
    if (!notify || notifies(a) === notifies(b)) return goals;
    return [goals[notifies(b) ? 0 : 1]!];
  }

  private obstacleTo({ first, second }: Goal): string | undefined {
    const stuck = [first, second].find(({ name }) => this.original.recording.stuck.has(name));
    return stuck && `'${stuck.label}' reaches code that is not analysed, so no fix can be checked`;
  }

  /** Without a repair, it gives the reason of the best candidate; undefined where there was none. */
  private async firstRepair(goal: Goal, strategies: readonly Strategy[]): Promise<Repair | Obstacle | undefined> {
    let reason: Obstacle | undefined;
    for (const strategy of strategies) {
      for (const proposal of strategy(goal)) {
        const outcome = "why" in proposal ? proposal : await this.pursue(goal, proposal);
        if ("fix" in outcome) return outcome;
        reason ??= outcome;
      }
    }
    return reason;
  }

  private async judge(goal: Goal, candidate: Candidate, patch: Patch): Promise<Verdict> {
    const { context, budget } = this;
    const verdict = await context.cache.verdict(
      goal,
      patch,
      (file) => context.sourceText(file),
      () => verifyCandidate({ goal, candidate, patch, today: this.original.recording, budget }, context),
    );
    return withPlaces(verdict, (span) => patch.original(span));
  }

  /** Tries a candidate, and then what each rejection suggests. */
  private async pursue(goal: Goal, initial: Candidate): Promise<Repair | Obstacle> {
    const { context, verdicts } = this;
    const tried = new Set<string>();
    let reason: Obstacle | undefined;
    for (let candidate: Candidate | undefined = initial; candidate;) {
      const patch: Patch = new Patch(candidate.edits, (file) => context.sourceText(file));
      const key: string = JSON.stringify([goal.first.name, goal.second.name, goal.race.variables, patch.edits]);
      if (tried.has(key)) break;
      tried.add(key);
      if (!verdicts.has(key)) {
        if (verdicts.size >= MOST_TRIALS)
          return { why: "the design has too many races to check a fix for each: repair the first ones" };
        verdicts.set(key, await this.judge(goal, candidate, patch));
      }
      const verdict: Verdict = verdicts.get(key)!;
      if (!("why" in verdict)) return { ...verdict, fix: { title: candidate.title, edits: patch.edits } };
      reason ??= { why: `${candidate.action} ${verdict.why}` };
      candidate = candidate.retry?.(verdict);
    }
    return reason!;
  }
}
