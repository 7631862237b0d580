// Enters declarations into scopes. Nothing is resolved here, so what is never used costs next to nothing.
import type * as ast from "../../syntax/ast";
import { isC } from "../../syntax/ast";
import { variableExpression } from "../expressions/members";
import type { ClassBody, Entity, Field, FunctionEntity, Namespace, Using, Variable } from "../model/entities";
import { tentatively } from "../model/errors";
import { append, type Completion, type Scope } from "../model/scope";
import { freshId } from "../model/types";
import { decompose } from "../statements/locals";
import { expansionScopes, isBoundPack } from "../templates/packs";
import { declareClass, declareClassTemplate, declareEnum } from "./declare-types";
import { qualifierOf, settle } from "./lookup";
import { namedType, resolveType } from "./resolve-type";
import { Cell, Memos } from "../../../base/queries";
import { qualifiedName } from "../model/type-names";

type Heads = Completion["heads"];

export const lastPart = (name: ast.Name): ast.NamePart => name.parts[name.parts.length - 1]!;

/** `body` is given for the members of a class. */
export function declareAll(declarations: readonly ast.Declaration[], outer: Scope, body?: ClassBody): void {
  const isOrdered = !outer.library && outer.isAtNamespace;
  declarations.forEach((declaration, index) => {
    const scope = isOrdered ? outer.advanced(declaration) : outer;
    const typeName = body && !scope.library ? declaredTypeName(declaration) : undefined;
    if (typeName && !body!.typePlaces.has(typeName)) body!.typePlaces.set(typeName, declaration.first);
    declare(declaration, scope, body, []);
    if (declaration.kind === "class" && isAnonymous(declaration, declarations[index + 1])) {
      const holder = declareVariable(
        { ...declaration, kind: "variable", name: undefined, type: declaration },
        scope,
        body,
      );
      injectMembers(declaration, holder, scope);
    }
  });
}

/** At namespace scope, the entity that the same syntax gave before the edit. */
export function stable<E extends Entity>(key: object, scope: Scope, make: () => E, fits?: (earlier: E) => boolean): E {
  return scope.world.isDeclaring ? scope.world.identities.entity(key, scope, make, fits) : make();
}

function declaredTypeName(node: ast.Declaration): string | undefined {
  if (node.kind === "template") return declaredTypeName(node.declaration);
  if (node.kind === "alias") return node.name;
  return node.kind === "class" || node.kind === "forward" || node.kind === "enum" ? node.name?.parts[0]!.id : undefined;
}

/** A typedef declares the classes that it is the first to mention, as in `typedef id<struct tag> name`. */
function declareMentioned(type: ast.TypeNode, scope: Scope): void {
  const specifier = specifierOf(type);
  if (specifier.kind !== "named") return;
  if (specifier.elaborated && specifier.name.parts.length === 1) tentatively(() => resolveType(specifier, scope));
  for (const arg of lastPart(specifier.name).templateArguments ?? [])
    if (arg.kind === "type") declareMentioned(arg.type, scope);
}

function specifierOf(type: ast.TypeNode): ast.TypeNode {
  if (type.kind === "function") return specifierOf(type.returns);
  return "inner" in type ? specifierOf(type.inner) : type;
}

/** An unnamed union or struct that no declarator uses. */
export function isAnonymous(definition: ast.ClassDefinition, next: ast.Declaration | undefined): boolean {
  const user = next?.kind === "ambiguous" ? next.ifNo : next;
  return !definition.name && !(user && "type" in user && specifierOf(user.type) === definition);
}

export function injectMembers(definition: ast.ClassDefinition, holder: Field | Variable, scope: Scope): void {
  definition.members.forEach((member, index) => {
    if (member.kind === "variable" && member.name)
      scope.add({ kind: "injected", name: lastPart(member.name).id, scope, holder });
    if (member.kind === "class" && isAnonymous(member, definition.members[index + 1]))
      injectMembers(member, holder, scope);
  });
}

