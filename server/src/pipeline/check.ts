// Runs the rules on one design, stage by stage, and reports what is known after each step.
import { OverBudget } from "../analysis/effects/budget";
import { RULES } from "../diagnostics/rules/catalogue";
import type { Finding, RuleName } from "../diagnostics/rules/finding";
import type { Findings, ProgramContext } from "../diagnostics/rules/rule";
import { couldRunFar, rerun, runOutcomes } from "../diagnostics/rules/schedules/exploration";
import { findingOf } from "../diagnostics/rules/schedules/race-finding";
import { decodeText } from "../execution/host";
import { Collector } from "./collector";
import { withCondition } from "./conditions";
import { confirmed } from "./confirmation";
import { coverageOf, summaryOf } from "./coverage";
import { atUsersCode } from "./dependency-findings";
import type { Elaboration } from "./elaboration";
import { crashOf } from "./elaboration-gaps";
import type { LiveDesign } from "./live-design";
import { judgedByCalls } from "./made-up-calls";
import { startOfFile } from "./places";
import type { Report } from "./report";
import { Cancelled } from "./services";
import { unreachedRaces } from "./unreached-races";
import type { Checked } from "./unused-suppressions";

const EXPLAINS_A_CRASH: readonly RuleName[] = [
  "invalid-iterator",
  "iterator-range",
  "mismatched-iterator",
  "multiple-drivers",
  "unbound-port",
  "wait-in-method",
  "elaboration-error",
  "assertion",
  "runtime-error",
  "use-after-free",
  "out-of-bounds",
  "uninitialised-read",
];

interface CheckOptions {
  /** Is given each report but the last. */
  readonly publish?: (report: Report) => void;
  /** The name of the one elaboration to check. */
  readonly only?: string;
  /** Leaves out the far run, unless it has been made already or found a race before the latest edits. */
  readonly staysNear?: boolean;
}

export class Check {
  readonly elaborations: readonly Elaboration[] = [];
  private readonly collector: Collector<Elaboration>;
  /** Whether anything kept part of the design from being analysed. */
  private hasGaps = false;
  private readonly publish: CheckOptions["publish"];
  private readonly raw: { readonly finding: Finding; readonly origin: Elaboration | undefined }[] = [];
  private readonly pending = new Set<RuleName>();
  private readonly isBuilt: boolean = false;
  private coverage: Pick<Report, "processes" | "design"> | undefined;

  constructor(
    readonly live: LiveDesign,
    { publish, only, staysNear = false }: CheckOptions = {},
  ) {
    const { services, configuration } = live;
    this.publish = publish;
    this.collector = new Collector(configuration, (file) => services.parser.text(file) ?? "");
    try {
      this.elaborations = live.update().filter(({ name }) => only === undefined || name === only);
    } catch (error) {
      this.admitFault("elaboration", error);
      return;
    }
    if (!staysNear || live.racesFar) this.whole?.goFar();
    for (const { name } of RULES) if (configuration.severities[name] !== "off") this.pending.add(name);
    this.pending.delete("unused-suppression");
    this.isBuilt = true;
  }

  /**
   * The keystroke path of a large design: replays what the edits have affected. Where the whole design must still be
   * searched, it publishes what is known already, and says whether that is anything.
   */
  async runReplays(): Promise<boolean> {
    const elaboration = this.whole;
    if (!elaboration || !this.pending.has("race")) return false;
    const foresee = () => {
      const known = elaboration.get(rerun);
      return known.outcomes ? undefined : known.foresight();
    };
    const { race, cleared = [] } =
      (await this.guarded("the replays", () => elaboration.fromStart(foresee), elaboration)) ?? {};
    const { configuration, services } = this.live;
    // The search of the whole design finds it again, and that finding is the one to keep.
    const collector = new Collector(configuration, (file) => services.parser.text(file) ?? "");
    const finding = race && findingOf(race, elaboration.design.simulation);
    const shown = finding && this.atUsersCode(finding);
    if (!(shown && collector.add(shown)) && cleared.length === 0) return false;
    this.publish?.({ ...this.report(false), findings: collector.findings(), cleared: cleared.map(decodeText) });
    return true;
  }

