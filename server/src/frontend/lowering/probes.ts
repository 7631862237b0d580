// Types and lowers an expression that stands outside the source, such as part of a property.
import type { PlacedObject, Probe, ProbeResult, Unmodelled } from "../../ir/ir";
import { typeCast } from "../semantics/expressions/casts";
import { toBool, typed } from "../semantics/expressions/coercion";
import { typeExpression } from "../semantics/expressions/expressions";
import { asCompileError, fail } from "../semantics/model/errors";
import type { Scope } from "../semantics/model/scope";
import { addressOf, constant, deref, type Expr } from "../semantics/model/tree";
import { DOUBLE, pointerTo } from "../semantics/model/types";
import type { Expression, TranslationUnit } from "../syntax/ast";
import type { Lowerer } from "./lowerer";

function converted(expr: Expr, result: ProbeResult, scope: Scope): Expr {
  if (result === "truth") return toBool(expr);
  if (result === "number") return typeCast("static_cast", DOUBLE, expr, scope, expr.node);
  return expr.category === "lvalue" ? addressOf(expr) : fail("this is no object that lasts", expr.node);
}

export function probe(
  lowerer: Lowerer,
  units: readonly TranslationUnit[],
  node: Expression,
  objects: ReadonlyMap<string, PlacedObject | undefined>,
  result: ProbeResult,
): Probe | Pick<Unmodelled, "reason" | "node"> {
  const file = { path: "", library: false, declarations: [] };
  const scope = lowerer.world.global
    .seenFrom({ file, unit: new Set(units.flatMap(({ files }) => files)), isDependency: false })
    .child();
  for (const [name, object] of objects) {
    if (!object) continue;
    const pointer = constant(BigInt(object.start), pointerTo(lowerer.types.entityOf(object.type).type), node);
    scope.add({ kind: "part", name, scope, expr: deref(pointer) });
  }
  try {
    const expr = typed(typeExpression(node, scope));
    const value = converted(expr, result, scope);
    const entry = lowerer.synthesize("probe", scope, true, value.type, () => ({ kind: "return", value, node }));
    const instructions = entry.body().blocks.flatMap((block) => block.instructions);
    return instructions.find((step) => step.op === "unmodelled") ?? { entry, type: lowerer.types.of(expr.type) };
  } catch (thrown) {
    const error = asCompileError(thrown, node);
    return { reason: error.message, node: error.node ?? node };
  }
}
