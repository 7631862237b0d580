// Constructs a module that no test bench does, making up what its constructor asks for.
import type { Node } from "../../syntax/ast";
import { allBases, bodyOf, isComplete } from "../classes/class-body";
import { constructorsOf, specialKind } from "../classes/special-members";
import { isAbstract } from "../classes/virtuals";
import { allocate, emplace } from "../expressions/allocation";
import { buildConstruct } from "../expressions/calls";
import { convertScalar } from "../expressions/coercion";
import { findConversion } from "../expressions/conversions";
import { valueInit } from "../expressions/initialization";
import { stringExpression } from "../expressions/members";
import type { ClassEntity, ClassTemplate } from "../model/entities";
import { fail, tentatively } from "../model/errors";
import { constant, deref, type Expr } from "../model/tree";
import { typeName } from "../model/type-names";
import { INT, isArithmetic, SIZE, TemplateArg, withoutReference, type Type } from "../model/types";
import { signatureOf } from "../names/signatures";
import { instantiateClass } from "../templates/class-templates";

/** Deep enough for a module that is handed another, which is handed its settings. */
const MAX_DEPTH = 3;

export const isModuleClass = (entity: ClassEntity): boolean =>
  tentatively(
    () => allBases(entity).some((base) => base.name === "sc_module" && base.scope.library) && !isAbstract(entity),
  ) ?? false;

/** As a depth or a number of ports it is small, and yet no corner case. */
const MADE_UP_SIZE = 4n;
/** A bus is often divided into bytes, of which it needs some. */
const MADE_UP_WIDTH = 32n;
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

function madeUpArgument(declared: Type, name: string, owner: ClassEntity, node: Node, depth: number): Expr {
  const type = withoutReference(declared).plain;
  const text = stringExpression(name, node);
  const takesName =
    type.kind === "class"
      ? type.entity.scope.library && !isModuleClass(type.entity) && /name|string/.test(type.entity.name)
      : type.kind === "pointer" && type.target.isConst;
  if (takesName && findConversion(text, declared, true)) return text;
  if (declared.kind === "reference" || type.kind === "class")
    return deref(madeUpObject(type, `${name}_${depth}`, owner, node, depth + 1));
  // One is a size, a period and a divisor that works.
  if (isArithmetic(type)) return convertScalar(constant(1n, INT, node), type);
  const pointee =
    type.kind === "pointer" &&
    type.target.kind !== "void" &&
    tentatively(() => madeUpObject(type.target.plain, `${name}_${depth}`, owner, node, depth + 1));
  return pointee || valueInit(type, node);
}

function madeUpConstruction(entity: ClassEntity, name: string, node: Node, depth: number): Expr {
  if (depth > MAX_DEPTH || !isComplete(entity) || isAbstract(entity))
    fail(`no '${typeName(entity.type)}' can be made up`, node);
  const required = (fn: Parameters<typeof signatureOf>[0]): Type[] =>
    signatureOf(fn)
      .parameters.filter((each) => !each.node?.defaultValue)
      .map(({ type }) => type);
  const usable = constructorsOf(entity).filter(
    (fn) =>
      !fn.templateParameters && (specialKind(fn) ?? "default") === "default" && fn.declaration?.definedAs !== "delete",
  );
  const [chosen = fail(`'${typeName(entity.type)}' has no constructor that can be called alone`, node)] =
    usable.toSorted((a, b) => required(a).length - required(b).length);
  const args = required(chosen).map((type, index) =>
    madeUpArgument(type, index === 0 ? name : `${name}_${index}`, entity, node, depth),
  );
  return buildConstruct(entity.type, chosen, args, node);
}

/** `new Module("Module", ...)`. */
export const openConstruction = (entity: ClassEntity, node: Node): Expr =>
  madeUpObject(entity.type, entity.name, entity, node, 0);
