// Turns small choices into arithmetic. A hardware model's data is close to random, so its branches are often mispredicted.
import { SCALAR_BYTES, type Scalar } from "../../ir/data-type";
import type { BasicBlock, Body, Instruction, Value } from "../../ir/ir";
import { partsOf } from "../../ir/visitors";
import { isFloat } from "../../ir/scalars";
import { addressIn } from "./settled-values";

/** In both sides of a choice together. More would cost as much as the mispredictions do. */
const MOST_OPERATIONS = 12;

type Select = Value & { op: "select" };

const isWord = (type: Scalar) => !isFloat(type) && SCALAR_BYTES[type] <= 8;

const isVariable = (address: Value): boolean =>
  addressIn(address) !== undefined || (address.op === "offset" ? address.base : address).op === "slot";

/** Equal for two addresses that are the same field of the same register. */
function fieldKey(address: Value): string | undefined {
  const [base, bytes] = address.op === "offset" ? [address.base, address.bytes] : [address, 0];
  return base.op === "register" ? `${base.index} ${bytes}` : undefined;
}

/** Whether evaluating the value is sure to read that field. */
function reads(value: Value, key: string, type: Scalar): boolean {
  if (value.op === "load" && value.type === type && fieldKey(value.address) === key) return true;
  return (value.op === "select" ? [value.condition] : partsOf(value)).some((part) => reads(part, key, type));
}

/** Infinite where the value could trap, were it evaluated whatever the `condition` says. */
function operationsIn(value: Value, condition: Value): number {
  if (!isWord(value.type)) return Infinity;
  const inParts = () => partsOf(value).reduce((sum, part) => sum + operationsIn(part, condition), 0);
  switch (value.op) {
    case "const":
    case "register":
      return 0;
    case "load": {
      const key = fieldKey(value.address);
      return isVariable(value.address) || (key !== undefined && reads(condition, key, value.type)) ? 1 : Infinity;
    }
    case "convert":
      return inParts();
    case "binary":
      return value.operator === "div" || value.operator === "rem" ? Infinity : 1 + inParts();
    case "unary":
    case "compare":
    case "select":
      return 1 + inParts();
    default:
      return Infinity;
  }
}

/** Whether to evaluate both of its sides. */
export function isBranchless({ type, condition, whenTrue, whenFalse }: Select): boolean {
  return type !== "ptr" && operationsIn(whenTrue, condition) + operationsIn(whenFalse, condition) <= MOST_OPERATIONS;
}

function choice(condition: Value, whenTrue: Value | undefined, whenFalse: Value | undefined): Value | undefined {
  if (!whenTrue || !whenFalse) return undefined;
  const select: Select = { op: "select", type: whenTrue.type, condition, whenTrue, whenFalse };
  return isBranchless(select) ? select : undefined;
}

type Write = Instruction & { op: "assign" | "store" };

/** One side of a branch: at most one write, and then the block `next`. */
interface Side {
  readonly write: Write | undefined;
  readonly next: number;
}

function sideAt(blocks: readonly BasicBlock[], index: number): Side {
  const { instructions, terminator } = blocks[index]!;
  const [write, ...others] = instructions;
  if (terminator.op !== "jump" || others.length > 0 || (write && write.op !== "assign" && write.op !== "store"))
    return { write: undefined, next: index };
  return { write, next: terminator.target };
}

/** What the place that it writes holds before. */
function valueBefore(write: Write): Value | undefined {
  const { type } = write.value;
  if (write.op === "assign") return { op: "register", type, index: write.register };
  // A pointer to characters may lead to a text that is read-only.
  return isVariable(write.address) || SCALAR_BYTES[type] > 1 ? { op: "load", type, address: write.address } : undefined;
}

/** The one write that does what the two sides do. */
function mergedWrite(condition: Value, first: Write | undefined, second: Write | undefined): Write | undefined {
  const write = first ?? second;
  if (!write) return undefined;
  if (first && second && (first.op !== "assign" || second.op !== "assign" || first.register !== second.register))
    return undefined;
  const value = choice(condition, first?.value ?? valueBefore(write), second?.value ?? valueBefore(write));
  return value && { ...write, value };
}

function merged(blocks: readonly BasicBlock[], block: BasicBlock): BasicBlock {
  const { instructions, terminator } = block;
  if (terminator.op !== "branch") return block;
  const { condition, whenTrue, whenFalse } = terminator;
  const returned = (index: number) => {
    const side = blocks[index]!;
    return side.instructions.length === 0 && side.terminator.op === "return" ? side.terminator.value : undefined;
  };
  const value = choice(condition, returned(whenTrue), returned(whenFalse));
  if (value) return { instructions, terminator: { op: "return", value } };

  const direct = (next: number): Side => ({ write: undefined, next });
  const [onTrue, onFalse] = [sideAt(blocks, whenTrue), sideAt(blocks, whenFalse)];
  const [first, second] =
    onTrue.next === whenFalse
      ? [onTrue, direct(whenFalse)]
      : onFalse.next === whenTrue
        ? [direct(whenTrue), onFalse]
        : [onTrue, onFalse];
  const write = first.next === second.next && mergedWrite(condition, first.write, second.write);
  return write ? { instructions: [...instructions, write], terminator: { op: "jump", target: first.next } } : block;
}

/** Inner branches come later in a body, so they are merged first. */
export function withoutSmallBranches(body: Body): Body {
  const blocks = [...body.blocks];
  for (let index = blocks.length - 1; index >= 0; index--) blocks[index] = merged(blocks, blocks[index]!);
  return { ...body, blocks };
}
