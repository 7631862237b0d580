// `deltalens check`: the findings of every design, as the editor would show them.
import { resolve } from "node:path";
import { checkDesigns } from "../../workspace/batch";
import type { ProcessCount, ReportedFinding } from "../../workspace/report";
import { unusedSuppressions } from "../../workspace/unused-suppressions";
import { findingJson, jsonDocument } from "../findings-json";
import { findingText, summaryText } from "../findings-text";
import type { CommonOptions, Invocation } from "../invocation";
import { portablePath } from "../sources";
import { EXIT } from "../terminal";

export interface Options extends CommonOptions {
  readonly baseline?: string;
  readonly writeBaseline?: string;
}

async function checkAll(invocation: Invocation): Promise<{ findings: ReportedFinding[]; processes: ProcessCount }> {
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
  return { findings: [...findings.values(), ...unusedSuppressions(checked, project.parser)], processes };
}

export async function run(invocation: Invocation, { format, baseline, writeBaseline }: Options): Promise<number> {
  const { terminal, sources } = invocation;
  const isNew = baseline === undefined ? () => true : (await import("../baseline")).readBaseline(resolve(baseline));
  const accept =
    writeBaseline && (await import("../baseline")).baselineWriter(resolve(writeBaseline), invocation.project);
  const all = await checkAll(invocation);
  if (accept) {
    accept(all.findings);
    terminal.error(`Accepted in ${writeBaseline}: ${summaryText(all.findings, all.processes)}`);
    return EXIT.clean;
  }

  const findings = all.findings.filter(isNew);
  if (format === "json") {
    terminal.out(
      jsonDocument({ findings: findings.map((finding) => findingJson(finding, sources)), processes: all.processes }),
    );
  } else if (format === "sarif") {
    terminal.out(`${JSON.stringify((await import("../sarif")).sarifLog(findings, sources), undefined, 2)}\n`);
  } else {
    for (const finding of findings) terminal.out(`${findingText(finding, sources, terminal.colours)}\n`);
    terminal.out(summaryText(findings, all.processes));
  }
  return findings.some(({ severity }) => severity !== "information") ? EXIT.found : EXIT.clean;
}
