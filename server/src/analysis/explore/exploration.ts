// Runs a design under the schedules that are likeliest to show a fault, within a budget of steps, and keeps what they show.
import type { Design } from "../../kernel/elaboration/design";
import { outsideStateOf } from "../../kernel/elaboration/outside-state";
import { addNew } from "../../base/groups";
import { Playback } from "../../kernel/playback";
import { shuffled } from "../../kernel/run";
import type { Coverage } from "../../execution/linker";
import { givesValue } from "../../execution/unknown-values";
import { reviseAssumptions } from "./assumed-runs";
import type { EndlessLoop } from "./endless";
import { behavesAlike } from "./exhaustive";
import { identityOf, isModelFailure, type ModelFailure } from "./failures";
import { Stimuli } from "./inputs";
import { Meetings, type Standing } from "./meetings";
import { type Obstacle, obstacleInPlaceOf } from "./obstacles";
import { PhaseRecorder } from "./phase-recorder";
import type { Race } from "./race";
import { RaceSearch } from "./race-search";
import { Recorder, type Recording } from "./recording";
import { defaultOrder, following, OrderChooser, type Policy, type Schedule } from "./schedule";
import type { Standstill } from "./standstill";
import { Stepper } from "./stepper";
import { Sweep, type SweepPlan, type SweepResult } from "./sweep";
import { runUnobserved } from "./unobserved-run";
import { type Witness, WITNESS_VERSION } from "./witness";

export interface ExplorationOptions {
  /** For the run in the default order. Each kind of search beyond it may take about as many again. */
  readonly steps?: number | undefined;
  /** Called between activations. It cancels by throwing. */
  readonly checkCancelled?: (() => void) | undefined;
  /** Whether two processes may race, of which the runs have shown nothing. The design is at its start when it is asked. */
  readonly hasSuspects?: ((soFar: Outcomes) => boolean) | undefined;
  /** Whether a process can reach code that the runs have not. */
  readonly leavesCodeUnrun?: ((soFar: Outcomes) => boolean) | undefined;
  /** Whether to keep the run in the default order. */
  readonly records?: boolean | undefined;
}

/** How a run came to something. */
export interface Occurrence {
  readonly witness: Witness;
  /** In the order that Accellera's kernel takes. */
  readonly isDefault: boolean;
  readonly time: string;
}

/** The run in the default order. */
export interface DefaultRun {
  readonly result: SweepResult;
  readonly recording: Recording | undefined;
  /** What it was allowed to cost. */
  readonly budget: number;
  /** It went on beyond the usual budget, because of what had been found by then. */
  readonly isExtended: boolean;
}

export interface Outcomes {
  readonly races: Race[];
  readonly failures: (Occurrence & { readonly ending: ModelFailure })[];
  readonly loops: (Occurrence & EndlessLoop)[];
  readonly standstills: (Occurrence & Standstill)[];
  readonly obstacles: Obstacle[];
  /**
   * Proved: under every schedule the program ends, with the same output from each process and the same values on the
   * signals. Never so for one that draws random numbers.
   */
  isExhaustive: boolean;
  /** The simulated time up to which the default order was searched, as SystemC prints it. */
  reached: string;
  /** Whether the program came to its end in that run. A failure may leave much of it unsearched. */
  finished: boolean;
  /** Whether the budget ended it, with the program still going. */
  isCut: boolean;
  /** Where it was cut: whether the program came to its end in a longer run, which looked for failures and not for races. */
  endedUnobserved?: true;
  /** The user's code that any of the runs came to. */
  coverage: Coverage;
  /** Undefined for a module alone. */
  defaultRun: DefaultRun | undefined;
  /** The names of the processes whose order has made any difference. */
  readonly differing: ReadonlySet<string>;
  standing(a: string, b: string): Standing;
}

