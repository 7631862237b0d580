// The editor's view of the analysis: it takes changes, and brings the results for the open files up to date.
import { basename, relative } from "node:path";
import { designName } from "../project/design-sources";
import { isHeaderPath, isSourcePath } from "../project/file-tree";
import { innermostAround } from "../base/source/paths";
import type { FileSystem } from "../base/source/file-system";
import { UnitParser } from "../frontend/syntax/unit-parser";
import { Check } from "../pipeline/check";
import type { SetUpProblem } from "../project/configuration";
import type { LiveDesign } from "../pipeline/live-design";
import { factsOf, type OpenDesign } from "./design-facts";
import { OpenDesigns, type DataFiles, type WorkspaceSettings } from "./open-designs";
import { OpenFiles } from "./open-files";
import { untitledName } from "./untitled";
import { overviewOf } from "../pipeline/overview";
import { hostOf } from "../pipeline/read-only-host";
import { repairRequested } from "../pipeline/repairs";
import type { Overview, Report } from "../pipeline/report";
import { createServices, stackOf, type Services } from "../pipeline/services";
import { unusedSuppressions, type Checked } from "../pipeline/unused-suppressions";

export interface Change {
  /** The texts of open documents; null for one that was closed. */
  readonly texts?: readonly (readonly [file: string, text: string | null])[];
  readonly changedOnDisk?: readonly string[];
  readonly settings?: WorkspaceSettings;
}

/** A design is known by its `designName`. */
export type Result =
  | {
      readonly kind: "designs";
      readonly designs: readonly OpenDesign[];
      readonly problems: readonly SetUpProblem[];
    }
  | { readonly kind: "report"; readonly design: string; readonly report: Report }
  | { readonly kind: "overview"; readonly design: string; readonly overview: Overview }
  /** `findings` are those about no one design. */
  | { readonly kind: "settled"; readonly findings: Report["findings"] };

/** The search for a race's fixes costs several analyses, so it waits until somebody wants to see them. */
export interface FixRequest {
  /** Those of the findings. */
  readonly keys: readonly string[];
  /** Called once their fixes have been published, or a change has come first. */
  done(): void;
}

/** Whoever drives the workspace. */
export interface Driver extends Pick<Services, "checkCancelled" | "solver"> {
  /** Without it, a model's data files are taken never to change. */
  readonly data?: DataFiles;
  publish(result: Result): void;
  log(text: string): void;
  /** Resolves once the user has stopped typing for a moment, or has typed again. */
  pause(): Promise<void>;
  /** Takes those that have come for the present text. */
  fixRequests(): Promise<readonly FixRequest[]>;
}

/** What a design's check came to, which stands until one of its files changes. */
interface Settled extends Checked {
  readonly check: Check;
}

export class Workspace {
  /** What has been computed afresh since the last change. */
  work: string[] = [];
  readonly services: Services;
  private readonly settled = new Map<LiveDesign, Settled>();
  private settings: WorkspaceSettings = { roots: new Map(), overrides: {} };
  private readonly open: OpenDesigns;
  private mustDiscover = true;
  /** The open files whose text has changed since the designs were known to be the right ones. */
  private readonly edited = new Set<string>();

  private constructor(
    readonly files: OpenFiles,
    parser: UnitParser,
    private readonly driver: Driver,
  ) {
    this.services = createServices(parser, driver.solver, {
      checkCancelled: driver.checkCancelled,
      trace: (work) => this.work.push(work),
      logFault: (error) => driver.log(stackOf(error)),
      hostOf: driver.data?.hostOf ?? hostOf,
    });
    this.open = new OpenDesigns(this.services, (text) => driver.log(text), driver.data);
  }

  static async create(disk: FileSystem, driver: Driver): Promise<Workspace> {
    const files = new OpenFiles(disk);
    return new Workspace(files, await UnitParser.create(files, { poll: driver.checkCancelled }), driver);
  }

  design(name: string): LiveDesign | undefined {
    return this.open.designs.get(name);
  }

  /** Not while `analyse` is under way. */
  apply({ texts = [], changedOnDisk = [], settings }: Change): void {
    const { parser } = this.services;
    const { files } = this;
    this.work = [];
    const changed = new Set(changedOnDisk);
    for (const [file, text] of texts) {
      if (text !== null && files.isDocument(file)) this.edited.add(file);
      else this.mustDiscover = true;
      if (text !== null) files.write(file, text);
      for (const name of [file, ...files.aliasesOf(file)]) changed.add(name);
      if (text === null) files.remove(file);
    }
    for (const path of changedOnDisk) {
      this.mustDiscover = true;
      if (files.kind(path) !== "file") parser.folderChanged(path);
    }
    for (const file of changed) {
      if (this.mustDiscover || !(isSourcePath(file) || isHeaderPath(file))) parser.fileChanged(file);
      else parser.sourceEdited(file);
    }
    for (const live of this.settled.keys())
      if ([...changed].some((file) => live.sources.files.has(file))) this.settled.delete(live);
    this.settings = settings ?? this.settings;
    this.mustDiscover ||= settings !== undefined;
  }

