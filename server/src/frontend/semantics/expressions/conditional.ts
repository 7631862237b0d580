// The type and category of `a ? b : c`.
import type { Node } from "../../syntax/ast";
import { fail } from "../model/errors";
import { retype, type Category, type Expr } from "../model/tree";
import { isNumeric, qualified, referenceTo, type Type } from "../model/types";
import { compositePointer } from "./builtin-operators";
import { coerce, describe, rvalueOf, typed } from "./coercion";
import { findConversion, relation } from "./conversions";
import { commonThroughConversions } from "./operators";
import { commonArithmetic } from "./promotions";

function commonValueType(a: Expr, b: Expr): Type | undefined {
  if (a.type.kind === "class" || b.type.kind === "class") {
    if (relation(a.type, b.type)) return b.type.plain;
    if (relation(b.type, a.type)) return a.type.plain;
    const [toFirst, toSecond] = [findConversion(b, rvalueOf(a).type, true), findConversion(a, rvalueOf(b).type, true)];
    // Where each converts to the other, GCC takes the one that is no class.
    if (toFirst && !(toSecond && a.type.kind === "class" && b.type.kind !== "class")) return rvalueOf(a).type.plain;
    return toSecond ? rvalueOf(b).type.plain : commonThroughConversions(a, b);
  }
  const [x, y] = [rvalueOf(a), rvalueOf(b)];
  if (x.type === y.type) return x.type;
  return isNumeric(x.type) && isNumeric(y.type) ? commonArithmetic(x.type, y.type) : compositePointer(x, y);
}

export function typeConditional(condition: Expr, first: Expr, second: Expr, node: Node): Expr {
  const [a, b] = [typed(first), typed(second)];
  const build = (whenTrue: Expr, whenFalse: Expr, type: Type, category: Category): Expr => ({
    type,
    category,
    node,
    kind: "conditional",
    condition,
    whenTrue,
    whenFalse,
  });
  if (a.kind === "never" || b.kind === "never") {
    const other = a.kind === "never" ? b : a;
    const adapt = (side: Expr): Expr =>
      side.kind === "never" ? { ...side, type: other.type, category: other.category } : side;
    return build(adapt(a), adapt(b), other.type, other.category);
  }
  if (a.type.kind === "void" && b.type.kind === "void") return build(a, b, a.type, "prvalue");
  const shared = relation(a.type, b.type) ? b.type : relation(b.type, a.type) ? a.type : undefined;
  if (shared && a.category === b.category && a.category !== "prvalue") {
    const type = qualified(qualified(shared, a.type), b.type);
    const view = (side: Expr): Expr => retype(coerce(side, referenceTo(type, a.category === "xvalue")), type);
    return build(view(a), view(b), type, a.category);
  }
  const type = commonValueType(a, b) ?? fail(`${describe(a)} and ${describe(b)} have no common type`, node);
  return build(coerce(a, type), coerce(b, type), type, "prvalue");
}
