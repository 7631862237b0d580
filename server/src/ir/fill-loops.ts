// Finds the loops that only store one value in each element of an array, which is how models clear their memories.
import { SCALAR_BYTES } from "./data-type";
import type { Body, Instruction, Value } from "./ir";
import { isFloat } from "./scalars";
import { partsOf } from "./visitors";

type Of<Op extends Value["op"]> = Extract<Value, { op: Op }>;

/** `for (; counter < bound; counter++) base[counter] = value;` */
export interface FillLoop {
  readonly counter: Of<"register">;
  readonly store: Extract<Instruction, { op: "store" }>;
  /** `bound - counter`. */
  readonly turnsLeft: Value;
  /** What the bound, the base and the value read. They are the same in each turn, unless the loop overwrites one of these. */
  readonly loads: readonly Of<"load">[];
}

const allParts = (value: Value): Value[] => [value, ...partsOf(value).flatMap(allParts)];

/** Also where it is widened. */
function isCounter(value: Value, counter: Of<"register">): boolean {
  if (value.op !== "convert") return value.op === "register" && value.index === counter.index;
  const widens = !isFloat(value.type) && SCALAR_BYTES[value.type] >= SCALAR_BYTES[counter.type];
  return widens && isCounter(value.operand, counter);
}

/** The register to which these instructions only add one. */
function incrementedBy([step, ...others]: readonly Instruction[]): Of<"register"> | undefined {
  if (step?.op !== "assign" || step.value.op !== "binary" || others.length > 0) return undefined;
  const { operator, left, right, type } = step.value;
  const addsOne = operator === "add" && right.op === "const" && Number(right.value) === 1;
  const isWideInteger = !isFloat(type) && SCALAR_BYTES[type] >= 4;
  return addsOne && isWideInteger && left.op === "register" && left.index === step.register ? left : undefined;
}

/** Undefined unless the block is the whole body of such a loop. */
export function fillLoopAt({ blocks }: Body, block: number): FillLoop | undefined {
  const { instructions, terminator } = blocks[block]!;
  const [store] = instructions;
  if (store?.op !== "store" || instructions.length > 1 || terminator.op !== "jump") return undefined;
  const latch = blocks[terminator.target]!;
  const counter = incrementedBy(latch.instructions);
  if (!counter || latch.terminator.op !== "jump") return undefined;
  const { instructions: beforeTest, terminator: test } = blocks[latch.terminator.target]!;
  if (beforeTest.length > 0 || test.op !== "branch" || test.whenTrue !== block) return undefined;

  const [{ condition }, { address, value }] = [test, store];
  if (condition.op !== "compare" || !["lt", "le", "ne"].includes(condition.operator)) return undefined;
  if (address.op !== "element" || address.stride !== SCALAR_BYTES[value.type]) return undefined;
  if (!isCounter(condition.left, counter) || !isCounter(address.index, counter)) return undefined;
  const parts = [condition.right, address.base, value].flatMap(allParts);
  // A `select` evaluates only one side, and a dynamic cast reads memory by itself.
  const isPlain = ({ op }: Value) => op !== "select" && op !== "dynamicCast" && op !== "dynamicType";
  if (!parts.every((part) => isPlain(part) && !isCounter(part, counter))) return undefined;
  return {
    counter,
    store,
    turnsLeft: {
      op: "binary",
      type: condition.left.type,
      operator: "sub",
      left: condition.right,
      right: condition.left,
    },
    loads: parts.filter((part) => part.op === "load"),
  };
}
