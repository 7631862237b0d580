// Gathers the functions that a design can reach after elaboration, with copies for the objects that they work on.
import type { Design } from "../../kernel/elaboration/design";
import type { RecordType, Scalar, VirtualMethod, VirtualTable } from "../../ir/data-type";
import type { BasicBlock, Body, Call, Instruction, IrFunction, Terminator, Value } from "../../ir/ir";
import { assignedBy, successorsOf, visitValues, withOperands } from "../../ir/visitors";
import { Halt } from "../../execution/outcome";
import type { Node } from "../../frontend/syntax/ast";
import { livenessOf, withoutDeadAssignments } from "../../ir/liveness";
import { Refusal } from "../refusal";
import { withoutSmallBranches } from "./branchless";
import { dispatcherBody, overridersOf, pointeesOf, type Choice, type Dispatcher } from "./dispatchers";
import { addressIn, Folder, isSettled, moved, type Knowledge } from "./settled-values";
import { refusalOf } from "./intrinsics";
import { Routine } from "./routine";
import { unrolled } from "../../ir/unrolling";

/** Instructions in all the copies of one function. Beyond this they cost more in the cache than they save. */
const COPY_BUDGET = 1500;
const NEVER_REACHED: BasicBlock = { instructions: [], terminator: { op: "unreachable" } };

interface Rewriting extends Knowledge {
  readonly routine: Routine;
  readonly body: Body;
  readonly registers: Map<number, Value>;
  /** The registers that get one value, before any use. */
  readonly single: ReadonlySet<number>;
}

export class Specialiser {
  readonly routines: Routine[] = [];
  readonly folder: Folder;
  /** Every small constant pointer in the code, among which are the ids of the types that it names. */
  readonly typeIds = new Set<number>();
  private readonly byKey = new Map<string, Routine>();
  private readonly pending: (() => void)[] = [];
  private readonly spent = new Map<IrFunction, number>();
  private readonly dispatchers = new Map<string, Dispatcher>();
  private readonly constructed = new Set<RecordType>();

  /** `pointees` starts with the functions to which the image may hold pointers. */
  constructor(
    private readonly design: Design,
    private readonly pointees: Set<IrFunction>,
  ) {
    this.folder = new Folder(design);
  }

  get tables(): VirtualTable[] {
    const tables = [];
    for (let table; (table = this.design.program.tableById(tables.length + 1));) tables.push(table);
    return tables;
  }

  /** The routine for calls whose settled arguments are these. */
  routineFor(source: IrFunction, args: readonly (Value | undefined)[], cause: Node | undefined): Routine {
    const keyOf = (arg: Value | undefined) => (arg?.op === "const" ? `#${arg.value}` : addressIn(arg));
    const isCopy = args.some((arg) => arg !== undefined);
    const key = isCopy ? `${source.id} ${args.map(keyOf).join()}` : `${source.id}`;
    const known = this.byKey.get(key);
    if (known) return known;
    if (isCopy && !this.affordsCopy(source)) return this.routineFor(source, [], cause);

    const routine = this.add(source.name, source.returns, cause, source);
    this.byKey.set(key, routine);
    if (isCopy) this.rewrite(routine, source.library ? source.body() : unrolled(source.body()), args);
    else this.pending.push(() => this.rewrite(routine, source.body(), []));
    return routine;
  }

  /** A routine that only the scheduler calls, on each object that this is asked for. */
  sharedBy(source: IrFunction, self: number, cause: Node | undefined): Routine {
    const key = `${source.id} shared`;
    if (!this.byKey.has(key)) {
      const routine = this.add(source.name, source.returns, cause, source);
      this.byKey.set(key, routine);
      this.pending.push(() => this.rewrite(routine, source.body(), []));
    }
    this.byKey.get(key)!.selves.push(self);
    return this.byKey.get(key)!;
  }

  /** The rest of a call that is under way, whose slots lie at `frame`. */
  continuation(source: IrFunction, body: Body, frame: number): Routine {
    const routine = this.add(source.name, source.returns, undefined, source);
    this.rewrite(routine, body, [], frame);
    return routine;
  }

