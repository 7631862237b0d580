// Type-aware rules on the source and the tests, and the layering of the server.
import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";
import noNameTests from "./scripts/lint/no-name-tests.mjs";

/** A folder imports only from those before it. Those joined by `+` may import from each other. */
const LAYERS = `base frontend/preprocess frontend/syntax+frontend/items model ir frontend/semantics
  frontend/lowering execution kernel
  analysis/effects analysis/pairs+analysis/commutation analysis/iterators analysis/explore+analysis/monitors analysis/components analysis/verify
  analysis/statistics diagnostics export project pipeline editor batch lsp cli`
  .split(/\s+/)
  .map((layer) => layer.split("+"));

const ADAPTERS = ["lsp", "cli"];

/** How a file of `folder` spells the way into `other`, after its last `../`. */
function wayInto(other, folder) {
  const [parent, child] = other.split("/");
  return child && folder.startsWith(`${parent}/`) ? child : other;
}

function layerRule(folder, later) {
  const patterns = later.map((other) => ({
    regex: `^(\\.\\./)+${wayInto(other, folder)}/`,
    message: `${folder}/ comes before ${other}/, and may not import from it.`,
  }));
  if (folder !== "lsp") patterns.push({ group: ["vscode-languageserver*"], message: "Only lsp/ knows the protocol." });
  if (folder !== "frontend/syntax")
    patterns.push({ regex: "^(web-)?tree-sitter", message: "Only frontend/syntax/ sees tree-sitter." });
  return {
    files: [`server/src/${folder}/**/*.ts`],
    rules: {
      "no-restricted-imports": ["error", { patterns }],
      "no-console": ADAPTERS.includes(folder) ? "off" : "error",
    },
  };
}

const unusedVariables = ["error", { argsIgnorePattern: "^_", varsIgnorePattern: "^_", ignoreRestSiblings: true }];

export default defineConfig(
  { ignores: ["dist/", "test-fixtures/"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ["**/*.ts"],
    extends: [typescript.configs.recommended],
    rules: { "@typescript-eslint/no-unused-vars": unusedVariables },
  },
  {
    files: ["{server,client}/src/**/*.ts"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      eqeqeq: "error",
      "@typescript-eslint/no-unused-vars": unusedVariables,
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
    },
  },
  {
    files: ["server/src/**/*.ts"],
    plugins: { deltalens: { rules: { "no-name-tests": noNameTests } } },
    rules: { "deltalens/no-name-tests": "error" },
  },
  {
    // Tests read untyped JSON, so of the type-aware rules they get those that catch an assertion which is never awaited.
    files: ["{server,client}/test/**/*.ts"],
    languageOptions: { parserOptions: { project: "tsconfig.tests.json", tsconfigRootDir: import.meta.dirname } },
    rules: {
      "@typescript-eslint/no-explicit-any": "off",
      "@typescript-eslint/await-thenable": "error",
      "@typescript-eslint/no-floating-promises": "error",
      "@typescript-eslint/no-misused-promises": "error",
    },
  },
  LAYERS.flatMap((folders, index) => folders.map((folder) => layerRule(folder, LAYERS.slice(index + 1).flat()))),
);
