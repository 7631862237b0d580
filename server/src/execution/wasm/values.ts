// Writes the IR's values, and its instructions other than calls, as WebAssembly.
import type { Scalar } from "../../ir/data-type";
import type { Call, Instruction, Unmodelled, Value } from "../../ir/ir";
import { partsOf } from "../../ir/visitors";
import { FIRST_ADDRESS } from "../memory";
import { FIRST_OBJECT } from "../memory-map";
import { isFloat, low, isSigned } from "../../ir/scalars";
import { compare, convert, divideSigned, loadOf, negate, operate, store, wasmType } from "./arithmetic";
import { type Code, I32, Op, V128 } from "./encoding";
import { DynamicTypeWriter } from "./dynamic-types";
import type { Globals } from "./globals";
import type { HostCalls } from "./host-calls";
import { WideWriter } from "./wide";
import { WIDE } from "../scalars";

type Of<Kind extends Value["op"]> = Extract<Value, { op: Kind }>;

/** Objects of up to so many bytes are moved and cleared piece by piece, since the bulk operations are calls. */
const SMALL_OBJECT = 256;
const MEMORY_COPY = [Op.prefix, 10, 0, 0];
const MEMORY_FILL = [Op.prefix, 11, 0];

const isVector = (type: Scalar): type is "i128" | "u128" => wasmType(type) === V128;

/** False for a global that is not admitted. */
export function isExpressible(value: Value, globals: Globals): boolean {
  if (value.op === "global") return globals.admits(value.global);
  return partsOf(value).every((part) => isExpressible(part, globals));
}

function* piecesOf(size: number): Generator<readonly [Scalar, number]> {
  for (let at = 0; at < size;) {
    const left = size - at;
    yield [left >= 8 ? "i64" : left >= 4 ? "i32" : "u8", at];
    at += left >= 8 ? 8 : left >= 4 ? 4 : 1;
  }
}

export class ValueWriter {
  private readonly locals = new Map<number, number>();

  constructor(
    private readonly code: Code,
    private readonly registers: readonly { readonly type: Scalar }[],
    private readonly globals: Globals,
    private readonly host: HostCalls,
    /** The local that holds the frame's address. */
    private readonly frame: number,
  ) {}

  bind(register: number, local: number): void {
    this.locals.set(register, local);
  }

  localOf(register: number): number {
    let local = this.locals.get(register);
    if (local === undefined) this.bind(register, (local = this.code.local(wasmType(this.registers[register]!.type))));
    return local;
  }

  instruction(instruction: Exclude<Instruction, Call | Unmodelled>): void {
    const { code } = this;
    switch (instruction.op) {
      case "assign":
        this.as(this.registers[instruction.register]!.type, instruction.value);
        code.set(this.localOf(instruction.register));
        return;
      case "store": {
        const offset = this.indexAndOffset(instruction.address);
        this.value(instruction.value);
        return store(code, instruction.value.type, offset);
      }
      case "copy":
        return this.copy(instruction.to, instruction.from, instruction.size);
      case "zero":
        return this.copy(instruction.address, undefined, instruction.size);
      case "tables":
        return this.about(instruction.object).writeTables(instruction.type, instruction.complete);
    }
  }

  /** Converts only where WebAssembly tells the two types apart. */
  as(type: Scalar, value: Value): void {
    this.value(value);
    if (wasmType(type) !== wasmType(value.type)) this.convert(value.type, type);
  }

  /** An `i32` that is zero where the value is. */
  condition(value: Value): void {
    this.value(value);
    if (wasmType(value.type) !== I32) this.convert(value.type, "bool");
  }

  /** Branches where the truth of the value is `when`. `&&` and `||` become branches of their own, and yield no value. */
  branchIf(value: Value, when: boolean, label: unknown): void {
    const { code } = this;
    if (value.op === "const") return void ((Number(value.value) !== 0) === when && code.branch(label));
    if (value.op === "unary" && value.operator === "not") return this.branchIf(value.operand, !when, label);
    if (value.op !== "select" || value.type !== "bool" || isBranchless(value)) {
      this.condition(value);
      return void (when ? code : code.op(Op.isZero)).branch(label, Op.brIf);
    }
    const [end, otherwise] = [{}, {}];
    code.open(Op.block, end).open(Op.block, otherwise);
    this.branchIf(value.condition, false, otherwise);
    this.branchIf(value.whenTrue, when, label);
    code.branch(end).close();
    this.branchIf(value.whenFalse, when, label);
    code.close();
  }

  value(value: Value): void {
    const { code } = this;
    switch (value.op) {
      case "const":
        return void code.constant(wasmType(value.type), wasmType(value.type) === I32 ? low(value.value) : value.value);
      case "register":
        return void code.get(this.localOf(value.index));
      case "function":
        return void code.i32(value.target.id);
      case "slot":
      case "global":
      case "offset":
      case "element":
        return this.address(value, 0);
      case "load":
        return void code.access(loadOf(value.type), this.indexAndOffset(value.address));
      case "unary":
        return this.unary(value);
      case "binary":
        return this.binary(value);
      case "compare":
        this.value(value.left);
        this.as(value.left.type, value.right);
        if (isVector(value.left.type)) return new WideWriter(code).compare(value.operator, value.left.type);
        return compare(code, value.operator, value.left.type);
      case "convert":
        this.value(value.operand);
        return this.convert(value.operand.type, value.type);
      case "select":
        return this.select(value);
      case "dynamicCast":
        return this.about(value.object).cast(value.target);
      case "dynamicType":
        return this.about(value.object).dynamicType();
    }
  }

