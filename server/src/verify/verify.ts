// Proves that no schedule and no input makes a design fail, or finds a run in which it does.
import { elaborate, elaborateModule, type Design, type ElaborationOptions } from "../design/design";
import { problemOf } from "../design/simulate";
import { Exploration } from "../explore/exploration";
import { isModelFailure, type ModelFailure } from "../explore/failures";
import { replay } from "../explore/replay";
import { DEFAULT_SCHEDULE } from "../explore/schedule";
import { WITNESS_VERSION, type Witness } from "../explore/witness";
import type { ModuleClass, Program } from "../ir/ir";
import { DesignPairs } from "../pairs/design-pairs";
import type { Gap } from "../pairs/model";
import type { Host } from "../runtime/host";
import type { Solver } from "../symbolic/solver/solver";
import { Budget } from "./budget";
import { witnessOf } from "./counterexample";
import { Written } from "./initial-memory";
import { refine, ROUNDS, type Judgement } from "./refinement";
import { Search, type Moment } from "./search";
import type { DeadEnd } from "./transitions";

export interface VerifyOptions {
  readonly solver: Solver;
  readonly host?: Host | undefined;
  readonly args?: readonly string[] | undefined;
  /** To verify this class alone, with arbitrary inputs. */
  readonly moduleClass?: ModuleClass | undefined;
  readonly steps?: number | undefined;
  readonly elaborationSteps?: number | undefined;
  /** Cancels by throwing. */
  readonly poll?: (() => void) | undefined;
  readonly progress?: ((work: string) => void) | undefined;
}

export type Verdict =
  | { readonly verdict: "safe" }
  /** The witness has been replayed, and `ending` is how that run ended. */
  | { readonly verdict: "unsafe"; readonly ending: ModelFailure; readonly witness: Witness }
  /** No run fails before the `bound`. Without obstacles, the budget ran out. */
  | { readonly verdict: "unknown"; readonly bound: Moment; readonly obstacles: readonly Gap[] };

/** About half a minute. */
export const DEFAULT_STEPS = 6_000_000;
/** A replay is as long as the path, which took far more to find. */
const REPLAY_STEPS = 20_000_000;
const START: Moment = { delta: 0, time: "0 s" };

/** Undefined where the program has no `sc_main`, and no class is given. */
export async function verify(program: Program, options: VerifyOptions): Promise<Verdict | undefined> {
  const { moduleClass, host, args, poll, elaborationSteps: steps } = options;
  const draws: number[] = [];
  let written!: Written;
  const prepare: ElaborationOptions["prepare"] = (machine) => {
    written = new Written(machine);
    const rand = machine.linker.intrinsics.get("rand")!;
    machine.define({
      rand: () =>
        machine.memory.observer && machine.thread.id === 0 ? draws[draws.push(rand() as number) - 1] : rand(),
    });
  };
  const settings = { host, args, poll, steps, prepare };
  const design = moduleClass ? elaborateModule(program, moduleClass, settings) : elaborate(program, settings);
  if (!design) return undefined;
  design.machine.memory.observer = undefined;
  return new Verification(design, options, written, [...draws]).run();
}

class Verification {
  private readonly obstacles = new Map<string, Gap>();
  private failure: Verdict | undefined;
  /** The earliest moment at which a path had to be given up. */
  private blocked: Moment | undefined;

  constructor(
    private readonly design: Design,
    private readonly options: VerifyOptions,
    private readonly written: Written,
    /** What `rand()` gave during elaboration. */
    private readonly draws: readonly number[],
  ) {}

  async run(): Promise<Verdict> {
    const { design, options } = this;
    const { ending, main } = design.simulation;
    for (const gap of main.skipped) this.note(gap, START);
    if (main.draws > 0)
      this.note(
        { reason: "elaboration draws random numbers, and only one outcome of that is covered", node: undefined },
        START,
      );
    if (ending && isModelFailure(ending) && !design.open && main.skipped.length === 0) {
      return { verdict: "unsafe", ending, witness: { version: WITNESS_VERSION, schedule: DEFAULT_SCHEDULE } };
    }
    const problem = ending && problemOf(ending);
    if (problem) this.note({ reason: problem.message.replace(/\.$/, ""), node: problem.node }, START);
    const bound = design.elaborated ? await this.search() : undefined;
    if (this.failure) return this.failure;
    if (!bound && this.obstacles.size === 0) return { verdict: "safe" };

    options.progress?.("running the design");
    for (const { witness } of design.elaborated
      ? new Exploration(design, { checkCancelled: options.poll }).complete().failures
      : [])
      this.confirm(witness);
    const earliest = [bound, this.blocked].flatMap((each) => each ?? []).reduce((a, b) => (b.delta < a.delta ? b : a));
    return this.failure ?? { verdict: "unknown", bound: earliest, obstacles: [...this.obstacles.values()] };
  }

  /** Undefined where it has seen every state. */
  private async search(): Promise<Moment | undefined> {
    const { design, written } = this;
    const { solver, poll, progress, steps = DEFAULT_STEPS } = this.options;
    const pairs = new DesignPairs(design, { poll });
    const search = new Search({ design, pairs, solver, budget: new Budget(steps), written, poll });
    try {
      const coverage = await refine(search, ROUNDS, {
        onRound: (patience) =>
          progress?.(
            patience === Infinity ? "searching breadth first" : `searching for an invariant, ${patience} turns deep`,
          ),
        judge: (deadEnd) => this.judge(search, deadEnd),
      });
      return coverage.isComplete ? undefined : coverage.frontier;
    } finally {
      search.release();
    }
  }

  private async judge(search: Search, deadEnd: DeadEnd): Promise<Judgement> {
    const { kind, reason, site } = deadEnd;
    const { simulation } = this.design;
    const moment = { delta: simulation.deltaCount, time: simulation.timeText };
    const key = `${site?.id ?? 0} ${reason}`;
    if (this.obstacles.has(key) && !search.isApproximate(deadEnd))
      return this.note(this.obstacles.get(key)!, moment, key);
    const witness = await witnessOf(search, deadEnd, this.draws);
    if (typeof witness === "object" && this.confirm(witness)) return "stop";
    // What an exact state would have let us follow may stop a widened one.
    if (search.isApproximate(deadEnd) && (kind === "stuck" || typeof witness === "string")) return "refine";
    if (witness === "spurious") return "pass";
    const doubt =
      witness === "undecided"
        ? `the solver cannot tell whether ${reason}`
        : `${reason}, on a path whose replay does not fail`;
    return this.note({ reason: kind === "failed" ? doubt : reason, node: site?.node }, moment, key);
  }

  /** Nothing is called unsafe before `sim --replay` would show it. */
  private confirm(witness: Witness): boolean {
    const { host, args } = this.options;
    if (this.failure) return true;
    const ending = replay(this.design.program, witness, {
      host: { ...host, write: () => undefined },
      args,
      steps: REPLAY_STEPS,
    })?.ending;
    if (ending && isModelFailure(ending)) this.failure = { verdict: "unsafe", ending, witness };
    return this.failure !== undefined;
  }

  private note(gap: Gap, moment: Moment, key = gap.reason): "pass" {
    this.obstacles.set(key, gap);
    if (!this.blocked || moment.delta < this.blocked.delta) this.blocked = moment;
    return "pass";
  }
}
