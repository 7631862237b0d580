// Constant expressions: folded here where they are plain arithmetic, and otherwise run.
import { CompileError, fail } from "../model/errors";
import type { World } from "../model/scope";
import type { Arithmetic, Expr, Relation } from "../model/tree";
import { BOOL, isScalar, type Type } from "../model/types";
import { underlyingType } from "../names/enums";
import { constantValue, definingVariable } from "../names/variables";
import { arithmeticOperand } from "./coercion";

type Numeric = bigint | number;

export function wrap(value: bigint, type: Type): bigint {
  if (type.kind === "enum") return wrap(value, underlyingType(type.entity));
  if (type.plain === BOOL) return value === 0n ? 0n : 1n;
  if (type.kind !== "integer") return BigInt.asUintN(64, value);
  return type.signed ? BigInt.asIntN(type.bytes * 8, value) : BigInt.asUintN(type.bytes * 8, value);
}

function convertNumber(value: Numeric, type: Type): Numeric | undefined {
  if (type.kind === "float") return type.bytes === 4 ? Math.fround(Number(value)) : Number(value);
  if (typeof value === "bigint") return wrap(value, type);
  if (type.plain === BOOL) return value === 0 ? 0n : 1n;
  return Number.isFinite(value) ? wrap(BigInt(Math.trunc(value)), type) : undefined;
}

const INTEGER_OPERATIONS: Record<Arithmetic, (a: bigint, b: bigint) => bigint | undefined> = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => (b === 0n ? undefined : a / b),
  rem: (a, b) => (b === 0n ? undefined : a % b),
  and: (a, b) => a & b,
  or: (a, b) => a | b,
  xor: (a, b) => a ^ b,
  shl: (a, b) => (b < 0n || b > 128n ? undefined : a << b),
  shr: (a, b) => (b < 0n || b > 128n ? undefined : a >> b),
};

const FLOAT_OPERATIONS: Partial<Record<Arithmetic, (a: number, b: number) => number>> = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => a / b,
};

const RELATIONS: Record<Relation, (a: Numeric, b: Numeric) => boolean> = {
  eq: (a, b) => a === b,
  ne: (a, b) => a !== b,
  lt: (a, b) => a < b,
  le: (a, b) => a <= b,
  gt: (a, b) => a > b,
  ge: (a, b) => a >= b,
};

const truth = (value: boolean): bigint => (value ? 1n : 0n);

/** The value of a scalar prvalue that is arithmetic on constants. */
export function fold(expr: Expr): Numeric | undefined {
  switch (expr.kind) {
    case "constant":
      return expr.value;
    case "zero":
      return isScalar(expr.type) ? convertNumber(0n, expr.type) : undefined;
    case "convert":
    case "retype": {
      const value = fold(expr.operand);
      return value === undefined ? undefined : convertNumber(value, expr.type);
    }
    case "unary": {
      const value = fold(expr.operand);
      if (value === undefined) return undefined;
      if (expr.operator === "not") return truth(value === 0n);
      return convertNumber(expr.operator === "neg" ? -value : ~value, expr.type);
    }
    case "binary":
    case "compare": {
      const left = fold(expr.left);
      const right = left === undefined ? undefined : fold(expr.right);
      if (left === undefined || right === undefined) return undefined;
      if (expr.kind === "compare") return truth(RELATIONS[expr.operator](left, right));
      const value =
        typeof left === "bigint"
          ? INTEGER_OPERATIONS[expr.operator](left, BigInt(right))
          : FLOAT_OPERATIONS[expr.operator]?.(left, Number(right));
      return value === undefined ? undefined : convertNumber(value, expr.type);
    }
    case "logical": {
      const left = fold(expr.left);
      return left === undefined || left === truth(expr.operator === "||") ? left : fold(expr.right);
    }
    case "conditional": {
      const condition = fold(expr.condition);
      return condition === undefined ? undefined : fold(condition ? expr.whenTrue : expr.whenFalse);
    }
    default:
      return undefined;
  }
}

const NEEDS_RUN_TIME = new Set<Expr["kind"]>(["this", "assign", "update", "statements", "unmodelled"]);

const isConstexprVariable = (expr: Expr): boolean =>
  expr.kind === "variable"
    ? expr.variable.declaration?.constexpr === true
    : expr.kind === "addressOf" && isConstexprVariable(expr.operand);

/** The world whose `constexpr` functions or constants `expr` uses; null where it needs anything of run time. */
function constantWorld(expr: Expr): World | null | undefined {
  let world: World | null | undefined;
  const visit = (part: unknown): void => {
    if (world === null || typeof part !== "object" || part === null) return;
    if (Array.isArray(part)) {
      part.forEach(visit);
      return;
    }
    if ("init" in part && "place" in part) visit(part.init);
    if (!("category" in part)) return;
    const inner = part as Expr;
    if (NEEDS_RUN_TIME.has(inner.kind)) world = null;
    else if (inner.kind === "variable") {
      const { variable } = inner;
      const usable =
        variable.storage === "static"
          ? inner.type.isConst && definingVariable(variable).declaration?.initializer
          : constantValue(variable) !== undefined;
      world = usable && !variable.guarded ? variable.scope.world : null;
    } else if ((inner.kind === "call" || inner.kind === "construct") && !("category" in inner.callee)) {
      const { declaration, scope, owner } = inner.callee;
      // A lambda is `constexpr` where it can be, which we take it to be where it is itself a constant.
      const isConstantLambda = owner?.isClosure && inner.object && isConstexprVariable(inner.object);
      world = declaration?.constexpr || isConstantLambda ? scope.world : null;
    }
    Object.values(inner).forEach(visit);
  };
  visit(expr);
  return world;
}

/** Whether evaluating it, at any time, gives the same and changes nothing else. */
export const isConstantInitializer = (expr: Expr): boolean => constantWorld(expr) !== null;

export function foldOrEvaluate(expr: Expr): Numeric | undefined {
  const folded = fold(expr);
  const world = folded === undefined ? constantWorld(expr) : undefined;
  if (!world) return folded;
  try {
    const value = world.evaluate(expr);
    return expr.type.kind === "float" ? value : wrap(BigInt(value), expr.type);
  } catch (error) {
    if (error instanceof CompileError) return undefined;
    throw error;
  }
}

export function integerValue(expr: Expr): bigint {
  const value = foldOrEvaluate(arithmeticOperand(expr));
  return typeof value === "bigint" ? value : fail("this is not an integer constant", expr.node);
}
