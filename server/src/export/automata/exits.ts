// The ways through one stretch of a process: for each of its exits, the guard and the points that lead there.
import type { Context } from "../../analysis/effects/context";
import { addTo } from "../../base/groups";
import {
  pointsAfter,
  stepAt,
  type Activation,
  type Point,
  type Stretch,
  type WaitPoint,
} from "../../analysis/effects/stretches";
import { immediateDominators, reachable, reversePostorder } from "../../ir/flow";
import { conditionsOfWay, guardOfChoice, type Condition, type Guard } from "./guards";

export interface Exit {
  /** Undefined where the process's function returns. */
  readonly wait: WaitPoint | undefined;
  readonly guard: readonly Condition[];
  /** On the ways to it. */
  readonly points: readonly Point[];
  /** On earlier turns of a loop that can also be left by another exit. */
  readonly earlierPoints: readonly Point[];
}

/** The nodes before those of the points. Every exit leads to `SINK`. */
const [SOURCE, SINK, RETURN] = [0, 1, 2];

class StretchGraph {
  readonly points = new Map<number, Point>();
  private readonly numbers = new Map<Activation, Map<string, number>>();
  private readonly successors = new Map<number, number[]>();
  private readonly predecessors = new Map<number, number[]>();

  constructor({ entries, to }: Pick<Stretch, "entries" | "to">) {
    for (const entry of entries) this.link(SOURCE, this.nodeOf(entry));
    for (const [node, point] of this.points) {
      for (const next of pointsAfter(point)) this.link(node, this.nodeOf(next));
      if (stepAt(point).op === "return" && point.activation.callers.length === 0) this.link(node, RETURN);
    }
    for (const exit of [RETURN, ...to.map((wait) => this.nodeOf(wait))]) this.link(exit, SINK);
  }

  readonly after = (node: number): number[] => this.successors.get(node) ?? [];
  readonly before = (node: number): number[] => this.predecessors.get(node) ?? [];

  nodeOf(point: Point): number {
    const { activation, block, index } = point;
    const numbers = this.numbers.get(activation) ?? new Map<string, number>();
    this.numbers.set(activation, numbers);
    const node = numbers.get(`${block} ${index}`) ?? RETURN + 1 + this.points.size;
    numbers.set(`${block} ${index}`, node);
    if (!this.points.has(node)) this.points.set(node, point);
    return node;
  }

  private link(from: number, to: number): void {
    if (this.after(from).includes(to)) return;
    addTo(this.successors, from, to);
    addTo(this.predecessors, to, from);
  }
}

/** Undefined where it takes more work than is `left`, which it counts down. */
export function exitsOf(stretch: Stretch, work: { left: number }): Exit[] | undefined {
  if (work.left < 0) return undefined;
  const graph = new StretchGraph(stretch);
  if ((work.left -= graph.points.size * (stretch.to.length + 1)) < 0) return undefined;
  // Where all ways from a node meet again, no choice on them decides the exit. Ways that end the run are left out.
  const meetings = immediateDominators(graph.before, SINK);
  const onward = (node: number) => {
    const meeting = meetings.get(node);
    return meeting === undefined || meeting === SINK
      ? graph.after(node).filter((next) => meetings.has(next))
      : [meeting];
  };
  const lastFirst = reversePostorder(onward, SOURCE).reverse();

  /** The way back to the head of a loop has no guard yet, and so a guard speaks of the last turn. */
  const guardsFor = (exit: number) => {
    const guards = new Map<number, Guard>([[exit, []]]);
    for (const node of lastFirst.filter((each) => each !== exit)) {
      const next = onward(node);
      const point = graph.points.get(node);
      const step = point && stepAt(point);
      const ways = next.map((each) => ({ block: graph.points.get(each)?.block ?? -1, guard: guards.get(each) }));
      const terminator = step?.op === "branch" || step?.op === "switch" ? step : undefined;
      guards.set(node, ways.length === 1 ? ways[0]!.guard : guardOfChoice(terminator, ways));
    }
    return guards;
  };
  return [...stretch.to, ...(stretch.ends ? [undefined] : [])].map((wait) => {
    const exit = wait ? graph.nodeOf(wait) : RETURN;
    const guards = guardsFor(exit);
    const isOnWay = (node: number) => guards.get(node) !== undefined;
    // Between a node and the meeting of its ways lie those that were passed over.
    const within = (node: number) => (isOnWay(node) && meetings.get(node) === SINK ? [] : graph.after(node));
    const direct = reachable(lastFirst.filter(isOnWay), within);
    const leading = [...reachable([exit], graph.before)].sort((a, b) => a - b);
    const pointsOf = (isDirect: boolean) =>
      leading.flatMap((node) => (direct.has(node) === isDirect && graph.points.get(node)) || []);
    return { wait, guard: guards.get(SOURCE) ?? [], points: pointsOf(true), earlierPoints: pointsOf(false) };
  });
}

/** More loops than this at one state cannot be told apart. */
const MOST_BRANCHES = 12;
const DEEPEST_BRANCH = 6;

/** A method has one exit, and so is split by the choices of its own function, as deeply as gives few enough. */
export function branchesOf(context: Context): Exit[] {
  const activation = { context, callers: [], callees: new Map(), site: undefined };
  const graph = new StretchGraph({ entries: [{ activation, block: 0, index: 0 }], to: [] });
  const meetings = immediateDominators(graph.before, SINK);
  const split = (start: number, depth: number): { guard: Condition[]; nodes: number[] }[] => {
    const nodes: number[] = [];
    for (let node = start; node !== SINK; node = meetings.get(node) ?? SINK) {
      const next = graph.after(node).filter((each) => meetings.has(each));
      const point = graph.points.get(node);
      const step = point && stepAt(point);
      const isChoice = next.length > 1 && ((step?.op === "branch" && step.site) || step?.op === "switch");
      if (depth > 0 && isChoice && !reachable(next, graph.after).has(node)) {
        return next.flatMap((way) => {
          const taken = conditionsOfWay(step, [graph.points.get(way)!.block]);
          return split(way, depth - 1).map((rest) => ({
            guard: [...taken, ...rest.guard],
            nodes: [...nodes, node, ...rest.nodes],
          }));
        });
      }
      const meeting = meetings.get(node);
      for (const passed of reachable([node], (each) => graph.after(each).filter((to) => to !== meeting)))
        nodes.push(passed);
    }
    return [{ guard: [], nodes }];
  };
  let branches = split(SOURCE, 0);
  for (let depth = 1; depth <= DEEPEST_BRANCH; depth++) {
    const deeper = split(SOURCE, depth);
    if (deeper.length > MOST_BRANCHES) break;
    branches = deeper;
  }
  return branches.map(({ guard, nodes }) => ({
    wait: undefined,
    guard,
    points: nodes.flatMap((node) => graph.points.get(node) ?? []),
    earlierPoints: [],
  }));
}
