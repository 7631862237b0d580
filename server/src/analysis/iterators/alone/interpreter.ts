// Follows one path through a function's IR, and into the functions that it calls.
import type { Body, Call, Instruction, IrFunction, Site, Slot, Terminator, Value } from "../../../ir/ir";
import { binary, compare, convert, isSigned, scalar, unary, widthOf } from "../../../execution/symbolic/scalars";
import { add, addConstant, multiply } from "../../../execution/symbolic/terms/arithmetic";
import { resize } from "../../../execution/symbolic/terms/bits";
import { equal } from "../../../execution/symbolic/terms/comparison";
import type { Term } from "../../../execution/symbolic/terms/term";
import type { Statement } from "../../../frontend/syntax/ast";
import { callContainer, FOLLOWED_MEMBERS } from "./container-calls";
import { familyOf } from "./containers";
import { Handles, type Observer } from "./handles";
import { callAlgorithm, callIterator, STEPPING } from "./iterator-calls";
import { LibraryCall, type PathState } from "./library-call";
import { isIterator, PathMemory } from "./memory";
import { type Path, PATH_ENDS } from "./path";
import { isUsers, isWaiting } from "./facts";
import { isBeyondUs, type Survey } from "./survey";

/** The classes and functions of `std` that only pass iterators and values on. */
const FOLLOWED_CLASSES = new Set(
  "pair tuple reverse_iterator initializer_list unique_ptr default_delete __dl_deleter_holder".split(" "),
);
const FOLLOWED_FUNCTIONS = new Set(
  "forward addressof as_const begin end cbegin cend size empty swap get tie make_pair make_unique min max next prev advance".split(
    " ",
  ),
);
/** The library's functions that change nothing on which the use of a container could depend. */
const HARMLESS = new Set(
  "__dl_free operator<< printf fprintf puts report name sc_time_stamp sc_time notify strlen strcmp".split(" "),
);

const DEEPEST_CALL = 8;
/** Three turns of a loop show what its first, a middle and its last turn do. */
const MOST_DECISIONS_AT_A_BRANCH = 4;
/** After so many turns of a loop with a known bound, its counters become unknown so that the path can leave it. */
const MOST_TURNS = 24;

interface Frame {
  readonly body: Body;
  readonly registers: (Term | undefined)[];
  readonly slots: Map<Slot, Term>;
  readonly visits: number[];
  readonly decided: Map<Terminator, number>;
}

export class Interpreter implements PathState {
  readonly memory: PathMemory;
  readonly handles: Handles;
  /** Instructions followed. */
  steps = 0;
  private readonly running: IrFunction[] = [];

  constructor(
    readonly path: Path,
    private readonly root: IrFunction,
    private readonly survey: Survey,
    observer: Observer,
    private readonly mostSteps: number,
  ) {
    // What a caller has done to a container shows when the caller is checked.
    const isCalled = survey.isCalled(root);
    this.memory = new PathMemory(path, (type, isParameter) =>
      isParameter ? isCalled && survey.isReserved(type, true) : survey.isReserved(type, isCalled),
    );
    this.handles = new Handles(path, this.memory, observer);
  }

  run(): void {
    const { root, path, memory } = this;
    const { registers, parameterCount } = root.body();
    const args = registers.slice(0, parameterCount).map(({ type, name }, index) => {
      if (type !== "ptr") return this.survey.isCalled(root) ? path.vague(widthOf(type)) : path.input(widthOf(type));
      // A pointer, unlike a reference, may be null or the same as another.
      if (name) return path.vague(64);
      const address = memory.allocate(false);
      if (index > 0 || !root.owner) memory.passed.add(address);
      return address;
    });
    try {
      this.enter(root, args);
    } catch (thrown) {
      if (thrown !== PATH_ENDS) throw thrown;
    }
  }

  private enter(fn: IrFunction, args: readonly Term[]): Term | undefined {
    const body = fn.body();
    const frame: Frame = { body, registers: [...args], slots: new Map(), visits: [], decided: new Map() };
    this.path.callers.push(this.path.site);
    this.running.push(fn);
    for (let index = 0; ;) {
      const { instructions, terminator } = body.blocks[index]!;
      const visits = (frame.visits[index] = (frame.visits[index] ?? 0) + 1);
      if (visits === MOST_TURNS && terminator.op === "branch") this.blurCounters(frame);
      if ((this.steps += instructions.length + 1) > this.mostSteps || visits > 2 * MOST_TURNS) throw PATH_ENDS;
      for (const instruction of instructions) this.execute(frame, instruction);
      if (terminator.op !== "return" && !instructions.some(isBeyondUs)) index = this.successor(frame, terminator);
      else {
        const result = "value" in terminator && terminator.value ? this.evaluate(frame, terminator.value) : undefined;
        this.running.pop();
        this.path.site = this.path.callers.pop();
        return result;
      }
    }
  }

  private blurCounters({ body, registers }: Frame): void {
    for (const [index, { type }] of body.registers.entries())
      if (type !== "ptr") registers[index] = this.path.vague(widthOf(type));
    this.memory.blurAll();
  }

  private successor(frame: Frame, terminator: Terminator): number {
    const { path } = this;
    if (terminator.op === "jump") return terminator.target;
    if (terminator.op === "switch") {
      const value = this.evaluate(frame, terminator.value);
      const matches = (each: { value: number | bigint }) =>
        path.decide(equal(value, path.table.constant(each.value, value.width)), each);
      return terminator.cases.find(matches)?.target ?? terminator.otherwise;
    }
    if (terminator.op !== "branch") throw PATH_ENDS;
    const condition = this.evaluate(frame, terminator.condition);
    const before = path.decisions.length;
    const outcome = path.decide(
      condition,
      terminator,
      (terminator.site?.statement as Statement | undefined)?.kind === "if",
    );
    const decided = (frame.decided.get(terminator) ?? 0) + path.decisions.length - before;
    if (decided > MOST_DECISIONS_AT_A_BRANCH) throw PATH_ENDS;
    frame.decided.set(terminator, decided);
    return outcome ? terminator.whenTrue : terminator.whenFalse;
  }

