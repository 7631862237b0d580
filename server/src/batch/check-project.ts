// The findings of all the designs of a project as one report, from the cache as far as that goes.
import type { Project } from "../pipeline/project";
import type { DesignSummary, ProcessCount, ReportedFinding } from "../pipeline/report";
import type { Services } from "../pipeline/services";
import { unusedSuppressions } from "../pipeline/unused-suppressions";
import type { ProjectSettings } from "../project/design-sources";
import { type BatchOptions, checkDesigns } from "./batch";
import { UnitCache } from "./cache/unit-cache";
import type { DesignResult } from "./checker";

/** Plain data, and all that is printed in any format. */
export interface ProjectReport {
  readonly findings: readonly ReportedFinding[];
  readonly processes: ProcessCount;
  readonly designs: readonly DesignSummary[];
  /** The programs that were left out. */
  readonly withoutRun: readonly string[];
}

function merged(results: readonly DesignResult[], { configuration, parser, withoutRun }: Project): ProjectReport {
  const findings = new Map<string, ReportedFinding>();
  const processes = { total: 0, analysed: 0 };
  for (const result of results) {
    for (const finding of result.findings) if (!findings.has(finding.key)) findings.set(finding.key, finding);
    processes.total += result.processes?.total ?? 0;
    processes.analysed += result.processes?.analysed ?? 0;
  }
  const checked = results.map((result) => ({ ...result, configuration }));
  return {
    findings: [...findings.values(), ...unusedSuppressions(checked, parser)],
    processes,
    designs: results.flatMap(({ design }) => design ?? []),
    withoutRun,
  };
}

/** `findProject` is not called where the cache has the whole report. */
export async function checkProject(
  services: Services,
  findProject: (symbolsOf: ProjectSettings["symbolsOf"]) => Project,
  options: Omit<BatchOptions, "units"> = {},
): Promise<ProjectReport> {
  const { cache } = options;
  const known = cache?.recall();
  if (known) return known;
  const units = new UnitCache(services.parser, cache?.placeOfUnits);
  const project = findProject((unit) => units.symbolsOf(unit));
  const { results, outcomes } = await checkDesigns(services, project.configuration, project.designs, {
    ...options,
    units,
  });
  const report = merged(results, project);
  units.keep();
  cache?.keep(report, outcomes);
  return report;
}
