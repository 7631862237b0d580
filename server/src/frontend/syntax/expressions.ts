// Reads expressions. Operands become placeholders, and tree-sitter gives the operators their precedence.
import type { BracedList, Expression, Initializer } from "./ast";
import { ASSIGNMENT_OPERATORS, BINARY_OPERATORS, PREFIX_OPERATORS } from "./keywords";
import { readLiteralRun } from "./literal-runs";
import { readList, readName, type NameMode } from "./names";
import { readCastPrefix, readOperand } from "./operands";
import { LimitPassed, type Reader } from "./reader";
import type { Shape } from "./tree-sitter";

/** A `cout` chain or a concatenation has some hundreds; later stages recurse over as many levels. */
const MAX_EXPRESSION_WORDS = 2000;

// The grammar takes `a < b > (c)` for a template, binds `-a++` as `(-a)++`, allows few things left of `=`, and knows
// neither `->*` nor `throw` as an operator. So each is written as a sound operator of the same precedence.
const OPERAND = "x";
const PREFIX = "!";
const POSTFIX = ". x";
const ASSIGNMENT = "? 0 :";
const THROW = "0 ? 0 :";
const STAND_INS: Readonly<Record<string, string>> = { "<": "<=", "<=>": "<=", ".*": "*", "->*": "*" };

/** What a word stands for: an operand, what a unary operator makes of its operand, or a binary operator's symbol. */
type Meaning = Expression | ((operand: Expression) => Expression) | string;

function binary(operator: string, left: Expression, right: Expression): Expression {
  const place = { at: left.at, first: left.first, last: right.last };
  if (operator === "?:") return { kind: "conditional", condition: left, whenFalse: right, ...place };
  if ((operator === ".*" || operator === "->*") && left.kind === "binary" && /^[*/%]$/.test(left.operator)) {
    // These bind tighter than the `*` that stood in for them.
    return binary(left.operator, left.left, binary(operator, left.right, right));
  }
  if (operator === "<=>" && left.kind === "binary" && /^[<>]=?$/.test(left.operator))
    return binary(left.operator, left.left, binary(operator, left.right, right));
  return { kind: "binary", operator, left, right, ...place };
}

/** The binary or assignment operator at `i`, with `>>` put together again. */
export function infixAt(r: Reader, i: number): string | undefined {
  const text = r.kind(i) === "joined" ? ">>" : r.text(i);
  return BINARY_OPERATORS.has(text) || ASSIGNMENT_OPERATORS.has(text) ? text : undefined;
}

class Phrase {
  private readonly words: string[] = [];
  private readonly meanings: Meaning[] = [];

  constructor(
    private readonly r: Reader,
    private readonly to: number,
  ) {}

  read(from: number): Expression {
    const { r, to, words } = this;
    let i = this.addPostfixes(this.addOperand(from));
    while (i < to) i = this.addPostfixes(this.addOperand(this.addInfix(i)));
    if (i > to) r.fail(to, "the rest of the expression");
    if (words.length === 1) return this.meanings[0] as Expression;
    return this.convert(r.grammar.expression(words) ?? r.fail(to, "':'"));
  }

  private add(word: string, meaning: Meaning): void {
    if (this.words.push(word) > MAX_EXPRESSION_WORDS) {
      throw new LimitPassed(`an expression has more parts than the limit of ${MAX_EXPRESSION_WORDS}`);
    }
    this.meanings.push(meaning);
  }

  /** Adds one operand with the prefix operators before it. */
  private addOperand(from: number): number {
    const { r, to } = this;
    for (let i = from; ;) {
      if (i >= to) r.fail(i, "an expression");
      const end = this.addPrefix(i);
      if (end === undefined) {
        const operand = readOperand(r, i, to);
        this.add(OPERAND, operand);
        return operand.last + 1;
      }
      i = end;
    }
  }

