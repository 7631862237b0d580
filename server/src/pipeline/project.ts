// The designs that some paths hold under one configuration, and their programs.
import type { Program } from "../ir/ir";
import { linkProgram } from "../frontend/lowering/program";
import { ProjectError, type DesignSources, type ProjectSettings } from "../project/design-sources";
import { Discovery, findDesigns } from "../project/find-designs";
import { runConstant } from "../execution/constant-runner";
import { isAtOrWithin } from "../base/source/paths";
import type { ParsedUnit, UnitParser } from "../frontend/syntax/unit-parser";
import { configurationOf, type Configuration } from "../project/configuration";
import { ConfiguredRuns } from "../project/runs";

export function projectSettings(configuration: Configuration): ProjectSettings {
  const { root, includes, defines, compileCommands, exclude, installed, dependencies, stubs } = configuration;
  const stubbed = { headerStubs: stubs.headers, sourceStubs: stubs.sources };
  return { root, includes, defines, compileCommands, exclude, installed, dependencies, ...stubbed };
}

export const unitsOf = (parser: UnitParser, { units }: DesignSources): ParsedUnit[] =>
  units.map(({ path, options }) => parser.parse(path, options));

export const link = (units: readonly ParsedUnit[], stubs?: Configuration["stubs"]["functions"]): Program =>
  linkProgram(units, runConstant, stubs);

export function runsOf(
  parser: UnitParser,
  configuration: Configuration,
  settings = projectSettings(configuration),
): ConfiguredRuns {
  const paths = configuration.sources ?? (configuration.root === undefined ? [] : [configuration.root]);
  return new ConfiguredRuns(configuration.runs, () => Discovery.of(parser, paths, settings));
}

export class Project {
  readonly designs: readonly DesignSources[];
  /** That of the design, where there is but one program. */
  readonly configuration: Configuration;
  /** The roots of the programs that are left out, because others have runs and they have none. */
  readonly withoutRun: readonly string[] = [];

  /** `chosen` names a run, or else a target of the build. Throws `ProjectError` and `ConfigurationError`. */
  constructor(
    readonly parser: UnitParser,
    configuration: Configuration,
    paths: readonly string[],
    chosen?: string,
    symbolsOf?: ProjectSettings["symbolsOf"],
  ) {
    const settings = { ...projectSettings(configuration), symbolsOf };
    const runs = runsOf(parser, configuration, settings);
    const chosenRun = configuration.runs.find(({ name }) => name === chosen);
    const isNamed = (root: string) => paths.some((path) => isAtOrWithin(root, path));
    const discovery = Discovery.of(parser, paths, settings);
    const taken = chosenRun
      ? [chosenRun]
      : configuration.runs.filter((run) => chosen === undefined && isNamed(runs.rootOf(run)));
    if (taken.length > 0) this.designs = taken.map((run) => runs.designOf(run));
    else if (chosen === undefined) this.designs = findDesigns(discovery);
    else this.designs = designsOfTarget(discovery, chosen, configuration);
    if (taken.length > 0 && chosen === undefined) {
      const covered = new Set(this.designs.flatMap(({ files }) => [...files]));
      this.withoutRun = discovery.likelyRoots().filter((path) => !covered.has(path));
      if (this.withoutRun.length === 0) this.designs = [...this.designs, ...discovery.designsBeyond(covered)];
    }
    const [first, second] = this.designs.filter(({ kind }, index) => kind === "program" || index === 0);
    this.configuration = first && !second ? configurationOf(first, configuration) : configuration;
  }

  link(design: DesignSources): Program {
    return link(unitsOf(this.parser, design), this.configuration.stubs.functions);
  }
}

function designsOfTarget(discovery: Discovery, name: string, { runs }: Configuration): DesignSources[] {
  const designs = discovery.designsCalled(name);
  if (designs.length > 0) return designs;
  const known = runs.length > 0 ? `; the runs are ${runs.map((run) => run.name).join(", ")}` : "";
  throw new ProjectError(`there is no run or target "${name}"${known}`);
}
