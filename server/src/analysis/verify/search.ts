// One search of the model's states for all schedules and inputs. It ends where every state lies within one already seen.
import type { Design } from "../../kernel/elaboration/design";
import type { IrFunction } from "../../ir/ir";
import type { Process } from "../../kernel/model";
import type { DesignPairs } from "../pairs/design-pairs";
import type { Segment } from "../pairs/model";
import { TRUE, type Diagram } from "../../execution/symbolic/conditions/diagram";
import { State } from "../../execution/symbolic/state";
import type { Solver } from "../../execution/symbolic/solver/solver";
import { addConstant } from "../../execution/symbolic/terms/arithmetic";
import { TermTable } from "../../execution/symbolic/terms/term";
import { Branching } from "./branching";
import type { Budget } from "./budget";
import type { Exclusion } from "./exclusion";
import { Feasibility } from "./feasibility";
import { Generaliser, type General } from "./generalisation";
import { InitialMemory, type Elaborated } from "./initial-memory";
import { adoptMain, mainMatters } from "./main-thread";
import { ModelEnvironment } from "./model-environment";
import { pathTo, type SearchNode, type Trail } from "./moves";
import { violationAfter, type Property } from "./properties";
import { Reduction } from "./reduction";
import { Dependencies, Scheduler } from "./scheduler";
import { COUNTERS } from "./scheduler-calls";
import { Slots } from "./slots";
import { Transitions, type DeadEnd, type Successors } from "./transitions";
import { failingCallback } from "./unfollowed";

export interface SearchSetting {
  /** At its start. It is there again once the search is released. */
  readonly design: Design;
  readonly pairs: DesignPairs;
  readonly solver: Solver;
  readonly budget: Budget;
  /** Without it, uninitialised members are zero, and memory is taken to be used rightly. */
  readonly elaborated?: Elaborated | undefined;
  readonly properties: ReadonlySet<Property>;
  readonly exclusions?: readonly Exclusion[] | undefined;
  readonly looseTiming?: boolean | undefined;
  /** The inputs of a module alone start with any value, and may change in every delta cycle. No witness can say that. */
  readonly hasFreeInputs?: boolean | undefined;
  /** Cancels by throwing. */
  readonly poll?: (() => void) | undefined;
}

export interface Round {
  /** How often a path may come back to one point before its states there are widened. Infinite: never, and breadth first. */
  readonly patience: number;
  /** Of the budget. */
  readonly steps: number;
  /** Says whether to go on. The scheduler stands at the dead end's parent, or just beyond. */
  onDeadEnd(deadEnd: DeadEnd): Promise<boolean>;
  /** Hears of each state in which several processes are runnable, with their next segments, and says whether to go on. */
  readonly onChoice?:
    ((state: State, runnable: ReadonlyMap<Process, readonly Segment[] | undefined>) => Promise<boolean>) | undefined;
}

/** A moment of the simulation. */
export interface Moment {
  readonly delta: number;
  readonly time: string;
}

export const START: Moment = { delta: 0, time: "0 s" };
export const ENDLESS_INSTANT = "time may never advance";
/** So many steps at one time are taken for a sign that it may never advance. */
const LONGEST_INSTANT = 1000;

/** Where it is not complete, every state before the `frontier` was seen, if it never widened. */
export type Coverage = { readonly isComplete: true } | { readonly isComplete: false; readonly frontier: Moment };

/** The earlier nodes of a path, back to the latest that was widened and then on from where that one began to repeat. */
interface History {
  readonly key: number;
  readonly state: State;
  readonly general: General | undefined;
  readonly earlier: History | undefined;
}

interface Pending {
  readonly node: SearchNode;
  readonly history: History | undefined;
  /** Those of its parent. */
  readonly moment: Moment;
  readonly counters: readonly bigint[];
  readonly inputTicks: number;
  /** The steps since time last moved on, where that matters. */
  readonly instant: number;
}

/** Where `sc_start` has a limit, a state stands only for those that have no more time left. */
const outlasts = (seen: bigint | undefined, left: bigint | undefined): boolean =>
  seen === undefined || (left !== undefined && seen >= left);

export class Search {
  readonly dependencies = new Dependencies();
  readonly environment: ModelEnvironment;
  readonly scheduler: Scheduler;
  readonly feasibility: Feasibility;
  readonly generaliser: Generaliser;
  private readonly slots: Slots;
  private readonly transitions: Transitions;
  private readonly reduction: Reduction;
  private readonly followsMain: boolean;
  private readonly failingCallback: IrFunction | undefined;
  private readonly keys = new Map<string, number>();
  private readonly widened = new WeakMap<Trail, General>();
  private seen = new Map<string, bigint | undefined>();
  private generals = new Map<number, { readonly general: General; readonly left: bigint | undefined }[]>();

