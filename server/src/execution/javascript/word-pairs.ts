// Writes 64-bit arithmetic on pairs of 32-bit words, which an optimising engine keeps in the processor's registers.
//
// The low word of register N is `rN` and its high word `hN`; `t0`... hold what one statement computes on the way.
import type { Scalar } from "../../ir/data-type";
import type { BinaryOperator, Comparison, Value } from "../../ir/ir";
import { canonical, isFloat, isWide, low, type ScalarValue } from "../../ir/scalars";
import type { Imports } from "./imports";

/** `setup` is empty or ends in a comma. After it, `low` and `high` are names or literals of signed 32-bit values. */
export interface WordPair {
  readonly setup: string;
  readonly low: string;
  readonly high: string;
}

/** What the pairs need of the writer of all other expressions. */
export interface Scalars {
  value(value: Value): string;
  condition(value: Value): string;
  /** The value in the runtime's usual form, computed without pairs at its root. */
  boxed(value: Value): string;
  /** The index of a load in the memory's view. */
  indexOf(load: Extract<Value, { op: "load" }>): string;
}

export const isPaired = (type: Scalar): type is "i64" | "u64" => type === "i64" || type === "u64";

const WORD = 2 ** 32;
/** A 64-bit integer is a safe one while its high word is below this. */
const SAFE_HIGH = 2 ** 21;
const words = new Int32Array(2);
const [signedWhole, unsignedWhole] = [new BigInt64Array(words.buffer), new BigUint64Array(words.buffer)];

function highWord(value: ScalarValue): number {
  if (typeof value === "number") return Math.floor(value / WORD) | 0;
  signedWhole[0] = value;
  return words[1]!;
}

function joinLarge(whole: BigInt64Array | BigUint64Array, lowWord: number, high: number): ScalarValue {
  words[0] = lowWord;
  words[1] = high;
  return canonical(whole[0]!);
}

const JOIN = {
  i64: (lowWord: number, high: number): ScalarValue =>
    high < SAFE_HIGH && high > -SAFE_HIGH ? high * WORD + (lowWord >>> 0) : joinLarge(signedWhole, lowWord, high),
  u64: (lowWord: number, high: number): ScalarValue =>
    high < SAFE_HIGH && high >= 0 ? high * WORD + (lowWord >>> 0) : joinLarge(unsignedWhole, lowWord, high),
};

const BITWISE: Partial<Record<BinaryOperator, string>> = { and: "&", or: "|", xor: "^" };
const ORDERINGS = { lt: "<", le: "<=", gt: ">", ge: ">=" };
const ZERO: WordPair = { setup: "", low: "0", high: "0" };
const unsigned = (word: string) => `(${word}>>>0)`;

export class PairWriter {
  /** How many temporaries the function needs. */
  temporaries = 0;
  private used = 0;

  constructor(
    private readonly imports: Imports,
    private readonly scalars: Scalars,
  ) {}

  startStatement(): void {
    this.used = 0;
  }

  pair(value: Value): WordPair {
    const { scalars } = this;
    switch (value.op) {
      case "const":
        return { setup: "", low: `(${low(value.value)})`, high: `(${highWord(value.value)})` };
      case "register":
        return { setup: "", low: `r${value.index}`, high: `h${value.index}` };
      case "load": {
        const at = this.temporary();
        return this.make(
          `${at}=${scalars.indexOf(value)},`,
          `V.getInt32(${at},true)`,
          () => `V.getInt32(${at}+4,true)`,
        );
      }
      case "convert": {
        const from = value.operand.type;
        if (isPaired(from)) return this.pair(value.operand);
        if (isFloat(from) || isWide(from)) break;
        return this.make("", `${scalars.value(value.operand)}|0`, (word) =>
          from.startsWith("i") || from === "ptr" ? `${word}>>31` : "0",
        );
      }
      case "unary": {
        const operand = this.pair(value.operand);
        return value.operator === "neg"
          ? this.arithmetic("sub", ZERO, operand)
          : this.make(operand.setup, `~${operand.low}`, () => `~${operand.high}`);
      }
      case "binary": {
        const { operator, left, right } = value;
        if (operator === "div" || operator === "rem") break;
        return operator === "shl" || operator === "shr"
          ? this.shift(value)
          : this.arithmetic(operator, this.pair(left), this.pair(right));
      }
      case "select": {
        const [lowWord, high] = [this.temporary(), this.temporary()];
        const side = (chosen: WordPair) => `(${chosen.setup}${lowWord}=${chosen.low},${high}=${chosen.high})`;
        return {
          setup: `${scalars.condition(value.condition)}?${side(this.pair(value.whenTrue))}:${side(this.pair(value.whenFalse))},`,
          low: lowWord,
          high,
        };
      }
    }
    return this.split(scalars.boxed(value));
  }

