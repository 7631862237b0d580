// Slicing, joining, extending and shifting: the rules that undo C++'s promotions and the masks of `sc_uint`.
import { linearCombination, multiply } from "./arithmetic";
import { bitwise, ite } from "./logic";
import { allOnes, isConstant, isZero, signedValue, type Shift, type Term } from "./term";

export function extract(term: Term, low: number, width: number): Term {
  if (width === term.width) return term;
  const { table } = term;
  if (isConstant(term)) return table.constant(term.value >> BigInt(low), width);
  return table.rewriteOnce(`x${term.id},${low},${width}`, () => {
    return narrowed(term, low, width) ?? table.make("extract", width, [term], { value: BigInt(low) });
  });
}

function narrowed(term: Term, low: number, width: number): Term | undefined {
  const slice = (arg: Term): Term => extract(arg, low, width);
  const first = term.args[0]!;
  switch (term.op) {
    case "extract":
      return extract(first, low + Number(term.value), width);
    case "concat":
      return concat(
        piecesOf(term).flatMap((piece) => {
          const from = Math.max(low, piece.low);
          const to = Math.min(low + width, piece.low + piece.term.width);
          return from < to ? [extract(piece.term, from - piece.low, to - from)] : [];
        }),
      );
    case "sext": {
      if (low + width <= first.width) return slice(first);
      const from = Math.min(low, first.width - 1);
      return signExtend(extract(first, from, first.width - from), width);
    }
    case "ite":
      return ite(first, slice(term.args[1]!), slice(term.args[2]!));
    case "and":
    case "or":
    case "xor":
      return bitwise(term.op, term.args.map(slice));
    case "sum":
      return low === 0 ? linearCombination(term.args.map(slice), term.factors, term.value) : undefined;
    case "mul":
      return low === 0 ? term.args.map(slice).reduce(multiply) : undefined;
    default:
      return undefined;
  }
}

/** The parts of a concatenation with their positions, the most significant first; any other term is one part. */
export function piecesOf(term: Term): { readonly term: Term; readonly low: number }[] {
  let low = term.width;
  return (term.op === "concat" ? term.args : [term]).map((part) => ({ term: part, low: (low -= part.width) }));
}

/** The most significant part comes first. */
export function concat(parts: readonly Term[]): Term {
  const joined: Term[] = [];
  for (let part of parts.flatMap((each) => (each.op === "concat" ? each.args : [each]))) {
    for (let whole; joined.length > 0 && (whole = rejoined(joined.at(-1)!, part)); joined.pop()) part = whole;
    joined.push(part);
  }
  if (joined.length === 1) return joined[0]!;
  const width = joined.reduce((total, part) => total + part.width, 0);
  return joined[0]!.table.make("concat", width, joined);
}

function rejoined(high: Term, low: Term): Term | undefined {
  const width = high.width + low.width;
  if (isConstant(high) && isConstant(low)) {
    return high.table.constant((high.value << BigInt(low.width)) | low.value, width);
  }
  if (high.op === "extract") {
    const from = Number(high.value) - low.width;
    if (from >= 0 && extract(high.args[0]!, from, low.width) === low) return extract(high.args[0]!, from, width);
  }
  return undefined;
}

export function zeroExtend(term: Term, width: number): Term {
  return width === term.width ? term : concat([term.table.constant(0n, width - term.width), term]);
}

export function signExtend(term: Term, width: number): Term {
  if (width === term.width) return term;
  if (isConstant(term)) return term.table.constant(signedValue(term), width);
  if (term.op === "sext") return signExtend(term.args[0]!, width);
  if (significantBits(term) < term.width) return zeroExtend(term, width);
  return term.table.make("sext", width, [term]);
}

/** Converts between integer widths as C++ does. */
export function resize(term: Term, width: number, signed: boolean): Term {
  if (width <= term.width) return extract(term, 0, width);
  return signed ? signExtend(term, width) : zeroExtend(term, width);
}

/** A number of low bits above which the term is surely zero. */
export function significantBits(term: Term): number {
  if (isConstant(term)) return term.value === 0n ? 0 : term.value.toString(2).length;
  if (term.op !== "concat" || !isConstant(term.args[0]!)) return term.width;
  return term.width - term.args[0]!.width + significantBits(term.args[0]!);
}

/** A count of the width or more shifts everything out. */
export function shift(op: Shift, term: Term, count: Term): Term {
  const { table, width } = term;
  if (isZero(term) || isZero(count)) return term;
  if (op === "ashr" && significantBits(term) < width) return shift("lshr", term, count);
  if (!isConstant(count)) return table.make(op, width, [term, count]);
  const by = count.value < width ? Number(count.value) : width;
  if (op === "ashr") {
    const kept = Math.max(width - by, 1);
    return signExtend(extract(term, width - kept, kept), width);
  }
  const zeros = table.constant(0n, by);
  if (by === width) return zeros;
  return concat(op === "shl" ? [extract(term, 0, width - by), zeros] : [zeros, extract(term, by, width - by)]);
}

/** The positions at which a run of equal bits starts, 0 excepted. */
export function runBoundaries(value: bigint, width: number): number[] {
  const boundaries: number[] = [];
  let changes = ((value ^ (value << 1n)) & allOnes(width)) >> 1n;
  for (let position = 1; changes !== 0n; position++, changes >>= 1n) if (changes & 1n) boundaries.push(position);
  return boundaries;
}

/** Cuts terms of one width at the same positions, and gives each stretch of them, the most significant first. */
export function slicesAt(terms: readonly Term[], boundaries: Iterable<number>): Term[][] {
  let high = terms[0]!.width;
  return [...new Set([0, ...boundaries])]
    .sort((a, b) => b - a)
    .map((low) => {
      const slices = terms.map((term) => extract(term, low, high - low));
      high = low;
      return slices;
    });
}
