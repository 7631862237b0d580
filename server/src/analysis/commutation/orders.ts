// Runs two segments symbolically in both orders from one unknown state, and lists what the results must agree on.
import type { Global, IrFunction, Program } from "../../ir/ir";
import { Halt } from "../../execution/outcome";
import { Diagrams, FALSE, TooComplex, TRUE, type Diagram } from "../../execution/symbolic/conditions/diagram";
import { callBuiltin } from "../../execution/symbolic/builtins";
import { type MemoryEnvironment, SymbolicMemory } from "../../execution/symbolic/memory";
import { Executor } from "../../execution/symbolic/executor";
import type { Outcome, Stopped } from "../../execution/symbolic/outcome";
import {
  bodyOf,
  callAt,
  liveAfter,
  savedRegister,
  stackOf,
  type Frame,
  type Position,
} from "../../execution/symbolic/frames";
import { scalar } from "../../execution/symbolic/scalars";
import { State, Stuck, type Leaf } from "../../execution/symbolic/state";
import {
  RETURN,
  type Obstacle,
  type Reply,
  type Request,
  type Undefined,
  type Environment,
} from "../../execution/symbolic/environment";
import { valuesOf, type Step } from "../../ir/visitors";
import type { MemoryObject } from "../../ir/layout";
import { entryOf } from "../../model/intrinsics";
import { reportKind } from "../../execution/symbolic/library-types";
import { and, or } from "../../execution/symbolic/terms/logic";
import { isConstant, TermTable, type Term } from "../../execution/symbolic/terms/term";
import { arrowFrom, Naming } from "../pairs/naming";
import type { AnalysedSegment, Processes } from "../pairs/processes";
import { factsOf } from "../effects/function-facts";
import { isMadeUp } from "../effects/objects";
import { chainOf, type Point } from "../effects/stretches";
import type { Effect } from "../effects/effect";
import { clash } from "../pairs/candidates";
import { AbstractHeap, type Holder } from "./abstract-heap";
import { isWritable } from "../../execution/symbolic/conditions/simplify";
import { spellingOf } from "../../execution/symbolic/printing/expressions";
import type { Context } from "../effects/context";
import { ANY, type Abstract } from "../effects/values";
import { Allowance } from "./allowance";
import { localsOf } from "./callers-memory";
import { moduleOf, type Callee, type CloseLook } from "./close-look";
import { forgetDigits } from "./digits";
import { NamedValues } from "./named-values";
import { Lists } from "./lists";
import { LocalNames } from "./local-names";
import { Pointees } from "./pointees";
import { Sequences } from "./sequences";
import { Tables } from "./tables";
import { Approximation } from "./approximation";
import { Scheduling, type Party } from "./scheduling";
import { Unknowns } from "./unknowns";

/** One order's result. Each of the terms has one bit. */
export interface Ending {
  /** Undefined where no path comes to an end. */
  readonly state: State | undefined;
  readonly failed: Term;
  readonly stuck: Term;
  readonly undefined: Term;
  /** A signed number overflows. */
  readonly overflows: Term;
  /** Of the segment that ran last. */
  readonly outcome: Outcome | undefined;
}

/** A stretch of memory that a segment touched, and on which paths. */
export interface Touch {
  readonly start: number;
  readonly end: number;
  readonly writes: boolean;
  readonly when: Diagram;
}

/** A segment runs a few hundred instructions; a loop over a large array, some thousands. */
const LIMITS = { steps: 20_000, turns: 16, blockingTurn: 12 };
/** Conditions that anyone can read come from a few thousand. */
const MOST_TERMS = 12_000;
/** Comparing what they leave takes time by the square of their number. */
const MOST_VAGUE_WRITES = 1000;
export const DIAGRAM_BUDGET = 40_000;
/** Once what the two share is not followed, comparing the orders says little more than `Avoidance` does for less. */
export const VAGUE_BUDGET = 3000;
/** Once any step but a stream's is not followed. */
const APPROXIMATE_BUDGET = 5000;
/** A close look may take so many times those two. */
export const PATIENCE = 4;

