// Keeps one design's program and elaborations up to date with the text, redoing only what an edit affects.
import { entryOf } from "../kernel/elaboration/design";
import { completeObject } from "../kernel/elaboration/objects";
import { sameItems } from "../base/groups";
import type { Dropped, IrFunction, ModuleClass, Program } from "../ir/ir";
import type { RecordType } from "../ir/data-type";
import type { DesignSources } from "../project/design-sources";
import { stemOf } from "../project/file-tree";
import type { Host } from "../execution/host";
import type { Assumption } from "../execution/unknown-values";
import type { ParsedUnit } from "../frontend/syntax/unit-parser";
import { configurationOf, type Configuration } from "../project/configuration";
import { linkAlike, unitsOf } from "../project/design-units";
import { Elaboration } from "./elaboration";
import { choicesOf } from "./module-choices";
import { userSpan } from "./places";
import { link } from "./project";
import { accessOf } from "./read-only-host";
import type { Services } from "./services";

export type ClassPlace = Pick<RecordType, "declaration" | "name">;

/** For a design that is one of many: what it leaves to the others. */
export interface Share {
  /** The files whose functions an earlier design checks alone. */
  readonly checkedBefore: ReadonlySet<string>;
  /** Whether a module class is for this design to check alone, where it has no `sc_main` that can be followed. */
  checksAlone(type: ClassPlace): boolean;
}

function hasSyntaxError(tree: unknown): boolean {
  if (typeof tree !== "object" || tree === null) return false;
  const { at: _anchor, ...parts } = tree as { at?: unknown; kind?: unknown };
  // One reading of an ambiguous phrase may well be invalid.
  if (parts.kind === "ambiguous") return false;
  return parts.kind === "invalid" || Object.values(parts).some(hasSyntaxError);
}

/** How many functions may be run to build a design's modules alone: some thousands of plain ones, or twenty on a large framework. */
const FUNCTIONS_OF_MODULES_ALONE = 12_000;

/** The latest elaboration that succeeded, from which the next inherits. */
interface LastGood {
  readonly elaboration: Elaboration;
  /** Those of the functions that built it which have changed. */
  readonly editedSince: Set<IrFunction>;
  /** While only bodies have changed, it stands in for `whole` as long as one of those does not parse. */
  canRun: boolean;
}

export class LiveDesign {
  units: readonly ParsedUnit[] = [];
  /** The newest attempt at `sc_main`, where there is one. */
  whole: Elaboration | undefined;
  /** Whether it took a far run to find the latest races. The next check then runs far at once, so that they do not flicker. */
  racesFar = false;
  readonly configuration: Configuration;
  /** The module classes that should have been checked alone too. */
  beyondBudget: readonly ModuleClass[] = [];
  readonly host: Host;
  private linked: Program | undefined;
  private lastGood: LastGood | undefined;
  private readonly modules = new Map<ModuleClass, Elaboration>();

  constructor(
    readonly services: Services,
    configuration: Configuration,
    readonly sources: DesignSources,
    readonly share?: Share,
    /** Gives its first program, which may be one that another design is done with. */
    private readonly programOf = link,
  ) {
    this.configuration = configurationOf(sources, configuration);
    this.host = services.hostOf(accessOf(sources, configuration));
  }

  get program(): Program {
    return this.linked!;
  }

  /** Whether `sc_main` took values from a library that is missing. What it built may then not bring out a module's faults. */
  get isGuessed(): boolean {
    return (
      this.whole?.design.simulation.main.skipped.some(({ unseen }) => unseen?.tags.includes("undeclared")) ?? false
    );
  }

  isDependency(file: string): boolean {
    return this.units.some(({ dependencies }) => dependencies.has(file));
  }

  /** Whether the text is still the program's. */
  hasSameUnits(): boolean {
    return sameItems(unitsOf(this.services.parser, this.sources), this.units);
  }

  /** Whether a search for the design's sources would find those that it has. */
  hasSameSources(): boolean {
    return linkAlike(this.units, unitsOf(this.services.parser, this.sources));
  }

