// Why a design cannot be exported.
import type { Node } from "../frontend/syntax/ast";

/** Names a construct that the target cannot express, at the user's place where there is one. */
export class Refusal extends Error {
  constructor(
    construct: string,
    readonly node: Node | undefined,
  ) {
    super(construct);
  }
}

/** Where a node of the user's lies, as the exported text is to name it. */
export type Locator = (node: Node) => { readonly file: string; readonly line: number };

export const PROCESS_CONTROL = "process control (suspend, disable, kill, reset, throw_it or halt)";