export class Orders implements Environment, MemoryEnvironment {
  readonly program: Program;
  readonly table = new TermTable();
  readonly diagrams = new Diagrams(this.table, DIAGRAM_BUDGET);
  readonly executor: Executor<SymbolicMemory> = new Executor(
    this,
    this.diagrams,
    LIMITS,
    (frames) => new SymbolicMemory(this, frames, this.diagrams),
  );
  readonly locals: LocalNames;
  readonly unknowns: Unknowns;
  readonly approximation: Approximation;
  readonly obstacles: Stopped[] = [];
  /** What each segment touched when it ran first. */
  readonly touches: readonly Map<string, Touch>[] = [new Map(), new Map()];
  /** The instructions of both orders. */
  steps = 0;
  readonly heap: AbstractHeap;
  /** Whether a step that writes what the other segment uses was approximated. */
  isVague = false;
  readonly holds: Environment["holds"];
  protected readonly allowance: Allowance | undefined;
  private readonly namedValues: NamedValues | undefined;
  private readonly isAtHome: boolean;
  private localsInRun: ReadonlySet<number> | undefined;
  private hasMetObstacle = false;
  private readonly sequences: Sequences;
  private readonly lists: Lists | undefined;
  private readonly tables: Tables;
  private readonly pointees: Pointees;
  private overflows = this.table.false;
  protected readonly parties: readonly Party[];
  private readonly scheduling: Scheduling;
  private readonly positions: readonly (Position | undefined)[];
  private undefined = this.table.false;
  private recording: Map<string, Touch> | undefined;

  constructor(
    protected readonly processes: Processes,
    protected readonly segments: readonly [AnalysedSegment, AnalysedSegment],
    protected readonly checkCancelled: (() => void) | undefined,
    readonly look?: CloseLook,
  ) {
    const { design } = processes;
    const modules = segments.map(({ process }, side) => moduleOf(design, look?.callees[side]) ?? process.module);
    const naming = new Naming(design, modules, "code", (name) => this.locals.aliasOf(name));
    const [first, second] = segments.map(({ process }) => process.name.slice(process.name.lastIndexOf(".") + 1));
    const names =
      first === second
        ? segments.map(({ process }, i) => process.name + (process.isStatic ? "" : `_${i}`))
        : [first!, second!];
    this.program = design.program;
    this.parties = segments.map(({ process }, i) => ({ owner: names[i]!, process }));
    this.locals = new LocalNames(this.parties, look);
    this.unknowns = new Unknowns(processes, naming, this.locals, this.table);
    this.scheduling = new Scheduling(design, this.parties, naming, this.unknowns, this.executor.memory, this.diagrams);
    this.heap = new AbstractHeap(processes);
    const { heap, unknowns, table, executor } = this;
    const modelling = { processes, heap, naming, unknowns, table, frames: executor.frames };
    this.sequences = new Sequences(modelling);
    this.lists = look && new Lists(modelling, executor.memory);
    this.tables = new Tables(modelling, executor.memory, this.scheduling);
    this.pointees = new Pointees(modelling, ({ start }) => {
      this.localsInRun ??= localsOf(
        processes,
        [0, 1].flatMap((side) => this.approximation.rootsOf(side)),
      );
      return !this.localsInRun.has(start);
    });
    this.approximation = new Approximation(processes, this.parties, executor, this.scheduling, heap, look);
    this.positions = segments.map(({ stretch }, i) =>
      stretch.from && !look?.callees[i] ? this.positionOf(stretch.from, names[i]!) : undefined,
    );
    for (const { frame } of this.positions.flatMap(stackOf)) this.locals.declare(frame);
    this.isAtHome = modules[0]?.address === modules[1]?.address;
    if (!look) return;
    look.callees.forEach((callees, side) => {
      for (const { target } of callees ?? []) this.locals.declare(executor.frames.root(names[side]!, target));
    });
    this.allowance = new Allowance(() => this.work);
    const values = (this.namedValues = new NamedValues(this.locals, unknowns));
    const isOfOneCall = look.callees.every((callees) => !callees || callees.length === 1);
    if (isOfOneCall) this.holds = (value, holding) => values.replace(value, holding, this.recording !== undefined);
  }

  /** In terms and steps on diagrams. */
  get work(): number {
    return this.diagrams.steps + this.table.size;
  }

  /** Runs the side `first` and then the other: its callee where it has one, or else its segment. */
  run(first: 0 | 1, callees: readonly (Callee | undefined)[]): Ending {
    return this.runInTurn([first, 1 - first], callees);
  }

