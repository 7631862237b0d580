// Links declarations to their definitions: out of line, in another unit, or as a specialisation.
import type * as ast from "../../syntax/ast";
import { isC } from "../../syntax/ast";
import { bodyOf, isComplete } from "../classes/class-body";
import type { ClassEntity, Defined, FunctionDefinition, FunctionEntity } from "../model/entities";
import { tentatively } from "../model/errors";
import type { Completion, Scope } from "../model/scope";
import { flattened, withoutReference, type TemplateArg } from "../model/types";
import { bindParameters, completeArguments, resolveArguments } from "../templates/arguments";
import { matchArguments, namesDefinitionOf } from "../templates/class-templates";
import { holdsFor } from "../templates/constraints";
import { deduce } from "../templates/deduction";
import { hasSamePattern, specializeWith } from "../templates/function-templates";
import { hasCLinkage, lastPart } from "./declare";
import { areOneDefinition, haveSamePlace } from "./declare-types";
import { lookUpName, namesType, qualifierOf } from "./lookup";
import { deducesResult, resolveResult, resolveSignature, returnTypeOf, sameSignature, signatureOf } from "./signatures";
import { remember, used } from "../model/tracking";

/** The scope that declares an entity, past the scopes that only bind its template parameters. */
function declaringScope(scope: Scope): Scope {
  return scope.classEntity || scope.home.namespaceName !== undefined || !scope.parent
    ? scope.home
    : declaringScope(scope.parent);
}

/** Whether the part of `name` at `index` is the template of `instance`, and no namesake in another namespace. */
function namesTemplate(name: ast.Name, index: number, instance: ClassEntity, scope: Scope): boolean {
  const found = lookUpName({ ...name, parts: name.parts.slice(0, index + 1) }, scope, namesType);
  return found.some((entity) => entity === instance.template);
}

/** Binds the heads of `template <class T> ... A<T>::f` for the class that we have; returns the heads left over. */
function matchQualifier(
  { name, heads, scope }: Completion,
  owner: ClassEntity,
  bindings: Scope,
): Completion["heads"] | undefined {
  const levels: { index: number; entity: ClassEntity; args: readonly ast.TemplateArgument[] }[] = [];
  let entity: ClassEntity | undefined = owner;
  for (let index = name.parts.length - 2; index >= 0 && entity; index--) {
    const part = name.parts[index]!;
    if (part.id !== entity.name) return undefined;
    if (part.templateArguments) levels.unshift({ index, entity, args: part.templateArguments });
    entity = declaringScope(entity.scope).classEntity;
  }
  let next = 0;
  for (const level of levels) {
    const over = level.entity.specialization?.heads[0];
    const head = over?.length === 0 ? [] : heads[next++];
    if (!head || !level.entity.args) return undefined;
    if (level === levels[0] && !namesTemplate(name, level.index, level.entity, scope)) return undefined;
    if (head.length > 0 && head.length !== (over ?? level.entity.template!.parameters).length) return undefined;
    if (head.length > 0 && level === levels[0] && !namesDefinitionOf(level.entity, head, level.args, scope))
      return undefined;
    const args = matchArguments(head, level.args, scope, level.entity.template!, level.entity.args);
    if (!args) return undefined;
    head.forEach((parameter, index) => {
      bindings.bind(parameter.name, args[index]!);
    });
  }
  return heads.slice(next);
}

/** What completes `entity` from outside its class or namespace, each in the scope that it is typed in. */
export function completionsOf(entity: { name: string; scope: Scope }): Completion[] {
  const home = declaringScope(entity.scope);
  const owner = home.classEntity;
  const qualified = home.world.outOfLine(`${owner?.name ?? home.namespaceName ?? ""}::${entity.name}`);
  const found = qualified.flatMap((completion) => {
    const scope = home.seenFrom(completion.scope.source);
    scope.home = scope;
    const isTemplated = completion.name.parts.slice(0, -1).some((part) => part.templateArguments);
    const heads = tentatively(() => {
      if (owner && isTemplated) return matchQualifier(completion, owner, scope);
      const qualifier = qualifierOf(completion.name, completion.scope);
      return qualifier === (owner?.type ?? home) ? completion.heads : undefined;
    });
    return heads ? [{ ...completion, heads, scope, generality: completion.heads.flat().length }] : [];
  });
  found.sort((a, b) => a.generality - b.generality);
  return [...found, ...home.specializationsOf(entity.name)];
}

function defines(fn: FunctionEntity, node: ast.FunctionDeclaration, scope: Scope): boolean {
  if (!node.body && node.definedAs !== "default") return false;
  if (isUnprototyped(fn)) return true;
  if (node.type.constraint && !holdsFor(fn, node.type, scope)) return false;
  const matches = tentatively(
    () =>
      sameSignature(signatureOf(fn), resolveSignature(fn, node.type, scope)) &&
      // Only these two can differ in nothing but their result.
      ((fn.role !== "conversion" && !fn.primary) ||
        deducesResult(fn) ||
        resolveResult(fn, node, scope) === returnTypeOf(fn)),
  );
  return matches === true;
}

function scopeFor(
  fn: FunctionEntity,
  head: readonly ast.TemplateParameter[] | undefined,
  scope: Scope,
): Scope | undefined {
  if (!fn.templateArgs) return head?.length ? undefined : scope;
  if (!head) return undefined;
  if (head.length === 0) return scope;
  const args = fn.templateArgs;
  // Templates may differ in nothing but the types of their parameters, as those with `enable_if` do.
  const fits =
    head.length === args.length && tentatively(() => completeArguments([head], (index) => args[index], scope));
  return fits ? bindParameters(head, args, scope) : undefined;
}

