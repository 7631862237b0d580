// A preprocessing token, and where it came from.
import type { Span } from "../../base/source/span";

/** Keywords are identifiers. The last two kinds are made only when tokens are prepared for parsing. */
export type TokenKind =
  | "identifier"
  | "number"
  | "string"
  | "character"
  | "punctuator"
  | "other"
  /** Many elements of a braced list, which are all literals. */
  | "literals"
  /** The first `>` of a `>>`. */
  | "joined"
  /** Marks a fault that its text describes. */
  | "error";

/** A token from a macro's body has the span of the whole invocation. */
export interface Token extends Span {
  readonly kind: TokenKind;
  readonly text: string;
  readonly spaceBefore: boolean;
  /** The column of the first token of a line, and `MID_LINE` for the others. */
  readonly indent: number;
  /** Met inside its own expansion, and so never expanded again. */
  readonly frozen?: boolean;
  /** From the attributes just before it. */
  readonly tags?: readonly string[];
}

export const MID_LINE = -1;

export function makeToken(kind: TokenKind, text: string, at: Span, spaceBefore = false, indent = MID_LINE): Token {
  return { kind, text, file: at.file, start: at.start, end: at.end, spaceBefore, indent };
}

/** Without a spread, which costs several times as much, and macros do little else. */
export function respaced(token: Token, spaceBefore: boolean, indent: number): Token {
  if (token.spaceBefore === spaceBefore && token.indent === indent) return token;
  const copy = makeToken(token.kind, token.text, token, spaceBefore, indent);
  return token.frozen ? frozen(copy) : copy;
}

export function frozen({ kind, text, file, start, end, spaceBefore, indent }: Token): Token {
  return { kind, text, file, start, end, spaceBefore, indent, frozen: true };
}

/** From `first` to `last`, or `first` alone where macros have put them in another order or file. */
export function spanBetween(first: Span, last: Span): Span {
  const end = first.file === last.file ? Math.max(first.end, last.end) : first.end;
  return { file: first.file, start: first.start, end };
}

export const spell = (tokens: readonly Token[]): string =>
  tokens.map((token, i) => (i > 0 && token.spaceBefore ? " " : "") + token.text).join("");

export const quote = (text: string): string => `"${text.replace(/["\\]/g, "\\$&")}"`;

/** Something wrong in a directive or a macro's use. Preprocessing goes on after it, unless it is a limit. */
export class PreprocessorError extends Error {
  constructor(
    message: string,
    readonly span: Span,
    readonly kind: "preprocessor" | "limit" = "preprocessor",
  ) {
    super(message);
  }
}
