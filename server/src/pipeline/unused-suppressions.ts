// Finds the `deltalens-ignore` comments that silence nothing in any of the designs that read their file.
import type { UnitParser } from "../frontend/syntax/unit-parser";
import { Collector, suppressionKey } from "./collector";
import type { Configuration } from "../project/configuration";
import type { ReportedFinding } from "./report";
import { findSuppressions, unusedSuppression } from "./suppressions";

/** What is left of a design once it has been checked. */
export interface Checked {
  readonly configuration: Configuration;
  readonly files: ReadonlySet<string>;
  readonly usedSuppressions: ReadonlySet<string>;
  readonly hasGaps: boolean;
}

export function unusedSuppressions(designs: readonly Checked[], parser: UnitParser): ReportedFinding[] {
  const textOf = (file: string) => parser.text(file) ?? "";
  const used = new Set(designs.flatMap(({ usedSuppressions }) => [...usedSuppressions]));
  // Where part of a design is not analysed, the silenced finding may lie in that part.
  const passed = new Set(designs.flatMap(({ hasGaps, files }) => (hasGaps ? [...files] : [])));
  return designs.flatMap(({ configuration, files }) => {
    const collector = new Collector(configuration, textOf);
    const severities: Partial<Record<string, string>> = configuration.severities;
    for (const file of files) {
      if (passed.has(file)) continue;
      passed.add(file);
      for (const suppression of findSuppressions(file, textOf(file))) {
        if (!used.has(suppressionKey(suppression)) && severities[suppression.rule] !== "off")
          collector.add(unusedSuppression(suppression, textOf(file)));
      }
    }
    return collector.findings();
  });
}
