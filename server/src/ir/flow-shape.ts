// Finds how a control-flow graph nests into loops and labelled blocks, which engines optimise far better than a switch.
// The method follows the dominator tree, as in Norman Ramsey's "Beyond Relooper".
import { reversePostorder } from "./flow";

/** For each node, one entry for each edge. */
export type Graph = readonly (readonly number[])[];

export interface FlowShape {
  /** The nodes that open a loop. */
  readonly headers: ReadonlySet<number>;
  /** The nodes with several ways in that follow a node, nearest first. Each comes after a block that it ends. */
  readonly joins: ReadonlyMap<number, readonly number[]>;
  /** Of the dominator tree, joins included. */
  readonly depth: number;
  /** Whether an edge goes to the head of a loop, to the end of a block, or to code that is written in its place. */
  edge(from: number, to: number): "continue" | "break" | "inline";
}

/** A number in place of a shape is the head of a loop that has a second way in. */
export function flowShape(graph: Graph, entry = 0): FlowShape | number {
  const order = reversePostorder((node) => graph[node]!, entry);
  const rank = new Int32Array(graph.length);
  order.forEach((node, index) => (rank[node] = index));

  const dominator = new Int32Array(graph.length).fill(-1);
  const entries = new Int32Array(graph.length);
  const ancestor = (node: number, notAfter: number) => {
    let found = node;
    while (rank[found]! > rank[notAfter]!) found = dominator[found]!;
    return found;
  };
  const backEdges: (readonly [number, number])[] = [];
  for (const node of order) {
    for (const target of graph[node]!) {
      if (rank[target]! <= rank[node]!) {
        backEdges.push([node, target]);
        continue;
      }
      let common = node;
      let other = entries[target]!++ === 0 ? node : dominator[target]!;
      while (common !== other) {
        common = ancestor(common, other);
        other = ancestor(other, common);
      }
      dominator[target] = common;
    }
  }
  const tangled = backEdges.find(([node, header]) => ancestor(node, header) !== header);
  if (tangled) return tangled[1];

  const joins = new Map<number, number[]>();
  const depths = new Int32Array(graph.length);
  let depth = 0;
  for (const node of order.slice(1)) {
    const parent = dominator[node]!;
    depths[node] = depths[parent]! + 1;
    if (entries[node]! > 1) joins.set(parent, [...(joins.get(parent) ?? []), node]);
    depth = Math.max(depth, depths[node] + (joins.get(parent)?.length ?? 0));
  }
  return {
    headers: new Set(backEdges.map(([, header]) => header)),
    joins,
    depth,
    edge: (from, to) => (rank[to]! <= rank[from]! ? "continue" : entries[to]! > 1 ? "break" : "inline"),
  };
}
