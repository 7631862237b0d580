// Looks for races in one evaluation phase: swaps activations that conflict, and follows up each difference.
import type { Branch } from "./branch";
import type { Both } from "./data-differences";
import { followUp } from "./follow-up";
import type { Meetings } from "./meetings";
import type { Activation, Conflict, PhaseRecorder, PhaseRun } from "./phase-recorder";
import { runOrder, type Scope, scopesOf, type Tried, type Variation, variations } from "./phase-search";
import { describeBothOrders, type Race } from "./race";
import type { Stepper } from "./stepper";
import { COMPARISON_STEPS, compareEndStates, type Differences, sameState, EndState } from "./end-state";

/** Every order of four processes that all conflict, and the nearest orders of more. */
const MOST_ORDERS = 72;
/** Many instances of one module have little more to show than a few. */
const MOST_ORDERS_OF_A_KIND = 24;

/** A part of a phase that is due to be searched. */
export interface SearchTask extends Scope {
  readonly kind: string;
}

const sidesOf = ({ activations }: PhaseRun, { earlier, later }: Conflict): Both<Activation> => [
  activations[earlier]!,
  activations[later]!,
];

export class RaceSearch {
  /** Some order was not tried, or some difference was neither shown to matter nor to fade. */
  leftOpen = false;
  /** Two orders have left different states. */
  sawDifference = false;
  /** The names of the processes whose orders have left different states, if only in bookkeeping. */
  readonly differing = new Set<string>();
  /** For each kind of meeting whose differences have faded, the latest phase in which one was passed over. */
  readonly passedOver = new Map<string, number>();
  /** The latest phase that left a difference in values, which the budget for one branch could not settle. */
  unsettled: number | undefined;
  /** Where it is set, every meeting is looked into, and followed at once to the end of the program at up to this cost. */
  toTheEnd: number | undefined;
  /** Where it is set, the next difference that stays undecided is followed again, to the end of the program at up to this cost. */
  secondLook: number | undefined;
  /** Where it is set, only the order of these two processes is tried. */
  only: readonly string[] | undefined;
  /** Hears of each other order of the phase, once it has been followed up. */
  onTried: ((order: readonly string[]) => void) | undefined;
  /** The phase in hand runs code for the first time, so that familiar meetings in it may go differently. */
  private isNovel = false;

  /** `evidenceOf` is given the branch with the swap first. */
  constructor(
    private readonly stepper: Stepper,
    private readonly recorder: PhaseRecorder,
    private readonly meetings: Meetings,
    private readonly branchCost: number,
    private readonly evidenceOf: (branches: Both<Branch>) => Pick<Race, "witness" | "inputs">,
  ) {}

  /** The parts of a phase, which has just been run, that are worth a search. */
  assign(run: PhaseRun, isNovel: boolean): SearchTask[] {
    const { meetings } = this;
    this.isNovel = isNovel;
    return scopesOf(run).flatMap((scope) => {
      const kinds = new Map<string, Both<Activation>>();
      for (const conflict of scope.conflicts) {
        if (run.activations[conflict.later]!.cause === conflict.earlier) continue;
        const sides = sidesOf(run, conflict);
        if (!this.isReported(sides, conflict)) kinds.set(meetings.kindOf(sides, conflict.over), sides);
      }
      this.stepper.spend(scope.conflicts.length * CONFLICT_STEPS);
      const [admitted] = [...kinds].filter((meeting) => this.admits(...meeting));
      return admitted ? { ...scope, kind: admitted[0] } : [];
    });
  }

  /** Starts at the phase, and returns to it. `whole` is its run in the order that the sweep took. */
  *search({ order, kind }: SearchTask, whole: Tried<EndState> | undefined): Generator<Race> {
    const { stepper, meetings } = this;
    const attempt = (names: readonly string[]): Tried<EndState> => {
      const { cost } = stepper;
      const tried = stepper.machine.journal.attempt((mark) => ({
        run: runOrder(stepper, this.recorder, names, order === undefined),
        result: new EndState(stepper.simulation, mark),
      }));
      stepper.spend(COMPARISON_STEPS);
      meetings.charge(kind, stepper.cost - cost);
      return tried;
    };
    const counts = new Map<string, number>();
    let tried = 0;
    const wanted = (conflict: Conflict, run: PhaseRun) => {
      if (this.only)
        return tried === 0 && sidesOf(run, conflict).every(({ process }) => this.only!.includes(process.name));
      const key = meetings.kindOf(sidesOf(run, conflict), conflict.over);
      counts.set(key, (counts.get(key) ?? 0) + 1);
      const isWanted = counts.get(key) === 1 || (tried < MOST_ORDERS && counts.get(key)! <= MOST_ORDERS_OF_A_KIND);
      this.leftOpen ||= !isWanted;
      return isWanted;
    };
    for (const variation of variations(order ? attempt(order) : whole!, attempt, wanted)) {
      tried++;
      const race = this.weigh(variation);
      this.onTried?.(variation.reversal.reversed);
      if (race) yield race;
    }
  }

