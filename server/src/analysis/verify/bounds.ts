// Guesses bounds for a widened value from the constants that the model's own code holds.
import type { IrFunction } from "../../ir/ir";
import { valuesOf } from "../../ir/visitors";
import { less } from "../../execution/symbolic/terms/comparison";
import { not } from "../../execution/symbolic/terms/logic";
import type { Term } from "../../execution/symbolic/terms/term";

/** The integers in some functions, with their neighbours and their opposites, ascending. */
export function landmarksIn(functions: Iterable<IrFunction>): bigint[] {
  const found = new Set([0n]);
  for (const { instructions, terminator } of [...functions].flatMap((each) =>
    each.library ? [] : each.body().blocks,
  )) {
    for (const value of [...instructions, terminator].flatMap(valuesOf)) {
      if (value.op !== "const" || value.type === "ptr" || !Number.isInteger(Number(value.value))) continue;
      for (const step of [-1n, 0n, 1n]) found.add(BigInt(value.value) + step).add(-BigInt(value.value) + step);
    }
  }
  return [...found].sort((a, b) => (a < b ? -1 : 1));
}

/** The tightest bound from below and from above that `holds`, where there is one. */
export async function tightestBounds(
  value: Term,
  signed: boolean,
  landmarks: readonly bigint[],
  holds: (claim: Term) => Promise<boolean>,
): Promise<Term[]> {
  const { table, width } = value;
  const fitting = landmarks.filter(
    (each) => each === (signed ? BigInt.asIntN(width, each) : BigInt.asUintN(width, each)),
  );
  const limits = fitting.map((each) => table.constant(each, width));
  const atMost = limits.map((limit) => not(less(limit, value, signed)));
  const atLeast = limits.map((limit) => not(less(value, limit, signed))).reverse();
  const bounds: Term[] = [];
  for (const claims of [atMost, atLeast]) {
    // Each claim implies the next, and for most values not even the last holds.
    if (claims.length === 0 || !(await holds(claims.at(-1)!))) continue;
    let [low, high] = [0, claims.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (await holds(claims[middle]!)) high = middle;
      else low = middle + 1;
    }
    bounds.push(claims[low]!);
  }
  return bounds;
}
