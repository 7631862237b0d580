// The result of a design whose check did not come to its end.
import type { DesignSources } from "../project/design-sources";
import type { DesignResult } from "./checker";
import { Collector } from "../pipeline/collector";
import type { Configuration } from "../project/configuration";
import { startOfFile } from "../pipeline/places";
import { Interrupted, OutOfMemory } from "./watchdog";

const REASONS = {
  interrupted: "The check of this design was interrupted.",
  memory: "The check of this design ran out of memory. NODE_OPTIONS=--max-old-space-size=MB gives it more.",
  crash: "The check of this design failed through an internal error.",
  budget:
    "This design was not checked, since the programs before it, which share most of its sources, used up the budget. " +
    'Name its file or folder, give it a run in deltalens.json, or raise "budgets.programs" there.',
};

export function reasonOf(error: unknown): keyof typeof REASONS {
  if (error instanceof Interrupted) return "interrupted";
  return error instanceof OutOfMemory ? "memory" : "crash";
}

/** `known` is what had been found by then. */
export function cutShort(
  design: DesignSources,
  configuration: Configuration,
  reason: keyof typeof REASONS,
  known: Partial<DesignResult> = {},
): DesignResult {
  // No comment can silence this, so the file's text is not needed.
  const collector = new Collector(configuration, () => "");
  collector.add({
    rule: "not-analysed",
    message: REASONS[reason],
    cause: reason,
    span: startOfFile(design.root),
    related: [],
  });
  const notes = collector.findings().map((note) => ({ ...note, key: `${note.key}\n${reason}` }));
  const findings = [...(known.findings ?? []), ...notes];
  return {
    files: design.files,
    usedSuppressions: new Set(),
    built: [],
    leftFixesOf: new Set(),
    processes: undefined,
    ...known,
    findings,
    hasGaps: true,
  };
}
