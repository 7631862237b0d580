// Bundles the command, its workers and the extension into dist/, beside the grammar, the packed library model and the notices.
import { build } from "esbuild";
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { noticesFor } from "./notices.mjs";

process.chdir(path.dirname(import.meta.dirname));

const workers = readdirSync("server/src", { recursive: true }).filter((file) => file.endsWith(".worker.ts"));

/** Of all that decides a result, so that no build takes another's from the cache. */
function digestOfBuild() {
  const hash = createHash("sha256").update(readFileSync("package-lock.json"));
  for (const folder of ["server/src", "server/library"]) {
    const files = readdirSync(folder, { recursive: true }).map((name) => path.join(folder, name));
    for (const file of files.sort()) if (statSync(file).isFile()) hash.update(file).update(readFileSync(file));
  }
  return hash.digest("hex");
}

// The library pack is slow to make, and is kept while its headers are unchanged.
for (const stale of existsSync("dist") ? readdirSync("dist") : [])
  if (/\.(js|cache)$/.test(stale)) rmSync(path.join("dist", stale));
const forNode = await build({
  entryPoints: {
    cli: "server/src/cli/launcher.ts",
    deltalens: "server/src/cli/main.ts",
    extension: "client/src/extension.ts",
    "layout.worker": "client/src/drawing/layout.worker.ts",
    ...Object.fromEntries(workers.map((file) => [path.basename(file, ".ts"), path.join("server/src", file)])),
  },
  outdir: "dist",
  bundle: true,
  platform: "node",
  target: "node20",
  logLevel: "warning",
  metafile: true,
  loader: { ".css": "text" },
  // These load native code or WebAssembly from their own folders.
  external: ["tree-sitter", "tree-sitter-cpp", "web-tree-sitter", "z3-solver", "vscode"],
  // Its CommonJS build hides its imports from bundlers.
  alias: { "jsonc-parser": "jsonc-parser/lib/esm/main.js" },
  // Code that comes from V8's cache cannot import(), but it can require().
  supported: { "dynamic-import": false },
  define: {
    "import.meta.dirname": "__dirname",
    "import.meta.url": "__filename",
    BUILD_DIGEST: JSON.stringify(digestOfBuild()),
  },
});

const forViews = await build({
  entryPoints: ["client/webview/viewer.ts"],
  outdir: "dist",
  bundle: true,
  logLevel: "warning",
  metafile: true,
});
writeFileSync("dist/THIRD-PARTY-NOTICES.txt", noticesFor([forNode.metafile, forViews.metafile]));

// tree-sitter-cpp has this very file, but npm drops that package wherever its addon neither loads nor compiles.
const grammar = createRequire(import.meta.url).resolve("@vscode/tree-sitter-wasm/wasm/tree-sitter-cpp.wasm");
writeFileSync("dist/tree-sitter-cpp.wasm", readFileSync(grammar));

// The launcher reads the bundle as ASCII, and esbuild leaves other characters in comments and regular expressions.
const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
writeFileSync("dist/deltalens.js", readFileSync("dist/deltalens.js", "utf8").replace(/[\u0080-\uffff]/g, escaped));

for (const step of ["pack-library", "write-code-caches"])
  execFileSync(process.execPath, [`scripts/${step}.mjs`], { stdio: "inherit" });
