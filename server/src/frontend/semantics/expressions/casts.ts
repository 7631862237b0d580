// Explicit conversions.
import type * as ast from "../../syntax/ast";
import { derivesFrom } from "../classes/class-body";
import { staticOffset } from "../classes/layout";
import { wholeObjectMarker } from "../classes/virtuals";
import { fail, tentatively } from "../model/errors";
import type { Scope } from "../model/scope";
import { addressOf, constant, deref, materialize, prvalue, resultOf, retype, type Expr } from "../model/tree";
import { typeName } from "../model/type-names";
import { BOOL, INT, isArithmetic, isScalar, pointerTo, VOID, type Type } from "../model/types";
import { newLocal } from "../names/signatures";
import { callRuntime } from "./calls";
import { arithmeticOperand, coerce, convertScalar, describe, rvalueOf, toBool } from "./coercion";
import { findConversion, relation } from "./conversions";
import { directInit } from "./initialization";
import { variableExpression } from "./members";
import { discarded } from "./operators";

/** A glvalue as the result of a cast to the reference type `to`. */
const asResult = (glvalue: Expr, to: Type): Expr => resultOf({ kind: "retype", operand: glvalue }, to, glvalue.node);

/** `operand` is a pointer or a glvalue, and `derived` what it is to point at or be. */
function downcast(operand: Expr, base: Type, derived: Type): Expr | undefined {
  if (base.kind !== "class" || derived.kind !== "class" || !derivesFrom(derived.entity, base.entity)) return undefined;
  const type = operand.type.kind === "pointer" ? pointerTo(derived) : derived;
  return {
    type,
    category: operand.category,
    node: operand.node,
    kind: "shift",
    operand,
    downTo: derived.entity,
    bytes: -staticOffset(derived.entity, base.entity),
  };
}

function staticCast(operand: Expr, to: Type, node: ast.Node): Expr | undefined {
  if (to.kind === "void") return discarded(operand);
  if (to.kind === "reference") {
    if (relation(operand.type, to.target))
      return asResult(
        coerce(retype(materialize(operand), operand.type.plain, to.rvalue ? "xvalue" : "lvalue"), to),
        to,
      );
    const glvalue =
      downcast(materialize(operand), operand.type, to.target) ?? tentatively(() => directInit(to, [operand], node));
    return glvalue && asResult(glvalue, to);
  }
  if (to.kind === "class" || operand.kind === "braces") return directInit(to, [operand], node);
  if (to.plain === BOOL && operand.type.kind !== "enum") return toBool(operand);
  if (operand.type.kind === "class")
    return (
      tentatively(() => directInit(to, [operand], node)) ??
      (to.kind === "enum" ? staticCast(arithmeticOperand(operand), to, node) : undefined)
    );
  if (findConversion(operand, to, false)) return coerce(operand, to);
  const value = rvalueOf(operand);
  const from = value.type;
  const isNumber = (type: Type): boolean => isArithmetic(type) || type.kind === "enum";
  if (from.kind === "pointer" && to.kind === "pointer")
    return from.target.kind === "void" ? retype(value, to.plain) : downcast(value, from.target, to.target);
  return (isNumber(from) && isNumber(to)) || (from.kind === "memberPointer" && to.kind === "memberPointer")
    ? convertScalar(value, to)
    : undefined;
}

function reinterpret(operand: Expr, to: Type): Expr | undefined {
  if (to.kind === "reference") return asResult(materialize(operand), to);
  const value = rvalueOf(operand);
  if (!isScalar(value.type) || !isScalar(to)) return undefined;
  return value.type.kind === to.kind && to.kind !== "integer" ? retype(value, to.plain) : convertScalar(value, to);
}

function cStyleCast(operand: Expr, to: Type, node: ast.Node): Expr | undefined {
  const cast = staticCast(operand, to, node);
  if (cast) return cast;
  if (operand.type.kind === "class" && to.kind !== "reference") return cStyleCast(arithmeticOperand(operand), to, node);
  // Dropping `const` on the way to a base still moves the pointer.
  return to.kind === "pointer" && operand.type.kind === "pointer"
    ? convertScalar(rvalueOf(operand), to)
    : reinterpret(operand, to);
}

function dynamicCast(operand: Expr, to: Type, scope: Scope, node: ast.Node): Expr | undefined {
  if (to.kind === "reference") {
    const pointer = dynamicCast(addressOf(operand), pointerTo(to.target), scope, node);
    if (!pointer) return undefined;
    const variable = newLocal("", pointer.type, scope, undefined);
    const value = rvalueOf(variableExpression(variable, node));
    const whenFalse = prvalue(
      { kind: "never", operand: callRuntime(["std", "__dl_throw_bad_cast"], [], scope, node) },
      pointer.type,
      node,
    );
    const body = prvalue(
      { kind: "conditional", condition: toBool(value), whenTrue: value, whenFalse },
      pointer.type,
      node,
    );
    return asResult(deref(prvalue({ kind: "let", variable, value: pointer, body }, pointer.type, node)), to);
  }
  const value = rvalueOf(operand);
  if (to.kind !== "pointer" || value.type.kind !== "pointer") return undefined;
  if (relation(value.type.target, to.target)) return convertScalar(value, to);
  const target = to.target.kind === "void" ? wholeObjectMarker(scope.world).type : to.target;
  return target.kind === "class"
    ? prvalue({ kind: "shift", operand: value, through: target.entity, bytes: 0 }, to.plain, node)
    : undefined;
}

function cannotCast(operand: Expr, to: Type, node: ast.Node): never {
  return fail(`${describe(operand)} cannot be cast to '${typeName(to)}'`, node);
}

export function typeCast(style: ast.CastStyle, to: Type, operand: Expr, scope: Scope, node: ast.Node): Expr {
  const casts: Record<ast.CastStyle, () => Expr | undefined> = {
    c: () => cStyleCast(operand, to, node),
    static_cast: () => staticCast(operand, to, node),
    dynamic_cast: () => dynamicCast(operand, to, scope, node),
    const_cast: () => reinterpret(operand, to),
    reinterpret_cast: () => reinterpret(operand, to),
  };
  return casts[style]() ?? cannotCast(operand, to, node);
}

/** `T(args)`. */
export function functionalCast(to: Type, args: readonly Expr[], node: ast.Node): Expr {
  if (args.length === 1) return cStyleCast(args[0]!, to, node) ?? cannotCast(args[0]!, to, node);
  return to.plain === VOID ? discarded(constant(0n, INT, node)) : directInit(to, args, node);
}
