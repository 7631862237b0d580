// The world in which verification runs the model's code: it notes what the code asks of the scheduler, and invents its inputs.
import type { Global, Label, Program, Site } from "../ir/ir";
import type { Channel, Process, SimEvent } from "../kernel/model";
import { FACTS, type Fact } from "../kernel/protocol";
import type { DesignView } from "../pairs/design-view";
import { mayWriteThrough } from "../pairs/reach/function-facts";
import { Halt } from "../runtime/outcome";
import { canonical, type ScalarValue } from "../runtime/scalars";
import { Diagrams, FALSE, TRUE, type Diagram } from "../symbolic/conditions/diagram";
import { Bounds } from "../symbolic/execution/bounds";
import { known } from "../symbolic/execution/builtins";
import { Executor } from "../symbolic/execution/executor";
import { widthOf } from "../symbolic/execution/scalars";
import { Stuck, type Leaf, type State } from "../symbolic/execution/state";
import type { Reply, Request, Undefined, World } from "../symbolic/execution/world";
import { reportKind } from "../symbolic/library-types";
import type { MachineObject } from "../symbolic/machine-objects";
import { addConstant, multiply } from "../symbolic/terms/arithmetic";
import { resize, zeroExtend } from "../symbolic/terms/bits";
import { equal } from "../symbolic/terms/comparison";
import { floatValue } from "../symbolic/terms/floating";
import { and, ite, or } from "../symbolic/terms/logic";
import { isConstant, type Term, type TermTable } from "../symbolic/terms/term";
import type { Exclusion } from "./exclusion";
import type { InitialMemory } from "./initial-memory";
import { MemoryChecks } from "./memory-checks";
import type { Action, Choice } from "./moves";
import type { Dependencies, Scheduler } from "./scheduler";
import { assertingHook, assertsAtExit, AT_EXIT, isDestructor, isKernels, sharpensReports } from "./unfollowed";

/** Thrown where the model turns out to depend on more of the scheduler than the search has kept apart. */
export class NewDependency extends Error {}

/** What the code did beside changing memory, on whichever paths. */
export class Log {
  readonly actions: (Action<Term> & { readonly when: Diagram })[] = [];
  readonly choices: Choice[] = [];
  readonly truths: Term[] = [];
  /** Where its behaviour is undefined. */
  readonly hazards: { readonly reason: string; readonly when: Diagram; readonly site: Site | undefined }[] = [];
  readonly rewrites: { readonly signal: number; readonly when: Diagram }[] = [];
  /** When it ran in each labelled statement that is watched. */
  readonly visits = new Map<Label, Diagram>();

  constructor(readonly process: Process | undefined) {}
}

export const EXITS = "the model exits";
/** With a signal's address, the fact that it has been written in this delta cycle. */
export const WRITTEN = "written ";
/** The facts that hold the time and the count of delta cycles, where they are tracked. */
export const COUNTERS = { __dl_now: "now", __dl_delta_count: "deltas" } as const;

const HAZARDS = {
  "division by zero": "a divisor can be zero",
  "overflowing division": "the least integer can be divided by -1",
  "index out of bounds": "an index can be out of bounds",
};

const LIMITS = { steps: 200_000, turns: 256, blockingTurn: 32 };
const DIAGRAM_BUDGET = 3_000_000;
const RETURN: Reply = { kind: "return" };
const SUSPEND: Reply = { kind: "suspend" };
const value = (term: Term): Reply => ({ kind: "return", value: term });

const WAITS = new Set(["__dl_wait_static", "__dl_wait_event", "__dl_wait_time", "__dl_start"]);
const REQUESTS = new Set(["__dl_notify", "__dl_notify_after", "__dl_cancel", "__dl_stop", "__dl_pause"]);
const QUERIES = new Set(["__dl_current_process", "__dl_process_fact", "__dl_name", "__dl_parent", "__dl_bind_count"]);
const STEADY_FACTS: readonly Fact[] = [
  "status",
  "running",
  "elaborated",
  "resolutionPower",
  "defaultUnitTicks",
  "updating",
  "keepsFiles",
];
const PRINTS = new Set(["printf", "fprintf", "puts", "fputs", "putchar", "fputc", "fflush"]);
const IGNORED = new Set(["srand", "__dl_deprecated", "__dl_hold_process", "__dl_configure"]);

export class ModelWorld implements World {
  readonly program: Program;
  readonly diagrams: Diagrams;
  readonly executor: Executor;
  log = new Log(undefined);
  callsUndefined = false;
  /** Whether a second write of a signal in one delta cycle is a fault. */
  countsWrites = false;
  exclusions: readonly Exclusion[] = [];
  /** Of their labels, those to which some process has come. */
  readonly reached = new Set<string>();
  bounds: Bounds | undefined;
  private checks: MemoryChecks | undefined;
  private readonly verdicts = new Map<string, boolean>();
  private readonly writers = new Map<number, Process>();
  private variables = 0;

