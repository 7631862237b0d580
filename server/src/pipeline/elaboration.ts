// One elaborated design with all that has been computed on it. It is what a rule sees, and it outlives most edits.
import { elaborate, elaborateModule, type Design, type ElaborationOptions } from "../kernel/elaboration/design";
import { UserCode } from "../diagnostics/fixes/user-code";
import type { IrFunction, ModuleClass, Program } from "../ir/ir";
import { checkMemory } from "../analysis/iterators/tracker";
import { installMonitors } from "../analysis/monitors/monitors";
import type { Machine } from "../execution/machine";
import type { Simulation } from "../kernel/simulation";
import { Components } from "../analysis/components/components";
import { SparedConditions } from "../analysis/pairs/spared-conditions";
import type { Gap } from "../analysis/pairs/model";
import type { Analysis, RuleContext } from "../diagnostics/rules/rule";
import type { Host } from "../execution/host";
import type { Mark } from "../execution/journal";
import type { Assumption, Assumptions } from "../execution/unknown-values";
import type { Node, TranslationUnit } from "../frontend/syntax/ast";
import { isModelsFault, missingInput } from "./blame";
import type { Configuration } from "../project/configuration";
import { Cancelled, type Services } from "./services";

/**
 * Cancelling in the middle of an activation costs the whole elaboration. So it is done only after this many polls,
 * of about a millisecond each, in which the rule has not come to a clean stop by itself.
 */
const POLLS_OF_GRACE = 150;
/** Each module class that stands alone has a machine, a design may have hundreds, and Windows sets all of their memory aside. */
const OPEN_MODULE_BYTES = 256 << 20;

function elaborateAlone(program: Program, moduleClass: ModuleClass, options: ElaborationOptions): Design {
  const design = elaborateModule(program, moduleClass, { ...options, memoryBytes: OPEN_MODULE_BYTES });
  return design.machine.space.isExhausted ? elaborateModule(program, moduleClass, options) : design;
}

interface Setting {
  readonly services: Services;
  readonly configuration: Configuration;
  readonly program: Program;
  readonly host: Host;
  readonly units: readonly TranslationUnit[];
  readonly share?: Pick<RuleContext, "checkedBefore"> | undefined;
}

export class Elaboration implements RuleContext {
  /** What stopped runs, by process; `sc_main` has no name. */
  readonly gapsOfRuns = new Map<string | undefined, Gap[]>();
  /** Whether a run was broken off half way, so that the machine can no longer be trusted. */
  spoilt = false;
  runsFar = false;
  readonly design: Design;
  /** Where it was not elaborated, what it may have lacked. */
  readonly missingInput: string | undefined;
  /** It stopped at an error of the model's own, and not for want of something. */
  readonly failedByItself: boolean;
  readonly components: Components;
  readonly program: Program;
  readonly scheduleSteps: number | undefined;
  private readonly services: Services;
  private readonly start: Mark;
  private readonly results = new Map<Analysis<unknown>, unknown>();
  private readonly inUse = new Set<Analysis<unknown>>();
  private patience = 0;
  /** Whether a result holds a second elaboration, which hears of no edit. */
  private hasOther = false;

  /** From `sc_main`, which the program must have, or of one module class alone. */
  constructor(
    private readonly setting: Setting,
    moduleClass?: ModuleClass,
    /** For a module alone, those that the project itself passes. */
    readonly projectsArguments: readonly Assumption[] = [],
    others?: Assumptions["others"],
  ) {
    const assumptions = others || projectsArguments.length > 0 ? { given: projectsArguments, others } : undefined;
    const { services, configuration, program, host } = setting;
    this.services = services;
    this.program = program;
    this.scheduleSteps = configuration.budgets.schedules;
    const { arguments: args, budgets } = configuration;
    const options = {
      host,
      args,
      assumptions,
      steps: budgets.elaboration,
      poll: () => this.poll(),
      prepare: (machine: Machine, simulation: Simulation) => {
        checkMemory(machine, simulation);
        installMonitors(simulation);
      },
      hasEnvironment: true,
    };
    this.design = moduleClass ? elaborateAlone(program, moduleClass, options) : elaborate(program, options)!;
    this.missingInput = missingInput(this.design, args);
    this.failedByItself = isModelsFault(this.design, this.missingInput !== undefined);
    services.trace(`elaborated ${this.name}`);
    this.start = this.design.machine.journal.mark();
    this.components = new Components(this.design, {
      name: this.name,
      poll: services.checkCancelled,
      cache: services.conditions,
      spared: new SparedConditions(),
      work: budgets.static,
      trace: services.trace,
      onFault(error) {
        if (error instanceof Cancelled) throw error;
        services.logFault(error);
      },
    });
  }

