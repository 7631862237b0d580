// Rebuilds terms over other arguments: substitution, and evaluation as its extreme case.
import { divide, element, linearCombination, multiply } from "./arithmetic";
import { concat, extract, shift, signExtend } from "./bits";
import { equal, less } from "./comparison";
import { floating, type FloatOperation } from "./floating";
import { bitwise, ite } from "./logic";
import { isConstant, subterms, TermTable, type Term } from "./term";

/** The same operation on other arguments, simplified. They may belong to another table. */
export function rebuild(term: Term, args: readonly Term[], table = term.table): Term {
  const [a, b, c] = args as [Term, Term, Term];
  switch (term.op) {
    case "const":
    case "variable":
    case "opaque":
      return table.make(term.op, term.width, args, term);
    case "sum":
      return linearCombination(args, term.factors, term.value);
    case "mul":
      return args.reduce(multiply);
    case "udiv":
    case "sdiv":
    case "urem":
    case "srem":
      return divide(term.op, a, b);
    case "shl":
    case "lshr":
    case "ashr":
      return shift(term.op, a, b);
    case "and":
    case "or":
    case "xor":
      return bitwise(term.op, args);
    case "concat":
      return concat(args);
    case "extract":
      return extract(a, Number(term.value), term.width);
    case "sext":
      return signExtend(a, term.width);
    case "ite":
      return ite(a, b, c);
    case "eq":
      return equal(a, b);
    case "ult":
    case "slt":
      return less(a, b, term.op === "slt");
    case "float":
      return floating(term.name as FloatOperation, term.width, args);
    case "element":
      return element(a, b, Number(term.value));
  }
}

/**
 * Rewrites from the leaves up, into `table`. `replace` sees each subterm with its arguments already rewritten, and
 * the subterm as it was.
 */
export function substitute(
  roots: readonly Term[],
  replace: (term: Term, original: Term) => Term | undefined,
  table = roots[0]?.table,
): Term[] {
  const results = new Map<Term, Term>();
  for (const term of subterms(roots)) {
    const args = term.args.map((arg) => results.get(arg)!);
    const unchanged = table === term.table && args.every((arg, i) => arg === term.args[i]);
    const rebuilt = unchanged ? term : rebuild(term, args, table);
    results.set(term, replace(rebuilt, term) ?? rebuilt);
  }
  return roots.map((root) => results.get(root)!);
}

/** Gives a variable or an opaque function its value at the given arguments; undefined where it is not known. */
export type Valuation = (unknown: Term, args: readonly bigint[]) => bigint | undefined;

/** The unsigned value of each term; undefined where it depends on something that the valuation does not know. */
export function evaluateAll(terms: readonly Term[], valuation: Valuation): (bigint | undefined)[] {
  const scratch = new TermTable();
  const assign = (term: Term, original: Term): Term | undefined => {
    if ((original.op !== "variable" && original.op !== "opaque") || !term.args.every(isConstant)) return undefined;
    const args = term.args.map((arg) => arg.value);
    const value = valuation(original, args);
    return value === undefined ? undefined : scratch.constant(value, term.width);
  };
  return substitute(terms, assign, scratch).map((term) => (isConstant(term) ? term.value : undefined));
}

export const evaluate = (term: Term, valuation: Valuation): bigint | undefined => evaluateAll([term], valuation)[0];
