// Runs a design under the schedules that are likeliest to show a fault, within a budget of steps, and keeps what they show.
import type { Design } from "../../kernel/elaboration/design";
import { outsideStateOf } from "../../kernel/elaboration/outside-state";
import { addNew } from "../../base/sets";
import { Playback } from "../../kernel/playback";
import { shuffled } from "../../kernel/run";
import { givesValue } from "../../execution/unknown-values";
import { identityOfBreach, isOmission } from "../monitors/breach";
import { reviseAssumptions } from "./assumed-runs";
import {
  BRANCH_SHARE,
  DEFAULT_STEPS,
  DETOUR_SHARE,
  FAR_RUN_FACTOR,
  FUNCTIONS_OF_LITTLE_CODE,
  INPUT_SEEDS,
  INPUT_SHARE,
  LEAST_GAIN,
  LONG_RUN_FACTOR,
  MOST_FIRST_CALLS,
  MOST_FOLLOWED_TO_THE_END,
  MOST_SHUFFLED,
  MOST_STEPS_FOR_CODE,
  PACE_OF_MUCH_CODE,
  REPEAT_SHARE,
  RESTING_SEEDS,
  SECOND_LOOK_FACTOR,
  SHUFFLES,
  SIMULTANEOUS_SEEDS,
  STEPS_FOR_A_FUNCTION,
  STEPS_FOR_A_PROCESS,
  UNFINISHED_SHARE,
  WHOLE_RUN_SHARE,
} from "./budgets";
import { behavesAlike } from "./exhaustive";
import { identityOf, isModelFailure } from "./failures";
import { installInputs, type Scenario, Stimuli } from "./inputs";
import { Meetings } from "./meetings";
import { MisuseLog, spoilsRun } from "./misuses";
import { obstacleInPlaceOf } from "./obstacles";
import type { Occurrence, Outcomes } from "./outcomes";
import { PhaseRecorder } from "./phase-recorder";
import { type ProtocolRun, protocolRuns } from "./protocol-runs";
import type { Race } from "./race";
import { RaceSearch } from "./race-search";
import { Recorder } from "./recording";
import { learnRepertoire, type Repertoire } from "./repertoire";
import { defaultOrder, following, OrderChooser, type Policy, type Schedule } from "./schedule";
import { Stepper } from "./stepper";
import { Sweep, type SweepPlan, type SweepResult } from "./sweep";
import { WholeRuns } from "./whole-runs";
import { Windows } from "./windows";
import { type Witness, WITNESS_VERSION } from "./witness";

export type { Occurrence, Outcomes };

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
  /** Whether to go on beyond the budget, where `farBudget` gives a reason. */
  readonly runsFar?: boolean | undefined;
}

const isTrueRace = ({ arbitrated }: Race): boolean => !arbitrated;

