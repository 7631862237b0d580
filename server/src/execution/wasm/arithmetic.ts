// The IR's operators as WebAssembly, on operands that are on the stack. Each gives what the JavaScript tier gives.
//
// An integer narrower than 32 bits is always held extended, by its sign or by zeros. Those of 128 bits are in wide.ts.
import type { Scalar } from "../../ir/data-type";
import type { BinaryOperator, Comparison } from "../../ir/ir";
import { isSigned, isFloat } from "../../ir/scalars";
import type { IntrinsicName } from "../../model/intrinsics";
import { type Code, F32, F64, I32, I64, Op, WASM_TYPES, type WasmType } from "./encoding";

export const wasmType = (type: Scalar): WasmType => WASM_TYPES[type];

/** The opcodes of a type's operators follow its `add` and its `eq`, in one order. The unsigned form comes next. */
const ADD: Partial<Record<WasmType, number>> = { [I32]: 0x6a, [I64]: 0x7c, [F32]: 0x92, [F64]: 0xa0 };
const EQUAL: typeof ADD = { [I32]: 0x46, [I64]: 0x51, [F32]: 0x5b, [F64]: 0x61 };
const AFTER_ADD = { add: 0, sub: 1, mul: 2, div: 3, rem: 5, and: 7, or: 8, xor: 9, shl: 10, shr: 11 };
const AFTER_INTEGER_EQUAL = { eq: 0, ne: 1, lt: 2, gt: 4, le: 6, ge: 8 };
const AFTER_FLOAT_EQUAL = { eq: 0, ne: 1, lt: 2, gt: 3, le: 4, ge: 5 };
/** From `i32` by its sign. Then come `u32`, `i64` and `u64`. */
const CONVERT = { f32: 0xb2, f64: 0xb7 };
const NEGATE = { f32: 0x8c, f64: 0x9a };
const TRUNCATE_TO_I64 = 6;

/** The functions of <math.h> that are one instruction. */
export const MATH_OPCODES: Partial<Record<IntrinsicName, number>> = {
  fabs: 0x99,
  ceil: 0x9b,
  floor: 0x9c,
  trunc: 0x9d,
  sqrt: 0x9f,
};

const LOADS = { bool: 0x2d, u8: 0x2d, i8: 0x2c, i16: 0x2e, u16: 0x2f, i128: 0xfd00, u128: 0xfd00 };
const STORES = { bool: 0x3a, u8: 0x3a, i8: 0x3a, i16: 0x3b, u16: 0x3b, i128: 0xfd0b, u128: 0xfd0b };

export const loadOf = (type: Scalar): number =>
  type in LOADS ? LOADS[type as keyof typeof LOADS] : 0x28 + I32 - wasmType(type);

export function store(code: Code, type: Scalar, offset = 0): void {
  if (type === "ptr") store(code.op(Op.extendSigned), "i64", offset);
  else code.access(type in STORES ? STORES[type as keyof typeof STORES] : 0x36 + I32 - wasmType(type), offset);
}

function narrow(code: Code, type: Scalar): void {
  if (type === "i8" || type === "i16") code.op(type === "i8" ? Op.extend8 : Op.extend16);
  else if (type === "bool" || type === "u8" || type === "u16")
    code.i32({ bool: 1, u8: 255, u16: 65_535 }[type]).op(Op.and);
}

export function operate(code: Code, operator: BinaryOperator, type: Scalar): void {
  const hasUnsignedForm = !isFloat(type) && (operator === "div" || operator === "rem" || operator === "shr");
  code.op(ADD[wasmType(type)]! + AFTER_ADD[operator] + Number(hasUnsignedForm && !isSigned(type)));
  narrow(code, type);
}

export function negate(code: Code, type: Scalar): void {
  if (isFloat(type)) code.op(NEGATE[type]);
  else operate(code.constant(wasmType(type), -1), "mul", type);
}

/** Divides by any signed number. WebAssembly traps on the lowest value over -1, where the IR wraps. */
export function divideSigned(code: Code, type: Scalar): void {
  const held = wasmType(type);
  const [right, left] = [code.local(held), code.local(held)];
  compare(code.set(right).set(left).get(right).constant(held, -1), "eq", type);
  negate(code.open(Op.if, undefined, held).get(left), type);
  operate(code.op(Op.else).get(left).get(right), "div", type);
  code.close();
}

export function compare(code: Code, operator: Comparison, type: Scalar): void {
  const isOrdering = operator !== "eq" && operator !== "ne";
  const step = isFloat(type)
    ? AFTER_FLOAT_EQUAL[operator]
    : AFTER_INTEGER_EQUAL[operator] + Number(isOrdering && !isSigned(type));
  code.op(EQUAL[wasmType(type)]! + step);
}

export function convert(code: Code, from: Scalar, to: Scalar): void {
  if (from === to) return;
  const source = wasmType(from);
  if (to === "bool") return compare(code.constant(source, 0), "ne", from);
  if (isFloat(to)) {
    if (isFloat(from)) code.op(to === "f32" ? Op.demote : Op.promote);
    else code.op(CONVERT[to] + (source === I64 ? 2 : 0) + Number(!isSigned(from)));
  } else if (isFloat(from)) truncate(from === "f32" ? code.op(Op.promote) : code, to);
  else if (wasmType(to) === I32) narrow(source === I64 ? code.op(Op.wrap) : code, to);
  else if (source === I32) code.op(isSigned(from) ? Op.extendSigned : Op.extendUnsigned);
}

/** From an `f64`, as x86-64 does it: what does not fit becomes the lowest value. */
function truncate(code: Code, to: Scalar): void {
  const value = code.local(F64);
  const test = (operator: Comparison, bound: number) => compare(code.get(value).constant(F64, bound), operator, "f64");
  const limit = wasmType(to) === I64 || to === "u32" ? 2 ** 63 : 2 ** 31;
  code.tee(value).op(Op.prefix, TRUNCATE_TO_I64).constant(I64, -limit);
  test("ge", -limit);
  test("lt", limit);
  code.op(Op.and, Op.select);
  if (to !== "u64") return convert(code, "i64", to);
  code.get(value).op(Op.prefix, TRUNCATE_TO_I64 + 1);
  code.constant(I64, 0);
  test("lt", 2 ** 64);
  code.op(Op.select);
  test("ge", limit);
  code.op(Op.isZero, Op.select);
}
