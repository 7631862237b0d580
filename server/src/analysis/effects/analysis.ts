// Follows all the code that processes can reach, over the elaborated heap, until nothing new is learned.
//
// A function is analysed once for each set of arguments, in no order of its statements. Memory that nothing writes
// keeps its elaborated value, so ports, virtual calls and configuration resolve as they will at run time.
import { SCALAR_BYTES } from "../../ir/data-type";
import { type Call, type Instruction, type IrFunction, isSiteless, type Terminator, type Value } from "../../ir/ir";
import { successorsOf, type Step } from "../../ir/visitors";
import { flowOf } from "../../ir/flow";
import type { DesignView } from "./design-view";
import type { Budget } from "./budget";
import { Context, StepFacts } from "./context";
import { Evaluation, type Here } from "./evaluation";
import { factsOf, functionOf } from "./function-facts";
import { Intrinsics } from "./intrinsics";
import { Objects, pointerOffsets } from "./objects";
import { TooFine, type Precision } from "./precision";
import { Store } from "./store";
import { ANY, exactOf, isMethodSet, keyOf, Lattice, NOTHING, spreadsOf, type Abstract } from "./values";

/** Deeper calls wait in the queue, to spare JavaScript's stack. */
const DEEPEST_NESTING = 200;

export class Analysis {
  readonly lattice: Lattice;
  readonly objects: Objects;
  readonly store: Store;
  readonly evaluation: Evaluation;
  readonly intrinsics: Intrinsics;
  /** All that it has followed. */
  readonly functions = new Set<IrFunction>();
  private readonly contexts = new Map<string, Context>();
  private readonly variants = new Map<string, number>();
  private readonly stale = new Set<Context>();
  private heapContexts = 0;
  private created = 0;
  private nesting = 0;

  constructor(
    readonly design: DesignView,
    readonly precision: Precision,
    readonly budget: Budget,
  ) {
    this.lattice = new Lattice(budget);
    this.objects = new Objects(design.objects, this.lattice);
    this.store = new Store(this.objects, this.lattice, design);
    this.evaluation = new Evaluation(design.program, this.lattice, this.objects, this.store);
    this.intrinsics = new Intrinsics(this);
  }

  /** A context that no other calls. */
  root(target: IrFunction, args: readonly Abstract[], resumed?: Context["resumed"]): Context {
    const context = this.create(target, `root ${this.created}`, undefined);
    context.resumed = resumed;
    this.pass(context, args);
    context.invalidate();
    return context;
  }

  rootUpdate(channel: number): void {
    const update = this.design.updateOf(channel);
    if (update && !this.design.isPlainSignal(channel)) this.root(update.target, [update.self]);
  }

  settle(): void {
    for (const context of this.stale) this.refresh(context);
  }

  /** The context of a call, brought up to date. */
  enter(target: IrFunction, args: readonly Abstract[], caller: Context, earlier: readonly Context[] = []): Context {
    const context = this.contextFor(target, args, caller, earlier);
    if (this.pass(context, args)) context.invalidate();
    if (context.isStale && !context.isRunning && this.nesting < DEEPEST_NESTING) this.refresh(context);
    context.callers.add(caller);
    return context;
  }

  /** The contexts of a virtual call, one for each object. */
  dispatch(
    call: Call & { callee: { kind: "virtual" } },
    args: readonly Abstract[],
    here: Here,
    earlier: readonly Context[],
  ): Callee[] {
    return this.evaluation.dynamicObjects(args[0]!, here).flatMap(({ address, table }) => {
      const found = table.dispatch(call.callee.method);
      const target = found && this.design.program.functionById(found.target);
      if (!target) return [];
      const self = this.objects.moved(address, found.adjust);
      return [{ target, args: args.with(0, self), earlier: earlier.filter(({ registers }) => registers[0] === self) }];
    });
  }

