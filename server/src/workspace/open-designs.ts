// Finds the designs that the editor's open files belong to, and keeps each alive for as long as it is the same design.
import { dirname } from "node:path";
import { ProjectError, type DesignSources } from "../project/design-sources";
import { isHeaderPath, isSourcePath, isWithin } from "../project/file-tree";
import { designsOfFile } from "../project/find-designs";
import type { Span } from "../source/span";
import {
  ConfigurationError,
  findConfiguration,
  loadConfiguration,
  type Configuration,
  type Overrides,
} from "./configuration";
import { LiveDesign } from "./live-design";
import { Project, projectSettings } from "./project";
import type { Services } from "./services";

export interface WorkspaceSettings {
  readonly roots: readonly string[];
  readonly overrides: Overrides;
}

/** A mistake in the project's set-up. */
export interface SetUpProblem {
  readonly message: string;
  readonly span?: Span | undefined;
}

const isCode = (file: string) => isSourcePath(file) || isHeaderPath(file);
const describe = ({ units, files }: DesignSources) => JSON.stringify([units, [...files]]);

export class OpenDesigns {
  /** By root file. */
  designs = new Map<string, LiveDesign>();
  private readonly configurations = new Map<string | undefined, Configuration>();
  private readonly mistakes = new Map<string, SetUpProblem>();
  private projectProblems: SetUpProblem[] = [];

  constructor(
    private readonly services: Services,
    private readonly settings: WorkspaceSettings,
    private readonly log: (text: string) => void,
  ) {}

  get problems(): SetUpProblem[] {
    return [...this.mistakes.values(), ...this.projectProblems];
  }

  async discover(openFiles: readonly string[]): Promise<void> {
    const found = new Map<string, LiveDesign>();
    const problems = new Set<string>();
    for (const file of openFiles.filter(isCode)) {
      this.services.checkCancelled();
      const configuration = await this.configurationOf(file);
      try {
        for (const sources of this.designsOf(file, configuration)) {
          if (!found.has(sources.root)) found.set(sources.root, this.keptOrNew(sources, configuration));
        }
      } catch (error) {
        if (!(error instanceof ProjectError)) throw error;
        problems.add(error.message);
      }
    }
    this.designs = found;
    this.projectProblems = [...problems].map((message) => ({ message }));
  }

  private designsOf(file: string, configuration: Configuration): readonly DesignSources[] {
    const { parser } = this.services;
    if (configuration.exclude(file)) return [];
    const listed = configuration.sources && new Project(parser, configuration, configuration.sources).designs;
    const own = listed?.filter(({ files }) => files.has(file)) ?? [];
    const root = configuration.file
      ? dirname(configuration.file)
      : this.settings.roots.find((folder) => isWithin(file, folder));
    return own.length > 0 ? own : designsOfFile(parser, file, root, projectSettings(configuration));
  }

  private keptOrNew(sources: DesignSources, configuration: Configuration): LiveDesign {
    const known = this.designs.get(sources.root);
    if (known?.configuration === configuration && describe(known.sources) === describe(sources)) return known;
    const { options, origin } = sources.units[0]!;
    const flags = [...options.includes.map((folder) => `-I${folder}`), ...options.defines.map((macro) => `-D${macro}`)];
    this.log(`${sources.root}: ${sources.units.length} sources; flags (${origin}): ${flags.join(" ") || "none"}`);
    return new LiveDesign(this.services, configuration, sources);
  }

  /** While deltalens.json has a mistake, the editor's settings stand alone. */
  private async configurationOf(source: string): Promise<Configuration> {
    const { fileSystem } = this.services.parser;
    const file = findConfiguration(fileSystem, dirname(source));
    let configuration = this.configurations.get(file);
    if (configuration) return configuration;
    try {
      configuration = await loadConfiguration(fileSystem, file, this.settings.overrides);
    } catch (error) {
      if (!(error instanceof ConfigurationError)) throw error;
      this.mistakes.set(error.span.file, { message: error.message, span: error.span });
      configuration = await loadConfiguration(fileSystem, undefined, this.settings.overrides);
    }
    this.configurations.set(file, configuration);
    return configuration;
  }
}
