// What every command starts from: the project that its paths and flags name, and the terminal.
import { dirname, resolve } from "node:path";
import { problemOf } from "../kernel/elaboration/simulate";
import type { Program } from "../ir/ir";
import { ProjectError, type DesignSources, type ProjectSettings } from "../project/design-sources";
import { cacheFolder, Store } from "../base/cache/store";
import { CheckCache } from "../batch/cache/check-cache";
import { disk } from "../base/source/disk";
import { installedHeaders } from "../base/source/installed-headers";
import { SolverPool } from "../execution/symbolic/solver/pool";
import type { Node } from "../frontend/syntax/ast";
import { UnitParser } from "../frontend/syntax/unit-parser";
import {
  type Configuration,
  ConfigurationError,
  findConfiguration,
  loadConfiguration,
  type Overrides,
} from "../project/configuration";
import type { Elaboration } from "../pipeline/elaboration";
import { LiveDesign } from "../pipeline/live-design";
import { userSpan } from "../pipeline/places";
import { Project, unitsOf } from "../pipeline/project";
import { createServices, stackOf, type Services } from "../pipeline/services";
import { portablePath, Sources } from "./sources";
import { EXIT, printable, UsageError, type Terminal } from "./terminal";

export interface CommonOptions {
  readonly include?: readonly string[];
  readonly define?: readonly string[];
  readonly compileCommands?: string;
  readonly run?: string;
  readonly format: string;
  /** Only `check` has it. */
  readonly cache?: boolean;
}

/** The build defines it. */
declare const BUILD_DIGEST: string;

const openStore = (): Store =>
  new Store(cacheFolder(process.env), [BUILD_DIGEST, process.version, process.arch].join());

/** A mistake in the set-up is bad usage. */
function asUsageError(error: unknown, sources: Sources): unknown {
  if (error instanceof ConfigurationError) return new UsageError(`${sources.label(error.span)}: ${error.message}`);
  return error instanceof ProjectError ? new UsageError(error.message) : error;
}

export class Invocation {
  readonly solver = new SolverPool({ warn: (text) => this.terminal.error(printable(`deltalens: ${text}\n`)) });
  readonly services: Services;
  private knownProject: Project | undefined;

  private constructor(
    readonly terminal: Terminal,
    private readonly parser: UnitParser,
    private readonly configuration: Configuration,
    readonly sources: Sources,
    /** What the command line gave, made absolute. */
    readonly paths: readonly string[],
    readonly overrides: Overrides,
    /** As `--run` names it. */
    private readonly run: string | undefined,
    readonly cache: CheckCache | undefined,
  ) {
    this.services = createServices(parser, this.solver, {
      trace: (work) => terminal.progress(work),
      logFault: (error) => terminal.error(printable(`deltalens: internal error: ${stackOf(error)}\n`)),
    });
  }

  /** `modelArguments` are those after `--`. */
  static async open(
    terminal: Terminal,
    paths: readonly string[],
    options: CommonOptions,
    modelArguments: readonly string[] | undefined,
  ): Promise<Invocation> {
    const absolute = (path: string) => resolve(terminal.folder, path);
    const named = paths.map(absolute);
    const overrides = {
      includes: options.include?.map(absolute),
      defines: options.define,
      compileCommands: options.compileCommands && absolute(options.compileCommands),
      arguments: modelArguments,
      installed: installedHeaders(disk, process.env),
    };
    const request = { folder: terminal.folder, named, overrides, run: options.run };
    const cache = options.cache ? new CheckCache(openStore(), disk, request) : undefined;
    const files = cache?.files ?? disk;
    const parser = await UnitParser.create(files, {
      poll: (path) => terminal.progress(`reading ${portablePath(terminal.folder, path)}`),
    });
    const sources = new Sources((file) => parser.text(file) ?? "", terminal.folder);
    const first = absolute(paths[0] ?? ".");
    try {
      const file = findConfiguration(files, files.kind(first) === "folder" ? first : dirname(first));
      const configuration = await loadConfiguration(files, file, overrides);
      const [mistake] = configuration.mistakes;
      if (mistake)
        throw new UsageError(mistake.span ? `${sources.label(mistake.span)}: ${mistake.message}` : mistake.message);
      return new Invocation(terminal, parser, configuration, sources, named, overrides, options.run, cache);
    } catch (error) {
      throw asUsageError(error, sources);
    }
  }

  /** Its designs are looked for on first use, which a command that finds its answer in the cache is spared. */
  get project(): Project {
    return this.findProject();
  }

  findProject(symbolsOf?: ProjectSettings["symbolsOf"]): Project {
    const { parser, configuration, paths, terminal } = this;
    const roots = paths.length > 0 ? paths : (configuration.sources ?? [configuration.root ?? terminal.folder]);
    try {
      return (this.knownProject ??= new Project(parser, configuration, roots, this.run, symbolsOf));
    } catch (error) {
      throw asUsageError(error, this.sources);
    }
  }

  /** As the model sees it, which starts in its run's folder. */
  get modelTerminal(): Terminal {
    return { ...this.terminal, folder: this.project.configuration.folder ?? this.terminal.folder };
  }

  /** Every design, of which there must be one at least. */
  designs(): readonly DesignSources[] {
    if (this.project.designs.length === 0) throw new UsageError("these paths hold no SystemC code");
    return this.project.designs;
  }

  /** For a command that runs one model: the only design with an `sc_main`, or else the only design. */
  design(): DesignSources {
    const programs = this.designs().filter(({ kind }) => kind === "program");
    const candidates = programs.length > 0 ? programs : this.designs();
    if (candidates.length === 1) return candidates[0]!;
    const choices = candidates.map(({ root, run, variant }) => {
      const label = run?.name ?? variant;
      return label === undefined ? portablePath(this.terminal.folder, root) : `--run ${label}`;
    });
    throw new UsageError(`these paths hold ${candidates.length} designs; name one of ${choices.join(", ")}`);
  }

  program(design = this.design()): Program {
    this.noteProblems(design);
    return this.project.link(design);
  }

  /** Mentions the headers that a design lacks. */
  noteProblems(design: DesignSources): void {
    const problems = unitsOf(this.project.parser, design).flatMap((unit) => unit.problems);
    const lines = problems.map(
      ({ span, message, advice }) => `${this.sources.label(span)}: note: ${message}${advice ? `. ${advice}` : ""}\n`,
    );
    for (const line of new Set(lines)) this.terminal.error(printable(line));
  }

  /** A design to be elaborated and analysed. */
  live(design: DesignSources): LiveDesign {
    return new LiveDesign(this.services, this.project.configuration, design);
  }

  /** Says why a design was not elaborated, if it was not, and returns the exit status for that. */
  explainFailure({ design, failedByItself }: Elaboration): number {
    const { ending, main } = design.simulation;
    for (const { reason, node } of main.skipped)
      this.explain({ message: `Skipped code that cannot be modelled: ${reason}.`, node });
    const problem = design.elaborated || !ending ? undefined : problemOf(ending);
    if (problem) this.explain(problem);
    if (failedByItself) return EXIT.found;
    return problem || main.skipped.length > 0 ? EXIT.undecided : EXIT.clean;
  }

  /** Says on standard error why the work ended early, at the user's place if there is one. */
  explain({ message, node }: { readonly message: string; readonly node: Node | undefined }): void {
    const span = userSpan(node);
    const place = span ? this.sources.label(span) : "deltalens";
    this.terminal.error(printable(`${place}: ${message}\n`));
  }
}
