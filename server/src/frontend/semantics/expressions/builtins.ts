// The functions of `dl/builtins.h` that the front end itself answers.
import type { Node } from "../../syntax/ast";
import type { FunctionEntity } from "../model/entities";
import { constant, prvalue, type Expr } from "../model/tree";
import { constOf, INT, pointerTo, VOID, type Type } from "../model/types";

export function builtinCall(fn: FunctionEntity, node: Node): Expr | undefined {
  if (fn.name === "__dl_type_of")
    return prvalue({ kind: "typeToken", of: fn.templateArgs![0] as Type }, pointerTo(constOf(VOID)), node);
  if (fn.name === "__builtin_unreachable")
    return prvalue({ kind: "never", operand: constant(0n, INT, node) }, VOID, node);
  return fn.name === "__dl_variadic_arguments"
    ? prvalue({ kind: "variadicArguments" }, pointerTo(fn.scope.world.char), node)
    : undefined;
}
