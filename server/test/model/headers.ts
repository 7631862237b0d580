// What the library model declares, as the front end sees it.
import { readdirSync, statSync } from "node:fs";
import { MemoryFileSystem } from "../../src/base/source/file-system";
import { World } from "../../src/frontend/semantics/model/scope";
import { definitionOf } from "../../src/frontend/semantics/names/definitions";
import { declareUnits } from "../../src/frontend/semantics/names/reading-order";
import { INCLUDE_ROOTS, isPublicHeader } from "../../src/frontend/syntax/pack/format";
import { UnitParser } from "../../src/frontend/syntax/unit-parser";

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
  const world = new World(() => 0n);
  declareUnits(world, [parser.parse("/all.cpp", { includes: [], defines: [], standard: "gnu++20" })]);
  return functionsIn(world.global).filter(
    (fn) => !fn.templateParameters && !fn.declaration.definedAs && !definitionOf(fn),
  );
}