  get name(): string {
    return this.design.open?.moduleClass.type.name ?? "sc_main";
  }

  get solver(): Services["solver"] {
    return this.services.solver;
  }

  get checkedBefore(): RuleContext["checkedBefore"] {
    return this.setting.share?.checkedBefore;
  }

  sourceText(file: string): string {
    return this.services.parser.text(file) ?? "";
  }

  checkCancelled(): void {
    this.services.checkCancelled();
  }

  trace(work: string): void {
    this.services.trace(work);
  }

  get<T>(analysis: Analysis<T>): T {
    this.inUse.add(analysis);
    if (!this.results.has(analysis)) this.results.set(analysis, analysis(this));
    return this.results.get(analysis) as T;
  }

  /** The same design, where each value that we make up is another. */
  withOtherValues(): Elaboration {
    this.hasOther = true;
    return new Elaboration(this.setting, this.design.open?.moduleClass, this.projectsArguments, "varied");
  }

  deltaWait(fn: IrFunction, at: Node): string {
    return new UserCode(this.setting.units, (file) => this.sourceText(file)).deltaCall("wait", fn, at);
  }

  noteGap(process: string | undefined, gap: Gap): void {
    const known = this.gapsOfRuns.get(process) ?? [];
    if (!known.some(({ node, reason }) => node === gap.node && reason === gap.reason))
      this.gapsOfRuns.set(process, [...known, gap]);
  }

  /** Whether the design was built by running this function. */
  dependsOn(fn: IrFunction): boolean {
    return this.design.builders.has(fn);
  }

  /** Takes in new bodies, and keeps the old ones of the functions that built the design. */
  adopt(edited: readonly IrFunction[]): void {
    const { open, machine } = this.design;
    const isOfOtherCode = (fn: IrFunction) =>
      !machine.linker.hasRun(fn) && !this.components.reaches(fn) && fn.owner !== open?.moduleClass.type;
    if (open && !this.hasOther && edited.every(isOfOtherCode)) return;
    this.design.machine.linker.forget(edited.filter((fn) => !this.dependsOn(fn)));
    this.forgetResults();
    this.components.forget(edited);
    this.runsFar = false;
  }

  /** Until the next edit, its runs may go on far beyond their usual budget. */
  goFar(): void {
    if (this.runsFar) return;
    this.runsFar = true;
    this.forgetResults();
    this.components.forgetRuns();
  }

  private forgetResults(): void {
    this.results.clear();
    this.gapsOfRuns.clear();
  }

  /** Runs `work` from the end of elaboration and returns there. What it left half done is forgotten. */
  async fromStart<T>(work: () => T | Promise<T>): Promise<T> {
    const { machine } = this.design;
    this.patience = POLLS_OF_GRACE;
    this.inUse.clear();
    try {
      return await work();
    } catch (error) {
      // An analysis that is cancelled leaves no result, so the finished ones are still good.
      if (!(error instanceof Cancelled)) for (const analysis of this.inUse) this.results.delete(analysis);
      throw error;
    } finally {
      machine.journal.rollback(this.start);
      machine.stepLimit = Infinity;
    }
  }

  private poll(): void {
    try {
      this.services.checkCancelled();
    } catch (cancelled) {
      if (this.patience-- > 0) return;
      this.spoilt = true;
      throw cancelled;
    }
  }
}
