// Proves that no schedule and no input makes a design fail, or finds a run in which it does.
import { elaborate, elaborateModule, type Design, type ElaborationOptions } from "../../kernel/elaboration/design";
import { sanitize } from "../../kernel/elaboration/checked-start";
import { longDoubleDoubts } from "../../kernel/elaboration/long-double";
import type { TimeScale } from "../../kernel/time";
import { problemOf } from "../../kernel/elaboration/simulate";
import { earlyReturnOf } from "../explore/exhaustive";
import { Exploration, type Outcomes } from "../explore/exploration";
import { isModelFailure, type ModelFailure } from "../explore/failures";
import { endOf } from "../explore/misuses";
import { replay } from "../explore/replay";
import { awaitsReset } from "../explore/resets";
import { DEFAULT_SCHEDULE } from "../explore/schedule";
import { WITNESS_VERSION, type Witness } from "../explore/witness";
import type { ModuleClass, Program } from "../../ir/ir";
import { DesignPairs } from "../pairs/design-pairs";
import type { Gap, Segment } from "../pairs/model";
import { OverBudget } from "../effects/budget";
import { readerOf } from "../../execution/file-reader";
import type { Host } from "../../execution/host";
import { lackedInput } from "../../execution/libc/files";
import { hostAssumptions } from "../../execution/libc/assumptions";
import type { Solver } from "../../execution/symbolic/solver/solver";
import { Budget } from "./budget";
import { witnessOf } from "./counterexample";
import { ElaborationSteps } from "./elaboration-steps";
import type { Exclusion } from "./exclusion";
import { Written, type Elaborated } from "./initial-memory";
import { pairsThatNeverClash } from "./meetings";
import { doubtsOfModule, isMadeUp } from "./module-alone";
import type { Property, Violation } from "./properties";
import { refine, ROUNDS, type Judgement } from "./refinement";
import { OWN_DELAYS } from "./scheduler-calls";
import { scopeOf, type Scope } from "./scope";
import { ENDLESS_INSTANT, Search, START, type Coverage, type Moment, type SearchSetting } from "./search";
import type { DeadEnd } from "./transitions";
import { exitHandlerDoubts } from "./unfollowed";

export interface VerifyOptions {
  readonly solver: Solver;
  readonly host?: Host | undefined;
  readonly args?: readonly string[] | undefined;
  /** To verify this class alone, with arbitrary inputs. */
  readonly moduleClass?: ModuleClass | undefined;
  /** Beside the assertions. */
  readonly properties?: readonly Property[] | undefined;
  readonly exclusions?: readonly Exclusion[] | undefined;
  /** Timed waits may end late, and so in any order. */
  readonly looseTiming?: boolean | undefined;
  readonly steps?: number | undefined;
  readonly elaborationSteps?: number | undefined;
  /** Cancels by throwing. */
  readonly poll?: (() => void) | undefined;
  readonly progress?: ((work: string) => void) | undefined;
}

export type Verdict =
  /** `unreached`: the labels of the exclusions to which no process comes, if there are any. */
  | { readonly verdict: "safe"; readonly scope: Scope; readonly unreached?: readonly string[] }
  /** Where the `fault` is a failure of the model's, the witness has been replayed and ended so. */
  | {
      readonly verdict: "unsafe";
      readonly fault: ModelFailure | Violation;
      readonly witness: Witness;
      readonly timeScale?: TimeScale;
    }
  /** No run fails before the `bound`. Without obstacles, the budget ran out. */
  | { readonly verdict: "unknown"; readonly bound: Moment; readonly obstacles: readonly Gap[] };

/** About half a minute. */
const DEFAULT_STEPS = 5_000_000;
/** Of the runtime's. Any run that a search can find is shorter, and one that does not fail may never end. */
const REPLAY_STEPS = 3_000_000;

