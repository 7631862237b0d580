// The user's classes of modules: how to build each alone, and how many processes each declares.
import type { InterfaceMethod, ModuleClass, ProcessHolder } from "../../ir/ir";
import type { ClassEntity, Defined, FunctionEntity } from "../semantics/model/entities";
import { tentatively } from "../semantics/model/errors";
import type { World } from "../semantics/model/world";
import { statementOf, type Stmt } from "../semantics/model/tree";
import { VOID, VOID_POINTER } from "../semantics/model/types";
import {
  isModuleClass,
  madeUpInstance,
  openConstruction,
  takesArguments,
} from "../semantics/statements/open-construction";
import { interfaceCall, methodsOfInterface } from "../semantics/statements/interface-calls";
import { clashesIn, DECLARES_A_PROCESS } from "../semantics/statements/process-outlines";
import { guarded } from "../semantics/statements/recovery";
import type { ClassDefinition, FunctionDeclaration } from "../syntax/ast";
import { usersOf, type Lowerer } from "./lowerer";
import type { Memos } from "../../base/queries";

function moduleClass(lowerer: Lowerer, entity: ClassEntity): ModuleClass {
  const type = lowerer.types.record(entity);
  const { node: definition, scope } = entity.definition!;
  const node = definition.name ?? definition;
  const typeBody = (): Stmt => guarded(node, () => [{ kind: "return", value: openConstruction(entity, node), node }]);
  return {
    type,
    construct: lowerer.synthesize(`open ${entity.name}`, scope, false, VOID_POINTER, typeBody),
    takesArguments: entity.template !== undefined || (tentatively(() => takesArguments(entity)) ?? true),
  };
}

export function moduleClasses(lowerer: Lowerer, known: Memos<ClassEntity, ModuleClass>): ModuleClass[] {
  const { userClasses, userClassTemplates } = lowerer.world.everything();
  const instances = usersOf(userClassTemplates).flatMap((template) => madeUpInstance(template) ?? []);
  return [...usersOf(userClasses), ...instances]
    .filter(isModuleClass)
    .map((entity) => known.get(entity, () => moduleClass(lowerer, entity)));
}

export function moduleClassOf(
  lowerer: Lowerer,
  entity: ClassEntity,
  known: Memos<ClassEntity, ModuleClass>,
): ModuleClass | undefined {
  const isOfUser = usersOf([entity]).length > 0 && !entity.scope.library;
  return isOfUser && isModuleClass(entity) ? known.get(entity, () => moduleClass(lowerer, entity)) : undefined;
}

function interfaceMethod(lowerer: Lowerer, fn: FunctionEntity): InterfaceMethod | undefined {
  const node = fn.declaration!;
  if (!tentatively(() => interfaceCall(fn, node))) return undefined;
  const typeBody = (): Stmt => guarded(node, () => [statementOf(interfaceCall(fn, node))]);
  return {
    name: fn.name,
    method: lowerer.tables.method(fn),
    owner: lowerer.types.record(fn.owner!),
    call: lowerer.synthesize(`call ${fn.name}`, fn.scope, true, VOID, typeBody),
  };
}

export function interfaceMethods(
  lowerer: Lowerer,
  entity: ClassEntity,
  known: Memos<FunctionEntity, InterfaceMethod | undefined>,
): InterfaceMethod[] {
  const methods = tentatively(() => methodsOfInterface(entity)) ?? [];
  return methods.flatMap((fn) => known.get(fn, () => interfaceMethod(lowerer, fn)) ?? []);
}

function declarationsIn(tree: unknown): number {
  if (typeof tree !== "object" || tree === null) return 0;
  const { at: _anchor, ...parts } = tree as { at?: unknown; id?: unknown; kind?: unknown; ifYes?: unknown };
  if (parts.id === DECLARES_A_PROCESS) return 1;
  const inner = parts.kind === "ambiguous" ? [parts.ifYes] : Object.values(parts);
  return inner.reduce((sum: number, part) => sum + declarationsIn(part), 0);
}

function constructorsOf(name: string, { node, scope }: Defined<ClassDefinition>): Defined<FunctionDeclaration>[] {
  const inside = node.members.map((member) => ({ node: member, scope }));
  return [...inside, ...scope.world.outOfLine(`${name}::${name}`)].flatMap((member) => {
    const inner = member.node.kind === "template" ? member.node.declaration : member.node;
    return inner.kind === "function" && inner.name.parts.at(-1)!.id === name
      ? { node: inner, scope: member.scope }
      : [];
  });
}

function holderOf(name: string, definition: Defined<ClassDefinition>): ProcessHolder | undefined {
  definition.scope.lifetime.read();
  const counts = constructorsOf(name, definition).map(({ node, scope }) =>
    node.body ? declarationsIn(scope.world.bodyOf(node.body, scope)) : 0,
  );
  const processes = Math.max(0, ...counts);
  if (processes === 0) return undefined;
  const clashes = () => (processes > 1 ? clashesIn(name, definition) : []);
  return { name, declaration: definition.node.name ?? definition.node, processes, clashes };
}

/** By syntax alone, so that it holds for a class of which no instance can be made too. */
export function processHolders(
  world: World,
  known: Memos<ClassDefinition, ProcessHolder | undefined>,
): ProcessHolder[] {
  const { userClasses, userClassTemplates } = world.everything();
  const classes = [
    ...usersOf(userClasses).map(({ name, definition }) => ({ name, ...definition })),
    ...usersOf(userClassTemplates),
  ];
  return classes.flatMap(({ name, node, scope }) => {
    if (!node?.bases.length || !scope) return [];
    return known.get(node, () => holderOf(name, { node, scope })) ?? [];
  });
}
