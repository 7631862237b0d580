// Floating-point operations on bit patterns: computed for constants, and otherwise kept as they were written.
import { truncate, WIDE } from "../../scalars";
import { byAge, isConstant, signedValue, type Term } from "./term";

export type FloatOperation =
  | "add"
  | "sub"
  | "mul"
  | "div"
  | "neg"
  | "eq"
  | "lt"
  | "le"
  | "resize"
  | "fromSigned"
  | "fromUnsigned"
  | "toInteger"
  | "toUnsigned";

const scratch = new DataView(new ArrayBuffer(8));

export function floatBits(value: number, width: number): bigint {
  if (width === 32) {
    scratch.setFloat32(0, value);
    return BigInt(scratch.getUint32(0));
  }
  scratch.setFloat64(0, value);
  return scratch.getBigUint64(0);
}

export function floatValue(constant: Term): number {
  if (constant.width === 32) {
    scratch.setUint32(0, Number(constant.value));
    return scratch.getFloat32(0);
  }
  scratch.setBigUint64(0, constant.value);
  return scratch.getFloat64(0);
}

/** `width` is that of the result. */
export function floating(operation: FloatOperation, width: number, args: readonly Term[]): Term {
  const { table } = args[0]!;
  if (args.every(isConstant)) return table.constant(compute(operation, width, args[0]!, args.at(-1)!), width);
  const commutes = operation === "add" || operation === "mul" || operation === "eq";
  const ordered = commutes ? args.toSorted((a, b) => +isConstant(a) - +isConstant(b) || byAge(a, b)) : args;
  return table.make("float", width, ordered, { name: operation });
}

function compute(operation: FloatOperation, width: number, a: Term, b: Term): bigint {
  if (operation === "fromSigned") return floatBits(Number(signedValue(a)), width);
  if (operation === "fromUnsigned") return floatBits(Number(a.value), width);
  const [x, y] = [floatValue(a), floatValue(b)];
  switch (operation) {
    case "add":
      return floatBits(x + y, width);
    case "sub":
      return floatBits(x - y, width);
    case "mul":
      return floatBits(x * y, width);
    case "div":
      return floatBits(x / y, width);
    case "neg":
      return floatBits(-x, width);
    case "resize":
      return floatBits(x, width);
    case "eq":
      return BigInt(x === y);
    case "lt":
      return BigInt(x < y);
    case "le":
      return BigInt(x <= y);
    case "toInteger":
    case "toUnsigned":
      return BigInt(integerOf(x, width, operation === "toInteger"));
  }
}

/** What does not fit becomes what it does in a run. */
function integerOf(x: number, width: number, signed: boolean): number | bigint {
  if (width === 128) return (signed ? WIDE.i128 : WIDE.u128).fromFloat(x);
  if (width === 64) return (signed ? WIDE.i64 : WIDE.u64).fromFloat(x);
  return width === 32 && !signed ? x >>> 0 : truncate(x);
}
