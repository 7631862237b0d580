// Checks every function of a program alone, again only where an edit may have changed the answer.
import type { IrFunction, Program } from "../../ir/ir";
import type { Solver } from "../../symbolic/solver/solver";
import type { Violation } from "../violation";
import { violationsIn } from "./search";
import { Survey } from "./survey";

interface Checked {
  readonly basis: readonly unknown[];
  readonly violations: readonly Violation[];
}

const checked = new WeakMap<IrFunction, Checked>();

export async function violationsOfFunctions(
  program: Program,
  solver: Solver,
  checkCancelled: () => void,
): Promise<Violation[]> {
  const survey = new Survey(program, checkCancelled);
  const all: Violation[] = [];
  for (const fn of survey.functions.filter((each) => survey.isWorthChecking(each))) {
    checkCancelled();
    const basis = survey.basisOf(fn);
    let known = checked.get(fn);
    if (known?.basis.length !== basis.length || known.basis.some((part, index) => part !== basis[index]))
      checked.set(fn, (known = { basis, violations: await violationsIn(fn, survey, solver) }));
    all.push(...known.violations);
  }
  return all;
}
