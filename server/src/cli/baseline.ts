// Baselines: the findings that a team has accepted, known by fingerprints that survive moved lines.
import { createHash } from "node:crypto";
import { dirname } from "node:path";
import { parseJson } from "../base/source/json";
import type { Project } from "../pipeline/project";
import type { ReportedFinding } from "../pipeline/report";
import { readText } from "./files";
import { jsonDocument } from "./findings-json";
import { inputsOf, Output } from "./outputs";
import { portablePath } from "./sources";
import { UsageError } from "./terminal";

/** A key starts with its file, which is taken relative to `folder` so that the checkout may lie anywhere. */
export function fingerprint({ key, span, race }: ReportedFinding, folder: string): string {
  const file = race?.identity?.file ?? span.file;
  const portable = portablePath(folder, file) + key.slice(file.length);
  return createHash("sha256").update(portable).digest("hex").slice(0, 32);
}

/** Refuses at once where the file must not be replaced. */
export function baselineWriter(file: string, project: Project): (findings: readonly ReportedFinding[]) => void {
  const output = new Output(file, "baseline", inputsOf(project));
  const entryOf = (finding: ReportedFinding) => ({
    fingerprint: fingerprint(finding, dirname(file)),
    rule: finding.rule,
    file: portablePath(dirname(file), finding.span.file),
    message: finding.message,
  });
  return (findings) => output.write(jsonDocument({ findings: findings.map(entryOf) }));
}

/** Tells whether a finding is new. */
export function readBaseline(file: string): (finding: ReportedFinding) => boolean {
  const text = readText(file);
  let content: { version?: unknown; findings?: unknown } | null;
  try {
    content = parseJson(text) as typeof content;
  } catch (error) {
    throw new UsageError(`cannot read the baseline ${file}: ${(error as Error).message}`);
  }
  const entries = content?.version === 1 && Array.isArray(content.findings) ? content.findings : undefined;
  const known = new Set(entries?.map((entry: { fingerprint?: unknown } | null) => entry?.fingerprint));
  if (!entries || known.has(undefined))
    throw new UsageError(`${file} is no baseline of version 1: make one with --write-baseline`);
  return (finding) => !known.has(fingerprint(finding, dirname(file)));
}
