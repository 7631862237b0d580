// Finds the designs that the editor's open files belong to, and keeps each alive for as long as it is the same design.
import { dirname } from "node:path";
import { designName, ProjectError, type DesignSources } from "../project/design-sources";
import { isHeaderPath, isSourcePath } from "../project/file-tree";
import { designsOfFile } from "../project/find-designs";
import { isWithin } from "../base/source/paths";
import {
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

export interface WorkspaceSettings {
  readonly roots: readonly string[];
  readonly overrides: Overrides;
}

interface Configured {
  /** The file's text, the editor's settings, and which of their paths are missing. */
  readonly basis: string;
  readonly configuration: Configuration;
  readonly mistakes: readonly SetUpProblem[];
}

const rootOf = (source: string, { file }: Configuration, roots: readonly string[]): string | undefined =>
  file ? dirname(file) : roots.find((folder) => isWithin(source, folder));

const isCode = (file: string) => isSourcePath(file) || isHeaderPath(file);
const describe = ({ units, files, run }: DesignSources) => JSON.stringify([units, [...files], run]);

export class OpenDesigns {
  /** By `designName`. */
  designs = new Map<string, LiveDesign>();
  problems: SetUpProblem[] = [];
  /** By deltalens.json. */
  private readonly configurations = new Map<string | undefined, Configured>();
  private readonly madeWith = new WeakMap<LiveDesign, Configuration>();

  constructor(
    private readonly services: Services,
    private readonly log: (text: string) => void,
  ) {}

  async discover(openFiles: readonly string[], { roots, overrides }: WorkspaceSettings): Promise<void> {
    const found = new Map<string, LiveDesign>();
    const problems = new Map<string, SetUpProblem>();
    const report = (problem: SetUpProblem): void => void problems.set(JSON.stringify(problem), problem);
    for (const file of openFiles.filter(isCode)) {
      this.services.checkCancelled();
      const { configuration, mistakes } = await this.configurationOf(file, overrides);
      mistakes.forEach(report);
      for (const sources of this.designsOf(file, configuration, roots, report)) {
        const name = designName(sources);
        if (!found.has(name)) found.set(name, this.keptOrNew(sources, configuration));
      }
    }
    this.designs = found;
    this.problems = [...problems.values()];
  }

  /** A mistaken run is reported, and the file is still analysed as well as can be without it. */
  private designsOf(
    file: string,
    configuration: Configuration,
    roots: readonly string[],
    report: (problem: SetUpProblem) => void,
  ): readonly DesignSources[] {
    const { parser } = this.services;
    if (configuration.exclude(file)) return [];
    const { sources } = configuration;
    const searches = [
      () => runsOf(parser, configuration).designsWith(file),
      () =>
        (sources ? new Project(parser, { ...configuration, runs: [] }, sources).designs : []).filter(({ files }) =>
          files.has(file),
        ),
      () => designsOfFile(parser, file, rootOf(file, configuration, roots), projectSettings(configuration)),
    ];
    for (const search of searches) {
      try {
        const designs = search();
        if (designs.length > 0) return designs;
      } catch (error) {
        if (error instanceof ConfigurationError) report({ message: error.message, span: error.span });
        else if (error instanceof ProjectError) report({ message: error.message });
        else throw error;
      }
    }
    return [];
  }

  private keptOrNew(sources: DesignSources, configuration: Configuration): LiveDesign {
    const known = this.designs.get(designName(sources));
    if (known && this.madeWith.get(known) === configuration && describe(known.sources) === describe(sources))
      return known;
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
  private async configurationOf(source: string, overrides: Overrides): Promise<Configured> {
    const { parser } = this.services;
    const file = findConfiguration(parser.fileSystem, dirname(source));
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
    const basis = JSON.stringify([file && parser.text(file), overrides, mistakes]);
    const known = this.configurations.get(file);
    const configured = known?.basis === basis ? known : { basis, configuration, mistakes };
    this.configurations.set(file, configured);
    return configured;
  }
}
