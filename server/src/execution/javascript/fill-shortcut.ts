// Lets observed code do the middle of a long fill loop as one copy, so that clearing a memory costs next to nothing.
import { SCALAR_BYTES } from "../../ir/data-type";
import type { FillLoop } from "../../ir/fill-loops";
import type { Value } from "../../ir/ir";
import type { ScalarValue } from "../../ir/scalars";
import { type Memory, QUIET } from "../memory";
import type { ExpressionWriter } from "./expressions";
import type { Imports } from "./imports";

/** A loop is looked at once in so many turns, and a short one never. */
const TURNS_BETWEEN_LOOKS = 1024;
const LARGEST_COUNTER = 2 ** 31 - 1;
const LARGEST_SCALAR = 16;

/** Copies the element that has just been stored to those that follow, and returns to how many. */
function skipTurns(
  memory: Memory,
  element: number,
  size: number,
  site: number,
  counter: ScalarValue,
  turnsLeft: ScalarValue,
  inputs: readonly number[],
): number {
  // The last turn is left to the loop, whose checks then see an index that leaves the array.
  const count = Number(turnsLeft) - 1;
  const end = element + count * size;
  if (count < TURNS_BETWEEN_LOOKS || counter < 0 || Number(counter) + count > LARGEST_COUNTER) return 0;
  if (end > memory.end || inputs.some((input) => input + LARGEST_SCALAR > element && input < end)) return 0;
  for (let done = 1; done < count; done *= 2)
    memory.copy(element + done * size, element, Math.min(done, count - done) * size, site, QUIET);
  return count - 1;
}

/** The statement to put after the loop's store. */
export function fillShortcut(loop: FillLoop, expressions: ExpressionWriter, imports: Imports): string {
  const { counter, store, turnsLeft, loads } = loop;
  const lowBits: Value = { op: "convert", type: "i32", operand: counter };
  const args = [
    "M",
    expressions.value(store.address),
    SCALAR_BYTES[store.value.type],
    expressions.siteArgument(store),
    expressions.value(counter),
    expressions.value(turnsLeft),
    `[${loads.map(({ address }) => expressions.value(address)).join()}]`,
  ];
  const isDue = `(${expressions.value(lowBits)}&${TURNS_BETWEEN_LOOKS - 1})===${TURNS_BETWEEN_LOOKS - 1}`;
  return `if(${isDue}&&(v=${imports.constant(skipTurns)}(${args.join()}))>0)r${counter.index}+=v;`;
}