/** Undefined where the program has no `sc_main`, and no class is given. */
export async function verify(program: Program, options: VerifyOptions): Promise<Verdict | undefined> {
  const { moduleClass, host, args, poll, elaborationSteps: steps } = options;
  const draws: number[] = [];
  const written = new Written();
  const given = new Set<string>();
  let pointers!: ElaborationSteps;
  const prepare: ElaborationOptions["prepare"] = (machine, simulation) => {
    const { lifecycle } = simulation;
    sanitize(machine, simulation);
    pointers = new ElaborationSteps(machine);
    machine.memory.observer = {
      read: (address, _size, site) => pointers.access(address, site),
      write: (address, size, site) => (pointers.access(address, site), written.add(address, size)),
      step: (base, index, element) => pointers.step(base, index, element),
    };
    const rand = machine.linker.intrinsics.get("rand") as () => number;
    machine.define({ rand: () => (lifecycle.ready ? rand() : draws[draws.push(rand()) - 1]) });
    const clock = machine.linker.intrinsics.get("__dl_microseconds") as (sinceStart: number) => number;
    machine.define({
      __dl_microseconds: (sinceStart: number) => (given.add("one fixed date and time"), clock(sinceStart)),
    });
  };
  const settings = { host: readerOf(host, (path) => given.add(`'${path}' as it is now`)), args, poll, steps, prepare };
  const design = moduleClass ? elaborateModule(program, moduleClass, settings) : elaborate(program, settings);
  if (!design) return undefined;
  design.machine.memory.observer = undefined;
  return new Verification(design, options, { written, ends: pointers.ends }, draws, given).run(pointers.finish());
}

function doubtInPlaceOf(fault: ModelFailure | Violation): Gap {
  const { message, node } = "property" in fault ? { ...fault, message: fault.reason } : problemOf(fault)!;
  return { reason: `with made-up arguments, which may be to blame, a run fails. ${message.replace(/\.$/, "")}`, node };
}

class Verification {
  private readonly properties: ReadonlySet<Property>;
  private readonly obstacles = new Map<string, Gap>();
  private readonly reached = new Set<string>();
  private failure: (Verdict & { verdict: "unsafe" }) | undefined;
  /** The earliest moment at which the latest round gave up a path. */
  private blocked: Moment | undefined;
  private readsUninitialised = false;
  /** Of segments, those that share state of the library's or the kernel's. */
  private readonly hiddenPairs: (readonly [Segment, Segment])[] = [];
  private updatesClash = false;
  private runs: Outcomes | undefined;

  constructor(
    private readonly design: Design,
    private readonly options: VerifyOptions,
    private readonly elaborated: Elaborated,
    /** What `rand()` gave during elaboration. */
    private readonly draws: readonly number[],
    /** What it took from outside, as `Scope.given`. */
    private readonly given: ReadonlySet<string>,
  ) {
    this.properties = new Set(options.properties);
  }

  async run(strayPointer: Gap | undefined): Promise<Verdict> {
    const { design, obstacles } = this;
    const { ending, main } = design.simulation;
    const misused = design.machine.sanitizer!.misuses.length > 0 && !design.open;
    if (misused && this.confirm({ version: WITNESS_VERSION, schedule: DEFAULT_SCHEDULE })) return this.failure!;
    if (ending && isModelFailure(ending) && !design.open && main.skipped.length === 0) {
      return { verdict: "unsafe", fault: ending, witness: { version: WITNESS_VERSION, schedule: DEFAULT_SCHEDULE } };
    }
    const doubts = [...this.doubtsOfElaboration(), ...(strayPointer ? [strayPointer] : [])];
    let bound: Moment | undefined;
    try {
      if (design.elaborated) bound = await this.prove(doubts);
    } catch (error) {
      if (!(error instanceof OverBudget)) throw error;
      doubts.push({ reason: error.message, node: undefined });
      this.tryRuns();
    }
    if (strayPointer && design.elaborated && !this.failure) this.tryRuns();
    const { failure } = this;
    if (failure && !(design.open && isMadeUp(design.open))) return failure;
    if (failure) doubts.unshift(doubtInPlaceOf(failure.fault));
    if (!bound && doubts.length === 0) {
      const unreached = (this.options.exclusions ?? []).flat().filter((label) => !this.reached.has(label));
      const scope = scopeOf(design, this.given, this.properties);
      return { verdict: "safe", scope, ...(unreached.length > 0 && { unreached }) };
    }
    return {
      verdict: "unknown",
      bound: doubts.length > 0 ? START : bound!,
      obstacles: [...doubts, ...obstacles.values()],
    };
  }

