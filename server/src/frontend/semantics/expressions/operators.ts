// Chooses between overloaded and built-in operators.
import { isC, type Node } from "../../syntax/ast";
import { derivesFrom, isComplete } from "../classes/class-body";
import type { FunctionEntity } from "../model/entities";
import { fail } from "../model/errors";
import type { Scope } from "../model/scope";
import { addressOf, constant, deref, prvalue, retype, type Expr } from "../model/tree";
import {
  BOOL,
  CHAR,
  decayed,
  INT,
  isNumeric,
  isScalar,
  LONG,
  pointerTo,
  qualified,
  UNTYPED,
  VOID,
  type Type,
} from "../model/types";
import { associatedFunctions } from "../names/associated";
import { lookUpInClass, lookUpVisible } from "../names/lookup";
import {
  acceptsOperands,
  ARITHMETIC,
  builtinAssign,
  builtinBinary,
  builtinUnary,
  builtinUpdate,
  RELATION,
} from "./builtin-operators";
import { buildCall } from "./calls";
import { convertBy, convertScalar, describe, rvalueOf, toBase, toBool, typed } from "./coercion";
import { rewrittenComparison, typeThreeWay } from "./comparisons";
import {
  byConversionFunction,
  conversionFunctions,
  findConversion,
  resultOfCalling,
  type Conversion,
} from "./conversions";
import { objectOf } from "./members";
import { bestFunction, compareArguments, type Match } from "./overloads";
import { commonArithmetic, promoted } from "./promotions";

const MEMBERS_ONLY = new Set(["=", "[]"]);
const SEQUENCED = new Set(["<<", ">>", "[]", "&&", "||", ","]);

const isUserType = ({ type }: Expr): boolean => type.kind === "class" || type.kind === "enum";

export function overloadedOperator(operator: string, operands: readonly Expr[], scope: Scope): Match | undefined {
  if (!operands.some(isUserType)) return undefined;
  const name = `operator${operator}`;
  const [object, ...args] = operands as [Expr, ...Expr[]];
  const found =
    object.type.kind === "class" && isComplete(object.type.entity) ? [...lookUpInClass(object.type.entity, name)] : [];
  if (!MEMBERS_ONLY.has(operator)) {
    found.push(...lookUpVisible(scope, name, (entity) => entity.kind === "function" && !entity.owner));
    found.push(...associatedFunctions(name, operands, scope));
  }
  const functions = [...new Set(found)] as FunctionEntity[];
  const owners = functions.flatMap(({ owner }) => owner ?? []);
  const foundIn = owners.find((owner) => !owners.some((other) => other !== owner && derivesFrom(other, owner)))?.type;
  const match = bestFunction(functions, args, { object, objectIsOperand: true, foundIn });
  // With no class among the operands, only an operator that takes the enumeration itself counts.
  const hasClass = operands.some(({ type }) => type.kind === "class");
  return match &&
    (hasClass || operands.some((operand, index) => operand.type.kind === "enum" && !match.conversions[index]!.rank))
    ? match
    : undefined;
}

export function callOperator({ fn }: Match, operator: string, operands: readonly Expr[], node: Node): Expr {
  const style = { order: SEQUENCED.has(operator) ? "leftToRight" : "rightToLeft" } as const;
  return fn.owner
    ? buildCall(fn, operands[0], operands.slice(1), node, style)
    : buildCall(fn, undefined, operands, node, style);
}

/** Stand-ins for the scalars that an operand is, or converts to. */
function scalarForms(operand: Expr): Expr[] {
  if (operand.type.kind !== "class") return operand.kind === "braces" ? [] : [rvalueOf(operand)];
  if (!isComplete(operand.type.entity)) return [];
  return conversionFunctions(operand.type.entity)
    .filter((fn) => !fn.templateParameters && !fn.declaration?.explicit)
    .map((fn) => prvalue({ kind: "uninitialized" }, decayed(resultOfCalling(fn, operand).type), operand.node))
    .filter(({ type }) => isScalar(type));
}

interface BuiltinCandidate {
  readonly types: readonly Type[];
  readonly conversions: readonly Conversion[];
}