/** Some ten thousand clock cycles of a small design, in a few tenths of a second. */
const DEFAULT_STEPS = 2_000_000;
/** A large design must get through some clock cycles too. */
const STEPS_FOR_A_PROCESS = 4000;
/** A simulator of much code spends more on its start-up alone than a small design does in all. It is measured by what built it. */
const STEPS_FOR_A_FUNCTION = 15_000;
const MOST_STEPS_FOR_CODE = 10_000_000;
/** Of the budget: for following one difference, for a run in another order, and for a run with other inputs. */
export const BRANCH_SHARE = 1 / 8;
const DETOUR_SHARE = 1 / 8;
const INPUT_SHARE = 1 / 64;
/** For looking again into kinds of meetings that have been seen. */
export const REPEAT_SHARE = 1 / 2;
/** A run with suspects is followed to its end where that takes no more than so many budgets. */
const LONG_RUN_FACTOR = 12;
/**
 * Serving each of n masters on one bus takes n * n activations. So where the budget ends while threads still get past new
 * waits, within this share of it, the run goes on unobserved if that takes no more than so many budgets.
 */
const STILL_STARTING_SHARE = 1 / 32;
const UNOBSERVED_RUN_FACTOR = 48;
const MOST_FOLLOWED_TO_THE_END = 3;
const INPUT_SEEDS = 8;
const SHUFFLES = 12;
/** Choosing at random looks at every runnable process. */
const MOST_SHUFFLED = 200;

export class Exploration {
  private outcomes: Outcomes | undefined;

  /** The design must be elaborated, and stand at its start whenever a method is called. */
  constructor(
    private readonly design: Design,
    private readonly options: ExplorationOptions = {},
  ) {}

  /** Yields each race as soon as it is known, while the design is in the middle of a run. */
  *races(): Generator<Race> {
    if (this.outcomes) yield* this.outcomes.races;
    else this.outcomes = yield* new ScheduleSearch(this.design, this.options).run();
  }

  complete(): Outcomes {
    if (!this.outcomes) for (const _ of this.races());
    return this.outcomes!;
  }
}

/** One pass through all the runs. */
class ScheduleSearch {
  private readonly stepper: Stepper;
  private readonly recorder: PhaseRecorder;
  private readonly search: RaceSearch;
  private readonly steps: number;
  private readonly stimuli: Stimuli | undefined;
  readonly outcomes: Outcomes;
  private readonly seen = new Set<string>();
  /** Of the run under way. */
  private chooser!: OrderChooser;
  private seed = 0;

  constructor(
    private readonly design: Design,
    private readonly options: ExplorationOptions,
  ) {
    const { simulation, machine, program, open } = design;
    machine.unknown.forgetSimulation();
    machine.linker.clearCoverage();
    this.steps = options.steps ?? Math.max(DEFAULT_STEPS, simulation.processes.length * STEPS_FOR_A_PROCESS);
    this.stepper = new Stepper(simulation);
    this.recorder = new PhaseRecorder(this.stepper);
    this.stimuli = open && new Stimuli(design);
    const meetings = new Meetings(program, this.steps * REPEAT_SHARE);
    this.search = this.newSearch(meetings, this.steps * BRANCH_SHARE);
    this.outcomes = {
      races: [],
      failures: [],
      loops: [],
      standstills: [],
      obstacles: [],
      isExhaustive: false,
      reached: simulation.timeText,
      finished: false,
      isCut: false,
      coverage: new Map(),
      defaultRun: undefined,
      differing: this.search.differing,
      standing: (a, b) => meetings.standing(a, b),
    };
  }

