// Decides whether a `<` opens template arguments, as far as the tokens alone can tell.
import { isCloser } from "./brackets";
import { ASSIGNMENT_OPERATORS, DECLARATION_WORDS, TYPE_WORDS, wordSet } from "./keywords";
import type { Reader } from "./reader";
import { isQualifier } from "./specifiers";

const LOGICAL_OPERATORS = wordSet("&& || ?");
const UNARY_OR_BINARY = wordSet("+ - * &");
const ONLY_BEGINS_OPERAND = wordSet("! ~ ++ --");
const ENDS_TYPE = wordSet(", > ) ... const volatile");

/** Bounds the search, which would be quadratic over a long list of comparisons. */
const MAX_ARGUMENT_TOKENS = 2000;

export type AngleContext = "type" | "value" | "parameters";

function mayFollowList(r: Reader, i: number, context: AngleContext): boolean {
  if (context === "parameters") return DECLARATION_WORDS.has(r.text(i));
  return r.isIdentifier(i) || r.text(i) === "::" || r.text(i) === "=";
}

/** The `>` that would close the `<` at `open`. */
export function closingAngle(r: Reader, open: number, to: number, context: AngleContext): number | undefined {
  let depth = 1;
  let ifInnerCompares: number | undefined;
  for (let i = open + 1, seen = 0; i < to && seen < MAX_ARGUMENT_TOKENS; i = r.after(i), seen++) {
    const text = r.text(i);
    if (text === "operator") i += r.text(i + 1) === "(" || r.text(i + 1) === "[" ? 0 : 1;
    else if (text === "<" && r.kind(i - 1) === "identifier") depth++;
    else if (text === ">") {
      if (--depth === 0) return i;
      if (depth === 1 && mayFollowList(r, i + 1, context)) ifInnerCompares ??= i;
    } else if (text === ";" || isCloser(text)) break;
    else if (ASSIGNMENT_OPERATORS.has(text) && context !== "parameters") break;
  }
  // In `enable_if<N < 8, T>::type` the inner `<` compares.
  return context === "value" ? undefined : ifInnerCompares;
}

export interface AngleReading {
  readonly close: number;
  /** Whether two comparisons would be valid too. */
  readonly doubtful: boolean;
  /** The better guess, for where look-up cannot be asked. */
  readonly likely: boolean;
  readonly spansComma: boolean;
}

/** How the `<` after a name in an expression might open template arguments; nothing where it must compare. */
export function readAngle(r: Reader, open: number, to: number): AngleReading | undefined {
  const close = closingAngle(r, open, to, "value");
  if (close === undefined) return undefined;
  const certain = { close, doubtful: false, likely: true, spansComma: false };
  if (close + 1 >= to) return certain;
  const next = r.text(close + 1);
  if (isQualifier(next)) return certain;
  const beginsOperand = r.kind(close + 1) !== "punctuator" && r.kind(close + 1) !== "joined";
  if (r.kind(close) === "joined" || beginsOperand || ONLY_BEGINS_OPERAND.has(next)) return undefined;
  const operandFollows = UNARY_OR_BINARY.has(next) || (next === "(" && r.text(close + 2) !== ")");
  const endsType = UNARY_OR_BINARY.has(next) && (close + 2 >= to || ENDS_TYPE.has(r.text(close + 2)));
  if (!operandFollows || endsType || close === open + 1) return certain;

  let logical = false;
  let spansComma = false;
  for (let i = open + 1; i < close; i = r.after(i)) {
    const text = r.text(i);
    if (TYPE_WORDS.has(text) && r.text(i + 1) !== "(") return certain;
    logical ||= LOGICAL_OPERATORS.has(text) && i + 1 < close;
    spansComma ||= text === ",";
  }
  return { close, doubtful: true, likely: !logical && !(spansComma && next !== "("), spansComma };
}