/** What to spend on a far run. Nothing, unless the budget has cut the usual run short, with no race found and a doubt left. */
export function farBudget(outcomes: Outcomes, { hasSuspects, leavesCodeUnrun }: ExplorationOptions): number {
  const { isCut, races, defaultRun, farSteps } = outcomes;
  if (!isCut || !defaultRun || races.some(isTrueRace)) return 0;
  const isInDoubt = () => hasSuspects?.(outcomes) || leavesCodeUnrun?.(outcomes);
  return farSteps >= LEAST_GAIN * defaultRun.result.cost && isInDoubt() ? farSteps : 0;
}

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
  private readonly meetings: Meetings;
  private readonly search: RaceSearch;
  private readonly steps: number;
  private readonly stimuli: Stimuli | undefined;
  readonly outcomes: Outcomes;
  private readonly misuses: MisuseLog;
  private readonly seen = new Set<string>();
  /** Of the run under way. */
  private chooser!: OrderChooser;
  private scenario: Scenario = { seed: 0 };

  constructor(
    private readonly design: Design,
    private readonly options: ExplorationOptions,
  ) {
    const { simulation, machine, program, open } = design;
    machine.unknown.forgetSimulation();
    machine.linker.clearCoverage();
    this.steps = options.steps ?? Math.max(DEFAULT_STEPS, simulation.processes.length * STEPS_FOR_A_PROCESS);
    this.misuses = new MisuseLog(design);
    this.stepper = new Stepper(simulation);
    this.recorder = new PhaseRecorder(this.stepper);
    this.stimuli = open && new Stimuli(design);
    const meetings = (this.meetings = new Meetings(program, this.steps * REPEAT_SHARE));
    this.search = this.newSearch(meetings, this.steps * BRANCH_SHARE);
    this.outcomes = {
      races: [],
      failures: [],
      misuses: this.misuses.found,
      loops: [],
      standstills: [],
      breaches: [],
      obstacles: [],
      isExhaustive: false,
      reached: simulation.timeText,
      finished: false,
      isCut: false,
      far: undefined,
      farSteps: 0,
      coverage: new Map(),
      defaultRun: undefined,
      differing: this.search.differing,
      standing: (a, b) => meetings.standing(a, b),
    };
  }

  *run(): Generator<Race, Outcomes> {
    if (this.stimuli) yield* this.runAlone(this.stimuli);
    else {
      yield* this.runProgram();
      yield* this.runFar();
      yield* this.followLeads();
    }
    return this.outcomes;
  }

  private *runAlone(stimuli: Stimuli): Generator<Race, void> {
    const { design, steps, outcomes } = this;
    const short = steps * INPUT_SHARE;
    yield* this.runWithInputs(stimuli, { seed: 0 }, short);
    const repertoire = stimuli.hasCallers ? this.learnCalls(stimuli) : undefined;
    const hasProcesses = design.simulation.processes.some(({ isStandIn, isClock }) => !isStandIn && !isClock);
    const callsMeet = repertoire !== undefined && (hasProcesses || repertoire.overlaps);
    // The first run is enough to show most loops, and only races are worth the rest.
    const hasSuspects = hasProcesses && (this.options.hasSuspects?.(outcomes) ?? true);
    const awaitsAnswers = () => stimuli.hasTargets && hasProcesses && this.options.leavesCodeUnrun?.(outcomes);
    const goesOn = stimuli.vary && (hasSuspects || callsMeet || awaitsAnswers());
    for (let seed = 1; seed < INPUT_SEEDS && goesOn; seed++)
      yield* this.runWithInputs(stimuli, { seed, repertoire }, short);
    if (hasSuspects) yield* this.runWithInputs(stimuli, { seed: INPUT_SEEDS, repertoire }, steps * DETOUR_SHARE);
    for (let seed = 1; seed <= RESTING_SEEDS && stimuli.sawTimeOut; seed++)
      yield* this.runWithInputs(stimuli, { seed, repertoire, rests: true }, short);
    // These come last, since a race is told only as the first run shows it, and these assume the most.
    for (const first of hasProcesses ? (repertoire?.novel.slice(0, MOST_FIRST_CALLS) ?? []) : [])
      yield* this.runWithInputs(stimuli, { seed: 0, first }, 0);
    for (let seed = 1; seed <= SIMULTANEOUS_SEEDS && stimuli.hasSeveralInitiators; seed++)
      yield* this.runWithInputs(stimuli, { seed, repertoire, together: true }, short);
    for (const run of protocolRuns(design.open!.callers, repertoire, stimuli.turn)) this.watchProtocol(run, short);
  }

  /** It looks for no races, and what it reaches does not count as searched. */
  private watchProtocol({ calls, ticks }: ProtocolRun, cost: number): void {
    const { design, outcomes } = this;
    this.scenario = { seed: 0 };
    const witnessUpTo = (end: number): Witness => {
      const background = this.witnessOf({ phases: [] }, end);
      return { ...background, calls: [...calls.filter(({ tick = 0 }) => tick < end), ...(background.calls ?? [])] };
    };
    const uninstall = installInputs(design, witnessUpTo(ticks), (tick) => {
      if (tick >= ticks) design.simulation.fail({ kind: "exited", status: 0 }, undefined);
    });
    const chooser = new OrderChooser(design.simulation, defaultOrder);
    const plan = { chooser, cost, searches: () => false, checkCancelled: () => this.options.checkCancelled?.() };
    const sweep = new Sweep(this.stepper, this.recorder, this.search, plan);
    try {
      for (const _ of sweep.races());
    } finally {
      uninstall();
    }
    const { breaches, obstacles, time } = sweep.result;
    for (const breach of breaches) {
      const isSound = obstacles.length === 0 || !isOmission(breach);
      if (isSound && addNew(this.seen, identityOfBreach(breach)))
        outcomes.breaches.push({ witness: witnessUpTo(breach.ticks + 1), isDefault: true, time, ...breach });
    }
  }

  private learnCalls({ background }: Stimuli): Repertoire {
    const checkCancelled = () => this.options.checkCancelled?.();
    const repertoire = learnRepertoire(
      this.design,
      this.stepper,
      background,
      this.steps * DETOUR_SHARE,
      checkCancelled,
    );
    this.outcomes.obstacles.push(...repertoire.obstacles);
    return repertoire;
  }

  private newSearch(meetings: Meetings, branchCost: number): RaceSearch {
    const { simulation, machine } = this.design;
    const search = new RaceSearch(this.stepper, this.recorder, meetings, branchCost, (branches) => {
      const earlier = this.chooser.departures(simulation.deltaCount);
      const [schedule, against] = branches.map(({ chooser }) => ({ phases: [...earlier, ...chooser.departures()] }));
      const witness = this.witnessOf(schedule!, Math.max(...branches.map(({ endState }) => endState.ticks)));
      const streams = machine.separateStreams ? {} : { oneStream: true };
      return { witness: { ...witness, ...streams, against }, inputs: this.stimuli?.present() };
    });
    search.onTried = (order) => {
      const delta = simulation.deltaCount;
      this.misuses.tried(() => ({ phases: [...this.chooser.departures(delta), { delta, order }] }));
    };
    return search;
  }

  /** A misuse of memory that takes another order may leave no difference, and then no other run comes to it. */
  private *followLeads(): Generator<Race, void> {
    for (const schedule of this.misuses.openLeads())
      yield* this.sweep(following(this.design.simulation, schedule), this.steps, { searches: () => false });
  }

  private *runWithInputs(stimuli: Stimuli, scenario: Scenario, cost: number): Generator<Race, void> {
    this.scenario = scenario;
    const uninstall = stimuli.install(scenario);
    try {
      const result = yield* this.sweep(defaultOrder, cost);
      if (!scenario.first && !scenario.together) this.noteReach(result);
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
    if (outcomes.isCut) outcomes.farSteps = this.farStepsAfter(usual);

    // What only `sc_main` looks at shows at the end: the last meeting of its kind, or a difference that lay idle.
    const phases = new Set([
      ...search.passedOver.values(),
      ...(search.unsettled === undefined ? [] : [search.unsettled]),
    ]);
    if (usual.ending && phases.size > 0) {
      search.toTheEnd = 2 * usual.cost + steps;
      const latest = [...phases].sort((a, b) => b - a).slice(0, MOST_FOLLOWED_TO_THE_END);
      yield* this.sweep(defaultOrder, Infinity, { searches: (delta) => latest.includes(delta) });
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

    const isShort = usual.ending !== undefined && usual.cost <= steps * WHOLE_RUN_SHARE;
    if (isShort && outcomes.races.length === 0 && search.leftOpen) yield* this.tryWholeRuns(usual);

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

  /** How many steps this design takes in the time that little code takes for one. */
  private pace(): number {
    const littleCode = FUNCTIONS_OF_LITTLE_CODE / this.design.machine.linker.functionsRun().length;
    return littleCode >= 1 ? 1 : Math.min(PACE_OF_MUCH_CODE, littleCode);
  }

  private farStepsAfter({ cost, progress }: SweepResult): number {
    const { simulation } = this.design;
    const most = this.steps * FAR_RUN_FACTOR * this.pace();
    // Without a limit of time, only a design with no clock can run out of work.
    const mayFinish = progress > 0 ? cost <= progress * most : !simulation.processes.some(({ isClock }) => isClock);
    return mayFinish ? most : most * UNFINISHED_SHARE;
  }

  private *runFar(): Generator<Race, void> {
    const { design, outcomes, stepper, steps, options } = this;
    const budget = options.runsFar ? farBudget(outcomes, options) : 0;
    if (budget === 0) return;
    const defaultRun = outcomes.defaultRun!;
    const { deltaCount } = defaultRun.result;
    const windows = new Windows(stepper, deltaCount, () => options.checkCancelled?.());
    // That the orders agree in a window says nothing of the time between windows, so the standings stay as they are.
    const search = this.newSearch(new Meetings(design.program, steps * REPEAT_SHARE), steps * BRANCH_SHARE);
    search.secondLook = steps * SECOND_LOOK_FACTOR * this.pace();
    const searches = (delta: number) => {
      // What only `sc_main` looks at shows at the end.
      if (delta >= windows.lastDelta - MOST_FOLLOWED_TO_THE_END) search.toTheEnd = steps;
      return delta >= deltaCount;
    };
    const isOver = () => !windows.isOpen && outcomes.races.some(isTrueRace);
    const { ending, time } = yield* this.sweep(defaultOrder, budget, { searches, windows, isOver }, search);
    for (const { sides } of outcomes.races) this.meetings.judgeNamed(sides[0].process, sides[1].process, "racy");
    outcomes.defaultRun = { ...defaultRun, isExtended: true };
    outcomes.far = { reached: time, finished: ending?.kind === "finished" };
  }

  private *tryWholeRuns({ cost }: SweepResult): Generator<Race, void> {
    const { stepper, search, steps } = this;
    const swap = new WholeRuns(stepper, 2 * cost + steps * DETOUR_SHARE, () =>
      this.options.checkCancelled?.(),
    ).findSwap();
    if (!swap) return;
    search.toTheEnd = 2 * cost + steps;
    search.only = swap.processes;
    const { simulation } = this.design;
    const plan = {
      searches: (delta: number) => delta === swap.delta,
      isOver: () => simulation.deltaCount > swap.delta,
    };
    yield* this.sweep(following(simulation, swap.schedule), Infinity, plan);
    search.toTheEnd = search.only = undefined;
  }

  private *runDefaultOrder(budget: number, searches?: SweepPlan["searches"]): Generator<Race, SweepResult> {
    const { simulation } = this.design;
    const recorder = this.options.records ? new Recorder(simulation, new Playback(simulation)) : undefined;
    const result = yield* this.sweep(defaultOrder, budget, { searches, recorder });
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
    const plan = { chooser, cost, checkCancelled: () => this.options.checkCancelled?.() };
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
    plan: Pick<SweepPlan, "searches" | "recorder" | "windows" | "isOver"> = {},
    search = this.search,
  ): Generator<Race, SweepResult> {
    const { outcomes } = this;
    const chooser = (this.chooser = new OrderChooser(this.design.simulation, policy));
    const sweep = new Sweep(this.stepper, this.recorder, search, {
      ...plan,
      chooser,
      cost,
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
    const { ending, loop, standstill, time, ticks, lacked, misuses } = sweep.result;
    const occasion = (): Occurrence => {
      const phases = chooser.departures();
      return { witness: this.witnessOf({ phases }, ticks), isDefault: phases.length === 0, time };
    };
    const isNew = (...key: unknown[]) => addNew(this.seen, key.join());
    this.misuses.add(misuses, occasion);
    if (ending && isModelFailure(ending) && isNew(...identityOf(ending))) {
      const failure = { ...occasion(), ending, after: misuses };
      outcomes.failures.push(failure);
      if (lacked && failure.isDefault) outcomes.obstacles.push(...obstacleInPlaceOf(ending, lacked));
    }
    for (const breach of sweep.result.breaches)
      if (isNew(identityOfBreach(breach))) outcomes.breaches.push({ ...occasion(), ...breach });
    if (!this.stimuli && misuses.some(spoilsRun)) return sweep.result;
    // A stand-in that answers in no time, or a call that no user would make, may be all that keeps time from passing.
    const isProvoked = (this.scenario.seed > 0 || this.scenario.first) && this.design.open?.callers.length;
    if (loop && !isProvoked && isNew("loop", ...loop.spinners.map(({ process }) => process).sort()))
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
      ...(design.open!.hasEnvironment && { environment: true }),
      ...stimuli.record(this.scenario, ticks),
      ticks,
    };
  }
}
