// The environment in which verification runs the model's code: it notes what the code asks of the scheduler, and invents its inputs.
import type { Use } from "../../execution/sanitizer/faults";
import type { Fresh, Global, Label, Program } from "../../ir/ir";
import { SETTINGS } from "../../kernel/protocol";
import type { DesignView } from "../effects/design-view";
import { mayWriteThrough } from "../effects/function-facts";
import { Halt } from "../../execution/outcome";
import { canonical, type ScalarValue } from "../../ir/scalars";
import { entryOf, type IntrinsicName } from "../../model/intrinsics";
import { Diagrams, FALSE, type Diagram } from "../../execution/symbolic/conditions/diagram";
import { Bounds } from "../../execution/symbolic/bounds";
import { known } from "../../execution/symbolic/builtins";
import { callBuiltin } from "../../execution/symbolic/builtins";
import { type MemoryEnvironment, SymbolicMemory } from "../../execution/symbolic/memory";
import { Executor } from "../../execution/symbolic/executor";
import { widthOf } from "../../execution/symbolic/scalars";
import { Stuck, type Leaf, type State } from "../../execution/symbolic/state";
import {
  RETURN,
  returning,
  type Path,
  type Reply,
  type Request,
  type Undefined,
  type Environment,
} from "../../execution/symbolic/environment";
import { reportKind } from "../../execution/symbolic/library-types";
import type { MachineObject } from "../../execution/symbolic/machine-objects";
import { zeroExtend } from "../../execution/symbolic/terms/bits";
import { isConstant, type Term, type TermTable } from "../../execution/symbolic/terms/term";
import type { Exclusion } from "./exclusion";
import type { InitialMemory } from "./initial-memory";
import { Log } from "./log";
import { MemoryChecks } from "./memory-checks";
import type { Dependencies, Scheduler } from "./scheduler";
import { SchedulerCalls } from "./scheduler-calls";
import { assertingHook, assertsAtExit, AT_EXIT, isDestructor, isKernels, dependsOnReports } from "./unfollowed";
import { UnwrittenChecks } from "./unwritten-checks";

export const EXITS = "the model exits";

const HAZARDS = {
  "division by zero": "a divisor can be zero",
  "overflowing division": "the least integer can be divided by -1",
  "index out of bounds": "an index can be out of bounds",
  "wide shift": "a value can be shifted by as many bits as it has, or more",
};

const LIMITS = { steps: 200_000, turns: 256, blockingTurn: 32 };
const DIAGRAM_BUDGET = 3_000_000;

export class ModelEnvironment implements Environment, MemoryEnvironment {
  readonly program: Program;
  readonly diagrams: Diagrams;
  readonly executor: Executor<SymbolicMemory>;
  log = new Log(undefined);
  callsUndefined = false;
  /** Whether a second write of a signal in one delta cycle is a fault. */
  countsWrites = false;
  /** As `SearchSetting.hasFreeInputs`. */
  hasFreeInputs = false;
  exclusions: readonly Exclusion[] = [];
  /** Of their labels, those to which some process has come. */
  readonly reached = new Set<string>();
  bounds: Bounds | undefined;
  private checks: MemoryChecks | undefined;
  private unwrittenChecks: UnwrittenChecks | undefined;
  private readonly verdicts = new Map<string, boolean>();
  private readonly schedulerCalls: SchedulerCalls;
  private variables = 0;

  constructor(
    readonly table: TermTable,
    readonly design: DesignView,
    readonly memory: InitialMemory,
    private readonly scheduler: Scheduler,
    readonly dependencies: Dependencies,
    readonly poll: (() => void) | undefined,
  ) {
    this.program = design.program;
    this.diagrams = new Diagrams(table, DIAGRAM_BUDGET);
    this.executor = new Executor(
      this,
      this.diagrams,
      LIMITS,
      (frames) => new SymbolicMemory(this, frames, this.diagrams),
    );
    this.schedulerCalls = new SchedulerCalls(this, scheduler, dependencies);
  }

  /** From now on, a misuse of memory is a dead end. */
  checkMemory(): void {
    this.bounds = new Bounds((address) => this.executor.memory.objectAt(address));
    const note = (reason: string, when: Diagram, state: State) => this.noteHazard(reason, when, state);
    this.checks = new MemoryChecks(this.executor, note);
    this.unwrittenChecks = new UnwrittenChecks(this.executor, this.memory.unwritten, note);
  }