  protected runInTurn(sides: readonly number[], callees: readonly (Callee | undefined)[]): Ending {
    const { executor, diagrams } = this;
    const stopped: Stopped[] = [];
    let state: State | undefined = new State(TRUE);
    this.undefined = this.overflows = this.table.false;
    let outcome: Outcome | undefined;
    for (const side of [0, 1]) if (this.positions[side]) this.restoreRegisters(side, state);
    for (const side of sides) {
      if (!state) break;
      this.recording = side === sides[0] ? this.touches[side] : undefined;
      const party = this.parties[side]!;
      const position = this.positions[side];
      const callee = callees[side];
      if (party.process.kind === "method" && !callee) this.scheduling.waitStatically(state, party);
      outcome = position ? executor.resume(position, state) : this.start(party, state, callee);
      if (callee) outcome.returned?.state.setFact(`result ${party.owner}`, outcome.returned.value);
      const ends: State[] = [...outcome.suspended, ...(outcome.returned ? [outcome.returned.state] : [])];
      state = ends.length === 0 ? undefined : ends.reduce((a, b) => executor.memory.merge(a, b).state);
      stopped.push(...outcome.stopped);
      this.steps += executor.steps;
    }
    this.recording = undefined;
    this.obstacles.push(...stopped.filter(({ kind }) => kind === "stuck"));
    const when = (wanted: Stopped["kind"]): Term =>
      diagrams.toTerm(diagrams.any(stopped.map((each) => (each.kind === wanted ? each.state.guard : FALSE))));
    return {
      state,
      failed: when("failed"),
      stuck: when("stuck"),
      undefined: this.undefined,
      overflows: this.overflows,
      outcome,
    };
  }

  /** The values in which two states are not plainly the same. */
  differences(a: State, b: State): (readonly [Term, Term])[] {
    const { memory } = this.executor;
    const isLive = this.liveness([a, b]);
    const both = (read: (state: State) => Term): readonly [Term, Term] => [read(a), read(b)];
    const cells = [...new Set([...a.cells.keys(), ...b.cells.keys()])].filter(
      (address) => (memory.written.has(address) || this.look?.followsBookkeeping) && isLive(address),
    );
    const vagueWrites = [...a.vagueWrites, ...b.vagueWrites].filter(({ start }) => isLive(start));
    if (vagueWrites.length > MOST_VAGUE_WRITES)
      throw new TooComplex("it writes to too many places that we cannot follow");
    const facts = new Map([...a.facts, ...b.facts]);
    for (const state of [a, b]) this.checkNothingDangles(state, cells);
    return [
      ...cells.sort((x, y) => x - y).map((address) => both((state) => memory.read(state, memory.leafAt(address)))),
      ...vagueWrites.map((write) =>
        both((state) =>
          write.kind === "indexed" ? memory.read(state, write.leaf) : memory.contents(state, write.start, write.end),
        ),
      ),
      ...[...facts].map(([name, { width }]) => both((state) => this.scheduling.fact(state, name, width))),
    ].filter(([x, y]) => x !== y);
  }

  /** Whether a container's size has changed. What it has dropped is then still compared, and so are its nodes' addresses. */
  get hasResized(): boolean {
    return this.resized().length > 0;
  }

  private resized(): Holder[] {
    const written = [...this.executor.memory.written];
    return this.heap.holders.filter(
      ({ header }) => header && written.some((at) => header.start <= at && at < header.end),
    );
  }

  /** A real array moves its elements as it grows, and ours does not. */
  private checkNothingDangles(state: State, cells: readonly number[]): void {
    const resized = this.resized().filter((holder) => !this.lists?.holds(holder));
    if (resized.length === 0) return;
    const isOwn = (at: number) => resized.some(({ header }) => header!.start <= at && at < header!.end);
    const kept = cells.flatMap((at) => (isOwn(at) || this.heap.at(at) ? [] : (state.cells.get(at) ?? [])));
    const pointers = [...kept, ...state.facts.values()].filter(({ width }) => width === 64);
    for (const { value } of pointers.flatMap(basesOf).filter(isConstant)) {
      const holder = this.heap.at(Number(value))?.holder;
      if (holder && resized.includes(holder)) throw new TooComplex("a pointer into a container that changes is kept");
    }
  }

  poll(): void {
    this.checkCancelled?.();
    this.allowance?.check(this.executor.running);
    if (this.table.size > MOST_TERMS) throw new TooComplex("its values grow too large");
    const work = this.work / (this.look ? PATIENCE : 1);
    if (this.isVague && work > VAGUE_BUDGET) throw new TooComplex("what they share is not followed in detail");
    if (this.hasMetObstacle && work > APPROXIMATE_BUDGET)
      throw new TooComplex("too much of what they do is not followed in detail");
  }

