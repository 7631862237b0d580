// Builds IR values, folding what is constant.
import type { Scalar } from "../../ir/data-type";
import { SCALAR_BYTES } from "../../ir/data-type";
import type { BinaryOperator, Reach, Value } from "../../ir/ir";
import { typeName } from "../semantics/model/type-names";
import { fail } from "../semantics/model/errors";
import { BOOL, type Type } from "../semantics/model/types";
import { underlyingType } from "../semantics/names/enums";
import { requireKnown } from "../semantics/names/lookup";

/** How a value of `type` travels: references and classes by address. */
export function scalarOf(type: Type): Scalar {
  switch (type.kind) {
    case "integer":
      return type.plain === BOOL ? "bool" : (`${type.signed ? "i" : "u"}${type.bytes * 8}` as Scalar);
    case "float":
      return type.bytes === 4 ? "f32" : "f64";
    case "enum":
      return scalarOf(underlyingType(type.entity));
    case "memberPointer":
      return "u64";
    case "void":
    case "untyped":
      requireKnown(type);
      return fail(`'${typeName(type)}' has no value`);
    default:
      return "ptr";
  }
}

const isFloat = (type: Scalar): boolean => type === "f32" || type === "f64";

export function constantOf(type: Scalar, value: bigint | number, spelling?: string): Value {
  if (isFloat(type))
    return { op: "const", type, value: type === "f32" ? Math.fround(Number(value)) : Number(value), spelling };
  if (type === "bool") return { op: "const", type, value: Number(value) === 0 ? 0 : 1, spelling };
  const bits = type === "ptr" ? 32 : SCALAR_BYTES[type] * 8;
  const wrapped = type.startsWith("i") ? BigInt.asIntN(bits, BigInt(value)) : BigInt.asUintN(bits, BigInt(value));
  return { op: "const", type, value: bits > 32 ? wrapped : Number(wrapped), spelling };
}

export function convert(operand: Value, type: Scalar): Value {
  if (operand.type === type) return operand;
  if (operand.op !== "const" || isFloat(operand.type)) return { op: "convert", type, operand };
  const converted = constantOf(type, operand.value, operand.spelling);
  // A constant keeps its name only as long as it keeps its value.
  return converted.op === "const" && Number(converted.value) === Number(operand.value)
    ? converted
    : constantOf(type, operand.value);
}

export function offsetBy(base: Value, bytes: number): Value {
  if (bytes === 0) return base;
  return base.op === "offset" ? offsetBy(base.base, base.bytes + bytes) : { op: "offset", type: "ptr", base, bytes };
}

export function elementAt(base: Value, index: Value, stride: number, length?: number, reach?: Reach): Value {
  const steps = index.op === "const" && index.spelling === undefined ? Number(index.value) : undefined;
  // A step that may leave its array stays one, so that `verify` can tell it from the offset of a member.
  return steps !== undefined && (!reach || steps === 0 || (stride > 0 && steps > 0 && steps < (length ?? 0)))
    ? offsetBy(base, steps * stride)
    : { op: "element", type: "ptr", base, index, stride, length, reach };
}

export const binary = (operator: BinaryOperator, left: Value, right: Value): Value => ({
  op: "binary",
  type: left.type,
  operator,
  left,
  right,
});

export const select = (condition: Value, whenTrue: Value, whenFalse: Value): Value => ({
  op: "select",
  type: whenTrue.type,
  condition,
  whenTrue,
  whenFalse,
});

export const NULL: Value = constantOf("ptr", 0);
export const TRUE: Value = constantOf("bool", 1);
export const FALSE: Value = constantOf("bool", 0);