  *run(): Generator<Race, Outcomes> {
    const { stimuli, steps } = this;
    if (!stimuli) {
      yield* this.runProgram();
      this.runOnUnobserved();
    } else {
      yield* this.runWithInputs(stimuli, 0, steps * INPUT_SHARE);
      // The first run is enough to show most loops, and only races are worth the rest.
      if (!(this.options.hasSuspects?.(this.outcomes) ?? true)) return this.outcomes;
      for (let seed = 1; seed < INPUT_SEEDS && stimuli.vary; seed++)
        yield* this.runWithInputs(stimuli, seed, steps * INPUT_SHARE);
      yield* this.runWithInputs(stimuli, INPUT_SEEDS, steps * DETOUR_SHARE);
    }
    return this.outcomes;
  }

  private newSearch(meetings: Meetings, branchCost: number): RaceSearch {
    const { simulation, machine } = this.design;
    return new RaceSearch(this.stepper, this.recorder, meetings, branchCost, (branches) => {
      const earlier = this.chooser.departures(simulation.deltaCount);
      const [schedule, against] = branches.map(({ chooser }) => ({ phases: [...earlier, ...chooser.departures()] }));
      const witness = this.witnessOf(schedule!, Math.max(...branches.map(({ endState }) => endState.ticks)));
      const streams = machine.separateStreams ? {} : { oneStream: true };
      return { witness: { ...witness, ...streams, against }, inputs: this.stimuli?.present() };
    });
  }

  private *runWithInputs(stimuli: Stimuli, seed: number, cost: number): Generator<Race, void> {
    const uninstall = stimuli.install((this.seed = seed));
    try {
      this.noteReach(yield* this.sweep(defaultOrder, cost));
    } finally {
      uninstall();
    }
  }

  private *runProgram(): Generator<Race, void> {
    const { design, search, stepper, steps, outcomes } = this;
    const outside = outsideStateOf(design.simulation);
    const { discoveries } = outside;
    const forCode = Math.min(design.builders.size * STEPS_FOR_A_FUNCTION, MOST_STEPS_FOR_CODE);
    const length = this.options.steps ?? Math.max(steps, forCode);
    let usual = yield* this.runDefaultOrder(length);
    if (this.goesFurtherWithOtherValues(usual) || outside.discoveries > discoveries)
      usual = yield* this.runDefaultOrder(length);

    const isNearItsEnd =
      !usual.ending && !usual.loop && usual.cost < usual.progress * LONG_RUN_FACTOR * steps && usual.progress < 1;
    const { hasSuspects, leavesCodeUnrun } = this.options;
    if (isNearItsEnd && (search.unsettled !== undefined || hasSuspects?.(outcomes) || leavesCodeUnrun?.(outcomes))) {
      const { deltaCount } = usual;
      usual = yield* this.runDefaultOrder(steps * LONG_RUN_FACTOR * 1.25, (delta) => delta >= deltaCount);
    }

    this.noteReach(usual);

    // What only `sc_main` looks at shows at the end: the last meeting of its kind, or a difference that lay idle.
    const phases = new Set([
      ...search.passedOver.values(),
      ...(search.unsettled === undefined ? [] : [search.unsettled]),
    ]);
    if (usual.ending && phases.size > 0) {
      search.toTheEnd = 2 * usual.cost + steps;
      const latest = [...phases].sort((a, b) => b - a).slice(0, MOST_FOLLOWED_TO_THE_END);
      yield* this.sweep(defaultOrder, Infinity, (delta) => latest.includes(delta));
      search.toTheEnd = undefined;
    }

    if (usual.drewInTurns) yield* this.contendForNumbers();

    const isClosed = usual.ending?.kind === "finished" && !usual.drew && usual.obstacles.length === 0;
    if (isClosed && outcomes.races.length === 0) {
      const poll = () => this.options.checkCancelled?.();
      outcomes.isExhaustive =
        (!search.leftOpen && !search.sawDifference) ||
        (usual.cost < steps * DETOUR_SHARE && behavesAlike(design, { steps, poll }));
    }
    if (outcomes.isExhaustive || !search.sawDifference) return;

    // Where orders matter, more faults may lie behind any of them.
    const limit = stepper.cost + steps / 2;
    const { simulation } = design;
    let followed = 0;
    for (let seed = 0; stepper.cost < limit;) {
      if (followed < outcomes.races.length) yield* this.followThrough(outcomes.races[followed++]!, usual);
      else if (seed === SHUFFLES || simulation.processes.length > MOST_SHUFFLED) break;
      else {
        const choose = shuffled(seed++);
        const policy: Policy = (byDefault) => (simulation.queue.size > 1 ? choose(simulation.runnable()) : byDefault);
        yield* this.sweep(policy, steps * DETOUR_SHARE);
      }
    }
  }