  constructor(readonly setting: SearchSetting) {
    const { design, pairs, solver, budget, elaborated, poll } = setting;
    const table = new TermTable();
    const view = pairs.analysed.design;
    this.followsMain = mainMatters(design, elaborated !== undefined);
    this.failingCallback = failingCallback(design, elaborated !== undefined);
    this.scheduler = new Scheduler(design, this.dependencies, setting.looseTiming ?? false);
    const memory = new InitialMemory(design, view.objects, elaborated, table);
    const environment = (this.environment = new ModelEnvironment(
      table,
      view,
      memory,
      this.scheduler,
      this.dependencies,
      poll,
    ));
    if (elaborated) environment.checkMemory();
    environment.countsWrites = setting.properties.has("single-write");
    environment.hasFreeInputs = setting.hasFreeInputs ?? false;
    environment.exclusions = setting.exclusions ?? [];
    const slots = (this.slots = new Slots(environment));
    const feasibility = (this.feasibility = new Feasibility(environment.diagrams, solver, budget));
    this.generaliser = new Generaliser(environment, slots, feasibility);
    this.transitions = new Transitions(
      design,
      environment,
      slots,
      new Branching(environment, slots, feasibility),
      feasibility,
      budget,
    );
    this.reduction = new Reduction(pairs, this.dependencies.sharing, design.simulation.lifecycle.stopsImmediately);
  }

  release(): void {
    this.scheduler.release();
  }

  /** Throws `NewDependency`, after which the round is to be run again. */
  async run(round: Round): Promise<Coverage> {
    const { budget, design, properties, poll } = this.setting;
    const { simulation } = design;
    const limit = Math.min(budget.limit, budget.spent + round.steps);
    const state = new State(TRUE);
    if (this.followsMain) adoptMain(design, this.environment.executor.frames, state, this.environment.table);
    const root = { parent: undefined, move: undefined, guard: TRUE, choices: [], truths: [], depth: 0, state };
    let pending: Pending[] = [
      { node: root, history: undefined, moment: START, counters: [0n, 0n], inputTicks: 0, instant: 0 },
    ];
    // Breadth first, these wait for the other nodes of their depth, and for the end of their delta cycle.
    let later: Pending[] = [];
    let nextDelta: Pending[] = [];
    const stop = (...others: Pending[]): Coverage => ({
      isComplete: false,
      frontier: [...pending, ...later, ...nextDelta, ...others]
        .map(({ moment }) => moment)
        .reduce((a, b) => (b.delta < a.delta ? b : a)),
    });
    this.seen = new Map();
    this.generals = new Map();

    for (;;) {
      if (pending.length === 0) [pending, later] = [later.reverse(), []];
      if (pending.length === 0) [pending, nextDelta] = [nextDelta.reverse(), []];
      const entry = pending.pop();
      if (!entry) return { isComplete: true };
      if (budget.spent >= limit) return stop(entry);
      poll?.();
      const { node } = entry;
      this.scheduler.goTo(node);
      const isOver =
        simulation.phases.state === "main" &&
        (!this.followsMain || (node.move?.actor.kind === "outside" && node.move.returns));
      const deadEnd = this.deadEndAt(entry, isOver);
      if (deadEnd && !(await round.onDeadEnd({ ...node, site: undefined, ...deadEnd }))) return stop(entry);
      if (deadEnd || isOver) continue;
      const [counters, inputTicks] = [this.advanceCounters(entry), simulation.phases.ticks];
      const needsInputs = inputTicks !== entry.inputTicks;
      const instant = properties.has("time-advances") && counters[0] === entry.counters[0] ? entry.instant + 1 : 0;
      const visit = await this.visit(entry, round.patience, `${+needsInputs} ${instant}`);
      if (!visit) continue;
      const moment = { delta: simulation.deltaCount, time: simulation.timeText };
      const steps = needsInputs ? [await this.transitions.inputs(node)] : await this.expand(node, round);
      if (!steps) return stop(entry);
      for (const deadEnd of steps.flatMap(({ deadEnds }) => deadEnds))
        if (!(await round.onDeadEnd(deadEnd))) return stop(entry);
      const next = steps
        .flatMap(({ nodes }) => nodes)
        .map((each) => ({ node: each, history: visit.history, moment, counters, inputTicks, instant }));
      if (round.patience !== Infinity) pending.push(...next.reverse());
      else for (const each of next) (each.node.move!.actor.kind === "phase" ? nextDelta : later).push(each);
      // What a node held is of no use to a witness, and most of the memory.
      node.state = state;
    }
  }

  /** Whether the states on a path may hold more than the model can reach. */
  isApproximate(end: Trail): boolean {
    return pathTo(end).some((trail) => this.widened.has(trail) || trail.truths.length > 0);
  }

  /** Takes in that a dead end cannot be reached: what would have ruled it out is tried on later widened states. */
  learnFrom(deadEnd: Trail): void {
    let guard: Diagram = TRUE;
    for (let trail: Trail | undefined = deadEnd; trail; trail = trail.parent) {
      const general = this.widened.get(trail);
      if (general) return this.generaliser.learn(general, guard);
      guard = this.environment.diagrams.and(guard, trail.guard);
    }
  }