  dispatcher(
    method: VirtualMethod | undefined,
    parameters: Scalar[],
    returns: Scalar | undefined,
    cause?: Node,
  ): Routine {
    const key = `${method?.id} ${parameters.join()} ${returns}`;
    if (!this.dispatchers.has(key)) {
      const routine = this.add(method ? `virtual ${method.name}` : "call through a pointer", returns, cause);
      this.dispatchers.set(key, { routine, method, parameters });
    }
    return this.dispatchers.get(key)!.routine;
  }

  /** Goes on until no call leads to new code, and no new code makes a further kind of object or takes an address. */
  complete(): void {
    let before;
    do {
      before = this.extent();
      for (let work; (work = this.pending.pop());) work();
      for (const type of this.constructed) for (const table of this.tables) table.during(type);
      const { tables } = this;
      for (const dispatcher of [...this.dispatchers.values()]) {
        const { routine, method } = dispatcher;
        const choices: Choice[] = method
          ? overridersOf(method, tables, (id) => this.design.program.functionById(id)!)
          : pointeesOf(dispatcher, this.pointees);
        this.rewrite(routine, dispatcherBody(dispatcher, choices), []);
      }
    } while (this.pending.length > 0 || this.extent() !== before);
  }

  private extent(): number {
    return this.routines.length + this.tables.length + this.pointees.size;
  }

  private add(name: string, returns: Scalar | undefined, cause: Node | undefined, source?: IrFunction): Routine {
    const routine = new Routine(this.routines.length, name, returns, cause, source);
    this.routines.push(routine);
    return routine;
  }

  private affordsCopy(source: IrFunction): boolean {
    const instructions = source.body().blocks.flatMap((block) => block.instructions);
    // A constructor or a destructor changes the type of its object.
    if (instructions.some(({ op }) => op === "tables")) return false;
    const spent = this.spent.get(source) ?? 0;
    this.spent.set(source, spent + instructions.length + 1);
    return spent < COPY_BUDGET;
  }

  private rewrite(routine: Routine, body: Body, args: readonly (Value | undefined)[], frame?: number): void {
    const single = singlyAssigned(body);
    const known = args.flatMap((arg, index) => (arg && single.has(index) ? [[index, arg] as const] : []));
    const state: Rewriting = { routine, body, registers: new Map(known), single, frame };
    const blocks = body.blocks.map(() => NEVER_REACHED);
    // Depth first, which comes to each assignment before the uses that it dominates.
    for (const waiting = [0]; waiting.length > 0;) {
      const index = waiting.pop()!;
      if (blocks[index] !== NEVER_REACHED) continue;
      const { instructions, terminator } = body.blocks[index]!;
      const block = {
        instructions: instructions.flatMap((instruction) => this.instruction(instruction, state) ?? []),
        terminator: this.terminator(terminator, state),
      };
      blocks[index] = block;
      for (const register of state.registers.keys()) if (!single.has(register)) state.registers.delete(register);
      waiting.push(...successorsOf(block.terminator));
      for (const step of block.instructions)
        if (step.op === "call" && step.unwind !== undefined) waiting.push(step.unwind);
      for (const statement of [...block.instructions, block.terminator])
        visitValues(statement, (value) => this.note(value));
    }
    routine.code = { ...body, blocks };
    // Only a copy is finished before its caller, who can then use what it returns.
    if (args.length > 0) summarise(routine);
    routine.code = withoutSmallBranches(withoutDeadAssignments(routine.code));
  }

  private note(value: Value): void {
    if (value.op === "function") this.pointees.add(value.target);
    else if (value.op === "const" && value.type === "ptr") this.typeIds.add(Number(value.value));
  }

  private fold(value: Value, state: Rewriting): Value {
    try {
      return this.folder.fold(value, state);
    } catch (error) {
      if (error instanceof Halt) throw new Refusal(`a global's first value: ${error.message}`, state.routine.cause);
      throw error;
    }
  }

  private instruction(instruction: Instruction, state: Rewriting): Instruction | undefined {
    const fold = (value: Value) => this.fold(value, state);
    switch (instruction.op) {
      case "assign":
        return assignment(instruction.register, fold(instruction.value), state);
      case "store":
      case "copy":
      case "zero":
        return withOperands(instruction, fold);
      case "tables":
        instruction.type.tables();
        if (!instruction.complete) this.constructed.add(instruction.type);
        return withOperands(instruction, fold);
      case "unmodelled":
        if (!state.routine.library) throw new Refusal(instruction.reason, instruction.node);
        return instruction;
      case "call": {
        const call = this.call(instruction, state);
        const { target } = call.callee as { target: IrFunction };
        if (call.result === undefined) return call;
        state.registers.delete(call.result);
        if (!(target instanceof Routine) || !target.result) return call;
        const rest = assignment(call.result, target.result, state);
        return target.isPure ? rest : call;
      }
    }
  }