  fresh(width: number): Term {
    return this.table.variable({ key: `v${this.variables++}`, width, reading: "unsigned" });
  }

  objectAt(address: number): MachineObject | undefined {
    return this.design.objects.at(address);
  }

  /** A process's own events, and the library's that never comes, are made on first use. */
  isEvent(address: number): boolean {
    const { events, processes } = this.scheduler.simulation;
    if (events.known(address) || this.design.objects.at(address)?.global?.library) return true;
    return processes.some(({ ownEvents }) => address === ownEvents || address === ownEvents + 1);
  }

  requireExactTime(args: readonly Term[]): void {
    this.schedulerCalls.requireExactTime(args);
  }

  addressOf(global: Global): number {
    try {
      return this.design.objects.machine.addressOf(global);
    } catch (error) {
      throw error instanceof Halt ? new Stuck(`${global.name} has no value`) : error;
    }
  }

  initial(leaf: Leaf): Term {
    return this.memory.read(leaf);
  }

  initialOfOwn(leaf: Leaf): Term | undefined {
    return this.checks && this.memory.unwritten.ofOwn(leaf, this.executor.frames);
  }

  begins(fresh: Fresh, path: Path, address: Term | undefined): void {
    this.unwrittenChecks?.begins(fresh, path, address);
  }

  reliesOn(value: Term, use: Use, state: State, within: Diagram): void {
    this.unwrittenChecks?.reliesOn(value, use, state, within);
  }

  undefinedWhen(kind: Undefined, condition: Term, state: State): void {
    if (kind !== "overflow" && kind !== "overflowing product")
      this.noteHazard(HAZARDS[kind], this.diagrams.of(condition), state);
  }

  accessed(leaf: Leaf, writes: boolean, state: State, within: Diagram): void {
    this.checks?.access(leaf, writes, state, within);
    this.dependencies.sharing.access(leaf, writes, this.executor.running);
  }

  runsIn(labels: readonly Label[], { guard }: State): void {
    const { process, visits } = this.log;
    for (const label of labels) {
      if (!process || !this.exclusions.some((names) => names.includes(label.name))) continue;
      this.reached.add(label.name);
      visits.set(label, this.diagrams.or(visits.get(label) ?? FALSE, guard));
    }
  }

  call(request: Request): Reply | undefined {
    const { target } = request;
    if (target.isUndefined) return this.undefinedCall(request);
    if (!target.library) return undefined;
    if (target.intrinsic === undefined) {
      this.checks?.enter(request);
      return this.libraryCall(request);
    }
    this.checks?.call(request);
    this.unwrittenChecks?.call(target.intrinsic, request);
    return (
      this.languageCall(target.intrinsic, request) ??
      this.schedulerCalls.reply(target.intrinsic, request) ??
      callBuiltin(request, this.executor.memory, this)
    );
  }

  private noteHazard(reason: string, within: Diagram, { guard }: State): void {
    const when = this.diagrams.and(guard, within);
    if (when !== FALSE) this.log.hazards.push({ reason, when, site: this.executor.site });
  }

  /** Asks a question about the program's text only once. */
  private once(question: string, answer: () => unknown): boolean {
    if (!this.verdicts.has(question)) this.verdicts.set(question, Boolean(answer()));
    return this.verdicts.get(question)!;
  }

  private undefinedCall({ target, call, state }: Request): Reply {
    const { name, returns } = target;
    if (target.tags.includes("undeclared")) throw new Stuck(`'${name}' is not declared`);
    const mayWrite = call.args.some((_, index) => mayWriteThrough(target, call, index));
    if (mayWrite || returns === "ptr" || returns === "f32" || returns === "f64") {
      throw new Stuck(`'${name}' is defined nowhere, and does more than return an integer`);
    }
    this.callsUndefined = true;
    return returns ? returning(this.choose("result", widthOf(returns), state)) : RETURN;
  }

