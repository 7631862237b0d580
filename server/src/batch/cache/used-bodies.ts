// The bodies of functions on which a design's result depends. An edit to any other leaves the result standing.
import { digestOf } from "../../base/cache/digest";
import { outlineOf } from "../../frontend/items/outline";
import type { FunctionBody, TranslationUnit } from "../../frontend/syntax/ast";
import type { FileDigests, UnitDigests } from "./token-digests";

/** By file, which of its bodies were used, counted from its top. Plain data. */
export type UsedBodies = ReadonlyMap<string, ReadonlySet<number>> | "all";

export function usedBodies(units: readonly TranslationUnit[], used: ReadonlySet<() => FunctionBody>): UsedBodies {
  const byFile = new Map<string, Set<number>>();
  for (const file of new Set(units.flatMap(({ files }) => files))) {
    for (const [index, { read }] of (outlineOf(file)?.bodies ?? []).entries())
      if (used.has(read)) byFile.set(file.path, (byFile.get(file.path) ?? new Set<number>()).add(index));
  }
  return byFile;
}

export function digestOfBodies(units: readonly UnitDigests[], used: UsedBodies): string {
  const known = new Map<FileDigests, string>();
  const digestOfFile = (file: FileDigests): string => {
    const isUsed = (index: number) => used === "all" || used.get(file.path)?.has(index);
    const digest = known.get(file) ?? digestOf(file.bodies.filter((_, index) => isUsed(index)));
    known.set(file, digest);
    return digest;
  };
  return digestOf(units.map(({ files }) => files.map(digestOfFile)));
}