/** The built-in operator that fits best, given the operand types that each one takes. */
function bestBuiltin(
  operands: readonly Expr[],
  signatures: readonly (readonly Type[])[],
): BuiltinCandidate | undefined {
  let best: BuiltinCandidate | undefined;
  for (const types of signatures) {
    const conversions = operands.map((operand, index) => findConversion(operand, types[index]!, true));
    if (!conversions.every((conversion) => !!conversion)) continue;
    if (!best || (compareArguments(conversions, best.conversions) ?? 0) < 0) best = { types, conversions };
  }
  return best;
}

/** A built-in operator is no template, and so wins a tie with one. */
function beats(builtin: BuiltinCandidate, match: Match): boolean {
  const order = compareArguments(builtin.conversions, match.conversions);
  return order !== undefined && (order < 0 || (order === 0 && match.fn.primary !== undefined));
}

/** Applies the better of the overloaded and the built-in operator; `apply` gets operands that are no classes. */
function choose(
  operator: string,
  operands: readonly Expr[],
  signatures: () => (readonly Type[])[],
  apply: (operands: readonly Expr[]) => Expr,
  scope: Scope,
  node: Node,
): Expr {
  if (!operands.some(isUserType)) return apply(operands);
  const match = overloadedOperator(operator, operands, scope);
  const isPerfect = !match?.fn.primary && match?.conversions.every(({ rank }) => !rank);
  const builtin = isPerfect ? undefined : bestBuiltin(operands, signatures());
  if (match && !(builtin && beats(builtin, match))) return callOperator(match, operator, operands, node);
  const [left, right] = operands as [Expr, Expr];
  const hasClass = operands.some(({ type }) => type.kind === "class");
  const rewritten =
    RELATION[operator] && hasClass ? rewrittenComparison(operator, left, right, scope, node) : undefined;
  if (rewritten) return rewritten;
  if (!builtin) return apply(operands);
  return apply(
    operands.map((operand, index) =>
      operand.type.kind === "class" ? convertBy(operand, builtin.types[index]!, builtin.conversions[index]!) : operand,
    ),
  );
}

const operandType = (type: Type): Type => (isNumeric(type) ? promoted(type) : type);

function binarySignatures(operator: string, left: Expr, right: Expr): Type[][] {
  return scalarForms(left).flatMap((a) =>
    scalarForms(right).flatMap((b) => {
      if (!acceptsOperands(operator, a, b)) return [];
      return [
        a.type === b.type && RELATION[operator] && a.type.kind === "enum"
          ? [a.type, b.type]
          : [operandType(a.type), operandType(b.type)],
      ];
    }),
  );
}

/** An lvalue of class type stands for the scalar that a conversion function gives a reference to. */
function updatable(target: Expr): Expr {
  if (target.type.kind !== "class") return target;
  const fn = conversionFunctions(target.type.entity).find(
    (each) => !each.templateParameters && resultOfCalling(each, target).category === "lvalue",
  );
  return fn ? buildCall(fn, target, [], target.node) : target;
}

function typeCompoundAssignment(operator: string, target: Expr, value: Expr, scope: Scope, node: Node): Expr {
  const match = overloadedOperator(`${operator}=`, [target, value], scope);
  if (match) return callOperator(match, `${operator}=`, [target, value], node);
  const left = updatable(target);
  if (value.type.kind !== "class") return builtinUpdate(operator, left, value, false, node);
  const forms = scalarForms(value).filter((form) => acceptsOperands(operator, rvalueOf(left), form));
  const builtin = bestBuiltin(
    [value],
    forms.map(({ type }) => [operandType(type)]),
  );
  return builtinUpdate(
    operator,
    left,
    builtin ? convertBy(value, builtin.types[0]!, builtin.conversions[0]!) : value,
    false,
    node,
  );
}

function memberPointerAccess(object: Expr, operand: Expr, node: Node): Expr {
  const member = rvalueOf(operand);
  const { type } = member;
  if (type.kind !== "memberPointer" || type.owner.kind !== "class")
    return fail(`${describe(operand)} is no pointer to a member`, node);
  const owner = addressOf(toBase(object, type.owner.entity));
  if (type.target.kind === "function")
    return prvalue({ kind: "boundMember", object: owner, member, signature: type.target }, UNTYPED, node);
  const bytes = convertScalar(owner, pointerTo(CHAR));
  const offset = builtinBinary("-", convertScalar(member, LONG), constant(1n, LONG, node), node);
  return deref(
    convertScalar(builtinBinary("+", bytes, offset, node), pointerTo(qualified(type.target, object.type))),
    node,
  );
}

