// The functions of `dl/builtins.h` that the front end itself answers.
import { FUNCTION_ROLES, rolesAmong } from "../../../model/roles";
import type { Node } from "../../syntax/ast";
import type { FunctionEntity } from "../model/entities";
import { constant, prvalue, type Expr } from "../model/tree";
import { constOf, INT, pointerTo, VOID, type Type } from "../model/types";

export function builtinCall(fn: FunctionEntity, node: Node): Expr | undefined {
  const roles = rolesAmong(FUNCTION_ROLES, fn.declaration?.tags);
  if (roles.includes("gives_type"))
    return prvalue({ kind: "typeToken", of: fn.templateArgs![0] as Type }, pointerTo(constOf(VOID)), node);
  if (roles.includes("unreachable")) return prvalue({ kind: "never", operand: constant(0n, INT, node) }, VOID, node);
  if (roles.includes("gives_variadic_arguments"))
    return prvalue({ kind: "variadicArguments" }, pointerTo(fn.scope.world.char), node);
  return undefined;
}