  private contextFor(
    target: IrFunction,
    args: readonly Abstract[],
    caller: Context,
    earlier: readonly Context[],
  ): Context {
    const { registers } = target.body();
    const isPointer = (i: number): boolean => registers[i]?.type === "ptr" || isMethodSet(args[i]!);
    let pointers = String(target.id);
    let numbers = "";
    /** The same, with all objects of one type that are made during simulation taken for one. */
    let family = `${caller.root.id}:${target.id}`;
    let hasObject = false;
    let usesHeap = false as boolean;
    args.forEach((arg, i) => {
      if (isPointer(i)) {
        pointers += `,${keyOf(arg)}`;
        const madeUp = arg === this.objects.text ? undefined : this.objects.madeUpAt(highest(arg));
        family += madeUp ? `,*${madeUp.type?.id ?? ""}` : `,${keyOf(arg)}`;
        usesHeap ||= madeUp !== undefined && !madeUp.local;
        hasObject ||= typeof arg !== "number" || (arg !== this.objects.text && this.objects.at(arg) !== undefined);
      } else if (typeof arg === "number") numbers += `;${i}=${arg}`;
    });
    // What a factory allocates belongs to whoever called it, unless it is the library's bookkeeping.
    if (!hasObject && target.returns === "ptr" && !target.tags.includes("quiet")) pointers += `@${caller.id}`;
    const existing = this.contexts.get(pointers + numbers);
    if (existing) return existing;
    const variants = this.variants.get(pointers) ?? 0;
    const relatives = family.includes("*") ? (this.variants.get(family) ?? 0) : undefined;
    const isCrowded = relatives !== undefined && relatives >= this.precision.relatives;
    const key = isCrowded ? family : variants < this.precision.variants ? pointers + numbers : pointers;
    const general = this.contexts.get(key);
    if (general) return general;

    for (let ancestor: Context | undefined = caller; ancestor; ancestor = ancestor.creator) {
      if (ancestor.target === target && this.isRecursion(ancestor, args)) return ancestor;
    }
    // The arguments of a call only ever grow, so a context that serves this call alone can grow with them.
    const own = earlier.find((each) => each.target === target && each.creator === caller && each.callers.size === 1);
    // A function that could not be typed takes none of its arguments.
    const canGrow =
      own &&
      args
        .slice(0, own.body.parameterCount)
        .every((arg, i) => this.joined(own, i, arg) === (isPointer(i) || arg !== NOTHING ? arg : ANY));
    if (numbers !== "") this.variants.set(pointers, variants + 1);
    if (!canGrow && relatives !== undefined) this.variants.set(family, relatives + 1);
    if (!canGrow && usesHeap && ++this.heapContexts > this.precision.heapContexts) throw new TooFine();
    if (!canGrow) return this.create(target, key, caller);
    this.contexts.delete(own.key);
    this.contexts.set((own.key = key), own);
    return own;
  }

  /** A call on another object of the machine is delegation, as through a chain of buses, and comes to an end. */
  private isRecursion(ancestor: Context, [self]: readonly Abstract[]): boolean {
    if (!ancestor.target.owner || typeof self !== "number" || this.objects.madeUpAt(self)) return true;
    return ancestor.registers[0] === self;
  }

  private create(target: IrFunction, key: string, creator: Context | undefined): Context {
    const context = new Context(this.created++, target, key, creator, this.stale);
    const { zeroed, varying } = factsOf(context.body);
    for (const register of zeroed) context.registers[register] = 0;
    for (const register of varying) context.registers[register] = ANY;
    this.functions.add(target);
    this.contexts.set(key, context);
    context.invalidate();
    return context;
  }

  private joined({ registers, body }: Context, register: number, value: Abstract): Abstract {
    const old = registers[register]!;
    return this.lattice.joinAs(body.registers[register]!.type, old, value);
  }

  private assign(context: Context, register: number, value: Abstract): boolean {
    const old = context.registers[register];
    return old !== (context.registers[register] = this.joined(context, register, value));
  }

