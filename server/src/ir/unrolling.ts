// Unrolls a small function whose loops all have fixed counts, so that `signals[i]` becomes one signal after another.
import type { BasicBlock, Body, Instruction, Terminator } from "./ir";
import { assignedBy, successorsOf, retargeted } from "./visitors";
import type { ScalarValue } from "./scalars";
import { constantValue } from "./folding";
import { livenessOf } from "./liveness";

/** Room for a filter of some dozen taps. */
const MOST_INSTRUCTIONS = 400;

/** A block, with the registers that are constant on one way to it. */
interface Version {
  readonly block: number;
  readonly constants: ReadonlyMap<number, ScalarValue>;
}

const hasLoop = ({ blocks }: Body): boolean =>
  blocks.some(({ terminator }, index) => successorsOf(terminator).some((target) => target <= index));

/** The body itself, where it has no loop or one that cannot be unrolled. */
export function unrolled(body: Body): Body {
  if (!hasLoop(body)) return body;
  const liveness = livenessOf(body);
  const versions: Version[] = [{ block: 0, constants: new Map() }];
  const indices = new Map<string, number>();
  const blocks: BasicBlock[] = [];
  let size = 0;
  for (const version of versions) {
    const { instructions, terminator } = body.blocks[version.block]!;
    const constants = new Map(version.constants);
    const reach = (block: number): number => {
      const kept = [...constants]
        .filter(([register]) => liveness.atEntryOf(block).has(register))
        .sort(([a], [b]) => a - b);
      const key = `${block} ${kept.join(" ")}`;
      if (!indices.has(key)) indices.set(key, versions.push({ block, constants: new Map(kept) }) - 1);
      return indices.get(key)!;
    };
    const settings = [...constants].map(([register, value]): Instruction => ({
      op: "assign",
      register,
      value: { op: "const", type: body.registers[register]!.type, value },
    }));
    const copies = instructions.map((step) => {
      const copy = step.op === "call" && step.unwind !== undefined ? { ...step, unwind: reach(step.unwind) } : step;
      const value = step.op === "assign" ? constantValue(step.value, constants) : undefined;
      if (value === undefined) constants.delete(assignedBy(step) ?? -1);
      else constants.set(assignedBy(step)!, value);
      return copy;
    });
    blocks.push({
      instructions: [...settings, ...copies],
      terminator: retargeted(decided(terminator, constants), reach),
    });
    size += instructions.length + 1;
    if (size > MOST_INSTRUCTIONS) return body;
  }
  return hasCycle(blocks) ? body : { ...body, blocks };
}

function decided(terminator: Terminator, constants: ReadonlyMap<number, ScalarValue>): Terminator {
  if (terminator.op !== "branch") return terminator;
  const holds = constantValue(terminator.condition, constants);
  return holds === undefined ? terminator : { op: "jump", target: holds ? terminator.whenTrue : terminator.whenFalse };
}

function hasCycle(blocks: readonly BasicBlock[]): boolean {
  const isOpen = new Map<number, boolean>();
  const leadsBack = (index: number): boolean => {
    if (isOpen.has(index)) return isOpen.get(index)!;
    isOpen.set(index, true);
    const found = successorsOf(blocks[index]!.terminator).some(leadsBack);
    isOpen.set(index, found);
    return found;
  };
  return leadsBack(0);
}