  objectAt(address: number): MemoryObject | undefined {
    return isMadeUp(address) ? this.heap.at(address)?.block : this.processes.design.objects.at(address);
  }

  targetOf(pointer: Term): Term | undefined {
    return this.pointees.targetOf(pointer);
  }

  indexIn({ start }: MemoryObject, index: Term): Term | undefined {
    return this.heap.at(start)?.block.index?.(index);
  }

  addressOf(global: Global): number {
    try {
      return this.processes.design.objects.machine.addressOf(global);
    } catch (error) {
      throw error instanceof Halt ? new Stuck(`${global.name} has no value`) : error;
    }
  }

  initial(leaf: Leaf): Term {
    const modelled =
      this.heap.at(leaf.family.start)?.block.initial(leaf) ?? this.sequences.initial(leaf) ?? this.lists?.initial(leaf);
    const value = modelled ?? this.unknowns.leaf(leaf, this.executor.frames);
    const { type, path } = leaf.family.place;
    if (type?.kind !== "pointer" || !value.variable) return value;
    const last = path.findLast((step) => step.kind === "field");
    const name = isWritable(value) ? spellingOf(value) : undefined;
    const root = name === undefined || last?.field.isReference ? name : arrowFrom(name, last);
    const { store } = this.processes.analysis;
    this.pointees.note(value, {
      target: type.target(),
      root,
      values: () => store.loadPointer(this.placeOf(leaf), undefined),
    });
    return value;
  }

  /** Where the static pass has a leaf. */
  private placeOf({ address, family: { object, place, start, end, dimensions } }: Leaf): Abstract {
    const { lattice, objects } = this.processes.analysis;
    if (!isMadeUp(start)) return address ?? lattice.of([], [{ start, end, stride: dimensions.at(-1)!.stride }]);
    const block = this.heap.at(start)?.block;
    const slots = block ? undefined : this.approximation.staticAddresses(object);
    const holder = block?.place ?? (slots && lattice.of(slots));
    return holder === undefined || dimensions.length > (block?.index ? 1 : 0)
      ? ANY
      : objects.moved(holder, place.offset);
  }

  /** A register whose value is not known. */
  private unknownIn(frame: Frame, index: number, contexts: readonly Context[]): Term {
    const value = this.unknowns.register(frame, index);
    const { dataType, reference } = bodyOf(frame).registers[index]!;
    const values = () => this.processes.analysis.lattice.joinAll(contexts.map(({ registers }) => registers[index]!));
    const self = index === 0 ? frame.target.owner : undefined;
    const pointer = reference?.pointer ?? dataType;
    const target = self ?? (pointer?.kind === "pointer" ? pointer.target() : undefined);
    const name = value.variable!.spelling?.[0];
    const root = reference ? this.locals.nameOf(frame, reference.name) : name && `${name}->`;
    const nameOfMember = self && ((member: string) => this.locals.borrow(frame, member));
    if (target) this.pointees.note(value, { target, values, root, nameOfMember });
    return value;
  }

  call(request: Request): Reply | undefined {
    const { target, args, caller } = request;
    this.allowance?.check(caller);
    if (!target.library && !target.isUndefined) return undefined;
    if (target.tags.includes("replaces_digits")) forgetDigits(request, this.executor.memory);
    if (target.tags.includes("gives_capacity")) throw new Stuck("a container's capacity is asked for");
    if (target.intrinsic === "__dl_free") this.lists?.release(request.state, args[0]!, basesOf(args[0]!));
    // An element that may be any of several stays where it is, which only leaves more to compare.
    if (target.intrinsic === "__dl_free" && this.mayBeElement(args[0]!)) return RETURN;
    if (this.look && !this.look.followsBookkeeping && this.approximation.onlyFreesMemory(request)) return RETURN;
    const severity = args[0] && args[0].width < 64 && isConstant(args[0]) ? Number(args[0].value) : undefined;
    const report = target.intrinsic === undefined ? reportKind(target.tags, severity) : undefined;
    const control = target.intrinsic && entryOf(target.intrinsic).control;
    if (report === "assertion" || control === "fails") {
      return { kind: "fail", reason: "an assertion fails" };
    }
    if (report && this.processes.design.hasReportHandler) throw new Stuck("a report goes to a handler of the model's");
    if (report === "message") {
      if (caller.target.library) return { kind: "return" };
      throw new Stuck("a report is made");
    }
    if (report !== "error" && control !== "raises")
      return (
        this.tables.call(request, () => this.approximation.runsUsersCode(caller, request.call)) ??
        this.scheduling.call(request) ??
        callBuiltin(request, this.executor.memory, this)
      );
    const frames = [caller, ...stackOf(caller.caller).map(({ frame }) => frame)];
    const hasUnseenCallers = this.look?.callees[this.sideOf(caller)] !== undefined;
    if (hasUnseenCallers || frames.some((frame) => factsOf(bodyOf(frame)).catches))
      throw new Stuck("an exception may be caught");
    return { kind: "fail", reason: "an error ends the simulation" };
  }

