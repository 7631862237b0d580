// Turns a control-flow graph into nested loops and labelled blocks, which engines optimise far better than a switch.
// The method follows the dominator tree, as in Norman Ramsey's "Beyond Relooper".
import type { BasicBlock } from "../../ir/ir";
import { successorsOf } from "./operands";

/** Gives the code of one block, which must end in a `return`, a `throw` or the text that `goTo` gives. */
export type BlockWriter = (block: number, goTo: (target: number) => string) => string;

/** Both our recursion and the engine's parser have limits. */
const DEEPEST_NESTING = 250;

/** Undefined where a loop has two entries, or the nesting would be too deep. */
export function structure(blocks: readonly BasicBlock[], write: BlockWriter): string | undefined {
  if (blocks.length === 1 && successorsOf(blocks[0]!.terminator).length === 0) return write(0, () => "");
  const successors = blocks.map(({ terminator }) => successorsOf(terminator));
  const order = reversePostorder(successors);
  const rank = new Int32Array(blocks.length);
  order.forEach((block, index) => (rank[block] = index));

  const dominator = new Int32Array(blocks.length).fill(-1);
  const entries = new Int32Array(blocks.length);
  const headers = new Set<number>();
  const ancestor = (block: number, notAfter: number) => {
    let found = block;
    while (rank[found]! > rank[notAfter]!) found = dominator[found]!;
    return found;
  };
  for (const block of order) {
    for (const target of successors[block]!) {
      if (rank[target]! <= rank[block]!) {
        if (ancestor(block, target) !== target) return undefined;
        headers.add(target);
        continue;
      }
      let common = block;
      let other = entries[target]!++ === 0 ? block : dominator[target]!;
      while (common !== other) {
        common = ancestor(common, other);
        other = ancestor(other, common);
      }
      dominator[target] = common;
    }
  }

  const joins = new Map<number, number[]>();
  const depth = new Int32Array(blocks.length);
  for (const block of order.slice(1)) {
    const parent = dominator[block]!;
    depth[block] = depth[parent]! + 1;
    if (entries[block]! > 1) joins.set(parent, [...(joins.get(parent) ?? []), block]);
    if (depth[block] + (joins.get(parent)?.length ?? 0) > DEEPEST_NESTING) return undefined;
  }

  const tree = (block: number): string => {
    let code = write(block, (target) => {
      if (rank[target]! <= rank[block]!) return `continue L${target};`;
      return entries[target]! > 1 ? `break B${target};` : tree(target);
    });
    for (const join of joins.get(block) ?? []) code = `B${join}:{${code}}\n${tree(join)}`;
    return headers.has(block) ? `L${block}:for(;;){${code}}` : code;
  };
  return tree(0);
}

function reversePostorder(successors: readonly (readonly number[])[]): number[] {
  const finished: number[] = [];
  const nextEdge = new Int32Array(successors.length);
  const seen = new Uint8Array(successors.length);
  const path = [0];
  seen[0] = 1;
  while (path.length > 0) {
    const block = path[path.length - 1]!;
    const target = successors[block]![nextEdge[block]!++];
    if (target === undefined) finished.push(path.pop()!);
    else if (!seen[target]) {
      seen[target] = 1;
      path.push(target);
    }
  }
  return finished.reverse();
}
