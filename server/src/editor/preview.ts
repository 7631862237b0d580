// A first answer for a large design: the modules at the place of an edit run alone, from the one unit that holds them.
import type { ModuleClass, Program } from "../ir/ir";
import type { UnitSource } from "../project/design-sources";
import { exploration } from "../diagnostics/rules/schedules/exploration";
import { findingOf } from "../diagnostics/rules/schedules/race-finding";
import { Collector } from "../pipeline/collector";
import type { Configuration } from "../project/configuration";
import type { Elaboration } from "../pipeline/elaboration";
import { LiveDesign } from "../pipeline/live-design";
import { userSpan } from "../pipeline/places";
import type { PreviewReport, ReportedFinding } from "../pipeline/report";
import { Cancelled, type Services } from "../pipeline/services";

/** Where the user is: the file that changed last and, after an edit, the first place at which it differs. */
export interface Focus {
  readonly file: string;
  readonly offset: number | undefined;
}

/** The translation unit of a design that holds the focus. */
export interface Part {
  readonly configuration: Configuration;
  readonly unit: UnitSource;
}

/** Each costs some milliseconds a keystroke. */
const MOST_MODULES = 4;
/** Enough for a module and some children. One that builds the whole design is no shortcut. */
const ELABORATION_STEPS = 50_000;

/** Those whose class or member function is at the focus, or else all that its file has a part of. */
function modulesAt(program: Program, { file, offset = -1 }: Focus): ModuleClass[] {
  const modules = program.moduleClasses();
  const parts = [
    ...modules.map(({ type }) => ({ type, span: userSpan(type.declaration) })),
    ...program.userFunctions().map((fn) => ({ type: fn.owner, span: userSpan(fn.declaration) })),
  ].filter(({ type, span }) => type && span?.file === file);
  const near = parts.filter(({ span }) => span!.start <= offset && offset < span!.end);
  const types = new Set((near.length > 0 ? near : parts).map(({ type }) => type));
  return modules
    .filter(({ type }) => types.has(type) || type.bases().some((base) => types.has(base.type)))
    .slice(0, MOST_MODULES);
}

export class Preview {
  private last:
    { readonly basis: string; readonly configuration: Configuration; readonly live: LiveDesign } | undefined;
  /** By module class, the keys of the races that it last showed. */
  private readonly shown = new Map<string, Set<string>>();
  private readonly withdrawn = new Set<string>();
  /** Races of a module alone that the whole design was found not to have. */
  private readonly refuted = new Set<string>();

  constructor(
    private readonly services: Services,
    private readonly publish: (report: PreviewReport) => void,
  ) {}

  /** Each race is published as soon as it is known. */
  async run(part: Part, focus: Focus): Promise<void> {
    const live = this.designOf(part);
    try {
      live.updateProgram();
      for (const moduleClass of modulesAt(live.program, focus)) {
        const elaboration = live.alone(moduleClass);
        if (elaboration.design.elaborated) await elaboration.fromStart(() => this.runModule(elaboration, part));
      }
    } catch (error) {
      if (error instanceof Cancelled) throw error;
      // It is for the check of the whole design to say what cannot be done.
      this.services.logFault(error);
      this.last = undefined;
    }
  }

  /** Takes in what the runs of the whole designs have found. */
  learn(findings: readonly ReportedFinding[]): void {
    const confirmed = new Set(findings.map(({ key }) => key));
    this.withdrawn.clear();
    this.refuted.clear();
    for (const keys of this.shown.values()) for (const key of keys) if (!confirmed.has(key)) this.refuted.add(key);
  }

  private runModule(elaboration: Elaboration, { configuration }: Part): void {
    const { shown, withdrawn, refuted } = this;
    const collector = new Collector(configuration, (file) => elaboration.sourceText(file));
    const name = `${userSpan(elaboration.design.open!.moduleClass.type.declaration)?.file} ${elaboration.name}`;
    const known = shown.get(name) ?? new Set();
    shown.set(name, known);
    let races: ReportedFinding[] = [];
    const tell = () => this.publish({ races: races.filter(({ key }) => !refuted.has(key)), withdrawn: [...withdrawn] });
    for (const race of elaboration.get(exploration).preview()) {
      const finding = race.arbitrated ? undefined : findingOf(race, elaboration.design.simulation);
      if (!finding || !collector.add({ ...finding, witness: undefined })) continue;
      races = collector.findings();
      for (const { key } of races) {
        known.add(key);
        withdrawn.delete(key);
      }
      tell();
    }
    for (const key of known) {
      if (races.some((race) => race.key === key)) continue;
      known.delete(key);
      withdrawn.add(key);
    }
    tell();
  }

  private designOf({ configuration, unit }: Part): LiveDesign {
    const { services } = this;
    const basis = JSON.stringify(unit);
    if (this.last?.basis !== basis || this.last.configuration !== configuration) {
      const live = new LiveDesign(
        { ...services, trace: (work) => services.trace(`${work}, for the preview`) },
        { ...configuration, budgets: { elaboration: ELABORATION_STEPS } },
        { kind: "open", root: unit.path, units: [unit], files: new Set() },
      );
      this.last = { basis, configuration, live };
    }
    this.last.live.parsed.anythingChanged();
    return this.last.live;
  }
}
