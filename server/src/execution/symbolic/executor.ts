// Runs the IR on terms. A proof takes every way at a branch, and merges paths wherever they meet, so that a run costs about
// as much as the code is long. The iterator check has its environment choose one way, and so follows one path in each run.
import type { Call, Instruction, IrFunction, Site, Terminator } from "../../ir/ir";
import { assignedBy, valuesOf, type Step } from "../../ir/visitors";
import { FALSE, TooComplex, TRUE, type Diagram, type Diagrams } from "./conditions/diagram";
import { flowOf } from "../../ir/flow";
import { Spellings } from "./printing/spellings";
import { addConstant } from "./terms/arithmetic";
import { zeroExtend } from "./terms/bits";
import { equal } from "./terms/comparison";
import { ite } from "./terms/logic";
import { isConstant, type Term } from "./terms/term";
import { known } from "./builtins";
import {
  bodyOf,
  callAt,
  Frames,
  liveAfter,
  savedRegister,
  stackOf,
  waitsAt,
  type Frame,
  type Position,
} from "./frames";
import type { Outcome, Returned, Stopped, StopSite } from "./outcome";
import { scalar, typeOf, widthOf } from "./scalars";
import { Stuck, type Merged, type State } from "./state";
import { Evaluator } from "./values";
import type { Environment, Memory, Path } from "./environment";

export interface Limits {
  /** Instructions, in one run. */
  readonly steps: number;
  /** Turns of one loop on each of which some paths leave it. */
  readonly turns: number;
  /** As how many of those a turn counts in which some paths wait. Such a loop mostly has no end. */
  readonly blockingTurn: number;
}

const DEEPEST_CALL = 96;
const STEPS_BETWEEN_POLLS = 64;

export class Executor<M extends Memory = Memory> {
  readonly frames = new Frames();
  readonly memory: M;
  readonly spellings = new Spellings();
  /** The instructions of the latest run. */
  steps = 0;
  /** Whose instruction is being followed. */
  running: Frame | undefined;
  private step: Step | undefined;
  private readonly evaluator: Evaluator;
  private suspended: State[] = [];
  private stopped: Stopped[] = [];
  /** The paths of the callers of the running function, outermost first. */
  private callers: Path[] = [];

  constructor(
    private readonly environment: Environment,
    readonly diagrams: Diagrams,
    private readonly limits: Limits,
    memoryFor: (frames: Frames) => M,
  ) {
    this.memory = memoryFor(this.frames);
    this.evaluator = new Evaluator(environment, this.memory, diagrams, this.spellings);
  }

  /** The place in the user's code that is being followed. */
  get site(): Site | undefined {
    const parts = this.step ? [this.step, ...valuesOf(this.step)] : [];
    const sites = [...parts, ...stackOf(this.running?.caller).map(callAt)].map((part) =>
      "site" in part ? part.site : undefined,
    );
    return sites.find((site) => site !== undefined);
  }

  /** Calls a function from its start. Leaves `state` as it is. */
  start(frame: Frame, args: readonly Term[], state: State): Outcome {
    return this.run(() => this.enter(frame, args, state.fork()));
  }

  /** Goes on after the wait at a position. Leaves `state` as it is. */
  resume(position: Position, before: State): Outcome {
    const state = before.fork();
    const stack = stackOf(position);
    const paths = stack.map((each): Path => {
      const registers: Path["registers"] = [];
      for (const register of liveAfter(each)) {
        registers[register] = state.facts.get(savedRegister(each.frame, register));
        state.setFact(savedRegister(each.frame, register), undefined);
      }
      return { frame: each.frame, state, registers };
    });
    state.setFact(waitsAt(position.frame.owner), undefined);
    return this.run(() => {
      let returned: Returned | undefined = { state, value: undefined };
      for (let i = 0; returned && i < stack.length; i++) {
        this.callers = paths.slice(i + 1).reverse();
        this.receive(paths[i]!, callAt(stack[i]!), returned);
        returned = this.finish(paths[i]!, stack[i]!.block, stack[i]!.index + 1);
      }
      return returned;
    });
  }

  /** Of a call that is approximated. Undefined where they cannot be followed either. */
  argumentsOf(call: Call, path: Path): Term[] | undefined {
    try {
      return call.args.map((arg) => this.evaluator.value(arg, path));
    } catch (error) {
      if (error instanceof Stuck) return undefined;
      throw error;
    }
  }

  private merge(a: State, b: State): Merged {
    if (!this.memory.merge) throw new Error("Two paths meet in a memory that holds only one.");
    return this.memory.merge(a, b);
  }

