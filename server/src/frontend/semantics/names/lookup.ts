// Finds what a name stands for: unqualified, in a namespace, in a class, and by its arguments.
import { textOf, type Ambiguous, type Name, type NamePart, type Node, type Statement } from "../../syntax/ast";
import { basesOf, bodyOf, isComplete } from "../classes/class-body";
import { assignmentOperators } from "../classes/special-members";
import { typeOfDecltype } from "../expressions/expressions";
import type { ClassEntity, Entity, Using } from "../model/entities";
import { CompileError, fail, hardened, MissingMember, STILL_DEPENDENT, tentatively } from "../model/errors";
import type { Scope, UsingDirective } from "../model/scope";
import { typeName } from "../model/type-names";
import { isType, type Type } from "../model/types";
import { lastPart } from "./declare";
import { completedEnum } from "./declare-types";
import { typeOfEntity } from "./resolve-type";
import { remember, used } from "../model/tracking";

type Filter = (entity: Entity) => boolean;
const NONE: readonly Entity[] = [];

export function namesType(entity: Entity): boolean {
  if (entity.kind === "binding") {
    const arg = entity.arg.kind === "pack" ? entity.arg.elements[0] : entity.arg;
    return !arg || isType(arg) || arg.kind === "template";
  }
  const { kind } = entity;
  return (
    kind === "class" || kind === "enum" || kind === "alias" || kind === "classTemplate" || kind === "aliasTemplate"
  );
}

const namesScope: Filter = (entity) => entity.kind === "namespace" || namesType(entity);
const anything: Filter = () => true;

function namesTemplate(entity: Entity): boolean {
  if (entity.kind === "function") return entity.templateParameters !== undefined;
  if (entity.kind === "class") return entity.template !== undefined;
  return entity.kind.endsWith("Template") || (entity.kind === "binding" && entity.arg.kind === "template");
}

function targetsOf(using: Using): readonly Entity[] {
  if (using.redeclares) return [using.redeclares];
  if (used(using).entities) return using.entities!;
  using.busy = true;
  try {
    return remember(using, "entities", () => tentatively(() => lookUpName(using.target, using.scope)) ?? NONE);
  } finally {
    using.busy = false;
  }
}

/** `from` is given where only what its unit has declared before it may be found. */
export function ownMatches(scope: Scope, name: string, filter: Filter, from?: Scope): readonly Entity[] {
  if (scope.namespaceName !== undefined) scope.watchName(name, from);
  const declared = scope.names?.get(name);
  if (!declared) return NONE;
  const found: Entity[] = [];
  for (const entity of declared) {
    if (entity.busy || (from && !from.canName(entity))) continue;
    if (entity.kind === "using") found.push(...targetsOf(entity).filter(filter));
    else if (filter(entity)) found.push(entity);
  }
  return found;
}

function nominatedBy(directive: UsingDirective): Scope | null {
  if (directive.target === undefined) {
    directive.target = null;
    const lookUp = () => tentatively(() => lookUpName(directive.name, directive.scope, namesScope));
    const [found] = directive.owner.run(lookUp) ?? NONE;
    if (found?.kind === "namespace") directive.target = found.members;
  }
  return directive.target;
}

/** By the directives of `scope` itself. */
function namespacesUsedIn(scope: Scope, from: Scope | undefined): Scope[] {
  const targets: Scope[] = [];
  for (const directive of scope.directives ?? []) {
    const target = !from || from.sees(directive.scope) ? nominatedBy(directive) : null;
    if (target && !targets.includes(target)) targets.push(target);
  }
  return targets;
}

const askForDirectives = (namespace: Scope, viewer: Scope | undefined) => () => namespacesUsedIn(namespace, viewer);

function watchDirectives(namespace: Scope, from: Scope | undefined): void {
  if (!namespace.world.isWatching) return;
  const isSelective = from && (from.library || namespace.directives?.some(({ scope }) => !scope.library));
  const viewer = isSelective ? from : undefined;
  const key = viewer && !viewer.library ? viewer.source! : viewer !== undefined;
  const { directives } = namespace.watched;
  const known = directives.get(key);
  if (known) known.read();
  else namespace.world.watch(directives, key, askForDirectives(namespace, viewer?.viewpoint()));
}

function collectNominated(scope: Scope, from: Scope | undefined, into: Set<Scope>): void {
  if (scope.namespaceName !== undefined) watchDirectives(scope, from);
  if (!scope.directives) return;
  for (const target of namespacesUsedIn(scope, from)) {
    if (into.has(target)) continue;
    into.add(target);
    collectNominated(target, from, into);
  }
}

