// Resolves the calls on ports in functions that no process comes to, such as a bus's `transport_dbg`.
import { Analysis } from "../../analysis/effects/analysis";
import { Budget, OverBudget } from "../../analysis/effects/budget";
import { Context } from "../../analysis/effects/context";
import { DesignView } from "../../analysis/effects/design-view";
import { COARSE } from "../../analysis/effects/precision";
import { ANY, type Abstract } from "../../analysis/effects/values";
import { placeAt } from "../../execution/inspect/places";
import { MachineState } from "../../execution/inspect/state";
import type { Node } from "../../frontend/syntax/ast";
import type { DataType } from "../../ir/data-type";
import { functionsOfUser, type IrFunction, isSiteless } from "../../ir/ir";
import type { Design } from "../../kernel/elaboration/design";
import { completeObject } from "../../kernel/elaboration/objects";
import { userSpan } from "../places";
import { Endpoints } from "./endpoints";
import { type PortCall, PortCalls } from "./port-calls";

/** For all the functions of the open files: a tenth of what the static pass may take. */
const WORK = 150_000;
/** Further instances of a class mostly lead to the same functions. */
const MOST_INSTANCES = 16;

/** Follows a function through the library and its ports, and no further. */
class ShallowAnalysis extends Analysis {
  constructor(
    view: DesignView,
    budget: Budget,
    private readonly calls: PortCalls,
  ) {
    super(view, COARSE, budget);
  }

  override enter(
    target: IrFunction,
    args: readonly Abstract[],
    caller: Context,
    earlier?: readonly Context[],
  ): Context {
    if (target.library || !target.declaration) return super.enter(target, args, caller, earlier);
    const stub = new Context(-1, target, "", caller, new Set());
    [stub.registers[0], stub.returns, stub.result] = [args[0] ?? ANY, true, ANY];
    return this.calls.holdersOf(stub).length > 0 ? super.enter(target, args, caller, earlier) : stub;
  }
}

/** The addresses of the user's objects that hold a port, by their classes and those classes' bases. */
function holdersIn(design: Design, { all }: Endpoints): Map<DataType, Set<number>> {
  const state = new MachineState(design.machine);
  const holders = new Map<DataType, Set<number>>();
  for (const { object, start: address } of all) {
    const module = object.parent && completeObject(design, object.parent);
    for (const { type, start } of [module ?? [], placeAt(state, address)?.parts ?? []].flat()) {
      if (type.kind !== "record" || type.library) continue;
      for (const part of [{ type, offset: 0 }, ...type.bases()])
        holders.set(part.type, (holders.get(part.type) ?? new Set<number>()).add(start + part.offset));
    }
  }
  return holders;
}

const known = new WeakMap<Design, { holders: Map<DataType, Set<number>>; view?: DesignView }>();

/** `isResolved` says of a call's node whether the static pass has come to it. */
export function unreachedCalls(
  design: Design,
  isShown: (file: string) => boolean,
  isResolved: (call: Node) => boolean,
  poll: () => void,
): PortCall[] {
  const endpoints = Endpoints.of(design);
  if (endpoints.all.length === 0) return [];
  const kept = known.get(design) ?? { holders: holdersIn(design, endpoints) };
  known.set(design, kept);
  const hasOpenCall = (fn: IrFunction) =>
    fn
      .body()
      .blocks.some(({ instructions }) =>
        instructions.some(
          (step) => step.op === "call" && step.callee.kind === "virtual" && step.site && !isResolved(step.site.node),
        ),
      );
  const calls = new PortCalls(endpoints);
  const budget = new Budget(0, WORK, poll);
  const found: PortCall[] = [];
  try {
    for (const fn of functionsOfUser(design.program)) {
      const instances = fn.owner && kept.holders.get(fn.owner);
      if (!instances || isSiteless(fn) || !isShown(userSpan(fn.declaration)?.file ?? "") || !hasOpenCall(fn)) continue;
      kept.view ??= new DesignView(design, { anyState: true, isArbitrary: undefined });
      const analysis = new ShallowAnalysis(kept.view, budget, calls);
      const unknowns = Array<Abstract>(fn.body().parameterCount).fill(ANY);
      const roots = [...instances].slice(0, MOST_INSTANCES).map((self) => analysis.root(fn, unknowns.with(0, self)));
      analysis.settle();
      found.push(...roots.flatMap((root) => calls.in(root)).filter(({ site }) => !isResolved(site.node)));
    }
  } catch (error) {
    if (!(error instanceof OverBudget)) throw error;
  }
  return found;
}