  /** Whether a pointer may lead to an abstract block, and otherwise only to one that the executor has allocated. */
  private mayBeElement(pointer: Term): boolean {
    const bases = basesOf(pointer);
    const areOurs = bases.every((base) => isConstant(base) && isMadeUp(Number(base.value)));
    return areOurs && bases.some(({ value }) => this.heap.at(Number(value)));
  }

  undefinedWhen(kind: Undefined, condition: Term, state: State): void {
    // To leave out one pair of operands would only lengthen the condition.
    if (condition === this.table.false || kind === "overflowing division") return;
    const here = and(this.diagrams.toTerm(state.guard), condition);
    if (kind === "overflow" || kind === "overflowing product") this.overflows = or(this.overflows, here);
    if (kind !== "overflowing product") this.undefined = or(this.undefined, here);
  }

  approximate(obstacle: Obstacle): Term | undefined {
    if (this.look?.followsBookkeeping && !this.approximation.isPreferred(obstacle.frame, obstacle.step))
      return undefined;
    this.hasMetObstacle ||= !this.approximation.isPreferred(obstacle.frame, obstacle.step);
    const effects = this.approximation.summarise(obstacle.frame, obstacle.step)?.effects ?? [];
    this.isVague ||= effects.some((effect) => effect.kind === "write" && this.isContested(obstacle.frame, effect));
    return this.standInFor(obstacle);
  }

  protected standInFor(obstacle: Obstacle): Term | undefined {
    const { frame, step, registers } = obstacle;
    const node = this.namedValues && step.op === "call" && this.approximation.onlyAsks(obstacle) && step.site?.node;
    const cause = this.approximation.apply(obstacle);
    const self = this.approximation.rootsOf(this.sideOf(frame))[0]!.registers[0];
    const isAtHome = this.isAtHome && typeof self === "number" && registers[0] === this.table.constant(self, 64);
    if (node && cause) this.namedValues?.questions.set(cause, { node, isAtHome });
    return cause;
  }

  private sideOf({ owner }: Frame): 0 | 1 {
    return owner === this.parties[0]!.owner ? 0 : 1;
  }

  /** Whether the other segment may do something that does not commute with this effect of a frame's. */
  protected isContested(frame: Frame, effect: Effect): boolean {
    const other = this.segments[1 - this.sideOf(frame)]!;
    return this.processes.isShared(effect.start) && other.effects.some((each) => clash(effect, each));
  }

  prefersApproximation(frame: Frame, step: Step): boolean {
    const isTooMuch = this.allowance?.admits(frame, step, () => this.mayBeCut(frame, step)) === false;
    return isTooMuch || this.approximation.isPreferred(frame, step);
  }

  protected mayBeCut(frame: Frame, step: Step): boolean {
    return this.approximation.summarise(frame, step) !== undefined && this.approximation.isLibrarys(frame, step);
  }

  accessed(leaf: Leaf, writes: boolean, { guard }: State, _within: Diagram): void {
    const { family, address } = leaf;
    this.heap.noteAccess(leaf);
    if (!this.recording || isMadeUp(family.start)) return;
    const [start, end] = address === undefined ? [family.start, family.end] : [address, address + family.place.size];
    const key = `${start} ${end} ${+writes}`;
    this.recording.set(key, {
      start,
      end,
      writes,
      when: this.diagrams.or(this.recording.get(key)?.when ?? FALSE, guard),
    });
  }

