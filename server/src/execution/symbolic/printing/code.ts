// Pieces of C++ text that know their precedence and their type, and so when they need brackets or a cast.
import { allOnes } from "../terms/term";

/** From the loosest to the tightest. */
const LEVELS = ["?:", "||", "&&", "|", "^", "&", "== !=", "< <= > >=", "<< >>", "+ -", "* / %", "unary", "primary"];
const PRECEDENCE = new Map(
  LEVELS.flatMap((operators, level) => operators.split(" ").map((operator) => [operator, level])),
);

/** Operands of these are bracketed unless they are simple, as compilers' warnings ask. */
const EASILY_MISREAD = new Set(["|", "^", "&", "<<", ">>"]);

export interface Code {
  readonly text: string;
  /** The outermost operator, "unary" or "primary". */
  readonly operator: string;
}

/** What the value of an expression is: its term's bits as a signed or unsigned number, or merely congruent to them. */
export type Reading = "signed" | "unsigned" | "both" | "congruent" | "float";

export interface Expression extends Code {
  /** The width of the term. */
  readonly width: number;
  readonly reading: Reading;
  /** The C++ type after promotion. */
  readonly typeWidth: number;
  readonly typeSigned: boolean;
}

export const primary = (text: string): Code => ({ text, operator: "primary" });
const rank = (operator: string): number => PRECEDENCE.get(operator)!;
const bracketed = (code: Code, least: number): string => (rank(code.operator) < least ? `(${code.text})` : code.text);

export function prefix(operator: string, operand: Code): Code {
  const least = rank(operand.text.startsWith("-") ? "primary" : "unary");
  return { text: operator + bracketed(operand, least), operator: "unary" };
}

export function infix(left: Code, operator: string, right: Code): Code {
  const level = rank(operator);
  const isStrict = (operand: Code): boolean =>
    (EASILY_MISREAD.has(operator) && operand.operator !== operator) || (operator === "||" && operand.operator === "&&");
  const side = (operand: Code, least: number): string => bracketed(operand, isStrict(operand) ? rank("unary") : least);
  const associates = operator === "&&" || operator === "||";
  return { text: `${side(left, level)} ${operator} ${side(right, associates ? level : level + 1)}`, operator };
}

export function conditional(condition: Code, whenTrue: Code, whenFalse: Code): Code {
  const [a, b, c] = [condition, whenTrue, whenFalse].map((part) => bracketed(part, rank("||")));
  return { text: `${a!} ? ${b!} : ${c!}`, operator: "?:" };
}

export const promotedWidth = (width: number): number => (width <= 32 ? 32 : width <= 64 ? 64 : 128);

/** Decimal where it is small or negative; masks and large numbers read better in hexadecimal. */
export function number(value: bigint, preferHex = false): Code {
  if (value === -(1n << 63n)) return primary("INT64_MIN");
  if (value === -(1n << 31n)) return primary("INT_MIN");
  if (value < 0n) return prefix("-", primary(String(-value)));
  if (value > allOnes(64)) {
    const high = infix(primary(`__uint128_t(${number(value >> 64n, true).text})`), "<<", number(64n));
    return infix(high, "|", number(value & allOnes(64), true));
  }
  const digitsIn = (radix: number) => value.toString(radix).replaceAll("0", "").length;
  const isAddress = value >= 1n << 16n && digitsIn(16) < digitsIn(10) - 1;
  const hex = value > 9n && (preferHex || isAddress || value >= 1n << 31n);
  return primary(hex ? `0x${value.toString(16).toUpperCase()}` : String(value));
}

const TYPE_NAMES = new Map([
  [8, ["uint8_t", "int8_t"]],
  [16, ["uint16_t", "int16_t"]],
  [32, ["unsigned", "int"]],
  [64, ["uint64_t", "int64_t"]],
  [128, ["__uint128_t", "__int128_t"]],
]);

/** To the built-in type of that width. */
export function cast(operand: Code, width: number, signed: boolean): Expression {
  return {
    ...primary(`${TYPE_NAMES.get(width)![+signed]!}(${operand.text})`),
    width,
    reading: signed ? "signed" : "unsigned",
    typeWidth: promotedWidth(width),
    typeSigned: signed || width < 32,
  };
}

/** An expression whose value is the term's bits, read as asked. */
export function readAs(expression: Expression, signed: boolean): Expression {
  const { width } = expression;
  const reading = signed ? "signed" : "unsigned";
  if (expression.reading === reading || (expression.reading === "both" && (expression.typeSigned || !signed))) {
    return expression;
  }
  if (TYPE_NAMES.has(width)) return cast(expression, width, signed);
  if (signed) {
    const converted = primary(`int64_t(sc_dt::sc_int<${width}>(${expression.text}))`);
    return { ...converted, width, reading, typeWidth: 64, typeSigned: true };
  }
  const typeWidth = Math.max(expression.typeWidth, promotedWidth(width));
  const typeSigned = typeWidth > expression.typeWidth || expression.typeSigned;
  return { ...infix(expression, "&", number(allOnes(width), true)), width, reading, typeWidth, typeSigned };
}

/** The same value in a type of at least `width` bits. */
export function widened(expression: Expression, width: number): Expression {
  if (expression.typeWidth >= width) return expression;
  const { text, operator, typeWidth, typeSigned } = cast(
    expression,
    promotedWidth(width),
    expression.reading === "signed",
  );
  return { ...expression, text, operator, typeWidth, typeSigned };
}
