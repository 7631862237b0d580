// Checks every function of a program alone, again only where an edit or another design may have changed the answer.
import { sameItems } from "../../../base/groups";
import type { IrFunction, Program } from "../../../ir/ir";
import type { Solver } from "../../../execution/symbolic/solver/solver";
import { spanOf, type Node } from "../../../frontend/syntax/ast";
import { checkFunction, type Verdict } from "./search";
import { CallGraph } from "./call-graph";

export interface FunctionContext {
  readonly program: Program;
  readonly solver: Solver;
  /** The files whose functions an earlier design checks. */
  readonly checkedBefore?: ReadonlySet<string> | undefined;
  checkCancelled(): void;
  trace?(work: string): void;
}

export interface Verdicts {
  readonly checked: ReadonlyMap<IrFunction, Verdict>;
  /** Those that the budget did not reach. */
  readonly unchecked: readonly IrFunction[];
}

/** For all the functions of one design: a few seconds. */
const STEPS_FOR_A_PROGRAM = 1_000_000;

const checked = new WeakMap<IrFunction, { readonly basis: readonly unknown[]; readonly verdict: Verdict }>();

async function checkFrom(
  context: FunctionContext,
  isRoot: (declaration: Node | undefined) => boolean,
): Promise<Verdicts> {
  const { program } = context;
  const roots = [
    ...program.userFunctions().filter(({ declaration }) => isRoot(declaration)),
    ...program.moduleClasses().flatMap(({ type, construct }) => (isRoot(type.declaration) ? construct : [])),
  ];
  const callGraph = new CallGraph(program, roots, () => context.checkCancelled());
  const verdicts = new Map<IrFunction, Verdict>();
  const worthy = callGraph.functions.filter((each) => callGraph.isWorthChecking(each));
  let steps = 0;
  for (const fn of worthy) {
    if (steps > STEPS_FOR_A_PROGRAM) break;
    context.checkCancelled();
    const basis = callGraph.basisOf(fn);
    let known = checked.get(fn);
    if (!known || !sameItems(known.basis, basis)) {
      context.trace?.(`checked the iterators of ${fn.name}`);
      checked.set(fn, (known = { basis, verdict: await checkFunction(fn, callGraph, context.solver) }));
    }
    verdicts.set(fn, known.verdict);
    steps += known.verdict.steps;
  }
  return { checked: verdicts, unchecked: worthy.slice(verdicts.size) };
}

/** Each of the iterator rules asks. */
const latest = new WeakMap<Program, { readonly basis: readonly unknown[]; readonly verdicts: Verdicts }>();

/** For the functions that could misuse a container at all. */
export async function checkEachFunction(context: FunctionContext): Promise<Verdicts> {
  const { program, checkedBefore } = context;
  const basis = [program.revision(), program.userFunctions(), program.moduleClasses(), checkedBefore];
  let known = latest.get(program);
  if (!known || !sameItems(known.basis, basis))
    latest.set(program, (known = { basis, verdicts: await checkAll(context) }));
  return known.verdicts;
}

async function checkAll(context: FunctionContext): Promise<Verdicts> {
  const shared = context.checkedBefore;
  if (shared?.size) {
    const verdicts = await checkFrom(context, (node) => !node || !shared.has(spanOf(node).file));
    // What was left out may excuse a fault, by calling its function or by reserving room.
    if ([...verdicts.checked.values()].every(({ violations }) => violations.length === 0)) return verdicts;
  }
  return checkFrom(context, () => true);
}
