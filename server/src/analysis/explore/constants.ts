// The numbers that a module's code names, which chance alone would never hit.
import type { IrFunction, Value } from "../../ir/ir";
import { stepsOf, visitValues } from "../../ir/visitors";

const MOST_FUNCTIONS = 200;

export interface Constants {
  /** In comparisons, as case labels, and as arguments of the library. */
  readonly compared: readonly bigint[];
  /** Those, and then the masks, the bits that shifts reach, and what is stored or passed on, as in a table of registers. */
  readonly all: readonly bigint[];
}

function constantOf(value: Value): bigint | undefined {
  if (value.op === "convert") return constantOf(value.operand);
  const isNumber = value.op === "const" && value.type !== "ptr" && Number.isInteger(Number(value.value));
  return isNumber ? BigInt(value.value) : undefined;
}

const ascending = (numbers: Iterable<bigint>): bigint[] => [...numbers].sort((a, b) => (a < b ? -1 : 1));

/** In these functions and in those of the user's that they call. */
export function constantsIn(entries: Iterable<IrFunction>): Constants {
  const compared = new Set<bigint>();
  const others = new Set<bigint>();
  const functions = new Set([...entries].filter(({ library }) => !library));
  const add = (to: Set<bigint>, values: readonly Value[]): void => {
    for (const number of values.map(constantOf)) if (number !== undefined) to.add(number);
  };
  const addParts = (value: Value): void => {
    if (value.op === "compare") add(compared, [value.left, value.right]);
    if (value.op !== "binary") return;
    const shift = value.operator === "shr" || value.operator === "shl" ? constantOf(value.right) : undefined;
    if (shift === undefined) add(others, [value.left, value.right]);
    else if (shift >= 0n && shift < 64n) others.add(1n << shift);
  };
  for (const entry of functions) {
    for (const step of stepsOf(entry)) {
      visitValues(step, addParts);
      if (step.op === "switch") for (const { value } of step.cases) compared.add(BigInt(value));
      if (step.op === "store") add(others, [step.value]);
      if (step.op !== "call" || step.callee.kind !== "direct") continue;
      const { target } = step.callee;
      add(target.library ? compared : others, step.args);
      if (!target.library && functions.size < MOST_FUNCTIONS) functions.add(target);
    }
  }
  return { compared: ascending(compared), all: [...new Set([...ascending(compared), ...ascending(others)])] };
}
