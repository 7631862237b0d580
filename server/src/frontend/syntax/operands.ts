// Reads the operands of an expression: literals, names, parentheses, casts and `new`.
import { codeUnits, splitLiteral } from "../preprocess/literals";
import { closingAngle } from "./angles";
import type { CastStyle, Expression, TypeNode } from "./ast";
import { readRequirements, startsRequirements } from "./constraints";
import { arrayWrapper } from "./declarators";
import { infixAt, readArguments, readBracedList, readBracketedInitializer, readExpression } from "./expressions";
import { NAMED_CASTS, TRAIT_WORDS, wordSet } from "./keywords";
import { readLambda } from "./lambdas";
import { readList, readName, readTemplateArguments, startsName } from "./names";
import type { Reader } from "./reader";
import { readSpecifiers } from "./specifiers";
import { readBlock } from "./statements";
import { readPrefixType, readType, readTypeOrValue, tryType, typeEnd } from "./types";

const UNARY_OR_BINARY = wordSet("+ - * & (");

/** The type of the C-style cast that the parentheses at `open` make, if they make one. */
export function readCastPrefix(r: Reader, open: number, to: number): TypeNode | undefined {
  const next = r.after(open);
  if (next >= to) return undefined;
  const text = r.text(next);
  const increments = text === "++" || text === "--";
  const onlyOperand =
    (r.kind(next) !== "punctuator" && r.kind(next) !== "joined") ||
    /^(?:!|~|::)$/.test(text) ||
    (increments && next + 1 < to && (r.kind(next + 1) === "identifier" || r.text(next + 1) === "("));
  const either = UNARY_OR_BINARY.has(text) && !(text === "(" && r.text(next + 1) === ")");
  if (!onlyOperand && !either && !increments && text !== "[") return undefined;
  const type = tryType(r, open + 1, next - 1);
  if (!type || type.kind === "function" || type.kind === "array") return undefined;
  if (type.kind !== "named" || onlyOperand || !startsName(r, open + 1)) return type;
  return either && r.ask(open, "type", () => type.name) ? type : undefined;
}

function readStrings(r: Reader, from: number, to: number): Expression {
  let end = from;
  while (end < to && r.kind(end) === "string") end++;
  const literals = r.tokens.slice(from, end).map((token) => splitLiteral(token.text));
  const prefix = literals.find((literal) => literal.prefix)?.prefix;
  const suffix = literals.find((literal) => literal.suffix)?.suffix;
  const units = literals.length === 1 ? codeUnits(literals[0]!) : literals.flatMap((one) => codeUnits(one, prefix));
  return { kind: "string", units, prefix, suffix, ...r.place(from, end) };
}

/** `(pack op ...)`, `(... op pack)` or `(left op ... op right)`. */
function readFold(r: Reader, open: number, dots: number, close: number): Expression | undefined {
  const before = dots - (r.kind(dots - 2) === "joined" ? 2 : 1);
  const operator = infixAt(r, dots === open + 1 ? dots + 1 : before);
  if (!operator) return undefined;
  const left = dots > open + 1 ? readExpression(r, open + 1, before) : undefined;
  const right = dots + 1 < close ? readExpression(r, dots + (operator === ">>" ? 3 : 2), close) : undefined;
  return { kind: "fold", operator, left, right, ...r.place(open, close + 1) };
}

function readParenthesized(r: Reader, open: number, to: number): Expression {
  const close = r.closer(open);
  const place = r.place(open, close + 1);
  if (r.text(open + 1) === "{") {
    r.expect(r.after(open + 1), ")");
    return { kind: "statementExpression", body: readBlock(r, open + 1), ...place };
  }
  if (close + 1 < to && r.text(close + 1) === "{")
    return readConstruction(r, open, readType(r, open + 1, close), close + 1);
  const dots = r.find("...", open + 1, close);
  const fold = dots < close ? readFold(r, open, dots, close) : undefined;
  return fold ?? { kind: "parenthesized", inner: readExpression(r, open + 1, close), ...place };
}

function readConstruction(r: Reader, from: number, type: TypeNode, open: number): Expression {
  const initializer = readBracketedInitializer(r, open, "list");
  return { kind: "construct", type, initializer, ...r.place(from, r.after(open)) };
}

function readNamedCast(r: Reader, from: number, to: number): Expression {
  const typeFrom = r.expect(from + 1, "<");
  const angle = closingAngle(r, from + 1, to, "type") ?? r.fail(typeFrom, "a type and '>'");
  const close = r.group(angle + 1, "(");
  const [type, operand] = [readType(r, typeFrom, angle), readExpression(r, angle + 2, close)];
  return { kind: "cast", style: r.text(from) as CastStyle, type, operand, ...r.place(from, close + 1) };
}

