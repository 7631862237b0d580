// The folders that this machine's compiler searches without being told, for the adapters to hand to the core.
import { delimiter, join, resolve } from "node:path";
import type { FileSystem } from "./file-system";

const USUAL_FOLDERS = [
  "usr/local/include",
  "opt/homebrew/include",
  "usr/include/x86_64-linux-gnu",
  "usr/include/aarch64-linux-gnu",
  "usr/include",
];

export interface InstalledHeaders {
  /** From `CPATH`, which counts as `-I`. */
  readonly includes: readonly string[];
  /** From `CPLUS_INCLUDE_PATH` and `C_INCLUDE_PATH`, which count as `-isystem`. */
  readonly systemIncludes: { readonly c: readonly string[]; readonly "c++": readonly string[] };
  readonly folders: readonly string[];
}

export const foldersOfSystem = (files: FileSystem, sysroot: string): string[] =>
  USUAL_FOLDERS.map((folder) => join(sysroot, folder)).filter((folder) => files.kind(folder) === "folder");

export function installedHeaders(files: FileSystem, environment: NodeJS.ProcessEnv): InstalledHeaders {
  const listed = (variable: string): string[] =>
    (environment[variable] ?? "").split(delimiter).flatMap((folder) => (folder ? resolve(folder) : []));
  return {
    includes: listed("CPATH"),
    systemIncludes: { c: listed("C_INCLUDE_PATH"), "c++": listed("CPLUS_INCLUDE_PATH") },
    folders: [
      ...listed("SYSTEMC_HOME").map((home) => join(home, "include")),
      ...foldersOfSystem(files, listed("DELTALENS_SYSROOT")[0] ?? resolve("/")),
    ],
  };
}
