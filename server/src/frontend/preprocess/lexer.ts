// Splits text into preprocessing tokens.
import { asInCpp } from "./keywords";
import { LiteralRuns, TOKENS_IN_A_RUN } from "./literal-runs";
import { MID_LINE, type Token, type TokenKind } from "./token";

const TAB_WIDTH = 8;

const DIGRAPHS = new Map(
  Object.entries({
    "<%": "{",
    "%>": "}",
    "<:": "[",
    ":>": "]",
    "%:": "#",
    "%:%:": "##",
  }),
);

const IDENTIFIER = /(?:[\w$\u00a1-\ufefe]|\\\r?\n(?=\w))+/y;
const NUMBER = /\.?\d(?:[eEpP][+-]|[\w.]|'\w)*/y;
const PUNCTUATOR =
  /\.\.\.|<<=|>>=|->\*?|%:(?:%:)?|<:(?!:[^:>])|<%|%>|::|:>|\.\*|##|\+\+|--|<<|>>|&&|\|\||[-+*/%^&|<>=!]=?|[.:#]/y;
const RAW_OPENING = /"([^\s()\\]{0,16})\(/y;
const LITERAL_PREFIX = /^(?:u8|[uUL])?R?$/;
const LITERAL_SUFFIX = /(?:_\w*|sv?\b)?/y;
const SPLICE = /\\[ \t]*(?:\r\n?|\n)/y;
const SPLICES = new RegExp(SPLICE.source, "g");
const LINE_END = /[\r\n]/g;
const ALWAYS_ALONE = "(){}[];,?~";

const isDigit = (code: number): boolean => code >= 48 && code <= 57;
const isLetter = (code: number): boolean => ((code | 32) >= 97 && (code | 32) <= 122) || code === 95 || code === 36;
const isBlank = (code: number): boolean => code <= 32 || code === 0xa0 || code === 0xfeff;

/** Where a match of the sticky `pattern` at `start` ends; `start` itself for none. */
function matchEnd(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : start;
}

function lineEnd(text: string, start: number): number {
  LINE_END.lastIndex = start;
  return LINE_END.test(text) ? LINE_END.lastIndex - 1 : text.length;
}

function lineCommentEnd(text: string, start: number): number {
  let end = lineEnd(text, start);
  while (text[end - 1] === "\\" && end < text.length) end = lineEnd(text, matchEnd(SPLICE, text, end - 1));
  return end;
}

/** The end of the literal whose opening quote is at `start`, if it has one. */
function literalEnd(text: string, start: number, raw: boolean): number | undefined {
  if (raw) {
    RAW_OPENING.lastIndex = start;
    const closing = `)${RAW_OPENING.exec(text)?.[1] ?? ""}"`;
    const found = text.indexOf(closing, start);
    return found < 0 ? undefined : found + closing.length;
  }
  for (let i = start + 1; i < text.length; i++) {
    const character = text[i];
    if (character === text[start]) return i + 1;
    if (character === "\n" || character === "\r") break;
    if (character === "\\") i = Math.max(i + 1, matchEnd(SPLICE, text, i) - 1);
  }
  return undefined;
}

class Lexer {
  private position = 0;
  private spaceBefore = false;
  private indent = 0;
  readonly tokens: Token[] = [];
  private readonly runs: LiteralRuns | undefined;

  constructor(
    private readonly text: string,
    private readonly file: string,
    joinsLiterals: boolean,
  ) {
    this.runs = joinsLiterals ? new LiteralRuns(text, this.tokens) : undefined;
    while (this.skipBlanks()) this.readToken();
  }

  /** False at the end of the text. */
  private skipBlanks(): boolean {
    const { text } = this;
    let i = this.position;
    while (i < text.length) {
      const code = text.charCodeAt(i);
      if (code === 10 || code === 13) {
        this.indent = 0;
        i++;
      } else if (isBlank(code)) {
        if (this.indent !== MID_LINE) this.indent += code === 9 ? TAB_WIDTH - (this.indent % TAB_WIDTH) : 1;
        i++;
      } else if (code === 47 && text[i + 1] === "/") {
        i = lineCommentEnd(text, i);
      } else if (code === 47 && text[i + 1] === "*" && text.includes("*/", i + 2)) {
        i = text.indexOf("*/", i + 2) + 2;
      } else if (code === 92 && matchEnd(SPLICE, text, i) > i) {
        i = SPLICE.lastIndex;
        continue;
      } else break;
      this.spaceBefore = true;
    }
    this.position = i;
    return i < text.length;
  }

  private readToken(): void {
    const { text, position: start } = this;
    const code = text.charCodeAt(start);
    if (isLetter(code) || code > 0xa0) this.readWord();
    else if (ALWAYS_ALONE.includes(text[start]!)) this.emit("punctuator", start + 1, text[start]);
    else if (isDigit(code) || (code === 46 && isDigit(text.charCodeAt(start + 1)))) {
      this.emit("number", matchEnd(NUMBER, text, start));
    } else if (code === 34 || code === 39) this.readLiteral(start, false);
    else if (text.startsWith("/*", start)) this.emit("other", text.length, "/*");
    else {
      const end = matchEnd(PUNCTUATOR, text, start);
      const spelling = text.slice(start, end);
      if (end === start) this.emit("other", start + 1);
      else this.emit("punctuator", end, DIGRAPHS.get(spelling) ?? spelling);
    }
  }

  private readWord(): void {
    const { text, position: start } = this;
    const end = Math.max(start + 1, matchEnd(IDENTIFIER, text, start));
    const word = text.slice(start, end);
    if ((text[end] === '"' || text[end] === "'") && LITERAL_PREFIX.test(word)) {
      this.readLiteral(end, word.endsWith("R"));
    } else this.emit("identifier", end, withoutSplices(word));
  }

  private readLiteral(quoteAt: number, raw: boolean): void {
    const { text, position: start } = this;
    const isString = text[quoteAt] === '"';
    const closed = literalEnd(text, quoteAt, raw);
    if (closed === undefined) {
      // A lone apostrophe is common in `#error` and in skipped text.
      this.emit("other", isString ? lineEnd(text, quoteAt) : quoteAt + 1);
      return;
    }
    const end = matchEnd(LITERAL_SUFFIX, text, closed);
    const spelling = text.slice(start, end);
    this.emit(isString ? "string" : "character", end, raw ? spelling.replace(/\r\n/g, "\n") : withoutSplices(spelling));
  }

  private emit(kind: TokenKind, end: number, text = this.text.slice(this.position, end)): void {
    const { file, position: start, spaceBefore, indent } = this;
    const token = { kind, text, file, start, end, spaceBefore, indent };
    this.tokens.push(token);
    this.runs?.add(token);
    this.position = end;
    this.spaceBefore = false;
    this.indent = MID_LINE;
  }
}

const withoutSplices = (text: string): string => (text.includes("\\") ? text.replace(SPLICES, "") : text);

/** Never fails: what is no token of C++ has the kind `other`. */
export const lex = (text: string, file: string): Token[] => new Lexer(text, file, text.length > TOKENS_IN_A_RUN).tokens;

/** For the text of a `literals` token. */
export const lexSingly = (text: string, file: string): Token[] => new Lexer(text, file, false).tokens;

/** For C++ that is not preprocessed. */
export const tokenize = (text: string, file: string): Token[] => lex(text, file).map(asInCpp);
