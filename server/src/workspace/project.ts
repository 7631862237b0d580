// The designs that some paths hold under one configuration, and their programs.
import type { Program } from "../ir/ir";
import { linkProgram } from "../lowering/program";
import type { DesignSources, ProjectSettings } from "../project/design-sources";
import { findDesigns } from "../project/find-designs";
import { runConstant } from "../runtime/constant-runner";
import type { ParsedUnit, UnitParser } from "../syntax/unit-parser";
import type { Configuration } from "./configuration";

export function projectSettings({
  includes,
  defines,
  compileCommands,
  exclude,
  installed,
}: Configuration): ProjectSettings {
  return { includes, defines, exclude, installed, ...(compileCommands && { compileCommands }) };
}

export const unitsOf = (parser: UnitParser, { units }: DesignSources): ParsedUnit[] =>
  units.map(({ path, options }) => parser.parse(path, options));

export const link = (units: readonly ParsedUnit[]): Program => linkProgram(units, runConstant);

export class Project {
  readonly designs: readonly DesignSources[];

  /** Throws `ProjectError`. */
  constructor(
    readonly parser: UnitParser,
    readonly configuration: Configuration,
    paths: readonly string[],
  ) {
    this.designs = findDesigns(parser, paths, projectSettings(configuration));
  }

  link(design: DesignSources): Program {
    return link(unitsOf(this.parser, design));
  }
}