/** In `new (a) (b)` the first parentheses are a placement only where the second hold nothing but a type. */
function hasPlacement(r: Reader, open: number, to: number): boolean {
  if (r.text(open) !== "(") return false;
  const next = r.after(open);
  if (next >= to || r.text(next) !== "(") return typeEnd(r, next, to) !== undefined;
  const second = tryType(r, next + 1, r.closer(next));
  return !tryType(r, open + 1, next - 1) || (second !== undefined && r.text(r.closer(next) - 1) === "*");
}

function readNew(r: Reader, from: number, to: number): Expression {
  const global = r.text(from) === "::" || undefined;
  let i = from + (global ? 2 : 1);
  const placed = hasPlacement(r, i, to);
  const placement = placed ? readArguments(r, i, "list") : [];
  if (placed) i = r.after(i);
  let type: TypeNode;
  if (r.text(i) === "(") {
    type = readType(r, i + 1, r.closer(i));
    i = r.after(i);
  } else {
    ({ type, end: i } = readPrefixType(r, i, to));
    const dimensions = [];
    for (; i < to && r.text(i) === "["; i = r.after(i)) dimensions.push(arrayWrapper(r, i));
    type = dimensions.reduceRight((inner, wrap) => wrap(inner), type);
  }
  const initializer = i < to && /^[({]$/.test(r.text(i)) ? readBracketedInitializer(r, i, "list") : undefined;
  return { kind: "new", type, placement, initializer, global, ...r.place(from, initializer ? r.after(i) : i) };
}

function readGenericSelection(r: Reader, from: number): Expression {
  const close = r.group(from + 1, "(");
  const comma = r.find(",", from + 2, close);
  const choices = readList(r, comma + 1, close, "guess", (start, end) => {
    const colon = r.find(":", start, end);
    const type = r.text(start) === "default" ? undefined : readType(r, start, colon);
    return { type, value: readExpression(r, colon + 1, end) };
  });
  return { kind: "generic", operand: readExpression(r, from + 2, comma), choices, ...r.place(from, close + 1) };
}

function readKeywordOperand(r: Reader, from: number, to: number): Expression {
  const text = r.text(from);
  const alone = r.place(from, from + 1);
  switch (text) {
    case "true":
    case "false":
      return { kind: "boolean", value: text === "true", ...alone };
    case "this":
    case "nullptr":
    case "throw":
      return { kind: text, ...alone };
    case "new":
      return readNew(r, from, to);
    case "_Generic":
      return readGenericSelection(r, from);
    case "noexcept": {
      const close = r.group(from + 1, "(");
      return { kind: text, operand: readExpression(r, from + 2, close), ...r.place(from, close + 1) };
    }
    case "sizeof":
    case "alignof":
    case "typeid": {
      const ofPack = r.text(from + 1) === "...";
      const close = r.group(from + (ofPack ? 2 : 1), "(");
      const place = r.place(from, close + 1);
      if (ofPack) return { kind: "sizeofPack", name: r.identifier(from + 3), ...place };
      return { kind: text, operand: readTypeOrValue(r, from + 2, close), ...place };
    }
  }
  if (NAMED_CASTS.has(text)) return readNamedCast(r, from, to);
  if (TRAIT_WORDS.has(text)) {
    const close = r.group(from + 1, "(");
    return { kind: "trait", name: text, args: readTemplateArguments(r, from + 2, close), ...r.place(from, close + 1) };
  }
  const { type, end } = readSpecifiers(r, from, to);
  return type && end < to ? readConstruction(r, from, type, end) : r.fail(from, "an expression");
}

/** One operand, without the operators before and after it. */
export function readOperand(r: Reader, from: number, to: number): Expression {
  const text = r.text(from);
  const kind = r.kind(from);
  if (kind === "number") return { kind, text, at: r.anchor, first: from, last: from };
  if (kind === "string") return readStrings(r, from, to);
  if (kind === "character") {
    const literal = splitLiteral(text);
    if (literal.content === "") r.fail(from, "a character");
    return {
      kind,
      units: codeUnits(literal),
      prefix: literal.prefix,
      suffix: literal.suffix,
      ...r.place(from, from + 1),
    };
  }
  if (startsRequirements(r, from)) return readRequirements(r, from);
  if (startsName(r, from)) {
    const name = readName(r, from, to, "value");
    const next = name.last + 1;
    return next < to && r.text(next) === "{" ? readConstruction(r, from, { kind: "named", name }, next) : name;
  }
  if (text === "(") return readParenthesized(r, from, to);
  if (text === "[") return readLambda(r, from, to);
  if (text === "{" && r.text(from - 1).endsWith("=")) return readBracedList(r, from, "list");
  if (text === "::" && r.text(from + 1) === "new") return readNew(r, from, to);
  return readKeywordOperand(r, from, to);
}
