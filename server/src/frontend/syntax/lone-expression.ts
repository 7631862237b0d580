// Parses an expression that stands in no file.
import type { Token } from "../preprocess/token";
import type { Expression } from "./ast";
import { readExpression } from "./expressions";
import { prepare, TokenAnchor } from "./token-anchor";
import { Reader } from "./reader";
import type { Grammar } from "./tree-sitter";

/** Tokens that are no expression give an `invalid` node. */
export function parseExpression(grammar: Grammar, tokens: readonly Token[]): Expression {
  const paired = prepare(tokens);
  const { length } = paired.tokens;
  const reader = new Reader(grammar, paired, new TokenAnchor(length > 0 ? paired.tokens : tokens));
  return reader.orInvalid(0, length, () => readExpression(reader, 0, length));
}