  private pass(context: Context, args: readonly Abstract[]): boolean {
    const count = context.resumed ? args.length : Math.min(args.length, context.body.parameterCount);
    let changed = false;
    for (let i = 0; i < count; i++) changed = this.assign(context, i, args[i]!) || changed;
    return changed;
  }

  private refresh(context: Context): void {
    this.stale.delete(context);
    if (!context.isStale) return;
    const { result, returns, throws, waits } = context;
    context.isStale = false;
    context.isRunning = true;
    this.nesting++;
    const hasLoops = flowOf(context.body).loopEnd.size > 0;
    while (this.sweep(context) && hasLoops);
    this.nesting--;
    context.isRunning = false;
    const same =
      result === context.result && returns === context.returns && throws === context.throws && waits === context.waits;
    if (!same) for (const caller of context.callers) caller.invalidate();
  }

  /** Goes once through the blocks that can be reached, and says whether that taught it anything. */
  private sweep(context: Context): boolean {
    const { body, resumed } = context;
    const { order, rank } = flowOf(body);
    const before = [...context.registers];
    const reached = new Set([resumed?.block ?? 0]);
    const visited = new Set<number>();
    for (let position = 0; position < order.length; position++) {
      const block = order[position]!;
      if (!reached.has(block) || visited.has(block) || resumed?.within.has(block) === false) continue;
      visited.add(block);
      const { instructions, terminator } = body.blocks[block]!;
      const first = block === resumed?.block && !resumed.repeats ? resumed.index : 0;
      const passes = instructions.slice(first, resumed?.ends.get(block)).every((step) => {
        const facts = this.instruction(step, context);
        if (facts.unwinds) reached.add((step as Call).unwind!);
        return facts.returns;
      });
      if (!passes || resumed?.ends.has(block)) continue;
      for (const target of (context.successors[block] = this.terminator(terminator, context))) {
        if (!reached.has(target)) position = Math.min(position, rank[target]! - 1);
        reached.add(target);
      }
    }
    return before.some((value, i) => value !== context.registers[i]);
  }

  private begin(step: Step, context: Context): Here {
    this.budget.spend(1);
    const facts = new StepFacts();
    context.steps.set(step, facts);
    return { context, facts };
  }

  private instruction(step: Instruction, context: Context): StepFacts {
    const { evaluation, store } = this;
    const earlier = context.steps.get(step)?.callees ?? [];
    const here = this.begin(step, context);
    switch (step.op) {
      case "assign": {
        const value = evaluation.value(step.value, here);
        const { pointsTo } = context.body.registers[step.register]!;
        this.assign(context, step.register, pointsTo ? this.objects.narrowed(value, pointsTo) : value);
        break;
      }
      case "store": {
        const [pointer, value] = [evaluation.value(step.address, here), evaluation.value(step.value, here)];
        evaluation.touch("write", pointer, SCALAR_BYTES[step.value.type], step, here);
        if (step.value.type === "ptr" || isMethodSet(value)) store.storePointer(pointer, value);
        break;
      }
      case "copy": {
        const [to, from] = [evaluation.value(step.to, here), evaluation.value(step.from, here)];
        evaluation.touch("read", from, step.size, { site: step.fromSite, quiet: step.quiet }, here);
        evaluation.touch("write", to, step.size, step, here);
        for (const offset of pointerOffsets(step.type)) {
          const value = store.loadPointer(this.objects.moved(from, offset), context);
          store.storePointer(this.objects.moved(to, offset), value);
        }
        break;
      }
      case "zero": {
        const pointer = evaluation.value(step.address, here);
        evaluation.touch("write", pointer, step.size, step, here);
        store.clearPointers(pointer, step.size);
        break;
      }
      case "tables": {
        // While a base is constructed or destroyed, its own overriders run; the complete object's stand in for them.
        const object = evaluation.value(step.object, here);
        for (const { offset, table } of step.complete ? step.type.tables() : []) {
          store.storePointer(this.objects.moved(object, offset), table.id);
        }
        break;
      }
      case "unmodelled":
        here.facts.gap = { reason: step.reason, node: isSiteless(context.target) ? undefined : step.node };
        break;
      case "call":
        this.call(step, here, earlier);
    }
    return here.facts;
  }

