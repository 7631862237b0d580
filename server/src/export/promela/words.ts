// Spells integer arithmetic in Promela, whose widest type is a signed 32-bit one. A 64-bit number is two such words.
import { SCALAR_BYTES, type Scalar } from "../../ir/data-type";
import type { BinaryOperator, Comparison } from "../../ir/ir";
import { isSigned, isFloat, type ScalarValue } from "../../ir/scalars";
import { OPERATORS } from "../operators";
import type { Expression, Variable } from "../sequential/model";

/** Each text can be an operand as it is. Narrower numbers are extended to fill both. */
export interface Words {
  readonly low: string;
  readonly high: string;
}

const LEAST = "(-2147483647 - 1)";

export const isLong = (type: Scalar): boolean => type === "i64" || type === "u64";

export const wordText = (value: number): string =>
  value === -(2 ** 31) ? LEAST : value < 0 ? `(${value})` : `${value}`;

export function halvesOf(value: ScalarValue): [low: number, high: number] {
  return [Number(BigInt.asIntN(32, BigInt(value))), Number(BigInt.asIntN(32, BigInt(value) >> 32n))];
}

const isNumber = (text: string) => /^\d+$/.test(text);
const choice = (condition: string, a: string, b: string) =>
  a === b || condition === "1" ? a : condition === "0" ? b : `(${condition} -> ${a} : ${b})`;

function apply(a: string, operator: string, b: string): string {
  if (a === "0" && ["&", "*", "<<", ">>"].includes(operator)) return a;
  if (b === "0" && ["&", "*"].includes(operator)) return b;
  if (b === "0" && ["+", "-", "|", "^", "<<", ">>"].includes(operator)) return a;
  if (a === "0" && ["+", "|", "^"].includes(operator)) return b;
  return operator === "&" && b === "(-1)" ? a : `(${a} ${operator} ${b})`;
}

const below = (a: string, b: string) => (b === "0" ? "0" : `((${a} ^ ${LEAST}) < (${b} ^ ${LEAST}))`);

/** For a count from 0 to 31. */
function shiftInZeros(word: string, count: string): string {
  if (count === "0") return word;
  const mask = isNumber(count) ? `${-1 >>> Number(count)}` : `(~((${LEAST} >> ${count}) << 1))`;
  return apply(apply(word, ">>", count), "&", mask);
}

function unsignedQuotient(a: string, b: string): string {
  const estimate = `((${shiftInZeros(a, "1")} / ${b}) << 1)`;
  const quotient = `(${estimate} + (!${below(`(${a} - ${estimate} * ${b})`, b)}))`;
  return isNumber(b) ? quotient : choice(`(${b} < 0)`, `(!${below(a, b)})`, quotient);
}

/** The upper half of the unsigned product, from 16-bit pieces. */
function productHigh(a: string, b: string): string {
  const [aLow, bLow] = [a, b].map((word) => apply(word, "&", "65535")) as [string, string];
  const [aHigh, bHigh] = [a, b].map((word) => shiftInZeros(word, "16")) as [string, string];
  const middle = apply(apply(aHigh, "*", bLow), "+", shiftInZeros(apply(aLow, "*", bLow), "16"));
  const other = apply(apply(aLow, "*", bHigh), "+", apply(middle, "&", "65535"));
  return apply(apply(apply(aHigh, "*", bHigh), "+", shiftInZeros(middle, "16")), "+", shiftInZeros(other, "16"));
}

/** Gives a word the range of a type of up to 32 bits. */
function narrowed(type: Scalar, word: string): Words {
  const bits = type === "ptr" ? 32 : 8 * SCALAR_BYTES[type];
  const [mask, sign] = [2 ** bits - 1, 2 ** (bits - 1)];
  const low =
    bits === 32 || type === "bool"
      ? word
      : isSigned(type)
        ? `(((${word} & ${mask}) ^ ${sign}) - ${sign})`
        : `(${word} & ${mask})`;
  return extended(type, low);
}

const extended = (type: Scalar, low: string): Words => ({
  low,
  high: isSigned(type) && !isNumber(low) ? `(${low} >> 31)` : "0",
});

function longShift(operator: "shl" | "shr", signed: boolean, { low, high }: Words, count: string): Words {
  const fixed = isNumber(count) ? Number(count) & 63 : undefined;
  const within = fixed === undefined ? `(${count} & 31)` : `${fixed & 31}`;
  const rest = fixed === undefined ? `(31 - ${within})` : `${31 - (fixed & 31)}`;
  const crosses = fixed === undefined ? `(${count} & 32)` : `${Number(fixed >= 32)}`;
  if (operator === "shl") {
    const moved = apply(low, "<<", within);
    const upper = apply(apply(high, "<<", within), "|", shiftInZeros(shiftInZeros(low, "1"), rest));
    return { low: choice(crosses, "0", moved), high: choice(crosses, moved, upper) };
  }
  const moved = signed ? apply(high, ">>", within) : shiftInZeros(high, within);
  const lower = apply(shiftInZeros(low, within), "|", apply(apply(high, "<<", "1"), "<<", rest));
  return { low: choice(crosses, moved, lower), high: choice(crosses, signed ? apply(high, ">>", "31") : "0", moved) };
}

