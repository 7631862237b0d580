// `sim --native`: builds the exported C++ with the user's compiler, and runs it.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { constants, tmpdir } from "node:os";
import { join } from "node:path";
import { exported } from "./commands/export";
import type { Invocation } from "./invocation";
import { EXIT, UsageError } from "./terminal";

const USUAL_COMPILERS = ["c++", "g++", "clang++"];
const FLAGS = ["-std=c++17", "-O2", "-w"];
/** What a shell adds to the number of the signal that ended a program. */
const SIGNALLED = 128;

function findCompiler(): string {
  const named = process.env.CXX;
  const found = (named ? [named] : USUAL_COMPILERS).find((name) => !spawnSync(name, ["--version"]).error);
  if (found) return found;
  const missing = named
    ? `CXX names ${named}, which cannot be run`
    : `none of ${USUAL_COMPILERS.join(", ")} is on the PATH`;
  throw new UsageError(`--native needs a C++ compiler, and ${missing}. Without --native, sim needs none`);
}

export function runNatively(invocation: Invocation): number {
  const { terminal } = invocation;
  const compiler = findCompiler();
  const text = exported(invocation, { to: "cpp" });
  if (text === undefined) return EXIT.undecided;
  const folder = mkdtempSync(join(tmpdir(), "deltalens-"));
  const [source, program] = [join(folder, "model.cpp"), join(folder, "model")];
  try {
    writeFileSync(source, text);
    terminal.progress(`compiling with ${compiler}`);
    const built = spawnSync(compiler, [...FLAGS, source, "-o", program], { maxBuffer: Infinity });
    terminal.error(built.stderr);
    if (built.status !== 0) throw new UsageError(`${compiler} could not build the exported model`);
    const { status, signal, error } = spawnSync(program, { cwd: invocation.modelTerminal.folder, stdio: "inherit" });
    if (error) throw new UsageError(`the built model cannot be run: ${error.message}`);
    return status ?? SIGNALLED + constants.signals[signal!];
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
