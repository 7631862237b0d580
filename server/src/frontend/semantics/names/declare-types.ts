// Declares classes, class templates and enumerations: one entity for all the declarations of each, in all units.
import { isC, spanOf, textOf } from "../../syntax/ast";
import type * as ast from "../../syntax/ast";
import { nameAt } from "../expressions/lambdas";
import type { ClassEntity, ClassTemplate, Defined, Entity, EnumEntity } from "../model/entities";
import { append, Scope } from "../model/scope";
import { freshId, makeType, VOID } from "../model/types";
import { lastPart } from "./declare";
import { completionsOf } from "./definitions";

type Definition = ast.ClassDefinition | ast.EnumDefinition;

export function newClass(name: string, scope: Scope, instance?: Pick<ClassEntity, "template" | "args">): ClassEntity {
  const entity: ClassEntity = { kind: "class", id: freshId(), name, scope, type: VOID, facts: new Map(), ...instance };
  entity.type = makeType({ kind: "class", entity });
  return entity;
}

/** A header that two units expand differently is parsed twice, and still defines each thing once. */
export function areTwins(a: Defined<ast.Node>, b: Defined<ast.Node>): boolean {
  if (a.scope.source?.unit === b.scope.source?.unit || a.scope.internal || b.scope.internal) return false;
  const [first, second] = [spanOf(a.node), spanOf(b.node)];
  return first.file === second.file && first.start === second.start;
}

/** Makes `entity` visible to the code that sees this further declaration of it. */
function redeclare(entity: Entity, at: ast.Node, scope: Scope): void {
  if (scope.library || scope.home.namespaceName === undefined) return;
  scope.add({ kind: "using", name: entity.name, scope, target: nameAt(entity.name, at), entities: [entity] });
}

/** The earlier declaration of the same thing, where `definitionOf` gives what defines one. */
function earlier<T extends Entity>(
  candidates: readonly T[],
  definitionOf: (entity: T) => Defined<ast.Node> | undefined,
  node: ast.Node | undefined,
  scope: Scope,
): T | undefined {
  const same = candidates.filter((other) => {
    const isApart = (scope.internal || other.scope.internal) && !scope.sharesUnit(other.scope);
    const defined = definitionOf(other);
    return !isApart && (!node || !defined || areTwins(defined, { node, scope }));
  });
  return same.find((other) => scope.sees(other.scope)) ?? same[0];
}

/** One macro may define several types without a name, all at one place; their text tells them apart. */
function unnamedTwin(node: Definition, scope: Scope): ClassEntity | EnumEntity | undefined {
  if (scope.library || scope.home.namespaceName === undefined) return undefined;
  const { file, start } = spanOf(node);
  const known = scope.world.unnamedTypes.get(`${file}:${start}`) ?? [];
  const twin = known.find((other) => areTwins(other, { node, scope }) && textOf(other.node) === textOf(node));
  if (!twin) append(scope.world.unnamedTypes, `${file}:${start}`, { node, scope });
  return twin?.scope.home === scope.home ? scope.home.definedTypes?.get(twin.node) : undefined;
}

/** The qualified names of the variables that a class defines, which come to life even if it is never used. */
function inlineMembers({ name, members }: ast.ClassDefinition): ast.Name[] {
  if (!name) return [];
  const within = members.flatMap((member) => {
    if (member.kind === "class") return inlineMembers(member);
    return member.kind === "variable" && member.inline && !member.constexpr && member.name ? [member.name] : [];
  });
  return within.map((member) => ({ ...member, parts: [...name.parts, ...member.parts] }));
}

function define(entity: ClassEntity, node: ast.ClassDefinition, scope: Scope): void {
  (scope.home.definedTypes ??= new Map()).set(node, entity);
  if (isC(node)) declareNestedTags(node, scope);
  if (entity.definition) return;
  entity.definition = { node, scope };
  if (scope.library || scope.home.namespaceName === undefined) return;
  scope.world.userClasses.push(entity);
  for (const member of inlineMembers(node)) scope.world.userGlobals.push({ name: member, scope });
}