function wordOperation(type: Scalar, operator: BinaryOperator, a: string, b: string): string {
  const count = isNumber(b) ? `${Number(b) & 31}` : `(${b} & 31)`;
  if (operator === "shl") return apply(a, "<<", count);
  if (operator === "shr") return type === "u32" ? shiftInZeros(a, count) : apply(a, ">>", count);
  if (type !== "u32" || (operator !== "div" && operator !== "rem")) return apply(a, OPERATORS[operator], b);
  return operator === "div" ? unsignedQuotient(a, b) : `(${a} - ${unsignedQuotient(a, b)} * ${b})`;
}

function comparison(type: Scalar, operator: Comparison, a: Words, b: Words): string {
  if (operator === "eq" || operator === "ne") {
    const lows = `(${a.low} ${OPERATORS[operator]} ${b.low})`;
    return isLong(type) && a.high !== b.high
      ? `(${lows} ${operator === "eq" ? "&&" : "||"} (${a.high} ${OPERATORS[operator]} ${b.high}))`
      : lows;
  }
  if (type !== "u32" && !isLong(type)) return `(${a.low} ${OPERATORS[operator]} ${b.low})`;
  const [x, y] = operator === "lt" || operator === "ge" ? [a, b] : [b, a];
  const highs = isSigned(type) ? `(${x.high} < ${y.high})` : below(x.high, y.high);
  const less = x.high === y.high ? below(x.low, y.low) : choice(`(${x.high} == ${y.high})`, below(x.low, y.low), highs);
  return operator === "lt" || operator === "gt" ? less : `(!${less})`;
}

export class WordWriter {
  constructor(
    private readonly nameOf: (variable: Variable) => string,
    private readonly refuse: (construct: string) => never,
  ) {}

  check(type: Scalar): void {
    if (isFloat(type)) this.refuse("a floating-point number that is not constant");
    if (SCALAR_BYTES[type] > 8) this.refuse("a 128-bit integer");
  }

  words(expression: Expression): Words {
    const { type } = expression;
    this.check(type);
    switch (expression.op) {
      case "const": {
        const [low, high] = halvesOf(expression.value);
        return { low: wordText(low), high: wordText(high) };
      }
      case "variable": {
        const name = this.nameOf(expression.variable);
        const index = expression.index ? `[${this.words(expression.index).low}]` : "";
        return isLong(type) ? { low: name + index, high: `${name}_high${index}` } : extended(type, name + index);
      }
      case "convert": {
        const operand = this.words(expression.operand);
        if (type === "bool")
          return extended(type, comparison(expression.operand.type, "ne", operand, { low: "0", high: "0" }));
        return isLong(type) ? operand : narrowed(type, operand.low);
      }
      case "unary": {
        const operand = this.words(expression.operand);
        if (expression.operator === "not") return extended(type, `(!${operand.low})`);
        return expression.operator === "neg"
          ? this.binary(type, "sub", { low: "0", high: "0" }, operand)
          : this.binary(type, "xor", operand, { low: "(-1)", high: "(-1)" });
      }
      case "binary":
        return this.binary(type, expression.operator, this.words(expression.left), this.words(expression.right));
      case "compare":
        return extended(
          type,
          comparison(
            expression.left.type,
            expression.operator,
            this.words(expression.left),
            this.words(expression.right),
          ),
        );
      case "select": {
        const condition = this.words(expression.condition).low;
        const [a, b] = [this.words(expression.whenTrue), this.words(expression.whenFalse)];
        if (type === "bool" && (a.low === "1" || b.low === "0"))
          return extended(type, a.low === "1" ? `(${condition} || ${b.low})` : `(${condition} && ${a.low})`);
        return { low: choice(condition, a.low, b.low), high: choice(condition, a.high, b.high) };
      }
    }
  }

  private binary(type: Scalar, operator: BinaryOperator, a: Words, b: Words): Words {
    if (!isLong(type)) return narrowed(type, wordOperation(type, operator, a.low, b.low));
    const low = apply(a.low, OPERATORS[operator], b.low);
    const high = apply(a.high, OPERATORS[operator], b.high);
    switch (operator) {
      case "add":
        return { low, high: apply(high, "+", below(low, b.low)) };
      case "sub":
        return { low, high: apply(high, "-", below(a.low, b.low)) };
      case "mul":
        return {
          low,
          high: apply(apply(productHigh(a.low, b.low), "+", apply(a.low, "*", b.high)), "+", apply(a.high, "*", b.low)),
        };
      case "shl":
      case "shr":
        return longShift(operator, isSigned(type), a, b.low);
      case "div":
      case "rem":
        if (a.high !== "0" || b.high !== "0") this.refuse("a division of 64-bit integers");
        return { low: wordOperation("u32", operator, a.low, b.low), high: "0" };
      default:
        return { low, high };
    }
  }
}
