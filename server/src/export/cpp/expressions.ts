// Writes the IR's values as C++ expressions.
import { SCALAR_BYTES, type Scalar } from "../../ir/data-type";
import type { Slot, Value } from "../../ir/ir";
import { isFloat } from "../../ir/scalars";
import { floatText, OPERATORS } from "../operators";
import { isBranchless } from "./branchless";
import { addressIn } from "./settled-values";
import type { Symbols } from "./symbols";

export interface LocalNames {
  register(index: number): string;
  slot(slot: Slot): string;
}

export function literal(type: Scalar, value: number | bigint): string {
  if (type === "bool") return value ? "true" : "false";
  if (type === "ptr") return value ? `ptr(i64(${value}))` : "ptr()";
  if (isFloat(type)) return `${type}(${floatLiteral(Number(value))})`;
  const whole = BigInt(value);
  if (whole > -(2n ** 31n) && whole < 2n ** 31n) return type === "i32" ? `${whole}` : `${type}(${whole})`;
  const word = (shift: bigint) => `0x${BigInt.asUintN(64, whole >> shift).toString(16)}u`;
  return SCALAR_BYTES[type] < 16 ? `${type}(${word(0n)})` : `${type}(u128(${word(64n)}) << 64 | ${word(0n)})`;
}

function floatLiteral(value: number): string {
  if (Number.isNaN(value)) return "NAN";
  if (!Number.isFinite(value)) return value < 0 ? "-INFINITY" : "INFINITY";
  return floatText(value);
}

export class ExpressionWriter {
  constructor(
    private readonly symbols: Symbols,
    private readonly locals: LocalNames,
  ) {}

  /** Without brackets around it. */
  text(value: Value): string {
    const { type } = value;
    switch (value.op) {
      case "const":
        return literal(type, value.value);
      case "register":
        return this.locals.register(value.index);
      case "slot":
        return this.locals.slot(value.slot);
      case "global":
        throw new Error(`${value.global.name} has not been placed.`);
      case "function":
        return literal("ptr", value.target.id);
      case "load":
        return `load<${type}>(${this.text(value.address)})`;
      case "offset": {
        const address = addressIn(value);
        return address === undefined ? `${this.text(value.base)} + ${value.bytes}` : this.symbols.address(address);
      }
      case "element":
        return `${this.operand(value.base)} + i64(${this.text(value.index)}) * ${value.stride}`;
      case "unary":
        if (value.operator === "not") return `!${this.operand(value.operand)}`;
        if (value.operator === "complement") return `${type}(~${this.operand(value.operand)})`;
        return isFloat(type) ? `-${this.operand(value.operand)}` : `sub<${type}>(0, ${this.text(value.operand)})`;
      case "binary":
        return this.binary(value);
      case "compare":
        return `${this.operand(value.left)} ${OPERATORS[value.operator]} ${this.operand(value.right)}`;
      case "convert": {
        const operand = this.text(value.operand);
        if (value.operand.type === "ptr") return type === "ptr" ? operand : `${type}(number_of(${operand}))`;
        return type === "ptr" ? `ptr(u64(${operand}))` : `static_cast<${type}>(${operand})`;
      }
      case "select":
        if (isBranchless(value))
          return `choose<${type}>(${[value.condition, value.whenTrue, value.whenFalse].map((part) => this.text(part)).join(", ")})`;
        return `(${this.operand(value.condition)} ? ${this.operand(value.whenTrue)} : ${this.operand(value.whenFalse)})`;
      case "dynamicCast":
        return `${this.symbols.cast(value.target)}(${this.text(value.object)})`;
      case "dynamicType":
        return `${this.symbols.dynamicType()}(${this.text(value.object)})`;
    }
  }

  private operand(value: Value): string {
    const text = this.text(value);
    return /^[\w.]+$/.test(text) || value.op === "load" || value.op === "select" ? text : `(${text})`;
  }

  private binary({ type, operator, left, right }: Value & { op: "binary" }): string {
    const wrapsByItself = type === "u32" || type === "u64" || isFloat(type);
    const overflows = operator === "add" || operator === "sub" || operator === "mul";
    if (operator === "shl" || operator === "shr" || (overflows && !wrapsByItself))
      return `${operator}<${type}>(${this.text(left)}, ${this.text(right)})`;
    const text = `${this.operand(left)} ${OPERATORS[operator]} ${this.operand(right)}`;
    return SCALAR_BYTES[type] < 4 ? `${type}(${text})` : text;
  }
}
