// Tells the memory of a run that starts in the midst of a segment from that of the callers, which it does not hold.
import type { MemoryObject } from "../../ir/layout";
import type { Context } from "../effects/context";
import { pointerOffsets } from "../effects/objects";
import type { Processes } from "../pairs/processes";
import type { AbstractHeap } from "./abstract-heap";
import { contextsFrom } from "./focus";

/** The starts of the made-up objects that the arguments of these calls lead to. */
export function objectsPassedTo({ analysis }: Processes, heap: AbstractHeap, calls: readonly Context[]): Set<number> {
  const isMade = ({ start }: MemoryObject) => analysis.objects.madeUpAt(start) !== undefined;
  const pointers = calls.flatMap(({ body, registers }) =>
    registers.filter((_, i) => i < body.parameterCount && body.registers[i]!.type === "ptr"),
  );
  const found = new Set(pointers.flatMap((pointer) => heap.objectsOf(pointer) ?? []).filter(isMade));
  for (const { start, type } of found) {
    const targets = (type ? pointerOffsets(type) : [0]).map((at) => analysis.store.loadPointer(start + at, undefined));
    for (const object of targets.flatMap((pointer) => heap.objectsOf(pointer) ?? []).filter(isMade)) found.add(object);
  }
  return new Set([...found].map(({ start }) => start));
}

/** The starts of the locals of these calls, and of all that they call. */
export function localsOf({ analysis }: Processes, calls: readonly Context[]): Set<number> {
  const contexts = [...contextsFrom(calls)];
  return new Set(contexts.flatMap((each) => each.body.slots.map((slot) => analysis.evaluation.slot(each, slot))));
}
