// Makes one seeded run of a program, and stops it as soon as every property has its outcome.
import { elaborate, type Design } from "../design/design";
import { problemOf } from "../design/simulate";
import type { Program } from "../ir/ir";
import type { KernelListener } from "../kernel/listener";
import { shuffled, type Chooser } from "../kernel/run";
import type { Token } from "../preprocess/token";
import type { Host } from "../runtime/host";
import type { Node } from "../syntax/ast";
import { obligationOf, type Moment } from "./monitor";
import { ObservationFailure, Observer, Probes, type ExpressionReader } from "./observer";
import { StudyError, type Duration, type Property } from "./property";
import { tokensOfProperty } from "./property-parser";
import { seedOfRun, seedRandomness } from "./randomness";
import { FormulaWatcher, ValueWatcher, type Watcher } from "./watchers";

export interface RunSettings {
  readonly seed: number;
  /** Whether runnable processes are shuffled, and not taken in the kernel's order. */
  readonly shuffle: boolean;
  /** `time`, `delta`, or an event. */
  readonly sampling: string;
  /** The model's own. */
  readonly arguments: readonly string[];
}

/** An outcome for each property, and then 1 if the model stopped too early for one of them, else 0. */
export type Row = ArrayLike<number>;

/** A run that ended in an error before its outcomes were known. */
export class RunFailure extends Error {
  constructor(
    message: string,
    readonly node: Node | undefined,
    /** With which `sim` repeats it. */
    readonly seed: number,
    /** False where we could not model the code. */
    readonly isModelsFault: boolean,
  ) {
    super(message);
  }
}

/** Calls and turns of loops, a few seconds' worth, after which a run that shows no later sample counts as stuck. */
const STEPS_WITHOUT_PROGRESS = 100_000_000;

interface Watch {
  readonly index: number;
  readonly watcher: Watcher;
}

/** The watchers that share their sampling points. */
class Track {
  open: Watch[] = [];
  readonly moment = { step: 0, time: 0, horizon: 0 };

  constructor(
    private readonly row: number[],
    /** The least time between two samples. */
    private readonly spacing: number,
  ) {}

  at(time: number): Moment {
    this.moment.time = time;
    this.moment.horizon = time + this.spacing;
    return this.moment;
  }

  sample(time: number): void {
    const now = this.at(time);
    for (const watch of this.open) {
      const outcome = watch.watcher.sample(now);
      if (outcome === undefined) continue;
      this.row[watch.index] = outcome;
      this.open = this.open.filter((other) => other !== watch);
    }
    this.moment.step++;
  }
}

class Run implements KernelListener {
  readonly row: number[];
  /** Whether `row` holds what follows if `sc_main` does not start the simulation again. */
  private previewed = false;
  private readonly formulas: Track;
  private readonly values: Track;
  private readonly observer: Observer;
  /** Whether the time step that is ending gives the formulas a sample. */
  private readonly isDue: () => boolean;
  private progressedTo = -1;

  constructor(
    private readonly design: Design,
    probes: Probes,
    properties: readonly Property[],
    private readonly sampling: Sampling,
  ) {
    const observer = (this.observer = new Observer(design, probes));
    this.row = new Array<number>(properties.length + 1).fill(0);
    this.formulas = new Track(this.row, sampling === "delta" ? 0 : 1);
    this.values = new Track(this.row, 1);
    this.isDue =
      typeof sampling === "string" ? () => sampling === "time" : observer.notified(sampling.text, sampling.tokens);
    const ticksOf = ({ value, unit }: Duration) => Number(design.simulation.timeScale.ticks(value, unit));
    properties.forEach((property, index) => {
      const { text } = property;
      if ("formula" in property) {
        const obligation = obligationOf(property.formula, { observe: (atom) => observer.truth(text, atom), ticksOf });
        this.formulas.open.push({ index, watcher: new FormulaWatcher(obligation) });
      } else {
        const read = observer.number(text, property.tokens);
        const watcher = new ValueWatcher(read, ticksOf(property.time), property.kind === "average");
        this.values.open.push({ index, watcher });
      }
    });
  }

