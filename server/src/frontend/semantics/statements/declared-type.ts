// The type of a declared variable together with its initialiser, from which `auto` and array lengths come.
import type * as ast from "../../syntax/ast";
import { constructorsOf } from "../classes/special-members";
import { typed } from "../expressions/coercion";
import { takesList } from "../expressions/conversions";
import { typeOfDecltype } from "../expressions/expressions";
import { typeInitializers } from "../expressions/undeclared-calls";
import { defaultInit, initializeFrom } from "../expressions/initialization";
import { nameAt } from "../expressions/lambdas";
import { bestFunction } from "../expressions/overloads";
import type { ClassTemplate, FunctionEntity } from "../model/entities";
import { fail, tentatively } from "../model/errors";
import type { Scope } from "../model/scope";
import type { Expr } from "../model/tree";
import { constIf, constOf, decayed, flattened, freshId, isType, makeType, type Type } from "../model/types";
import { declareAll, lastPart } from "../names/declare";
import { lookUpName, namesType, requireKnown } from "../names/lookup";
import { mentionsAuto, resolveParameters, resolveType } from "../names/resolve-type";
import { returnTypeOf } from "../names/signatures";
import { bindParameters, completeArguments, placeholdersFor } from "../templates/arguments";
import { instantiateClass } from "../templates/class-templates";
import { deduceFromArgument, type Deduced } from "../templates/deduction";
import { deduceFromCall } from "../templates/function-templates";

const AUTO = makeType({ kind: "parameter", pack: false }, true);

/** The class template that `node` names without arguments. */
function bareTemplate(node: ast.TypeNode, scope: Scope): ClassTemplate | undefined {
  if (node.kind === "const" || node.kind === "volatile") return bareTemplate(node.inner, scope);
  if (node.kind !== "named" || lastPart(node.name).templateArguments || lastPart(node.name).decltype) return undefined;
  const [entity] = tentatively(() => lookUpName(node.name, scope, namesType)) ?? [];
  return entity?.kind === "classTemplate" ? entity : undefined;
}

export function needsInitializer(node: ast.TypeNode, scope: Scope): boolean {
  return mentionsAuto(node) || (node.kind === "array" && !node.length) || bareTemplate(node, scope) !== undefined;
}

/** What the guide that fits best gives. */
function guidedType(
  { guides = [], name }: ClassTemplate,
  args: readonly Expr[],
  at: ast.Node,
  listsOnly: boolean,
): Type | undefined {
  const functions = guides.map(({ head, type, scope }): FunctionEntity => {
    const declaration = { ...at, kind: "function", name: nameAt(name, at), type } as const;
    const templateParameters = head.length > 0 ? head : undefined;
    return {
      kind: "function",
      id: freshId(),
      name,
      scope,
      role: "ordinary",
      hasThis: false,
      declaration,
      templateParameters,
    };
  });
  const match = bestFunction(listsOnly ? functions.filter(takesList) : functions, args);
  return match && returnTypeOf(match.fn);
}

