// The smallest set of linear relations, modulo a power of two, that two lists of terms both keep.
import { inverse } from "../../execution/symbolic/terms/comparison";
import { isConstant, type Term } from "../../execution/symbolic/terms/term";

/** By row; a zero is absent. */
type Vector = Map<number, bigint>;

/** All values `offset + Σ p * direction`. A direction is 1 in its own row, where the offset and all others are 0. */
export interface AffineHull {
  readonly offset: Vector;
  readonly directions: ReadonlyMap<number, Vector>;
}

/** The terms have one width. Whatever in them is not linear counts as a variable of its own. */
export function affineHull(first: readonly Term[], second: readonly Term[]): AffineHull {
  const { width } = first[0]!;
  const addTo = (vector: Vector, factor: bigint, other: Vector): void => {
    for (const [row, value] of factor === 0n ? [] : other) {
      const sum = BigInt.asUintN(width, (vector.get(row) ?? 0n) + factor * value);
      if (sum === 0n) vector.delete(row);
      else vector.set(row, sum);
    }
  };
  const [a, b] = [linearForm(first), linearForm(second)];
  addTo(b.offset, -1n, a.offset);

  const directions = new Map<number, Vector>();
  const reduce = (vector: Vector): void => {
    for (const [row, value] of [...vector]) if (directions.has(row)) addTo(vector, -value, directions.get(row)!);
  };
  for (let vector of [...a.columns, ...b.columns, b.offset]) {
    reduce(vector);
    if (vector.size === 0) continue;
    // Half a direction spans more than the whole, and only an odd entry has an inverse.
    while ([...vector.values()].every((value) => value % 2n === 0n)) {
      vector = new Map(
        [...vector].map(([row, value]) => [row, BigInt.asUintN(width, BigInt.asIntN(width, value) / 2n)]),
      );
    }
    const entries = [...vector];
    const [pivot, value] = entries.find(([, entry]) => entry === 1n) ?? entries.find(([, entry]) => entry % 2n === 1n)!;
    const direction: Vector = new Map();
    addTo(direction, inverse(value, width), vector);
    for (const other of directions.values()) addTo(other, -(other.get(pivot) ?? 0n), direction);
    directions.set(pivot, direction);
  }
  reduce(a.offset);
  return { offset: a.offset, directions };
}

function linearForm(terms: readonly Term[]): { offset: Vector; columns: Vector[] } {
  const offset: Vector = new Map();
  const columns = new Map<Term, Vector>();
  const note = (atom: Term, row: number, factor: bigint): void => {
    columns.set(atom, (columns.get(atom) ?? new Map<number, bigint>()).set(row, factor));
  };
  terms.forEach((term, row) => {
    if (term.op !== "sum" && !isConstant(term)) return note(term, row, 1n);
    if (term.value !== 0n) offset.set(row, term.value);
    term.args.forEach((atom, i) => note(atom, row, term.factors[i]!));
  });
  return { offset, columns: [...columns.values()] };
}