  /** What running the design shows. */
  async runSchedules(): Promise<void> {
    await this.checkElaborations("schedules");
    const { whole } = this;
    if (whole && this.raw.some(({ finding, origin }) => finding.rule === "race" && origin === whole))
      this.live.racesFar = whole.get(runOutcomes).far !== undefined;
    else this.live.racesFar = false;
  }

  /** Whether a check that does not stay near could find more. */
  async couldRunFar(): Promise<boolean> {
    const { whole } = this;
    return (
      (whole && (await this.guarded("the far run", () => whole.fromStart(() => couldRunFar(whole)), whole))) ?? false
    );
  }

  private get whole(): Elaboration | undefined {
    return this.elaborations.find(({ design }) => design.elaborated && !design.open);
  }

  /** The rules that need no solver, and what could not be analysed. */
  async runStatic(): Promise<void> {
    if (!this.isBuilt) return;
    await this.checkElaborations("design");
    await this.checkFunctions();
    const crash = crashOf(this.live);
    if (crash && !this.findingsIn(this.live.whole!).some(({ rule }) => EXPLAINS_A_CRASH.includes(rule)))
      this.add(crash);
    this.hasGaps ||= crash !== undefined;
    await this.guarded("the count of what is analysed", async () => {
      const { findings, processes } = await coverageOf(this.live, this.elaborations, true);
      this.coverage = { processes, design: await summaryOf(this.live, this.elaborations) };
      for (const finding of findings) this.add(finding);
    });
    this.finish("not-analysed");
  }

  /** The conditions of races that need no solver. */
  async runConditions(): Promise<void> {
    await this.refineRaces((race, elaboration) => withCondition(race, elaboration, undefined));
  }

  /** The other conditions, and the rules that may wait for Z3. */
  async runSolver(): Promise<void> {
    await this.refineRaces((race, elaboration) => withCondition(race, elaboration, elaboration.solver), true);
    await this.checkElaborations("solver");
  }

  /** Only work that does not run the design may be parallel. */
  async refineRaces(
    refine: (race: Finding, elaboration: Elaboration) => Promise<Finding>,
    isParallel = false,
  ): Promise<void> {
    await this.collector.refineRaces(async (race, elaboration) => {
      this.live.services.checkCancelled();
      return (
        (await this.guarded("the work on a race", () => elaboration.fromStart(() => refine(race, elaboration)))) ?? race
      );
    }, isParallel);
    this.publish?.(this.report(false));
  }

  report(final = true): Report {
    const { processes, design } = this.coverage ?? {};
    const silenced = [...this.collector.silencedRaces.values()];
    return { findings: this.collector.findings(), pending: [...this.pending], silenced, final, processes, design };
  }

  /** What the rules that need no solver have found in one elaboration, before any is merged or silenced. */
  findingsIn(elaboration: Elaboration): Finding[] {
    const late = RULES.filter(({ stage }) => stage === "solver").map(({ name }) => name);
    return this.raw.flatMap(({ finding, origin = elaboration }) =>
      origin === elaboration && !late.includes(finding.rule) ? finding : [],
    );
  }

  summary(): Checked {
    const { configuration, sources } = this.live;
    return {
      configuration,
      files: sources.files,
      usedSuppressions: this.collector.usedSuppressions,
      hasGaps: this.hasGaps,
    };
  }

  private async checkElaborations(stage: "schedules" | "design" | "solver"): Promise<void> {
    const fit = this.elaborations.filter(
      (each) => each.design.elaborated || (stage === "design" && each.failedByItself),
    );
    for (const rule of RULES) {
      if (rule.stage !== stage || !this.pending.has(rule.name)) continue;
      for (const elaboration of fit) {
        const check = () =>
          this.gather(
            confirmed(
              elaboration,
              (context) => judgedByCalls(context.design, rule.check(context)),
              rule.name === "race",
            ),
            elaboration,
          );
        await this.guarded(`the rule ${rule.name}`, () => elaboration.fromStart(check), elaboration);
      }
      if (rule.name === "possible-race") await this.checkUnreachedCode();
      if (!rule.checkFunctions) this.finish(rule.name);
    }
  }