  /** Says whether every property has its outcome. */
  complete(choose: Chooser | undefined): boolean {
    const { simulation, machine } = this.design;
    const { phases, queue } = simulation;
    const { formulas, values, row } = this;
    simulation.listener = this;
    machine.stepLimit = machine.steps + STEPS_WITHOUT_PROGRESS;
    while (formulas.open.length + values.open.length > 0) {
      if (simulation.ending) {
        if (simulation.ending.kind !== "finished") return false;
        // A process has called exit(), which leaves the design standing.
        if (!this.previewed) this.pausing();
        return true;
      }
      if (!simulation.hasRunnable) phases.proceed();
      else simulation.step(choose && queue.size > 1 ? choose(simulation.runnable()) : simulation.next());
    }
    row[row.length - 1] = 0;
    return true;
  }

  updated(): void {
    const { simulation } = this.design;
    this.previewed = false;
    if (this.sampling === "delta" && simulation.phases.active) this.sampleFormulas(Number(simulation.now));
  }

  timeAdvancing(): void {
    const time = Number(this.design.simulation.now);
    this.previewed = false;
    if (this.isDue()) this.sampleFormulas(time);
    if (this.values.open.length === 0) return;
    this.values.sample(time);
    this.noteProgress(time);
  }

  /** The design may be destroyed before we learn that this was the end, so the end is worked out now. */
  pausing(): void {
    const { simulation } = this.design;
    const { formulas, values, row } = this;
    const time = Number(simulation.now);
    const previews = [
      ...formulas.open.map(
        ({ index, watcher }) => [index, watcher.preview(this.isDue() ? formulas.at(time) : undefined)] as const,
      ),
      ...values.open.map(({ index, watcher }) => [index, watcher.preview(values.at(time))] as const),
    ];
    this.observer.withoutHappenings(() => {
      for (const [index, preview] of previews) row[index] = typeof preview === "number" ? preview : preview();
    });
    const hasMoreToDo = simulation.queue.size > 0 || simulation.events.timed.earliest() !== undefined;
    const isOpen = previews.some(([, preview]) => typeof preview !== "number");
    row[row.length - 1] = Number(isOpen && hasMoreToDo && !simulation.lifecycle.stopRequested);
    this.previewed = true;
  }

  private sampleFormulas(time: number): void {
    this.formulas.sample(time);
    this.observer.forgetHappenings();
    this.noteProgress(time);
  }

  private noteProgress(time: number): void {
    const { machine } = this.design;
    if (time > this.progressedTo) machine.stepLimit = machine.steps + STEPS_WITHOUT_PROGRESS;
    this.progressedTo = time;
  }
}

type Sampling = "time" | "delta" | { readonly text: string; readonly tokens: readonly Token[] };

export class Sampler {
  private readonly probes: Probes;
  private readonly sampling: Sampling;

  constructor(
    private readonly program: Program,
    reader: ExpressionReader,
    private readonly properties: readonly Property[],
    private readonly settings: RunSettings,
    private readonly readFile?: Host["readFile"],
  ) {
    const { sampling: text } = settings;
    this.probes = new Probes(reader);
    this.sampling = text === "time" || text === "delta" ? text : { text, tokens: tokensOfProperty(text) };
    if (typeof this.sampling !== "string" && this.sampling.tokens.length === 0) {
      throw new StudyError("the sampling points are 'time', 'delta' or an event");
    }
  }

  /** Throws `RunFailure`, `PropertyError` and `StudyError`. */
  run(index: number): Row {
    const { settings } = this;
    const seed = seedOfRun(settings.seed, index);
    const design = elaborate(this.program, {
      mode: "plain",
      host: { write: () => undefined, readFile: this.readFile },
      args: settings.arguments,
      steps: STEPS_WITHOUT_PROGRESS,
      prepare: (machine) => seedRandomness(machine, seed),
    });
    if (!design) throw new StudyError("there is no sc_main to run");
    try {
      const run = design.elaborated ? new Run(design, this.probes, this.properties, this.sampling) : undefined;
      if (run?.complete(settings.shuffle ? shuffled(seed) : undefined)) return run.row;
    } catch (error) {
      throw error instanceof ObservationFailure ? new RunFailure(error.message, undefined, seed, true) : error;
    }
    const ending = design.simulation.ending!;
    const { message = "The model never calls sc_start.", node } = problemOf(ending) ?? {};
    throw new RunFailure(message, node, seed, ending.kind !== "unmodelled" && ending.kind !== "budget");
  }
}
