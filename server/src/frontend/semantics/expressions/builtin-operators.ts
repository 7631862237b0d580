// The operators that the language gives to numbers, enumerations and pointers.
import { isC, type Node } from "../../syntax/ast";
import { sizeOf } from "../classes/layout";
import { fail } from "../model/errors";
import { constant, deref, lvalue, prvalue, type Arithmetic, type Expr, type Relation } from "../model/tree";
import {
  BOOL,
  INT,
  isIntegral,
  isNumeric,
  isScalar,
  LONG,
  pointerTo,
  qualified,
  VOID_POINTER,
  type Type,
} from "../model/types";
import { requireKnown } from "../names/lookup";
import { coerce, convertScalar, describe, rvalueOf } from "./coercion";
import { findConversion, isNullConstant } from "./conversions";
import { commonArithmetic, promoted, promotionSource } from "./promotions";

export const ARITHMETIC: Readonly<Record<string, Arithmetic | undefined>> = {
  "+": "add",
  "-": "sub",
  "*": "mul",
  "/": "div",
  "%": "rem",
  "&": "and",
  "|": "or",
  "^": "xor",
  "<<": "shl",
  ">>": "shr",
};
export const RELATION: Readonly<Record<string, Relation | undefined>> = {
  "==": "eq",
  "!=": "ne",
  "<": "lt",
  "<=": "le",
  ">": "gt",
  ">=": "ge",
};

const TAKES_FLOATS = new Set(["+", "-", "*", "/"]);
const isPointerLike = ({ kind }: Type): boolean => kind === "pointer" || kind === "memberPointer" || kind === "nullptr";

/** The type that two pointers, or a pointer and a null constant, are compared or selected in. */
export function compositePointer(a: Expr, b: Expr): Type | undefined {
  if (!isPointerLike(a.type) && !isPointerLike(b.type)) return undefined;
  if (isNullConstant(b) && isPointerLike(a.type)) return a.type;
  if (isNullConstant(a)) return b.type;
  if (isC(a.node)) return [a.type, b.type].filter(isPointerLike).find((type) => type !== VOID_POINTER) ?? VOID_POINTER;
  const withConst = (type: Type, other: Type): Type =>
    type.kind === "pointer" && other.kind === "pointer" ? pointerTo(qualified(type.target, other.target)) : type;
  const both = (type: Type): boolean =>
    isPointerLike(type) && !!findConversion(a, type, false) && !!findConversion(b, type, false);
  return [withConst(a.type, b.type), withConst(b.type, a.type)].find(both);
}

/** Whether `operator` applies to these scalar prvalues. */
export function acceptsOperands(operator: string, a: Expr, b: Expr): boolean {
  const [left, right] = [a.type, b.type];
  if (RELATION[operator])
    return (isNumeric(left) && isNumeric(right)) || (left === right && isScalar(left)) || !!compositePointer(a, b);
  if (left.kind === "pointer")
    return isIntegral(right) ? ["+", "-", "[]"].includes(operator) : operator === "-" && right.kind === "pointer";
  if (right.kind === "pointer") return isIntegral(left) && (operator === "+" || operator === "[]");
  if (!ARITHMETIC[operator]) return false;
  return TAKES_FLOATS.has(operator) ? isNumeric(left) && isNumeric(right) : isIntegral(left) && isIntegral(right);
}

function strideOf(pointer: Expr): number {
  const { target } = pointer.type as Type & { kind: "pointer" };
  requireKnown(target);
  return sizeOf(target);
}

function advance(pointer: Expr, steps: Expr, backwards: boolean, node: Node): Expr {
  const array =
    pointer.kind === "retype" && pointer.operand.kind === "addressOf" ? pointer.operand.operand.type : undefined;
  const length = array?.kind === "array" && array.length ? array.length : undefined;
  const index = convertScalar(steps, promoted(steps.type));
  return prvalue(
    { kind: "advance", pointer, index, stride: backwards ? -strideOf(pointer) : strideOf(pointer), length },
    pointer.type,
    node,
  );
}

const MIRRORED: Readonly<Record<string, string | undefined>> = {
  ...Object.fromEntries(["+", "*", "&", "|", "^", "==", "!="].map((operator) => [operator, operator])),
  "<": ">",
  ">": "<",
  "<=": ">=",
  ">=": "<=",
};