/** Class template argument deduction, from the guides or the constructors; else each argument gives one parameter its type. */
export function deduceClassArguments(node: ast.TypeNode, given: readonly Expr[], scope: Scope): Type | undefined {
  const template = bareTemplate(node, scope);
  if (!template) return undefined;
  const list = given.length === 1 && given[0]!.kind === "braces" ? given[0] : undefined;
  const args = list?.elements ?? given;
  const finish = (type: Type): Type => constIf(node.kind === "const", type);
  const only = args.length === 1 ? args[0]!.type : undefined;
  if (only?.kind === "class" && only.entity.template === template) return finish(only.plain);

  const fromList = list && args.length > 0 ? guidedType(template, given, list.node, true) : undefined;
  const guided = fromList ?? (args[0] && guidedType(template, args, args[0].node, false));
  if (guided) return finish(guided);
  const placeholders = placeholdersFor(template.parameters);
  const bindings = bindParameters(template.parameters, placeholders, template.scope);
  // The parameters of a constructor may be written with the typedefs of its class.
  const members = template.node?.members ?? [];
  declareAll(
    members.filter(({ kind }) => kind === "alias"),
    bindings,
  );
  const constructors = members.flatMap((member) => {
    const [head, declaration] = member.kind === "template" ? [member.parameters, member.declaration] : [[], member];
    return declaration.kind === "function" && lastPart(declaration.name).id === template.name
      ? [{ head, type: declaration.type }]
      : [];
  });
  for (const passed of list ? [given, args] : [args]) {
    for (const { head, type: written } of constructors) {
      const type = tentatively(() => {
        const deduced: Deduced = new Map();
        const parameters = resolveParameters(written, bindParameters(head, placeholdersFor(head), bindings)).map(
          (parameter) => parameter.type,
        );
        const takesAll = parameters.length >= passed.length || parameters.at(-1)?.kind === "expansion";
        if (!takesAll || !deduceFromCall(parameters, passed, deduced)) return undefined;
        const complete = completeArguments(
          [template.parameters, ...template.redeclared],
          (index) => deduced.get(placeholders[index]!),
          template.scope,
        );
        const instance = instantiateClass(template, flattened(complete));
        return instance.kind === "class" && bestFunction(constructorsOf(instance.entity), passed)
          ? instance
          : undefined;
      });
      if (type && !(type.kind === "class" && type.entity.args?.some((arg) => arg.kind === "array")))
        return finish(type);
    }
  }
  const types = args.map((arg) => decayed(typed(arg).type));
  const isSized = template.parameters[1]?.kind === "value" && types[0];
  return finish(
    instantiateClass(
      template,
      isSized ? [types[0]!, { kind: "value", value: BigInt(args.length), type: types[0]! }] : types,
    ),
  );
}

/** What a type that mentions `auto` becomes, given the expression that it is initialised from. */
export function deduceAuto(node: ast.TypeNode, value: Expr, written: ast.Expression | undefined, scope: Scope): Type {
  if (node.kind === "auto" && node.decltype && written) return typeOfDecltype(written, scope);
  if (value.type.kind === "void") return value.type;
  const deduced: Deduced = new Map();
  const arg = deduceFromArgument(resolveType(node, scope, AUTO), typed(value), deduced) ? deduced.get(AUTO) : undefined;
  return arg && isType(arg)
    ? resolveType(node, scope, arg)
    : fail("the type of 'auto' cannot be deduced from this", value.node);
}

/** `{a, b}` with nothing else to give it a type. */
export function asInitializerList(list: Expr & { kind: "braces" }, scope: Scope): Expr {
  const name = {
    ...list.node,
    kind: "name",
    global: true,
    parts: [{ id: "std" }, { id: "initializer_list" }],
  } as const;
  const element = decayed(typed(list.elements[0] ?? fail("an empty list has no type", list.node)).type);
  return initializeFrom(
    instantiateClass(lookUpName(name, scope)[0] as ClassTemplate, [element]),
    "equals",
    [list],
    list.node,
  );
}

function deducedType(declaration: ast.VariableDeclaration, args: Expr[], scope: Scope): Type {
  const { type, initializer } = declaration;
  const [first = fail("'auto' needs an initialiser", declaration)] = args;
  if (first.kind === "braces")
    args[0] = initializer!.style === "braces" ? first.elements[0]! : asInitializerList(first, scope);
  return deduceAuto(type, args[0]!, initializer?.args[0], scope);
}

/**
 * `onlyType` leaves the initialiser out. `declare` is called as soon as the type is known: before the
 * initialiser is typed where it can be, since that may name the variable.
 */
export function typeDeclared(
  declaration: ast.VariableDeclaration,
  scope: Scope,
  onlyType = false,
  declare?: (type: Type) => void,
): { type: Type; init?: Expr } {
  const { initializer, constexpr } = declaration;
  const node = declaration.name ?? declaration;
  const qualify = (type: Type): Type => (constexpr ? constOf(type) : type);
  const isDeduced = !onlyType && needsInitializer(declaration.type, scope) && declaration.type.kind !== "array";
  let type = isDeduced ? undefined : qualify(resolveType(declaration.type, scope));
  if (onlyType) return { type: type! };
  if (type) declare?.(type);
  const args = typeInitializers(initializer?.args ?? [], type, scope);
  if (!type) {
    type = qualify(deduceClassArguments(declaration.type, args, scope) ?? deducedType(declaration, args, scope));
    declare?.(type);
  }
  requireKnown(type);
  const init = initializer ? initializeFrom(type, initializer.style, args, node) : defaultInit(type, node);
  return { type: type.kind === "array" && type.length === undefined ? constIf(type.isConst, init.type) : type, init };
}
