// Builds the conversions that `conversions.ts` finds.
import { derivesFrom, isComplete } from "../classes/class-body";
import { pathToBase, staticOffset } from "../classes/layout";
import type { ClassEntity, FunctionEntity } from "../model/entities";
import { fail } from "../model/errors";
import { addressOf, constant, lvalue, materialize, prvalue, retype, type Expr, type ExprOf } from "../model/tree";
import { typeName } from "../model/type-names";
import {
  BOOL,
  decayed,
  isScalar,
  LONG,
  memberPointerTo,
  pointerTo,
  qualified,
  withoutReference,
  type Type,
} from "../model/types";
import { requireKnown } from "../names/lookup";
import { functionTypeOf, returnTypeOf } from "../names/signatures";
import { constantValue } from "../names/variables";
import { buildCall, buildConstruct } from "./calls";
import {
  byConversionFunction,
  conversionFunctions,
  findConversion,
  functionFor,
  isNullConstant,
  relation,
  soleFunction,
  type Conversion,
} from "./conversions";
import { directInit, listInit } from "./initialization";

export const describe = (expr: Expr): string =>
  expr.kind === "overloads" ? `the function '${expr.name}'` : `'${typeName(expr.type)}'`;

/** A function as an lvalue, or a member function as a pointer to it. */
function functionValue(fn: FunctionEntity, expr: ExprOf<"overloads">): Expr {
  const type = functionTypeOf(fn);
  if (fn.hasThis) return prvalue({ kind: "memberPointer", fn }, memberPointerTo(fn.owner!.type, type), expr.node);
  const designator = lvalue({ kind: "function", fn }, type, expr.node);
  return expr.addressTaken ? addressOf(designator) : designator;
}

/** Gives a function's name its type, where nothing else will. */
export function typed(expr: Expr): Expr {
  if (expr.kind === "braces") fail("a braced list has no type here", expr.node);
  if (expr.kind !== "overloads") return expr;
  return functionValue(soleFunction(expr) ?? fail(`'${expr.name}' could mean several functions`, expr.node), expr);
}

/** Reads a scalar, and lets an array or a function decay. */
export function rvalueOf(operand: Expr): Expr {
  const expr = typed(operand);
  const { type, node } = expr;
  if (type.kind === "array" || type.kind === "function") return retype(addressOf(expr), decayed(type));
  if (expr.category === "prvalue" || type.kind === "class" || type.kind === "void") return expr;
  if (expr.kind === "variable" && type.isConst && !type.isVolatile) {
    const value = constantValue(expr.variable);
    const spelling = expr.variable.storage === "static" && !node.at.library ? expr.variable.name : undefined;
    if (value !== undefined) return prvalue({ kind: "constant", value, spelling }, type.plain, node);
  }
  if (expr.kind === "conditional" && expr.whenTrue.kind !== "never" && expr.whenFalse.kind !== "never") {
    return prvalue(
      { ...expr, whenTrue: rvalueOf(expr.whenTrue), whenFalse: rvalueOf(expr.whenFalse) },
      type.plain,
      node,
    );
  }
  return prvalue({ kind: "load", operand: expr }, type.plain, node);
}

/** As `rvalueOf`, and a class gives the scalar that it converts to. */
export function arithmeticOperand(expr: Expr): Expr {
  if (expr.type.kind !== "class" || !isComplete(expr.type.entity)) return rvalueOf(expr);
  const results = conversionFunctions(expr.type.entity).flatMap((fn) =>
    fn.templateParameters ? [] : [withoutReference(returnTypeOf(fn))],
  );
  const result = results.find(isScalar) ?? fail(`${describe(expr)} is no number`, expr.node);
  return convertBy(expr, result.plain, byConversionFunction(expr, result.plain, true) ?? cannotConvert(expr, result));
}

/** Views a glvalue of class type, or a pointer to one, as its base. */
export function toBase(operand: Expr, base: ClassEntity): Expr {
  const isPointer = operand.type.kind === "pointer";
  const from = operand.type.kind === "pointer" ? operand.type.target : operand.type;
  if (from.kind !== "class") return fail(`${describe(operand)} is no class`, operand.node);
  if (from.entity === base) return operand;
  const target = qualified(base.type, from);
  const source = isPointer ? operand : materialize(operand);
  const { through, bytes } = pathToBase(from.entity, base);
  return {
    type: isPointer ? pointerTo(target) : target,
    category: source.category,
    node: operand.node,
    kind: "shift",
    operand: source,
    through,
    bytes,
  };
}

