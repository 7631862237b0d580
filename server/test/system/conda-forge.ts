// The programs that scripts/install-system-tools.sh takes from conda-forge.
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";

export function condaProgram(environment: "node-20" | "node-newest" | "actionlint", name: string): string {
  const cache = process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache");
  const program = join(cache, "deltalens/conda-forge", environment, "bin", name);
  if (existsSync(program)) return program;
  throw new Error(`This test needs ${program}. Put micromamba on the PATH, and run scripts/install-system-tools.sh.`);
}
