/** Adds an item to a set, and says whether it was not there before. */
export function addNew<T>(set: { has(item: T): boolean; add(item: T): unknown }, item: T): boolean {
  if (set.has(item)) return false;
  set.add(item);
  return true;
}