export function lookUpInClass(
  entity: ClassEntity,
  name: string,
  filter = anything,
  skipDependent = false,
): readonly Entity[] {
  if (name === "operator=") return assignmentOperators(entity);
  const own = ownMatches(bodyOf(entity).members, name, filter);
  if (own.length > 0) return own;
  return name === entity.name && filter(entity) ? [entity] : lookUpInBases(entity, name, filter, skipDependent);
}

function lookUpInBases(entity: ClassEntity, name: string, filter: Filter, skipDependent: boolean): readonly Entity[] {
  let found = NONE;
  for (const base of basesOf(entity)) {
    if (skipDependent && base.dependent) continue;
    const inherited = lookUpInClass(base.entity, name, filter);
    if (inherited.length === 0) continue;
    if (found.length === 0 || dominates(inherited[0]!, found[0]!)) found = inherited;
    else if (entity.scope.world.depth > 0 && clash(found[0]!, inherited[0]!)) fail(`'${name}' is in several bases`);
  }
  return found;
}

/** A member hides the one of a virtual base that is also reached by another path. */
function dominates(a: Entity, b: Entity): boolean {
  const inherits = (derived: ClassEntity): boolean =>
    basesOf(derived).some((base) => base.entity === b.scope.classEntity || inherits(base.entity));
  return a.scope.classEntity !== undefined && inherits(a.scope.classEntity);
}

/** Libraries detect a member by giving a second base one of the same name, and seeing the substitution fail. */
const clash = (a: Entity, b: Entity): boolean =>
  a.scope.classEntity !== b.scope.classEntity &&
  !(namesType(a) && namesType(b)) &&
  !dominates(a, b) &&
  !(a.scope.library && b.scope.library);

const encloses = (outer: Scope, inner: Scope | undefined): boolean =>
  !!inner && (inner === outer || encloses(outer, inner.parent));

/** Outside the bodies of its functions, a class's members see only the member types that come before them. */
function comesAfter(use: Node, name: string, owner: ClassEntity): boolean {
  const place = owner.body!.typePlaces.get(name);
  return (
    place !== undefined &&
    place > use.first &&
    use.at === owner.definition?.node.at &&
    use.first > owner.definition.node.first
  );
}

function search(start: Scope, name: string, filter: Filter, strict: boolean, use?: Node): readonly Entity[] {
  const from = strict ? start : undefined;
  let nominated: Set<Scope> | undefined;
  for (let scope: Scope | undefined = start; scope; scope = scope.parent) {
    if (scope.directives) collectNominated(scope, from, (nominated ??= new Set()));
    else if (scope.namespaceName !== undefined) watchDirectives(scope, from);
    const owner = scope.classEntity;
    const isEarly = owner && use && !start.fn?.returnPattern && comesAfter(use, name, owner);
    let found = owner
      ? (isEarly ? lookUpInBases : lookUpInClass)(owner, name, filter, strict)
      : ownMatches(scope, name, filter, scope.namespaceName === undefined ? undefined : from);
    if (nominated && scope.namespaceName !== undefined) {
      // A directive makes names appear in the nearest namespace that encloses both it and their own.
      for (const other of nominated) {
        const more = other !== scope && encloses(scope, other) ? ownMatches(other, name, filter, from) : NONE;
        if (more.length > 0) found = [...found, ...more];
      }
    }
    if (found.length > 0) return found;
  }
  return NONE;
}

/** As after a forward declaration in the wrong namespace, which another unit reads after the class that was meant. */
const isNeverDefined = (entity: Entity): boolean =>
  entity.kind === "class" &&
  !entity.template &&
  !entity.isDefinedInPlace &&
  !entity.scope.library &&
  !entity.scope.classEntity &&
  !isComplete(entity);

/** Only what the standard lets the name mean, for where its arguments may find more. */
export const lookUpVisible = (scope: Scope, name: string, filter = anything): readonly Entity[] =>
  search(scope, name, filter, true);

/** All units form one program, so a name that its own unit lacks is then sought in the others. */
export function lookUpUnqualified(scope: Scope, name: string, filter = anything, use?: Node): readonly Entity[] {
  const found = search(scope, name, filter, true, use);
  if (found.length > 0 && !isNeverDefined(found[0]!)) return found;
  const anywhere = search(scope, name, filter, false);
  return found.length > 0 && anywhere[0]?.kind !== "class" ? found : anywhere;
}

function lookUpInNamespace(namespace: Scope, name: string, filter: Filter, from: Scope): readonly Entity[] {
  for (const visibleFrom of [from, undefined]) {
    const own = ownMatches(namespace, name, filter, visibleFrom);
    if (own.length > 0) return own;
    const nominated = new Set<Scope>();
    collectNominated(namespace, visibleFrom, nominated);
    const found = [...nominated].flatMap((other) => ownMatches(other, name, filter, visibleFrom));
    if (found.length > 0) return found;
  }
  return NONE;
}