  /** From the runtime's usual form. */
  split(code: string): WordPair {
    const whole = this.temporary();
    return this.make(
      `${whole}=${code},`,
      `${this.imports.constant(low)}(${whole})`,
      () => `${this.imports.constant(highWord)}(${whole})`,
    );
  }

  join(type: "i64" | "u64", { setup, low: lowWord, high }: WordPair): string {
    return `(${setup}${this.imports.constant(JOIN[type])}(${lowWord},${high}))`;
  }

  compare(operator: Comparison, left: Value, right: Value): string {
    const [a, b] = [this.pair(left), this.pair(right)];
    const setup = a.setup + b.setup;
    if (operator === "eq" || operator === "ne")
      return `(${setup}((${a.low}^${b.low})|(${a.high}^${b.high}))${operator === "eq" ? "===" : "!=="}0)`;
    const ordered = (x: string, y: string) => x + ORDERINGS[operator] + y;
    const highs = left.type === "i64" ? ordered(a.high, b.high) : ordered(unsigned(a.high), unsigned(b.high));
    return `(${setup}${a.high}===${b.high}?${ordered(unsigned(a.low), unsigned(b.low))}:${highs})`;
  }

  private arithmetic(operator: BinaryOperator, a: WordPair, b: WordPair): WordPair {
    const setup = a.setup + b.setup;
    const symbol = BITWISE[operator];
    if (symbol) return this.make(setup, a.low + symbol + b.low, () => a.high + symbol + b.high);
    if (operator === "add")
      return this.make(
        setup,
        `${a.low}+${b.low}|0`,
        (sum) => `${a.high}+${b.high}+(${unsigned(sum)}<${unsigned(a.low)}?1:0)|0`,
      );
    if (operator === "sub")
      return this.make(
        setup,
        `${a.low}-${b.low}|0`,
        () => `${a.high}-${b.high}-(${unsigned(a.low)}<${unsigned(b.low)}?1:0)|0`,
      );
    const times = (x: string, y: string) => `${this.imports.constant(Math.imul)}(${x},${y})`;
    // A double holds the product of the low words to within 2^11, which is enough to round to its high word.
    const carried = (product: string) => `((${unsigned(a.low)}*${unsigned(b.low)}-${unsigned(product)})/${WORD}+0.5|0)`;
    return this.make(
      setup,
      times(a.low, b.low),
      (product) => `${carried(product)}+${times(a.low, b.high)}+${times(a.high, b.low)}|0`,
    );
  }

  /** JavaScript's own shifts take their counts modulo 32. */
  private shift({ operator, type, left, right }: Extract<Value, { op: "binary" }>): WordPair {
    const { setup: before, low: lowWord, high } = this.pair(left);
    const count = this.temporary();
    const given = this.scalars.value(isWide(right.type) ? { op: "convert", type: "i32", operand: right } : right);
    const setup = `${before}${count}=${given}&63,`;
    const by = (short: string, long: string) =>
      right.op !== "const" ? `${count}<32?${short}:${long}` : (low(right.value) & 63) < 32 ? short : long;
    if (operator === "shl") {
      return this.make(setup, by(`${lowWord}<<${count}`, "0"), () =>
        by(`${high}<<${count}|${lowWord}>>>1>>>31-${count}`, `${lowWord}<<${count}`),
      );
    }
    const moved = type === "i64" ? `${high}>>${count}` : `${high}>>>${count}|0`;
    return this.make(setup, by(`${lowWord}>>>${count}|${high}<<1<<31-${count}`, moved), () =>
      by(moved, type === "i64" ? `${high}>>31` : "0"),
    );
  }

  private make(setup: string, lowCode: string, highCode: (lowWord: string) => string): WordPair {
    const [lowWord, high] = [this.temporary(), this.temporary()];
    return { setup: `${setup}${lowWord}=${lowCode},${high}=${highCode(lowWord)},`, low: lowWord, high };
  }

  private temporary(): string {
    this.temporaries = Math.max(this.temporaries, this.used + 1);
    return `t${this.used++}`;
  }
}