function specializesFor(args: readonly TemplateArg[], { name, scope }: Completion): boolean {
  const written = tentatively(() => resolveArguments(lastPart(name).templateArguments ?? [], scope));
  const actual = flattened(args);
  return written?.every((arg, index) => index < actual.length && deduce(arg, actual[index]!, new Map())) ?? false;
}

function definitionAmong(fn: FunctionEntity, completions: readonly Completion[]): FunctionDefinition | undefined {
  for (const completion of completions) {
    const { node, heads } = completion;
    if (node.kind !== "function") continue;
    if (fn.templateArgs && heads[0]?.length === 0 && !specializesFor(fn.templateArgs, completion)) continue;
    const scope = scopeFor(fn, heads[0], completion.scope);
    const isGeneric = fn.primary && heads[0]?.length;
    if (isGeneric && !hasSamePattern(fn.primary, heads[0]!, node, completion.scope)) continue;
    if (scope && defines(fn, node, scope)) return { node, scope };
  }
  return undefined;
}

/** The declarations at namespace scope that could be of the same function. */
function redeclarationsOf(fn: FunctionEntity): FunctionEntity[] {
  const home = fn.scope.enclosingNamespace;
  const others = home.own(fn.name).filter((other) => other.kind === "function");
  const friends = signatureOf(fn).parameters.flatMap(({ type }) => {
    const target = withoutReference(type);
    return target.kind === "class" && isComplete(target.entity) ? bodyOf(target.entity).friends : [];
  });
  const linked = others.filter((other) => (!other.internal && !fn.internal) || fn.scope.sharesUnit(other.scope));
  return [...linked, ...friends.filter((friend) => friend.name === fn.name)];
}

/** What `other`, which is another declaration of the same function or template, has in the place of `fn`. */
const counterpart = (fn: FunctionEntity, other: FunctionEntity): FunctionEntity | undefined =>
  fn.templateArgs ? specializeWith(other, fn.templateArgs) : other;

/** An inline function is one function, with one set of static locals, however often its header is parsed. */
function firstDefinition(fn: FunctionEntity, node: ast.FunctionDeclaration): FunctionEntity | undefined {
  const own = fn.primary ?? fn;
  for (const other of own.scope.own(fn.name)) {
    if (other === own) break;
    if (other.kind !== "function" || !other.declaration) continue;
    const theirs = { node: other.declaration, scope: other.scope };
    if (
      !haveSamePlace(theirs.node, node) ||
      !own.scope.world.observe(() => areOneDefinition(theirs, { node, scope: own.scope }))
    )
      continue;
    const scope = scopeFor(fn, other.templateParameters, other.scope);
    if (scope && defines(fn, other.declaration, scope)) return counterpart(fn, other);
  }
  return undefined;
}

/** `int f();` in C, which says nothing of the parameters. */
export const isUnprototyped = ({ declaration }: FunctionEntity): boolean =>
  declaration !== undefined && isC(declaration) && !declaration.body && declaration.type.parameters.length === 0;

function findDefinition(fn: FunctionEntity): FunctionDefinition | undefined {
  const { declaration } = fn;
  if (!declaration) return undefined;
  const completions = completionsOf(fn);
  const specialized = definitionAmong(
    fn,
    completions.filter(({ heads }) => heads.every((head) => head.length === 0)),
  );
  if (specialized) return specialized;
  if (declaration.body && !fn.owner && !fn.internal && !fn.scope.library)
    fn.canonical = firstDefinition(fn, declaration);
  if (declaration.body || declaration.definedAs === "default") return { node: declaration, scope: fn.scope };
  const completed = definitionAmong(fn, completions);
  if (completed || fn.owner) return completed;
  for (const other of redeclarationsOf(fn)) {
    const scope = scopeFor(fn, other.templateParameters, other.scope);
    if (!scope || !defines(fn, other.declaration!, scope)) continue;
    if (fn.primary && !hasSamePattern(fn.primary, other.templateParameters!, other.declaration!, other.scope)) continue;
    fn.canonical = counterpart(fn, other);
    return { node: other.declaration!, scope };
  }
  const symbol = !fn.internal && hasCLinkage(declaration) ? fn.scope.world.cSymbol(fn.name) : undefined;
  if (symbol?.kind === "function") return definitionOf((fn.canonical = symbol));
  // The user may declare a C function again that our headers have.
  const same = (other: FunctionEntity): boolean =>
    other.scope.library &&
    !other.templateParameters &&
    (sameSignature(signatureOf(fn), signatureOf(other)) || isUnprototyped(fn));
  if (!fn.scope.library) fn.canonical = redeclarationsOf(fn).find(same);
  return undefined;
}

export function definitionOf(fn: FunctionEntity): FunctionDefinition | undefined {
  if (used(fn).definition === undefined) remember(fn, "definition", () => findDefinition(fn) ?? null, "canonical");
  return fn.definition ?? undefined;
}

/** The definition may add default arguments to those of the declaration. */
export function defaultArgument(fn: FunctionEntity, index: number): Defined<ast.Expression> | undefined {
  const declared = signatureOf(fn).parameters[index]?.node?.defaultValue;
  if (declared) return { node: declared, scope: fn.scope };
  const definition = mayGainDefaults(fn) ? definitionOf(fn) : undefined;
  const added = definition?.node.type.parameters[index]?.defaultValue;
  return added && { node: added, scope: definition.scope };
}

export const mayGainDefaults = (fn: FunctionEntity): boolean =>
  !fn.scope.library && !fn.declaration?.body && !fn.templateParameters && !fn.primary;

/** One entity for all the declarations of a function. */
export function canonicalFunction(fn: FunctionEntity): FunctionEntity {
  if (fn.owner) return fn;
  definitionOf(fn);
  return fn.canonical && fn.canonical !== fn ? canonicalFunction(fn.canonical) : fn;
}
