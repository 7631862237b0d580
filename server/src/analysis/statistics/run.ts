// Samples one simulation for all the properties, and stops it as soon as each has its outcome.
import type { Design } from "../../kernel/elaboration/design";
import type { IrFunction } from "../../ir/ir";
import type { KernelListener } from "../../kernel/listener";
import type { SimEvent } from "../../kernel/model";
import type { Chooser } from "../../kernel/run";
import type { StepObserver } from "../../kernel/fast-path/observer";
import type { FastPath } from "../../kernel/fast-path/fast-path";
import type { Token } from "../../frontend/preprocess/token";
import type { Moment } from "./monitor";
import { Observer } from "./observer";
import type { Probes } from "./probes";
import type { Duration, Property } from "./property";
import { FormulaWatcher, ValueWatcher, type Watcher } from "./watchers";

/** When formulas are sampled: after each time step, each delta cycle, or each time step in which an event came. */
export type Sampling = "time" | "delta" | { readonly text: string; readonly tokens: readonly Token[] };

/** Calls and turns of loops, a few seconds' worth, after which a run that shows no later sample counts as stuck. */
export const STEPS_WITHOUT_PROGRESS = 100_000_000;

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

export class Run implements KernelListener, StepObserver {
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
        const watcher = new FormulaWatcher(property.formula, {
          observe: (atom) => observer.truth(text, atom),
          ticksOf,
        });
        this.formulas.open.push({ index, watcher });
      } else {
        const read = observer.number(text, property.tokens);
        const watcher = new ValueWatcher(read, ticksOf(property.time), property.kind === "average");
        this.values.open.push({ index, watcher });
      }
    });
  }

  /** False where the samples need the whole scheduler. */
  get canObserveFastPath(): boolean {
    return this.sampling !== "delta" && !this.observer.watchesCalls;
  }

  get events(): readonly SimEvent[] {
    return this.observer.events;
  }

  get atoms(): readonly IrFunction[] | undefined {
    return this.observer.events.length === 0 ? this.observer.predicates : undefined;
  }

  /** The horizon of a time step is the next tick. */
  get steadyUntil(): number {
    let least = this.values.open.length > 0 ? -1 : Infinity;
    for (const { watcher } of this.formulas.open) least = Math.min(least, watcher.steadyUntil);
    return least;
  }

  goesOnAfterSample(): boolean {
    this.timeAdvancing();
    return this.isOpen;
  }

  private get isOpen(): boolean {
    return this.formulas.open.length + this.values.open.length > 0;
  }

  /** Says whether every property has its outcome. */
  complete(choose: Chooser | undefined, fastPath: FastPath | undefined): boolean {
    const { simulation, machine } = this.design;
    const { phases, queue } = simulation;
    const { row } = this;
    simulation.listener = this;
    machine.stepLimit = machine.steps + STEPS_WITHOUT_PROGRESS;
    while (this.isOpen) {
      if (simulation.ending) {
        if (simulation.ending.kind !== "finished") return false;
        // A process has called exit(), which leaves the design standing.
        if (!this.previewed) this.paused();
        return true;
      }
      if (!simulation.hasRunnable) phases.proceed();
      else if (!fastPath?.tryRun())
        simulation.step(choose && queue.size > 1 ? choose(simulation.runnable()) : simulation.next());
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
  paused(): void {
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
    if (time <= this.progressedTo) return;
    const { machine } = this.design;
    machine.stepLimit = machine.steps + STEPS_WITHOUT_PROGRESS;
    this.progressedTo = time;
  }
}
