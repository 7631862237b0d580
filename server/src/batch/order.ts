// The order in which designs are checked, which decides how much each can take over from the one before.
import { addTo } from "../base/groups";
import type { UnitParser } from "../frontend/syntax/unit-parser";
import type { DesignSources } from "../project/design-sources";
import { lengthOf } from "./budget";

/**
 * The largest comes first, so that no thread is left with it while the others idle. After each comes the one that has
 * the most source in common with it.
 */
export function byLikeness<T extends { readonly design: DesignSources }>(items: readonly T[], parser: UnitParser): T[] {
  const sizes = new Map(items.map((item) => [item, lengthOf(parser, item.design.files)]));
  const left = new Set(items.toSorted((a, b) => sizes.get(b)! - sizes.get(a)!));
  const usersOf = new Map<string, T[]>();
  for (const item of left) for (const file of item.design.files) addTo(usersOf, file, item);

  const mostLike = ({ design }: T): T | undefined => {
    const shared = new Map<T, number>();
    for (const file of design.files) {
      const length = lengthOf(parser, [file]);
      for (const user of usersOf.get(file) ?? []) shared.set(user, (shared.get(user) ?? 0) + length);
    }
    let best: { item: T; length: number } | undefined;
    for (const item of left) {
      const length = shared.get(item) ?? 0;
      if (!best || length > best.length) best = { item, length };
    }
    return best?.item;
  };
  const ordered: T[] = [];
  for (let [item] = left; item; item = mostLike(item)) {
    left.delete(item);
    ordered.push(item);
  }
  return ordered;
}
