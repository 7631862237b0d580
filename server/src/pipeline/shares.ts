// Divides the code that the designs of a project have in common, so that it is not checked alone in each of them.
import type { Span } from "../base/source/span";
import type { Design } from "../kernel/elaboration/design";
import { completeObject } from "../kernel/elaboration/objects";
import type { RecordType } from "../ir/data-type";
import type { CheckedBefore } from "../analysis/iterators/alone/program";
import { userSpan } from "./places";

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
