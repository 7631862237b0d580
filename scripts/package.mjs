// Writes deltalens.vsix. The packages that cannot be bundled travel in dist/node_modules, for every platform.
import { createVSIX } from "@vscode/vsce";
import { cpSync, existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";

const root = path.dirname(import.meta.dirname);

/** By package, what it needs at run time. */
const UNBUNDLED = {
  "tree-sitter": ["index.js", "prebuilds"],
  "tree-sitter-cpp": ["prebuilds", "tree-sitter-cpp.wasm"],
  "web-tree-sitter": ["web-tree-sitter.cjs", "web-tree-sitter.wasm"],
  "node-gyp-build": ["index.js", "node-gyp-build.js"],
  "z3-solver": ["build"],
  "async-mutex": ["lib"],
  tslib: ["tslib.js"],
  yaml: ["dist"],
};
const NOTICES = ["package.json", "LICENSE", "LICENSE.txt"];

// Staging keeps these copies from hiding the checkout's own packages.
const stage = mkdtempSync(path.join(tmpdir(), "deltalens-vsix-"));
const copy = (from, to) =>
  existsSync(from) && cpSync(from, path.join(stage, to), { recursive: true, dereference: true });
try {
  const own = [...NOTICES, "README.md", ".vscodeignore", "client", "dist", "docs", "examples", "schemas", "syntaxes"];
  for (const entry of own) copy(path.join(root, entry), entry);
  for (const [name, parts] of Object.entries(UNBUNDLED)) {
    for (const part of [...NOTICES, ...parts]) {
      copy(path.join(root, "node_modules", name, part), path.join("dist/node_modules", name, part));
    }
  }
  await createVSIX({
    cwd: stage,
    packagePath: path.join(root, "deltalens.vsix"),
    dependencies: false,
    allowMissingRepository: true,
    rewriteRelativeLinks: false,
    skipLicense: true,
  });
} finally {
  rmSync(stage, { recursive: true, force: true });
}
