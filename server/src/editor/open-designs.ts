// Finds the designs that the editor's open files belong to, and keeps each alive for as long as it is the same design.
import { basename, dirname } from "node:path";
import { designName, ProjectError, type DesignSources } from "../project/design-sources";
import { isHeaderPath, isSourcePath } from "../project/file-tree";
import { designsOfFile, Discovery } from "../project/find-designs";
import { innermostAround, isWithin } from "../base/source/paths";
import {
  CONFIGURATION_FILE,
  ConfigurationError,
  findConfiguration,
  loadConfiguration,
  type Configuration,
  type Overrides,
  type SetUpProblem,
} from "../project/configuration";
import { LiveDesign } from "../pipeline/live-design";
import { Project, projectSettings, runsOf } from "../pipeline/project";
import type { Services } from "../pipeline/services";
import type { Host } from "../execution/host";
import type { OpenFiles } from "./open-files";

export interface WorkspaceSettings {
  /** The workspace's folders, each with the editor's settings for it. */
  readonly roots: ReadonlyMap<string, Overrides>;
  /** For a file that lies in none of them. */
  readonly overrides: Overrides;
}

/** The files that models read. */
export interface DataFiles extends Pick<Services, "hostOf"> {
  isOutdated(host: Host): boolean;
}

interface Found {
  readonly sources: DesignSources;
  readonly configuration: Configuration;
}

type Report = (problem: SetUpProblem) => void;

interface Configured {
  /** The file's text, and which paths are missing. */
  readonly basis: string;
  readonly configuration: Configuration;
  readonly mistakes: readonly SetUpProblem[];
}

const isCode = (file: string) => isSourcePath(file) || isHeaderPath(file);
const describe = ({ units, files, run }: DesignSources) => JSON.stringify([units, [...files], run]);

/** Nothing is found where the project's set-up is at fault. */
function reporting<T>(report: Report, search: () => readonly T[]): readonly T[] {
  try {
    return search();
  } catch (error) {
    if (error instanceof ConfigurationError) report({ message: error.message, span: error.span });
    else if (error instanceof ProjectError) report({ message: error.message });
    else throw error;
    return [];
  }
}

export class OpenDesigns {
  /** By `designName`. */
  designs = new Map<string, LiveDesign>();
  problems: SetUpProblem[] = [];
  /** By deltalens.json and the editor's settings. */
  private readonly configurations = new Map<string, Configured>();
  private readonly madeWith = new WeakMap<LiveDesign, Configuration>();

  constructor(
    private readonly services: Services,
    private readonly log: (text: string) => void,
    private readonly data?: DataFiles,
  ) {}

  async discover(files: Pick<OpenFiles, "names" | "aliasesOf">, settings: WorkspaceSettings): Promise<void> {
    const problems = new Map<string, SetUpProblem>();
    const report: Report = (problem) => void problems.set(JSON.stringify(problem), problem);
    const byFile = new Map<string, Found[]>();
    for (const file of files.names.filter((each) => basename(each) !== CONFIGURATION_FILE))
      byFile.set(file, await this.foundAround(file, settings, report));
    // Only now is it known by which other names the designs read a file.
    for (const [file, own] of byFile) {
      const others: Found[] = [];
      for (const alias of files.aliasesOf(file)) {
        const found = await this.foundAround(alias, settings, report);
        others.push(...found.filter(({ sources }) => sources.root !== alias));
      }
      // A file is a design of its own only for want of one that takes it in.
      const isTakenIn = others.length > 0 || !isCode(file);
      byFile.set(file, [...own.filter(({ sources }) => !isTakenIn || sources.root !== file), ...others]);
    }
    const designs = new Map<string, LiveDesign>();
    for (const { sources, configuration } of [...byFile.values()].flat()) {
      const name = designName(sources);
      if (!designs.has(name)) designs.set(name, this.keptOrNew(sources, configuration));
    }
    this.designs = designs;
    this.problems = [...problems.values()];
  }