  private addPrefix(first: number): number | undefined {
    const { r, to } = this;
    const text = r.text(first);
    const over = (operand: Expression): ReturnType<Reader["place"]> => r.place(first, operand.last + 1);
    if (PREFIX_OPERATORS.has(text)) {
      this.add(PREFIX, (operand) => ({ kind: "prefix", operator: text, operand, ...over(operand) }));
      return first + 1;
    }
    if (text === "(") {
      const type = readCastPrefix(r, first, to);
      if (!type) return undefined;
      this.add("( int )", (operand) => ({ kind: "cast", style: "c", type, operand, ...over(operand) }));
      return r.after(first);
    }
    if (text === "sizeof" && r.text(first + 1) !== "..." && !sizeofIsWhole(r, first)) {
      this.add(PREFIX, (value) => ({ kind: "sizeof", operand: { kind: "value", value }, ...over(value) }));
      return first + 1;
    }
    if (text === "delete" || (text === "::" && r.text(first + 1) === "delete")) {
      const next = first + (text === "::" ? 2 : 1);
      const array = (r.text(next) === "[" && r.text(next + 1) === "]") || undefined;
      this.add(PREFIX, (operand) => ({ kind: "delete", operand, array, ...over(operand) }));
      return array ? next + 2 : next;
    }
    if (text === "throw" && first + 1 < to && !/^[:,]$/.test(r.text(first + 1))) {
      if (![undefined, ASSIGNMENT, THROW, "?", ":", ","].includes(this.words.at(-1))) r.fail(first, "an operand");
      this.add(THROW, (operand) => ({ kind: "throw", operand, ...over(operand) }));
      return first + 1;
    }
    return undefined;
  }

  private addPostfixes(from: number): number {
    for (let i = from; ;) {
      const end = i < this.to ? this.addPostfix(i) : undefined;
      if (end === undefined) return i;
      i = end;
    }
  }

  private addPostfix(i: number): number | undefined {
    const { r, to } = this;
    const text = r.text(i);
    let end = r.after(i);
    if (text === "(") {
      const args = readArguments(r, i, "list");
      this.add("( )", (callee) => ({ kind: "call", callee, args, ...r.place(callee.first, end) }));
    } else if (text === "[") {
      const index = readInitializerClause(r, i + 1, end - 1);
      this.add("[ 0 ]", (object) => ({ kind: "subscript", object, index, ...r.place(object.first, end) }));
    } else if (text === "." || text === "->") {
      const member = readName(r, i + 1, to, "guess");
      const arrow = text === "->" || undefined;
      end = member.last + 1;
      this.add(POSTFIX, (object) => ({ kind: "member", object, arrow, member, ...r.place(object.first, end) }));
    } else if (text === "++" || text === "--") {
      this.add(POSTFIX, (operand) => ({ kind: "postfix", operator: text, operand, ...r.place(operand.first, end) }));
    } else return undefined;
    return end;
  }

  private addInfix(i: number): number {
    const { r } = this;
    const text = r.text(i);
    if (text === "?" && r.text(i + 1) === ":") {
      this.add(ASSIGNMENT, "?:");
      return i + 2;
    }
    const operator = text === "?" || text === ":" ? text : (infixAt(r, i) ?? r.fail(i, "an operator or ';'"));
    this.add(ASSIGNMENT_OPERATORS.has(operator) ? ASSIGNMENT : (STAND_INS[operator] ?? operator), operator);
    return i + (operator === ">>" ? 2 : 1);
  }

  private convert(shape: Shape): Expression {
    const { meanings } = this;
    const opening = meanings[shape.first]!;
    if (shape.first === shape.last) return opening as Expression;
    const head = shape.children[0]!;
    const tail = shape.children.at(-1)!;
    const apply = (word: number, operand: Shape): Expression =>
      (meanings[word] as (operand: Expression) => Expression)(this.convert(operand));
    switch (shape.type) {
      case "unary_expression":
      case "cast_expression":
        return apply(shape.first, tail);
      case "call_expression":
      case "subscript_expression":
      case "field_expression":
        return apply(shape.last, head);
      case "comma_expression":
        return this.convertCommas(shape);
    }
    if (head.first === head.last && this.words[head.first] === THROW) return apply(shape.first, tail);
    const operator = meanings[head.last + 1] as string;
    const [left, right] = [this.convert(head), this.convert(tail)];
    if (operator !== "?") return binary(operator, left, right);
    const whenTrue = this.convert(shape.children[1]!);
    return {
      kind: "conditional",
      condition: left,
      whenTrue,
      whenFalse: right,
      ...this.r.place(left.first, right.last + 1),
    };
  }

