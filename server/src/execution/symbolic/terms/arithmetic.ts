// Integer arithmetic, kept in a linear normal form so that updates which commute give the same term.
import { extract, shift, significantBits, zeroExtend } from "./bits";
import { allOnes, byAge, isConstant, isZero, signedValue, type Division, type Term } from "./term";

/** `constant + Σ factors[i] * terms[i]`, for at least one term. */
export function linearCombination(terms: readonly Term[], factors: readonly bigint[], constant: bigint): Term {
  const { table, width } = terms[0]!;
  const collected = new Map<Term, bigint>();
  const collect = (term: Term, factor: bigint): void => {
    if (isConstant(term) || term.op === "sum") {
      constant += factor * term.value;
      term.args.forEach((arg, i) => {
        collect(arg, factor * term.factors[i]!);
      });
    } else collected.set(term, BigInt.asUintN(width, (collected.get(term) ?? 0n) + factor));
  };
  terms.forEach((term, i) => {
    collect(term, factors[i]!);
  });
  const value = BigInt.asUintN(width, constant);
  const args = [...collected.keys()].filter((term) => collected.get(term) !== 0n).sort(byAge);
  if (args.length === 0) return table.constant(value, width);
  if (args.length === 1 && value === 0n && collected.get(args[0]!) === 1n) return args[0]!;
  return table.make("sum", width, args, { value, factors: args.map((term) => collected.get(term)!) });
}

export function add(a: Term, b: Term): Term {
  if (isConstant(a) && isConstant(b)) return a.table.constant(a.value + b.value, a.width);
  return linearCombination([a, b], [1n, 1n], 0n);
}

export const subtract = (a: Term, b: Term): Term => linearCombination([a, b], [1n, -1n], 0n);
export const negate = (term: Term): Term => linearCombination([term], [-1n], 0n);
export const addConstant = (term: Term, value: bigint | number): Term =>
  add(term, term.table.constant(value, term.width));

export function multiply(a: Term, b: Term): Term {
  let scale = 1n;
  const args: Term[] = [];
  for (let term of [a, b]) {
    if (term.op === "sum" && term.args.length === 1 && term.value === 0n) {
      scale *= term.factors[0]!;
      term = term.args[0]!;
    }
    if (isConstant(term)) scale *= term.value;
    else args.push(...(term.op === "mul" && term.args.length < LONGEST_PRODUCT ? term.args : [term]));
  }
  if (args.length === 0) return a.table.constant(scale, a.width);
  const product = args.length === 1 ? args[0]! : a.table.make("mul", a.width, args.sort(byAge));
  return linearCombination([product], [scale], 0n);
}

/** Repeated squaring would double a flattened product each time. */
const LONGEST_PRODUCT = 8;

/** Division by zero gives what SMT-LIB says, so that the solver and the evaluator agree. */
export function divide(op: Division, a: Term, b: Term): Term {
  const { table, width } = a;
  const isRemainder = op === "urem" || op === "srem";
  const signed = op === "sdiv" || op === "srem";
  if (isConstant(a) && isConstant(b)) {
    const [x, y] = signed ? [signedValue(a), signedValue(b)] : [a.value, b.value];
    if (y === 0n) return isRemainder ? a : table.constant(x < 0n ? 1n : allOnes(width), width);
    return table.constant(isRemainder ? x % y : x / y, width);
  }
  if (signed && significantBits(a) < width && significantBits(b) < width) {
    return divide(isRemainder ? "urem" : "udiv", a, b);
  }
  if (isConstant(b) && !isZero(b)) {
    if (b.value === 1n && width > 1) return isRemainder ? table.constant(0n, width) : a;
    const bits = significantBits(b) - 1;
    if (!signed && bits > 0 && b.value === 1n << BigInt(bits)) {
      return isRemainder ? zeroExtend(extract(a, 0, bits), width) : shift("lshr", a, table.constant(bits, width));
    }
  }
  return table.make(op, width, [a, b]);
}

/** The address of an element, for an index of 64 bits. */
export function element(base: Term, index: Term, stride: number): Term {
  if (isConstant(index) || stride === 0) return addConstant(base, index.value * BigInt(stride));
  if (stride < 0) return element(base, negate(index), -stride);
  return base.table.make("element", base.width, [base, index], { value: BigInt(stride) });
}

/** An address as plain arithmetic, in which two elements of one array can be compared. */
export function flatAddress(address: Term): Term {
  if (address.op === "element") {
    return linearCombination([flatAddress(address.args[0]!), address.args[1]!], [1n, address.value], 0n);
  }
  if (address.op !== "sum" || !address.args.some((arg) => arg.op === "element")) return address;
  return linearCombination(address.args.map(flatAddress), address.factors, address.value);
}
