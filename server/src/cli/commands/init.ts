// `deltalens init`: drafts deltalens.json, and says what is still missing.
import { writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { disk } from "../../base/source/disk";
import { CONFIGURATION_FILE } from "../../project/configuration";
import { byRootCause } from "../../pipeline/root-causes";
import { draft, MAX_DRAFTED_RUNS, readinessOf } from "../../batch/set-up";
import { counted, fullMessage } from "../../pipeline/wording";
import { explained } from "../files";
import { findingJson, jsonDocument } from "../findings-json";
import type { CommonOptions, Invocation } from "../invocation";
import { portablePath } from "../sources";
import { EXIT, printable } from "../terminal";

/** Returns a sentence on what it did, and the file if it wrote one. */
function write(invocation: Invocation): { outcome: string; written: string | undefined } {
  const { project, terminal, paths, overrides } = invocation;
  const [first = terminal.folder] = paths;
  const folder = paths.length === 1 && disk.kind(first) === "folder" ? first : terminal.folder;
  const file = join(folder, CONFIGURATION_FILE);
  // One further up would be hidden by a new one, and all that it says with it.
  const existing = disk.kind(file) ? file : project.configuration.file;
  if (existing !== undefined)
    return { outcome: `${portablePath(terminal.folder, existing)} exists, and was left as it is.`, written: undefined };

  const programs = invocation.designs().filter(({ kind }) => kind === "program");
  const sources = paths.some((path) => path !== folder)
    ? paths.map((path) => portablePath(dirname(file), path))
    : undefined;
  const { version, ...settings } = draft(folder, programs, overrides);
  const text = `${JSON.stringify({ version, sources, ...settings }, undefined, 2)}\n`;
  const written = portablePath(terminal.folder, file);
  explained(`write ${written}`, () => writeFileSync(file, text, { flag: "wx" }));
  if (settings.runs) return { outcome: `Wrote ${written}, with ${counted(programs.length, "run")}.`, written };
  const hint =
    programs.length > MAX_DRAFTED_RUNS
      ? ` There are ${programs.length} programs: add those that matter under "runs".`
      : "";
  return { outcome: `Wrote ${written}.${hint}`, written };
}

export async function run(invocation: Invocation, { format }: CommonOptions): Promise<number> {
  const { services, project, terminal, sources } = invocation;
  const { outcome, written } = write(invocation);
  const { elaborated, tried, notes } = await readinessOf(services, project.configuration, project.designs);
  const missing = byRootCause(notes);
  if (format === "json") {
    terminal.out(
      jsonDocument({ written: written ?? null, findings: missing.map((note) => findingJson(note, sources)) }),
    );
  } else {
    const lines = [
      outcome,
      ...(tried > 0 ? [`${elaborated.length} of ${counted(tried, "program")} tried came to sc_start.`] : []),
      missing.length > 0 ? "\nStill missing:" : 'Nothing is missing. Next: "deltalens check".',
      ...missing.map((note) => `${sources.label(note.span)}: ${fullMessage(note)}`),
    ];
    terminal.out(printable(`${lines.join("\n")}\n`));
  }
  return written === undefined ? EXIT.usage : EXIT.clean;
}
