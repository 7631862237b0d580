// Equality and order, brought to the narrowest width and, where possible, to one unknown against a constant.
import { element, flatAddress, linearCombination, negate, subtract } from "./arithmetic";
import { extract, piecesOf, significantBits, slicesAt } from "./bits";
import { and, bitwise, ite, not, xor } from "./logic";
import { allOnes, isConstant, isZero, signBit, signedValue, type Term } from "./term";

export function equal(a: Term, b: Term): Term {
  const { table } = a;
  if (a === b) return table.true;
  if (isConstant(a) && isConstant(b)) return table.false;
  if (a.width === 1) return not(xor(a, b));
  if (isConstant(a) || (!isConstant(b) && a.id > b.id)) return equal(b, a);
  return table.rewriteOnce(`=${a.id},${b.id}`, () => {
    return (isConstant(b) ? equalToConstant(a, b) : equalInParts(a, b)) ?? equalSums(flatAddress(a), flatAddress(b));
  });
}

function equalToConstant(term: Term, constant: Term): Term | undefined {
  const first = term.args[0]!;
  switch (term.op) {
    case "concat":
      return and(...piecesOf(term).map((piece) => equal(piece.term, extract(constant, piece.low, piece.term.width))));
    case "sext":
      return fitsSigned(constant, first.width) ? equal(first, extract(constant, 0, first.width)) : term.table.false;
    case "ite":
      if (!term.args.some(isConstant)) return undefined;
      return ite(first, equal(term.args[1]!, constant), equal(term.args[2]!, constant));
    case "element": {
      if (first.op !== "ite") return undefined;
      const from = (base: Term): Term => equal(element(base, term.args[1]!, Number(term.value)), constant);
      return ite(first.args[0]!, from(first.args[1]!), from(first.args[2]!));
    }
    case "xor": {
      const last = term.args.at(-1)!;
      if (isConstant(last)) return equal(bitwise("xor", term.args.slice(0, -1)), xor(last, constant));
      return term.args.length === 2 && isZero(constant) ? equal(first, last) : undefined;
    }
    default:
      return undefined;
  }
}

function equalInParts(a: Term, b: Term): Term | undefined {
  if (a.op === "sext" && b.op === "sext") return equal(...narrowSigned(a, b)!);
  if (a.op === "concat" && b.op === "concat") {
    const inB = new Set(piecesOf(b).map((piece) => piece.low));
    const boundaries = piecesOf(a).flatMap(({ low }) => (low > 0 && inB.has(low) ? [low] : []));
    const used = Math.max(significantBits(a), significantBits(b));
    if (used < a.width) boundaries.push(used);
    if (boundaries.length > 0) return and(...slicesAt([a, b], boundaries).map(([x, y]) => equal(x!, y!)));
  }
  if (a.op === "xor" || b.op === "xor") {
    const operands = (term: Term): readonly Term[] => (term.op === "xor" ? term.args : [term]);
    const shared = operands(a).filter((operand) => operands(b).includes(operand));
    if (shared.length > 0) return equal(xor(a, ...shared), xor(b, ...shared));
  }
  return undefined;
}

/** Cancels what both sides share, and moves what is subtracted to the other side. */
function equalSums(a: Term, b: Term): Term {
  const { table, width } = a;
  if (isConstant(a) && isConstant(b)) return table.truth(a === b);
  if (a.op !== "sum" && b.op !== "sum") return a === b ? table.true : table.make("eq", 1, [a, b]);
  let difference = subtract(a, b);
  if (difference.op !== "sum") return equal(difference, table.constant(0n, width));
  const isNegative = (factor: bigint): boolean => factor > signBit(width);
  if (isNegative(difference.factors[0]!)) difference = negate(difference);
  if (difference.op !== "sum") return equal(difference, table.constant(0n, width));
  const { args, factors, value } = difference;
  if (value % 2n === 1n && factors.every((factor) => factor % 2n === 0n)) return table.false;
  if (args.length === 1 && factors[0]! % 2n === 1n) {
    return equal(args[0]!, table.constant(-value * inverse(factors[0]!, width), width));
  }
  const left = linearCombination(
    args,
    factors.map((factor) => (isNegative(factor) ? 0n : factor)),
    0n,
  );
  const right = subtract(left, difference);
  return left.op === "sum" || right.op === "sum" ? table.make("eq", 1, [left, right]) : equal(left, right);
}

/** Of an odd number modulo 2^width, by Newton's iteration. */
export function inverse(odd: bigint, width: number): bigint {
  let result = odd;
  for (let correct = 3; correct < width; correct *= 2) result = BigInt.asUintN(width, result * (2n - odd * result));
  return result;
}

const fitsSigned = (constant: Term, width: number): boolean =>
  BigInt.asIntN(width, constant.value) === signedValue(constant);

/** Both terms at a smaller width at which they keep their signed values. */
function narrowSigned(a: Term, b: Term): [Term, Term] | undefined {
  const needed = (term: Term): number => {
    if (term.op === "sext") return term.args[0]!.width;
    if (isConstant(term) && signedValue(term) < 0n) return significantBits(not(term)) + 1;
    return significantBits(term) + 1;
  };
  const width = Math.max(needed(a), needed(b));
  return width < a.width ? [extract(a, 0, width), extract(b, 0, width)] : undefined;
}

export function less(a: Term, b: Term, signed: boolean): Term {
  const { table, width } = a;
  if (a === b) return table.false;
  if (isConstant(a) && isConstant(b)) return table.truth(signed ? signedValue(a) < signedValue(b) : a.value < b.value);
  const used = Math.max(significantBits(a), significantBits(b));
  if (used < width) return less(extract(a, 0, used), extract(b, 0, used), false);
  const narrow = signed ? narrowSigned(a, b) : undefined;
  if (narrow) return less(...narrow, true);
  const least = signed ? signBit(width) : 0n;
  const greatest = (least - 1n) & allOnes(width);
  if ((isConstant(b) && b.value === least) || (isConstant(a) && a.value === greatest)) return table.false;
  if (isConstant(a) !== isConstant(b)) {
    const [constant, other] = isConstant(a) ? [a, b] : [b, a];
    const bits = significantBits(other);
    if (bits < width && significantBits(constant) > bits) {
      const constantIsBelow = signed && signedValue(constant) < 0n;
      return table.truth(constantIsBelow === (constant === a));
    }
  }
  return table.make(signed ? "slt" : "ult", 1, [a, b]);
}

export const isNonZero = (term: Term): Term => not(equal(term, term.table.constant(0n, term.width)));
