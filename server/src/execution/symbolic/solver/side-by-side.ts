// Lets several pieces of work wait for the solver at once, so that all its threads have something to do.

/** Twice the most threads. Each piece holds its terms while it waits. */
const WIDTH = 8;

/** The pieces start in order. After a failure no more start, and it is thrown once those under way have ended. */
export async function sideBySide<T, R>(items: readonly T[], work: (item: T) => Promise<R>): Promise<R[]> {
  const results: R[] = [];
  const failures: unknown[] = [];
  let next = 0;
  const lane = async () => {
    while (next < items.length && failures.length === 0) {
      const index = next++;
      results[index] = await work(items[index]!);
    }
  };
  await Promise.all(Array.from({ length: WIDTH }, () => lane().catch((error: unknown) => failures.push(error))));
  if (failures.length > 0) throw failures[0];
  return results;
}
