// The static analysis of one elaborated design: its processes' effects, the pairs that share state, and their conditions.
import type { Design } from "../../kernel/elaboration/design";
import type { Process } from "../../kernel/model";
import type { Solver } from "../../execution/symbolic/solver/solver";
import { Candidates, type AnalysedPair } from "./candidates";
import { WHOLE } from "../commutation/close-look";
import { canResume, Derivation } from "../commutation/derivation";
import { conditionOfRace, type Sighting } from "../commutation/race-condition";
import { hasTag } from "../../ir/layout";
import { ConditionCache } from "./condition-cache";
import { DesignView, type StartingState } from "../effects/design-view";
import { Meetings } from "./meetings";
import type { Condition, Pair, ProcessSummary, Segment } from "./model";
import { placeOf, type SparedConditions } from "./spared-conditions";
import { Naming } from "./naming";
import type { PairFilter, PairTable } from "./pair-table";
import { Budget } from "../effects/budget";
import { Processes, type AnalysedProcess, type AnalysedSegment, type Scope } from "./processes";

export interface PairOptions {
  /** Cancels by throwing. */
  readonly poll?: (() => void) | undefined;
  /** Takes the user's variables and the state of all channels for unknown: for asking what code would do, if it got going. */
  readonly anyState?: boolean | undefined;
  /** Says which further members start with an unknown value. */
  readonly isArbitrary?: StartingState["isArbitrary"];
  /** Says which members `anyState` leaves as they are. */
  readonly isSettled?: StartingState["isSettled"];
  /** The user's budget for the static pass. */
  readonly work?: number | undefined;
  /** Keep one across edits, and a pair that an edit spares is not simplified again. */
  readonly cache?: ConditionCache | undefined;
  /** Keep one for each elaboration, and such a pair is not even derived again. */
  readonly spared?: SparedConditions | undefined;
  /** Where only some of the design is analysed. */
  readonly part?: Scope | undefined;
  /** For a module alone: the processes that call it, under any order that they may be given, get segments and pairs too. */
  readonly withStandIns?: boolean | undefined;
}

/** For the conditions of all the pairs of a design: about a second. */
const CONDITION_WORK = 80_000;
/** Some dozens of the hardest conditions. A design with hundreds of races shows the later ones without. */
const CONDITION_WORK_FOR_RACES = 10 * CONDITION_WORK;
/** Each component has its share of that, or enough for a few plain pairs. */
const CONDITION_WORK_OF_A_PART = 2000;

/** The scheduler writes a stand-in's orders from outside. */
const isOfStandIn: PairOptions["isArbitrary"] = (objects, address) => hasTag(objects.at(address)?.type, "stand_in");

/** Make it while the design stands at its start; that throws `OverBudget` for one that is too much. Its methods work between any two activations. */
export class DesignPairs {
  readonly analysed: Processes;
  private readonly byProcess = new Map<Process, AnalysedProcess>();
  private readonly conditions = new Map<Pair, Condition>();
  private readonly refined = new Set<Pair>();
  private readonly cache: ConditionCache;
  private readonly spared: SparedConditions | undefined;
  private readonly poll: (() => void) | undefined;
  private readonly conditionBudget: number;
  private work = 0;
  private readonly ofRaces = new Map<string, Condition>();
  private knownCandidates: Candidates | undefined;
  private knownTable: PairTable | undefined;

  constructor(
    readonly design: Design,
    {
      poll,
      anyState = false,
      isArbitrary,
      isSettled,
      work,
      part,
      withStandIns,
      spared,
      cache = new ConditionCache(),
    }: PairOptions = {},
  ) {
    this.poll = poll;
    this.cache = cache;
    this.spared = spared;
    const isCalled = design.open?.hasEnvironment === true;
    const view =
      part?.view ?? new DesignView(design, { anyState, isSettled, isArbitrary: isCalled ? isOfStandIn : isArbitrary });
    const standIns = isCalled ? view.standIns() : [];
    const scope = part ?? {
      view,
      processes: withStandIns ? [...view.processes, ...standIns] : view.processes,
      callers: withStandIns ? [] : standIns,
      hasMain: true,
    };
    const share = scope.processes.length / Math.max(view.processes.length, 1);
    this.conditionBudget = Math.max(CONDITION_WORK * share, CONDITION_WORK_OF_A_PART);
    const budget = new Budget(scope.processes.length, work, poll);
    this.analysed = new Processes(scope, budget);
    budget.lift();
    for (const process of this.analysed.all) if (process.view) this.byProcess.set(process.view.process, process);
  }

  /** Those that elaboration made, in its order, and then those that they may spawn. A clock's own are left out. */
  get processes(): readonly ProcessSummary[] {
    return this.analysed.all;
  }

  /** Undefined for a clock's own method, and for a process that was spawned during simulation. */
  summaryOf(process: Process): ProcessSummary | undefined {
    return this.byProcess.get(process);
  }

  /** Every two segments that share state. A wide bus has millions, so prefer to ask for fewer. */
  all(): readonly Pair[] {
    return [...this.where(() => true)];
  }

  where(accepts: PairFilter): Iterable<Pair> {
    return this.table.where(accepts);
  }

  some(holds: (pair: Pair) => boolean): boolean {
    for (const pair of this.where(() => true)) if (holds(pair)) return true;
    return false;
  }

