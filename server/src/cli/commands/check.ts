// `deltalens check`: the findings of every design, as the editor would show them.
import { resolve } from "node:path";
import { Check } from "../../workspace/check";
import { repairRaces } from "../../workspace/repairs";
import type { ProcessCount, ReportedFinding } from "../../workspace/report";
import { unusedSuppressions, type Checked } from "../../workspace/unused-suppressions";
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
  const { project, terminal } = invocation;
  const findings = new Map<string, ReportedFinding>();
  const processes = { total: 0, analysed: 0 };
  const checked: Checked[] = [];
  for (const [index, design] of project.designs.entries()) {
    terminal.progress(`[${index + 1}/${project.designs.length}] ${portablePath(terminal.folder, design.root)}`);
    const check = new Check(invocation.live(design));
    await check.run();
    await repairRaces(check);
    const report = check.report();
    for (const finding of report.findings) if (!findings.has(finding.key)) findings.set(finding.key, finding);
    processes.total += report.processes?.total ?? 0;
    processes.analysed += report.processes?.analysed ?? 0;
    checked.push(check.summary());
  }
  return { findings: [...findings.values(), ...unusedSuppressions(checked, project.parser)], processes };
}

export async function run(invocation: Invocation, { format, baseline, writeBaseline }: Options): Promise<number> {
  const { terminal, sources } = invocation;
  const isNew = baseline === undefined ? () => true : (await import("../baseline")).readBaseline(resolve(baseline));
  const all = await checkAll(invocation);
  if (writeBaseline !== undefined) {
    (await import("../baseline")).writeBaseline(resolve(writeBaseline), all.findings);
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