  private convert(from: Scalar, to: Scalar): void {
    const { code, host } = this;
    if (isVector(from) === isVector(to)) return isVector(to) ? undefined : convert(code, from, to);
    if (isFloat(from) || isFloat(to)) {
      const work = isVector(to) ? WIDE[to].fromFloat : Number;
      code.indexed(Op.call, host.pure("convert", [from], to, work));
    } else if (isVector(to)) new WideWriter(code).widen(from);
    else new WideWriter(code).narrow(to);
  }

  private about(object: Value): DynamicTypeWriter {
    this.value(object);
    return new DynamicTypeWriter(this.code, this.host);
  }

  /** Where an address lies in the memory. That of a null pointer wraps around, and so traps. */
  private index(address: Value, offset = 0): void {
    this.address(address, offset - FIRST_ADDRESS);
  }

  /**
   * As `index`, but returns a constant for the load or the store to add, which saves an instruction. That sum does not
   * wrap around, so what it is added to must itself lie in the memory, as all does that is near an object.
   */
  private indexAndOffset(address: Value): number {
    let [base, offset] = [address, 0];
    for (; base.op === "offset"; base = base.base) offset += base.bytes;
    if (base.op === "slot") offset += base.slot.offset;
    if (base.op === "global" || offset < 0 || offset >= FIRST_OBJECT - FIRST_ADDRESS) offset = 0;
    this.index(address, -offset);
    return offset;
  }

  private address(value: Value, offset: number): void {
    const { code } = this;
    switch (value.op) {
      case "offset":
        return this.address(value.base, offset + value.bytes);
      case "slot":
        return void code.get(this.frame).plus(value.slot.offset + offset);
      case "global":
        return this.globals.write(code, value.global, offset);
      case "element":
        this.address(value.base, offset);
        this.as("i32", value.index);
        return void code.i32(value.stride).op(Op.mul, Op.add);
      default:
        this.as("ptr", value);
        code.plus(offset);
    }
  }

  /** Clears where there is no source. */
  private copy(to: Value, from: Value | undefined, size: number): void {
    const { code } = this;
    this.index(to);
    if (from) this.index(from);
    if (size > SMALL_OBJECT)
      return void (from
        ? code.i32(size).op(...MEMORY_COPY)
        : code
            .i32(0)
            .i32(size)
            .op(...MEMORY_FILL));
    const [target, source] = [code.local(I32), from && code.local(I32)];
    if (source !== undefined) code.set(source);
    code.set(target);
    for (const [type, at] of piecesOf(size)) {
      code.get(target);
      if (source === undefined) code.constant(wasmType(type), 0);
      else code.get(source).access(loadOf(type), at);
      store(code, type, at);
    }
  }

  private unary({ operator, operand, type }: Of<"unary">): void {
    const { code } = this;
    if (operator === "not") {
      this.condition(operand);
      return void code.op(Op.isZero);
    }
    if (isVector(type)) {
      const left: Value = { op: "const", type, value: operator === "neg" ? 0 : -1 };
      return this.binary({ op: "binary", type, operator: "sub", left, right: operand });
    }
    this.as(type, operand);
    if (operator === "neg") negate(code, type);
    else operate(code.constant(wasmType(type), -1), "xor", type);
  }

  private binary({ operator, left, right, type }: Of<"binary">): void {
    this.as(type, left);
    this.as(type, right);
    if (isVector(type)) {
      const divider = () => this.host.pure(`${operator} ${type}`, [type, type], type, WIDE[type][operator]);
      return new WideWriter(this.code).operate(operator, type, divider);
    }
    const mayOverflow = operator === "div" && isSigned(type) && (right.op !== "const" || right.value < 0);
    if (mayOverflow) divideSigned(this.code, type);
    else operate(this.code, operator, type);
  }

  private select(value: Of<"select">): void {
    const { code } = this;
    const { condition, whenTrue, whenFalse, type } = value;
    if (isBranchless(value)) {
      this.as(type, whenTrue);
      this.as(type, whenFalse);
      this.condition(condition);
      return void code.op(Op.select);
    }
    this.condition(condition);
    code.open(Op.if, undefined, wasmType(type));
    this.as(type, whenTrue);
    code.op(Op.else);
    this.as(type, whenFalse);
    code.close();
  }
}

/** Without a branch there is nothing to mispredict. */
const isBranchless = ({ type, whenTrue, whenFalse }: Of<"select">): boolean =>
  !isFloat(type) && isCheap(whenTrue) && isCheap(whenFalse);

/** Takes a step or two, and cannot fault. */
function isCheap(value: Value): boolean {
  const isLeaf = ({ op }: Value) => op === "const" || op === "register";
  if (value.op === "binary")
    return value.operator !== "div" && value.operator !== "rem" && partsOf(value).every(isLeaf);
  return isLeaf(value);
}
