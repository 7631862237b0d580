// Constructs a module that no test bench does, making up what its constructor asks for.
import { hasRole } from "../model/roles";
import type { Node } from "../../syntax/ast";
import { allBases } from "../classes/class-body";
import { isAbstract } from "../classes/virtuals";
import { callRuntime } from "../expressions/calls";
import { stringExpression } from "../expressions/members";
import { discarded } from "../expressions/operators";
import type { ClassEntity, ClassTemplate } from "../model/entities";
import { tentatively } from "../model/errors";
import { constant, type Expr, materialize, prvalue } from "../model/tree";
import { BOOL, INT, TemplateArg, type Type } from "../model/types";
import { signatureOf } from "../names/signatures";
import { instantiateClass } from "../templates/class-templates";
import { madeUpObject, requiredOf, simplestConstructor, takesText } from "./made-up-values";

export const isModuleClass = (entity: ClassEntity): boolean =>
  tentatively(() => allBases(entity).some((base) => hasRole(base, "module")) && !isAbstract(entity)) ?? false;

/** As a depth or a number of ports it is small, and yet no corner case. */
const MADE_UP_SIZE = 4n;
/** A bus is often divided into bytes, of which it needs some. */
const MADE_UP_WIDTH = 32n;
const madeUpValue = (name = ""): bigint => (/width|bits|(?:^|_)[ad]?w$/i.test(name) ? MADE_UP_WIDTH : MADE_UP_SIZE);

/** An instance of a template that may be a module: with its defaults, and else with `int` and small numbers. */
export const madeUpInstance = (template: ClassTemplate): ClassEntity | undefined =>
  template.node?.bases.length ? instanceWithAnyArguments(template) : undefined;

export function instanceWithAnyArguments(template: ClassTemplate): ClassEntity | undefined {
  const required = template.parameters.filter(
    ({ pack }, index) => !pack && !template.redeclared.some((head) => head[index]?.defaultValue),
  );
  const args = required.map(({ kind, name }): TemplateArg =>
    kind === "value" ? { kind, value: madeUpValue(name), type: INT } : INT,
  );
  const type = tentatively(() => instantiateClass(template, args));
  return type?.kind === "class" ? type.entity : undefined;
}

const requiredTypes = (entity: ClassEntity): Type[] =>
  [simplestConstructor(entity) ?? []].flat().flatMap((fn) => requiredOf(fn).map(({ type }) => type));

/** Whether building it alone makes up more than its name. */
export const takesArguments = (entity: ClassEntity): boolean =>
  requiredTypes(entity).some((type, index) => index > 0 || !takesText(type, entity.definition!.node));

/** `new Module("Module", ...)`. One that takes no name, as a base of modules may, finds it where a derived class puts it. */
export function openConstruction(entity: ClassEntity, node: Node): Expr {
  const from = (source: string) => (name: string, isFlag: boolean) =>
    callRuntime(
      ["sc_core", "dl", source],
      [stringExpression(name, node), constant(BigInt(isFlag), BOOL, node)],
      entity.scope,
      node,
    );
  const maker = { node, isForCall: false, argument: from("__dl_made_up"), setting: from("made_up_setting") };
  const module = madeUpObject(entity.type, entity.name, entity, maker, 0);
  const chosen = simplestConstructor(entity)!;
  if (signatureOf(chosen).parameters.some(({ type }) => takesText(type, node))) return module;
  const name = callRuntime(["sc_core", "dl", "module_name"], [stringExpression(entity.name, node)], entity.scope, node);
  return prvalue({ kind: "comma", left: discarded(materialize(name)), right: module }, module.type, node);
}
