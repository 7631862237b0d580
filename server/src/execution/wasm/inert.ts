// Recognises the functions that WebAssembly may call at any time, whether or not anyone needs their result.
import type { IrFunction, Value } from "../../ir/ir";
import { operandsOf, partsOf, successorsOf } from "../../ir/visitors";

const isFixed = (address: Value): boolean =>
  address.op === "offset" ? isFixed(address.base) : address.op === "const" && address.value !== 0;

function isInertValue(value: Value): boolean {
  switch (value.op) {
    case "load":
      return isFixed(value.address);
    case "binary":
      if (value.operator === "div" || value.operator === "rem") return false;
      break;
    case "global":
    case "slot":
    case "dynamicCast":
    case "dynamicType":
      return false;
  }
  return partsOf(value).every(isInertValue);
}

/** It computes from fixed addresses, and cannot write, call, loop or fault. */
export const isInert = (target: IrFunction): boolean =>
  target
    .body()
    .blocks.every(
      ({ instructions, terminator }, block) =>
        instructions.every(({ op }) => op === "assign") &&
        terminator.op !== "unreachable" &&
        successorsOf(terminator).every((next) => next > block) &&
        [...instructions, terminator].flatMap(operandsOf).every(isInertValue),
    );