  private start({ owner, process }: Party, state: State, callee: Callee | undefined) {
    const { target, contexts } = callee ?? { target: process.entry.target, contexts: [process.entry] };
    const frame = this.executor.frames.root(owner, target);
    if (process.view && !callee) return this.executor.start(frame, [this.table.constant(process.view.self, 64)], state);
    const { registers, parameterCount } = bodyOf(frame);
    const args = registers.slice(0, parameterCount).map(({ type }, index) => {
      const [value, ...others] = new Set(contexts.map((context) => context.registers[index]));
      // Among several functions, a constant of one would only add a special case.
      const isWanted = type === "ptr" || (this.look?.callees[this.sideOf(frame)]?.length ?? 1) === 1;
      const isKnown =
        isWanted && typeof value === "number" && others.length === 0 && !(type === "ptr" && isMadeUp(value));
      return isKnown ? scalar(this.table, type, value) : this.unknownIn(frame, index, contexts);
    });
    return this.executor.start(frame, args, state);
  }

  private positionOf(point: Point, owner: string): Position {
    const { frames, memory } = this.executor;
    const [caller] = point.activation.callers;
    const target: IrFunction = point.activation.context.target;
    const frame = caller ? frames.callee(this.positionOf(caller, owner), target) : frames.root(owner, target);
    memory.inherited.add(frame);
    return { frame, block: point.block, index: point.index };
  }

  /** A register keeps the one value that the static pass has for it; any other is unknown. */
  private restoreRegisters(side: number, state: State): void {
    const { evaluation, objects } = this.processes.analysis;
    const points = chainOf(this.segments[side]!.stretch.from);
    const stack = stackOf(this.positions[side]);
    const slots = stack.flatMap(({ frame }, i) =>
      bodyOf(frame).slots.map((slot) => ({
        made: evaluation.slot(points[i]!.activation.context, slot),
        real: frame.base + slot.offset,
      })),
    );
    stack.forEach((position, i) => {
      for (const register of liveAfter(position)) {
        const { type } = bodyOf(position.frame).registers[register]!;
        let value = points[i]!.activation.context.registers[register]!;
        const object = type === "ptr" && typeof value === "number" ? objects.madeUpAt(value) : undefined;
        const [slot, ...rivals] = slots.filter(
          ({ made }) => made === object?.start && object.local?.name !== undefined,
        );
        if (slot && rivals.length === 0) value = slot.real + (value as number) - slot.made;
        const isKnown = typeof value === "number" && (!object || (slot && rivals.length === 0));
        const term = isKnown
          ? scalar(this.table, type, value as number)
          : this.unknownIn(position.frame, register, [points[i]!.activation.context]);
        state.setFact(savedRegister(position.frame, register), term);
      }
    });
  }

  /** Of the temporaries of a waiting thread, only those count that its present statement can still use. */
  private liveness(states: readonly State[]): (address: number) => boolean {
    const { frames, memory } = this.executor;
    const live = new Set<number>();
    for (const state of states) {
      const registers = [...state.facts].flatMap(([name, value]) => (name.startsWith("register ") ? [value] : []));
      for (const { start } of this.approximation.reachableLocals(registers, state).keys()) live.add(start);
    }
    for (const position of frames.suspensions().flatMap(stackOf)) {
      const { instructions, terminator } = bodyOf(position.frame).blocks[position.block]!;
      const { site } = callAt(position);
      const rest = [...instructions.slice(position.index), terminator];
      const end = rest.findIndex(
        (step) => site && "site" in step && step.site && step.site.statement !== site.statement,
      );
      for (const value of (end < 0 ? rest : rest.slice(0, end)).flatMap(valuesOf)) {
        if (value.op === "slot") live.add(position.frame.base + value.slot.offset);
      }
    }
    return (address) => {
      const frame = frames.frameAt(address);
      const object = frame && memory.objectAt(address);
      if (!frame || !object) return true;
      return (
        live.has(object.start) ||
        bodyOf(frame).slots.some(({ offset, name }) => name !== undefined && frame.base + offset === object.start)
      );
    };
  }
}

/** What a pointer may have been computed from. */
function basesOf(pointer: Term): Term[] {
  const reached = new Set([pointer]);
  const partsOf = ({ op, args }: Term): readonly Term[] =>
    op === "ite" ? args.slice(1) : op === "element" || op === "sum" ? args.slice(0, 1) : [];
  for (const term of reached) for (const part of partsOf(term)) reached.add(part);
  return [...reached].filter((term) => partsOf(term).length === 0);
}
