// The packages that load files from their own folders, each with what it needs at run time. The VSIX carries those parts.
export const UNBUNDLED = {
  "tree-sitter": ["index.js", "prebuilds"],
  "tree-sitter-cpp": ["prebuilds"],
  "web-tree-sitter": ["web-tree-sitter.cjs", "web-tree-sitter.wasm"],
  "node-gyp-build": ["index.js", "node-gyp-build.js"],
  "z3-solver": ["build"],
  "async-mutex": ["lib"],
  tslib: ["tslib.js"],
  yaml: ["dist"],
};
