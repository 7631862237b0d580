// Checks every function of a program alone, again only where an edit may have changed the answer.
import type { IrFunction, Program } from "../../ir/ir";
import type { Solver } from "../../symbolic/solver/solver";
import { checkFunction, type Verdict } from "./search";
import { Survey } from "./survey";

export interface FunctionContext {
  readonly program: Program;
  readonly solver: Solver;
  checkCancelled(): void;
}

const checked = new WeakMap<IrFunction, { readonly basis: readonly unknown[]; readonly verdict: Verdict }>();

/** For the functions that could misuse a container at all. */
export async function checkEachFunction(context: FunctionContext): Promise<Map<IrFunction, Verdict>> {
  const survey = new Survey(context.program, () => context.checkCancelled());
  const verdicts = new Map<IrFunction, Verdict>();
  for (const fn of survey.functions.filter((each) => survey.isWorthChecking(each))) {
    context.checkCancelled();
    const basis = survey.basisOf(fn);
    let known = checked.get(fn);
    if (known?.basis.length !== basis.length || known.basis.some((part, index) => part !== basis[index]))
      checked.set(fn, (known = { basis, verdict: await checkFunction(fn, survey, context.solver) }));
    verdicts.set(fn, known.verdict);
  }
  return verdicts;
}
