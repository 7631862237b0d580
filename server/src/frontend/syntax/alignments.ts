// Reads the operands of `alignas` and `aligned`, which were set aside as the text of a tag.
import { tokenize } from "../preprocess/lexer";
import type { Anchor, Node, TemplateArgument } from "./ast";
import { withPairedBrackets } from "./brackets";
import { readTemplateArguments } from "./names";
import { normalise } from "./normalise";
import { Reader } from "./reader";

const PREFIX = "aligned ";

/** Their nodes all lie at `place`. */
export function readAlignments(
  r: Reader,
  tags: readonly string[] | undefined,
  place: Node,
): TemplateArgument[] | undefined {
  const operands = tags?.filter((tag) => tag.startsWith(PREFIX));
  if (!operands?.length) return undefined;
  const { at, first, last } = place;
  const anchor: Anchor = {
    library: at.library,
    language: at.language,
    span: () => at.span(first, last),
    text: () => at.text(first, last),
  };
  return operands.flatMap((tag) => {
    const paired = withPairedBrackets(normalise(tokenize(tag.slice(PREFIX.length), "")));
    return readTemplateArguments(new Reader(r.grammar, paired, anchor), 0, paired.tokens.length);
  });
}
