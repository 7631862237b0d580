// Reads the elements that the lexer has joined into one token.
import { lexSingly } from "../preprocess/lexer";
import type { Anchor, Expression } from "./ast";
import { pairBrackets } from "./brackets";
import { readInitializerClause } from "./expressions";
import { readList } from "./names";
import { Reader } from "./reader";

export function readLiteralRun({ grammar, anchor, tokens: outer }: Reader, index: number): Expression {
  const { text, file } = outer[index]!;
  // Every element has the place of the whole run, so that none keeps its tokens alive.
  const at: Anchor = {
    library: anchor.library,
    language: anchor.language ?? "c++",
    span: () => anchor.span(index, index),
    text: () => text,
  };
  const elements = () => {
    const tokens = lexSingly(text, file);
    const r = new Reader(grammar, { tokens, partners: pairBrackets(tokens)! }, at);
    const readOne = (from: number, to: number) => r.orInvalid(from, to, () => readInitializerClause(r, from, to));
    return readList(r, 0, tokens.length, "list", readOne);
  };
  return { kind: "literals", elements, at: anchor, first: index, last: index };
}
