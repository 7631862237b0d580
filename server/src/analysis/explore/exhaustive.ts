// Runs a design under every schedule, depth first, one evaluation phase at a time.
import { addNew } from "../../base/sets";
import { entryOf, type Design } from "../../kernel/elaboration/design";
import { longDoubleDoubts } from "../../kernel/elaboration/long-double";
import { outsideStateOf } from "../../kernel/elaboration/outside-state";
import type { Simulation } from "../../kernel/simulation";
import { decodeText } from "../../execution/host";
import { hostAssumptions } from "../../execution/libc/assumptions";
import type { Mark } from "../../execution/journal";
import type { Digest } from "../../execution/lines";
import { identityOf, isModelFailure, type ModelFailure } from "./failures";
import { FinalStates } from "./final-states";
import { digestNow, fingerprint } from "./fingerprint";
import { describeEnding } from "./observations";
import { type Obstacle, obstacleOf, obstaclesIn } from "./obstacles";
import { distinctOrders, everyOrder, type Orders, type Reduction } from "./phase-orders";
import { PhaseRecorder } from "./phase-recorder";
import { endingAfterExit } from "./side-outputs";
import { SignalHistory } from "./signal-history";
import { Stepper } from "./stepper";
import { type Witness, WITNESS_VERSION } from "./witness";
import { COMPARISON_STEPS, EndState } from "./end-state";

/** The budget of an exploration that the user asks for: about a minute. */
export const EXPLORE_STEPS = 400_000_000;

export interface ExhaustiveResult {
  /** The runs that were followed to their end, or to a state that an earlier one had come to. */
  readonly schedules: number;
  /** The distinct final states. All runs that end in one failure count as one. */
  readonly outcomes: number;
  /** The distinct texts that `sc_main` prints, sorted. */
  readonly outputs: readonly string[];
  readonly failures: readonly { readonly ending: ModelFailure; readonly time: string; readonly witness: Witness }[];
  readonly obstacles: readonly Obstacle[];
  /** Every schedule is covered: no budget ran out, and there is no obstacle. */
  readonly complete: boolean;
  /** It draws random numbers, which are those of one seed. */
  readonly drew: boolean;
}

export interface ExhaustiveOptions {
  readonly reduction: Reduction;
  readonly steps: number;
  /** Called between phases with the count of schedules so far. It cancels by throwing. */
  readonly poll?: ((schedules: number) => void) | undefined;
}

/** A phase with several orders. */
interface Fork {
  readonly mark: Mark;
  readonly memory: Digest;
  readonly delta: number;
  /** What the run has cost from its start up to here. */
  readonly depth: number;
  readonly orders: Orders;
  taken: readonly string[];
}

/** All that one run has changed stays in the undo log, which at this length takes some hundreds of megabytes. */
const LONGEST_RUN = 20_000_000;

/** A program that only prints its usage has one schedule and no fault, which says nothing of the design. */
export function earlyReturnOf({ program, simulation: { ending, phases } }: Design): Obstacle[] {
  if (ending?.kind !== "finished" || phases.start) return [];
  const reason = `the program exits with status ${ending.status} before it simulates anything; any arguments that it needs follow --`;
  return [{ process: undefined, reason, node: entryOf(program)?.declaration?.name }];
}

/** The design must be elaborated from `sc_main`. It is left at its start. */
export function exploreAll(design: Design, options: ExhaustiveOptions): ExhaustiveResult {
  const { machine } = design;
  machine.separateStreams = false;
  let explored: ExhaustiveResult;
  try {
    explored = searchAll(design, options, () => undefined);
  } finally {
    machine.separateStreams = true;
  }
  const doubts = longDoubleDoubts(design.program).map((doubt) => ({ ...doubt, process: undefined }));
  const obstacles = [...explored.obstacles, ...earlyReturnOf(design), ...doubts];
  return { ...explored, obstacles, complete: explored.complete && obstacles.length === 0 };
}

/** Whether every schedule ends, with the same output from each process and the same values on the signals. */
export function behavesAlike(design: Design, options: Omit<ExhaustiveOptions, "reduction">): boolean {
  return searchAll(design, { ...options, reduction: "predicates" }, () => new SignalHistory(design.simulation))
    .complete;
}

function searchAll(
  design: Design,
  options: ExhaustiveOptions,
  history: () => SignalHistory | undefined,
): ExhaustiveResult {
  const outside = outsideStateOf(design.simulation);
  const { readsItsFiles } = outside;
  const explored = new ExhaustiveSearch(design.simulation, options, history()).run();
  return outside.readsItsFiles === readsItsFiles ? explored : searchAll(design, options, history);
}

class ExhaustiveSearch {
  private readonly stepper: Stepper;
  private readonly recorder: PhaseRecorder;
  private readonly forks: Fork[] = [];
  private readonly visited = new Set<string>();
  private readonly finalStates = new FinalStates();
  private readonly outputs = new Set<string>();
  private readonly behaviours = new Set<string>();
  private readonly failures = new Map<string, ExhaustiveResult["failures"][number]>();
  private readonly limit: number;
  private readonly start: Mark;
  private obstacles: readonly Obstacle[] = [];
  private schedules = 0;
  private isCut = false;
  private drew = false;

  /** With a `history` it gives up at the second behaviour. */
  constructor(
    private readonly simulation: Simulation,
    private readonly options: ExhaustiveOptions,
    private readonly history: SignalHistory | undefined,
  ) {
    this.stepper = new Stepper(simulation);
    this.recorder = new PhaseRecorder(this.stepper);
    this.limit = this.stepper.cost + options.steps;
    this.start = simulation.machine.journal.mark();
  }