  private run(body: () => Returned | undefined): Outcome {
    this.suspended = [];
    this.stopped = [];
    this.callers = [];
    this.steps = 0;
    this.running = this.step = undefined;
    const returned = body();
    return { returned, suspended: this.suspended, stopped: this.stopped };
  }

  private enter(frame: Frame, args: readonly Term[], state: State): Returned | undefined {
    if (frame.depth > DEEPEST_CALL) throw new Stuck("calls nest too deeply");
    this.memory.enterFrame(state, frame);
    const path = { frame, state, registers: [...args] };
    if (this.environment.holds) for (const register of args.keys()) this.announce(path, register);
    return this.finish(path, 0, 0);
  }

  private announce({ frame, registers }: Path, register: number | undefined): void {
    if (register === undefined || frame.target.library) return;
    const [value, declared] = [registers[register], bodyOf(frame).registers[register]];
    if (value && declared)
      registers[register] = this.environment.holds!(value, { frame, name: declared.name, type: typeOf(declared) });
  }

  /** Runs a function from an instruction on, block by block in an order in which paths meet. */
  private finish(first: Path, block: number, index: number): Returned | undefined {
    const { frame } = first;
    const { rank, loopEnd } = flowOf(bodyOf(frame));
    const waiting = new Map<number, { block: number; path: Path }>();
    const turns = new Map<number, { guard: Diagram; count: number; suspended: number }>();
    let returned: Returned | undefined;
    const leave = (path: Path, value: Term | undefined): void => {
      this.memory.leaveFrame(path.state, frame);
      returned = this.mergeResults(returned, { state: path.state, value });
    };
    const go = (target: number, path: Path): void => {
      const isTurn = rank[target]! <= rank[block]!;
      // A turn waits until every path has come through the loop's body, so that all have the same counter.
      const order = isTurn ? loopEnd.get(target)! + 1 / (rank[target]! + 2) : rank[target]!;
      if (!isTurn) turns.delete(target);
      const there = waiting.get(order);
      waiting.set(order, { block: target, path: there ? this.mergePaths(there.path, path) : path });
    };
    for (let path = first; ; index = 0) {
      this.runBlock(path, block, index, go, leave);
      for (;;) {
        if (waiting.size === 0) return returned;
        const order = Math.min(...waiting.keys());
        ({ block, path } = waiting.get(order)!);
        waiting.delete(order);
        if (Number.isInteger(order)) break;
        const { guard } = path.state;
        const last = turns.get(block);
        const suspended = this.suspended.length;
        const cost = suspended > (last?.suspended ?? 0) ? this.limits.blockingTurn : 1;
        const count = (last?.count ?? 0) + (last?.guard === guard ? 0 : cost);
        turns.set(block, { guard, count, suspended });
        if (count <= this.limits.turns) break;
        this.stop("stuck", path, "a loop has no known bound", undefined);
      }
    }
  }

  private runBlock(
    path: Path,
    block: number,
    from: number,
    go: (target: number, path: Path) => void,
    leave: (path: Path, value: Term | undefined) => void,
  ): void {
    const { labels, instructions, terminator } = bodyOf(path.frame).blocks[block]!;
    if (labels) this.environment.runsIn?.(labels, path.state);
    let step: Step = terminator;
    try {
      for (let index = from; index < instructions.length; index++) {
        step = instructions[index]!;
        this.begin(path, block, index);
        this.count(path, step);
        if (!this.perform(step, path, block, index)) return;
        if (this.environment.holds) this.announce(path, assignedBy(step));
      }
      step = terminator;
      this.begin(path, block, instructions.length);
      this.count(path, step);
      this.environment.reaches?.(terminator, path);
      this.terminate(terminator, path, go, leave);
    } catch (error) {
      if (!(error instanceof Stuck)) throw error;
      const own = step.op === "unmodelled" && !path.frame.target.library ? { node: step.node } : undefined;
      this.stop("stuck", path, error.message, "site" in step ? step.site : own);
    }
  }

  private begin(path: Path, block: number, index: number): void {
    if (!this.environment.begins) return;
    for (const fresh of bodyOf(path.frame).blocks[block]!.fresh ?? []) {
      if (fresh.before !== index) continue;
      const address = fresh.kind === "register" ? undefined : this.evaluator.value(fresh.address, path);
      this.environment.begins(fresh, path, address);
    }
  }

  private count({ frame }: Path, step: Step): void {
    this.running = frame;
    this.step = step;
    if (++this.steps > this.limits.steps) throw new TooComplex("it runs for too long");
    if (this.steps % STEPS_BETWEEN_POLLS === 0) this.environment.poll?.();
  }

