#!/usr/bin/env node
// Starts the bundle from V8's code cache, which the build writes. A cache of another Node version is ignored.
import { closeSync, existsSync, fstatSync, openSync, readFileSync, readSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";
import { isMainThread } from "node:worker_threads";

const BUNDLE = "deltalens.js";

/** The language server's own thread analyses nothing, and has a small cache to itself. */
const analyses = !isMainThread || process.argv[2] !== "lsp";
/** A simulation needs a compiler that no analysis does, and none of the searches. */
const simulates = isMainThread && process.argv[2] === "sim";
const purpose = simulates ? "simulation" : analyses ? "analysis" : "protocol";
/** A tarball takes its caches to other machines, and V8's own check of a cache does not tell all builds apart. */
const cache = join(__dirname, `${purpose}-${process.version}-${process.platform}-${process.arch}.cache`);
const path = join(__dirname, BUNDLE);

/** The bundle is ASCII. It is read into its wrapper, since joining strings would copy its megabytes once more. */
function wrappedBundle(): string {
  const [before, after] = ["(function (require, module, __filename, __dirname) {", "\n})"];
  const descriptor = openSync(path, "r");
  const { size } = fstatSync(descriptor);
  const bytes = Buffer.allocUnsafe(before.length + size + after.length);
  bytes.write(before);
  const end = before.length + readSync(descriptor, bytes, before.length, size, 0);
  closeSync(descriptor);
  return bytes.toString("latin1", 0, end + bytes.write(after, end));
}

const script = new Script(wrappedBundle(), {
  // The cache holds this name, and should not hold the folder of the build.
  filename: BUNDLE,
  cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
});

// A changed flag voids every code cache, Node's own too. So the modules that the bundle will need are loaded first.
// An `import` without names would not do, since the bundler drops it.
for (const name of ["child_process", "crypto", "module", "os", "tty"]) module.require(`node:${name}`);

const HAS_INTERRUPT_BUDGET = process.versions.node.startsWith("20.");
/** A server that has worked this long holds a large simulator, whose many functions each run a little at every edit. */
const BUSY_MICROSECONDS = 8e6;

function optimiseSoonerOnceBusy(): void {
  const timer = setInterval(() => {
    if (process.cpuUsage().user < BUSY_MICROSECONDS) return;
    setFlagsFromString("--interrupt-budget=132000");
    clearInterval(timer);
  }, 1000).unref();
}

if (process.env.DELTALENS_WRITE_CODE_CACHE) {
  if (isMainThread) process.on("exit", () => writeFileSync(cache, script.createCachedData()));
} else if (analyses) {
  // Node 20 optimises code that the front end runs only briefly, which doubles the work of a check. Later ones lack the flag.
  if (HAS_INTERRUPT_BUDGET) setFlagsFromString("--interrupt-budget=1000000");
  // Left alone, V8 lets garbage grow to three times the live heap, and a server runs all day beside an editor.
  // A simulation's memory lies outside that heap.
  if (!simulates) setFlagsFromString(`--heap-growing-percent=${isMainThread ? 50 : 25}`);
  // V8 would keep the source of each version of each function that an edit has had compiled.
  if (process.argv[2] === "lsp") setFlagsFromString("--no-compilation-cache");
} else if (HAS_INTERRUPT_BUDGET) optimiseSoonerOnceBusy();

// Ending outright spares the time that it takes to free the heap.
if (isMainThread) process.once("beforeExit", () => process.exit());

const bundle = script.runInThisContext() as (...commonJsScope: unknown[]) => void;
bundle(require, module, path, __dirname);
