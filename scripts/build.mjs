// Bundles the command, its workers and the extension into dist/, beside the packed library model.
import { build } from "esbuild";
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readdirSync, rmSync } from "node:fs";
import path from "node:path";

process.chdir(path.dirname(import.meta.dirname));

const workers = readdirSync("server/src", { recursive: true }).filter((file) => file.endsWith(".worker.ts"));

// The library pack is slow to make, and is kept while its headers are unchanged.
for (const stale of existsSync("dist") ? readdirSync("dist") : [])
  if (/\.(js|cache)$/.test(stale)) rmSync(path.join("dist", stale));
await build({
  entryPoints: {
    cli: "server/src/cli/launcher.ts",
    deltalens: "server/src/cli/main.ts",
    extension: "client/src/extension.ts",
    ...Object.fromEntries(workers.map((file) => [path.basename(file, ".ts"), path.join("server/src", file)])),
  },
  outdir: "dist",
  bundle: true,
  platform: "node",
  target: "node20",
  logLevel: "warning",
  loader: { ".css": "text" },
  // These load native code or WebAssembly from their own folders.
  external: ["tree-sitter", "tree-sitter-cpp", "web-tree-sitter", "z3-solver", "vscode"],
  // Its CommonJS build hides its imports from bundlers.
  alias: { "jsonc-parser": "jsonc-parser/lib/esm/main.js" },
  // Code that comes from V8's cache cannot import(), but it can require().
  supported: { "dynamic-import": false },
  define: { "import.meta.dirname": "__dirname", "import.meta.url": "__filename" },
});

execFileSync(process.execPath, ["scripts/pack-library.mjs"], { stdio: "inherit" });

// A run on the example has V8 compile all that a usual run needs. Without the cache the command only starts slower.
spawnSync(process.execPath, ["dist/cli.js", "check", "examples/boiler.cpp"], {
  env: { ...process.env, DELTALENS_WRITE_CODE_CACHE: "1" },
  timeout: 30_000,
});
