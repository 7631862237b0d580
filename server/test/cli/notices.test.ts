// The licences that travel with the product.
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";

test("each package that a bundle holds has its licence in the notices", () => {
  // The bundler names each file that it took in a comment.
  const bundles = readdirSync("dist").filter((file) => file.endsWith(".js"));
  const comments = bundles.flatMap((file) => [
    ...readFileSync(`dist/${file}`, "utf8").matchAll(/^ *\/\/ \S*node_modules\/((?:@[^/]+\/)?[^/]+)\//gm),
  ]);
  const held = new Set([...comments.map(([, name]) => name), "z3-solver", "web-tree-sitter", "yaml"]);
  expect(held).toContain("vscode-languageclient");
  const notices = readFileSync("dist/THIRD-PARTY-NOTICES.txt", "utf8").split(/^={80}\n(?=\S+ \d)/m);
  for (const name of held)
    expect(
      notices.find((notice) => notice.startsWith(`${name} `)),
      name,
    ).toMatch(/copyright|licen[cs]e agreement/i);
});
