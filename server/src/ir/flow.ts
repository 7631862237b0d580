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

/**
 * For each node that `entry` leads to, the nearest one that lies on all ways to it. After Cooper, Harvey and
 * Kennedy's "A Simple, Fast Dominance Algorithm".
 */
export function immediateDominators(edgesOf: Edges, entry: number): Map<number, number> {
  const order = reversePostorder(edgesOf, entry);
  const rank = new Map(order.map((node, index) => [node, index]));
  const dominators = new Map([[entry, entry]]);
  const common = (a: number, b: number): number => {
    while (a !== b) {
      if (rank.get(a)! > rank.get(b)!) a = dominators.get(a)!;
      else b = dominators.get(b)!;
    }
    return a;
  };
  for (let isChanged = true; isChanged;) {
    isChanged = false;
    for (const node of order) {
      for (const target of edgesOf(node)) {
        const known = dominators.get(target);
        const found = known === undefined ? node : common(known, node);
        dominators.set(target, found);
        isChanged ||= found !== known;
      }
    }
  }
  return dominators;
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
