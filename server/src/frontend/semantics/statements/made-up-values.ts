// Makes up the arguments of a constructor or a method, and the objects that they refer to.
import { hasRole } from "../model/roles";
import type { Node } from "../../syntax/ast";
import { allBases, bodyOf, isComplete, isUnion } from "../classes/class-body";
import { constructorsOf, isAggregate, specialKind } from "../classes/special-members";
import { isAbstract } from "../classes/virtuals";
import { allocate, emplace, withValue } from "../expressions/allocation";
import { buildConstruct, callMember, callRuntime } from "../expressions/calls";
import { convertScalar } from "../expressions/coercion";
import { findConversion } from "../expressions/conversions";
import { directInit, valueInit } from "../expressions/initialization";
import { fieldOf, stringExpression } from "../expressions/members";
import { discarded, typeAssignment, typeBinary } from "../expressions/operators";
import type { ClassEntity, FunctionEntity } from "../model/entities";
import { fail, tentatively } from "../model/errors";
import { constant, deref, type Expr, prvalue } from "../model/tree";
import { typeName } from "../model/type-names";
import { BOOL, isArithmetic, isType, LONG, SIZE, withoutReference, type Type } from "../model/types";
import { enumeratorValue } from "../names/enums";
import { signatureOf } from "../names/signatures";
import { fieldType } from "../names/variables";

/** Where the numbers come from. */
export interface Maker {
  readonly node: Node;
  readonly isForCall: boolean;
  /** For a parameter of this name. A flag is 0 or 1. */
  argument(name: string, isFlag: boolean): Expr;
  /** For a field of a plain struct, or an enumeration. */
  setting(name: string, isFlag: boolean): Expr;
}

/** Deep enough for a module that is handed another, which is handed its settings. */
const MAX_DEPTH = 3;
const BUFFER_LENGTH = 64n;
/** `SC_NS`. A few of the first unit, femtoseconds, would round to no time at all. */
const NANOSECONDS = 2n;

export function madeUpObject(type: Type, name: string, owner: ClassEntity, maker: Maker, depth: number): Expr {
  const { node } = maker;
  const init =
    type.kind === "class"
      ? madeUpConstruction(type.entity, name, maker, depth)
      : madeUpArgument(type, name, owner, maker, depth);
  const { members } = bodyOf(owner);
  // A number that a method is given the address of may be the first of many.
  const count = maker.isForCall && isArithmetic(type) ? BUFFER_LENGTH : 1n;
  const pointer = emplace(allocate(type, constant(count, SIZE, node), members, node), init, node);
  if (!isSettings(type)) return pointer;
  return withValue(pointer, members, (object) =>
    settingsOf(deref(object), maker).reduceRight(
      (right, left) => prvalue({ kind: "comma", left: discarded(left), right }, right.type, node),
      object,
    ),
  );
}

/** Any other object may be a module, and is named after its owner. */
const goesByParameter = (type: Type): boolean =>
  isArithmetic(type) || type.kind === "enum" || (type.kind === "class" && isSequence(type.entity));

const isSequence = (entity: ClassEntity): boolean => hasRole(entity, "sequence") && !hasRole(entity, "text");

const isSettings = (type: Type): type is Type & { kind: "class" } =>
  type.kind === "class" && !type.entity.scope.library && isAggregate(type.entity) && !isUnion(type.entity);

/** Assigns to the numbers and times in a plain struct that have no initialisers. */
function settingsOf(object: Expr, maker: Maker): Expr[] {
  const { node } = maker;
  if (!isSettings(object.type)) return [];
  const { fields, members } = bodyOf(object.type.entity);
  return fields.flatMap((field) => {
    const type = fieldType(field);
    if (field.name === "" || field.declaration?.initializer || type.isConst || type.kind === "reference") return [];
    const member = fieldOf(object, field, node);
    if (isArithmetic(type))
      return typeAssignment(member, convertScalar(maker.setting(field.name, type === BOOL), type), node);
    if (type.kind !== "class" || !hasRole(type.entity, "time")) return settingsOf(member, maker);
    const time = callRuntime(["sc_core", "dl", "nanoseconds"], [maker.setting(field.name, false)], members, node);
    return callMember(member, "operator=", [time], node) ?? [];
  });
}

export function takesText(declared: Type, node: Node): boolean {
  const type = withoutReference(declared).plain;
  const isText =
    type.kind === "class"
      ? isComplete(type.entity) && hasRole(type.entity, "text")
      : type.kind === "pointer" && type.target.isConst;
  return isText && findConversion(stringExpression("", node), declared, true) !== undefined;
}