  constructor(
    readonly table: TermTable,
    readonly design: DesignView,
    readonly memory: InitialMemory,
    private readonly scheduler: Scheduler,
    private readonly dependencies: Dependencies,
    readonly poll: (() => void) | undefined,
  ) {
    this.program = design.program;
    this.diagrams = new Diagrams(table, DIAGRAM_BUDGET);
    this.executor = new Executor(this, this.diagrams, LIMITS);
  }

  /** From now on, a misuse of memory is a dead end. */
  checkMemory(): void {
    this.bounds = new Bounds((address) => this.executor.memory.objectAt(address));
    this.checks = new MemoryChecks(this.executor, (reason, when, state) => this.noteHazard(reason, when, state));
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

  undefinedWhen(kind: Undefined, condition: Term, state: State): void {
    if (kind !== "overflow") this.noteHazard(HAZARDS[kind], this.diagrams.of(condition), state);
  }

  accessed(leaf: Leaf, writes: boolean, state: State, within: Diagram): void {
    this.checks?.access(leaf, writes, state, within);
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
    if (target.intrinsic === undefined) return this.libraryCall(request);
    this.checks?.call(request);
    return this.languageCall(target.intrinsic, request) ?? this.schedulerCall(target.intrinsic, request);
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
    const mayWrite = call.args.some((_, index) => mayWriteThrough(target, call, index));
    if (mayWrite || returns === "ptr" || returns === "f32" || returns === "f64") {
      throw new Stuck(`'${name}' is defined nowhere, and does more than return an integer`);
    }
    this.callsUndefined = true;
    return returns ? value(this.choose("result", widthOf(returns), state)) : RETURN;
  }

  private libraryCall({ target, args, caller }: Request): Reply | undefined {
    const { program } = this;
    const [first, second] = args;
    const report = reportKind(
      target.tags,
      first && first.width < 64 && isConstant(first) ? Number(first.value) : undefined,
    );
    if (report === "assertion") return { kind: "fail", reason: "an assertion fails" };
    if (report === "error") return { kind: "fail", reason: "an error is reported" };
    if (report && this.design.hasReportHandler) throw new Stuck("a report goes to a handler of the model's");
    if (report && this.checks && this.once("reports", () => sharpensReports(program)))
      throw new Stuck("a report may have been set to end the simulation");
    if (report) return RETURN;
    // Nothing that the model prints comes back to it.
    const stream =
      target.simpleName === "operator<<" && first && isConstant(first) && this.design.objects.at(Number(first.value));
    if (stream && stream.global?.library) {
      const printed = second && isConstant(second) ? this.objectAt(Number(second.value)) : undefined;
      const isUsers = printed?.type?.kind === "record" && !printed.global?.library;
      if (isUsers && this.once("prints", () => assertingHook(program, (name) => name === "operator<<")))
        throw new Stuck("an operator<< that can assert is not followed");
      return value(first);
    }
    // At the end of `sc_main` the design is taken apart, which concerns no assertion but a destructor's.
    const isTakenApart = isDestructor(target.simpleName) && caller.owner === MAIN && first && isConstant(first);
    if (!isTakenApart || !this.objectAt(Number(first.value))) return undefined;
    return isKernels(target) || !this.once("destructors", () => assertingHook(program, isDestructor))
      ? RETURN
      : undefined;
  }

  private languageCall(name: string, { target, args, state }: Request): Reply | undefined {
    if (PRINTS.has(name)) return value(this.fresh(widthOf(target.returns!)));
    if (IGNORED.has(name)) return RETURN;
    switch (name) {
      case "rand":
        return value(zeroExtend(this.choose("rand", 31, state), 32));
      case "__dl_assert_fail":
      case "abort":
        return { kind: "fail", reason: "an assertion fails" };
      case "__dl_at_exit":
        if (assertsAtExit(this.program, known(args[0]!, "a destructor"), known(args[1]!, "an object")))
          throw new Stuck(AT_EXIT);
        return RETURN;
      case "exit":
        return { kind: "fail", reason: EXITS };
      case "__dl_throw":
        throw new Stuck("an exception is thrown");
      default:
        return undefined;
    }
  }

  private schedulerCall(name: string, { target, args, state }: Request): Reply | undefined {
    const [a, b] = args as [Term, Term];
    const act = (given = args, when = state.guard): Reply => {
      this.log.actions.push({ name, args: given, when });
      return WAITS.has(name) || name === "__dl_wait_list" ? SUSPEND : RETURN;
    };
    const ask = (): Reply => {
      const given = args.map((arg) => known(arg, "an argument of the scheduler's"));
      return value(this.table.constant(this.scheduler.ask(name, given, this.log.process), widthOf(target.returns!)));
    };
    if (WAITS.has(name) || REQUESTS.has(name)) return act();
    if (QUERIES.has(name)) return ask();
    switch (name) {
      case "__dl_wait_list":
      case "__dl_next_trigger": {
        const length = known(b, "the length of a list of events");
        const events = Array.from({ length }, (_, i) => this.executor.memory.load(state, addConstant(a, i * 8), 8));
        return act([...args.slice(2), ...events]);
      }
      case "__dl_request_update":
        // An update of a signal that keeps its value does nothing, so the paths need not part here.
        return act(args, isConstant(a) && this.design.isBareSignal(Number(a.value)) ? TRUE : state.guard);
      case "__dl_signal_changed":
        return this.isWatched(known(a, "a signal")) ? act() : RETURN;
      case "__dl_note_writer":
        if (this.countsWrites) this.noteWrite(known(a, "a signal"), state);
        return !isConstant(a) || this.isContested(Number(a.value)) ? act() : RETURN;
      case "__dl_triggered":
        return value(this.hasCome(known(a, "an event")));
      case "__dl_simulation_fact":
        return STEADY_FACTS.includes(FACTS[known(a, "a fact")]!) ? ask() : undefined;
      case "__dl_time_ticks":
        return value(this.ticks(a, known(b, "a unit of time")));
      case "__dl_now":
      case "__dl_delta_count":
        return value(this.counter(name, state));
      default:
        return undefined;
    }
  }

  private choose(source: "rand" | "result", width: number, { guard }: State): Term {
    const chosen = this.fresh(width);
    this.log.choices.push({ source, value: chosen, when: guard });
    return chosen;
  }

  private noteWrite(signal: number, state: State): void {
    const before = state.facts.get(WRITTEN + signal);
    if (before) this.log.rewrites.push({ signal, when: this.diagrams.and(state.guard, this.diagrams.of(before)) });
    state.setFact(WRITTEN + signal, this.table.true);
  }

  private isWatched(address: number): boolean {
    const { changed, posedge, negedge, resets } = (this.scheduler.simulation.hierarchy.at(address) as Channel).signal!;
    const isAwaited = (event: SimEvent | undefined): boolean =>
      event !== undefined &&
      (this.dependencies.polled.has(event.address) ||
        [event.staticMethods, event.staticThreads, event.dynamicMethods, event.dynamicThreads].some(
          ({ length }) => length > 0,
        ));
    return resets.length > 0 || [changed, posedge, negedge].some(isAwaited);
  }

  private isContested(signal: number): boolean {
    const { process } = this.log;
    const { contested } = this.dependencies;
    if (!process || contested.has(signal)) return process !== undefined;
    if (!this.writers.has(signal)) this.writers.set(signal, process);
    if (this.writers.get(signal) === process) return false;
    contested.add(signal);
    throw new NewDependency();
  }

  private hasCome(event: number): Term {
    const { polled } = this.dependencies;
    if (polled.size < polled.add(event).size) throw new NewDependency();
    const notified = this.log.actions
      .filter(({ name }) => name === "__dl_notify")
      .map(({ args, when }) => and(this.diagrams.toTerm(when), equal(args[0]!, this.table.constant(event, 64))));
    return or(this.table.truth(this.scheduler.ask("__dl_triggered", [event], undefined) !== 0n), ...notified);
  }

  /** A whole number of units is a product, which the solver can follow where it cannot follow floating point. */
  private ticks(amount: Term, unit: number): Term {
    if (isConstant(amount)) return this.table.constant(this.design.ticks(floatValue(amount), unit), 64);
    const [first, second, third] = amount.args as [Term, Term, Term];
    if (amount.op === "ite") return ite(first, this.ticks(second, unit), this.ticks(third, unit));
    const isWhole = amount.op === "float" && (amount.name === "fromSigned" || amount.name === "fromUnsigned");
    const each = this.design.ticks(1, unit);
    if (!isWhole || this.design.ticks(1000, unit) !== 1000n * each)
      throw new Stuck("a time is computed in floating point");
    return multiply(resize(first, 64, amount.name === "fromSigned"), this.table.constant(each, 64));
  }

  private counter(name: keyof typeof COUNTERS, state: State): Term {
    if (this.dependencies.tracksTime) return state.facts.get(COUNTERS[name]) ?? this.table.constant(0n, 64);
    this.dependencies.readsTime = true;
    const reading = this.fresh(64);
    this.log.truths.push(equal(reading, this.table.constant(this.scheduler.ask(name, [], undefined), 64)));
    return reading;
  }
}

/** Owns the frames of `sc_main`. No process has a space in its name. */
export const MAIN = "the main thread";

/** As the machine passes an argument of that width. */
export const toScalar = ({ value: bits, width }: Term): ScalarValue =>
  width === 32 ? Number(BigInt.asIntN(32, bits)) : canonical(bits);
