// What `init` finds out: a first deltalens.json, and what still keeps the programs from being elaborated.
import { relative, sep } from "node:path";
import type { DesignSources } from "../project/design-sources";
import { stemOf } from "../project/file-tree";
import { Collector } from "../pipeline/collector";
import type { Configuration, Overrides } from "../project/configuration";
import type { ConfigurationFile } from "../project/configuration-schema";
import { coverageOf } from "../pipeline/coverage";
import { gapFindings } from "../pipeline/gaps";
import { LiveDesign } from "../pipeline/live-design";
import { startOfFile } from "../pipeline/places";
import { unitsOf } from "../pipeline/project";
import type { ReportedFinding } from "../pipeline/report";
import type { Services } from "../pipeline/services";

/** More are a collection of examples or tests, of which the user will want to choose. */
export const MAX_DRAFTED_RUNS = 12;

/** Paths are relative to `folder`. `given` is what the command line said. */
export function draft(folder: string, programs: readonly DesignSources[], given: Overrides): ConfigurationFile {
  const shown = (path: string): string => relative(folder, path).replaceAll(sep, "/") || ".";
  const unique = (names: readonly (string | undefined)[], name: string | undefined) =>
    names.filter((other) => other === name).length === 1 ? name : undefined;
  const [targets, roots] = [programs.map(({ target }) => target), programs.map(({ root }) => root)];
  const runs = programs.flatMap(({ root, target }) => {
    const built = unique(targets, target);
    const name = built ?? unique(roots.map(stemOf), stemOf(root)) ?? shown(root);
    const isNameable = built !== undefined || unique(roots, root) !== undefined;
    const run = { target: built ?? shown(root), arguments: [...(given.arguments ?? [])] };
    return isNameable ? [[name, run] as const] : [];
  });
  const hasRuns = runs.length > 0 && runs.length === programs.length && runs.length <= MAX_DRAFTED_RUNS;
  return {
    version: 1,
    includes: given.includes?.map(shown),
    defines: given.defines && [...given.defines],
    compileCommands: given.compileCommands && shown(given.compileCommands),
    runs: hasRuns ? Object.fromEntries(runs) : undefined,
  };
}

export interface Readiness {
  /** Those whose `sc_main` came to `sc_start`. */
  readonly elaborated: readonly DesignSources[];
  readonly tried: number;
  readonly notes: readonly ReportedFinding[];
}

/** It reads every design, and elaborates the first few programs. */
export async function readinessOf(
  services: Services,
  configuration: Configuration,
  designs: readonly DesignSources[],
): Promise<Readiness> {
  const collector = new Collector(configuration, (file) => services.parser.text(file) ?? "");
  const tried = designs.filter(({ kind }) => kind === "program").slice(0, MAX_DRAFTED_RUNS);
  const elaborated: DesignSources[] = [];
  for (const design of tried) {
    const share = { checkedBefore: design.files, checksAlone: () => false };
    const live = new LiveDesign(services, configuration, design, share);
    live.update();
    if (live.whole?.design.elaborated) elaborated.push(design);
    for (const finding of (await coverageOf(live, [], false)).findings) collector.add(finding);
  }
  for (const design of designs.filter((each) => !tried.includes(each) || elaborated.includes(each))) {
    const problems = unitsOf(services.parser, design).flatMap((unit) => unit.problems);
    for (const finding of gapFindings([], problems, startOfFile(design.root))) collector.add(finding);
  }
  return { elaborated, tried: tried.length, notes: collector.findings() };
}
