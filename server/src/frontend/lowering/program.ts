// The front end's entry: links translation units into a program whose parts are typed and lowered on demand.
import type { ConstantRunner, IrFunction, Program } from "../../ir/ir";
import { bodyOf, isComplete } from "../semantics/classes/class-body";
import type { ClassEntity, FunctionEntity } from "../semantics/model/entities";
import { CompileError, tentatively } from "../semantics/model/errors";
import { World } from "../semantics/model/scope";
import { declareUnits } from "../semantics/names/reading-order";
import { definitionOf } from "../semantics/names/definitions";
import { lookUpName } from "../semantics/names/lookup";
import type { TranslationUnit } from "../syntax/ast";
import { once } from "./data-types";
import { Linker, type Stubs } from "./linker";
import { moduleClasses, processHolders } from "./module-classes";
import { probe } from "./probes";

function membersWithin(entity: ClassEntity): FunctionEntity[] {
  if (!isComplete(entity)) return [];
  const { constructors, methods, friends, members } = bodyOf(entity);
  const nested = [...(members.names?.values() ?? [])].flat().filter((member) => member.kind === "class");
  return [...constructors, ...methods, ...friends, ...nested.flatMap(membersWithin)];
}

function userFunctions(linker: Linker): IrFunction[] {
  const { world } = linker;
  const free = linker
    .usersOf(world.userFunctions)
    .flatMap((each) =>
      "kind" in each
        ? [each]
        : (tentatively(() => lookUpName(each.name, each.scope)) ?? []).filter((entity) => entity.kind === "function"),
    );
  const defined = [...free, ...linker.usersOf(world.userClasses).flatMap(membersWithin)].filter(
    (fn) => !fn.templateParameters && tentatively(() => definitionOf(fn)?.node.body),
  );
  return [...new Set(defined.map((fn) => linker.functionOf(fn)))];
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

  let revision = 0;
  const program: Program = {
    startUp: linker.globals.startUp,
    findFunction: (name) => linker.findFunction(name),
    userFunctions: once(() => userFunctions(linker)),
    moduleClasses: once(() => moduleClasses(linker)),
    processHolders: once(() => processHolders(linker)),
    damage: world.damage,
    probe: (expression, objects, result) => probe(linker, units, expression, objects, result),
    functionById: (id) => linker.functions[id],
    typeById: (id) => linker.types.withId(id),
    tableById: (id) => linker.tables.withId(id),
    siteById: (id) => linker.sites[id],
    refreshBodies: () => {
      const stale = [...linker.editable].filter((fn) => fn.hasChanged);
      for (const fn of stale) fn.forget();
      revision += stale.length;
      return stale;
    },
    revision: () => revision,
    isOutdated: () => [...world.shapingBodies].some(([declaration, body]) => declaration.body!() !== body),
  };
  return program;
}