  private deadEndAt(
    { node, instant }: Pending,
    isOver: boolean,
  ): Pick<DeadEnd, "kind" | "reason" | "violation"> | undefined {
    const { design, properties } = this.setting;
    const { simulation } = design;
    if (simulation.failing) return { kind: "failed", reason: "the kernel raises an error" };
    const violation = violationAfter(simulation, node.move, isOver, properties);
    if (violation) return { kind: "failed", reason: violation.reason, violation };
    if (instant > LONGEST_INSTANT) return { kind: "stuck", reason: ENDLESS_INSTANT };
    const hasStopped = simulation.phases.state === "main" && simulation.lifecycle.stopRequested;
    const callback = hasStopped ? this.failingCallback : undefined;
    return callback && { kind: "stuck", reason: `${callback.name} is not followed` };
  }

  /** The time moves on by what the scheduler's did, also where a widened state has left it open. */
  private advanceCounters({ node, counters }: Pending): bigint[] {
    const { now, deltaCount } = this.scheduler.simulation;
    const present = [BigInt(now), BigInt(deltaCount)];
    for (const [i, name] of this.dependencies.tracksTime ? Object.values(COUNTERS).entries() : []) {
      node.state.setFact(name, addConstant(this.slots.read(node.state, name, 64), present[i]! - counters[i]!));
    }
    return present;
  }

  /** Undefined where the node's states are covered already. Otherwise it may have widened them. */
  private async visit(
    { node, history }: Pending,
    patience: number,
    circumstances: string,
  ): Promise<{ history: History | undefined } | undefined> {
    const { slots, scheduler, generaliser } = this;
    const { state } = node;
    const left = scheduler.ticksLeft;
    this.setting.budget.spend("node");
    this.setting.budget.spend("slot", state.cells.size + state.facts.size + scheduler.simulation.processes.length);
    state.guard = slots.liveGuard(state);
    const control = `${scheduler.describe()};${circumstances};${this.followsMain ? (left ?? "") : ""};${slots.control(state)}`;
    const fingerprint = slots.fingerprint(state, control);
    if (this.seen.has(fingerprint) && outlasts(this.seen.get(fingerprint), left)) return undefined;
    this.seen.set(fingerprint, left);
    if (patience === Infinity || state.vagueWrites.length > 0) return { history };

    if (!this.keys.has(control)) this.keys.set(control, this.keys.size);
    const key = this.keys.get(control)!;
    const generals = this.generals.get(key) ?? [];
    for (const each of generals) {
      const match = outlasts(each.left, left) ? generaliser.match(each.general, state) : undefined;
      if (match && !(await this.feasibility.isPossible(match.breach))) return undefined;
    }

    const repeats: History[] = [];
    let steps = 0;
    for (let each = history; each && !repeats.at(-1)?.general; each = each.earlier, steps++)
      if (each.key === key) repeats.push(each);
    this.setting.budget.spend("slot", steps >> 6);
    const first = repeats.at(-1);
    const outgrown = first?.general && generaliser.distance(first.state, state) === 0 ? first : undefined;
    if (!outgrown && repeats.length < patience)
      return { history: { key, state, general: undefined, earlier: history } };

    const distances = repeats.map((each) => generaliser.distance(each.state, state));
    const nearest = outgrown ?? repeats[distances.lastIndexOf(Math.min(...distances))]!;
    const breach = nearest.general && generaliser.match(nearest.general, state)?.breach;
    if (breach) this.learnFrom({ ...node, guard: breach });
    const general = await generaliser.widen(nearest.state, state, nearest.general?.lemmas ?? []);
    node.truths.push(...general.truths);
    node.state = general.state;
    this.widened.set(node, general);
    this.generals.set(key, [...generals, { general, left }]);
    return { history: { key, state: general.state, general, earlier: first!.earlier } };
  }

  private async expand(node: SearchNode, round: Round): Promise<Successors[] | undefined> {
    const { transitions, reduction } = this;
    const { simulation } = this.scheduler;
    if (simulation.phases.state === "main") return [await transitions.main(node)];
    if (simulation.phases.state === "elapsing") return [transitions.time(node)];
    const runnable = simulation.runnable();
    if (runnable.length === 0) return [await transitions.phase(node)];
    const segments = new Map(
      runnable.map((process) => [
        process,
        reduction.segmentsOf(process, transitions.positionOf(node.state, process.name)),
      ]),
    );
    const activate = (process: Process) => transitions.activation(node, process, segments.get(process) ?? []);
    if (runnable.length === 1) return [await activate(runnable[0]!)];
    // Processes that share nothing still differ in who leaves a region before the other enters.
    const loner =
      this.environment.exclusions.length > 0 ? runnable.find(({ isClock }) => isClock) : reduction.loner(segments);
    const alone = loner && (await activate(loner));
    if (alone && !alone.exits) return [alone];
    if ((await round.onChoice?.(node.state, segments)) === false) return undefined;
    const steps: Successors[] = [];
    for (const process of runnable) steps.push(await activate(process));
    return steps;
  }
}
