// Baselines: the findings that a team has accepted, known by fingerprints that survive moved lines.
import { createHash } from "node:crypto";
import { dirname } from "node:path";
import { parseJson } from "../source/json";
import type { ReportedFinding } from "../workspace/report";
import { readText, writeText } from "./files";
import { jsonDocument } from "./findings-json";
import { portablePath } from "./sources";
import { UsageError } from "./terminal";

/** A key starts with its file, which is taken relative to `folder` so that the checkout may lie anywhere. */
export function fingerprint({ key, span }: ReportedFinding, folder: string): string {
  const portable = portablePath(folder, span.file) + key.slice(span.file.length);
  return createHash("sha256").update(portable).digest("hex").slice(0, 32);
}

export function writeBaseline(file: string, findings: readonly ReportedFinding[]): void {
  const entries = findings.map((finding) => ({
    fingerprint: fingerprint(finding, dirname(file)),
    rule: finding.rule,
    file: portablePath(dirname(file), finding.span.file),
    message: finding.message,
  }));
  writeText(file, jsonDocument({ findings: entries }));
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
