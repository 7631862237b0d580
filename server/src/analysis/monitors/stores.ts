// Where a function writes a variable.
import type { IrFunction, Site } from "../../ir/ir";
import { stepsOf } from "../../ir/visitors";

export const storesOf = (fn: IrFunction, variable: string): Site[] =>
  stepsOf(fn).flatMap((step) =>
    step.op === "store" && variable !== "" && step.site?.name === variable ? step.site : [],
  );
