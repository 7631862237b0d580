// Pairs brackets, and repairs those of half-typed code by its indentation so that the damage stays local.
import type { Language } from "../preprocess/options";
import { makeToken, MID_LINE, type Token } from "../preprocess/token";
import { ACCESS_WORDS } from "./keywords";

const CLOSER_OF: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}" };

export const isOpener = (text: string): boolean => text === "(" || text === "{" || text === "[";
export const isCloser = (text: string): boolean => text === ")" || text === "}" || text === "]";

/** For each opening bracket, the index of its partner; nothing unless all of them pair up. */
export function pairBrackets(tokens: readonly Token[]): Int32Array | undefined {
  const partners = new Int32Array(tokens.length);
  const open: number[] = [];
  for (let i = 0; i < tokens.length; i++) {
    const { text } = tokens[i]!;
    if (isOpener(text)) open.push(i);
    else if (isCloser(text)) {
      const opener = open.pop();
      if (opener === undefined || CLOSER_OF[tokens[opener]!.text] !== text) return undefined;
      partners[opener] = i;
    }
  }
  return open.length === 0 ? partners : undefined;
}

const stray = (token: Token): Token => ({ ...token, kind: "error", text: `unmatched '${token.text}'` });

/** The error token makes whatever holds the bracket invalid. */
function supplyCloser(result: Token[], closer: string): void {
  const at = result.at(-1)!;
  result.push(makeToken("error", `missing '${closer}'`, at), makeToken("punctuator", closer, at));
}

/** For each token, the indentation of the line on which its statement or declaration begins. */
function statementIndents(tokens: readonly Token[]): number[] {
  let line = 0;
  let statement = 0;
  return tokens.map((token, i) => {
    if (token.indent !== MID_LINE) line = token.indent;
    const previous = tokens[i - 1]?.text ?? ";";
    const afterAccess = previous === ":" && ACCESS_WORDS.has(tokens[i - 2]?.text ?? "");
    statement = afterAccess || /^[;{}]$/.test(previous) ? line : Math.min(statement, line);
    return statement;
  });
}

function isLabel(tokens: readonly Token[], i: number): boolean {
  return tokens[i]!.text === "case" || tokens[i + 1]?.text === ":";
}

/** The members of a namespace or a linkage block are often not indented. */
function opensUnindented(tokens: readonly Token[], brace: number): boolean {
  let i = brace - 1;
  while (tokens[i - 1]?.text === "::") i -= 2;
  return tokens[i]?.kind === "string" || tokens[i]?.text === "namespace" || tokens[i - 1]?.text === "namespace";
}

function repairBraces(tokens: readonly Token[]): Token[] {
  const indents = statementIndents(tokens);
  let unclosed = tokens.reduce((sum, { text }) => sum + (text === "{" ? 1 : text === "}" ? -1 : 0), 0);
  const result: Token[] = [];
  const open: number[] = [];
  const endsBefore = (brace: number, i: number): boolean => {
    const { text, indent } = tokens[i]!;
    if (indent === MID_LINE || opensUnindented(tokens, brace)) return false;
    if (text === "}") return indent < indents[brace]! || (indent === indents[brace] && closesClassInstead(brace, i));
    return indent <= indents[brace]! && !isLabel(tokens, i);
  };
  const closesClassInstead = (brace: number, i: number): boolean =>
    tokens[brace - 1]?.text === ")" && tokens[i + 1]?.text === ";" && indents[open.at(-2) ?? -1] === indents[brace];
  tokens.forEach((token, i) => {
    for (; unclosed > 0 && open.length > 0 && endsBefore(open.at(-1)!, i); unclosed--) {
      supplyCloser(result, CLOSER_OF[tokens[open.pop()!]!.text]!);
    }
    if (token.text === "{") open.push(i);
    if (token.text === "}") {
      const brace = open.at(-1);
      const tooDeep = brace !== undefined && unclosed < 0 && token.indent > indents[brace]!;
      if (brace === undefined || tooDeep) {
        unclosed++;
        result.push(stray(token));
        return;
      }
      open.pop();
    }
    result.push(token);
  });
  while (open.pop() !== undefined) supplyCloser(result, "}");
  return result;
}

/** Parentheses and square brackets that have no partner within their braces. */
function unpaired(tokens: readonly Token[]): Set<number> {
  const lonely = new Set<number>();
  const open: number[] = [];
  const innermost = (): string => tokens[open.at(-1) ?? -1]?.text ?? "{";
  const allowsSemicolon = (): boolean => /^(?:for|if|constexpr|switch)$/.test(tokens[open.at(-1)! - 1]?.text ?? "");
  tokens.forEach(({ text }, i) => {
    if (isOpener(text)) open.push(i);
    else if (text === ";") while (innermost() !== "{" && !allowsSemicolon()) lonely.add(open.pop()!);
    else if (text === "}") {
      while (innermost() !== "{") lonely.add(open.pop()!);
      open.pop();
    } else if (isCloser(text)) {
      if (CLOSER_OF[innermost()] === text) open.pop();
      else lonely.add(i);
    }
  });
  for (const i of open) lonely.add(i);
  return lonely;
}

/** An unclosed bracket becomes an error token, and its statement is ended where the indentation says it ends. */
function repairParentheses(tokens: readonly Token[]): Token[] {
  const lonely = unpaired(tokens);
  const indents = statementIndents(tokens);
  const result: Token[] = [];
  let depth = 0;
  let broken: { indent: number; depth: number } | undefined;
  tokens.forEach((token, i) => {
    if (broken?.depth === depth) {
      const outdented = token.indent !== MID_LINE && token.indent <= broken.indent && token.text !== "{";
      if (outdented) result.push(makeToken("punctuator", ";", result.at(-1)!));
      if (outdented || token.text === ";" || isCloser(token.text)) broken = undefined;
    }
    if (lonely.has(i)) {
      if (isOpener(token.text)) broken ??= { indent: indents[i]!, depth };
      result.push(stray(token));
      return;
    }
    depth += isOpener(token.text) ? 1 : isCloser(token.text) ? -1 : 0;
    result.push(token);
  });
  return result;
}

export interface PairedTokens {
  readonly tokens: readonly Token[];
  readonly partners: Int32Array;
  readonly language?: Language;
}

export function withPairedBrackets(tokens: readonly Token[]): PairedTokens {
  const partners = pairBrackets(tokens);
  if (partners) return { tokens, partners };
  const repaired = repairParentheses(repairBraces(tokens));
  return { tokens: repaired, partners: pairBrackets(repaired)! };
}
