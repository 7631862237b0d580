// Expands patterns over parameter packs.
import type { Name } from "../../syntax/ast";
import type { Binding, Entity, VariablePack } from "../model/entities";
import { fail, STILL_DEPENDENT } from "../model/errors";
import type { Scope } from "../model/scope";
import { isType, makeType, type TemplateArg, type Type } from "../model/types";
import { lookUpUnqualified } from "../names/lookup";

/** Adds the names that `node` looks up unqualified. `withinExpansions` includes those that an inner `...` expands. */
function collectNames(node: unknown, into: Set<string>, withinExpansions: boolean, isRoot = false): void {
  if (typeof node !== "object" || node === null) return;
  const syntax = node as Record<string, unknown>;
  const expands =
    syntax.expands === true || syntax.pack === true || syntax.kind === "expansion" || syntax.kind === "fold";
  if (expands && !withinExpansions && !isRoot) return;
  if (syntax.kind === "name") into.add((node as Name).parts[0]!.id);
  if (syntax.kind === "lambda") for (const { name } of syntax.captures as { name: string }[]) into.add(name);
  for (const key in syntax) {
    if (key === "at" || key === "units") continue;
    // The member in `x.m` is not looked up in the scope, though its template arguments are.
    const child = key === "member" ? (syntax[key] as Name).parts : syntax[key];
    collectNames(child, into, withinExpansions);
  }
}

export function namesWithin(node: object): Set<string> {
  const names = new Set<string>();
  collectNames(node, names, true);
  return names;
}

const unexpandedNames = new WeakMap<object, Set<string>>();

function isPack(entity: Entity | undefined): entity is Binding | VariablePack {
  if (entity?.kind !== "binding") return entity?.kind === "variablePack";
  return entity.arg.kind === "pack" || (entity.arg.kind === "parameter" && entity.arg.pack);
}

function packsIn(pattern: object, scope: Scope): (Binding | VariablePack)[] {
  let names = unexpandedNames.get(pattern);
  if (!names) {
    unexpandedNames.set(pattern, (names = new Set()));
    collectNames(pattern, names, false, true);
  }
  return [...names].map((name) => lookUpUnqualified(scope, name)[0]).filter(isPack);
}

/** Asks only the template parameters around a class, whose own members are still being declared. */
export const isBoundPack = (name: string, members: Scope): boolean => isPack(members.parent?.names?.get(name)?.[0]);

export const mentionsPack = (pattern: object, scope: Scope): boolean => packsIn(pattern, scope).length > 0;

export function packLength(pack: Entity | undefined): number {
  if (!isPack(pack)) return fail("'...' is applied to no parameter pack");
  if (pack.kind === "binding") {
    if (pack.arg.kind !== "pack") throw STILL_DEPENDENT;
    return pack.arg.elements.length;
  }
  if (pack.elements[0]?.type?.dependent) throw STILL_DEPENDENT;
  return pack.elements.length;
}

/** One scope for each element of the packs in `pattern`, in which their names stand for that element. */
export function expansionScopes(pattern: object, scope: Scope): Scope[] {
  const packs = packsIn(pattern, scope);
  const length = packLength(packs[0]);
  if (packs.some((pack) => packLength(pack) !== length)) fail("parameter packs of different lengths");
  return Array.from({ length }, (_, index) => {
    const inner = scope.child();
    for (const pack of packs) {
      if (pack.kind === "variablePack") inner.add(pack.elements[index]!, pack.name);
      else if (pack.arg.kind === "pack") inner.bind(pack.name, pack.arg.elements[index]!);
    }
    return inner;
  });
}

/** The expanded arguments; or, where the packs are still to be deduced, one `expansion` pattern. */
export function expandPattern(pattern: object, scope: Scope, resolve: (scope: Scope) => TemplateArg): TemplateArg[] {
  const packs = packsIn(pattern, scope).flatMap((pack): Type[] =>
    pack.kind === "binding" && isType(pack.arg) ? [pack.arg] : [],
  );
  if (packs.length > 0) return [makeType({ kind: "expansion", pattern: resolve(scope), packs }, true)];
  return expansionScopes(pattern, scope).map(resolve);
}