  private admits(kind: string, [a, b]: Both<Activation>): boolean {
    const { meetings, stepper } = this;
    if (meetings.admits(kind, this.isNovel) || this.toTheEnd !== undefined) return true;
    if (meetings.standing(a.process.name, b.process.name) === "harmless")
      this.passedOver.set(kind, stepper.simulation.deltaCount);
    this.leftOpen = true;
    return false;
  }

  private isReported(sides: Both<Activation>, { over }: Conflict): boolean {
    const race = this.meetings.raceOver(sides, over);
    if (!race) return false;
    this.meetings.widen(race, sides, over);
    this.meetings.judge(sides, "racy");
    return true;
  }

  private weigh({ parent, reversal, run, result }: Variation<EndState>): Race | undefined {
    const { stepper, meetings } = this;
    const { conflict, position } = reversal;
    const activations = sidesOf(parent.run, conflict);
    const swapped = run.conflicts.filter(({ earlier, later }) => earlier === position && later === position + 1);
    const conflictPoints = [
      ...conflict.over,
      ...swapped.flatMap(({ over }) =>
        over.map(({ subject, sites }) => ({ subject, sites: [sites[1], sites[0]] as const })),
      ),
    ];
    if (conflictPoints.length === 0 || this.isReported(activations, { ...conflict, over: conflictPoints }))
      return undefined;
    const endStates = [parent.result, result] as const;
    const differences = compareEndStates(...endStates);
    if (sameState(differences) && !differences.quietly && differences.outputs.length === 0)
      return void meetings.judge(activations, "commuted");

    for (const { process } of activations) this.differing.add(process.name);
    // Bookkeeping that differs stands in the way of a proof, but is no reason for further runs until it has done harm.
    if (differences.quietly && differences.outputs.length === 0) this.leftOpen = true;
    else this.sawDifference = true;
    const kind = `${meetings.kindOf(activations, conflictPoints)} ${shapeOf(differences)}`;
    if (!this.admits(kind, activations)) return undefined;
    const { cost } = stepper;
    const reach =
      this.toTheEnd === undefined
        ? { cost: this.branchCost, timeSteps: 0 }
        : { cost: this.toTheEnd, timeSteps: Infinity };
    const orders = [reversal.kept, reversal.reversed] as const;
    let { verdict, branches } = followUp(stepper, orders, reach);
    meetings.charge(kind, stepper.cost - cost);
    if (verdict.kind === "undecided" && this.secondLook !== undefined) {
      const longer = { cost: this.secondLook, timeSteps: Infinity, isBlind: true };
      ({ verdict, branches } = followUp(stepper, orders, longer));
      this.secondLook = undefined;
    }
    if (verdict.kind === "undecided" && differences.data.some(({ kind, element }) => kind === "value" && !element)) {
      this.unsettled = stepper.simulation.deltaCount;
    }
    meetings.judge(activations, verdict.kind === "harmful" ? "racy" : verdict.kind);
    this.leftOpen ||= verdict.kind !== "harmless";
    if (verdict.kind !== "harmful") return undefined;

    this.sawDifference = true;
    const bothOrders = describeBothOrders(stepper, { reversal, activations, conflictPoints, endStates });
    const race = { ...bothOrders, harm: verdict.harm, ...this.evidenceOf([branches[1], branches[0]]) };
    meetings.report(race, activations, conflictPoints);
    return race;
  }
}

/** What sorting out one conflict is worth, in steps of the model's. */
const CONFLICT_STEPS = 50;

/** A meeting that leaves more things different than before, or others, may matter where the earlier ones did not. */
const shapeOf = ({ data, processes, events, outputs }: Differences): string =>
  [data, processes, events, outputs].map(({ length }) => Math.min(length, 4)).join("");