  /** Takes in the present text. Returns the elaborations to check, of which the first may have failed. */
  update(): Elaboration[] {
    this.updateProgram();
    if (this.whole?.spoilt) this.whole = undefined;
    if (!this.whole && entryOf(this.program)) this.whole = new Elaboration(this);
    const { whole, lastGood } = this;
    if (!whole) return this.openModules();
    if (whole.design.elaborated) {
      const earlier = lastGood?.elaboration;
      if (earlier && earlier !== whole && !earlier.spoilt) whole.components.inherit(earlier.components);
      this.lastGood = { elaboration: whole, editedSince: new Set(), canRun: true };
      this.program.release();
      return this.isGuessed ? [whole, ...this.openModules()] : [whole];
    }
    if (whole.failedByItself) return [whole, ...this.openModules()];
    if (!lastGood?.canRun || lastGood.elaboration.spoilt) return this.openModules();
    const isHalfTyped = [...lastGood.editedSince].some((fn) => hasSyntaxError(fn.declaration?.body?.()));
    return isHalfTyped ? [lastGood.elaboration] : this.openModules();
  }

  /** One of the program's module classes, with stand-ins at its ports. */
  alone(moduleClass: ModuleClass, given: readonly Assumption[] = []): Elaboration {
    this.services.checkCancelled();
    let elaboration = this.modules.get(moduleClass);
    if (!elaboration || elaboration.spoilt || JSON.stringify(elaboration.projectsArguments) !== JSON.stringify(given)) {
      elaboration = new Elaboration(this, moduleClass, given);
      this.modules.set(moduleClass, elaboration);
    }
    return elaboration;
  }

  /** Takes in the present text, and elaborates nothing. */
  updateProgram(): void {
    const { linked } = this;
    this.units = unitsOf(this.services.parser, this.sources);
    // A program whose update is broken off is of no further use.
    this.linked = undefined;
    const dropped = linked?.update(this.units);
    if (dropped) {
      this.linked = linked;
      return this.adopt(dropped);
    }
    this.whole = this.lastGood = undefined;
    this.modules.clear();
    this.linked = this.programOf(this.units, this.configuration.stubs.functions);
    this.services.trace("linked the program");
  }

  private adopt(dropped: Dropped): void {
    const edited = [...dropped.bodies];
    if (edited.length === 0 && !dropped.beyondBodies) return;
    for (const { name } of edited) this.services.trace(`lowered ${name}`);
    const survives = ({ design }: Elaboration) => design.machine.linker.survives(dropped);
    const stands = (elaboration: Elaboration) =>
      !edited.some((fn) => elaboration.dependsOn(fn)) && survives(elaboration);
    if (this.whole && !stands(this.whole)) this.whole = undefined;
    for (const [moduleClass, elaboration] of this.modules)
      if (dropped.functions.has(moduleClass.construct) || !stands(elaboration)) this.modules.delete(moduleClass);
    const { lastGood } = this;
    if (!lastGood) this.program.release();
    else if (lastGood.elaboration !== this.whole) {
      lastGood.canRun &&= !dropped.beyondBodies && survives(lastGood.elaboration);
      for (const fn of edited) if (lastGood.elaboration.dependsOn(fn)) lastGood.editedSince.add(fn);
    }
    for (const elaboration of new Set([this.whole, lastGood?.elaboration, ...this.modules.values()])) {
      elaboration?.adopt(edited);
      elaboration?.design.machine.linker.release(dropped.functions);
    }
  }

  /** Each module class alone, but for those that another builds with their true arguments and connections. */
  private openModules(): Elaboration[] {
    const choices = choicesOf(this.program, (type) => this.share?.checksAlone(type) ?? true);
    const given = new Map(choices.map((choice) => [choice.moduleClass, choice.arguments]));
    const classes = [...given.keys()];
    const isOfRoot = ({ type }: ModuleClass) =>
      stemOf(userSpan(type.declaration)?.file ?? "") === stemOf(this.sources.root);
    const chosen = new Map<ModuleClass, Elaboration>();
    let functions = 0;
    for (const moduleClass of [...classes.filter(isOfRoot), ...classes.filter((each) => !isOfRoot(each))]) {
      if (functions > FUNCTIONS_OF_MODULES_ALONE) break;
      const elaboration = this.alone(moduleClass, given.get(moduleClass));
      chosen.set(moduleClass, elaboration);
      functions += elaboration.design.builders.size;
    }
    this.beyondBudget = classes.filter((each) => !chosen.has(each));
    const all = classes.flatMap((each) => chosen.get(each) ?? []);
    const built = new Set(
      all.flatMap(({ design }) => {
        const children = design.elaborated ? design.simulation.hierarchy.modules.filter(({ parent }) => parent) : [];
        const types = children.map((child) => completeObject(design, child)?.type.declaration);
        return types.filter((type) => type !== design.open!.moduleClass.type.declaration);
      }),
    );
    return all.filter(({ design }) => !built.has(design.open!.moduleClass.type.declaration));
  }
}