/** In C a struct is no scope: the tags and enumerators within it belong to the scope around it. */
function declareNestedTags({ members }: ast.ClassDefinition, scope: Scope): void {
  for (const member of members) {
    if (member.kind === "enum") declareEnum(member, scope);
    else if (member.kind === "class") declareClass(member, scope);
  }
}

export function declareClass(node: ast.ClassDefinition | ast.Name, scope: Scope): ClassEntity {
  const [written, definition] = node.kind === "name" ? [node, undefined] : [node.name, node];
  const name = written ? lastPart(written).id : "";
  const named = scope.own(name).filter((other) => other.kind === "class");
  const known = written
    ? earlier(named, (other) => other.definition, definition, scope)
    : unnamedTwin(definition!, scope);
  const entity = known?.kind === "class" ? known : newClass(name, scope);
  if (name && known) redeclare(entity, node, scope);
  else if (name) scope.add(entity);
  if (definition) define(entity, definition, scope);
  return entity;
}

export function declareClassTemplate(
  written: ast.Name,
  parameters: readonly ast.TemplateParameter[],
  node: ast.ClassDefinition | undefined,
  scope: Scope,
): void {
  const name = lastPart(written).id;
  const named = scope.own(name).filter((other) => other.kind === "classTemplate");
  const known = earlier(named, (other) => other.node && { node: other.node, scope: other.scope }, node, scope);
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
  const defines = node && !known.node;
  redeclare(known, written, defines ? known.scope : scope);
  if (defines) Object.assign(known, { node, parameters, scope });
}

function newEnum(name: string, node: ast.EnumDefinition, scope: Scope): EnumEntity {
  const scoped = node.scoped ?? false;
  const entity: EnumEntity = {
    kind: "enum",
    name,
    scope,
    node,
    type: VOID,
    scoped,
    members: scope.child(),
    enumerators: [],
  };
  entity.type = makeType({ kind: "enum", entity });
  return entity;
}

export function declareEnum(node: ast.EnumDefinition, scope: Scope): EnumEntity {
  const name = node.name ? lastPart(node.name).id : "";
  const named = scope.own(name).filter((other) => other.kind === "enum");
  const definitionOf = (other: EnumEntity): Defined<ast.Node> | undefined => other.node.enumerators && other;
  const known = name ? earlier(named, definitionOf, node.enumerators && node, scope) : unnamedTwin(node, scope);
  const entity = known?.kind === "enum" ? known : newEnum(name, node, scope);
  if (name && known) redeclare(entity, node, scope);
  else if (name) scope.add(entity);
  (scope.home.definedTypes ??= new Map()).set(node, entity);
  if (!node.enumerators) return entity;
  if (!entity.scoped) for (const enumerator of entity.enumerators) redeclare(enumerator, node, scope);
  if (entity.enumerators.length > 0) return entity;
  addEnumerators(entity, node, scope);
  if (!entity.scoped) for (const enumerator of entity.enumerators) scope.add(enumerator);
  return entity;
}

function addEnumerators(entity: EnumEntity, node: ast.EnumDefinition, scope: Scope): void {
  entity.node = node;
  entity.members.source = scope.source;
  for (const each of node.enumerators ?? []) {
    const enumerator = { kind: "enumerator", name: each.name, scope, owner: entity, node: each } as const;
    entity.enumerators.push(enumerator);
    entity.members.add(enumerator);
  }
}

/** With the enumerators that are given outside its class or namespace. */
export function completedEnum(entity: EnumEntity): EnumEntity {
  const completion = entity.node.enumerators
    ? undefined
    : completionsOf(entity).find(({ node }) => node.kind === "enum");
  if (completion?.node.kind === "enum") addEnumerators(entity, completion.node, completion.scope);
  return entity;
}