  /** Follows an instruction or, where the user's cannot be followed, approximates it. False where no path goes on. */
  private perform(step: Instruction, path: Path, block: number, index: number): boolean {
    const { frame } = path;
    const follow = (): boolean => {
      if (step.op === "call") return this.call(step, path, { frame, block, index });
      this.change(step, path);
      return true;
    };
    if (frame.target.library || !this.environment.approximate) return follow();
    const before = path.state.fork();
    const register = assignedBy(step);
    const overwritten = register === undefined ? undefined : path.registers[register];
    const approximate = (): boolean => {
      const registers = [...path.registers];
      if (register !== undefined) registers[register] = overwritten;
      const cause = this.approximate(step, { frame, state: before, registers });
      if (!cause) return false;
      path.state = before;
      path.registers = registers;
      if (register !== undefined)
        path.registers[register] = resultOf(cause, widthOf(bodyOf(frame).registers[register]!.type));
      return true;
    };
    if (this.environment.prefersApproximation?.(frame, step) && approximate()) return true;
    const [stopped, callers] = [this.stopped.length, this.callers.length];
    try {
      const goesOn = follow();
      if (this.stopped.slice(stopped).every(({ kind }) => kind !== "stuck") || !approximate()) return goesOn;
    } catch (error) {
      if (!(error instanceof Stuck) || !approximate()) throw error;
    }
    this.stopped.length = stopped;
    this.callers.length = callers;
    return true;
  }

  private approximate(step: Step, path: Path): Term | undefined {
    const named = valuesOf(step).filter(({ op }) => op === "register" || op === "slot");
    const inputs = named.map((value) => this.evaluator.value(value, path));
    return this.environment.approximate?.({ ...path, step, inputs });
  }

  private change(step: Exclude<Instruction, Call>, path: Path): void {
    const { evaluator, memory } = this;
    const { state } = path;
    const { table } = this.diagrams;
    switch (step.op) {
      case "unmodelled":
        throw new Stuck(step.reason);
      case "assign":
        path.registers[step.register] = evaluator.value(step.value, path);
        break;
      case "store": {
        const value = evaluator.value(step.value, path);
        const address = evaluator.accessed(step.address, path);
        if (isConstant(address) && step.value.op === "const" && step.value.spelling) {
          evaluator.noteSpelling(path, memory.load(state, address, Math.ceil(value.width / 8)), step.value);
        }
        memory.store(state, address, zeroExtend(value, Math.max(value.width, 8)), step);
        break;
      }
      case "copy":
        memory.copy(state, evaluator.address(step.to, path), evaluator.address(step.from, path), step);
        break;
      case "zero":
        memory.zero(state, evaluator.address(step.address, path), step.size, step);
        break;
      case "tables": {
        const object = evaluator.value(step.object, path);
        for (const placed of step.complete ? step.type.tables() : evaluator.tableOf(object, state).during(step.type)) {
          memory.store(state, addConstant(object, placed.offset), table.constant(placed.table.id, 64), { quiet: true });
        }
      }
    }
  }

  private call(call: Call, path: Path, position: Position): boolean {
    const { callee } = call;
    const { state } = path;
    const args = call.args.map((arg) => this.evaluator.value(arg, path));
    if (callee.kind === "direct")
      return this.receive(path, call, this.invoke(callee.target, args, state, path, position));
    if (this.environment.callUnknown) {
      const value = this.environment.callUnknown({ args, state, caller: path.frame, call });
      return this.receive(path, call, { state, value });
    }
    const choice = callee.kind === "indirect" ? this.evaluator.value(callee.pointer, path) : args[0]!;
    this.environment.reliesOn?.(choice, "address", state, TRUE);
    const calls = this.memory.alternatives(state, choice, TRUE).map(({ term, when }) => {
      const narrowed = state.fork(this.diagrams.and(state.guard, when));
      if (callee.kind === "indirect") return { id: known(term, "a function pointer"), args, narrowed };
      const found = this.evaluator.tableOf(term, narrowed).dispatch(callee.method);
      return { id: found?.target ?? 0, args: args.with(0, addConstant(term, found?.adjust ?? 0)), narrowed };
    });
    let returned: Returned | undefined;
    for (const { id, args: given, narrowed } of calls) {
      const target = id === 0 ? undefined : this.environment.program.functionById(id);
      if (!target) this.stop("stuck", { ...path, state: narrowed }, "no function is there to call", call.site);
      else returned = this.mergeResults(returned, this.invoke(target, given, narrowed, path, position));
    }
    return this.receive(path, call, returned);
  }

