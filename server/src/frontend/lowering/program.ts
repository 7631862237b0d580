// The front end's entry: links translation units into a program whose parts are typed and lowered on demand.
import type {
  ConstantRunner,
  Dropped,
  InterfaceMethod,
  IrFunction,
  ModuleClass,
  ProcessHolder,
  Program,
} from "../../ir/ir";
import type { RecordType } from "../../ir/data-type";
import { bodyOf, isComplete } from "../semantics/classes/class-body";
import type { ClassEntity, FunctionEntity } from "../semantics/model/entities";
import { CompileError, tentatively } from "../semantics/model/errors";
import type { Completion } from "../semantics/model/scope";
import { used } from "../semantics/model/tracking";
import type { Expr } from "../semantics/model/tree";
import { World } from "../semantics/model/world";
import { declareUnits, dialectOf, inputsOf } from "../semantics/names/reading-order";
import { definitionOf } from "../semantics/names/definitions";
import { lookUpName } from "../semantics/names/lookup";
import type { ClassDefinition, TranslationUnit } from "../syntax/ast";
import { Cell, memoised, Memos } from "../../base/queries";
import { sameItems } from "../../base/groups";
import { Lowerer, type Stubs, usersOf } from "./lowerer";
import { interfaceMethods, moduleClasses, moduleClassOf, processHolders } from "./module-classes";
import { probe } from "./probes";

function membersWithin(entity: ClassEntity): FunctionEntity[] {
  if (!isComplete(entity)) return [];
  const { constructors, methods, friends, members } = bodyOf(entity);
  const nested = [...(members.names?.values() ?? [])].flat().filter((member) => member.kind === "class");
  return [...constructors, ...methods, ...friends, ...nested.flatMap(membersWithin)];
}

/** What a declaration of the user's defines, or may. */
function functionsIn(declared: FunctionEntity | ClassEntity | Completion): FunctionEntity[] {
  if ("kind" in declared) return declared.kind === "class" ? membersWithin(declared) : [used(declared)];
  declared.scope.lifetime.read();
  const named = tentatively(() => lookUpName(declared.name, declared.scope)) ?? [];
  return named.filter((entity) => entity.kind === "function");
}

function userFunctions(lowerer: Lowerer, known: Memos<object, readonly IrFunction[]>): IrFunction[] {
  const { userFunctions: free, userClasses } = lowerer.world.everything();
  const isDefined = (fn: FunctionEntity) => !fn.templateParameters && tentatively(() => definitionOf(fn)?.node.body);
  const all = usersOf([...free, ...userClasses]).flatMap((declared) =>
    known.get(declared, () =>
      functionsIn(declared)
        .filter(isDefined)
        .map((fn) => lowerer.functionOf(fn)),
    ),
  );
  return [...new Set(all)];
}

/** A pass is repeated where it used something that it then found to have changed. That seldom happens even twice. */
const MAX_PASSES = 6;

/** Whether the two declare the same, and so differ at most within the bodies of functions. */
const declareAlike = (before: readonly TranslationUnit[], now: readonly TranslationUnit[]): boolean =>
  before.length === now.length &&
  now.every((unit, index) => unit === before[index] || sameItems(inputsOf(unit), inputsOf(before[index]!)));

const filesOf = (units: readonly TranslationUnit[]): Set<string> =>
  new Set(units.flatMap(({ files }) => files.map(({ path }) => path)));

class LinkedProgram implements Program {
  readonly userFunctions = memoised(() => userFunctions(this.lowerer, this.knownFunctions));
  readonly moduleClasses = memoised(() => moduleClasses(this.lowerer, this.knownModuleClasses));
  readonly processHolders = memoised(() => processHolders(this.world, this.knownHolders));
  private readonly world: World;
  private readonly lowerer: Lowerer;
  private readonly knownFunctions = new Memos<object, readonly IrFunction[]>();
  private readonly knownHolders = new Memos<ClassDefinition, ProcessHolder | undefined>();
  private readonly knownModuleClasses = new Memos<ClassEntity, ModuleClass>();
  private readonly knownMethods = new Memos<FunctionEntity, InterfaceMethod | undefined>();
  /** Depends on every answer that `startUp` and `findFunction` have given. */
  private entryPoints = new Cell();
  private readonly knownStartUp = memoised(() => this.lowerer.globals.startUp());
  private readonly found = new Memos<string, IrFunction | undefined>();
  /** Owns those that have been made since the last update. */
  private probes = new Cell();

