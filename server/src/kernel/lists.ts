// Journalled changes to the lists in the scheduler's records.
import type { Journal } from "../execution/journal";
import { NONE } from "./model";

export function append<K extends PropertyKey, Item>(
  journal: Journal,
  owner: Record<NoInfer<K>, Item[]>,
  key: K,
  item: NoInfer<Item>,
): void {
  if (owner[key] === NONE) journal.set(owner, key, [item]);
  else journal.push(owner[key], item);
}

/** The last item takes its place. Accellera's kernel does the same, and that decides the order of processes. */
export function removeAt<Item>(journal: Journal, list: Item[], index: number): void {
  const last = journal.pop(list)!;
  if (index < list.length) list[index] = journal.noted(list, index, last);
}

export function remove<Item>(journal: Journal, list: Item[], item: Item): void {
  const index = list.lastIndexOf(item);
  if (index >= 0) removeAt(journal, list, index);
}

export function clear<Item>(journal: Journal, list: Item[]): void {
  while (list.length > 0) journal.pop(list);
}
