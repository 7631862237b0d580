// Writes a formula as a C++ condition, with each set of values as the fewest comparisons.
import type { Formula } from "../conditions/formula";
import { complement, contains, shifted, type Literal, type ValueSet } from "../conditions/value-set";
import { allOnes, signBit, subterms, type Term } from "../terms/term";
import { infix, number, prefix, primary, type Code } from "./code";
import {
  isFloat,
  isMeantSigned,
  printCondition,
  printFloat,
  printIndexed,
  printOrder,
  printValue,
} from "./expressions";
import { isName, type Spellings } from "./spellings";

export function printFormula(formula: Formula, spellings: Spellings): string {
  const print = (part: Formula): Code => {
    if (part.kind === "literal") return printLiteral(part, spellings);
    if (part.kind === "not") return prefix("!", print(part.part));
    if (part.parts.length === 0) return primary(String(part.kind === "and"));
    const rest = new Set(part.parts.toSorted((a, b) => Number(needsGuard(a)) - Number(needsGuard(b))));
    const codes: Code[] = [];
    for (const each of rest) codes.push(mergedOrder(each, rest, part.kind) ?? print(each));
    return chain(codes, part.kind === "and" ? "&&" : "||");
  };
  return print(formula).text;
}

/** Such a part comes last, so that `queue.empty()` is asked before `queue.front()`. */
function needsGuard(formula: Formula): boolean {
  if (formula.kind === "not") return needsGuard(formula.part);
  if (formula.kind !== "literal") return formula.parts.some(needsGuard);
  return subterms([formula.subject]).some(({ variable }) => variable?.guard !== undefined);
}

const chain = (codes: readonly Code[], operator: string): Code =>
  codes.reduce((left, right) => infix(left, operator, right));

/** `a >= b && a != b` is `a > b`, and `a < b || a == b` is `a <= b`. Takes the second literal out of `parts`. */
function mergedOrder(first: Formula, parts: Set<Formula>, kind: "and" | "or"): Code | undefined {
  const fits = (part: Formula): part is Formula & Literal =>
    part.kind === "literal" && contains(part.values, 1n) === (kind === "or") && part.subject.args.length === 2;
  if (!fits(first)) return undefined;
  for (const second of [...parts].slice([...parts].indexOf(first) + 1)) {
    if (!fits(second) || !second.subject.args.every((arg) => first.subject.args.includes(arg))) continue;
    const both = [first.subject, second.subject];
    const order = both.find(({ op }) => op === "ult" || op === "slt");
    if (!order || !both.some(({ op }) => op === "eq")) continue;
    parts.delete(second);
    return printOrder(order, kind === "and" ? ">" : "<=");
  }
  return undefined;
}

/** In characters: naming two values says more than the bounds around them, even where it is a little longer. */
const ORDER_PENALTY = 4;

function printLiteral({ subject, values }: Literal, spellings: Spellings): Code {
  const { width, variable } = subject;
  const mask =
    width === 1 && subject.op === "extract" ? spellings.exactly(subject.args[0]!, 1n << subject.value) : undefined;
  if (mask !== undefined && isName(mask)) return printCondition(subject, contains(values, 1n), primary(mask));
  if (width === 1 && (!variable || variable.reading !== "signed")) return printCondition(subject, contains(values, 1n));
  const outside = complement(values, width);
  const meant = isMeantSigned(subject);
  const readings = variable?.reading === "pointer" || isFloat(subject) ? [false] : [meant, !meant];
  const options = readings.flatMap((signed) => {
    const comparer = new Comparer(subject, signed, spellings);
    return [comparer.membership(values, true), comparer.membership(outside, false)];
  });
  const cost = ({ text }: Code, i: number): number =>
    (text.split(/&&|\|\|/).length + (i < 2 ? 0 : 1.5)) * 1000 +
    text.length +
    ORDER_PENALTY * text.split(/ [<>]=? /).length;
  return options.map((code, i) => ({ code, cost: cost(code, i) })).sort((a, b) => a.cost - b.cost)[0]!.code;
}

/** Enumerators are named one by one, up to this many in a row. */
const LONGEST_LIST = 4n;

const NEGATIONS: Readonly<Record<string, string>> = { "==": "!=", "<": ">=", "<=": ">", ">": "<=", ">=": "<" };

/** Compares one subject, read one way, with constants. */
class Comparer {
  private readonly least: bigint;
  private readonly greatest: bigint;

  constructor(
    private readonly subject: Term,
    private readonly signed: boolean,
    private readonly spellings: Spellings,
  ) {
    this.least = signed ? -signBit(subject.width) : 0n;
    this.greatest = this.least + allOnes(subject.width);
  }

  /** That the subject is in the set, or that it is not. */
  membership(set: ValueSet, inside: boolean): Code {
    const { least, greatest, subject } = this;
    const test = (operator: string, value: bigint): Code =>
      this.comparison(inside ? operator : NEGATIONS[operator]!, value);
    const bound = (operator: string, value: bigint, beyond: bigint): Code => {
      const written = (at: bigint): boolean => this.spellings.isWritten(subject, at);
      return written(beyond) && !written(value) ? test(operator, beyond) : test(`${operator}=`, value);
    };
    const tests = shifted(set, -least, subject.width).flatMap(([from, to]) => {
      const [first, last] = [from + least, to + least];
      const isOpen = first === least || last === greatest;
      const longest = subject.variable?.enumerators ? LONGEST_LIST : isOpen ? 1n : 2n;
      if (last - first < longest) {
        return Array.from({ length: Number(last - first) + 1 }, (_, i) => test("==", first + BigInt(i)));
      }
      const lower = first === least ? [] : [bound(">", first, first - 1n)];
      const upper = last === greatest ? [] : [bound("<", last, last + 1n)];
      return [chain([...lower, ...upper], inside ? "&&" : "||")];
    });
    return chain(tests, inside ? "||" : "&&");
  }

  private comparison(operator: string, value: bigint): Code {
    const { subject } = this;
    const isEquality = operator === "==" || operator === "!=";
    if (isFloat(subject) && isEquality) {
      return infix(printFloat(subject), operator, printFloat(subject.table.constant(value, subject.width)));
    }
    const zero = subject.variable?.zeroSpelling;
    if (zero && value === 0n && isEquality) {
      const isZero = primary(printIndexed(zero, subject.args));
      return operator === "==" ? isZero : prefix("!", isZero);
    }
    const left = printValue(subject, this.signed);
    if (subject.variable?.reading === "pointer" && value === 0n && isEquality) {
      return infix(primary(left.text.slice("uintptr_t(".length, -1)), operator, primary("nullptr"));
    }
    const spelled = this.spellings.spell(subject, value);
    if (spelled !== undefined) {
      const isArithmetic = /^[\w:.'+\-*/% ()]+$/.test(spelled);
      return infix(left, operator, {
        text: spelled,
        operator: isName(spelled) ? "primary" : isArithmetic ? "+" : "?:",
      });
    }
    const isScoped = subject.variable?.enumerators?.some(({ name }) => name.includes("::"));
    return infix(isScoped ? primary(`int64_t(${left.text})`) : left, operator, number(value));
  }
}