  constructor(
    private units: readonly TranslationUnit[],
    private readonly run: ConstantRunner,
    stubs: Stubs,
  ) {
    this.world = new World(dialectOf(units), (value) => this.evaluate(value));
    this.lowerer = new Lowerer(this.world, stubs);
    this.declare();
  }

  get damage(): Program["damage"] {
    return this.world.declared.damage;
  }

  startUp(): readonly IrFunction[] {
    return this.entryPoints.run(this.knownStartUp);
  }

  findFunction(name: string): IrFunction | undefined {
    const observed = () => this.world.observe(() => this.lowerer.findFunction(name));
    return this.found.peek(name) ?? this.entryPoints.run(() => this.found.get(name, observed));
  }

  moduleClassOf(type: RecordType): ModuleClass | undefined {
    return moduleClassOf(this.lowerer, this.lowerer.types.entityOf(type), this.knownModuleClasses);
  }

  interfaceMethods(type: RecordType): readonly InterfaceMethod[] {
    return interfaceMethods(this.lowerer, this.lowerer.types.entityOf(type), this.knownMethods);
  }

  probe(...[expression, objects, result]: Parameters<Program["probe"]>): ReturnType<Program["probe"]> {
    return this.probes.run(() => probe(this.lowerer, this.units, expression, objects, result));
  }

  functions = () => this.lowerer.functions.current();
  types = () => this.lowerer.types.all.current();
  functionById = (id: number) => this.lowerer.functions.get(id);
  typeById = (id: number) => this.lowerer.types.all.get(id);
  tableById = (id: number) => this.lowerer.tables.all.get(id);
  siteById = (id: number) => this.lowerer.sites.get(id);
  revision = () => this.lowerer.revision;

  update(units: readonly TranslationUnit[]): Dropped | undefined {
    const { world, lowerer } = this;
    const { char, standard } = dialectOf(units);
    if (char !== world.char || standard !== world.standard) return undefined;
    let mustDeclare = !declareAlike(this.units, units);
    const edited = mustDeclare ? undefined : filesOf(units.filter((unit, index) => unit !== this.units[index]));
    this.units = units;
    lowerer.used = new Set();
    for (const registry of this.registries) registry.beforeUpdate();
    lowerer.globals.dropUnusedStrings();
    this.probes.invalidate();
    this.probes = new Cell();
    const beyondBodies = world.forgetEditedBodies(edited) || mustDeclare || !world.pass.isValid;
    for (let passes = 0; mustDeclare || !world.pass.isValid; passes++) {
      if (passes === MAX_PASSES) return undefined;
      mustDeclare = false;
      this.declare();
      world.recheck();
    }
    const entryPoints = !this.entryPoints.isValid;
    if (entryPoints) this.forgetEntryPoints();
    return { ...lowerer.takeLosses(), entryPoints, beyondBodies };
  }

  bodiesUsed(): ReturnType<Program["bodiesUsed"]> {
    const { functions, used, evaluated } = this.lowerer;
    const spare = [...functions.current()].filter((fn) => !fn.library && !used.has(fn) && !evaluated.has(fn));
    const asked = [...used].flatMap(({ declaration }) => declaration?.body ?? []);
    return new Set([...asked, ...this.world.bodiesReadBut(new Set(spare.map(({ code }) => code.cell)))]);
  }

  release(): void {
    for (const registry of this.registries) registry.release();
  }

  private get registries() {
    const { functions, sites, types, tables } = this.lowerer;
    return [functions, sites, types.all, tables.all];
  }

  private declare(): void {
    this.units.forEach(inputsOf);
    this.world.declare(() => declareUnits(this.world, this.units));
  }

  /** So that asking for one again records it again. */
  private forgetEntryPoints(): void {
    this.found.dropUnread();
    this.entryPoints = new Cell();
  }

  private evaluate(value: Expr): number | bigint {
    const { lowerer, world } = this;
    const { node } = value;
    const entry = lowerer.synthesize("constant", world.global, true, value.type, () => ({
      kind: "return",
      value,
      node,
    }));
    try {
      return this.run(this, entry);
    } catch (error) {
      throw new CompileError(`this is no constant: ${(error as Error).message}`, node);
    } finally {
      lowerer.dependOnRun(entry);
    }
  }
}

export const linkProgram = (
  units: readonly TranslationUnit[],
  run: ConstantRunner,
  stubs: Stubs = new Map(),
): Program => new LinkedProgram(units, run, stubs);
