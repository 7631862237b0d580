// Enters declarations into scopes. Nothing is resolved here, so what is never used costs next to nothing.
import type * as ast from "../../syntax/ast";
import type {
  ClassBody,
  ClassEntity,
  ClassTemplate,
  Entity,
  EnumEntity,
  Field,
  FunctionEntity,
  Using,
  Variable,
} from "../model/entities";
import { append, type Completion, type Scope, type World } from "../model/scope";
import { freshId, makeType, VOID } from "../model/types";
import { expansionScopes, isBoundPack } from "../templates/packs";
import { settle } from "./lookup";

type Heads = Completion["heads"];

export const lastPart = (name: ast.Name): ast.NamePart => name.parts[name.parts.length - 1]!;

export function declareUnits(world: World, units: readonly ast.TranslationUnit[]): void {
  const declared = new Set<ast.ParsedFile>();
  for (const { files } of units) {
    const unit = new Set(files);
    for (const file of files) {
      if (declared.has(file)) continue;
      declared.add(file);
      declareAll(file.declarations, world.global.seenFrom({ file, unit }));
    }
  }
}

/** `body` is given for the members of a class. */
export function declareAll(declarations: readonly ast.Declaration[], scope: Scope, body?: ClassBody): void {
  declarations.forEach((declaration, index) => {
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
        const using: Using = { kind: "using", name, scope: inner, target };
        body?.usings.push(using);
        if (!(body && namesConstructor(target))) scope.add(using);
      }
      return;
    }
    case "usingNamespace":
      (scope.home.directives ??= []).push({ name: node.name, scope });
      return;
    case "alias":
      declareAlias(node.name, node.type, scope, heads[0]);
      return;
    case "forward":
      if (node.name.parts.length > 1 || lastPart(node.name).templateArguments) return;
      if (heads[0]) declareClassTemplate(lastPart(node.name).id, heads[0], undefined, scope);
      else declareClass(lastPart(node.name).id, undefined, scope);
      return;
    case "invalid":
      if (body) body.damage ??= node;
      else scope.world.damage.push(node);
      return;
    case "deductionGuide":
      for (const template of scope.own(node.name))
        if (template.kind === "classTemplate")
          (template.guides ??= []).push({ head: heads[0] ?? [], type: node.type, scope });
      return;
    case "staticAssert":
    case "bindings":
      return;
    default:
      if (!declareCompletion(node, scope, heads)) declareNamed(node, scope, body, heads[0]);
  }
}

export const namesConstructor = ({ parts }: ast.Name): boolean =>
  parts.length > 1 && parts.at(-1)!.id === parts.at(-2)!.id;

function declareCompletion(node: Completion["node"], scope: Scope, heads: Heads): boolean {
  const { name } = node;
  if (!name || (node.kind === "function" && node.friend)) return false;
  const { id, templateArguments } = lastPart(name);
  const completion = { heads, node, name, scope };
  if (name.parts.length > 1) {
    append(scope.world.outOfLine, `${name.parts.at(-2)!.id}::${id}`, completion);
  } else if (heads[0] && (heads[0].length === 0 || templateArguments)) {
    append((scope.home.specializations ??= new Map<string, Completion[]>()), id, completion);
  } else {
    return false;
  }
  if (!scope.library && name.parts.length > 1 && heads.every((head) => head.length === 0)) {
    if (node.kind === "variable") scope.world.userGlobals.push(completion);
    if (node.kind === "function" && heads.length === 0) scope.world.userFunctions.push(completion);
  }
  return true;
}

function declareNamed(
  node: Completion["node"],
  scope: Scope,
  body: ClassBody | undefined,
  parameters: Heads[number] | undefined,
): void {
  const name = node.name ? lastPart(node.name).id : "";
  if (node.kind === "function") {
    declareFunction(node, scope, body, parameters);
  } else if (node.kind === "enum") {
    declareEnum(node, scope);
  } else if (node.kind === "class") {
    if (parameters) declareClassTemplate(name, parameters, node, scope);
    else declareClass(name, node, scope);
  } else if (parameters) {
    const owner = scope.classEntity;
    scope.add({ kind: "variableTemplate", id: freshId(), name, scope, parameters, node, instances: new Map(), owner });
  } else {
    declareVariable(node, scope, body);
  }
}

function declareNamespace(node: ast.Declaration & { kind: "namespace" }, scope: Scope): void {
  // Members of unnamed and inline namespaces are declared in the enclosing one, where look-up would find them.
  let members = scope.home;
  if (node.name !== undefined) {
    const known = scope.own(node.name).find((entity) => entity.kind === "namespace");
    if (known) {
      members = known.members;
    } else {
      if (!node.inline) {
        members = scope.home.child();
        members.namespaceName = node.name;
      }
      scope.add({ kind: "namespace", name: node.name, scope: scope.home, members });
    }
  }
  const view = members.seenFrom(scope.source);
  view.internal = scope.internal || node.name === undefined;
  declareAll(node.members, view);
}

