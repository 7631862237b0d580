// Parses the library model into dist/library.pack, unless neither it nor the parser has changed.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";

const root = path.dirname(import.meta.dirname);
const inRoot = (name) => path.join(root, name);
const packPath = inRoot("dist/library.pack");
const stampPath = inRoot("dist/.library.stamp");

function fingerprint() {
  const hash = createHash("sha256");
  for (const folder of [
    "server/library",
    "server/src/base",
    "server/src/frontend/preprocess",
    "server/src/frontend/syntax",
  ]) {
    for (const name of readdirSync(inRoot(folder), { recursive: true }).sort()) {
      const file = path.join(root, folder, name);
      if (statSync(file).isFile()) hash.update(name).update(readFileSync(file));
    }
  }
  return hash.digest("hex");
}

async function loadPacker() {
  const { build } = await import("esbuild");
  const outfile = inRoot(`dist/.packer-${process.pid}.cjs`);
  const modules = ["frontend/syntax/pack/writer", "frontend/syntax/tree-sitter", "base/source/disk"];
  await build({
    stdin: { contents: modules.map((name) => `export * from "./${name}";`).join(""), resolveDir: inRoot("server/src") },
    outfile,
    bundle: true,
    platform: "node",
    define: { "import.meta.dirname": "__dirname" },
  });
  try {
    return createRequire(import.meta.url)(outfile);
  } finally {
    rmSync(outfile);
  }
}

// The stamp's first line is the fingerprint; the others are the faults that packing found.
const stamp = fingerprint();
const readStamp = () => readFileSync(stampPath, "utf8").split("\n");
if (!existsSync(packPath) || !existsSync(stampPath) || readStamp()[0] !== stamp) {
  mkdirSync(inRoot("dist"), { recursive: true });
  const { packLibrary, Grammar, disk } = await loadPacker();
  const { pack, faults } = packLibrary(disk, inRoot("server/library"), await Grammar.load());
  // Renamed into place, so that a server which is starting never reads half of it.
  writeFileSync(`${packPath}.${process.pid}`, pack);
  renameSync(`${packPath}.${process.pid}`, packPath);
  writeFileSync(stampPath, [stamp, ...faults].join("\n"));
}
for (const fault of readStamp().slice(1)) console.error(fault);