  private execute(frame: Frame, instruction: Instruction): void {
    const { memory } = this;
    const address = (value: Value, site: Site | undefined) => {
      const pointer = this.evaluate(frame, value);
      this.arriveAt(site);
      return this.handles.follow(pointer);
    };
    switch (instruction.op) {
      case "assign":
        frame.registers[instruction.register] = this.evaluate(frame, instruction.value);
        break;
      case "store": {
        const value = this.evaluate(frame, instruction.value);
        return memory.store(address(instruction.address, instruction.site), value);
      }
      case "copy": {
        const from = address(instruction.from, instruction.fromSite);
        return memory.copy(address(instruction.to, instruction.site), from, instruction.type);
      }
      case "zero":
        return memory.clear(address(instruction.address, instruction.site), instruction.size);
      case "call": {
        const result = this.call(frame, instruction);
        if (instruction.result === undefined) break;
        const width = widthOf(frame.body.registers[instruction.result]!.type);
        frame.registers[instruction.result] = result?.width === width ? result : this.path.vague(width);
        break;
      }
      case "unmodelled":
        this.blurCounters(frame);
    }
  }

  private call(frame: Frame, call: Call): Term | undefined {
    const { memory, survey, running } = this;
    const args = call.args.map((arg) => this.evaluate(frame, arg));
    this.arriveAt(call.site);
    const target = call.callee.kind === "direct" ? call.callee.target : undefined;
    if (target && !isUsers(target))
      return this.callLibrary(new LibraryCall(target, call, args, this.handles), call, args);
    if (target && running.length < DEEPEST_CALL && !running.includes(target)) {
      // The branches of a function that leaves containers alone would only multiply the paths.
      const [entry, ...others] = target.body().blocks;
      const isStraight = others.length === 0 && entry!.instructions.every(({ op }) => op !== "unmodelled");
      if (survey.usesContainers(target) || isStraight) return this.enter(target, args);
    }
    if (target?.owner ?? call.callee.kind === "virtual") this.handles.follow(args[0]!);
    if (!survey.mayReturn(call)) throw PATH_ENDS;
    // What is called through an interface, such as `b_transport` or a FIFO's `read`, may well wait.
    if (!target || survey.mayWait(target)) this.path.waits++;
    memory.blur(args);
    return undefined;
  }

  private callLibrary(modelled: LibraryCall, call: Call, args: readonly Term[]): Term | undefined {
    const { target, name } = modelled;
    const { owner } = target;
    if (!this.survey.mayReturn(call)) throw PATH_ENDS;
    if (name === "__dl_allocate") return this.memory.allocate(true);
    if (HARMLESS.has(name)) return undefined;
    if (isIterator(owner)) return callIterator(this, modelled);
    if (familyOf(owner)) {
      // A map, unlike its base, has no code of its own but for a few members.
      const isOwnCode = target.declaration && !(modelled.isConstructor && owner!.bases().length > 0);
      if (FOLLOWED_MEMBERS.has(name) || (!isOwnCode && !modelled.named("values"))) return this.enter(target, args);
      return callContainer(this, modelled);
    }
    if ((owner ?? target).name.startsWith("std::")) {
      const isAlgorithm = !owner && modelled.isIterator(0);
      const isFollowed = owner
        ? FOLLOWED_CLASSES.has(owner.simpleName) || owner.tags.includes("adaptor")
        : FOLLOWED_FUNCTIONS.has(name) || (name === "move" && args.length === 1);
      if (isFollowed && !(isAlgorithm && STEPPING.has(name))) return this.enter(target, args);
      if (isAlgorithm) return callAlgorithm(this, modelled);
    }
    if (isWaiting(target)) this.path.waits++;
    this.memory.blur(args);
    return undefined;
  }

  private arriveAt(site: Site | undefined): void {
    if (site) this.path.site = site;
  }

  private evaluate(frame: Frame, value: Value): Term {
    const { path, memory } = this;
    const of = (operand: Value) => this.evaluate(frame, operand);
    switch (value.op) {
      case "const":
        return scalar(path.table, value.type, value.value);
      case "register":
        return (frame.registers[value.index] ??= path.vague(widthOf(value.type)));
      case "slot":
        if (!frame.slots.has(value.slot)) frame.slots.set(value.slot, memory.allocate(true));
        return frame.slots.get(value.slot)!;
      case "global":
        return memory.addressOf(value.global);
      case "function":
        return path.number(value.target.id);
      case "load": {
        const address = of(value.address);
        this.arriveAt(value.site);
        return this.handles.load(address, widthOf(value.type));
      }
      case "offset":
        return addConstant(of(value.base), value.bytes);
      case "element": {
        const index = resize(of(value.index), 64, isSigned(value.index.type));
        return add(of(value.base), multiply(index, path.number(value.stride)));
      }
      case "unary":
        return unary(value.operator, value.operand.type, of(value.operand));
      case "binary":
        return binary(value.operator, value.type, of(value.left), of(value.right));
      case "compare":
        return compare(value.operator, value.left.type, of(value.left), of(value.right));
      case "convert":
        return convert(of(value.operand), value.operand.type, value.type);
      case "select":
        return of(path.decide(of(value.condition), value) ? value.whenTrue : value.whenFalse);
      default:
        return path.vague(64);
    }
  }
}
