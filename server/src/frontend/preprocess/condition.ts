// Evaluates the expression of an `#if`, in 64-bit arithmetic.
import type { Span } from "../../base/source/span";
import { codeUnits, splitLiteral } from "./literals";
import { PreprocessorError, type Token } from "./token";

interface Value {
  readonly bits: bigint;
  readonly unsigned: boolean;
}

const MAX_NESTING = 256;
const LOOSEST_FIRST = ["||", "&&", "|", "^", "&", "== !=", "< > <= >=", "<< >>", "+ -", "* / %"];
const PRECEDENCE = new Map(LOOSEST_FIRST.flatMap((row, i) => row.split(" ").map((symbol) => [symbol, i + 1] as const)));

const wrap = (bits: bigint, unsigned: boolean): Value => ({
  bits: unsigned ? BigInt.asUintN(64, bits) : BigInt.asIntN(64, bits),
  unsigned,
});
const truth = (holds: boolean): Value => wrap(holds ? 1n : 0n, false);

const OPERATIONS: Readonly<Record<string, (a: bigint, b: bigint) => bigint | boolean>> = {
  "||": (a, b) => a !== 0n || b !== 0n,
  "&&": (a, b) => a !== 0n && b !== 0n,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "&": (a, b) => a & b,
  "==": (a, b) => a === b,
  "!=": (a, b) => a !== b,
  "<": (a, b) => a < b,
  ">": (a, b) => a > b,
  "<=": (a, b) => a <= b,
  ">=": (a, b) => a >= b,
  "<<": (a, b) => (b > 64n ? 0n : a << b),
  ">>": (a, b) => (b < -64n ? 0n : a >> b),
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => (b === 0n ? 0n : a / b),
  "%": (a, b) => (b === 0n ? 0n : a % b),
};

/** Throughout, `live` is false in an operand that short-circuiting skips, where dividing by zero is no error. */
class Evaluator {
  private next = 0;
  private nesting = 0;

  constructor(
    private readonly tokens: readonly Token[],
    private readonly directive: Span,
  ) {}

  evaluate(): boolean {
    const { bits } = this.conditional(true);
    if (this.next < this.tokens.length) this.unexpected();
    return bits !== 0n;
  }

  private conditional(live: boolean): Value {
    const condition = this.binary(1, live);
    if (!this.accept("?")) return condition;
    const holds = condition.bits !== 0n;
    const whenTrue = this.nested(() => this.conditional(live && holds));
    if (!this.accept(":")) this.unexpected();
    const whenFalse = this.nested(() => this.conditional(live && !holds));
    return wrap((holds ? whenTrue : whenFalse).bits, whenTrue.unsigned || whenFalse.unsigned);
  }

  private binary(loosest: number, live: boolean): Value {
    let left = this.nested(() => this.unary(live));
    for (;;) {
      const symbol = this.tokens[this.next]?.text ?? "";
      const precedence = PRECEDENCE.get(symbol) ?? 0;
      if (precedence < loosest) return left;
      this.next++;
      const skipped = symbol === (left.bits === 0n ? "&&" : "||");
      const right = this.binary(precedence + 1, live && !skipped);
      if (live && right.bits === 0n && "/%".includes(symbol)) this.fail("division by zero");
      const unsigned = left.unsigned || (right.unsigned && symbol !== "<<" && symbol !== ">>");
      const result = OPERATIONS[symbol]!(wrap(left.bits, unsigned).bits, wrap(right.bits, unsigned).bits);
      left = typeof result === "boolean" ? truth(result) : wrap(result, unsigned);
    }
  }

  private unary(live: boolean): Value {
    if (this.accept("(")) {
      const value = this.conditional(live);
      return this.accept(")") ? value : this.unexpected();
    }
    const token = this.tokens[this.next];
    if (!token || !(["identifier", "number", "character"].includes(token.kind) || /^[-+!~]$/.test(token.text))) {
      this.unexpected();
    }
    this.next++;
    if (token.kind === "identifier") return truth(token.text === "true");
    if (token.kind === "number") return this.integer(token.text);
    if (token.kind === "character") {
      const literal = splitLiteral(token.text);
      const unit = BigInt(codeUnits(literal)[0] ?? 0);
      return wrap(literal.prefix ? unit : BigInt.asIntN(8, unit), false);
    }
    const { bits, unsigned } = this.nested(() => this.unary(live));
    if (token.text === "!") return truth(bits === 0n);
    return wrap(token.text === "-" ? -bits : token.text === "~" ? ~bits : bits, unsigned);
  }

  private integer(text: string): Value {
    const [, digits, suffix] = /^(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)([ul]*)$/i.exec(text.replaceAll("'", "")) ?? [];
    if (digits === undefined) this.fail(`'${text}' is no integer`);
    const bits = BigInt(/^0\d/.test(digits) ? `0o${digits}` : digits);
    return wrap(bits, /u/i.test(suffix!) || bits >= 1n << 63n);
  }

  private nested(evaluate: () => Value): Value {
    if (++this.nesting > MAX_NESTING) this.fail(`nesting deeper than the limit of ${MAX_NESTING}`);
    const value = evaluate();
    this.nesting--;
    return value;
  }

  private accept(text: string): boolean {
    if (this.tokens[this.next]?.text !== text) return false;
    this.next++;
    return true;
  }

  private unexpected(): never {
    const token = this.tokens[this.next];
    this.fail(token ? `unexpected '${token.text}'` : "the expression ends too soon");
  }

  private fail(reason: string): never {
    throw new PreprocessorError(`cannot evaluate this #if: ${reason}`, this.directive);
  }
}

/** `tokens` are expanded, with `defined` and `__has_include` already replaced. */
export const evaluateCondition = (tokens: readonly Token[], directive: Span): boolean =>
  new Evaluator(tokens, directive).evaluate();