export const discarded = (expr: Expr): Expr =>
  prvalue(
    { kind: "discard", operand: expr.kind === "overloads" ? constant(0n, INT, expr.node) : expr },
    VOID,
    expr.node,
  );

export function typeBinary(operator: string, left: Expr, right: Expr, scope: Scope, node: Node): Expr {
  if (ARITHMETIC[operator] ?? RELATION[operator] ?? operator === "[]") {
    const apply = ([a, b]: readonly Expr[]): Expr => builtinBinary(operator, a!, b!, node);
    return choose(operator, [left, right], () => binarySignatures(operator, left, right), apply, scope, node);
  }
  if (operator === "&&" || operator === "||") {
    const apply = (): Expr =>
      prvalue({ kind: "logical", operator, left: toBool(left), right: toBool(right) }, BOOL, node);
    return choose(operator, [left, right], () => [[BOOL, BOOL]], apply, scope, node);
  }
  if (operator === "<=>") return typeThreeWay(left, right, scope, node);
  if (operator === ".*") return memberPointerAccess(left, right, node);
  if (operator === "=") return typeAssignment(left, right, node);
  if (operator.endsWith("=")) return typeCompoundAssignment(operator.slice(0, -1), left, right, scope, node);
  const match =
    left.type.kind === "void" || right.type.kind === "void"
      ? undefined
      : overloadedOperator(operator, [left, right], scope);
  if (match) return callOperator(match, operator, [left, right], node);
  if (operator === "->*") return memberPointerAccess(objectOf(left, true), right, node);
  const last = typed(right);
  return { type: last.type, category: last.category, node, kind: "comma", left: discarded(left), right: last };
}

export function typeAssignment(target: Expr, value: Expr, node: Node): Expr {
  if (target.type.kind !== "class") return builtinAssign(target, value, node);
  const match = overloadedOperator("=", [target, value], target.type.entity.scope);
  if (match) return callOperator(match, "=", [target, value], node);
  // C assigns a volatile struct as any other.
  const isQualified = target.type.isVolatile || value.type.isVolatile;
  if (isQualified && isC(node))
    return typeAssignment(retype(target, target.type.plain), retype(value, value.type.plain), node);
  return fail(`${describe(value)} cannot be assigned to ${describe(target)}`, node);
}

export function typeIncrement(operator: string, operand: Expr, postfix: boolean, scope: Scope, node: Node): Expr {
  const operands = postfix ? [operand, constant(0n, INT, node)] : [operand];
  const match = overloadedOperator(operator, operands, scope);
  return match
    ? callOperator(match, operator, operands, node)
    : builtinUpdate(operator[0]!, updatable(operand), undefined, postfix, node);
}

export function typePrefix(operator: string, operand: Expr, scope: Scope, node: Node): Expr {
  if (operator === "++" || operator === "--") return typeIncrement(operator, operand, false, scope, node);
  if (operator === "!") {
    const apply = (): Expr => prvalue({ kind: "unary", operator: "not", operand: toBool(operand) }, BOOL, node);
    return choose(operator, [operand], () => [[BOOL]], apply, scope, node);
  }
  if (operator !== "&") {
    const signatures = (): Type[][] => scalarForms(operand).map(({ type }) => [operandType(type)]);
    return choose(operator, [operand], signatures, ([value]) => builtinUnary(operator, value!, node), scope, node);
  }
  if (operand.kind === "overloads") return { ...operand, object: undefined, addressTaken: true, node };
  const match = operand.type.kind === "class" ? overloadedOperator(operator, [operand], scope) : undefined;
  if (match) return callOperator(match, operator, [operand], node);
  return operand.category === "prvalue" && operand.kind !== "aggregate"
    ? fail("'&' needs an lvalue", node)
    : addressOf(operand);
}

/** The arithmetic type that two operands, of which one is a class, both convert to. */
export function commonThroughConversions(a: Expr, b: Expr): Type | undefined {
  const types = scalarForms(a).flatMap((x) =>
    scalarForms(b).flatMap((y) =>
      isNumeric(x.type) && isNumeric(y.type) ? [commonArithmetic(x.type, y.type)] : x.type === y.type ? [x.type] : [],
    ),
  );
  return types.find((type) =>
    [a, b].every((operand) => operand.type.kind !== "class" || byConversionFunction(operand, type)),
  );
}