function declareAlias(name: string, node: ast.TypeNode, scope: Scope, parameters: Heads[number] | undefined): void {
  if (parameters) {
    scope.add({ kind: "aliasTemplate", id: freshId(), name, scope, parameters, node, instances: new Map() });
    return;
  }
  if (node.kind === "class" || node.kind === "enum") {
    const defined = scope.definedTypes?.get(node);
    if (defined && !defined.name) defined.name = name;
  }
  scope.add({ kind: "alias", name, scope, node });
}

export function newClass(name: string, scope: Scope, instance?: Pick<ClassEntity, "template" | "args">): ClassEntity {
  const entity: ClassEntity = { kind: "class", id: freshId(), name, scope, type: VOID, facts: new Map(), ...instance };
  entity.type = makeType({ kind: "class", entity });
  return entity;
}

/** A header that two units expand differently is parsed twice, and still defines each thing once. */
const sameHeader = (a: Scope, b: Scope): boolean =>
  a.source !== b.source && a.source?.file.path === b.source?.file.path;

/** The qualified names of the variables that a class defines, which come to life even if it is never used. */
function inlineMembers({ name, members }: ast.ClassDefinition): ast.Name[] {
  if (!name) return [];
  const within = members.flatMap((member) => {
    if (member.kind === "class") return inlineMembers(member);
    return member.kind === "variable" && member.inline && !member.constexpr && member.name ? [member.name] : [];
  });
  return within.map((member) => ({ ...member, parts: [...name.parts, ...member.parts] }));
}

export function declareClass(name: string, node: ast.ClassDefinition | undefined, scope: Scope): ClassEntity {
  const isSame = (other: Entity): other is ClassEntity =>
    other.kind === "class" && (!node || !other.definition || sameHeader(other.definition.scope, scope));
  let entity = name ? scope.own(name).find(isSame) : undefined;
  if (!entity) {
    entity = newClass(name, scope);
    if (name) scope.add(entity);
  }
  if (node) {
    (scope.definedTypes ??= new Map()).set(node, entity);
    if (!entity.definition && !scope.library && scope.home.namespaceName !== undefined) {
      scope.world.userClasses.push(entity);
      for (const member of inlineMembers(node)) scope.world.userGlobals.push({ name: member, scope });
    }
    entity.definition ??= { node, scope };
  }
  return entity;
}

function declareClassTemplate(
  name: string,
  parameters: Heads[number],
  node: ast.ClassDefinition | undefined,
  scope: Scope,
): void {
  const isSame = (other: Entity): other is ClassTemplate =>
    other.kind === "classTemplate" && (!node || !other.node || sameHeader(other.scope, scope));
  const known = scope.own(name).find(isSame);
  if (!known) {
    const template: ClassTemplate = {
      kind: "classTemplate",
      id: freshId(),
      name,
      scope,
      parameters,
      node,
      instances: new Map(),
      redeclared: [parameters],
    };
    scope.add(template);
    if (!scope.library && scope.home.namespaceName !== undefined) scope.world.userClassTemplates.push(template);
    return;
  }
  known.redeclared.push(parameters);
  if (node && !known.node) Object.assign(known, { node, parameters, scope });
}

export function declareEnum(node: ast.EnumDefinition, scope: Scope): EnumEntity {
  const name = node.name ? lastPart(node.name).id : "";
  const isSame = (other: Entity): other is EnumEntity =>
    other.kind === "enum" && (!node.enumerators || !other.node.enumerators || sameHeader(other.scope, scope));
  let entity = name ? scope.own(name).find(isSame) : undefined;
  if (!entity) {
    entity = {
      kind: "enum",
      name,
      scope,
      node,
      type: VOID,
      scoped: node.scoped ?? false,
      members: scope.child(),
      enumerators: [],
    };
    entity.type = makeType({ kind: "enum", entity });
    if (name) scope.add(entity);
  }
  (scope.definedTypes ??= new Map()).set(node, entity);
  if (node.enumerators && entity.enumerators.length === 0) {
    entity.node = node;
    for (const each of node.enumerators) {
      const enumerator = { kind: "enumerator", name: each.name, scope, owner: entity, node: each } as const;
      entity.enumerators.push(enumerator);
      entity.members.add(enumerator);
      if (!entity.scoped) scope.add(enumerator);
    }
  }
  return entity;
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
  const variable: Variable = { kind: "variable", name, scope, storage: "static", node, declaration, owner, internal };
  if (name) scope.add(variable);
  const defines = !owner && (!declaration.extern || declaration.initializer);
  if (defines && !scope.library) scope.world.userGlobals.push(variable);
  return variable;
}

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
  const internal = !owner && (scope.internal || declaration.static);
  const entity: FunctionEntity = {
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
  };
  if (!body) {
    scope.add(entity);
    if (declaration.body && !templateParameters && !scope.library) scope.world.userFunctions.push(entity);
  } else if (declaration.friend) {
    if (declaration.body) body.friends.push(entity);
  } else if (role === "constructor") {
    body.constructors.push(entity);
  } else {
    body.methods.push(entity);
    if (role === "destructor") body.destructor = entity;
    else if (role === "conversion") body.conversions.push(entity);
    else scope.add(entity);
  }
}