  private call(call: Call, here: Here, earlier: readonly Context[]): void {
    const { context, facts } = here;
    const args = call.args.map((arg) => this.evaluation.value(arg, here));
    const callees = this.calleesOf(call, args, here, earlier);
    const isPointer = call.result !== undefined && context.body.registers[call.result]!.type === "ptr";
    let result: Abstract = callees.length === 0 && !isPointer ? ANY : NOTHING;
    let returns = callees.length === 0;
    let throws = false;
    this.budget.spend(callees.length);
    for (const callee of callees) {
      const outcome =
        this.intrinsics.call(callee.target, callee.args, call, here) ??
        this.enter(callee.target, callee.args, context, callee.earlier);
      if (outcome instanceof Context) {
        facts.callees.push(outcome);
        context.waits ||= outcome.waits;
      }
      result = this.lattice.joinAs(isPointer ? "ptr" : undefined, result, outcome.result);
      returns ||= outcome.returns;
      throws ||= outcome.throws;
    }
    if (call.result !== undefined) this.assign(context, call.result, result);
    context.waits ||= facts.wait?.suspends === true;
    context.throws ||= throws && call.unwind === undefined;
    facts.returns = returns;
    // The kernel throws too, out of a wait or an intrinsic, so a handler of the user's always counts.
    facts.unwinds = call.unwind !== undefined && (throws || (!context.target.library && factsOf(context.body).catches));
  }

  private calleesOf(call: Call, args: readonly Abstract[], here: Here, earlier: readonly Context[]): Callee[] {
    const { callee } = call;
    if (callee.kind === "direct") return [{ target: callee.target, args, earlier }];
    if (callee.kind === "virtual") return this.dispatch({ ...call, callee }, args, here, earlier);
    const method = methodPointerIn(callee.pointer);
    const pointer = this.evaluation.value(method ?? callee.pointer, here);
    if (pointer === ANY)
      here.facts.gap = { reason: "the target of a call through a pointer is not known", node: undefined };
    const [object] = call.args;
    const self = method && object?.op === "element" ? this.evaluation.value(object.base, here) : undefined;
    return exactOf(pointer).flatMap((bits) => {
      const { target, adjust } = functionOf(this.design.program, bits);
      return target
        ? [{ target, args: self === undefined ? args : args.with(0, this.objects.moved(self, adjust)), earlier }]
        : [];
    });
  }

  private terminator(step: Terminator, context: Context): readonly number[] {
    if (step.op === "jump" || step.op === "unreachable") return successorsOf(step);
    const operand = step.op === "branch" ? step.condition : step.value;
    const value = operand ? this.evaluation.value(operand, this.begin(step, context)) : NOTHING;
    if (step.op === "return") {
      context.returns = true;
      context.result = this.lattice.joinAs(operand?.type, context.result, value);
      return [];
    }
    if (typeof value !== "number") return successorsOf(step);
    if (step.op === "branch") return [value ? step.whenTrue : step.whenFalse];
    return [step.cases.find((each) => Number(each.value) === value)?.target ?? step.otherwise];
  }
}

const highest = (pointer: Abstract): number =>
  Math.max(exactOf(pointer).at(-1) ?? 0, spreadsOf(pointer).at(-1)?.start ?? 0);

/** A call through a pointer to a method takes the function from its lower half. */
function methodPointerIn(pointer: Value): Value | undefined {
  const half = pointer.op === "convert" ? pointer.operand : undefined;
  return half?.op === "convert" && half.operand.type === "u64" ? half.operand : undefined;
}

export interface Callee {
  readonly target: IrFunction;
  readonly args: readonly Abstract[];
  /** The contexts that this call had when it was last analysed. */
  readonly earlier: readonly Context[];
}