  private libraryCall({ target, args, caller, state }: Request): Reply | undefined {
    const { program } = this;
    const [first, second] = args;
    const report = reportKind(
      target.tags,
      first && first.width < 64 && isConstant(first) ? Number(first.value) : undefined,
    );
    if (report === "assertion") return { kind: "fail", reason: "an assertion fails" };
    if (report === "error") return { kind: "fail", reason: "an error is reported" };
    if (report && this.design.hasReportHandler) throw new Stuck("a report goes to a handler of the model's");
    if (report && this.checks && this.once("reports", () => dependsOnReports(program)))
      throw new Stuck("the model counts its reports, or may have set them to end the simulation");
    if (report) return RETURN;
    // Nothing that the model prints comes back to it.
    const isStandard = first && isConstant(first) && this.objectAt(Number(first.value))?.global?.library;
    if (isStandard && target.simpleName === "operator<<") {
      const printed = second && isConstant(second) ? this.objectAt(Number(second.value)) : undefined;
      const isUsers = printed?.type?.kind === "record" && !printed.global?.library;
      if (isUsers && this.once("prints", () => assertingHook(program, (name) => name === "operator<<")))
        throw new Stuck("an operator<< that can assert is not followed");
      if (second) this.unwrittenChecks?.prints(second, state);
      return returning(first);
    }
    // So the format and the state of a stream, which printing changes, are not known.
    if (isStandard && target.owner?.tags.includes("stream_state") && target.returns && target.returns !== "ptr")
      return returning(this.fresh(widthOf(target.returns)));
    // At the end of `sc_main` the design is taken apart, which concerns no assertion but a destructor's.
    const isTakenApart = isDestructor(target.simpleName) && caller.owner === MAIN && first && isConstant(first);
    if (!isTakenApart || !this.objectAt(Number(first.value))) return undefined;
    return isKernels(target) || !this.once("destructors", () => assertingHook(program, isDestructor))
      ? RETURN
      : undefined;
  }

  private languageCall(name: IntrinsicName, { target, args, state }: Request): Reply | undefined {
    const { control } = entryOf(name);
    if (control === "fails") return { kind: "fail", reason: "an assertion fails" };
    if (control === "exits") return { kind: "fail", reason: EXITS };
    if (control === "raises") throw new Stuck("an exception is thrown");
    switch (name) {
      case "printf":
      case "vprintf":
      case "fprintf":
      case "vfprintf":
        if (this.storesCount(args.at(-2)!)) throw new Stuck("the conversion %n is not followed");
        this.unwrittenChecks?.printsList(args.at(-1)!, state);
        return returning(this.fresh(widthOf(target.returns!)));
      case "puts":
      case "fputs":
      case "putchar":
      case "fputc":
      case "fflush":
        return returning(this.fresh(widthOf(target.returns!)));
      case "srand":
      case "__dl_deprecated":
      case "__dl_hold_process":
        return RETURN;
      case "rand":
        return returning(zeroExtend(this.choose("rand", 31, state), 32));
      case "__dl_configure":
        return SETTINGS[known(args[0]!, "a setting")] === "fixResolution"
          ? RETURN
          : { kind: "fail", reason: "the kernel is configured too late" };
      case "__dl_at_exit":
        if (assertsAtExit(this.program, known(args[0]!, "a destructor"), known(args[1]!, "an object")))
          throw new Stuck(AT_EXIT);
        return RETURN;
      case "__dl_free": {
        const block = isConstant(args[0]!) ? this.executor.memory.objectAt(Number(args[0]!.value)) : undefined;
        if (block) this.dependencies.sharing.free(block.start);
        return undefined;
      }
      default:
        return undefined;
    }
  }

  private storesCount(format: Term): boolean {
    const bytes = isConstant(format) ? this.objectAt(Number(format.value))?.global?.bytes : undefined;
    return bytes !== undefined && /%[hl]*n/.test(new TextDecoder().decode(bytes).replaceAll("%%", ""));
  }

  private choose(source: "rand" | "result", width: number, { guard }: State): Term {
    const chosen = this.fresh(width);
    this.log.choices.push({ source, value: chosen, when: guard });
    return chosen;
  }
}

/** Owns the frames of `sc_main`. No process has a space in its name. */
export const MAIN = "the main thread";

/** As the machine passes an argument of that width. */
export const toScalar = ({ value: bits, width }: Term): ScalarValue =>
  width === 32 ? Number(BigInt.asIntN(32, bits)) : canonical(bits);