  private async foundAround(file: string, settings: WorkspaceSettings, report: Report): Promise<Found[]> {
    this.services.checkCancelled();
    const root = innermostAround(file, settings.roots.keys());
    if (root === undefined && !isSourcePath(file)) {
      // Going to a definition opens many of the system's headers, and none is worth a search of the workspace.
      const isInstalled = settings.overrides.installed?.folders.some((folder) => isWithin(file, folder)) ?? false;
      const found = isInstalled ? [] : await this.foundInRoots(file, settings, report);
      if (found.length > 0 || (isInstalled && !isCode(file))) return found;
    }
    const { configuration, mistakes } = await this.configurationOf(dirname(file), root, settings);
    mistakes.forEach(report);
    const { run } = settings.roots.get(root ?? "") ?? settings.overrides;
    return this.designsOf(file, configuration, root, run, report).map((sources) => ({ sources, configuration }));
  }

  /** For a header outside the workspace: the designs inside it that include the header. */
  private async foundInRoots(header: string, settings: WorkspaceSettings, report: Report): Promise<Found[]> {
    const { parser } = this.services;
    const found: Found[] = [];
    for (const root of settings.roots.keys()) {
      const { configuration } = await this.configurationOf(root, root, settings);
      const [includer] = reporting(report, () => {
        const { index } = Discovery.of(parser, [root], projectSettings(configuration));
        const first = index.sources.find((source) => isWithin(source, root) && index.of(source).reaches.has(header));
        return first === undefined ? [] : [first];
      });
      const designs = includer === undefined ? [] : await this.foundAround(includer, settings, report);
      found.push(...designs.filter(({ sources }) => sources.files.has(header)));
    }
    return found;
  }

  /** A mistaken run is reported, and the file is still analysed as well as can be without it. */
  private designsOf(
    file: string,
    configuration: Configuration,
    root: string | undefined,
    chosenRun: string | undefined,
    report: Report,
  ): readonly DesignSources[] {
    const { parser } = this.services;
    if (configuration.exclude(file)) return [];
    const { sources } = configuration;
    const chosen = configuration.runs.filter(({ name }) => name === chosenRun);
    const searches = [
      () => runsOf(parser, { ...configuration, runs: chosen }).designsWith(file),
      () => runsOf(parser, configuration).designsWith(file),
      () =>
        (sources ? new Project(parser, { ...configuration, runs: [] }, sources).designs : []).filter(({ files }) =>
          files.has(file),
        ),
      () => designsOfFile(parser, file, configuration.root ?? root, projectSettings(configuration)),
    ];
    for (const search of searches) {
      const designs = reporting(report, search);
      if (designs.length > 0) return designs;
    }
    return [];
  }

  private keptOrNew(sources: DesignSources, configuration: Configuration): LiveDesign {
    const known = this.designs.get(designName(sources));
    const isSame = known && this.madeWith.get(known) === configuration && describe(known.sources) === describe(sources);
    if (isSame && !this.data?.isOutdated(known.host)) return known;
    const { options, origin } = sources.units[0]!;
    const folders = [...(options.quoteIncludes ?? []), ...options.includes, ...(options.guessedIncludes ?? [])];
    const flags = [...folders.map((folder) => `-I${folder}`), ...options.defines.map((macro) => `-D${macro}`)];
    this.log(
      `${designName(sources)}: ${sources.units.length} sources; flags (${origin}): ${flags.join(" ") || "none"}`,
    );
    const live = new LiveDesign(this.services, configuration, sources);
    this.madeWith.set(live, configuration);
    return live;
  }

  /** While deltalens.json is malformed, the editor's settings stand alone. */
  private async configurationOf(
    folder: string,
    root: string | undefined,
    settings: WorkspaceSettings,
  ): Promise<Configured> {
    const { parser } = this.services;
    const overrides = settings.roots.get(root ?? "") ?? settings.overrides;
    const file = findConfiguration(parser.fileSystem, folder);
    let configuration: Configuration;
    let malformed: SetUpProblem[] = [];
    try {
      configuration = await loadConfiguration(parser.fileSystem, file, overrides);
    } catch (error) {
      if (!(error instanceof ConfigurationError)) throw error;
      configuration = await loadConfiguration(parser.fileSystem, undefined, overrides);
      malformed = [{ message: error.message, span: error.span }];
    }
    const mistakes = [...malformed, ...configuration.mistakes];
    const basis = JSON.stringify([file && parser.text(file), mistakes]);
    const key = JSON.stringify([file, overrides]);
    const known = this.configurations.get(key);
    const configured = known?.basis === basis ? known : { basis, configuration, mistakes };
    this.configurations.set(key, configured);
    return configured;
  }
}