export function declare(node: ast.Declaration, scope: Scope, body: ClassBody | undefined, heads: Heads): void {
  switch (node.kind) {
    case "template":
      declare(node.declaration, scope, body, [...heads, node.parameters]);
      return;
    case "ambiguous":
      declare(body && node.ifYes.kind === "function" ? node.ifYes : settle(node, scope), scope, body, heads);
      return;
    case "namespace":
      declareNamespace(node, scope);
      return;
    case "namespaceAlias":
    case "using": {
      const [name, target] =
        node.kind === "namespaceAlias" ? [node.name, node.target] : [lastPart(node.name).id, node.name];
      for (const inner of body && isBoundPack(target.parts[0]!.id, scope) ? expansionScopes(target, scope) : [scope]) {
        const using = stable(node, inner, (): Using => ({ kind: "using", name, scope: inner, target }));
        body?.usings.push(using);
        if (!(body && namesConstructor(target))) scope.add(using);
      }
      return;
    }
    case "usingNamespace":
      (scope.home.directives ??= []).push({ name: node.name, scope, owner: Cell.running ?? scope.lifetime });
      return;
    case "usingEnum": {
      const type = tentatively(() => namedType(node.name, scope));
      if (type?.kind === "enum")
        for (const { name } of type.entity.enumerators) {
          const target = { ...node.name, parts: [...node.name.parts, { id: name }] };
          scope.add(stable(target, scope, () => ({ kind: "using", name, scope, target })));
        }
      return;
    }
    case "bindings":
      declareBindings(node, scope);
      return;
    case "alias":
      declareAlias(node, scope, heads[0]);
      return;
    case "forward":
      if (node.name.parts.length > 1 || lastPart(node.name).templateArguments) return;
      if (heads[0]) declareClassTemplate(node.name, heads[0], undefined, scope);
      else declareClass(node.name, scope);
      return;
    case "invalid":
      if (body) body.damage ??= node;
      else scope.world.declared.damage.push(node);
      return;
    case "deductionGuide":
      for (const template of scope.own(node.name))
        if (template.kind === "classTemplate")
          (template.guides ??= []).push({ head: heads[0] ?? [], type: node.type, scope });
      return;
    case "access":
    case "friendClass":
    case "staticAssert":
      return;
    default:
      if (!declareCompletion(node, scope, heads)) declareNamed(node, scope, body, heads[0]);
  }
}

export const namesConstructor = ({ parts }: ast.Name): boolean =>
  parts.length > 1 && parts.at(-1)!.id === parts.at(-2)!.id;

/** The name that the qualifier was declared with: it may be written as an alias, or as an inline namespace. */
function qualifierName(name: ast.Name, scope: Scope): string {
  const parts = name.parts.slice(0, -1);
  const { id } = parts.at(-1)!;
  if (scope.library || parts.some((part) => part.templateArguments)) return id;
  const qualifier = tentatively(() => qualifierOf(name, scope));
  if (!qualifier) return id;
  return "kind" in qualifier ? (qualifier.kind === "class" ? qualifier.entity.name : id) : qualifier.namespaceName!;
}

/** At namespace scope: a variable without a name, and its parts, which are found when they are first named. */
function declareBindings(node: ast.BindingDeclaration, scope: Scope): void {
  const whole = declareVariable({ ...node, kind: "variable", name: undefined }, scope, undefined) as Variable;
  node.names.forEach((name, index) => {
    scope.add({
      kind: "part",
      name,
      scope,
      get expr() {
        return decompose(variableExpression(whole, node), node.names.length, scope)[index]!;
      },
    });
  });
}