  private doubtsOfElaboration(): Gap[] {
    const { design } = this;
    const { ending, main, library } = design.simulation;
    const problem = ending && problemOf(ending);
    const lacked = lackedInput(design.machine);
    return [
      ...main.skipped,
      ...library.thread.skipped,
      ...earlyReturnOf(design),
      ...hostAssumptions(design.machine).map((reason) => ({ reason, node: undefined })),
      ...(lacked ? [{ reason: `elaboration has asked in vain for ${lacked}`, node: undefined }] : []),
      ...(design.open && design.elaborated ? doubtsOfModule(design, design.open) : []),
      ...exitHandlerDoubts(this.design),
      ...longDoubleDoubts(design.program),
      ...(main.draws > 0
        ? [{ reason: "elaboration draws random numbers, of which one outcome is covered", node: undefined }]
        : []),
      ...(problem ? [{ reason: problem.message.replace(/\.$/, ""), node: problem.node }] : []),
    ];
  }

  /** Undefined where it has covered every state. */
  private async prove(doubts: Gap[]): Promise<Moment | undefined> {
    const { design, elaborated, properties } = this;
    const { solver, poll, exclusions, looseTiming, steps = DEFAULT_STEPS } = this.options;
    const pairs = new DesignPairs(design, {
      poll,
      isArbitrary: (objects, address) => elaborated.written.isUninitialised(objects, address),
    });
    const budget = new Budget(steps);
    const setting = { design, pairs, solver, budget, elaborated, properties, exclusions, looseTiming, poll };
    const isSettled = ({ isComplete }: Coverage) =>
      this.failure !== undefined || (isComplete && this.obstacles.size === 0);
    let coverage = await this.search(setting, ROUNDS.slice(0, 1));
    // Plain runs go thousands of times deeper than the search, and through code that it cannot follow.
    if (!isSettled(coverage)) this.tryRuns();
    if (!isSettled(coverage) && !coverage.isComplete) coverage = await this.search(setting, ROUNDS.slice(1));
    // Only a search that goes delta cycle by delta cycle shows how early a path is given up.
    if (!isSettled(coverage) && coverage.isComplete)
      coverage = await this.search(setting, [{ patience: Infinity, share: 0.05 }]);
    if (!this.failure && properties.has("no-race")) doubts.push(...(await this.openRaces(setting)));
    if (isSettled(coverage) && !this.failure && design.open) doubts.push(...(await this.doubtsOfTiming(setting)));
    if (isSettled(coverage)) return undefined;
    const moments = [coverage.isComplete ? undefined : coverage.frontier, this.blocked].flatMap((each) => each ?? []);
    return moments.sort((a, b) => a.delta - b.delta)[0] ?? START;
  }

  /** The first search changes inputs only once the module is at rest, which a witness can say, but which proves nothing. */
  private async doubtsOfTiming(setting: SearchSetting): Promise<Gap[]> {
    const { simulation, open } = this.design;
    const doubt = (what: string, node = open!.moduleClass.type.declaration): Gap[] => [
      { reason: `without a test bench, ${what}`, node },
    ];
    if (open!.inputs.length === 0) return [];
    if (simulation.events.timed.earliest()) return doubt(OWN_DELAYS);
    const search = new Search({ ...setting, hasFreeInputs: true });
    let found = doubt("the budget does not cover inputs that change in any delta cycle");
    const judge = async (deadEnd: DeadEnd): Promise<Judgement> => {
      const { reason, site } = deadEnd;
      const mayBeFalse = reason !== OWN_DELAYS && search.isApproximate(deadEnd);
      if (mayBeFalse && typeof (await witnessOf(search, deadEnd, [])) === "string") return "refine";
      const timing = "where inputs start with other values, or change before the module is at rest";
      found = doubt(reason === OWN_DELAYS ? reason : `${reason} ${timing}`, site?.node);
      return "stop";
    };
    try {
      return (await refine(search, ROUNDS, { judge })).isComplete ? [] : found;
    } finally {
      search.release();
    }
  }

  private async search(setting: SearchSetting, rounds: typeof ROUNDS): Promise<Coverage> {
    const search = new Search(setting);
    try {
      return await refine(search, rounds, {
        onRound: (patience) => {
          this.blocked = undefined;
          this.options.progress?.(
            patience === Infinity ? "searching breadth first" : `seeking an invariant after ${patience} turns`,
          );
        },
        judge: (deadEnd) => this.judge(search, deadEnd),
      });
    } finally {
      this.readsUninitialised ||= search.environment.memory.arbitrary.size > 0;
      this.hiddenPairs.push(...search.dependencies.sharing.pairs());
      this.updatesClash ||= search.dependencies.sharing.updatesClash;
      for (const label of search.environment.reached) this.reached.add(label);
      search.release();
    }
  }

