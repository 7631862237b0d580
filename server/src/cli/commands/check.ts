// `deltalens check`: the findings of every design, as the editor would show them.
import { resolve } from "node:path";
import { checkDesigns } from "../../workspace/batch";
import type { DesignSummary, ProcessCount, ReportedFinding } from "../../workspace/report";
import { byRootCause } from "../../workspace/root-causes";
import { unusedSuppressions } from "../../workspace/unused-suppressions";
import { listed } from "../../workspace/wording";
import { reachText, unelaboratedText } from "../designs-text";
import { designJson, findingJson, jsonDocument } from "../findings-json";
import { findingText, summaryText } from "../findings-text";
import type { CommonOptions, Invocation } from "../invocation";
import { portablePath } from "../sources";
import { EXIT, printable } from "../terminal";

export interface Options extends CommonOptions {
  readonly baseline?: string;
  readonly writeBaseline?: string;
}

interface Results {
  readonly findings: readonly ReportedFinding[];
  readonly processes: ProcessCount;
  readonly designs: readonly DesignSummary[];
}

async function checkAll(invocation: Invocation): Promise<Results> {
  const { project, terminal, services } = invocation;
  const { designs, configuration } = project;
  const results = await checkDesigns(services, configuration, designs, (done, { root }) =>
    terminal.progress(`[${done + 1}/${designs.length}] ${portablePath(terminal.folder, root)}`),
  );
  const findings = new Map<string, ReportedFinding>();
  const processes = { total: 0, analysed: 0 };
  for (const result of results) {
    for (const finding of result.findings) if (!findings.has(finding.key)) findings.set(finding.key, finding);
    processes.total += result.processes?.total ?? 0;
    processes.analysed += result.processes?.analysed ?? 0;
  }
  const checked = results.map((result) => ({ ...result, configuration }));
  return {
    findings: [...findings.values(), ...unusedSuppressions(checked, project.parser)],
    processes,
    designs: results.flatMap(({ design }) => design ?? []),
  };
}

async function print({ findings, processes, designs }: Results, invocation: Invocation, format: Options["format"]) {
  const { terminal, sources } = invocation;
  const coverage = { processes, designs: designs.map((design) => designJson(design, sources)) };
  if (format === "json") {
    terminal.out(jsonDocument({ findings: findings.map((finding) => findingJson(finding, sources)), ...coverage }));
  } else if (format === "sarif") {
    const { sarifLog } = await import("../sarif");
    terminal.out(`${JSON.stringify(sarifLog(findings, sources, coverage), undefined, 2)}\n`);
  } else {
    const nameOf = ({ root, run }: DesignSummary) => portablePath(terminal.folder, root) + (run ? ` (${run})` : "");
    terminal.out(unelaboratedText(designs, nameOf));
    for (const finding of findings) terminal.out(`${findingText(finding, sources, terminal.colours)}\n`);
    terminal.out(reachText(designs, nameOf) + summaryText(findings, processes));
  }
}

function statusOf(findings: readonly ReportedFinding[]): number {
  if (findings.some(({ severity }) => severity !== "information")) return EXIT.found;
  return findings.some(({ rule }) => rule === "not-analysed") ? EXIT.undecided : EXIT.clean;
}

export async function run(invocation: Invocation, { format, baseline, writeBaseline }: Options): Promise<number> {
  const { terminal } = invocation;
  const isNew = baseline === undefined ? () => true : (await import("../baseline")).readBaseline(resolve(baseline));
  const accept =
    writeBaseline && (await import("../baseline")).baselineWriter(resolve(writeBaseline), invocation.project);
  const others = invocation.project.withoutRun.map((root) => portablePath(terminal.folder, root));
  if (others.length > 0)
    terminal.error(printable(`deltalens: not checked, for want of a run in deltalens.json: ${listed(others)}\n`));
  const all = await checkAll(invocation);
  if (accept) {
    accept(all.findings);
    terminal.error(`Accepted in ${writeBaseline}: ${summaryText(all.findings, all.processes)}`);
    return EXIT.clean;
  }

  const findings = byRootCause(all.findings.filter(isNew));
  await print({ ...all, findings }, invocation, format);
  return statusOf(findings);
}
