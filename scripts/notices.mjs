// The licences of all the packages that the product holds, from what the bundler says it took.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { UNBUNDLED } from "./unbundled.mjs";

const LEGAL_FILE = /^(licen[cs]e|copying|notice|copyrightnotice|third-?party-?notices)/i;
const RULE = "=".repeat(80);

/** The innermost package around a file of a metafile, whose paths have forward slashes. */
const packageOf = (file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? [];

/** A manifest may give one on GitHub as OWNER/NAME. */
const addressOf = (repository) =>
  (repository.url ?? repository).replace(/^(github:)?(?=[\w-]+\/)/, "https://github.com/");

function noticeOf(folder) {
  const read = (name) => readFileSync(path.join(folder, name), "utf8");
  const { name, version, license, repository } = JSON.parse(read("package.json"));
  const files = readdirSync(folder).filter((file) => LEGAL_FILE.test(file));
  if (files.length === 0) throw new Error(`${name} has no licence file, and so cannot be passed on`);
  const heading = [RULE, `${name} ${version}`, `Licence: ${license}`, `Source: ${addressOf(repository)}`, RULE];
  return [heading.join("\n"), ...files.sort().map((file) => read(file).trim())].join("\n\n");
}

export function noticesFor(metafiles) {
  const bundled = metafiles.flatMap(({ outputs }) =>
    Object.values(outputs).flatMap(({ inputs }) => Object.keys(inputs)),
  );
  const carried = Object.keys(UNBUNDLED).map((name) => `node_modules/${name}`);
  const folders = new Set([...bundled.flatMap(packageOf), ...carried.filter((folder) => existsSync(folder))]);
  const notices = new Set([...folders].map(noticeOf).sort());
  const opening =
    "deltalens holds these packages, unchanged. The source of each is in its npm package, and at the address given.";
  return `${[opening, ...notices].join("\n\n")}\n`;
}