/** In `total + next()` GCC reads a global `total` after the call, which may wait while another process changes it. */
const isReadLast = (a: Expr, b: Expr): boolean =>
  a.kind === "load" &&
  a.operand.kind === "variable" &&
  a.operand.variable.storage === "static" &&
  b.kind === "call" &&
  isNumeric(a.type) &&
  isNumeric(b.type) &&
  a.type === commonArithmetic(a.type, b.type);

export function builtinBinary(operator: string, first: Expr, second: Expr, node: Node): Expr {
  const [a, b] = [rvalueOf(first), rvalueOf(second)];
  if (!acceptsOperands(operator, a, b))
    fail(`'${operator}' does not apply to ${describe(first)} and ${describe(second)}`, node);
  const mirrored = MIRRORED[operator];
  if (mirrored && isReadLast(a, b)) return builtinBinary(mirrored, b, a, node);
  const relation = RELATION[operator];
  if (relation) {
    const type =
      compositePointer(a, b) ??
      (a.type === b.type && a.type.kind === "enum" ? a.type : commonArithmetic(promotionSource(a), promotionSource(b)));
    return prvalue(
      { kind: "compare", operator: relation, left: convertScalar(a, type), right: convertScalar(b, type) },
      BOOL,
      node,
    );
  }
  const arithmetic = (name: Arithmetic, left: Expr, right: Expr): Expr =>
    prvalue({ kind: "binary", operator: name, left, right }, left.type, node);
  if (a.type.kind === "pointer" && b.type.kind === "pointer") {
    const bytes = arithmetic("sub", convertScalar(a, LONG), convertScalar(b, LONG));
    return strideOf(a) === 1 ? bytes : arithmetic("div", bytes, constant(BigInt(strideOf(a)), LONG, node));
  }
  if (a.type.kind === "pointer" || b.type.kind === "pointer") {
    const moved = a.type.kind === "pointer" ? advance(a, b, operator === "-", node) : advance(b, a, false, node);
    return operator === "[]" ? deref(moved, node) : moved;
  }
  const name = ARITHMETIC[operator]!;
  if (name === "shl" || name === "shr")
    return arithmetic(name, convertScalar(a, promoted(promotionSource(a))), convertScalar(b, INT));
  const type = commonArithmetic(promotionSource(a), promotionSource(b));
  return arithmetic(name, convertScalar(a, type), convertScalar(b, type));
}

function requireAssignable(target: Expr, node: Node): void {
  if (target.category !== "lvalue" || target.type.isConst || !isScalar(target.type))
    fail(`${describe(target)} cannot be assigned here`, node);
}

export function builtinAssign(target: Expr, value: Expr, node: Node): Expr {
  requireAssignable(target, node);
  return lvalue({ kind: "assign", target, value: coerce(value, target.type) }, target.type, node);
}

/** `target op= operand`; without an operand, `++` or `--`. */
export function builtinUpdate(
  operator: string,
  target: Expr,
  given: Expr | undefined,
  postfix: boolean,
  node: Node,
): Expr {
  requireAssignable(target, node);
  const operand = given && rvalueOf(given);
  const right = operand ? prvalue({ kind: "operand" }, operand.type, operand.node) : constant(1n, INT, node);
  const computed = builtinBinary(operator, prvalue({ kind: "current" }, target.type.plain, node), right, node);
  const form = { kind: "update", target, operand, value: convertScalar(computed, target.type), postfix } as const;
  return postfix ? prvalue(form, target.type.plain, node) : lvalue(form, target.type, node);
}

export function builtinUnary(operator: string, operand: Expr, node: Node): Expr {
  const value = rvalueOf(operand);
  if (value.type.kind === "pointer" && operator === "+") return value;
  if (value.type.kind === "pointer" && operator === "*") {
    requireKnown(value.type.target);
    return deref(value, node);
  }
  if (operator === "*" || !(operator === "~" ? isIntegral(value.type) : isNumeric(value.type))) {
    fail(`'${operator}' does not apply to ${describe(operand)}`, node);
  }
  const widened = convertScalar(value, promoted(promotionSource(value)));
  return operator === "+"
    ? widened
    : prvalue(
        { kind: "unary", operator: operator === "-" ? "neg" : "complement", operand: widened },
        widened.type,
        node,
      );
}
