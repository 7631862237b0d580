// Looks closer at two segments whose race is shown, where the condition that every pair gets says little or nothing.
//
// It tries ever smaller parts of them: the segments, then the functions through which they do all that conflicts, and
// last only those that make the racing accesses. None of this is ever taken for a proof that they commute.
import type { IrFunction } from "../../ir/ir";
import type { Extent } from "../../ir/layout";
import type { Effect } from "../effects/effect";
import { clash, type AnalysedPair } from "../pairs/candidates";
import type { Condition } from "../pairs/model";
import type { AnalysedSegment, Processes } from "../pairs/processes";
import { Avoidance, clashesOnEveryPath } from "./avoidance";
import { WHOLE, type Callee, type CloseLook } from "./close-look";
import { avoiding, canResume, Derivation, type Sufficient } from "./derivation";
import { LoopExits } from "./loop-exits";
import { asCallees, contextsFrom, Focus } from "./focus";

/** What is known of a race beyond its pair. */
export interface Sighting {
  /** For each side, whether its segment is one that can be run from its start. */
  readonly isKnown: readonly [boolean, boolean];
  /** For each side, whether a function makes one of the racing accesses. */
  readonly makesAccess: readonly [(fn: IrFunction) => boolean, (fn: IrFunction) => boolean];
}

type Attempt = () => Condition;

/** For each side. Those further out are seldom small enough. */
const MOST_CHOICES = 3;
const MOST_CALLEES = 4;
/** For all attempts at one race: about as much as two of the hardest conditions. */
const MOST_WORK = 80_000;
/** Where each segment alone has taken more, both together are out of reach. */
const MOST_WORK_TO_GO_ON = 25_000;
/** A few cases out of a longer condition on arguments are mostly such as never occur. */
const LONGEST_OF_CALLS = 300;
const SIDES = [0, 1] as const;

const saysSomething = ({ text, exact }: Condition): boolean => text !== "true" && (exact || text !== "false");
const isWorthShowing = (condition: Condition): boolean =>
  saysSomething(condition) && (!condition.scope?.calls.length || condition.text.length <= LONGEST_OF_CALLS);
const overlaps = (a: Extent, b: Extent): boolean => a.start < b.end && b.start < a.end;

class Ladder {
  private readonly canRun: readonly boolean[];

  constructor(
    private readonly processes: Processes,
    private readonly pair: AnalysedPair,
    private readonly sighting: Sighting,
    private readonly poll: (() => void) | undefined,
  ) {
    this.canRun = SIDES.map((side) => sighting.isKnown[side] && canResume(pair.segments[side]));
  }

  /** `quick` is a sufficient condition that is known already. */
  *attempts(quick: Condition | undefined): Generator<Attempt> {
    const { conflicts } = this.pair;
    const canRunBoth = this.canRun.every(Boolean);
    if (conflicts.length === 0) return;
    if (canRunBoth) yield this.bothWays(WHOLE, quick);

    const [ofA, ofB] = [this.choicesOf(0), this.choicesOf(1)];
    for (let level = 0; level < MOST_CHOICES; level++) {
      const [a, b] = [ofA[level], ofB[level]];
      const both = [a ?? ofA.at(-1), b ?? ofB.at(-1)] as const;
      if ((a ?? b) && both[0] && both[1]) yield this.bothWays({ ...WHOLE, callees: both });
      const looks = [
        a && this.canRun[1] && ([a, undefined] as const),
        b && this.canRun[0] && ([undefined, b] as const),
      ];
      for (const callees of looks.filter((each) => !!each)) yield this.bothWays({ ...WHOLE, callees });
    }
  }

  /** Whether a quick condition may say no more than that a thread has left its loop. */
  private isSuspect({ isOfAvoidance = false }: Condition): boolean {
    return isOfAvoidance && this.pair.segments.some((segment) => new LoopExits(segment).exist);
  }