  /** Settles whether the code that no run has reached ever runs, and fails. Its races are left to the static pass. */
  private runOnUnobserved(): void {
    const { outcomes, stepper, steps, options } = this;
    const { defaultRun } = outcomes;
    if (!outcomes.isCut || !defaultRun) return;
    const { cost, newWaitAt, progress } = defaultRun.result;
    const budget = steps * UNOBSERVED_RUN_FACTOR;
    const isStillStarting = cost - newWaitAt < steps * STILL_STARTING_SHARE;
    if (!isStillStarting || cost > progress * budget || !options.leavesCodeUnrun?.(outcomes)) return;
    const end = runUnobserved(stepper, budget * 1.25, () => options.checkCancelled?.());
    outcomes.defaultRun = { ...defaultRun, isExtended: true };
    if (!end) return;
    const { ending, time } = end;
    if (ending.kind === "finished") outcomes.endedUnobserved = true;
    else if (isModelFailure(ending) && addNew(this.seen, identityOf(ending).join()))
      outcomes.failures.push({ witness: this.witnessOf({ phases: [] }, 0), isDefault: true, time, ending });
  }

  private *runDefaultOrder(budget: number, searches?: SweepPlan["searches"]): Generator<Race, SweepResult> {
    const { simulation } = this.design;
    const recorder = this.options.records ? new Recorder(simulation, new Playback(simulation)) : undefined;
    const result = yield* this.sweep(defaultOrder, budget, searches, recorder);
    this.outcomes.defaultRun = { result, recording: recorder?.recording, budget, isExtended: searches !== undefined };
    return result;
  }

  /** The other runs give each process its own random numbers, so that a race is not blamed on them. One note says it all. */
  private *contendForNumbers(): Generator<Race, void> {
    const { design, stepper, steps, outcomes } = this;
    const { simulation, machine, program } = design;
    const chooser = (this.chooser = new OrderChooser(simulation, defaultOrder));
    const cost = steps * INPUT_SHARE;
    const search = this.newSearch(new Meetings(program, cost), cost);
    const plan = { chooser, cost, searches: () => true, checkCancelled: () => this.options.checkCancelled?.() };
    const isNew = ({ variables, sides: [a, b] }: Race) =>
      variables.some(({ name }) => name === "rand()") && outcomes.standing(a.process, b.process) !== "racy";
    let found: Race | undefined;
    machine.separateStreams = false;
    try {
      for (found of new Sweep(stepper, this.recorder, search, plan).races()) if (isNew(found)) break;
    } finally {
      machine.separateStreams = true;
    }
    if (!found || !isNew(found)) return;
    outcomes.races.push(found);
    yield found;
  }

  private goesFurtherWithOtherValues({ ending, cost }: SweepResult): boolean {
    const isFine = ending?.kind === "finished" && ending.status === 0;
    if (isFine || !this.design.machine.unknown.ofSimulation.some(givesValue)) return false;
    const checkCancelled = () => this.options.checkCancelled?.();
    return reviseAssumptions(this.stepper, cost + this.steps * DETOUR_SHARE, checkCancelled);
  }

  private noteReach({ time, ending, loop }: SweepResult): void {
    Object.assign(this.outcomes, { reached: time, finished: ending?.kind === "finished", isCut: !ending && !loop });
  }

