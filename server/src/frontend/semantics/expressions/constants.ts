// Constant expressions: folded here where they are plain arithmetic, and otherwise run.
import { COMPARISONS, FLOAT_OPERATIONS, INTEGER_OPERATIONS } from "../../../ir/folding";
import { hasRole } from "../model/roles";
import { isC } from "../../syntax/ast";
import { isEmpty, placeOf } from "../classes/layout";
import type { Variable } from "../model/entities";
import { CompileError, fail, tentatively } from "../model/errors";
import type { World } from "../model/world";
import type { Expr } from "../model/tree";
import { BOOL, isScalar, type Type } from "../model/types";
import { underlyingType } from "../names/enums";
import { constantValue, definingVariable, fieldType, initializerOf } from "../names/variables";
import { arithmeticOperand } from "./coercion";
import { remember, used } from "../model/tracking";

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

const truth = (value: boolean): bigint => (value ? 1n : 0n);

/** The address of a member of an object at a constant address, which is how `offsetof` is written. */
function foldAddress(place: Expr): Numeric | undefined {
  if (place.kind === "deref") return fold(place.pointer);
  if (place.kind === "field" && fieldType(place.field).kind !== "reference") {
    const object = foldAddress(place.object);
    return object === undefined ? undefined : BigInt(object) + BigInt(placeOf(place.field).offset);
  }
  const object = place.kind === "shift" && !place.through ? foldAddress(place.operand) : undefined;
  return object === undefined || place.kind !== "shift" ? undefined : BigInt(object) + BigInt(place.bytes);
}

/** `"text"[index]`. */
function foldCharacter(place: Expr): Numeric | undefined {
  if (place.kind !== "deref" || place.pointer.kind !== "advance") return undefined;
  const { pointer, index } = place.pointer;
  const text = pointer.kind === "retype" && pointer.operand.kind === "addressOf" ? pointer.operand.operand : undefined;
  const unit = text?.kind === "string" ? [...text.units, 0][Number(fold(index))] : undefined;
  return unit === undefined ? undefined : wrap(BigInt(unit), place.type);
}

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
      if (expr.kind === "compare") return truth(COMPARISONS[expr.operator](left, right));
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
    case "comma":
      return expr.left.kind === "discard" && fold(expr.left.operand) !== undefined ? fold(expr.right) : undefined;
    case "addressOf":
      return foldAddress(expr.operand);
    case "load":
      return foldCharacter(expr.operand);
    case "advance": {
      const [base, index] = [fold(expr.pointer), fold(expr.index)];
      return base === undefined || index === undefined ? undefined : BigInt(base) + BigInt(index) * BigInt(expr.stride);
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

/** Whether a constant expression can use any object of the type, since what it asks is not in the object. */
export const isSized = (type: Type): boolean =>
  type.kind === "array" || (type.kind === "class" && (hasRole(type.entity, "sized") || isEmpty(type.entity)));

/** Whether a variable of static storage has its value before any code runs. */
function hasConstantInitializer(declared: Variable): boolean {
  const variable = definingVariable(declared);
  const { declaration, guarded, scope } = variable;
  if (declaration?.constexpr) return true;
  if (!declaration?.initializer || guarded) return false;
  if (scope.library) return true;
  const examine = (): boolean => {
    variable.constantlyInitialized = false;
    return tentatively(() => isConstantInitializer(initializerOf(variable))) ?? false;
  };
  return used(variable).constantlyInitialized ?? remember(variable, "constantlyInitialized", examine);
}

/**
 * The world whose `constexpr` functions or constants `expr` uses; null where it needs anything of run time. Where the
 * language `requires` a constant, lambdas and our library are `constexpr`, and an object that is none is only asked for its size.
 */
function constantWorld(expr: Expr, requires = false): World | null | undefined {
  let world: World | null | undefined;
  const visit = (part: unknown, isRead: boolean): void => {
    if (world === null || typeof part !== "object" || part === null) return;
    if (Array.isArray(part)) {
      for (const each of part) visit(each, isRead);
      return;
    }
    if ("init" in part && "place" in part) visit(part.init, isRead);
    if (!("category" in part)) return;
    const inner = part as Expr;
    if (inner.type.kind === "class") world ??= inner.type.entity.scope.world;
    if (NEEDS_RUN_TIME.has(inner.kind)) world = null;
    else if (inner.kind === "variable") {
      const { variable } = inner;
      const usable =
        variable.storage === "static"
          ? inner.type.isConst && hasConstantInitializer(variable)
          : constantValue(variable) !== undefined;
      world = usable || (requires && !isRead && isSized(inner.type)) ? variable.scope.world : null;
    } else if ((inner.kind === "call" || inner.kind === "construct") && !("category" in inner.callee)) {
      const { declaration, scope, owner } = inner.callee;
      // A lambda is `constexpr` where it can be, which we take it to be where it is itself a constant.
      const isConstantLambda = owner?.isClosure && inner.object && (requires || isConstexprVariable(inner.object));
      world = declaration?.constexpr || isConstantLambda || (requires && scope.library) ? scope.world : null;
    }
    visit(Object.values(inner), isRead || inner.kind === "load");
  };
  visit(expr, false);
  return world;
}

/** Whether evaluating it, at any time, gives the same and changes nothing else. */
export const isConstantInitializer = (expr: Expr): boolean => isC(expr.node) || constantWorld(expr) !== null;

export function foldOrEvaluate(expr: Expr, required = false): Numeric | undefined {
  const folded = fold(expr);
  const world = folded === undefined ? constantWorld(expr, required) : undefined;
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
  const value = foldOrEvaluate(arithmeticOperand(expr), true);
  return typeof value === "bigint" ? value : fail("this is not an integer constant", expr.node);
}