function declareCompletion(node: Completion["node"], scope: Scope, heads: Heads): boolean {
  const { name } = node;
  if (!name || (node.kind === "function" && node.friend)) return false;
  const { id, templateArguments } = lastPart(name);
  const isSpecialization = heads[0] && (heads[0].length === 0 || templateArguments);
  if (name.parts.length === 1 && !isSpecialization) return false;
  const { world } = scope;
  const made = { heads, node, name, scope };
  const completion = world.isDeclaring ? world.identities.completion(made) : made;
  if (name.parts.length === 1) {
    append((scope.home.specializations ??= new Map<string, Completion[]>()), id, completion);
    return true;
  }
  const key = `${qualifierName(name, scope)}::${id}`;
  const isUsers = !scope.library && heads.every((head) => head.length === 0);
  world.addToNamespaces(() => {
    append(world.declared.outOfLine, key, completion);
    if (isUsers && node.kind === "variable") world.declared.userGlobals.push(completion);
    if (isUsers && node.kind === "function" && heads.length === 0) world.declared.userFunctions.push(completion);
  });
  return true;
}

function newTemplate(name: string, parameters: Heads[number], scope: Scope) {
  return { id: freshId(), name, scope, parameters, instances: new Memos<string, never>() };
}

function declareNamed(
  node: Completion["node"],
  scope: Scope,
  body: ClassBody | undefined,
  parameters: Heads[number] | undefined,
): void {
  const name = node.name ? lastPart(node.name).id : "";
  if (body && isC(node) && (node.kind === "class" || node.kind === "enum")) return;
  if (node.kind === "function") {
    declareFunction(node, scope, body, parameters);
  } else if (node.kind === "enum") {
    declareEnum(node, scope);
  } else if (node.kind === "class") {
    if (parameters && node.name) declareClassTemplate(node.name, parameters, node, scope);
    else declareClass(node, scope);
  } else if (parameters) {
    const owner = scope.classEntity;
    const make = (): Entity => ({ kind: "variableTemplate", ...newTemplate(name, parameters, scope), node, owner });
    scope.add(stable(node, scope, make));
  } else {
    declareVariable(node, scope, body);
  }
}

/** Members of an inline namespace are declared in the enclosing one, where look-up would find them. */
function openNamespace(name: string, isInline: boolean, scope: Scope): Namespace {
  const { world, home } = scope;
  const known = scope.own(name).find((entity) => entity.kind === "namespace");
  if (known) return known;
  const entity = world.identities.merged<Namespace>([`namespace ${qualifiedName({ name, scope })}`], {
    fits: (earlier) => earlier.scope.home === home && (earlier.members === home) === isInline,
    make: () => {
      const members = isInline ? home : Object.assign(home.child(), { namespaceName: name, lifetime: world.forever });
      return { kind: "namespace", name, scope, members };
    },
    restart: (earlier) => (earlier.scope = scope),
    state: () => [],
  });
  if (!isInline) world.declared.namespaces.push(entity.members);
  scope.add(entity);
  return entity;
}

function declareNamespace(node: ast.Declaration & { kind: "namespace" }, scope: Scope): void {
  // Members of an unnamed namespace are declared in the enclosing one too.
  const members = node.name === undefined ? scope.home : openNamespace(node.name, node.inline ?? false, scope).members;
  if (scope.library) members.tags ??= node.tags;
  const internal = scope.internal || node.name === undefined;
  const view = scope.library
    ? scope.world.identities.scope(node, members, scope.source!, internal)
    : Object.assign(members.seenFrom(scope.source), { internal });
  declareAll(node.members, view);
}

function declareAlias(
  declaration: ast.Declaration & { kind: "alias" },
  scope: Scope,
  parameters: Heads[number] | undefined,
): void {
  const { name, type: node } = declaration;
  if (parameters) {
    const make = (): Entity => ({ kind: "aliasTemplate", ...newTemplate(name, parameters, scope), node });
    scope.add(stable(declaration, scope, make));
    return;
  }
  if (node.kind === "class" || node.kind === "enum") {
    const defined = scope.home.definedTypes?.get(node);
    if (defined && !defined.name) defined.name = name;
  }
  if (!scope.library && !scope.classEntity) declareMentioned(node, scope);
  scope.add(stable(declaration, scope, (): Entity => ({ kind: "alias", name, scope, node })));
}

