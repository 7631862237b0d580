// Finds the designs that the editor's open files belong to, and keeps each alive for as long as it is the same design.
import { dirname } from "node:path";
import { ProjectError, type DesignSources, type UnitSource } from "../project/design-sources";
import { isHeaderPath, isSourcePath, isWithin, stemOf } from "../project/file-tree";
import { designsOfFile } from "../project/find-designs";
import { Survey } from "../project/survey";
import type { Span } from "../source/span";
import {
  ConfigurationError,
  findConfiguration,
  loadConfiguration,
  type Configuration,
  type Overrides,
} from "./configuration";
import { isLarge, SMALL_DESIGN } from "./design-size";
import { LiveDesign } from "./live-design";
import type { Part } from "./preview";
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

interface Configured {
  /** The file's text and the editor's settings. */
  readonly basis: string;
  readonly configuration: Configuration;
  readonly mistake: SetUpProblem | undefined;
}

const rootOf = (source: string, { file }: Configuration, roots: readonly string[]): string | undefined =>
  file ? dirname(file) : roots.find((folder) => isWithin(source, folder));

const isCode = (file: string) => isSourcePath(file) || isHeaderPath(file);
const describe = ({ units, files }: DesignSources) => JSON.stringify([units, [...files]]);

export class OpenDesigns {
  /** By root file. */
  designs = new Map<string, LiveDesign>();
  problems: SetUpProblem[] = [];
  /** By deltalens.json. */
  private readonly configurations = new Map<string | undefined, Configured>();
  private readonly guesses = new Map<string, Part | undefined>();

  constructor(
    private readonly services: Services,
    private readonly log: (text: string) => void,
  ) {}

  async discover(openFiles: readonly string[], { roots, overrides }: WorkspaceSettings): Promise<void> {
    const found = new Map<string, LiveDesign>();
    const problems = new Map<string, SetUpProblem>();
    for (const file of openFiles.filter(isCode)) {
      this.services.checkCancelled();
      const { configuration, mistake } = await this.configurationOf(file, overrides);
      if (mistake) problems.set(JSON.stringify(mistake), mistake);
      try {
        for (const sources of this.designsOf(file, configuration, roots)) {
          if (!found.has(sources.root)) found.set(sources.root, this.keptOrNew(sources, configuration));
        }
      } catch (error) {
        if (!(error instanceof ProjectError)) throw error;
        problems.set(error.message, { message: error.message });
      }
    }
    this.designs = found;
    this.problems = [...problems.values()];
  }

  /** Where the file is in a design that is too large to run whole at each keystroke. */
  partOfLargeDesign(file: string): Part | undefined {
    const live = [...this.designs.values()].find((each) => each.sources.files.has(file) && isLarge(each));
    if (!live) return undefined;
    const { configuration, sources } = live;
    const { parser } = this.services;
    const reads = ({ path, options }: UnitSource) =>
      parser.parse(path, options).inclusions.some(({ target }) => target === file);
    // The source with a header's name is likeliest to define what that declares.
    const unit =
      sources.units.find(({ path }) => path === file) ??
      sources.units.find((each) => stemOf(each.path) === stemOf(file) && reads(each)) ??
      sources.units.find(reads);
    return unit && { configuration, unit };
  }

  /** For a file whose designs are not known yet, where the project is so large that finding them takes a while. */
  async partOfLargeProject(file: string, settings: WorkspaceSettings): Promise<Part | undefined> {
    if (!isCode(file) || [...this.designs.values()].some(({ sources }) => sources.files.has(file))) return undefined;
    if (!this.guesses.has(file)) this.guesses.set(file, await this.guessPart(file, settings));
    return this.guesses.get(file);
  }

  private async guessPart(file: string, { roots, overrides }: WorkspaceSettings): Promise<Part | undefined> {
    const { configuration } = await this.configurationOf(file, overrides);
    const root = rootOf(file, configuration, roots);
    if (root === undefined || configuration.exclude(file)) return undefined;
    try {
      const survey = new Survey(this.services.parser, [root], projectSettings(configuration));
      if (survey.tree.files.length <= SMALL_DESIGN.files) return undefined;
      const { unit, usesSystemC, mentionsMain } = survey.of(
        (isHeaderPath(file) && survey.sourcesBeside(file)[0]) || file,
      );
      return usesSystemC && !mentionsMain ? { configuration, unit } : undefined;
    } catch (error) {
      if (error instanceof ProjectError) return undefined;
      throw error;
    }
  }

  private designsOf(file: string, configuration: Configuration, roots: readonly string[]): readonly DesignSources[] {
    const { parser } = this.services;
    if (configuration.exclude(file)) return [];
    const listed = configuration.sources && new Project(parser, configuration, configuration.sources).designs;
    const own = listed?.filter(({ files }) => files.has(file)) ?? [];
    const root = rootOf(file, configuration, roots);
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
  private async configurationOf(source: string, overrides: Overrides): Promise<Configured> {
    const { parser } = this.services;
    const file = findConfiguration(parser.fileSystem, dirname(source));
    const basis = JSON.stringify([file && parser.text(file), overrides]);
    let configured = this.configurations.get(file);
    if (configured?.basis === basis) return configured;
    try {
      configured = {
        basis,
        configuration: await loadConfiguration(parser.fileSystem, file, overrides),
        mistake: undefined,
      };
    } catch (error) {
      if (!(error instanceof ConfigurationError)) throw error;
      const configuration = await loadConfiguration(parser.fileSystem, undefined, overrides);
      configured = { basis, configuration, mistake: { message: error.message, span: error.span } };
    }
    this.configurations.set(file, configured);
    return configured;
  }
}
