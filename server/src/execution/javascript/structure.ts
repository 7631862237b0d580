// Writes a control-flow graph as JavaScript's nested loops and labelled blocks.
import type { BasicBlock } from "../../ir/ir";
import { flowShape } from "../../ir/flow-shape";
import { successorsOf } from "../../ir/visitors";

/** Gives the code of one block, which must end in a `return`, a `throw` or the text that `goTo` gives. */
export type BlockWriter = (block: number, goTo: (target: number) => string) => string;

/** Both our recursion and the engine's parser have limits. */
const DEEPEST_NESTING = 250;

/** Undefined where a loop has two entries, or the nesting would be too deep. */
export function structure(blocks: readonly BasicBlock[], write: BlockWriter): string | undefined {
  if (blocks.length === 1 && successorsOf(blocks[0]!.terminator).length === 0) return write(0, () => "");
  const shape = flowShape(blocks.map(({ terminator }) => successorsOf(terminator)));
  if (typeof shape === "number" || shape.depth > DEEPEST_NESTING) return undefined;

  const tree = (block: number): string => {
    let code = write(block, (target) => {
      const edge = shape.edge(block, target);
      return edge === "continue" ? `continue L${target};` : edge === "break" ? `break B${target};` : tree(target);
    });
    for (const join of shape.joins.get(block) ?? []) code = `B${join}:{${code}}\n${tree(join)}`;
    return shape.headers.has(block) ? `L${block}:for(;;){${code}}` : code;
  };
  return tree(0);
}
