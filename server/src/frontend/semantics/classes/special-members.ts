// The constructors, assignments and destructors that the compiler declares, and which of them are trivial.
import type { Node } from "../../syntax/ast";
import { bestFunction } from "../expressions/overloads";
import {
  fact,
  type ClassEntity,
  type Entity,
  type Field,
  type FunctionEntity,
  type SpecialMember,
} from "../model/entities";
import { tentatively } from "../model/errors";
import type { Expr } from "../model/tree";
import { constOf, freshId, innermostElement, referenceTo, VOID, withoutReference, type Type } from "../model/types";
import { namesConstructor } from "../names/declare";
import { qualifierOf } from "../names/lookup";
import { plainParameters, signatureOf } from "../names/signatures";
import { fieldType } from "../names/variables";
import { accessOf } from "./access";
import { basesOf, bodyOf, isUnion } from "./class-body";
import { isDynamic } from "./layout";

/** Which special member a declared function is, by its parameters. */
export function specialKind(fn: FunctionEntity): SpecialMember | undefined {
  if (fn.generated) return fn.generated;
  if (fn.role === "destructor") return "destroy";
  if (!fn.declaration || fn.templateParameters || fn.primary) return undefined;
  const isConstructor = fn.role === "constructor";
  if (!isConstructor && fn.name !== "operator=") return undefined;
  const written = fn.declaration.type.parameters;
  if (written.length === 0) return "default";
  if (written[0]!.pack) return undefined;
  if (written.length > 1 && !written[1]!.defaultValue) return undefined;
  const type = tentatively(() => signatureOf(fn).parameters[0]?.type);
  if (!type || withoutReference(type).plain !== fn.owner!.type) return undefined;
  const moves = type.kind === "reference" && type.rvalue;
  if (isConstructor) return moves ? "move" : "copy";
  return moves ? "moveAssign" : "copyAssign";
}

/** The special member that the compiler writes for `fn`, if it does. */
export const generatedKind = (fn: FunctionEntity): SpecialMember | undefined =>
  fn.generated ?? (fn.declaration?.definedAs === "default" ? specialKind(fn) : undefined);

function generate(owner: ClassEntity, generated: SpecialMember): FunctionEntity {
  const assigns = generated.endsWith("Assign");
  let parameters: Type[] = [];
  if (generated.startsWith("copy")) parameters = [referenceTo(constOf(owner.type))];
  if (generated.startsWith("move")) parameters = [referenceTo(owner.type, true)];
  const [name, role] =
    generated === "destroy"
      ? [`~${owner.name}`, "destructor" as const]
      : assigns
        ? ["operator=", "ordinary" as const]
        : [owner.name, "constructor" as const];
  const signature = { parameters: plainParameters(parameters), variadic: false, isConst: false };
  const returns = assigns ? referenceTo(owner.type) : VOID;
  return {
    kind: "function",
    id: freshId(),
    name,
    scope: bodyOf(owner).members,
    role,
    owner,
    hasThis: true,
    generated,
    signature,
    returns,
  };
}

const declaredAssignments = (entity: ClassEntity): FunctionEntity[] =>
  bodyOf(entity).methods.filter((fn) => fn.name === "operator=");

const declaredKinds = (entity: ClassEntity): Set<SpecialMember | undefined> =>
  fact(
    entity,
    "declaredKinds",
    () => new Set([...bodyOf(entity).constructors, ...declaredAssignments(entity)].map(specialKind)),
  );

function implicitCopies(entity: ClassEntity, copy: SpecialMember, move: SpecialMember): FunctionEntity[] {
  const declared = declaredKinds(entity);
  if (declared.has("move") || declared.has("moveAssign")) return [];
  const movable = !declared.has("copy") && !declared.has("copyAssign") && !bodyOf(entity).destructor;
  return [...(declared.has(copy) ? [] : [generate(entity, copy)]), ...(movable ? [generate(entity, move)] : [])];
}

/** With those of the bases that `using Base::Base` names, which keep their own owner. */
export const constructorsOf = (entity: ClassEntity): readonly FunctionEntity[] =>
  fact(entity, "constructors", () => {
    const body = bodyOf(entity);
    const inherited = body.usings.flatMap(({ target, scope }) => {
      const base = namesConstructor(target) ? tentatively(() => qualifierOf(target, scope)) : undefined;
      if (!base || !("kind" in base) || base.kind !== "class") return [];
      const hasOwnDefault = body.constructors.length === 0;
      return constructorsOf(base.entity).filter(
        (fn) => !specialKind(fn) || (specialKind(fn) === "default" && !hasOwnDefault),
      );
    });
    const defaults = body.constructors.length === 0 ? [generate(entity, "default")] : [];
    return [...body.constructors, ...defaults, ...implicitCopies(entity, "copy", "move"), ...inherited];
  });

/** The constructor of `entity` that passes its arguments on to the base's `fn`. */
export const inheritedConstructor = (entity: ClassEntity, fn: FunctionEntity): FunctionEntity =>
  fact(entity, `inherits${fn.id}`, () => {
    const scope = bodyOf(entity).members;
    return {
      kind: "function",
      id: freshId(),
      name: entity.name,
      scope,
      role: "constructor",
      owner: entity,
      hasThis: true,
      inherits: fn,
      signature: signatureOf(fn),
      returns: VOID,
    };
  });

