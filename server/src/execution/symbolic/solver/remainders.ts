// Spares the solver a divider for each `rand() % n`, which would take it far longer than all the rest of a query.
import { significantBits, zeroExtend } from "../terms/bits";
import { less } from "../terms/comparison";
import { substitute } from "../terms/rewriting";
import { isConstant, isZero, subterms, type Term } from "../terms/term";

/** The variable that a term is, with or without zeros above it. */
function variableIn(term: Term): Term | undefined {
  const inner = term.op === "concat" && term.args.length === 2 && isZero(term.args[0]!) ? term.args[1]! : term;
  return inner.op === "variable" && inner.args.length === 0 ? inner : undefined;
}

/**
 * A variable of which only one remainder matters becomes that remainder. The claims keep their places, and further ones
 * follow. They have a model just where the given ones do, and each of their models is one of those.
 */
export function withoutRemainders(claims: readonly Term[]): readonly Term[] {
  const users = new Map<Term, Term[]>(claims.map((claim) => [claim, [claim]]));
  const all = subterms(claims);
  for (const term of all) for (const arg of term.args) users.set(arg, [...(users.get(arg) ?? []).slice(0, 1), term]);
  const replacements = new Map<Term, Term>();
  const bounds: Term[] = [];
  for (const term of all) {
    const [dividend, divisor] = term.args as [Term, Term];
    const variable = term.op === "urem" && isConstant(divisor) && !isZero(divisor) ? variableIn(dividend) : undefined;
    const width = variable && significantBits(divisor);
    if (!width || width >= variable.width || [variable, dividend].some((each) => users.get(each)!.length > 1)) continue;
    const remainder = term.table.variable({ ...variable.variable!, width });
    replacements.set(term, zeroExtend(remainder, term.width));
    bounds.push(less(remainder, term.table.constant(divisor.value, width), false));
  }
  return bounds.length === 0 ? claims : [...substitute(claims, (_, original) => replacements.get(original)), ...bounds];
}
