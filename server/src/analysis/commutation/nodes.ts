// Finds the nodes of a list, a map or a set, as the static pass knows them.
import type { RecordType } from "../../ir/data-type";
import { memberTagged, type MemoryObject } from "../../ir/layout";
import { pointerOffsets } from "../effects/objects";
import type { Modelling } from "./sequences";

/** Of those that the static pass tells apart. */
const MOST_NODES = 256;

/** All that the container's links lead to, but not what its values do. Undefined where there is none, or one is lost. */
export function nodesOf(
  { processes, heap }: Modelling,
  record: RecordType,
  start: number,
): { readonly objects: MemoryObject[]; readonly type: RecordType } | undefined {
  const home = processes.analysis.objects.at(start);
  const found = new Set<MemoryObject>();
  const links = pointerOffsets(record).map((offset) => start + offset);
  let type: RecordType | undefined;
  for (const link of links) {
    const targets = heap.objectsOf(processes.analysis.store.loadPointer(link, undefined));
    if (!targets || found.size > MOST_NODES) return undefined;
    for (const node of targets) {
      if (node.type?.kind !== "record" || node === home || found.has(node)) continue;
      const value = memberTagged(node.type, "value");
      if (!value) continue;
      found.add(node);
      type ??= node.type;
      links.push(...pointerOffsets(node.type).flatMap((offset) => (offset < value.offset ? node.start + offset : [])));
    }
  }
  return type && { objects: [...found], type };
}