  private async checkUnreachedCode(): Promise<void> {
    const { live } = this;
    const whole = this.elaborations.find((each) => each === live.whole && each.design.elaborated);
    // Where the design is guessed, its modules are among the elaborations already.
    if (!whole || live.isGuessed) return;
    await this.guarded("the runs of modules alone", async () => {
      const known = this.raw.map(({ finding }) => finding);
      for await (const [finding, alone] of unreachedRaces(live, whole, known)) await this.gather([finding], alone);
    });
  }

  /** The rules of the stage `functions`, and the second passes of the others. */
  private async checkFunctions(): Promise<void> {
    for (const rule of RULES) {
      if (rule.stage === "workspace" || !this.pending.has(rule.name)) continue;
      if (rule.stage !== "functions" && !rule.checkFunctions) continue;
      const findingsIn = (context: ProgramContext) =>
        rule.stage === "functions" ? rule.check(context) : this.onNewLines(rule.name, rule.checkFunctions!(context));
      await this.guarded(`the rule ${rule.name}`, () => this.gather(findingsIn(this.programContext())));
      this.finish(rule.name);
    }
  }

  private async *onNewLines(rule: RuleName, findings: Findings): AsyncIterable<Finding> {
    const lineOf = ({ span: { file, start } }: Finding) =>
      [file, this.live.services.parser.lines(file)?.positionAt(start).line].join();
    const taken = new Set(this.raw.flatMap(({ finding }) => (finding.rule === rule ? lineOf(finding) : [])));
    for await (const finding of findings) if (!taken.has(lineOf(finding))) yield finding;
  }

  private programContext(): ProgramContext {
    const { parser, solver, checkCancelled, trace } = this.live.services;
    const { program, share } = this.live;
    return {
      program,
      solver,
      checkCancelled,
      trace,
      checkedBefore: share?.checkedBefore,
      sourceText: (file) => parser.text(file) ?? "",
    };
  }

  private async gather(findings: Findings, elaboration?: Elaboration): Promise<void> {
    let added = 0;
    for await (const finding of findings) {
      // Ever more seldom, so that a thousand findings do not cost a thousand reports.
      if (this.add(finding, elaboration) && Number.isInteger(Math.log2(++added))) this.publish?.(this.report(false));
    }
  }

  private add(given: Finding, origin?: Elaboration): boolean {
    const finding = this.atUsersCode(given);
    if (!finding) return false;
    this.hasGaps ||= finding.rule === "not-analysed";
    this.raw.push({ finding, origin });
    return this.collector.add(finding, origin);
  }

  private atUsersCode(finding: Finding): Finding | undefined {
    return atUsersCode(finding, (file) => this.live.isDependency(file), startOfFile(this.live.sources.root));
  }

  private finish(rule: RuleName): void {
    this.pending.delete(rule);
    this.publish?.(this.report(false));
  }

  /** A fault of ours costs one task's results, and is said. */
  async guarded<T>(task: string, work: () => Promise<T>, elaboration?: Elaboration): Promise<T | undefined> {
    this.live.services.checkCancelled();
    try {
      return await work();
    } catch (error) {
      // The count of what is analysed says so, once.
      if (error instanceof OverBudget) return undefined;
      this.admitFault(task, error);
      if (elaboration) elaboration.spoilt = true;
      return undefined;
    }
  }

  private admitFault(task: string, error: unknown): void {
    if (error instanceof Cancelled) throw error;
    this.live.services.logFault(error);
    const message = `A fault in deltalens itself stopped ${task}: ${String(error)}`;
    this.add({ rule: "not-analysed", message, span: startOfFile(this.live.sources.root), related: [] });
  }
}
