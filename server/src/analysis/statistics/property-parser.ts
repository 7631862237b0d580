// Reads a property. The temporal operators are found here; all that lies between them is left to the C++ parser.
import { tokenize } from "../../frontend/preprocess/lexer";
import type { Token } from "../../frontend/preprocess/token";
import { isCloser, isOpener, pairBrackets } from "../../frontend/syntax/brackets";
import { ASSIGNMENT_OPERATORS } from "../../frontend/syntax/keywords";
import { PropertyError, type Bound, type Duration, type Formula, type Property } from "./property";

/** In the order of `sc_time_unit`. */
const TIME_UNITS = ["fs", "ps", "ns", "us", "ms", "s"];
const QUANTITY = /^((?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)([a-z]*)$/;
/** Keeps the recursion over a formula shallow. */
const MAX_TOKENS = 1000;

export const tokensOfProperty = (text: string): Token[] => tokenize(text, "<property>");

/** `25ns` as 25 and `ns`. */
export function splitQuantity(text: string): { value: number; unit: string } | undefined {
  const [, digits, unit = ""] = QUANTITY.exec(text) ?? [];
  return digits === undefined ? undefined : { value: Number(digits), unit };
}

const not = (operand: Formula): Formula => ({ kind: "not", operand });

class PropertyParser {
  private readonly tokens: readonly Token[];
  private readonly partners: Int32Array;
  private at = 0;

  constructor(private readonly source: string) {
    this.tokens = tokensOfProperty(source);
    if (this.tokens.length > MAX_TOKENS) this.fail(`a property has at most ${MAX_TOKENS} tokens`, MAX_TOKENS);
    this.partners = pairBrackets(this.tokens) ?? this.fail("this bracket has no partner", this.lonelyBracket());
  }

  property(): Property {
    const { source: text, tokens } = this;
    const [head, relation] = [this.text(0), this.text(1)];
    const quantified = tokens[2]?.kind === "number";
    if (head === "E" && (relation === "=" || relation === "<=") && quantified) {
      this.at = 2;
      const time = this.duration();
      const temporal = tokens.findIndex((_, i) => i >= this.at && this.isTemporal(i));
      if (temporal >= 0) this.fail("an expected value takes a plain C++ expression", temporal);
      return { text, kind: relation === "=" ? "value" : "average", time, tokens: this.expression(tokens.length) };
    }
    if (head !== "P" || (relation !== ">=" && relation !== "<=") || !quantified) {
      return { text, kind: "estimate", formula: this.formula(tokens.length) };
    }
    const threshold = Number(this.text(2));
    if (!(threshold > 0 && threshold < 1)) this.fail("a threshold lies strictly between 0 and 1", 2);
    this.at = 3;
    return { text, kind: "test", atLeast: relation === ">=", threshold, formula: this.formula(tokens.length) };
  }

  private formula(to: number): Formula {
    const formula = this.implication(to);
    return this.at === to ? formula : this.fail("expected '&&', '||', '->' or 'U'");
  }

  private implication(to: number): Formula {
    const end = this.plainEnd(to);
    const isPlain = end > this.at && (end === to || this.isImplication(end));
    const left = isPlain ? this.atom(end) : this.junction("or", to);
    if (this.at === to || !this.isImplication(this.at)) return left;
    this.at++;
    return { kind: "or", left: not(left), right: this.implication(to) };
  }

  private junction(kind: "and" | "or", to: number): Formula {
    const left = kind === "or" ? this.junction("and", to) : this.until(to);
    if (this.text(this.at) !== (kind === "or" ? "||" : "&&")) return left;
    this.at++;
    return { kind, left, right: this.junction(kind, to) };
  }

  private until(to: number, isOperand = false): Formula {
    const left = this.unary(to, isOperand || this.operatorAt(this.plainEnd(to)) === "U");
    if (this.operatorAt(this.at) !== "U") return left;
    return { kind: "U", left, bound: this.bound(), right: this.until(to, true) };
  }

  /** The operand of a temporal operator is `greedy`: `F<=1ns a && b` waits for both. */
  private unary(to: number, greedy: boolean): Formula {
    const first = this.at;
    const end = greedy ? this.plainEnd(to) : this.operandEnd(first, to);
    if (end > first) return this.atom(end);
    const [text, operator] = [this.text(first), this.operatorAt(first)];
    if (operator && operator !== "U") return { kind: operator, bound: this.bound(), operand: this.unary(to, true) };
    if (text === "!") {
      this.at++;
      return not(this.unary(to, false));
    }
    if (text === "(") {
      this.at++;
      const inner = this.formula(this.partners[first]!);
      this.at++;
      return inner;
    }
    const kind = this.happeningAt(first) ?? this.fail("expected an expression");
    this.at += 2;
    const tokens = this.expression(this.partners[first + 1]!);
    this.at++;
    return { kind: "atom", atom: { kind, tokens } };
  }

  private atom(to: number): Formula {
    return { kind: "atom", atom: { kind: "expression", tokens: this.expression(to) } };
  }

  private expression(to: number): readonly Token[] {
    if (this.at >= to) this.fail("expected an expression");
    const tokens = this.tokens.slice(this.at, to);
    const change = tokens.findIndex(({ text }) => ASSIGNMENT_OPERATORS.has(text) || text === "++" || text === "--");
    if (change >= 0) this.fail("a property may not change the design", this.at + change);
    this.at = to;
    return tokens;
  }

  /** Reads an operator with its bound. */
  private bound(): Bound {
    const operator = this.text(this.at++);
    if (this.text(this.at) !== "<=") {
      if (operator === "X") return 1;
      this.fail(`'${operator}' needs a bound, as in ${operator}<=25ns or ${operator}<=#15`, this.at - 1);
    }
    if (this.text(++this.at) !== "#") return this.duration();
    if (!/^\d{1,15}$/.test(this.text(++this.at))) this.fail("expected a number of steps");
    return Number(this.text(this.at++));
  }

  private duration(): Duration {
    const first = this.at++;
    const quantity = splitQuantity(this.text(first));
    const unit = TIME_UNITS.indexOf(quantity?.unit || this.text(this.at++));
    if (quantity && Number.isFinite(quantity.value) && unit >= 0) return { value: quantity.value, unit };
    return this.fail(`expected a time with its unit (${TIME_UNITS.join(", ")}), or # and a number of steps`, first);
  }

  /** The end of the plain C++ at `from`, up to a connective; `from` itself where something temporal is within. */
  private operandEnd(from: number, to: number): number {
    let end = from;
    const stops = (i: number) =>
      /^(?:&&|\|\|)$/.test(this.text(i)) || this.isImplication(i) || this.operatorAt(i) === "U";
    while (end < to && !stops(end)) end = (isOpener(this.text(end)) ? this.partners[end]! : end) + 1;
    for (let i = from; i < end; i++) if (this.isTemporal(i)) return from;
    return end;
  }

  /** The end of the run of plain operands that `&&` and `||` join. */
  private plainEnd(to: number): number {
    let end = this.operandEnd(this.at, to);
    while (end > this.at && /^(?:&&|\|\|)$/.test(this.text(end))) {
      const next = this.operandEnd(end + 1, to);
      if (next === end + 1) break;
      end = next;
    }
    return end;
  }

  private isTemporal(i: number): boolean {
    return this.operatorAt(i) !== undefined || this.happeningAt(i) !== undefined || this.isImplication(i);
  }

  /** Spaces tell `a -> b` from C++'s `a->b`. */
  private isImplication(i: number): boolean {
    const next = this.tokens[i + 1];
    if (this.text(i) !== "->") return false;
    if (this.tokens[i]!.spaceBefore || next?.kind !== "identifier" || next.spaceBefore) return true;
    return /^[GFX]$/.test(next.text) && this.text(i + 2) === "<=";
  }

  private isQualified(i: number): boolean {
    const before = this.text(i - 1);
    return before === "." || before === "::" || (before === "->" && !this.isImplication(i - 1));
  }

  private operatorAt(i: number): "G" | "F" | "X" | "U" | undefined {
    const text = this.text(i);
    if ((text !== "G" && text !== "F" && text !== "X" && text !== "U") || this.isQualified(i)) return undefined;
    return this.tokens[i + 1]?.kind === "identifier" || /^(?:<=|\(|!)$/.test(this.text(i + 1)) ? text : undefined;
  }

  private happeningAt(i: number): "notified" | "entered" | "left" | undefined {
    const text = this.text(i);
    if (text !== "notified" && text !== "entered" && text !== "left") return undefined;
    return this.text(i + 1) === "(" && !this.isQualified(i) ? text : undefined;
  }

  private lonelyBracket(): number {
    const open: number[] = [];
    for (const [i, { text }] of this.tokens.entries()) {
      if (isOpener(text)) open.push(i);
      else if (isCloser(text) && !["()", "[]", "{}"].includes(this.text(open.pop() ?? -1) + text)) return i;
    }
    return open.pop()!;
  }

  private text(i: number): string {
    return this.tokens[i]?.text ?? "";
  }

  private fail(message: string, i = this.at): never {
    const { source } = this;
    const { start, end } = this.tokens[i] ?? { start: source.length, end: source.length };
    throw new PropertyError(message, source, start, end);
  }
}

/** Throws `PropertyError`. */
export const parseProperty = (text: string): Property => new PropertyParser(text).property();