/** Between any two scalar types, as a C-style cast would. */
export function convertScalar(value: Expr, target: Type): Expr {
  const from = value.type;
  const to = target.plain;
  if (from === to) return value.kind === "constant" && value.literalZero ? constant(0n, to, value.node) : value;
  if (isNullConstant(value) && value.kind === "constant" && to.kind !== "float") return constant(0n, to, value.node);
  if (from.kind === "pointer" && to.kind === "pointer") {
    const [a, b] = [from.target, to.target];
    return retype(
      a.kind === "class" && b.kind === "class" && derivesFrom(a.entity, b.entity) ? toBase(value, b.entity) : value,
      to,
    );
  }
  if (from.kind === "memberPointer" && to.kind === "memberPointer") return moveMemberPointer(value, from, to);
  return prvalue({ kind: "convert", operand: value }, to, value.node);
}

function moveMemberPointer(
  value: Expr,
  from: Type & { kind: "memberPointer" },
  to: Type & { kind: "memberPointer" },
): Expr {
  let bytes = 0;
  if (from.owner.kind === "class" && to.owner.kind === "class") {
    const [a, b] = [from.owner.entity, to.owner.entity];
    if (derivesFrom(b, a)) bytes = staticOffset(b, a);
    else if (derivesFrom(a, b)) bytes = -staticOffset(a, b);
  }
  if (bytes === 0) return retype(value, to);
  // A pointer to a member function keeps its adjustment in the upper half.
  const step = constant(BigInt(bytes) << (from.target.kind === "function" ? 32n : 0n), LONG, value.node);
  const moved = prvalue(
    { kind: "binary", operator: "add", left: convertScalar(value, LONG), right: step },
    LONG,
    value.node,
  );
  return convertScalar(moved, to);
}

function cannotConvert(expr: Expr, to: Type): never {
  requireKnown(withoutReference(to));
  if (expr.type.kind === "class" && expr.type.entity.lostBase) throw expr.type.entity.lostBase;
  return fail(`${describe(expr)} cannot be converted to '${typeName(to)}'`, expr.node);
}

function isBitField(expr: Expr): boolean {
  if (expr.category === "prvalue") return false;
  if (expr.kind === "assign" || expr.kind === "update") return isBitField(expr.target);
  if (expr.kind === "conditional") return isBitField(expr.whenTrue) || isBitField(expr.whenFalse);
  if (expr.kind === "comma") return isBitField(expr.right);
  return expr.kind === "field" && expr.field.declaration?.bitWidth !== undefined;
}

/** The glvalue that a reference to `target` binds to, for an `expr` of that type or a derived one. */
function viewAs(expr: Expr, target: Type): Expr {
  const object = materialize(target.isConst && isBitField(expr) ? rvalueOf(expr) : expr);
  return retype(target.kind === "class" ? toBase(object, target.entity) : object, target);
}

/** For a reference type the glvalue that it binds to; for any other a prvalue. */
export function convertBy(expr: Expr, to: Type, conversion: Conversion): Expr {
  const target = withoutReference(to);
  const fn = conversion.user?.fn;
  if (fn?.role === "conversion") return convertBy(buildCall(fn, expr, [], expr.node), to, conversion.then!);
  if (to.kind === "reference") {
    if (expr.kind === "overloads" && target.kind === "function") return functionValue(functionFor(expr, target)!, expr);
    return viewAs(relation(expr.type, target) ? expr : convertBy(expr, target.plain, conversion), target);
  }
  if (expr.kind === "braces") return listInit(target.plain, expr);
  if (target.kind === "class") {
    if (fn) return buildConstruct(target.plain, fn, [expr], expr.node);
    return directInit(target.plain, [expr], expr.node);
  }
  if (expr.kind === "overloads" && target.plain !== BOOL)
    return convertScalar(rvalueOf(functionValue(functionFor(expr, target) ?? soleFunction(expr)!, expr)), target);
  return convertScalar(rvalueOf(expr), target);
}

export const coerce = (expr: Expr, to: Type): Expr =>
  convertBy(expr, to, findConversion(expr, to, true) ?? cannotConvert(expr, to));

/** As a condition converts: explicit conversion functions count. */
export function toBool(expr: Expr): Expr {
  if (expr.type.kind === "nullptr") return constant(0n, BOOL, expr.node);
  return expr.type.kind === "class"
    ? convertBy(expr, BOOL, byConversionFunction(expr, BOOL, true) ?? cannotConvert(expr, BOOL))
    : coerce(expr, BOOL);
}
