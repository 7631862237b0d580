// Constructs a module that no test bench does, making up what its constructor asks for.
import { hasRole } from "../model/roles";
import type { Node } from "../../syntax/ast";
import { allBases, bodyOf, isComplete } from "../classes/class-body";
import { constructorsOf, specialKind } from "../classes/special-members";
import { isAbstract } from "../classes/virtuals";
import { allocate, emplace } from "../expressions/allocation";
import { buildConstruct, callRuntime } from "../expressions/calls";
import { convertScalar } from "../expressions/coercion";
import { findConversion } from "../expressions/conversions";
import { valueInit } from "../expressions/initialization";
import { stringExpression } from "../expressions/members";
import { discarded } from "../expressions/operators";
import type { ClassEntity, ClassTemplate, FunctionEntity } from "../model/entities";
import { fail, tentatively } from "../model/errors";
import { constant, deref, type Expr, materialize, prvalue } from "../model/tree";
import { typeName } from "../model/type-names";
import { INT, isArithmetic, SIZE, TemplateArg, withoutReference, type Type } from "../model/types";
import { signatureOf } from "../names/signatures";
import { instantiateClass } from "../templates/class-templates";

/** Deep enough for a module that is handed another, which is handed its settings. */
const MAX_DEPTH = 3;

export const isModuleClass = (entity: ClassEntity): boolean =>
  tentatively(() => allBases(entity).some((base) => hasRole(base, "module")) && !isAbstract(entity)) ?? false;

/** As a depth or a number of ports it is small, and yet no corner case. */
const MADE_UP_SIZE = 4n;
/** A bus is often divided into bytes, of which it needs some. */
const MADE_UP_WIDTH = 32n;
/** `SC_NS`. A few of the first unit, femtoseconds, would round to no time at all. */
const NANOSECONDS = 2n;
const madeUpValue = (name = ""): bigint => (/width|bits|(?:^|_)[ad]?w$/i.test(name) ? MADE_UP_WIDTH : MADE_UP_SIZE);

/** An instance of a template that may be a module: with its defaults, and else with `int` and small numbers. */
export function madeUpInstance(template: ClassTemplate): ClassEntity | undefined {
  if (!template.node?.bases.length) return undefined;
  const required = template.parameters.filter(
    ({ pack }, index) => !pack && !template.redeclared.some((head) => head[index]?.defaultValue),
  );
  const args = required.map(({ kind, name }): TemplateArg =>
    kind === "value" ? { kind, value: madeUpValue(name), type: INT } : INT,
  );
  const type = tentatively(() => instantiateClass(template, args));
  return type?.kind === "class" ? type.entity : undefined;
}

function madeUpObject(type: Type, name: string, owner: ClassEntity, node: Node, depth: number): Expr {
  const init =
    type.kind === "class"
      ? madeUpConstruction(type.entity, name, node, depth)
      : madeUpArgument(type, name, owner, node, depth);
  return emplace(allocate(type, constant(1n, SIZE, node), bodyOf(owner).members, node), init, node);
}

function takesText(declared: Type, node: Node): boolean {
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

function madeUpArgument(declared: Type, name: string, owner: ClassEntity, node: Node, depth: number): Expr {
  const type = withoutReference(declared).plain;
  if (takesText(declared, node)) return stringExpression(name, node);
  if (declared.kind === "reference" || type.kind === "class")
    return deref(madeUpObject(type, `${name}_${depth}`, owner, node, depth + 1));
  if (isTimeUnit(type, owner)) return constant(NANOSECONDS, type, node);
  if (isArithmetic(type)) {
    const number = callRuntime(["sc_core", "dl", "__dl_made_up"], [stringExpression(name, node)], owner.scope, node);
    return convertScalar(number, type);
  }
  const pointee =
    type.kind === "pointer" &&
    type.target.kind !== "void" &&
    tentatively(() => madeUpObject(type.target.plain, `${name}_${depth}`, owner, node, depth + 1));
  return pointee || valueInit(type, node);
}

const requiredOf = (fn: FunctionEntity) => signatureOf(fn).parameters.filter((each) => !each.node?.defaultValue);

/** The one that needs the fewest arguments. */
function simplestConstructor(entity: ClassEntity): FunctionEntity | undefined {
  const usable = constructorsOf(entity).filter(
    (fn) =>
      !fn.templateParameters && (specialKind(fn) ?? "default") === "default" && fn.declaration?.definedAs !== "delete",
  );
  return usable.toSorted((a, b) => requiredOf(a).length - requiredOf(b).length)[0];
}

function madeUpConstruction(entity: ClassEntity, name: string, node: Node, depth: number): Expr {
  if (depth > MAX_DEPTH || !isComplete(entity) || isAbstract(entity))
    fail(`no '${typeName(entity.type)}' can be made up`, node);
  const chosen =
    simplestConstructor(entity) ?? fail(`'${typeName(entity.type)}' has no constructor that can be called alone`, node);
  const args = requiredOf(chosen).map(({ type, node: parameter }, index) => {
    const ordinal = index === 0 ? name : `${name}_${index}`;
    return madeUpArgument(
      type,
      (isArithmetic(withoutReference(type)) && parameter?.name) || ordinal,
      entity,
      node,
      depth,
    );
  });
  return buildConstruct(entity.type, chosen, args, node);
}

const requiredTypes = (entity: ClassEntity): Type[] =>
  [simplestConstructor(entity) ?? []].flat().flatMap((fn) => requiredOf(fn).map(({ type }) => type));

/** Whether building it alone makes up more than its name. */
export const takesArguments = (entity: ClassEntity): boolean =>
  requiredTypes(entity).some((type, index) => index > 0 || !takesText(type, entity.definition!.node));

/** `new Module("Module", ...)`. One that takes no name, as a base of modules may, finds it where a derived class puts it. */
export function openConstruction(entity: ClassEntity, node: Node): Expr {
  const module = madeUpObject(entity.type, entity.name, entity, node, 0);
  const chosen = simplestConstructor(entity)!;
  if (signatureOf(chosen).parameters.some(({ type }) => takesText(type, node))) return module;
  const name = callRuntime(["sc_core", "dl", "module_name"], [stringExpression(entity.name, node)], entity.scope, node);
  return prvalue({ kind: "comma", left: discarded(materialize(name)), right: module }, module.type, node);
}
