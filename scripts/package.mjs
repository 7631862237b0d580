// Writes deltalens.vsix. The packages that cannot be bundled travel in dist/node_modules, for every platform.
// Its argument, if any, is the HTTPS address at which the checkout's files are published.
import { createVSIX } from "@vscode/vsce";
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { UNBUNDLED } from "./unbundled.mjs";

const root = path.dirname(import.meta.dirname);
const [published] = process.argv.slice(2);

const OWN = [
  "package.json",
  "LICENSE",
  "NOTICE",
  ".vscodeignore",
  "client",
  "dist",
  "docs",
  "examples",
  "schemas",
  "syntaxes",
];
/** By its name in the VSIX, each page that VS Code and the Marketplace show of the extension. */
const PAGES = { "README.md": "client/README.md", "CHANGELOG.md": "CHANGELOG.md" };
const RELATIVE_LINK = /(!?)\[([^\]]*)\]\((?!\w+:|#)([^)]+)\)/g;

/** Neither follows a relative link. With no address to lead to, a picture is put into the page, and a link becomes text. */
function standalone(page) {
  return readFileSync(path.join(root, page), "utf8").replace(RELATIVE_LINK, (_, picture, text, link) => {
    const target = path.posix.join(path.posix.dirname(page), link);
    if (published) return `${picture}[${text}](${published.replace(/\/$/, "")}/${target})`;
    return picture ? `![${text}](data:image/png;base64,${readFileSync(path.join(root, target), "base64")})` : text;
  });
}

// Staging keeps these copies from hiding the checkout's own packages.
const stage = mkdtempSync(path.join(tmpdir(), "deltalens-vsix-"));
const copy = (from, to) => cpSync(path.join(root, from), path.join(stage, to), { recursive: true, dereference: true });
try {
  for (const entry of OWN) copy(entry, entry);
  for (const [name, page] of Object.entries(PAGES)) writeFileSync(path.join(stage, name), standalone(page));
  for (const [name, parts] of Object.entries(UNBUNDLED)) {
    const folder = path.join("node_modules", name);
    // The native ones are optional.
    if (!existsSync(path.join(root, folder))) continue;
    for (const part of ["package.json", ...parts]) copy(path.join(folder, part), path.join("dist", folder, part));
  }
  await createVSIX({
    cwd: stage,
    packagePath: path.join(root, "deltalens.vsix"),
    dependencies: false,
    allowMissingRepository: true,
    // This also makes vsce insist on pictures that the Marketplace takes.
    rewriteRelativeLinks: published !== undefined,
  });
} finally {
  rmSync(stage, { recursive: true, force: true });
}
