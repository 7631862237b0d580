// Expands patterns over parameter packs.
import type { Name } from "../../syntax/ast";
import type { Binding, Entity, VariablePack } from "../model/entities";
import { fail, STILL_DEPENDENT } from "../model/errors";
import type { Scope } from "../model/scope";
import { expansionOf, makeType, NONDEDUCED, type TemplateArg, type Type } from "../model/types";

/** Adds the names that `node` looks up unqualified. `withinExpansions` includes those that an inner `...` expands. */
function collectNames(node: unknown, into: Set<string>, withinExpansions: boolean, isRoot = false): void {
  if (typeof node !== "object" || node === null) return;
  const syntax = node as Record<string, unknown>;
  const expands =
    syntax.expands === true || syntax.pack === true || syntax.kind === "expansion" || syntax.kind === "fold";
  if (expands && !withinExpansions && !isRoot) return;
  if (syntax.kind === "name" && !syntax.global) into.add((node as Name).parts[0]!.id);
  if (syntax.kind === "lambda") for (const { name } of syntax.captures as { name: string }[]) into.add(name);
  for (const key in syntax) {
    if (key === "at" || key === "units") continue;
    // The member in `x.m` is not looked up in the scope, though its template arguments are.
    const member = key === "member" ? (syntax[key] as Name).parts : undefined;
    const child = member?.length === 1 ? member : syntax[key];
    collectNames(child, into, withinExpansions);
  }
}

const allNames = new WeakMap<object, Set<string>>();

export function namesWithin(node: object): ReadonlySet<string> {
  let names = allNames.get(node);
  if (!names) {
    allNames.set(node, (names = new Set()));
    collectNames(node, names, true);
  }
  return names;
}

/** Any number of arguments, from which nothing is deduced. */
const UNKNOWN_EXPANSION = makeType({ kind: "expansion", pattern: NONDEDUCED, packs: [] }, true);

const unexpandedNames = new WeakMap<object, Set<string>>();

function isPack(entity: Entity | undefined): entity is Binding | VariablePack {
  if (entity?.kind !== "binding") return entity?.kind === "variablePack";
  return entity.arg.kind === "pack" || (entity.arg.kind === "parameter" && entity.arg.pack);
}

function elementView(scope: Scope): Scope {
  const view = scope.child();
  view.isElementView = true;
  return view;
}

/** A pack is never a member of a base or of a namespace, so neither is searched. */
export function packNamed(name: string, start: Scope): Entity | undefined {
  for (let scope: Scope | undefined = start; scope && scope.namespaceName === undefined; scope = scope.parent) {
    const found = scope.isElementView ? undefined : scope.names?.get(name);
    if (found) return found[0];
  }
  return undefined;
}

function packsIn(pattern: object, scope: Scope): (Binding | VariablePack)[] {
  let names = unexpandedNames.get(pattern);
  if (!names) {
    unexpandedNames.set(pattern, (names = new Set()));
    collectNames(pattern, names, false, true);
  }
  return [...names].map((name) => packNamed(name, scope)).filter(isPack);
}

/** Asks only the template parameters around a class, whose own members are still being declared. */
export const isBoundPack = (name: string, members: Scope): boolean => isPack(members.parent?.names?.get(name)?.[0]);

export const mentionsPack = (pattern: object, scope: Scope): boolean => packsIn(pattern, scope).length > 0;

/** A pack that is still to be deduced counts as one expansion of itself. */
function elementsOf({ arg }: Binding): readonly TemplateArg[] {
  return arg.kind === "pack" ? arg.elements : [expansionOf(arg, [arg as Type])];
}

/** Whether its length is not known yet. */
const isOpen = (pack: Binding): boolean =>
  pack.arg.kind !== "pack" || pack.arg.elements.some(({ kind }) => kind === "expansion");

export function packLength(pack: Entity | undefined): number {
  if (!isPack(pack)) return fail("'...' is applied to no parameter pack");
  if (pack.kind === "binding") {
    if (isOpen(pack)) throw STILL_DEPENDENT;
    return elementsOf(pack).length;
  }
  if (pack.elements[0]?.type?.dependent) throw STILL_DEPENDENT;
  return pack.elements.length;
}

/** One scope for each element of the packs in `pattern`, in which their names stand for that element. */
export const expansionScopes = (pattern: object, scope: Scope): Scope[] =>
  elementScopes(packsIn(pattern, scope), scope);

function elementScopes(packs: readonly (Binding | VariablePack)[], scope: Scope): Scope[] {
  const length = packLength(packs[0]);
  if (packs.some((pack) => packLength(pack) !== length)) fail("parameter packs of different lengths");
  return Array.from({ length }, (_, index) => {
    const inner = elementView(scope);
    for (const pack of packs) {
      if (pack.kind === "variablePack") inner.add(pack.elements[index]!, pack.name);
      else if (pack.arg.kind === "pack") inner.bind(pack.name, pack.arg.elements[index]!);
    }
    return inner;
  });
}

/** The expanded arguments. Where the packs are still to be deduced, an `expansion` pattern stands for those. */
export function expandPattern(pattern: object, scope: Scope, resolve: (scope: Scope) => TemplateArg): TemplateArg[] {
  const packs = packsIn(pattern, scope);
  const bindings = packs.filter((pack) => pack.kind === "binding");
  const open = bindings.find(isOpen);
  const isDependentVariable = (pack: Binding | VariablePack): boolean =>
    pack.kind === "variablePack" && pack.elements[0]?.type?.dependent === true;
  if (!open) return packs.some(isDependentVariable) ? [UNKNOWN_EXPANSION] : elementScopes(packs, scope).map(resolve);
  const shape = elementsOf(open);
  const isAligned = (pack: Binding): boolean => elementsOf(pack).length === shape.length && isOpen(pack);
  if (!bindings.every(isAligned)) return [UNKNOWN_EXPANSION];
  return shape.map((_, index) => {
    const inner = elementView(scope);
    const placeholders = bindings.flatMap((pack) => {
      const element = elementsOf(pack)[index]!;
      inner.bind(pack.name, element.kind === "expansion" ? element.pattern : element);
      return element.kind === "expansion" ? element.packs : [];
    });
    const resolved = resolve(inner);
    return placeholders.length > 0 ? expansionOf(resolved, placeholders) : resolved;
  });
}
