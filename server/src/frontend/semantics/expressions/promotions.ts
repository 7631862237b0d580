// The integral promotions and the usual arithmetic conversions.
import { isC } from "../../syntax/ast";
import { placeOf } from "../classes/layout";
import { Expr } from "../model/tree";
import { BOOL, BUILTIN, INT, isArithmetic, UNSIGNED, type Type } from "../model/types";
import { underlyingType, valueType } from "../names/enums";

export function promoted(type: Type): Type {
  if (type.kind === "enum") return promoted(valueType(type.entity));
  if (type.kind !== "integer" || type.rank >= 3) return type.plain;
  return type.plain === BUILTIN.char32_t ? UNSIGNED : INT;
}

/** The type that a value is promoted from: a bit-field that an `int` holds is one, whatever it was declared as. */
export function promotionSource(value: Expr): Type {
  if (value.type.kind === "enum" && isC(value.node)) return underlyingType(value.type.entity);
  const field = value.kind === "load" && value.operand.kind === "field" ? value.operand.field : undefined;
  const isNarrow = field?.declaration?.bitWidth && placeOf(field).bits!.width < 32;
  return isNarrow && value.type.kind === "integer" ? INT : value.type;
}

/** Whether some value of the arithmetic type `from` may change on the way to `to`. */
export function mayNarrow(from: Type, to: Type): boolean {
  if (from.kind === "float" && to.kind === "float") return from.bytes > to.bytes;
  if (from.kind !== "integer" || to.kind !== "integer") return isArithmetic(from) && isArithmetic(to);
  if (from.plain === BOOL || to.plain === BOOL) return from.plain !== BOOL;
  return from.signed === to.signed ? from.bytes > to.bytes : from.signed || from.bytes >= to.bytes;
}

export function commonArithmetic(first: Type, second: Type): Type {
  const [a, b] = [promoted(first), promoted(second)];
  if (a.kind === "float" || b.kind === "float")
    return a.kind === "float" && (b.kind !== "float" || a.bytes >= b.bytes) ? a : b;
  if (a.kind !== "integer" || b.kind !== "integer") return a;
  if (a.signed === b.signed) return a.rank >= b.rank ? a : b;
  const [signed, unsigned] = a.signed ? [a, b] : [b, a];
  if (unsigned.rank >= signed.rank) return unsigned;
  return signed.bytes > unsigned.bytes ? signed : BUILTIN[`unsigned ${signed.name}` as keyof typeof BUILTIN];
}
