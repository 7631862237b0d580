// The front end's entry: links translation units into a program whose parts are typed and lowered on demand.
import type { ConstantRunner, IrFunction, ModuleClass, Program } from "../ir/ir";
import { bodyOf, isComplete } from "../semantics/classes/class-body";
import type { ClassEntity, FunctionEntity } from "../semantics/model/entities";
import { CompileError, tentatively } from "../semantics/model/errors";
import { World, type Scope } from "../semantics/model/scope";
import { VOID_POINTER } from "../semantics/model/types";
import { declareUnits } from "../semantics/names/reading-order";
import { definitionOf } from "../semantics/names/definitions";
import { lookUpName } from "../semantics/names/lookup";
import { isModuleClass, madeUpInstance, openConstruction } from "../semantics/statements/open-construction";
import { guarded } from "../semantics/statements/recovery";
import type { TranslationUnit } from "../syntax/ast";
import { once } from "./data-types";
import { Linker, type Stubs } from "./linker";
import { probe } from "./probes";

const usersOf = <T extends { readonly scope: Scope }>(linker: Linker, declared: readonly T[]): T[] =>
  declared.filter(({ scope }) => !linker.isDependency(scope));

function membersWithin(entity: ClassEntity): FunctionEntity[] {
  if (!isComplete(entity)) return [];
  const { constructors, methods, friends, members } = bodyOf(entity);
  const nested = [...(members.names?.values() ?? [])].flat().filter((member) => member.kind === "class");
  return [...constructors, ...methods, ...friends, ...nested.flatMap(membersWithin)];
}

function userFunctions(linker: Linker): IrFunction[] {
  const { world } = linker;
  const free = usersOf(linker, world.userFunctions).flatMap((each) =>
    "kind" in each
      ? [each]
      : (tentatively(() => lookUpName(each.name, each.scope)) ?? []).filter((entity) => entity.kind === "function"),
  );
  const defined = [...free, ...usersOf(linker, world.userClasses).flatMap(membersWithin)].filter(
    (fn) => !fn.templateParameters && tentatively(() => definitionOf(fn)?.node.body),
  );
  return [...new Set(defined.map((fn) => linker.functionOf(fn)))];
}

function moduleClass(linker: Linker, entity: ClassEntity): ModuleClass {
  const { node: definition, scope } = entity.definition!;
  const node = definition.name ?? definition;
  const typeBody = (): ReturnType<typeof guarded> =>
    guarded(node, () => [{ kind: "return", value: openConstruction(entity, node), node }]);
  return {
    type: linker.types.record(entity),
    construct: linker.synthesize(`open ${entity.name}`, scope, false, VOID_POINTER, typeBody),
  };
}

function moduleClasses(linker: Linker): ModuleClass[] {
  const { userClasses, userClassTemplates } = linker.world;
  const instances = usersOf(linker, userClassTemplates).flatMap((template) => madeUpInstance(template) ?? []);
  return [...usersOf(linker, userClasses), ...instances]
    .filter(isModuleClass)
    .map((entity) => moduleClass(linker, entity));
}

export function linkProgram(units: readonly TranslationUnit[], run: ConstantRunner, stubs: Stubs = new Map()): Program {
  const world: World = new World((value) => {
    const entry = linker.synthesize("constant", world.global, true, value.type, () => ({
      kind: "return",
      value,
      node: value.node,
    }));
    try {
      return run(program, entry);
    } catch (error) {
      throw new CompileError(`this is no constant: ${(error as Error).message}`, value.node);
    }
  });
  const linker = new Linker(world, new Set(units.flatMap((unit) => [...unit.dependencies])), stubs);
  declareUnits(world, units);

  const program: Program = {
    startUp: linker.globals.startUp,
    findFunction: (name) => linker.findFunction(name),
    userFunctions: once(() => userFunctions(linker)),
    moduleClasses: once(() => moduleClasses(linker)),
    damage: world.damage,
    probe: (expression, objects, result) => probe(linker, units, expression, objects, result),
    functionById: (id) => linker.functions[id],
    typeById: (id) => linker.types.withId(id),
    tableById: (id) => linker.tables.withId(id),
    siteById: (id) => linker.sites[id],
    refreshBodies: () => {
      const stale = [...linker.editable].filter((fn) => fn.hasChanged);
      for (const fn of stale) fn.forget();
      return stale;
    },
    isOutdated: () => [...world.shapingBodies].some(([declaration, body]) => declaration.body!() !== body),
  };
  return program;
}
