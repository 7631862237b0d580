// Bundles the command, the workers and the extension into dist/, beside the packed library model.
import { build } from "esbuild";
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import path from "node:path";

const root = path.dirname(import.meta.dirname);
process.chdir(root);

const workers = readdirSync("server/src", { recursive: true }).filter((file) => file.endsWith(".worker.ts"));

await build({
  entryPoints: {
    cli: "server/src/cli/main.ts",
    ...Object.fromEntries(workers.map((file) => [path.basename(file, ".ts"), path.join("server/src", file)])),
  },
  outdir: "dist",
  bundle: true,
  platform: "node",
  target: "node20",
  sourcemap: "linked",
  logLevel: "warning",
  // These load native code or WebAssembly from their own folders.
  external: ["tree-sitter", "tree-sitter-cpp", "web-tree-sitter", "z3-solver", "vscode"],
  define: { "import.meta.dirname": "__dirname", "import.meta.url": "__filename" },
});

if (existsSync("scripts/pack-library.mjs"))
  execFileSync(process.execPath, ["scripts/pack-library.mjs"], { stdio: "inherit" });
