// Bitwise operations, which on one bit are the connectives, and the choice between two terms.
import { concat, piecesOf, runBoundaries, slicesAt } from "./bits";
import { allOnes, byAge, isConstant, type Bitwise, type Term } from "./term";

/** A mask of more runs than this reads better as a mask than as the fields that it selects. */
const MOST_SLICES = 8;

export const and = (...terms: Term[]): Term => bitwise("and", terms);
export const or = (...terms: Term[]): Term => bitwise("or", terms);
export const xor = (...terms: Term[]): Term => bitwise("xor", terms);

export function not(term: Term): Term {
  const { table, width } = term;
  if (width === 1 && isConstant(term)) return table.truth(term.value === 0n);
  return (term.complement ??= xor(term, table.constant(allOnes(width), width)));
}

/** `x`, where the term is `~x`. */
export function negated(term: Term): Term | undefined {
  const mask = term.args[1];
  const isComplement = term.op === "xor" && term.args.length === 2 && isConstant(mask!);
  return isComplement && mask!.value === allOnes(term.width) ? term.args[0] : undefined;
}

/** Takes at least one term. A constant operand of the result comes last. */
export function bitwise(op: Bitwise, terms: readonly Term[]): Term {
  const { table, width } = terms[0]!;
  const ones = allOnes(width);
  const neutral = op === "and" ? ones : 0n;
  let constant = neutral;
  const operands = new Set<Term>();
  for (const term of terms) {
    for (const operand of term.op === op ? term.args : [term]) {
      if (!isConstant(operand)) {
        if (op !== "xor" || !operands.delete(operand)) operands.add(operand);
      } else if (op === "and") constant &= operand.value;
      else if (op === "or") constant |= operand.value;
      else constant ^= operand.value;
    }
  }
  const args = [...operands].sort(byAge);
  if (op !== "xor") {
    const absorbing = ones - neutral;
    const clash = args.some((arg) => operands.has(negated(arg)!));
    if (clash || constant === absorbing) return table.constant(absorbing, width);
  }
  if (constant !== neutral || args.length === 0) args.push(table.constant(constant, width));
  if (args.length === 1) return args[0]!;
  return fieldByField(op, args) ?? table.make(op, width, args);
}

/** Masks and shifted fields become concatenations, in which updates of different bits commute by their form. */
function fieldByField(op: Bitwise, args: readonly Term[]): Term | undefined {
  if (args[0]!.width === 1) return undefined;
  const boundaries = new Set<number>();
  for (const { term, low } of args.flatMap(piecesOf)) {
    if (!isConstant(term)) continue;
    boundaries.add(low).add(low + term.width);
    if (op !== "xor") for (const run of runBoundaries(term.value, term.width)) boundaries.add(low + run);
  }
  boundaries.delete(0);
  boundaries.delete(args[0]!.width);
  if (boundaries.size === 0 || boundaries.size >= MOST_SLICES) return undefined;
  return concat(slicesAt(args, boundaries).map((slices) => bitwise(op, slices)));
}

export function ite(condition: Term, whenTrue: Term, whenFalse: Term): Term {
  if (isConstant(condition)) return condition.value === 1n ? whenTrue : whenFalse;
  const opposite = negated(condition);
  if (opposite) return ite(opposite, whenFalse, whenTrue);
  if (whenTrue.op === "ite" && whenTrue.args[0] === condition) whenTrue = whenTrue.args[1]!;
  if (whenFalse.op === "ite" && whenFalse.args[0] === condition) whenFalse = whenFalse.args[2]!;
  if (whenTrue === whenFalse) return whenTrue;
  const { table, width } = whenTrue;
  if (width === 1) {
    if (whenTrue === table.true || whenTrue === condition) return or(condition, whenFalse);
    if (whenFalse === table.false || whenFalse === condition) return and(condition, whenTrue);
    if (whenTrue === table.false) return and(not(condition), whenFalse);
    if (whenFalse === table.true) return or(not(condition), whenTrue);
  }
  return table.make("ite", width, [condition, whenTrue, whenFalse]);
}