  run(): ExhaustiveResult {
    const { forks, stepper, start } = this;
    const { journal } = stepper.machine;
    try {
      if (this.advance()) this.runOn(undefined, 0);
      else this.conclude(undefined);
      for (let fork = forks.at(-1); fork && !this.isOver(); fork = forks.at(-1)) {
        journal.rollback(fork.mark);
        const { done, value: order } = fork.orders.next();
        if (done) journal.release(forks.pop()!.mark);
        else if (order) this.runOn((fork.taken = order), fork.depth);
      }
    } finally {
      this.simulation.listener = undefined;
      journal.rollback(start);
      journal.release(start);
    }
    const { schedules, drew } = this;
    const assumed = hostAssumptions(stepper.machine).map((reason) => ({ process: undefined, reason, node: undefined }));
    const obstacles = [...this.obstacles, ...assumed];
    const complete = !this.isCut && obstacles.length === 0 && this.behaviours.size <= 1;
    const outputs = [...this.outputs].map(decodeText).sort();
    return {
      schedules,
      outcomes: this.finalStates.count(),
      outputs,
      failures: [...this.failures.values()],
      obstacles,
      complete,
      drew,
    };
  }

  private isOver(): boolean {
    this.options.poll?.(this.schedules);
    if (this.stepper.cost <= this.limit && this.behaviours.size <= 1) return false;
    return (this.isCut = true);
  }

  /** Runs a phase in the given order, and then on to the next fork or the end. */
  private runOn(first: readonly string[] | undefined, depthBefore: number): void {
    const { simulation, stepper, recorder } = this;
    const { journal } = stepper.machine;
    const origin = stepper.cost - depthBefore;
    for (let order = first; !this.isOver(); order = undefined) {
      const mark = journal.mark();
      const depth = stepper.cost - origin;
      if (order) stepper.repeat(order);
      else {
        let hasChoice = false;
        const run = recorder.run(() => {
          hasChoice ||= simulation.queue.size > 1;
          return simulation.next();
        });
        order = run.order;
        if (!run.finished || depth > LONGEST_RUN) return void (this.isCut = true);
        if (this.options.reduction === "none" ? hasChoice : run.conflicts.length > 0) {
          journal.rollback(mark);
          return this.fork(mark, depth);
        }
      }
      if (!this.advance()) return this.conclude({ mark, order });
      journal.release(mark);
    }
  }

  private advance(): boolean {
    this.simulation.listener = this.history;
    const goesOn = this.stepper.advance();
    this.simulation.listener = undefined;
    return goesOn;
  }

  private memoryNow(): Digest {
    const fork = this.forks.at(-1);
    return digestNow(this.simulation, fork?.mark ?? this.start, fork?.memory ?? [0, 0]);
  }

  private fingerprint(memory: Digest): string {
    this.stepper.spend(COMPARISON_STEPS);
    return fingerprint(this.simulation, memory, this.history?.digest ?? "");
  }

  private fork(mark: Mark, depth: number): void {
    const { simulation, stepper, recorder, visited } = this;
    const { reduction } = this.options;
    const memory = this.memoryNow();
    if (reduction === "predicates" && !addNew(visited, this.fingerprint(memory))) return void this.schedules++;
    const stateAfter = (since: Mark) =>
      `${describeEnding(simulation.ending) ?? ""} ${this.fingerprint(digestNow(simulation, since, memory))}`;
    const orders =
      reduction === "none"
        ? everyOrder(stepper, recorder)
        : distinctOrders(stepper, recorder, reduction === "predicates" ? stateAfter : undefined);
    this.forks.push({ mark, memory, delta: simulation.deltaCount, depth, orders, taken: [] });
  }

  /** The program has ended, after the phase that began at the mark. */
  private conclude(last: { readonly mark: Mark; readonly order: readonly string[] } | undefined): void {
    const { simulation, stepper, history } = this;
    const { machine, main } = simulation;
    const ending = history ? simulation.ending! : endingAfterExit(simulation);
    this.schedules++;
    this.drew ||= machine.threads.some(({ draws }) => draws > 0);
    if (this.obstacles.length === 0)
      this.obstacles = [
        ...obstaclesIn(simulation),
        ...(ending === simulation.ending ? [] : obstacleOf(undefined, ending)),
      ];
    const printed = simulation.processes.flatMap(({ name, thread }) =>
      thread.output === "" ? [] : `${name}\0${thread.output}`,
    );
    const output = [describeEnding(ending), main.output, ...printed.sort()].join("\0");
    history?.timeAdvancing();
    if (history) this.behaviours.add(`${history.digest} ${output}`);
    if (isModelFailure(ending)) return this.noteFailure(ending);
    this.outputs.add(main.output);
    if (history) return;
    if (!last) return this.finalStates.add("", output);
    // By the end of the program `sc_main` has taken the design apart.
    machine.journal.rollback(last.mark);
    stepper.repeat(last.order);
    this.finalStates.add(
      `${this.fingerprint(this.memoryNow())} ${output}`,
      output,
      () => new EndState(simulation, this.start),
    );
  }

  private noteFailure(ending: ModelFailure): void {
    const key = identityOf(ending).join();
    if (this.failures.has(key)) return;
    const schedule = { phases: this.forks.map(({ delta, taken }) => ({ delta, order: taken })) };
    const witness = { version: WITNESS_VERSION, schedule, ...(this.drew && { oneStream: true }) } as const;
    this.failures.set(key, { ending, time: this.simulation.timeText, witness });
    this.finalStates.add(key, "");
  }
}
