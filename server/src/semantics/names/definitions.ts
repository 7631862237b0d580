// Links declarations to their definitions: out of line, in another unit, or as a specialisation.
import type * as ast from "../../syntax/ast";
import { bodyOf, isComplete } from "../classes/class-body";
import type { ClassEntity, Defined, FunctionDefinition, FunctionEntity } from "../model/entities";
import { tentatively } from "../model/errors";
import type { Completion, Scope } from "../model/scope";
import { flattened, withoutReference, type TemplateArg } from "../model/types";
import { bindParameters, resolveArguments } from "../templates/arguments";
import { matchArguments } from "../templates/class-templates";
import { deduce } from "../templates/deduction";
import { lastPart } from "./declare";
import { qualifierOf } from "./lookup";
import { deducesResult, resolveResult, resolveSignature, returnTypeOf, sameSignature, signatureOf } from "./signatures";

/** The scope that declares an entity, past the scopes that only bind its template parameters. */
function declaringScope(scope: Scope): Scope {
  return scope.classEntity || scope.home.namespaceName !== undefined || !scope.parent
    ? scope.home
    : declaringScope(scope.parent);
}

/** Binds the heads of `template <class T> ... A<T>::f` for the class that we have; returns the heads left over. */
function matchQualifier(
  { name, heads, scope }: Completion,
  owner: ClassEntity,
  bindings: Scope,
): Completion["heads"] | undefined {
  const levels: { entity: ClassEntity; args: readonly ast.TemplateArgument[] }[] = [];
  let entity: ClassEntity | undefined = owner;
  for (let index = name.parts.length - 2; index >= 0 && entity; index--) {
    const part = name.parts[index]!;
    if (part.id !== entity.name) return undefined;
    if (part.templateArguments) levels.unshift({ entity, args: part.templateArguments });
    entity = declaringScope(entity.scope).classEntity;
  }
  let next = 0;
  for (const level of levels) {
    const over = level.entity.specializedOver;
    const head = over?.length === 0 ? [] : heads[next++];
    if (!head || !level.entity.args) return undefined;
    if (head.length > 0 && head.length !== (over ?? level.entity.template!.parameters).length) return undefined;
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
  const qualified = home.world.outOfLine.get(`${owner?.name ?? home.namespaceName ?? ""}::${entity.name}`) ?? [];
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
  return [...found, ...(home.specializations?.get(entity.name) ?? [])];
}

function defines(fn: FunctionEntity, node: ast.FunctionDeclaration, scope: Scope): boolean {
  if (!node.body && node.definedAs !== "default") return false;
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
  return head.length === fn.templateArgs.length ? bindParameters(head, fn.templateArgs, scope) : undefined;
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
  const linked = others.filter((other) => (!other.internal && !fn.internal) || fn.scope.sees(other.scope));
  return [...linked, ...friends.filter((friend) => friend.name === fn.name)];
}

function findDefinition(fn: FunctionEntity): FunctionDefinition | undefined {
  const { declaration } = fn;
  if (!declaration) return undefined;
  const completions = completionsOf(fn);
  const specialized = definitionAmong(
    fn,
    completions.filter(({ heads }) => heads.every((head) => head.length === 0)),
  );
  if (specialized) return specialized;
  if (declaration.body || declaration.definedAs === "default") return { node: declaration, scope: fn.scope };
  const completed = definitionAmong(fn, completions);
  if (completed || fn.owner) return completed;
  for (const other of redeclarationsOf(fn)) {
    const scope = scopeFor(fn, other.templateParameters, other.scope);
    if (!scope || !defines(fn, other.declaration!, scope)) continue;
    if (!fn.templateArgs) fn.canonical = other;
    return { node: other.declaration!, scope };
  }
  // The user may declare a C function again that our headers have.
  const same = (other: FunctionEntity): boolean =>
    other.scope.library && !other.templateParameters && sameSignature(signatureOf(fn), signatureOf(other));
  if (!fn.scope.library) fn.canonical = redeclarationsOf(fn).find(same);
  return undefined;
}

export function definitionOf(fn: FunctionEntity): FunctionDefinition | undefined {
  if (fn.definition === undefined) fn.definition = findDefinition(fn) ?? null;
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
  return fn.canonical ?? fn;
}