  /** Publishes results as they come, the cheapest first. Throws `Cancelled`, and may then be called again. */
  async analyse(): Promise<void> {
    const { driver } = this;
    const isTyping = this.edited.size > 0;
    const designs = await this.currentDesigns();
    const checks: Check[] = [];
    let isAnswered = true;
    for (const live of designs) {
      const settled = this.settled.get(live);
      if (settled) this.publishReport(live, settled.check.report());
      else {
        checks.push(this.newCheck(live, true));
        if (!(await checks.at(-1)!.runReplays())) isAnswered = false;
      }
    }
    if (isTyping && isAnswered) await driver.pause();
    for (const check of checks) await check.runSchedules();
    if (isTyping && !isAnswered) await driver.pause();
    await this.complete(checks);

    for (const live of designs) {
      if (!(await this.settled.get(live)?.check.couldRunFar())) continue;
      this.settled.delete(live);
      const check = this.newCheck(live, false);
      await check.runSchedules();
      await this.complete([check]);
    }
    const summaries = designs.flatMap((live) => this.settled.get(live) ?? []);
    driver.publish({ kind: "settled", findings: unusedSuppressions(summaries, this.services.parser) });
  }

  private newCheck(live: LiveDesign, staysNear: boolean): Check {
    return new Check(live, { publish: (report) => this.publishReport(live, report), staysNear });
  }

  /** All that follows the runs. */
  private async complete(checks: readonly Check[]): Promise<void> {
    for (const check of checks) await check.runStatic();
    for (const check of checks) await check.runConditions();
    for (const check of checks) await this.publishOverview(check);
    await this.serveFixRequests(checks);
    for (const check of checks) await check.runSolver();
    for (const check of checks) {
      this.settled.set(check.live, { ...check.summary(), check });
      this.publishReport(check.live, check.report());
    }
  }

  private publishReport({ sources }: LiveDesign, report: Report): void {
    this.driver.publish({ kind: "report", design: designName(sources), report });
  }

  /** Once `analyse` has finished; it does this itself before it waits for the solver. Throws `Cancelled`. */
  async serveFixRequests(unsettled: readonly Check[] = []): Promise<void> {
    const requests = await this.driver.fixRequests();
    if (requests.length === 0) return;
    const keys = new Set(requests.flatMap((request) => request.keys));
    try {
      for (const check of [...unsettled, ...[...this.settled.values()].map(({ check }) => check)]) {
        const races = check.report().findings.filter(({ key }) => keys.has(key));
        if (races.length > 0) await repairRequested(check, races);
        // The editor shows a race that several designs share only once.
        for (const { key } of races) keys.delete(key);
      }
    } finally {
      for (const request of requests) request.done();
      for (const [live, { check }] of this.settled)
        if (check.elaborations.some(({ spoilt }) => spoilt)) this.settled.delete(live);
    }
  }

  private async publishOverview(check: Check): Promise<void> {
    const design = designName(check.live.sources);
    const overview = await check.guarded("the overview", () => overviewOf(check, (file) => this.files.isShown(file)));
    if (overview) this.driver.publish({ kind: "overview", design, overview });
  }

  /** Most edits cannot change which sources make up a design. */
  private async currentDesigns(): Promise<LiveDesign[]> {
    const known = [...this.open.designs.values()];
    this.mustDiscover ||= [...this.edited].some((file) => {
      const names = [file, ...this.files.aliasesOf(file)];
      const own = known.filter(({ sources }) => names.some((name) => sources.files.has(name)));
      return own.length === 0 || own.some((live) => !live.hasSameSources());
    });
    if (this.mustDiscover) {
      await this.open.discover(this.files, this.settings);
      for (const live of this.settled.keys())
        if (this.design(designName(live.sources)) !== live || !live.hasSameUnits()) this.settled.delete(live);
      this.work.push("searched for the designs");
    }
    this.mustDiscover = false;
    this.edited.clear();
    const designs = [...this.open.designs.values()].map((live) => factsOf(live, this.nameOf(live.sources.root)));
    this.driver.publish({ kind: "designs", designs, problems: this.open.problems });
    return [...this.open.designs.values()];
  }

  private nameOf(file: string): string {
    const root = innermostAround(file, this.settings.roots.keys());
    return untitledName(file) ?? (root === undefined ? basename(file) : relative(root, file));
  }
}
