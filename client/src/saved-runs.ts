// Saves the witness of a run or its waveforms, and says where they went and how to replay it.
import { dirname, isAbsolute, relative } from "node:path";
import * as vscode from "vscode";
import type { ViewDesign, WitnessFormat } from "../../server/src/lsp/protocol";
import type { Waveforms } from "../../server/src/pipeline/waveforms";
import { flagsAt } from "./command-line";
import { notificationText } from "../../server/src/lsp/markdown";
import { commandText } from "./shell";

export interface Run {
  readonly design: ViewDesign;
  readonly witness: object;
  /** Undefined where the user has cancelled, or been told why there are none. */
  waveforms(): Promise<Waveforms | undefined>;
}

const FILTERS = { json: { Witness: ["json"] }, vcd: { "Value change dump": ["vcd"] } };
const COPY = "Copy Command";
const SAVE_WITNESS = "Save Witness";

const folderOf = ({ root }: ViewDesign): string =>
  vscode.workspace.getWorkspaceFolder(vscode.Uri.file(root))?.uri.fsPath ?? dirname(root);

function replayCommand(design: ViewDesign, witness: string): string {
  const shown = (path: string) => {
    const near = relative(folderOf(design), path);
    return near.startsWith("..") || near.startsWith("-") || isAbsolute(near) ? path : near;
  };
  const run = design.run === undefined ? [] : [`--run=${design.run}`];
  return commandText([
    "deltalens",
    "sim",
    shown(design.root),
    ...run,
    ...flagsAt(design.root),
    "--replay",
    shown(witness),
  ]);
}

const inform = (text: string, action: string) => vscode.window.showInformationMessage(notificationText(text), action);

async function saveWitness({ design, witness }: Run, target: vscode.Uri): Promise<void> {
  await vscode.workspace.fs.writeFile(target, Buffer.from(`${JSON.stringify(witness, undefined, 2)}\n`));
  const command = replayCommand(design, target.fsPath);
  const text = `Saved ${target.fsPath}. To replay it, run this in ${folderOf(design)}: ${command}`;
  if (await inform(text, COPY)) await vscode.env.clipboard.writeText(command);
}

async function saveWaveforms(run: Run, target: vscode.Uri): Promise<void> {
  const waveforms = await run.waveforms();
  if (!waveforms) return;
  const { text, endsAt, cutBecause } = waveforms;
  await vscode.workspace.fs.writeFile(target, Buffer.from(text));
  const extent = cutBecause
    ? `It stops at ${endsAt}, since ${cutBecause}`
    : `It holds the run to its end, at ${endsAt}`;
  const next = "Open it in a viewer such as GTKWave. To replay the run with deltalens sim --replay, save its witness.";
  if (await inform(`Saved ${target.fsPath}. ${extent}. ${next}`, SAVE_WITNESS)) await saveRun("json", run);
}

export async function saveRun(format: WitnessFormat, run: Run): Promise<void> {
  if (!vscode.workspace.isTrusted) return;
  const defaultUri = vscode.Uri.joinPath(vscode.Uri.file(folderOf(run.design)), `witness.${format}`);
  const target = await vscode.window.showSaveDialog({ defaultUri, filters: FILTERS[format] });
  if (target) await (format === "json" ? saveWitness : saveWaveforms)(run, target);
}