  private async judge(search: Search, deadEnd: DeadEnd): Promise<Judgement> {
    const { kind, reason, site, violation } = deadEnd;
    const { simulation } = this.design;
    const moment = { delta: simulation.deltaCount, time: simulation.timeText };
    const key = `${site?.id ?? 0} ${reason}`;
    const isApproximate = search.isApproximate(deadEnd);
    if (isApproximate || !this.obstacles.has(key)) {
      const witness = await witnessOf(search, deadEnd, this.draws);
      if (typeof witness === "object" && violation) this.failure = { verdict: "unsafe", fault: violation, witness };
      if (typeof witness === "object" && reason !== ENDLESS_INSTANT && this.confirm(witness)) return "stop";
      // What an exact state would have let us follow may stop a widened one.
      if (isApproximate && (kind === "stuck" || typeof witness === "string")) return "refine";
      if (witness === "spurious") return "pass";
      const doubt =
        witness === "undecided"
          ? `the solver cannot tell whether ${reason}`
          : `${reason}, on a path whose replay does not fail`;
      this.obstacles.set(key, { reason: kind === "failed" ? doubt : reason, node: site?.node });
    }
    if (!this.blocked || moment.delta < this.blocked.delta) this.blocked = moment;
    return "pass";
  }

  private tryRuns(): Outcomes {
    if (this.runs) return this.runs;
    this.options.progress?.("running the design");
    const { failures, misuses, loops, races } = (this.runs = new Exploration(this.design, {
      checkCancelled: this.options.poll,
    }).complete());
    const refute = (property: Property, reason: string, node: Violation["node"], witness: Witness): void => {
      if (this.properties.has(property))
        this.failure ??= { verdict: "unsafe", fault: { property, reason, node }, witness };
    };
    for (const { witness } of [...misuses, ...failures]) this.confirm(witness);
    for (const { time, witness } of loops) refute("time-advances", `time never gets past ${time}`, undefined, witness);
    for (const {
      sides: [a, b],
      time,
      witness,
    } of races) {
      refute("no-race", `'${a.process}' and '${b.process}' race at ${time}`, a.entry?.declaration?.name, witness);
    }
    return this.runs;
  }

  /** The pairs of which neither the runs nor a proof show that their order never matters. */
  private async openRaces(setting: SearchSetting): Promise<Gap[]> {
    const { pairs, looseTiming } = setting;
    // The runs, and the static reasons why two processes never meet, take every wait at its word.
    if ((this.tryRuns().isExhaustive && !this.readsUninitialised && !looseTiming) || this.failure) return [];
    const open = pairs.all().filter((pair) => looseTiming === true || pairs.whySafe(pair) === undefined);
    const harmless = await pairsThatNeverClash(setting, open);
    const doubtful = [
      ...open.filter((pair) => !harmless.has(pair)).map(({ segments }) => segments),
      ...this.hiddenPairs,
    ];
    return [
      ...pairs.processes.flatMap(({ gaps }) => gaps),
      ...(this.updatesClash ? [{ reason: "the order of two channels' updates may matter", node: undefined }] : []),
      ...doubtful.map(([a, b]) => ({
        reason: `'${a.process.name}' and '${b.process.name}' may race`,
        node: a.process.definition?.name,
      })),
    ];
  }

  /** No failure of the model's is reported before `sim --replay` would show it. */
  private confirm(witness: Witness): boolean {
    const { host, args } = this.options;
    const { program, simulation } = this.design;
    if (this.failure) return true;
    const ending = replay(program, witness, {
      host: { ...readerOf(host), write: () => undefined },
      args,
      steps: REPLAY_STEPS,
      endsAt: (misuse) =>
        !misuse.isInDoubt && (misuse.rule !== "uninitialised-read" || !awaitsReset(misuse.detail, undefined, program)),
    })?.ending;
    const { timeScale } = simulation;
    if (ending && isModelFailure(ending))
      this.failure = { verdict: "unsafe", fault: ending, witness: { ...witness, endsAt: endOf(ending) }, timeScale };
    return this.failure !== undefined;
  }
}
