// Orders three or more racing processes at once. Once one of them is a delta late, no other could be put before it.
import type { TextEdit } from "../rules/finding";
import type { Candidate, Goal } from "./candidate";
import { delayMethod } from "./delay-method";
import { delayThread } from "./delay-thread";
import { haveOneBody } from "./race-graph";

/** More waits in a row than this allows would be no repair that anyone wants. */
const MOST_PROCESSES = 6;

/** The kernel's order as far as it is consistent, with the goal's first process moved up where it has to be. */
function orderOf({ first, second, graph }: Goal, group: ReadonlyMap<string, readonly string[]>): string[] {
  const left = new Set(group.keys());
  const order: string[] = [];
  while (left.size > 0) {
    const isFree = (name: string) => !group.get(name)!.some((rival) => left.has(rival) && graph.goesFirst(rival, name));
    const free = [...left].find(isFree) ?? [...left][0]!;
    const next = free === second.name && left.has(first.name) ? first.name : free;
    left.delete(next);
    order.push(next);
  }
  return order;
}

export function* delayGroup(goal: Goal): Generator<Candidate> {
  const { graph } = goal;
  const group = graph.groupOf(goal.first.name);
  if (group.size > MOST_PROCESSES) return;
  const order = orderOf(goal, group);
  const sides = order.map((name) =>
    graph.sideOf(
      name,
      order.filter((other) => other !== name),
    ),
  );
  if (sides.some((side, index) => sides.slice(0, index).some((other) => haveOneBody(side, other)))) return;

  const deltas = new Map<string, number>();
  const delays: (readonly TextEdit[])[] = [];
  for (const side of sides) {
    const ahead = sides.filter(({ name }) => deltas.has(name) && group.get(side.name)!.includes(name));
    const count = Math.max(-1, ...ahead.map(({ name }) => deltas.get(name)!)) + 1;
    deltas.set(side.name, count);
    if (count === 0) continue;
    const own = { ...goal, first: ahead.at(-1)!, second: side };
    const [delay] = side.kind === "method" && count === 1 ? delayMethod(own) : delayThread(own, count);
    if (!delay || "why" in delay) return;
    delays.push(delay.edits);
  }
  if (delays.length < 2) return;
  const [head, ...rest] = sides.map(({ label }) => `'${label}'`);
  yield {
    title: `Run ${head!} first, then ${rest.join(", then ")}: delay the later ones by delta cycles`,
    action: "delaying each in turn",
    edits: delays.flat(),
  };
}
