// Resolves template arguments and fits them to parameters.
import type * as ast from "../../syntax/ast";
import { textOf } from "../../syntax/ast";
import { coerce, rvalueOf } from "../expressions/coercion";
import { integerValue, wrap } from "../expressions/constants";
import { conversionFunctions } from "../expressions/conversions";
import { typeExpression } from "../expressions/expressions";
import type { Entity } from "../model/entities";
import { fail } from "../model/errors";
import type { Scope } from "../model/scope";
import type { Expr } from "../model/tree";
import { typeName } from "../model/type-names";
import { isDependent, isType, makeType, type TemplateArg, type Type } from "../model/types";
import { lastPart } from "../names/declare";
import { namesType, preferred, requireName, settle } from "../names/lookup";
import { mentionsAuto, orNondeduced, resolveType, typeOfEntity } from "../names/resolve-type";
import { holds, satisfiesConcept } from "./constraints";
import { expandPattern } from "./packs";

function namedArgument(name: ast.Name, scope: Scope): TemplateArg {
  const part = lastPart(name);
  if (part.decltype) return resolveType({ kind: "named", name }, scope);
  const entity = preferred(requireName(name, scope));
  if (!part.templateArguments) {
    if (entity.kind === "binding") return entity.arg;
    if (entity.kind === "classTemplate" || entity.kind === "aliasTemplate") return { kind: "template", entity };
  }
  if (namesType(entity)) return typeOfEntity(entity, part, scope, name);
  // A member that is declared later may share the name of a type: `std::vector<state> state;`.
  const hidden = hiddenType(entity, name, scope);
  return hidden ?? valueArgument(typeExpression(name, scope));
}

function hiddenType(entity: Entity, name: ast.Name, scope: Scope): Type | undefined {
  const isMember = entity.kind === "field" || (entity.kind === "function" && entity.hasThis);
  return isMember && !scope.fn?.returns ? resolveType({ kind: "named", name }, scope) : undefined;
}

function valueArgument(expr: Expr): TemplateArg {
  const { type } = expr;
  const isObject = expr.kind === "variable" && expr.variable.storage === "static";
  const isReferred =
    isObject && (!type.isConst || (type.kind === "class" && conversionFunctions(type.entity).length === 0));
  if (!isReferred && (type.kind === "integer" || type.kind === "enum" || type.kind === "class")) {
    return { kind: "value", value: integerValue(expr), type: type.kind === "class" ? rvalueOf(expr).type : type.plain };
  }
  if (type.kind === "nullptr") return { kind: "value", value: 0n, type };
  return { kind: "address", expr, ...addressed(expr) };
}

const addressIds = new WeakMap<object, number>();
let addressCount = 0;

function addressed(expr: Expr): { key: string; target?: Entity } {
  if ("operand" in expr && expr.operand) return addressed(expr.operand);
  if (expr.kind === "constant") return { key: `@=${expr.value}` };
  let target: Entity | undefined;
  if (expr.kind === "overloads") target = expr.functions[0];
  else if (expr.kind === "variable") target = expr.variable;
  else if ("fn" in expr) target = expr.fn;
  if (!target) return fail("this template argument is no constant", expr.node);
  if (!addressIds.has(target)) addressIds.set(target, ++addressCount);
  return { key: `@${addressIds.get(target)!}`, target };
}

export const resolveValueArgument = (value: ast.Expression, scope: Scope): TemplateArg =>
  orNondeduced(() =>
    value.kind === "name" ? namedArgument(value, scope) : valueArgument(typeExpression(value, scope)),
  );

function resolveArgument(node: ast.TemplateArgument, scope: Scope): TemplateArg {
  if (node.kind === "ambiguous") return orNondeduced(() => resolveArgument(settle(node, scope), scope));
  if (node.kind === "value") return resolveValueArgument(node.value, scope);
  if (node.type.kind === "named" && !node.type.elaborated) return resolveValueArgument(node.type.name, scope);
  return resolveType(node.type, scope);
}

const expands = (node: ast.TemplateArgument): boolean =>
  node.kind === "ambiguous" ? expands(node.ifYes) : node.expands === true;

