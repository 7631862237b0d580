// What the library model declares, as the front end sees it.
import { readdirSync, statSync } from "node:fs";
import { MemoryFileSystem } from "../../src/base/source/file-system";
import { definitionOf } from "../../src/frontend/semantics/names/definitions";
import { INCLUDE_ROOTS, isPublicHeader } from "../../src/frontend/syntax/pack/format";
import { UnitParser } from "../../src/frontend/syntax/unit-parser";
import { link } from "../../src/pipeline/project";

const headers = INCLUDE_ROOTS.flatMap((root) =>
  readdirSync(`server/library/${root}`, { recursive: true, encoding: "utf8" })
    .map((name) => name.replaceAll("\\", "/"))
    .filter((name) => isPublicHeader(root, name) && statSync(`server/library/${root}/${name}`).isFile()),
);

function functionsIn(scope) {
  return [...(scope.names?.values() ?? [])].flat().flatMap((entity) => {
    if (entity.kind === "namespace") return entity.members.parent?.home === scope ? functionsIn(entity.members) : [];
    return entity.kind === "function" ? [entity] : [];
  });
}

/** The functions at namespace scope that no header defines. */
export async function bodilessFunctions() {
  const text = headers.map((name) => `#include <${name}>\n`).join("");
  const parser = await UnitParser.create(new MemoryFileSystem({ "/all.cpp": text }));
  const program = link([parser.parse("/all.cpp", { includes: [], defines: [], standard: "gnu++20" })]);
  const world = program["world"];
  return functionsIn(world.global).filter(
    (fn) => !fn.templateParameters && !fn.declaration.definedAs && !definitionOf(fn),
  );
}