function isTimeUnit(type: Type, { scope }: ClassEntity): boolean {
  const [kernel] = scope.world.global.own("sc_core");
  return (
    type.kind === "enum" && kernel?.kind === "namespace" && kernel.members.own("sc_time_unit").includes(type.entity)
  );
}

export function madeUpArgument(declared: Type, name: string, owner: ClassEntity, maker: Maker, depth: number): Expr {
  const { node } = maker;
  const type = withoutReference(declared).plain;
  if (takesText(declared, node)) return stringExpression(name, node);
  if (declared.kind === "reference" || type.kind === "class")
    return deref(
      madeUpObject(
        type,
        type.kind === "class" && isSequence(type.entity) ? name : `${name}_${depth}`,
        owner,
        maker,
        depth + 1,
      ),
    );
  if (isTimeUnit(type, owner)) return constant(NANOSECONDS, type, node);
  if (isArithmetic(type)) return convertScalar(maker.argument(name, type === BOOL), type);
  if (type.kind === "enum") return enumeratorFrom(maker.setting(name, true), type, owner);
  const pointee =
    type.kind === "pointer" &&
    type.target.kind !== "void" &&
    tentatively(() => madeUpObject(type.target.plain, `${name}_${depth}`, owner, maker, depth + 1));
  return pointee || valueInit(type, node);
}

export const requiredOf = (fn: FunctionEntity) => signatureOf(fn).parameters.filter((each) => !each.node?.defaultValue);

/** The one that needs the fewest arguments. */
export function simplestConstructor(entity: ClassEntity): FunctionEntity | undefined {
  const usable = constructorsOf(entity).filter(
    (fn) =>
      !fn.templateParameters && (specialKind(fn) ?? "default") === "default" && fn.declaration?.definedAs !== "delete",
  );
  return usable.toSorted((a, b) => requiredOf(a).length - requiredOf(b).length)[0];
}

/** An interface of the user's that is no part of the hierarchy. A call of one of its pure methods is an unseen call. */
const isListener = (entity: ClassEntity): boolean =>
  !entity.scope.library && !allBases(entity).some((base) => hasRole(base, "object"));

function madeUpConstruction(entity: ClassEntity, name: string, maker: Maker, depth: number): Expr {
  const { node } = maker;
  if (depth > MAX_DEPTH || !isComplete(entity) || (isAbstract(entity) && !isListener(entity)))
    fail(`no '${typeName(entity.type)}' can be made up`, node);
  const filled = tentatively(() => filledHolder(entity, name, maker, depth));
  if (filled) return filled;
  const chosen =
    simplestConstructor(entity) ?? fail(`'${typeName(entity.type)}' has no constructor that can be called alone`, node);
  const args = requiredOf(chosen).map(({ type, node: parameter }, index) => {
    const ordinal = index === 0 ? name : `${name}_${index}`;
    return madeUpArgument(
      type,
      (goesByParameter(withoutReference(type)) && parameter?.name) || ordinal,
      entity,
      maker,
      depth,
    );
  });
  return buildConstruct(entity.type, chosen, args, node);
}

/** A smart pointer to an object, or a sequence with elements, where an empty one would leave nothing to run. */
function filledHolder(entity: ClassEntity, name: string, maker: Maker, depth: number): Expr | undefined {
  const [element] = entity.args ?? [];
  if (!element || !isType(element) || !entity.scope.library) return undefined;
  if (hasRole(entity, "smart_pointer"))
    return directInit(entity.type, [madeUpObject(element.plain, name, entity, maker, depth)], maker.node);
  if (!isSequence(entity) || maker.isForCall) return undefined;
  const size = convertScalar(maker.setting(`${name}.size()`, false), SIZE);
  const fill = isArithmetic(element) ? [convertScalar(maker.setting(`${name}[]`, element === BOOL), element)] : [];
  return fill.length > 0 || isSettings(element) ? directInit(entity.type, [size, ...fill], maker.node) : undefined;
}

/** One of the enumeration's own values, as far as those count up from the first. */
function enumeratorFrom(number: Expr, type: Type & { kind: "enum" }, { scope }: ClassEntity): Expr {
  const { node } = number;
  const values = type.entity.enumerators.map(enumeratorValue);
  const [first = 0n] = values;
  const count = Math.max(1, values.filter((value, index) => value === first + BigInt(index)).length);
  const index = typeBinary("%", number, constant(BigInt(count), SIZE, node), scope, node);
  return prvalue(
    { kind: "convert", operand: typeBinary("+", index, constant(first, LONG, node), scope, node) },
    type,
    node,
  );
}
