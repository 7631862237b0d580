// Runs the `deltalens` command with the editor's settings, or spells it out for the user.
import { spawn, type ChildProcessWithoutNullStreams } from "node:child_process";
import { join } from "node:path";
import * as vscode from "vscode";
import type { EditorSettings } from "../../server/src/lsp/protocol";
import { flagsOf } from "../../server/src/lsp/settings";

/** Those of the workspace folder around a path. */
export function flagsAt(path: string): string[] {
  const folder = vscode.workspace.getWorkspaceFolder(vscode.Uri.file(path));
  const settings = vscode.workspace.getConfiguration(undefined, folder).get<EditorSettings>("deltalens") ?? {};
  const roots = [folder ?? [], vscode.workspace.workspaceFolders ?? []].flat().map(({ uri }) => uri.fsPath);
  return flagsOf(settings, roots);
}

export function startCommand(
  args: readonly string[],
  cwd: string,
  signal: AbortSignal,
): ChildProcessWithoutNullStreams {
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: "1" };
  const child = spawn(process.execPath, [join(__dirname, "cli.js"), ...args, ...flagsAt(cwd)], { cwd, env });
  signal.addEventListener("abort", () => child.kill());
  return child;
}