  /** Undefined where the two share nothing. The pair may list them the other way round. */
  between(a: Segment, b: Segment): Pair | undefined {
    return this.table.between(a, b);
  }

  /** The pairs of the two processes with these names. */
  betweenProcesses(first: string, second: string): Pair[] {
    const segmentsOf = (wanted: string) =>
      this.processes.flatMap(({ name, segments }) => (name === wanted ? segments : []));
    const others = segmentsOf(second);
    return segmentsOf(first).flatMap((a) => others.flatMap((b) => this.between(a, b) ?? []));
  }

  private get candidates(): Candidates {
    return (this.knownCandidates ??= new Candidates(this.analysed, new Meetings(this.analysed)));
  }

  private get table(): PairTable {
    return (this.knownTable ??= this.candidates.among(this.analysed.all, this.poll));
  }

  /** A pair of another static pass over some of the same processes. */
  counterpartOf({ segments }: Pair): Pair | undefined {
    const [a, b] = segments.map((segment) => {
      const { process, start } = segment;
      const own = this.processes.find(({ name }) => name === process.name)?.segments[process.segments.indexOf(segment)];
      return own?.start === start ? own : undefined;
    });
    return a && b && this.between(a, b);
  }

  /** Needs no solver, and takes some milliseconds. Once `refinedCondition` has answered, it is that answer. */
  condition(pair: Pair): Condition {
    let condition = this.conditions.get(pair);
    if (!condition) {
      const derive = () => Derivation.condition(this.analysed, pair as AnalysedPair, this.cache, this.poll);
      condition = this.spared?.get(this.analysed, pair as AnalysedPair, derive) ?? derive();
      this.conditions.set(pair, condition);
      this.work += condition.work;
    }
    return condition;
  }

  /** For two segments that share nothing: when neither ends the program before the other has had its turn. */
  conditionOfEnding(a: AnalysedSegment, b: AnalysedSegment): Condition {
    return Derivation.condition(this.analysed, this.pairOf([a, b]), this.cache, this.poll);
  }

  /** For two segments that race on the library's bookkeeping, such as a payload's reference count. */
  conditionOfBookkeeping(a: AnalysedSegment, b: AnalysedSegment): Condition | undefined {
    if (!canResume(a) || !canResume(b)) return undefined;
    const look = { ...WHOLE, followsBookkeeping: true };
    const condition = Derivation.closely(this.analysed, this.pairOf([a, b]), look, this.poll);
    return { ...condition, exact: false };
  }

  private pairOf(segments: AnalysedPair["segments"]): AnalysedPair {
    return { segments, conflicts: this.candidates.conflictsOf(...segments), isPlain: false, apartBecause: undefined };
  }

  /** To be shown with a finding, and to prove nothing. `quick` is that of the pair. */
  conditionOfRace(segments: AnalysedPair["segments"], sighting: Sighting, quick: Condition): Condition {
    const key = [placeOf({ segments }), sighting.isKnown, quick.text].join();
    let condition = this.ofRaces.get(key);
    if (condition) return condition;
    const pair = this.pairOf(segments);
    const derive = () => conditionOfRace(this.analysed, pair, sighting, quick, this.poll);
    condition = this.spared?.get(this.analysed, pair, derive, key) ?? derive();
    this.ofRaces.set(key, condition);
    this.work += condition.work;
    return condition;
  }

  /** Whether `conditionWithinBudget` has an answer. */
  affords(pair: Pair): boolean {
    return this.work < this.conditionBudget || this.conditions.has(pair);
  }

  /** The same for a pair that was seen to race, whose condition is shown and so is worth more. */
  affordsForRace(pair: Pair | undefined): boolean {
    return this.work < CONDITION_WORK_FOR_RACES || (pair !== undefined && this.conditions.has(pair));
  }

  /** For going through all the pairs of a large design: undefined once their conditions have taken too much work. */
  conditionWithinBudget(pair: Pair): Condition | undefined {
    return this.affords(pair) ? this.condition(pair) : undefined;
  }

  /** The same or a shorter one. It asks the solver only about what our own reasoning left open. */
  async refinedCondition(pair: Pair, solver: Solver): Promise<Condition> {
    const { isSettled, exact, text } = this.condition(pair);
    if (!this.refined.has(pair) && !isSettled && (exact || text !== "false")) {
      const refined = await Derivation.refined(this.analysed, pair as AnalysedPair, this.cache, solver, this.poll);
      if (refined) this.conditions.set(pair, refined);
      this.refined.add(pair);
    }
    return this.condition(pair);
  }

  /** Why the order of two segments cannot matter, where that is proved. It completes "Safe: ...". */
  whySafe(pair: Pair): string | undefined {
    if (pair.segments.some(({ process }) => process.gaps.length > 0)) return undefined;
    if (pair.apartBecause !== undefined) return pair.apartBecause;
    const condition = this.conditionWithinBudget(pair);
    return condition?.text === "true" ? condition.explanation : undefined;
  }

  /** The variable, signal or event at an address, as the code of a process would name it. */
  nameOf(address: number, seenFrom?: ProcessSummary): string | undefined {
    return new Naming(this.analysed.design, [(seenFrom as AnalysedProcess | undefined)?.module]).describe(address);
  }
}