  private call(call: Call, state: Rewriting): Call {
    const { callee, result } = call;
    const args = call.args.map((arg) => this.fold(arg, state));
    const cause = call.site?.node ?? state.routine.cause;
    const via = (target: IrFunction, given: Value[]): Call => ({
      ...call,
      callee: { kind: "direct", target },
      args: given,
    });
    const dispatched = (method: VirtualMethod | undefined, given: Value[]) => {
      const returns = result === undefined ? undefined : state.body.registers[result]!.type;
      return via(
        this.dispatcher(
          method,
          given.map(({ type }) => type),
          returns,
          cause,
        ),
        given,
      );
    };
    const direct = (target: IrFunction, given: Value[]) => {
      if (target instanceof Routine) return via(target, given);
      const refusal = target.intrinsic && refusalOf(target.intrinsic);
      if (refusal) throw new Refusal(refusal, cause);
      if (target.intrinsic) return via(target, given);
      // `sc_main` goes on to destroy the objects, so it cannot count on their types.
      return via(
        this.routineFor(target, state.frame === undefined ? this.worthKnowing(target, given) : [], cause),
        given,
      );
    };

    if (callee.kind === "direct") return direct(callee.target, args);
    if (callee.kind === "indirect") return dispatched(undefined, [this.fold(callee.pointer, state), ...args]);
    const [object, ...rest] = args as [Value, ...Value[]];
    const overrider = state.frame === undefined && this.folder.tableOf(object)?.dispatch(callee.method);
    if (!overrider) return dispatched(callee.method, args);
    return direct(this.design.program.functionById(overrider.target)!, [moved(object, overrider.adjust), ...rest]);
  }

  /** The arguments for which a function is copied: the design's objects, and the index into a vector of them. */
  private worthKnowing(target: IrFunction, args: readonly Value[]): (Value | undefined)[] {
    const isLookUp = target.library && args.length > 0 && this.folder.isVector(args[0]!);
    return args.map((arg) => ((isLookUp && isSettled(arg)) || this.folder.tableOf(arg) ? arg : undefined));
  }

  private terminator(terminator: Terminator, state: Rewriting): Terminator {
    switch (terminator.op) {
      case "branch": {
        const condition = this.fold(terminator.condition, state);
        if (condition.op !== "const") return { ...terminator, condition };
        return { op: "jump", target: condition.value ? terminator.whenTrue : terminator.whenFalse };
      }
      case "switch":
        return { ...terminator, value: this.fold(terminator.value, state) };
      case "return":
        return { op: "return", value: terminator.value && this.fold(terminator.value, state) };
      default:
        return terminator;
    }
  }
}

/** Undefined where every use can take the value instead. Any other register is known only to the end of its block. */
function assignment(register: number, value: Value, { single, registers }: Rewriting): Instruction | undefined {
  if (isSettled(value)) registers.set(register, value);
  else registers.delete(register);
  return single.has(register) && isSettled(value) ? undefined : { op: "assign", register, value };
}

const singles = new WeakMap<Body, Set<number>>();

function singlyAssigned(body: Body): ReadonlySet<number> {
  let single = singles.get(body);
  if (single) return single;
  const { atStart } = livenessOf(body);
  const counts = body.registers.map((_, index) => Number(index < body.parameterCount || atStart.has(index)));
  for (const { instructions } of body.blocks) {
    for (const register of instructions.map(assignedBy)) if (register !== undefined) counts[register]!++;
  }
  singles.set(body, (single = new Set(counts.flatMap((count, index) => (count === 1 ? [index] : [])))));
  return single;
}

function summarise(routine: Routine): void {
  const reached = routine.body().blocks.filter((block) => block !== NEVER_REACHED);
  const [first, ...others] = reached.flatMap(({ terminator }) =>
    terminator.op === "return" ? [terminator.value] : [],
  );
  routine.result = first && others.length === 0 && isSettled(first) ? first : undefined;
  routine.isPure = reached.every(
    ({ instructions, terminator }) => instructions.length === 0 && ["jump", "return"].includes(terminator.op),
  );
}