/** Among things of one name: what is no type hides a class, and the user's own hides what our headers add. */
export function preferred(entities: readonly Entity[]): Entity {
  const weight = (entity: Entity): number =>
    (entity.scope.library ? 0 : 2) + (entity.kind === "class" || entity.kind === "enum" ? 0 : 1);
  return entities.reduce((best, entity) => (weight(entity) > weight(best) ? entity : best));
}

export function requireKnown(type: Type, name?: Name): void {
  if (type.kind === "unknown") throw new CompileError(type.reason, name, type.unseen);
}

function lookUpIn(
  qualifier: Scope | Type | undefined,
  id: string,
  filter: Filter,
  scope: Scope,
  name: Name,
): readonly Entity[] {
  if (!qualifier) return lookUpUnqualified(scope, id, filter, name);
  if (!("kind" in qualifier)) return lookUpInNamespace(qualifier, id, filter, scope);
  if (qualifier.dependent) throw STILL_DEPENDENT;
  requireKnown(qualifier, name);
  if (qualifier.kind === "class") return lookUpInClass(qualifier.entity, id, filter);
  if (qualifier.kind === "enum") return ownMatches(completedEnum(qualifier.entity).members, id, filter);
  return fail(`'${typeName(qualifier)}' has no members`, name);
}

export function notDeclared(name: Name, within?: Scope | Type): CompileError {
  const owner = within && "kind" in within && within.kind === "class" ? within.entity : undefined;
  if (!owner) {
    const error = new CompileError(`'${textOf(name)}' is not declared`, name, true);
    return within && !("kind" in within) ? hardened(error) : error;
  }
  const Failure = owner.scope.library ? CompileError : MissingMember;
  return owner.lostBase ?? new Failure(`'${typeName(owner.type)}' has no member '${lastPart(name).id}'`, name);
}

/** The namespace or type that the parts before the last one name. `object` is searched first, as in `x.Base::f`. */
export function qualifierOf(name: Name, scope: Scope, object?: ClassEntity): Scope | Type | undefined {
  let qualifier: Scope | Type | undefined = name.global ? scope.world.global : undefined;
  for (let index = 0; index < name.parts.length - 1; index++) {
    const part: NamePart = name.parts[index]!;
    if (part.decltype) {
      qualifier = typeOfDecltype(part.decltype, scope);
      continue;
    }
    let found: readonly Entity[] = object && !qualifier ? lookUpInClass(object, part.id, namesScope) : NONE;
    if (found.length === 0) found = lookUpIn(qualifier, part.id, namesScope, scope, name);
    if (found.length === 0) throw notDeclared(name, qualifier);
    const entity = preferred(found);
    qualifier = entity.kind === "namespace" ? entity.members : typeOfEntity(entity, part, scope, name);
  }
  return qualifier;
}

/** Empty where the last part is not found; throws where an earlier one is not. */
export const lookUpName = (name: Name, scope: Scope, filter = anything): readonly Entity[] =>
  lookUpIn(qualifierOf(name, scope), lastPart(name).id, filter, scope, name);

export function requireName(name: Name, scope: Scope, filter = anything): readonly Entity[] {
  const qualifier = qualifierOf(name, scope);
  const found = lookUpIn(qualifier, lastPart(name).id, filter, scope, name);
  if (found.length === 0)
    throw notDeclared(name, qualifier ?? (scope.enclosingClass?.lostBase && scope.enclosingClass.type));
  return found;
}

export function isTypeName(name: Name, scope: Scope): boolean {
  if (lastPart(name).decltype) return true;
  const found = tentatively(() => lookUpName(name, scope)) ?? NONE;
  return found.length > 0 && namesType(preferred(found));
}

/** `a * b;` would do nothing as an expression, so an `a` that nothing declares is a type from a missing header. */
function declaresPointer(reading: Statement): boolean {
  const [first] = reading.kind === "declaration" ? reading.declarations : [];
  return first?.kind === "variable" && (first.type.kind === "pointer" || first.type.kind === "reference");
}

/** The reading that look-up picks. */
export function settle<T>(node: Ambiguous<T>, scope: Scope): T {
  if (lastPart(node.probe).decltype) return node.ifYes;
  const found = tentatively(() => lookUpName(node.probe, scope)) ?? NONE;
  if (found.length === 0) return declaresPointer(node.ifYes as Statement) ? node.ifYes : node.ifNo;
  return (node.test === "type" ? namesType(preferred(found)) : found.some(namesTemplate)) ? node.ifYes : node.ifNo;
}
