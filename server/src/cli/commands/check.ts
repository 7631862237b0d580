// `deltalens check`: the findings of every design, as the editor would show them.
import { resolve } from "node:path";
import { designName, type DesignSources } from "../../project/design-sources";
import { type BatchResults, checkDesigns } from "../../batch/batch";
import type { DesignResult } from "../../batch/checker";
import type { DesignSummary, ProcessCount, ReportedFinding } from "../../pipeline/report";
import { byRootCause } from "../../pipeline/root-causes";
import { unusedSuppressions } from "../../pipeline/unused-suppressions";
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

/** All that is printed, in any format. It is what the cache keeps. */
interface Results {
  readonly findings: readonly ReportedFinding[];
  readonly processes: ProcessCount;
  readonly designs: readonly DesignSummary[];
  /** The programs that were left out. */
  readonly withoutRun: readonly string[];
}

/** Shows progress meanwhile. After Ctrl-C each design gives what is known of it. */
async function checkProject(invocation: Invocation): Promise<BatchResults & { interrupted: boolean }> {
  const { project, terminal, services, cache, units } = invocation;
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
    current = `[${done + 1}/${project.designs.length}] ${designName(design, portablePath(terminal.folder, design.root))}`;
  };
  const watched = {
    ...services,
    checkCancelled,
    trace: (work: string) => terminal.progress(`${shownAt} s ${current}: ${work}`),
  };
  try {
    const { interruption } = listener;
    const checked = await checkDesigns(watched, project.configuration, project.designs, {
      announce,
      interruption,
      cache,
      units,
    });
    return { ...checked, interrupted: isInterrupted(interruption) };
  } finally {
    await listener.close();
  }
}

function merged(results: readonly DesignResult[], { project }: Invocation): Results {
  const { configuration } = project;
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
    withoutRun: project.withoutRun,
  };
}

function noteWithoutRun(roots: readonly string[], { terminal }: Invocation): void {
  if (roots.length === 0) return;
  const names = listed(roots.map((root) => portablePath(terminal.folder, root)));
  terminal.error(printable(`deltalens: not checked, for want of a run in deltalens.json: ${names}\n`));
}

async function resultsOf(invocation: Invocation): Promise<{ all: Results; interrupted: boolean }> {
  const { cache, units, request } = invocation;
  const known = cache?.recall<Results>(request);
  noteWithoutRun((known ?? invocation.project).withoutRun, invocation);
  if (known) return { all: known, interrupted: false };
  const { results, outcomes, interrupted } = await checkProject(invocation);
  const all = merged(results, invocation);
  units?.keep();
  cache?.keep(request, all, outcomes);
  return { all, interrupted };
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
  const { all, interrupted } = await resultsOf(invocation);
  if (accept && !interrupted) {
    accept(all.findings);
    terminal.error(`Accepted in ${writeBaseline}: ${summaryText(all.findings, all.processes)}`);
    return EXIT.clean;
  }

  const findings = byRootCause(all.findings.filter(isNew));
  await print({ ...all, findings }, invocation, format);
  return interrupted ? EXIT.interrupted : statusOf(findings);
}
