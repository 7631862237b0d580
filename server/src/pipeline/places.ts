// Where a node is in the user's files.
import type { Span } from "../base/source/span";
import { spanOf, type Node } from "../frontend/syntax/ast";

/** Undefined for a node of the library. */
export const userSpan = (node: Node | undefined): Span | undefined =>
  node && !node.at.library ? spanOf(node) : undefined;

/** Stands for what has no place of its own in a design. */
export const startOfFile = (file: string): Span => ({ file, start: 0, end: 0 });