  /**
   * Runs a race's orders to the end of the program. One swap may be forgotten by then, so its witness becomes the first
   * of these schedules that prints something else than the usual run.
   */
  private *followThrough({ witness, sides: [a, b], deltaCount }: Race, usual: SweepResult): Generator<Race, void> {
    if (witness.oneStream) return;
    const keptUp = ({ phases }: Schedule, first: string, then: string): Schedule => ({
      phases: phases.filter(({ delta }) => delta <= deltaCount),
      prefer: [{ from: deltaCount + 1, first, then }],
    });
    const once = [witness.schedule, witness.against!] as const;
    const always = [keptUp(once[0], b.process, a.process), keptUp(once[1], a.process, b.process)] as const;
    for (const [schedule, against] of [once, always, [once[1], once[0]], [always[1], always[0]]] as const) {
      const { ending, outputs } = yield* this.sweep(
        following(this.design.simulation, schedule),
        this.steps * DETOUR_SHARE,
      );
      if (!ending || !usual.ending) return;
      if (outputs !== usual.outputs || ending.kind !== usual.ending.kind)
        return void Object.assign(witness, { schedule, against });
    }
  }

  private *sweep(
    policy: Policy,
    cost: number,
    searches = (_delta: number) => true,
    recorder?: Recorder,
  ): Generator<Race, SweepResult> {
    const { outcomes } = this;
    const chooser = (this.chooser = new OrderChooser(this.design.simulation, policy));
    const sweep = new Sweep(this.stepper, this.recorder, this.search, {
      chooser,
      cost,
      searches,
      recorder,
      checkCancelled: () => this.options.checkCancelled?.(),
    });
    const earlier = outcomes.races.length;
    for (const race of sweep.races()) {
      outcomes.races.push(race);
      yield race;
    }
    outcomes.coverage = this.design.machine.linker.coverage();
    outcomes.obstacles.push(...sweep.result.obstacles);
    // A replay runs on past the race, and meets all that this run has.
    for (const { witness } of outcomes.races.slice(earlier)) Object.assign(witness, this.assumed());
    const { ending, loop, standstill, time, ticks, lacked } = sweep.result;
    const occasion = (): Occurrence => {
      const phases = chooser.departures();
      return { witness: this.witnessOf({ phases }, ticks), isDefault: phases.length === 0, time };
    };
    const isNew = (...key: unknown[]) => addNew(this.seen, key.join());
    if (ending && isModelFailure(ending) && isNew(...identityOf(ending))) {
      const failure = { ...occasion(), ending };
      outcomes.failures.push(failure);
      if (lacked && failure.isDefault) outcomes.obstacles.push(...obstacleInPlaceOf(ending, lacked));
    }
    if (loop && isNew("loop", ...loop.spinners.map(({ process }) => process).sort()))
      outcomes.loops.push({ ...occasion(), ...loop });
    if (
      standstill &&
      standstill.waiters.filter(({ isThread }) => isThread).length > 1 &&
      isNew("waits", ...standstill.waiters.flatMap(({ process, sites }) => [process, ...sites.map(({ id }) => id)]))
    ) {
      outcomes.standstills.push({ ...occasion(), ...standstill });
    }
    return sweep.result;
  }

  private assumed(): Pick<Witness, "assumed"> {
    const { simulation, machine } = this.design;
    const { calls, assumed } = machine.unknown;
    return calls.size + simulation.main.skipped.length + this.outcomes.obstacles.length > 0 ? { assumed } : {};
  }

  private witnessOf(schedule: Schedule, ticks: number): Witness {
    const { stimuli, design } = this;
    if (!stimuli) return { version: WITNESS_VERSION, schedule, ...this.assumed() };
    return {
      version: WITNESS_VERSION,
      schedule,
      ...this.assumed(),
      module: design.open!.moduleClass.type.name,
      inputs: stimuli.changes(this.seed, ticks),
      ticks,
    };
  }
}
