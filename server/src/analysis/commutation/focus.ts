// Finds the functions of the user's through which a segment does all that matters to another.
//
// The rest of the segment commutes with the other. So if each call of such a function does, the whole segment does.
import { groupBy } from "../../base/groups";
import { addNew } from "../../base/sets";
import { isSiteless, type IrFunction } from "../../ir/ir";
import type { Context, StepFacts } from "../effects/context";
import type { Effect } from "../effects/effect";
import { pointsAfter, stepAt, type Activation } from "../effects/stretches";
import type { AnalysedSegment } from "../pairs/processes";
import type { Callee } from "./close-look";

const calleesOf = ({ steps }: Context): Context[] => [
  ...new Set([...steps.values()].flatMap(({ callees }) => callees)),
];

/** These, and all that they may call. Outermost first. */
export function contextsFrom(roots: Iterable<Context>): Set<Context> {
  const found = new Set(roots);
  for (const context of found) for (const callee of calleesOf(context)) found.add(callee);
  return found;
}

export function asCallees(contexts: Iterable<Context>): Callee[] {
  const selfOf = ({ target, registers: [self] }: Context) => (target.owner && typeof self === "number" ? self : 0);
  const groups = groupBy(contexts, (context) => `${context.target.id} ${selfOf(context)}`);
  return [...groups.values()].map((alike) => ({ target: alike[0]!.target, contexts: alike }));
}

export class Focus {
  /** The contexts from which an effect that matters can be reached, outermost first. */
  private readonly leading: Set<Context>;
  private readonly verdicts = new Map<readonly Effect[], boolean>();
  private readonly doers: Set<Context>;

  constructor(
    private readonly segment: AnalysedSegment,
    private readonly matters: (effect: Effect) => boolean,
  ) {
    const all = [...contextsFrom([segment.process.entry])];
    this.doers = new Set(all.filter(({ steps }) => [...steps.values()].some((facts) => this.does(facts))));
    const leading = new Set(this.doers);
    for (const { callers } of leading) for (const caller of callers) leading.add(caller);
    this.leading = new Set(all.filter((context) => leading.has(context)));
  }

  /** The sets of functions that will do, innermost first: those that make the accesses, and then each that leads to all. */
  *choices(): Generator<Callee[]> {
    const users = [...this.leading].filter(({ target }) => !isSiteless(target));
    const innermost = new Set(users.filter((context) => this.doesDirectly(context)).map(({ target }) => target));
    const singles = [...new Set(users.map(({ target }) => target))].reverse().map((target) => new Set([target]));
    for (const functions of innermost.size > 1 ? [innermost, ...singles] : singles) {
      const callees = this.through(functions);
      if (callees?.length) yield callees;
    }
  }

  /** The calls of these functions. Undefined where something that matters happens outside them. */
  through(functions: ReadonlySet<IrFunction>): Callee[] | undefined {
    const { process, stretch } = this.segment;
    const entered = new Set<Context>();
    const whole = new Set(stretch.entries.length === 0 ? [process.entry] : []);
    const seen = new Map<Activation, Set<string>>();
    const points = [...stretch.entries];
    for (const point of points) {
      const { activation, block, index } = point;
      if (!seen.has(activation)) seen.set(activation, new Set());
      if (!addNew(seen.get(activation)!, `${block} ${index}`)) continue;
      const facts = activation.context.steps.get(stepAt(point));
      if (facts && this.does(facts)) return undefined;
      for (const callee of facts?.callees ?? []) if (!callee.waits) whole.add(callee);
      for (const next of pointsAfter(point)) {
        const { context } = next.activation;
        const isCall =
          next.activation !== activation && facts?.callees.includes(context) && functions.has(context.target);
        if (isCall) entered.add(context);
        points.push(isCall ? { ...point, index: index + 1 } : next);
      }
    }
    for (const context of whole) {
      if (!this.leading.has(context)) continue;
      if (functions.has(context.target)) entered.add(context);
      else if (this.doers.has(context)) return undefined;
      else for (const callee of calleesOf(context)) whole.add(callee);
    }
    return asCallees([...entered].filter((context) => this.leading.has(context)));
  }

  /** By itself, or through the library. */
  private doesDirectly(context: Context): boolean {
    const reached = new Set([context]);
    for (const each of reached) {
      if (this.doers.has(each)) return true;
      for (const callee of calleesOf(each))
        if (isSiteless(callee.target) && this.leading.has(callee)) reached.add(callee);
    }
    return false;
  }

  private does({ touches }: StepFacts): boolean {
    return touches.some(({ extents }) => {
      if (!this.verdicts.has(extents)) this.verdicts.set(extents, extents.some(this.matters));
      return this.verdicts.get(extents);
    });
  }
}