export const assignmentOperators = (entity: ClassEntity): readonly Entity[] =>
  fact(entity, "assignments", () => {
    const inherited = bodyOf(entity).usings.flatMap(({ name, target, scope }) => {
      const base = name === "operator=" ? tentatively(() => qualifierOf(target, scope)) : undefined;
      return base && "kind" in base && base.kind === "class" ? assignmentOperators(base.entity) : [];
    });
    return [...declaredAssignments(entity), ...implicitCopies(entity, "copyAssign", "moveAssign"), ...inherited];
  });

export const destructorOf = (entity: ClassEntity): FunctionEntity =>
  bodyOf(entity).destructor ?? fact(entity, "destructor", () => generate(entity, "destroy"));

export const partTypes = (entity: ClassEntity): Type[] => [
  ...basesOf(entity).map((base) => base.entity.type),
  ...bodyOf(entity).fields.map((field) => innermostElement(fieldType(field))),
];

export function needsDestruction(type: Type): boolean {
  const element = innermostElement(type);
  if (element.kind !== "class") return false;
  const { entity } = element;
  return fact(entity, "needsDestruction", () => {
    const { destructor } = bodyOf(entity);
    if (destructor && (destructor.declaration?.virtual || !generatedKind(destructor))) return true;
    return !isUnion(entity) && partTypes(entity).some(needsDestruction);
  });
}

/** An expression that stands for any object of `type`, for asking which function would take one. */
export const anyObject = (type: Type, category: Expr["category"], node: Node): Expr => ({
  kind: "uninitialized",
  type,
  category,
  node,
});

/** The member that does `kind` to an object of `entity`. */
export function memberFor(entity: ClassEntity, kind: SpecialMember): FunctionEntity | undefined {
  return fact(entity, `for ${kind}`, () => {
    const node = entity.definition?.node as Node;
    const source = kind.startsWith("copy")
      ? anyObject(constOf(entity.type), "lvalue", node)
      : anyObject(entity.type, "xvalue", node);
    if (!kind.endsWith("Assign")) return bestFunction(constructorsOf(entity), kind === "default" ? [] : [source])?.fn;
    const operators = assignmentOperators(entity) as FunctionEntity[];
    return bestFunction(operators, [source], { object: anyObject(entity.type, "lvalue", node) })?.fn;
  });
}

/** What does `kind` to each base and member of class type. */
export const partMembers = (entity: ClassEntity, kind: SpecialMember): (FunctionEntity | undefined)[] =>
  partTypes(entity).flatMap((type) => (type.kind === "class" ? [memberFor(type.entity, kind)] : []));

function allParts(
  entity: ClassEntity,
  kind: SpecialMember,
  test: (fn: FunctionEntity | undefined) => boolean,
): boolean {
  return partTypes(entity).every((type) => type.kind !== "class" || test(memberFor(type.entity, kind)));
}

/** Whether it does nothing, or only copies bytes. */
export function isTrivial(fn: FunctionEntity | undefined): boolean {
  const kind = fn && generatedKind(fn);
  if (!kind) return false;
  const entity = fn.owner!;
  if (kind === "destroy") return !needsDestruction(entity.type);
  return fact(entity, `trivial ${kind}`, () => {
    if (isDynamic(entity)) return false;
    if (kind === "default" && bodyOf(entity).fields.some((field) => field.declaration?.initializer)) return false;
    return isUnion(entity) || allParts(entity, kind, isTrivial);
  });
}

/** Whether a member of this type rules out the `kind` that the compiler would write. */
function forbids(field: Field, kind: SpecialMember): boolean {
  const type = innermostElement(fieldType(field));
  if (kind === "default" && field.declaration?.initializer) return false;
  if (type.kind === "class") return (kind.endsWith("Assign") && type.isConst) || !canDo(type.entity, kind);
  if (kind.endsWith("Assign")) return type.kind === "reference" || type.isConst;
  return type.kind === "reference" && (kind === "default" || (kind === "copy" && type.rvalue));
}

function canDo(entity: ClassEntity, kind: SpecialMember): boolean {
  const member = memberFor(entity, kind);
  return member ? !isDeleted(member) : entity.lostBase !== undefined;
}

export function isDeleted(fn: FunctionEntity): boolean {
  if (fn.declaration?.definedAs === "delete") return true;
  const kind = generatedKind(fn);
  if (!kind || kind === "destroy") return false;
  const entity = fn.owner!;
  return fact(entity, `lacks ${kind}`, () => {
    const fields = bodyOf(entity).fields;
    const isIdle = isUnion(entity) && kind === "default";
    return (
      basesOf(entity).some((base) => !canDo(base.entity, kind)) ||
      (!isIdle && fields.some((field) => forbids(field, kind)))
    );
  });
}

/** A move that the compiler cannot write is as if it were not declared, so that a copy is made instead. */
export const isAbsent = (fn: FunctionEntity): boolean =>
  generatedKind(fn)?.startsWith("move") === true && isDeleted(fn);

export const isTriviallyCopyable = (entity: ClassEntity): boolean =>
  !needsDestruction(entity.type) &&
  (["copy", "move", "copyAssign", "moveAssign"] as const).every((kind) => {
    const member = memberFor(entity, kind);
    return !member || isDeleted(member) || isTrivial(member);
  });

export const isAggregate = (entity: ClassEntity): boolean =>
  fact(entity, "aggregate", () => {
    const { constructors, usings } = bodyOf(entity);
    const provided = constructors.some((fn) => !fn.declaration?.definedAs || fn.declaration.explicit);
    const hasPrivateField =
      !entity.scope.library && bodyOf(entity).fields.some((field) => accessOf(field) !== "public");
    return (
      !provided &&
      !hasPrivateField &&
      !entity.isClosure &&
      !isDynamic(entity) &&
      !usings.some(({ target }) => namesConstructor(target))
    );
  });
