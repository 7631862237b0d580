// Makes the seeded runs of one program.
import { type Design, elaborate } from "../../kernel/elaboration/design";
import { problemOf } from "../../kernel/elaboration/simulate";
import type { Program } from "../../ir/ir";
import { shuffled } from "../../kernel/run";
import { guardScheduler, SchedulerNeeded } from "../../kernel/fast-path/observer";
import { FastPath } from "../../kernel/fast-path/fast-path";
import type { FileReader } from "../../execution/host";
import type { Machine } from "../../execution/machine";
import type { Node } from "../../frontend/syntax/ast";
import { ObservationFailure } from "./observer";
import { Probes, type ExpressionReader } from "./probes";
import { StudyError, type Property } from "./property";
import { tokensOfProperty } from "./property-parser";
import { seedOfRun, seedRandomness } from "./randomness";
import { Run, STEPS_WITHOUT_PROGRESS, type Sampling } from "./run";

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

export class Sampler {
  private readonly probes: Probes;
  private readonly sampling: Sampling;
  /** That of the latest run, whose memory the next one takes over. */
  private machine: Machine | undefined;
  private mayUseFastPath: boolean;
  fastPath: FastPath | undefined;

  constructor(
    private readonly program: Program,
    reader: ExpressionReader,
    private readonly properties: readonly Property[],
    private readonly settings: RunSettings,
    private readonly files?: FileReader,
  ) {
    const { sampling: text } = settings;
    this.mayUseFastPath = !settings.shuffle;
    this.probes = new Probes(reader);
    this.sampling = text === "time" || text === "delta" ? text : { text, tokens: tokensOfProperty(text) };
    if (typeof this.sampling !== "string" && this.sampling.tokens.length === 0) {
      throw new StudyError("the sampling points are 'time', 'delta' or an event");
    }
  }

  /** Throws `RunFailure`, `PropertyError` and `StudyError`. */
  run(index: number): Row {
    try {
      return this.attempt(index);
    } catch (error) {
      if (!(error instanceof SchedulerNeeded)) throw error;
      this.mayUseFastPath = false;
      this.fastPath = undefined;
      return this.attempt(index);
    }
  }

  private attempt(index: number): Row {
    const { settings } = this;
    const seed = seedOfRun(settings.seed, index);
    const design = elaborate(this.program, {
      mode: "plain",
      host: { ...this.files, write: () => undefined },
      args: settings.arguments,
      steps: STEPS_WITHOUT_PROGRESS,
      forWebAssembly: !settings.shuffle,
      recycles: this.machine,
      prepare: (machine) => {
        seedRandomness(machine, seed);
        if (this.mayUseFastPath) guardScheduler(machine, () => this.fastPath?.isShowing ?? false);
      },
    });
    if (!design) throw new StudyError("there is no sc_main to run");
    if (design.machine.wasmMemory !== this.machine?.wasmMemory) this.fastPath = undefined;
    this.machine = design.machine;
    try {
      const run = design.elaborated ? new Run(design, this.probes, this.properties, this.sampling) : undefined;
      const choose = settings.shuffle ? shuffled(seed) : undefined;
      if (run?.complete(choose, this.fastPathFor(design, run))) return run.row;
    } catch (error) {
      throw error instanceof ObservationFailure ? new RunFailure(error.message, undefined, seed, true) : error;
    }
    const ending = design.simulation.ending!;
    const { message = "The model never calls sc_start.", node } = problemOf(ending) ?? {};
    throw new RunFailure(message, node, seed, ending.kind !== "unmodelled" && ending.kind !== "budget");
  }

  private fastPathFor({ simulation }: Design, observer: Run): FastPath | undefined {
    this.mayUseFastPath &&= observer.canObserveFastPath;
    if (!this.mayUseFastPath) return undefined;
    this.fastPath?.moveTo(simulation, observer);
    return (this.fastPath ??= new FastPath(simulation, undefined, observer));
  }
}
