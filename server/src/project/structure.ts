// What is known of a project from its folders and its build, which no edit inside a source changes.
import type { UnitParser } from "../frontend/syntax/unit-parser";
import { Compilations } from "./compilations";
import type { ProjectSettings } from "./design-sources";
import { findBuilds } from "./find-build";
import { Layout, type Named } from "./layout";

export interface ProjectStructure {
  readonly layout: Layout;
  readonly compilations: Compilations;
}

/** By the parser's `epoch`. The editor looks for designs again after each edit of a declaration. */
const known = new WeakMap<object, Map<string, ProjectStructure & Pick<ProjectSettings, "exclude">>>();

export function structureOf(parser: UnitParser, named: Named, settings: ProjectSettings): ProjectStructure {
  const { root, dependencies, compileCommands, exclude } = settings;
  const key = JSON.stringify([named.folders, named.files ?? [], root, dependencies, compileCommands]);
  const ofEpoch = known.get(parser.epoch) ?? new Map<string, never>();
  const earlier = ofEpoch.get(key);
  if (earlier && earlier.exclude === exclude) return earlier;
  const layout = new Layout(parser, named, settings);
  const structure = { layout, compilations: new Compilations(findBuilds(parser, layout, compileCommands)), exclude };
  known.set(parser.epoch, new Map([...ofEpoch, [key, structure]]));
  return structure;
}
