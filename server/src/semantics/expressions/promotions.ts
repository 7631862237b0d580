// The integral promotions and the usual arithmetic conversions.
import { BUILTIN, INT, UNSIGNED, type Type } from "../model/types";
import { underlyingType } from "../names/enums";

export function promoted(type: Type): Type {
  if (type.kind === "enum") return promoted(underlyingType(type.entity));
  if (type.kind !== "integer" || type.rank >= 3) return type.plain;
  return type.plain === BUILTIN.char32_t ? UNSIGNED : INT;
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
