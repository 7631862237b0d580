// Divides the code that the designs of a project have in common, so that it is not checked alone in each of them.
import type { Span } from "../base/source/span";
import type { Design } from "../kernel/elaboration/design";
import { completeObject } from "../kernel/elaboration/objects";
import type { RecordType } from "../ir/data-type";
import type { CheckedBefore } from "../analysis/iterators/alone/program";
import type { DesignSources } from "../project/design-sources";
import type { ParsedFile } from "../frontend/syntax/ast";
import type { UnitParser } from "../frontend/syntax/unit-parser";
import { userSpan } from "./places";
import { unitsOf } from "./project";

export type ClassPlace = Pick<RecordType, "declaration" | "name">;

/** One design's part in the check of many. */
export interface Share {
  readonly checkedBefore: CheckedBefore;
  /** Whether a module class is for this design to check alone, where it has no `sc_main` that can be followed. */
  checksAlone(type: ClassPlace): boolean;
}

/** The places of the classes of a design's modules. They are alike in every design, and for all instances of a template. */
export function classesBuiltIn(design: Design): Span[] {
  const types = design.simulation.hierarchy.modules.map((module) => completeObject(design, module)?.type);
  return [...new Set(types)].flatMap((type) => userSpan(type?.declaration) ?? []);
}

/** For each design, the files that one before it has too. Where macros make another text of a file, it is another. */
export function sharedFiles(parser: UnitParser, designs: readonly DesignSources[]): Set<string>[] {
  const seen = new Set<ParsedFile>();
  return designs.map((design) => {
    const files = unitsOf(parser, design).flatMap((unit) => unit.files.filter(({ library }) => !library));
    const own = new Set(files.filter((file) => !seen.has(file)).map(({ path }) => path));
    for (const file of files) seen.add(file);
    return new Set(files.map(({ path }) => path).filter((path) => !own.has(path)));
  });
}
