// Accellera's examples, as Debian's libsystemc-doc installs them.
import { execFileSync } from "node:child_process";
import { cpSync } from "node:fs";
import { dirname, join } from "node:path";
import { folderWith } from "../cli/command";

const installed = execFileSync("dpkg", ["-L", "libsystemc-doc"], { encoding: "utf8" }).split("\n");

export const EXAMPLES = dirname(installed.find((path) => path.endsWith("/examples/sysc"))!);

/** A temporary folder with copies of these, such as `sysc/simple_bus`. One of `tlm` also needs `tlm/common`. */
export function accelleraExamples(...names: string[]): string {
  const folder = folderWith({});
  for (const name of names) cpSync(join(EXAMPLES, name), join(folder, name), { recursive: true });
  return folder;
}
