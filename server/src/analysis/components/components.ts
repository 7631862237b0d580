// All that is known of one elaborated design by its components, and that an edit to other components leaves standing.
import type { IrFunction } from "../../ir/ir";
import type { Design } from "../../kernel/elaboration/design";
import { OverBudget } from "../effects/budget";
import type { Outcomes } from "../explore/exploration";
import { DesignPairs, type PairOptions } from "../pairs/design-pairs";
import { type Baseline, baselineOf, BaselineUpdate, type Foresight, withoutCoverageOf } from "./baseline";
import { Component } from "./component";
import type { Part } from "./part";
import { Partition } from "./partition";

export interface ComponentOptions extends Pick<PairOptions, "cache" | "spared" | "work"> {
  /** The design's, for `trace`. */
  readonly name: string;
  /** Cancels by throwing. */
  readonly poll: () => void;
  /** Told of each piece of work that is done afresh. */
  readonly trace: (work: string) => void;
  /** Told of an exception that should not have happened. It throws a cancellation on. */
  readonly onFault: (error: unknown) => void;
}

/** What an edit has left of the runs. */
export type Rerun = { readonly outcomes: Outcomes } | { readonly outcomes?: undefined; foresight(): Foresight };

const NOTHING_KNOWN: Rerun = { foresight: () => ({ race: undefined, cleared: [] }) };

/** Call its methods while the design stands at its start. */
export class Components {
  private partition: Partition | undefined;
  private whole: Component | OverBudget | undefined;
  private baseline: Baseline | undefined;
  /** Whether `baseline` is of the present code. */
  private isUpToDate = false;

  constructor(
    private readonly design: Design,
    private readonly options: ComponentOptions,
  ) {
    const onAnalysed = (processes: readonly string[]) => options.trace(`found the effects of ${processes.join(", ")}`);
    this.partition = Partition.of(design, { ...options, onAnalysed });
  }

  /** Whether a search of the whole design should be recorded for `remember`. */
  get isDivisible(): boolean {
    return this.partition?.isUseful ?? false;
  }

  /** A small or tightly coupled design is one. Throws `OverBudget` where the static pass is too much. */
  all(): readonly Component[] {
    return this.design.elaborated ? (this.parts() ?? [this.asOne()]) : [];
  }

  /** The same, or why there are none. */
  allOrWhyNot(): readonly Component[] | string {
    try {
      return this.all();
    } catch (error) {
      if (error instanceof OverBudget) return error.message;
      throw error;
    }
  }

  /** Undefined where the static pass is too much. */
  allIfAny(): readonly Component[] | undefined {
    const all = this.allOrWhyNot();
    return typeof all === "string" ? undefined : all;
  }

  /** For what needs all processes in one static pass. Throws `OverBudget`. */
  asOne(): Component {
    this.whole ??= this.analyseWhole();
    if (this.whole instanceof OverBudget) throw this.whole;
    return this.whole;
  }

  /** Whether the static pass of a design that is one component has come to a function. */
  reaches(fn: IrFunction): boolean {
    return this.whole instanceof OverBudget || (this.whole?.functions.has(fn) ?? false);
  }

  /** Takes in that these functions have new bodies. */
  forget(edited: readonly IrFunction[]): void {
    const { whole } = this;
    if (!(whole instanceof Component) || edited.some((fn) => whole.functions.has(fn))) this.whole = undefined;
    this.partition?.forget(edited);
    this.baseline &&= withoutCoverageOf(this.baseline, edited);
    this.isUpToDate = false;
  }

  forgetRuns(): void {
    this.baseline = undefined;
    this.isUpToDate = false;
  }

  /** Takes over what holds of an earlier elaboration, which must have been told of every edit, and is of no use afterwards. */
  inherit(earlier: Components): void {
    if (earlier.partition && this.partition?.inherit(earlier.partition)) this.baseline = earlier.baseline;
    earlier.baseline = undefined;
  }

  /** Takes in a search of the whole design. */
  remember(outcomes: Outcomes): void {
    const { design } = this;
    if (this.isUpToDate) return;
    const parts = this.parts();
    this.baseline = parts && baselineOf(design, parts, outcomes);
    this.isUpToDate = true;
  }

  /** Replays what the edits since the last search have affected. */
  rerun(): Rerun {
    const { design, partition, baseline, options } = this;
    if (baseline && this.isUpToDate) return { outcomes: baseline.outcomes };
    const parts = baseline && this.parts();
    if (!baseline || !partition || !parts) return NOTHING_KNOWN;
    const update = new BaselineUpdate(baseline, {
      design,
      view: partition.view,
      parts,
      checkCancelled: options.poll,
      onReplayed: (processes) => options.trace(`replayed ${processes.join(", ")}`),
    });
    const updated = update.run();
    if (!updated) return { foresight: () => update.foresight() };
    this.baseline = updated;
    this.isUpToDate = true;
    return { outcomes: updated.outcomes };
  }

  private parts(): readonly Part[] | undefined {
    try {
      return this.partition?.get();
    } catch (error) {
      this.options.onFault(error);
      return (this.partition = undefined);
    }
  }

  private analyseWhole(): Component | OverBudget {
    try {
      const pairs = new DesignPairs(this.design, this.options);
      this.options.trace(`found the effects in ${this.options.name}`);
      return new Component(pairs);
    } catch (error) {
      if (error instanceof OverBudget) return error;
      this.options.onFault(error);
      return new OverBudget(`a fault in deltalens itself stopped the static analysis: ${String(error)}`);
    }
  }
}
