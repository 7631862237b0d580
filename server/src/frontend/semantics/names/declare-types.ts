// Declares classes, class templates and enumerations: one entity for all the declarations of each, in all units.
import { isC, spanOf, textOf } from "../../syntax/ast";
import type * as ast from "../../syntax/ast";
import { nameAt } from "../expressions/lambdas";
import type { ClassEntity, ClassTemplate, Defined, Entity, EnumEntity, Enumerator } from "../model/entities";
import { append, Scope } from "../model/scope";
import { freshId, makeType, VOID } from "../model/types";
import { lastPart, stable } from "./declare";
import { completionsOf } from "./definitions";
import { Cell, Memos } from "../../../base/queries";
import type { Merged } from "../model/identities";
import { cellOf, used } from "../model/tracking";
import { qualifiedName } from "../model/type-names";

type Definition = ast.ClassDefinition | ast.EnumDefinition;

export function newClass(name: string, scope: Scope, instance?: Pick<ClassEntity, "template" | "args">): ClassEntity {
  const lifetime = Cell.running ?? scope.lifetime;
  const entity: ClassEntity = { kind: "class", id: freshId(), name, scope, type: VOID, lifetime, ...instance };
  entity.type = makeType({ kind: "class", entity });
  return entity;
}

/** A header that two units expand differently is parsed twice, and still defines each thing once. */
export function areOneDefinition(a: Defined<ast.Node>, b: Defined<ast.Node>): boolean {
  if (a.scope.source?.unit === b.scope.source?.unit || a.scope.internal || b.scope.internal) return false;
  return haveSamePlace(a.node, b.node);
}

export function haveSamePlace(a: ast.Node, b: ast.Node): boolean {
  const [first, second] = [spanOf(a), spanOf(b)];
  return first.file === second.file && first.start === second.start;
}

/**
 * The first declaration of a type. At namespace scope it gives the entity that had the same name before the edit, or
 * failing that the same syntax.
 */
function firstDeclared<E extends Entity>(name: string | undefined, node: ast.Node, scope: Scope, how: Merged<E>): E {
  if (!scope.world.isDeclaring) return how.make();
  const fits = (earlier: E): boolean =>
    earlier.scope.home === scope.home &&
    earlier.scope.library === scope.library &&
    earlier.scope.internal === scope.internal &&
    how.fits(earlier);
  const key = name && `${scope.internal ? scope.source!.file.path : ""} ${qualifiedName({ name, scope })}`;
  return scope.world.identities.merged(key ? [key, node] : [node], { ...how, fits });
}

/** Makes `entity` visible to the code that sees this further declaration of it. */
function redeclare(entity: Entity, at: ast.Node, scope: Scope): void {
  if (scope.library || scope.home.namespaceName === undefined) return;
  scope.add({ kind: "using", name: entity.name, scope, target: nameAt(entity.name, at), redeclares: entity });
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
    return !isApart && (!node || !defined || areOneDefinition(defined, { node, scope }));
  });
  return same.find((other) => scope.sees(other.scope)) ?? same[0];
}