  /** The grammar groups commas to the right, and C++ to the left, which an overloaded comma can tell. */
  private convertCommas(shape: Shape): Expression {
    let result = this.convert(shape.children[0]!);
    let rest = shape.children[1]!;
    for (; rest.type === "comma_expression"; rest = rest.children[1]!) {
      result = binary(",", result, this.convert(rest.children[0]!));
    }
    return binary(",", result, this.convert(rest));
  }
}

/** False for `sizeof x` and `sizeof (x)[0]`, where `sizeof` is an operator on an expression. */
const sizeofIsWhole = (r: Reader, i: number): boolean =>
  r.text(i + 1) === "(" && !/^(?:\[|\.|->)$/.test(r.text(r.after(i + 1)));

export function readExpression(r: Reader, from: number, to: number): Expression {
  if (to === from + 1 && (r.kind(from) === "number" || r.isIdentifier(from))) {
    return readOperand(r, from, to);
  }
  return r.expression(from, to, (reader) => new Phrase(reader, to).read(from));
}

/** An expression or a braced list. */
export function readInitializerClause(r: Reader, from: number, to: number): Expression {
  if (r.text(from) !== "{" || r.after(from) !== to) return readExpression(r, from, to);
  return r.expression(from, to, (reader) => readBracedList(reader, from, "list"));
}

function readElement(r: Reader, from: number, to: number): Expression {
  if (r.kind(from) === "literals" && to === from + 1) return readLiteralRun(r, from);
  if (r.text(to - 1) !== "..." || to === from + 1) return readInitializerClause(r, from, to);
  return { kind: "expansion", pattern: readInitializerClause(r, from, to - 1), ...r.place(from, to) };
}

/** `.a[2].b = x` is three designations, one within the other. */
function readDesignation(r: Reader, from: number, to: number): Expression {
  const isField = r.text(from) === ".";
  const end = isField ? from + 2 : r.after(from);
  const dots = isField ? end : r.find("...", from + 1, end - 1);
  const designator = isField ? r.identifier(from + 1) : readExpression(r, from + 1, dots);
  const upTo = dots < end - 1 ? readExpression(r, dots + 1, end - 1) : undefined;
  const next = r.text(end);
  const value =
    next === "." || next === "["
      ? readDesignation(r, end, to)
      : readInitializerClause(r, next === "=" ? end + 1 : end, to);
  return { kind: "designated", designator, upTo, value, ...r.place(from, to) };
}

function readDesignatedElement(r: Reader, from: number, to: number): Expression {
  const text = r.text(from);
  const next = r.text(r.after(from));
  if (text === "." || (text === "[" && /^[=.[]$/.test(next))) return readDesignation(r, from, to);
  if (next !== ":" || !r.isIdentifier(from)) return readElement(r, from, to);
  // GCC's old `field: value`.
  return { kind: "designated", designator: text, value: readInitializerClause(r, from + 2, to), ...r.place(from, to) };
}

export function readBracedList(r: Reader, open: number, mode: NameMode): BracedList {
  const close = r.closer(open);
  const elements = readList(r, open + 1, close, mode, (from, to) => readDesignatedElement(r, from, to));
  return { kind: "braces", elements, ...r.place(open, close + 1) };
}

export function readArguments(r: Reader, open: number, mode: NameMode): Expression[] {
  return readList(r, open + 1, r.closer(open), mode, (from, to) => readElement(r, from, to));
}

/** `(a, b)` or `{a, b}`. */
export function readBracketedInitializer(r: Reader, open: number, mode: NameMode): Initializer {
  if (r.text(open) === "{") return { style: "braces", args: [readBracedList(r, open, mode)] };
  r.expect(open, "(");
  return { style: "parentheses", args: readArguments(r, open, mode) };
}
