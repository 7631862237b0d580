// Maps a node's token indices to the source.
import { isLibraryPath } from "../../base/source/library-path";
import type { Span } from "../../base/source/span";
import type { Language } from "../preprocess/options";
import { spanBetween, spell, type Token } from "../preprocess/token";
import type { Anchor } from "./ast";
import { withPairedBrackets, type PairedTokens } from "./brackets";
import { normalise } from "./normalise";

export const prepare = (tokens: readonly Token[], language: Language = "c++"): PairedTokens => ({
  ...withPairedBrackets(normalise(tokens)),
  language,
});

export class TokenAnchor implements Anchor {
  readonly library: boolean;

  constructor(
    public tokens: readonly Token[],
    readonly language: Language = "c++",
  ) {
    this.library = isLibraryPath(tokens[0]?.file ?? "");
  }

  span(first: number, last: number): Span {
    return spanBetween(this.tokens[this.locate(first)]!, this.tokens[this.locate(last)]!);
  }

  text(first: number, last: number): string {
    return spell(this.tokens.slice(this.locate(first), this.locate(last) + 1).filter(({ kind }) => kind !== "error"));
  }

  /** From an index that a node holds to the same token's index now. */
  protected locate(index: number): number {
    return Math.min(index, this.tokens.length - 1);
  }
}