  private invoke(target: IrFunction, args: Term[], state: State, path: Path, position: Position): Returned | undefined {
    const reply = this.environment.call({ target, args, state, caller: path.frame, call: callAt(position) });
    if (reply?.kind === "return") return { state, value: reply.value };
    if (reply?.kind === "fail") this.stop("failed", { ...path, state }, reply.reason, callAt(position).site);
    else if (reply) this.suspend(state, path, position);
    if (reply) return undefined;
    this.callers.push(path);
    try {
      return this.enter(this.frames.callee(position, target), args, state);
    } finally {
      this.callers.pop();
    }
  }

  private suspend(state: State, path: Path, position: Position): void {
    const paths = [path, ...this.callers.toReversed()];
    stackOf(position).forEach((each, i) => {
      for (const register of liveAfter(each))
        state.setFact(savedRegister(each.frame, register), paths[i]!.registers[register]);
    });
    state.setFact(waitsAt(path.frame.owner), this.diagrams.table.constant(this.frames.idOf(position), 32));
    this.suspended.push(state);
  }

  private receive(path: Path, { result }: Call, returned: Returned | undefined): boolean {
    if (!returned) return false;
    path.state = returned.state;
    if (result !== undefined) path.registers[result] = returned.value;
    return true;
  }

  private terminate(
    terminator: Terminator,
    path: Path,
    go: (target: number, path: Path) => void,
    leave: (path: Path, value: Term | undefined) => void,
  ): void {
    const { diagrams } = this;
    if (terminator.op === "unreachable") throw new Stuck("control reaches a point that it must not");
    if (terminator.op === "jump") return go(terminator.target, path);
    const operand = terminator.op === "branch" ? terminator.condition : terminator.value;
    if (!operand) return leave(path, undefined);
    let value: Term;
    try {
      value = this.evaluator.value(operand, path);
    } catch (error) {
      const cause = error instanceof Stuck && !path.frame.target.library && this.approximate(terminator, path);
      if (!cause) throw error;
      value = resultOf(cause, widthOf(operand.type));
    }
    if (terminator.op === "return") return leave(path, value);
    this.environment.reliesOn?.(value, "branch", path.state, TRUE);
    const { guard } = path.state;
    const take = (target: number, when: Diagram): void => {
      if (when === guard) go(target, path);
      else if (when !== FALSE) go(target, { ...path, state: path.state.fork(when), registers: [...path.registers] });
    };
    if (terminator.op === "branch") {
      const whenTrue = diagrams.and(guard, diagrams.of(this.evaluator.decided(value, terminator)));
      take(terminator.whenTrue, whenTrue);
      return take(terminator.whenFalse, diagrams.without(guard, whenTrue));
    }
    let rest = guard;
    for (const each of terminator.cases) {
      this.evaluator.noteSpelling(path, value, { op: "const", type: operand.type, ...each });
      if (rest === FALSE) continue;
      const matches = equal(value, scalar(diagrams.table, operand.type, each.value));
      const when = diagrams.and(rest, diagrams.of(this.evaluator.decided(matches, each)));
      rest = diagrams.without(rest, when);
      take(each.target, when);
    }
    take(terminator.otherwise, rest);
  }

  private stop(kind: Stopped["kind"], { frame, state }: Path, reason: string, here: StopSite | undefined): void {
    const site =
      here ??
      stackOf(frame.caller)
        .map(callAt)
        .find((call) => call.site)?.site;
    this.stopped.push({ kind, state, reason, site });
  }

  private mergePaths(a: Path, b: Path): Path {
    const { state, isFirst } = this.merge(a.state, b.state);
    const length = Math.max(a.registers.length, b.registers.length);
    const registers = Array.from({ length }, (_, i) => either(isFirst, a.registers[i], b.registers[i]));
    return { frame: a.frame, state, registers };
  }

  private mergeResults(a: Returned | undefined, b: Returned | undefined): Returned | undefined {
    if (!a || !b) return a ?? b;
    const { state, isFirst } = this.merge(a.state, b.state);
    return { state, value: either(isFirst, a.value, b.value) };
  }
}

const RESULT = "result";
const resultOf = (cause: Term, width: number): Term => cause.table.opaque(RESULT, width, [cause]);
/** Its one argument is what `Environment.approximate` gave. */
export const isResultOfObstacle = ({ op, name }: Term): boolean => op === "opaque" && name === RESULT;

function either(isFirst: Term, a: Term | undefined, b: Term | undefined): Term | undefined {
  if (a === b) return a;
  const zero = isFirst.table.constant(0n, (a ?? b)!.width);
  return ite(isFirst, a ?? zero, b ?? zero);
}
