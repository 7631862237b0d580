// The `noexcept` operator: whether an expression may throw, going by what its functions declare.
import { intrinsicOf } from "../model/roles";
import { has } from "../../../model/intrinsics";
import { generatedKind, partMembers, specialKind } from "../classes/special-members";
import type { FunctionEntity } from "../model/entities";
import { someWithin, type Expr } from "../model/tree";
import { declareParameters, isConstMember } from "../names/signatures";
import { toBool } from "./coercion";
import { integerValue } from "./constants";
import { typeExpression } from "./expressions";

/** Our headers leave out most exception specifications, so they are judged by the kind of function. */
function libraryNeverThrows(fn: FunctionEntity): boolean {
  const kind = specialKind(fn);
  if (kind) return !kind.startsWith("copy");
  const intrinsic = intrinsicOf(fn);
  // By the language `new` may throw, though ours never does.
  if (intrinsic) return intrinsic !== "__dl_allocate" && !has(intrinsic, "control", "raises");
  const isObserver = isConstMember(fn) && fn.declaration?.type.parameters.length === 0;
  return isObserver || fn.name === "operator*" || !fn.declaration?.body;
}

function neverThrows(fn: FunctionEntity | undefined): boolean {
  if (!fn) return false;
  const { declaration } = fn;
  const promise = declaration?.type.noexcept;
  if (promise === true) return true;
  if (promise) {
    const scope = fn.scope.within({ entity: fn, returns: undefined, returned: [] });
    declareParameters(declaration.type, scope);
    return integerValue(toBool(typeExpression(promise, scope))) !== 0n;
  }
  if (fn.role === "destructor") return true;
  if (fn.inherits) return neverThrows(fn.inherits);
  const generated = generatedKind(fn);
  if (generated) return partMembers(fn.owner!, generated).every(neverThrows);
  return fn.scope.library && libraryNeverThrows(fn);
}

export const mayThrow = (expr: Expr): boolean =>
  someWithin(
    expr,
    (inner) =>
      (inner.kind === "call" || inner.kind === "construct") &&
      ("category" in inner.callee || !neverThrows(inner.callee)),
  );