export const resolveArguments = (nodes: readonly ast.TemplateArgument[], scope: Scope): TemplateArg[] =>
  nodes.flatMap((node) =>
    expands(node)
      ? expandPattern(node.kind === "ambiguous" ? node.ifYes : node, scope, (inner) => resolveArgument(node, inner))
      : [resolveArgument(node, scope)],
  );

export function bindParameters(
  parameters: readonly ast.TemplateParameter[],
  args: readonly TemplateArg[],
  parent: Scope,
): Scope {
  const scope = parent.child();
  args.forEach((arg, index) => {
    scope.bind(parameters[index]?.name, arg, parameters[index]);
  });
  return scope;
}

export const placeholdersFor = (parameters: readonly ast.TemplateParameter[]): Type[] =>
  parameters.map(({ pack = false }) => makeType({ kind: "parameter", pack }, true));

/** Checks that `arg` is the kind of thing that `parameter` takes, and converts a value to its type. */
function fitArgument(parameter: ast.TemplateParameter, arg: TemplateArg, bindings: Scope): TemplateArg {
  if (arg.kind === "pack")
    return { kind: "pack", elements: arg.elements.map((element) => fitArgument(parameter, element, bindings)) };
  if (isDependent(arg)) return arg;
  if (parameter.kind === "template") {
    if (arg.kind === "class" && arg.entity.template) return { kind: "template", entity: arg.entity.template };
    return arg.kind === "template" ? arg : fail("a template is needed as this argument");
  }
  if (parameter.kind === "value" && parameter.type.kind === "named" && isType(arg)) {
    return satisfiesConcept(parameter.type.name, arg, bindings)
      ? arg
      : fail(`'${typeName(arg)}' does not satisfy '${textOf(parameter.type.name)}'`);
  }
  if (parameter.kind !== "value") return isType(arg) ? arg : fail("a type is needed as this template argument");
  if (arg.kind !== "value" && arg.kind !== "address") return fail("a value is needed as this template argument");
  if (mentionsAuto(parameter.type)) return arg.kind === "value" ? { ...arg, isAuto: true } : arg;
  const type = resolveType(parameter.type, bindings).plain;
  if (type.dependent) return arg;
  if (arg.kind === "value") return { kind: "value", value: wrap(arg.value, type), type };
  const expr = coerce(arg.expr, type);
  return { kind: "address", expr, ...addressed(expr) };
}

/**
 * One argument for each parameter. `given` has what was written or deduced for it; a default fills a gap.
 * `declarations` are the parameter lists that may hold the defaults.
 */
export function completeArguments(
  declarations: readonly (readonly ast.TemplateParameter[])[],
  given: (index: number) => TemplateArg | undefined,
  parent: Scope,
): TemplateArg[] {
  const parameters = declarations[0]!;
  const bindings = parent.child();
  const args: TemplateArg[] = [];
  parameters.forEach((parameter, index) => {
    let arg = given(index);
    if (!arg && parameter.pack) arg = { kind: "pack", elements: [] };
    if (!arg) {
      const source = declarations.find((each) => each[index]?.defaultValue) ?? fail("too few template arguments");
      arg = resolveArgument(
        source[index]!.defaultValue!,
        source === parameters ? bindings : bindParameters(source, args, parent),
      );
    }
    arg = fitArgument(parameter, arg, bindings);
    bindings.bind(parameter.name, arg, parameter);
    args.push(arg);
  });
  for (const { constraint } of parameters)
    if (constraint && !args.some(isDependent) && !holds(constraint, bindings))
      fail("a constraint is not satisfied", constraint);
  return args;
}

/** Hands a flat list of written arguments to the parameters; a pack takes all that are left. */
export function distribute(
  parameters: readonly ast.TemplateParameter[],
  written: readonly TemplateArg[],
): TemplateArg[] {
  const pack = parameters.findIndex((parameter) => parameter.pack);
  if (pack < 0 || written.length <= pack)
    return written.length > parameters.length ? fail("too many template arguments") : [...written];
  return [...written.slice(0, pack), { kind: "pack", elements: written.slice(pack) }];
}