/** One macro may define several types without a name, all at one place; their text tells them apart. */
function earlierUnnamed(node: Definition, scope: Scope): ClassEntity | EnumEntity | undefined {
  if (scope.library || scope.home.namespaceName === undefined) return undefined;
  const { file, start } = spanOf(node);
  const known = scope.world.declared.unnamedTypes.get(`${file}:${start}`) ?? [];
  const same = known.find((other) => areOneDefinition(other, { node, scope }) && textOf(other.node) === textOf(node));
  if (!same) append(scope.world.declared.unnamedTypes, `${file}:${start}`, { node, scope });
  return same?.scope.home === scope.home ? scope.home.definedTypes?.get(same.node) : undefined;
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

function noteDefinition(entity: ClassEntity | EnumEntity, node: Definition, scope: Scope): void {
  scope.extend(() => (scope.home.definedTypes ??= new Map()).set(node, entity));
}

function define(entity: ClassEntity, node: ast.ClassDefinition, scope: Scope): void {
  noteDefinition(entity, node, scope);
  if (isC(node)) declareNestedTags(node, scope);
  if (entity.isDefinedInPlace) return;
  entity.isDefinedInPlace = true;
  const before = entity.definition;
  if (before?.node !== node || before.scope !== scope) {
    // The class stays, for all that only point to it.
    if (before && scope.world.isDeclaring) entity.cell?.invalidate();
    entity.definition = { node, scope };
  }
  if (scope.library || !scope.isAtNamespace) return;
  scope.extend(() => {
    const { userClasses, userGlobals } = scope.world.declared;
    userClasses.push(entity);
    for (const member of inlineMembers(node)) userGlobals.push({ name: member, scope });
  });
}

/** In C a struct is no scope: the tags and enumerators within it belong to the scope around it. */
function declareNestedTags({ members }: ast.ClassDefinition, scope: Scope): void {
  for (const member of members) {
    if (member.kind === "enum") declareEnum(member, scope);
    else if (member.kind === "class") declareClass(member, scope);
  }
}

function firstOfClass(name: string, node: ast.Node, scope: Scope): ClassEntity {
  return firstDeclared<ClassEntity>(name, node, scope, {
    fits: (earlier) => earlier.kind === "class",
    make: () => newClass(name, scope),
    restart: (entity) => Object.assign(entity, { scope, isDefinedInPlace: false }),
    state: ({ isDefinedInPlace = false }) => [isDefinedInPlace],
  });
}

/** All that its instances are made from. */
function stateOfTemplate({ node, scope, parameters, redeclared, guides = [] }: ClassTemplate): unknown[] {
  const defaults = redeclared.filter((head) => head.some(({ defaultValue }) => defaultValue));
  return [node, scope, parameters, ...defaults, ...guides.flatMap((guide) => [guide.type, guide.scope])];
}

export function declareClass(node: ast.ClassDefinition | ast.Name, scope: Scope): ClassEntity {
  const [written, definition] = node.kind === "name" ? [node, undefined] : [node.name, node];
  const name = written ? lastPart(written).id : "";
  const named = scope.own(name).filter((other) => other.kind === "class");
  const known = written
    ? earlier(named, (other) => (other.isDefinedInPlace ? other.definition : undefined), definition, scope)
    : earlierUnnamed(definition!, scope);
  const entity = known?.kind === "class" ? known : firstOfClass(name, node, scope);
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
    const declared = { scope, parameters, node, redeclared: [parameters], guides: undefined };
    const template = firstDeclared<ClassTemplate>(name, written, scope, {
      fits: (earlier) => earlier.kind === "classTemplate" && (!node || earlier.node === node),
      make: () => ({ kind: "classTemplate", id: freshId(), name, instances: new Memos(), ...declared }),
      restart: (earlier) => Object.assign(earlier, declared),
      state: stateOfTemplate,
    });
    scope.add(template);
    if (!scope.library && scope.isAtNamespace) scope.world.declared.userClassTemplates.push(template);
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
  entity.members.lifetime = scope.lifetime;
  return entity;
}

function firstOfEnum(name: string, node: ast.EnumDefinition, scope: Scope): EnumEntity {
  return firstDeclared<EnumEntity>(undefined, node, scope, {
    fits: (earlier) => earlier.scope === scope,
    make: () => newEnum(name, node, scope),
    restart: (entity) => clearEnumerators(entity, node),
    state: (entity) => [entity.node, ...entity.enumerators],
  });
}

export function declareEnum(node: ast.EnumDefinition, scope: Scope): EnumEntity {
  const name = node.name ? lastPart(node.name).id : "";
  const named = scope.own(name).filter((other) => other.kind === "enum");
  const definitionOf = (other: EnumEntity): Defined<ast.Node> | undefined => other.node.enumerators && other;
  const known = name ? earlier(named, definitionOf, node.enumerators && node, scope) : earlierUnnamed(node, scope);
  const entity = known?.kind === "enum" ? known : firstOfEnum(name, node, scope);
  if (name && known) redeclare(entity, node, scope);
  else if (name) scope.add(entity);
  noteDefinition(entity, node, scope);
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
    const make = (): Enumerator => ({ kind: "enumerator", name: each.name, scope, owner: entity, node: each });
    const enumerator = stable(each, scope, make, ({ owner }) => owner === entity);
    entity.enumerators.push(enumerator);
    entity.members.add(enumerator);
  }
}

/** With the enumerators that are given outside its class or namespace. */
export function completedEnum(entity: EnumEntity): EnumEntity {
  const declared = entity.node;
  if (used(entity).node.enumerators) return entity;
  const cell = cellOf(entity);
  const completion = cell.run(() => completionsOf(entity).find(({ node }) => node.kind === "enum"));
  if (completion?.node.kind !== "enum") return entity;
  const { node, scope } = completion;
  cell.run(() => addEnumerators(entity, node, scope));
  cell.onInvalidate(() => clearEnumerators(entity, declared));
  return entity;
}

function clearEnumerators(entity: EnumEntity, declared: ast.EnumDefinition): void {
  entity.node = declared;
  entity.enumerators.length = 0;
  entity.members.clear();
}
