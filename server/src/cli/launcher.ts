#!/usr/bin/env node
// Starts the bundle from V8's code cache, which the build writes. A cache of another Node version is ignored.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";
import { isMainThread } from "node:worker_threads";

// Node 20 optimises code that the front end runs only briefly, which doubles the work of a check. Later ones lack the flag.
if (isMainThread && process.versions.node.startsWith("20.")) setFlagsFromString("--interrupt-budget=1000000");

// Left alone, V8 lets garbage grow to three times the live heap, and a server runs all day beside an editor.
if (isMainThread) setFlagsFromString("--heap-growing-percent=50");

const filename = join(__dirname, "deltalens.js");
const cache = join(__dirname, "deltalens.cache");

const script = new Script(`(function (require, module, __filename, __dirname) {${readFileSync(filename, "utf8")}\n})`, {
  filename,
  cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
});
if (process.env.DELTALENS_WRITE_CODE_CACHE) process.on("exit", () => writeFileSync(cache, script.createCachedData()));

const bundle = script.runInThisContext() as (...commonJsScope: unknown[]) => void;
bundle(require, module, filename, __dirname);
