// Argument-dependent look-up.
import { allBases, bodyOf, isComplete } from "../classes/class-body";
import type { ClassEntity, Entity, FunctionEntity } from "../model/entities";
import { Scope } from "../model/scope";
import type { Expr } from "../model/tree";
import type { TemplateArg } from "../model/types";
import { ownMatches } from "./lookup";

/** Where the functions that go with a type may be declared. */
interface Associates {
  readonly namespaces: Set<Scope>;
  readonly classes: Set<ClassEntity>;
}

function addClass(entity: ClassEntity, into: Associates): void {
  into.namespaces.add(entity.scope.enclosingNamespace);
  if (isComplete(entity)) into.classes.add(entity);
}

function addArgument(arg: TemplateArg, into: Associates, seen: Set<TemplateArg>): void {
  if (seen.has(arg)) return;
  seen.add(arg);
  const add = (part: TemplateArg): void => addArgument(part, into, seen);
  if (arg.kind === "pack") arg.elements.forEach(add);
  else if (arg.kind === "template") into.namespaces.add(arg.entity.scope.enclosingNamespace);
  else if (arg.kind === "pointer" || arg.kind === "reference") add(arg.target);
  else if (arg.kind === "memberPointer") [arg.owner, arg.target].forEach(add);
  else if (arg.kind === "array") add(arg.element);
  else if (arg.kind === "function") [arg.returns, ...arg.parameters].forEach(add);
  else if (arg.kind === "class" || arg.kind === "enum") {
    const { entity } = arg;
    into.namespaces.add(entity.scope.enclosingNamespace);
    if (entity.scope.classEntity) addClass(entity.scope.classEntity, into);
    if (entity.kind === "enum") return;
    addClass(entity, into);
    if (isComplete(entity)) for (const base of allBases(entity)) addClass(base, into);
    entity.args?.forEach(add);
  }
}

/** The functions that the types of `args` bring to a call in `scope`. */
export function associatedFunctions(name: string, args: readonly Expr[], scope: Scope): FunctionEntity[] {
  const associates: Associates = { namespaces: new Set(), classes: new Set() };
  const seen = new Set<TemplateArg>();
  for (const { type } of args) addArgument(type, associates, seen);
  const bodies = [...associates.classes].map(bodyOf);
  // A template sees what is declared by the time that it is instantiated.
  const seesAll = scope.templated || scope.library;
  const isFunction = (entity: Entity): boolean => entity.kind === "function";
  const found: FunctionEntity[] = [];
  for (const namespace of associates.namespaces)
    found.push(...(ownMatches(namespace, name, isFunction, seesAll ? undefined : scope) as FunctionEntity[]));
  for (const { friends } of bodies) for (const friend of friends) if (friend.name === name) found.push(friend);
  return found;
}