export const hasCLinkage = (node: ast.FunctionDeclaration | ast.VariableDeclaration): boolean =>
  node.cLinkage === true || isC(node);

/** Of C's tentative definitions of a variable, the one with an initialiser counts. */
function defineCSymbol(entity: FunctionEntity | Variable): void {
  const { cSymbols } = entity.scope.world.declared;
  const initializes = entity.kind === "variable" && entity.declaration?.initializer;
  if (!entity.scope.library && (initializes || !cSymbols.has(entity.name))) cSymbols.set(entity.name, entity);
}

function declareVariable(
  declaration: ast.VariableDeclaration,
  scope: Scope,
  body: ClassBody | undefined,
): Field | Variable {
  const name = declaration.name ? lastPart(declaration.name).id : "";
  const node = declaration.name ?? declaration;
  const owner = scope.classEntity;
  if (body && owner && !declaration.static) {
    const field: Field = { kind: "field", name, scope, owner, node, declaration };
    body.fields.push(field);
    if (name) scope.add(field);
    return field;
  }
  const internal = !owner && (scope.internal || declaration.static === true);
  const variable = stable(declaration, scope, (): Variable => ({
    kind: "variable",
    name,
    scope,
    storage: "static",
    node,
    declaration,
    owner,
    internal,
  }));
  if (name) scope.add(variable);
  const defines = scope.isAtNamespace && (!declaration.extern || declaration.initializer);
  if (defines && !scope.library) scope.world.declared.userGlobals.push(variable);
  if (defines && !internal && hasCLinkage(declaration)) defineCSymbol(variable);
  return variable;
}

/** A function of C that was declared `static` stays so, where its definition leaves the word out. */
const followsStatic = (name: string, node: ast.Node, scope: Scope): boolean =>
  isC(node) && scope.own(name).some((other) => other.kind === "function" && other.internal && scope.sees(other.scope));

function declareFunction(
  declaration: ast.FunctionDeclaration,
  scope: Scope,
  body: ClassBody | undefined,
  templateParameters: Heads[number] | undefined,
): void {
  const { id: name, conversionType } = lastPart(declaration.name);
  const owner = declaration.friend ? undefined : scope.classEntity;
  let role: FunctionEntity["role"] = "ordinary";
  if (conversionType) role = "conversion";
  else if (name.startsWith("~")) role = "destructor";
  else if (owner?.name === name) role = "constructor";
  const hasThis = owner !== undefined && !declaration.static && !/^operator (new|delete)/.test(name);
  const internal =
    !owner && (scope.internal || declaration.static || (!body && followsStatic(name, declaration, scope)));
  const make = (): FunctionEntity => ({
    kind: "function",
    id: freshId(),
    name,
    scope,
    role,
    declaration,
    owner,
    hasThis,
    internal,
    templateParameters,
  });
  const entity = stable(declaration, scope, make, (earlier) => earlier.internal === internal);
  if (!body) {
    scope.add(entity);
    if (declaration.body && !templateParameters && !scope.library) scope.world.declared.userFunctions.push(entity);
    if (declaration.body && !internal && hasCLinkage(declaration)) defineCSymbol(entity);
  } else if (declaration.friend) {
    const { parts } = declaration.name;
    const declaresNew =
      !scope.library && parts.length === 1 && !parts[0]!.templateArguments && !declaration.name.global;
    if (declaration.body || declaration.definedAs || declaresNew) body.friends.push(entity);
  } else if (role === "constructor") {
    body.constructors.push(entity);
  } else {
    body.methods.push(entity);
    if (role === "destructor") body.destructor = entity;
    else if (role === "conversion") body.conversions.push(entity);
    else scope.add(entity);
  }
}
