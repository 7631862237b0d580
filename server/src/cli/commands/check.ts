// `deltalens check`: the findings of every design, as the editor would show them.
import { resolve } from "node:path";
import { designName, type DesignSources } from "../../project/design-sources";
import { checkProject, type ProjectReport } from "../../batch/check-project";
import { joinRaces } from "../../pipeline/joined-races";
import type { DesignSummary, ReportedFinding } from "../../pipeline/report";
import { byRootCause } from "../../pipeline/root-causes";
import { isInterrupted, watchdog } from "../../batch/watchdog";
import { listed } from "../../pipeline/wording";
import { reachText, unelaboratedText } from "../designs-text";
import { designJson, findingJson, jsonDocument } from "../findings-json";
import { findingText, summaryText } from "../findings-text";
import { InterruptionListener } from "../interruption";
import type { CommonOptions, Invocation } from "../invocation";
import { portablePath } from "../sources";
import { EXIT, printable } from "../terminal";

export interface Options extends CommonOptions {
  readonly baseline?: string;
  readonly writeBaseline?: string;
}

/** Shows progress meanwhile. After Ctrl-C each design gives what is known of it. */
async function reportOf(invocation: Invocation): Promise<{ report: ProjectReport; interrupted: boolean }> {
  const { terminal, services, cache } = invocation;
  const listener = new InterruptionListener();
  const watch = watchdog(listener.interruption);
  let current = "";
  let shownAt = 0;
  const checkCancelled = (): void => {
    watch();
    const seconds = Math.floor(performance.now() / 1000);
    if (seconds === shownAt) return;
    shownAt = seconds;
    listener.poll();
    terminal.progress(`${seconds} s ${current}`);
  };
  const announce = (done: number, design: DesignSources): void => {
    current = `[${done + 1}/${invocation.project.designs.length}] ${designName(design, portablePath(terminal.folder, design.root))}`;
  };
  const watched = {
    ...services,
    checkCancelled,
    trace: (work: string) => terminal.progress(`${shownAt} s ${current}: ${work}`),
  };
  try {
    const { interruption } = listener;
    const options = { announce, interruption, cache };
    const report = await checkProject(watched, (symbolsOf) => invocation.findProject(symbolsOf), options);
    return { report, interrupted: isInterrupted(interruption) };
  } finally {
    await listener.close();
  }
}

function noteWithoutRun(roots: readonly string[], { terminal }: Invocation): void {
  if (roots.length === 0) return;
  const names = listed(roots.map((root) => portablePath(terminal.folder, root)));
  terminal.error(printable(`deltalens: not checked, for want of a run in deltalens.json: ${names}\n`));
}

async function print(
  { findings, processes, designs }: ProjectReport,
  invocation: Invocation,
  format: Options["format"],
) {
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
  const { report, interrupted } = await reportOf(invocation);
  noteWithoutRun(report.withoutRun, invocation);
  if (accept && !interrupted) {
    accept(report.findings);
    terminal.error(`Accepted in ${writeBaseline}: ${summaryText(report.findings, report.processes)}`);
    return EXIT.clean;
  }

  const findings = byRootCause(joinRaces(report.findings.filter(isNew)));
  await print({ ...report, findings }, invocation, format);
  return interrupted ? EXIT.interrupted : statusOf(findings);
}
