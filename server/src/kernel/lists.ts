// Journalled changes to the scheduler's records and their lists.
import type { Journal } from "../runtime/journal";
import { NONE } from "./model";

/**
 * For the hot paths, as `target.key = noted(journal, target, "key", value)`. The store in `Journal.set` serves every
 * field of every class, which makes it several times slower than one that is written out.
 */
export function noted<T extends object, K extends keyof T>(journal: Journal, target: T, key: K, value: T[K]): T[K] {
  if (journal.recording) journal.set(target, key, value);
  return value;
}

export function append<K extends PropertyKey, Item>(
  journal: Journal,
  owner: Record<NoInfer<K>, NoInfer<Item>[]>,
  key: K,
  item: Item,
): void {
  if (owner[key] === NONE) journal.set(owner, key, [item]);
  else journal.push(owner[key], item);
}

/** The last item takes its place. Accellera's kernel does the same, and that decides the order of processes. */
export function removeAt<Item>(journal: Journal, list: Item[], index: number): void {
  const last = journal.pop(list)!;
  if (index < list.length) list[index] = noted(journal, list, index, last);
}

export function remove<Item>(journal: Journal, list: Item[], item: Item): void {
  const index = list.lastIndexOf(item);
  if (index >= 0) removeAt(journal, list, index);
}

export function clear<Item>(journal: Journal, list: Item[]): void {
  while (list.length > 0) journal.pop(list);
}
