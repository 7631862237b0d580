// Type-aware rules on the source and the tests, and the layering of the server.
import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

/** A folder imports only from those before it. */
const LAYERS = `query source preprocess syntax project semantics ir lowering runtime kernel design symbolic pairs
  iterators explore verify rules fixes statistics export workspace lsp cli`.split(/\s+/);

const ADAPTERS = ["lsp", "cli"];

function layerRule(layer, index) {
  const patterns = LAYERS.slice(index + 1).map((later) => ({
    regex: `^(\\.\\./)+${later}/`,
    message: `${layer}/ comes before ${later}/, and may not import from it.`,
  }));
  if (layer !== "lsp") patterns.push({ group: ["vscode-languageserver*"], message: "Only lsp/ knows the protocol." });
  if (layer !== "syntax") patterns.push({ regex: "^(web-)?tree-sitter", message: "Only syntax/ sees tree-sitter." });
  return {
    files: [`server/src/${layer}/**/*.ts`],
    rules: {
      "no-restricted-imports": ["error", { patterns }],
      "no-console": ADAPTERS.includes(layer) ? "off" : "error",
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
  LAYERS.map(layerRule),
);