  private choicesOf(side: 0 | 1): Callee[][] {
    const [own, other] = [this.pair.segments[side], this.pair.segments[1 - side]!];
    if (clashesOnEveryPath(own, other, false)) return [];
    const matters = (effect: Effect) =>
      this.processes.isShared(effect.start) && other.effects.some((each) => clash(effect, each));
    const choices: Callee[][] = [];
    for (const callees of new Focus(own, matters).choices()) {
      const isSegment = this.canRun[side] && callees.some(({ target }) => target === own.process.entry.target);
      if (!isSegment && callees.length <= MOST_CALLEES && choices.push(callees) === MOST_CHOICES) break;
    }
    return choices;
  }

  /** Comparing the orders sees more, but may lose in what it cannot follow a case that the footprints show. */
  private bothWays(look: CloseLook, quick?: Condition): Attempt {
    return () => {
      const avoided = this.footprints(look)();
      const isNews = saysSomething(avoided) && avoided.text !== quick?.text;
      if (quick && !isNews)
        return { ...(saysSomething(avoided) || !this.isSuspect(quick) ? quick : avoided), work: avoided.work };
      const known = quick && !quick.isOfAvoidance && quick.brief === undefined ? quick : avoided;
      const isOfCalls = look.callees.every((callees) => callees !== undefined);
      if ((quick && this.isSuspect(quick)) || (isOfCalls && isNews) || avoided.work > MOST_WORK_TO_GO_ON)
        return { ...known, work: avoided.work };
      const compared = Derivation.closely(this.processes, this.pair, look, this.poll, isNews ? avoided : undefined);
      const isWorse = !compared.exact && (!saysSomething(compared) || compared.brief !== undefined);
      return { ...(isNews && isWorse ? known : compared), work: compared.work + avoided.work };
    };
  }

  private footprints(look: CloseLook): () => Sufficient {
    return () => avoiding(new Avoidance(this.processes, this.pair.segments, this.poll, look));
  }

  ofAccesses(): Condition | undefined {
    const { processes, pair, sighting } = this;
    const callees = SIDES.map((side) => {
      const contexts = [...contextsFrom([pair.segments[side].process.entry])];
      return asCallees(contexts.filter(({ target }) => sighting.makesAccess[side](target)));
    }) as [Callee[], Callee[]];
    if (callees.some(({ length }) => length === 0 || length > MOST_CALLEES)) return undefined;
    // A run ends at a wait, and the access may come after it.
    if (callees.flat().some(({ contexts }) => contexts.some(({ waits }) => waits))) return undefined;
    const runs = new Avoidance(processes, pair.segments, this.poll, { ...WHOLE, callees, isPartial: true });
    const condition = avoiding(runs);
    // One name can stand for what both read only if nothing else changes that between the calls.
    const [ofA, ofB] = [runs.footprints[0].reads, runs.footprints[1].reads];
    const common = ofA.filter((read) => ofB.some((other) => overlaps(read, other)));
    const changes = (effect: Effect) => effect.kind === "write" && common.some((read) => overlaps(read, effect));
    const isSteady = (segment: AnalysedSegment, side: number) =>
      new Focus(segment, changes).through(new Set(callees[side]!.map(({ target }) => target)));
    return common.length === 0 || pair.segments.every(isSteady) ? condition : undefined;
  }
}

/** `quick` is the condition of the pair, where it has one. The result has the work of all attempts. */
export function conditionOfRace(
  processes: Processes,
  pair: AnalysedPair,
  sighting: Sighting,
  quick: Condition,
  poll?: () => void,
): Condition {
  if (quick.exact) return { ...quick, work: 0 };
  const ladder = new Ladder(processes, pair, sighting, poll);
  let work = 0;
  for (const attempt of ladder.attempts(saysSomething(quick) ? quick : undefined)) {
    const condition = attempt();
    work += condition.work;
    if (isWorthShowing(condition)) return { ...condition, work };
    if (work > MOST_WORK) break;
  }
  const partial = ladder.ofAccesses();
  return { ...(partial && isWorthShowing(partial) ? partial : quick), work: work + (partial?.work ?? 0) };
}
