// The order of a function's blocks, its loops, and what leads where.
import type { Body } from "./ir";
import { nextBlocksOf, successorsOf } from "./visitors";

/** One entry for each edge out of a node. */
export type Edges = (node: number) => readonly number[];

/** The nodes in `from`, and all that they lead to. */
export function reachable(from: Iterable<number>, edgesOf: Edges): Set<number> {
  const found = new Set(from);
  for (const node of found) for (const target of edgesOf(node)) found.add(target);
  return found;
}

/** Those that control can come to from the end of a block. Handlers do not count. */
export function blocksAfter({ blocks }: Body, block: number): Set<number> {
  const edgesOf: Edges = (each) => successorsOf(blocks[each]!.terminator);
  return reachable(edgesOf(block), edgesOf);
}

/** The reachable nodes, each before those that it leads to, loops aside. A node's first edge comes first. */
export function reversePostorder(edgesOf: Edges, entry = 0): number[] {
  const finished: number[] = [];
  const seen = new Set([entry]);
  const path = [{ node: entry, left: [...edgesOf(entry)] }];
  for (let top = path.at(-1); top; top = path.at(-1)) {
    const next = top.left.pop();
    if (next === undefined) {
      finished.push(top.node);
      path.pop();
    } else if (!seen.has(next)) {
      seen.add(next);
      path.push({ node: next, left: [...edgesOf(next)] });
    }
  }
  return finished.reverse();
}

export interface Flow {
  /** The blocks in reverse postorder, handlers included. */
  readonly order: readonly number[];
  /** Each block's place in `order`. */
  readonly rank: readonly number[];
  /** For the head of a loop, the rank of the last block that leads back to it. */
  readonly loopEnd: ReadonlyMap<number, number>;
}

const flows = new WeakMap<Body, Flow>();

export function flowOf(body: Body): Flow {
  let flow = flows.get(body);
  if (!flow) flows.set(body, (flow = findFlow(body)));
  return flow;
}

function findFlow({ blocks }: Body): Flow {
  const edges = blocks.map(nextBlocksOf);
  const order = reversePostorder((block) => edges[block]!);
  const rank: number[] = [];
  order.forEach((block, place) => (rank[block] = place));
  const loopEnd = new Map<number, number>();
  for (const [place, block] of order.entries()) {
    for (const target of edges[block]!) if (rank[target]! <= place) loopEnd.set(target, place);
  }
  return { order, rank, loopEnd };
}
