// Writes a term as a C++ expression with the same value, casting only where C++ would compute something else.
import { extract, piecesOf, significantBits } from "../terms/bits";
import { floatValue, type FloatOperation } from "../terms/floating";
import { negated } from "../terms/logic";
import { allOnes, isConstant, isZero, signBit, signedValue, type Term } from "../terms/term";
import {
  cast,
  conditional,
  infix,
  number,
  prefix,
  primary,
  promotedWidth,
  readAs,
  widened,
  type Code,
  type Expression,
} from "./code";

const SYMBOLS: Readonly<Record<string, string>> = {
  add: "+",
  sub: "-",
  mul: "*",
  div: "/",
  udiv: "/",
  sdiv: "/",
  urem: "%",
  srem: "%",
  and: "&",
  or: "|",
  xor: "^",
  shl: "<<",
  lshr: ">>",
  ashr: ">>",
  eq: "==",
  lt: "<",
  le: "<=",
};

const truth = (code: Code): Expression => ({ ...code, width: 1, reading: "unsigned", typeWidth: 32, typeSigned: true });

function printTerm(term: Term): Expression {
  const expression = print(term);
  if (expression.reading !== "float") return expression;
  const bits = primary(`__builtin_bit_cast(uint${term.width}_t, ${expression.text})`);
  return { ...expression, ...bits, reading: "unsigned", typeWidth: term.width, typeSigned: false };
}

/** Whether the source most likely means the term as a signed number. */
export function isMeantSigned(term: Term): boolean {
  const { reading, typeSigned, width } = printTerm(term);
  return reading === "signed" || (reading === "congruent" && typeSigned && width >= 32);
}

export function printValue(term: Term, signed: boolean): Expression {
  return isConstant(term) ? constant(term, signed) : readAs(printTerm(term), signed);
}

/** `mask` is how the source writes the bit that the term takes out of another. */
export function printCondition(term: Term, holds: boolean, mask?: Code): Code {
  const [a, b] = term.args as [Term, Term];
  const inverse = negated(term);
  if (inverse) return printCondition(inverse, !holds);
  if (term.op === "eq") {
    const operator = holds ? "==" : "!=";
    if (term.args.every(({ variable }) => variable?.reading === "pointer"))
      return infix(primary(spellingOf(a)), operator, primary(spellingOf(b)));
    const times = printTimes(term, operator);
    if (times) return times;
    const isFloat = term.args.some((arg) => print(arg).reading === "float");
    if (isFloat) return infix(printFloat(a), operator, printFloat(b));
    const signed = isMeantSigned(a) && (isConstant(b) || isMeantSigned(b));
    return infix(printValue(a, signed), operator, printValue(b, signed));
  }
  if (term.op === "ult" || term.op === "slt") return printOrder(term, holds ? "<" : ">=");
  if (term.op === "extract") {
    const bit = mask ?? number(1n << term.value, true);
    return infix(infix(printTerm(a), "&", bit), holds ? "!=" : "==", number(0n));
  }
  const code = isConstant(term) ? primary(String(term.value === 1n)) : printValue(term, false);
  return holds ? code : prefix("!", code);
}

/** The operands of a `ult` or `slt` around another operator. */
export function printOrder(order: Term, operator: string): Code {
  const times = printTimes(order, operator);
  if (times) return times;
  const [a, b] = order.args.map((arg) => printValue(arg, order.op === "slt"));
  return infix(a!, operator, b!);
}

/** Undefined unless both operands are times. */
function printTimes({ args }: Term, operator: string): Code | undefined {
  const [a, b] = args.map(
    ({ variable, args }) => variable?.timeSpelling && primary(printIndexed(variable.timeSpelling, args)),
  );
  return a && b && infix(a, operator, b);
}

export function printFloat(term: Term): Code {
  const type = term.width === 32 ? "float" : "double";
  if (isConstant(term)) {
    const value = floatValue(term);
    if (Number.isNaN(value)) return primary("NAN");
    const digits = Number.isFinite(value) ? String(Math.abs(value)) : "INFINITY";
    const decimal = /^\d+$/.test(digits) ? `${digits}.0` : digits;
    const code = primary(type === "float" && Number.isFinite(value) ? `${decimal}f` : decimal);
    return term.value >= signBit(term.width) ? prefix("-", code) : code;
  }
  if (term.op === "ite") {
    return conditional(printCondition(term.args[0]!, true), printFloat(term.args[1]!), printFloat(term.args[2]!));
  }
  const expression = print(term);
  if (expression.reading === "float") return expression;
  return primary(`__builtin_bit_cast(${type}, ${cast(expression, term.width, false).text})`);
}

export const isFloat = (term: Term): boolean => print(term).reading === "float";

function constant(term: Term, signed: boolean, preferHex = false): Expression {
  const value = signed ? signedValue(term) : term.value;
  const reading = term.value < signBit(term.width) ? "both" : signed ? "signed" : "unsigned";
  const typeWidth = value < 0n ? (value < -(1n << 31n) ? 64 : 32) : promotedWidth(significantBits(term));
  const typeSigned = value < signBit(typeWidth);
  return { ...number(value, preferHex), width: term.width, reading, typeWidth, typeSigned };
}

/** Applies an operator that keeps congruence, in a type wide enough for the term. */
function combine(left: Expression, operator: string, right: Expression, width: number): Expression {
  if (right.typeWidth < width) left = widened(left, width);
  const typeWidth = Math.max(left.typeWidth, right.typeWidth);
  const typeSigned = [left, right].every((side) => side.typeSigned || side.typeWidth < typeWidth);
  const reading = typeWidth !== width ? "congruent" : typeSigned ? "signed" : "unsigned";
  return { ...infix(left, operator, right), width, reading, typeWidth, typeSigned };
}

function print(term: Term): Expression {
  const { width, args } = term;
  const [a, b] = args as [Term, Term];
  switch (term.op) {
    case "const":
      return constant(term, false);
    case "variable":
      return printVariable(term);
    case "sum":
      return printSum(term);
    case "and":
    case "or":
    case "xor":
      return width === 1 ? truth(printConnective(term)) : printBitwise(term);
    case "mul":
      return args.map(printTerm).reduce((left, right) => combine(left, "*", right, width));
    case "udiv":
    case "sdiv":
    case "urem":
    case "srem": {
      const signed = term.op.startsWith("s");
      const quotient = combine(printValue(a, signed), SYMBOLS[term.op]!, printValue(b, signed), width);
      return { ...quotient, reading: signed ? "signed" : "unsigned" };
    }
    case "shl": {
      const left = widened(printTerm(a), width);
      return { ...combine(left, "<<", left, width), ...infix(left, "<<", printValue(b, isMeantSigned(b))) };
    }
    case "lshr":
    case "ashr": {
      const left = widened(printValue(a, term.op === "ashr"), width);
      return { ...left, ...infix(left, ">>", printValue(b, isMeantSigned(b))) };
    }
    case "extract": {
      const whole = printTerm(a);
      const code = term.value === 0n ? whole : infix(whole, ">>", number(term.value));
      const isTop = Number(term.value) + width === a.width;
      return { ...whole, ...code, width, reading: isTop && whole.reading !== "both" ? whole.reading : "congruent" };
    }
    case "sext":
      return { ...printValue(a, true), width, reading: "signed" };
    case "concat":
      return printConcatenation(term);
    case "ite": {
      const signed = args.slice(1).every((arg) => isConstant(arg) || isMeantSigned(arg)) && width > 1;
      const [x, y] = [printValue(b, signed), printValue(args[2]!, signed)];
      const code = conditional(printCondition(a, true), x, y);
      return { ...combine(x, "+", y, 1), ...code, width, reading: signed ? "signed" : "unsigned" };
    }
    case "eq":
    case "ult":
    case "slt":
      return truth(printCondition(term, true));
    case "float":
      return printFloatOperation(term);
    case "element":
    case "opaque":
      throw new Error(`C++ has no form for a term of kind ${term.op}`);
  }
}

/** Fills the gaps of a spelling. */
export function printIndexed(spelling: readonly string[], indices: readonly Term[]): string {
  const texts = indices.map((index) => printValue(index, isConstant(index) || isMeantSigned(index)).text);
  return spelling.map((piece, i) => piece + (texts[i] ?? "")).join("");
}

const firstSpellingOf = ({ variable, args: [index] }: Term) =>
  index && isZero(index) ? variable?.firstSpelling : undefined;

export const isSpelled = (variable: Term): boolean =>
  (variable.variable?.spelling ?? firstSpellingOf(variable)) !== undefined;

export function spellingOf(variable: Term): string {
  const first = firstSpellingOf(variable);
  const { spelling = ["?"] } = variable.variable!;
  return first ? printIndexed(first, variable.args.slice(1)) : printIndexed(spelling, variable.args);
}

function printVariable(term: Term): Expression {
  const { width, reading, typeWidth = width } = term.variable!;
  const text = spellingOf(term);
  return {
    ...primary(reading === "pointer" ? `uintptr_t(${text})` : text),
    width,
    reading: reading === "signed" || reading === "float" ? reading : "unsigned",
    typeWidth: promotedWidth(typeWidth),
    typeSigned: reading === "signed" || typeWidth < 32,
  };
}

function printSum(term: Term): Expression {
  const { table, width } = term;
  const parts = term.args.map((arg, i) => ({ arg, factor: BigInt.asIntN(width, term.factors[i]!) }));
  if (term.value !== 0n) parts.push({ arg: table.constant(1n, width), factor: signedValue(term) });
  const [first, ...rest] = parts
    .sort((x, y) => +(x.factor < 0n) - +(y.factor < 0n))
    .map(({ arg, factor }) => {
      const size = constant(table.constant(factor < 0n ? -factor : factor, width), false);
      const isUnit = factor === 1n || factor === -1n;
      const part = isConstant(arg) ? size : isUnit ? printTerm(arg) : combine(size, "*", printTerm(arg), width);
      return { part, operator: factor < 0n ? "-" : "+" };
    });
  let sum = first!.part;
  if (first!.operator === "-") {
    sum = widened(sum, width);
    sum = { ...combine(sum, "-", sum, width), ...prefix("-", sum) };
  }
  return rest.reduce((left, { part, operator }) => combine(left, operator, part, width), sum);
}

function printConnective(term: Term): Code {
  const inverse = negated(term);
  if (inverse) return printCondition(inverse, false);
  const operator = term.op === "and" ? "&&" : term.op === "or" ? "||" : "^";
  return term.args.map((arg) => printCondition(arg, true)).reduce((left, right) => infix(left, operator, right));
}

function printBitwise(term: Term): Expression {
  const { width } = term;
  const inverse = negated(term);
  if (inverse) {
    const operand = widened(printTerm(inverse), width);
    return { ...combine(operand, "^", operand, width), ...prefix("~", operand) };
  }
  const operands = term.args.map((arg) => (isConstant(arg) ? constant(arg, false, true) : printTerm(arg)));
  const result = operands.reduce((left, right) => combine(left, SYMBOLS[term.op]!, right, width));
  const staysInRange = operands.every(({ reading }) => reading === "unsigned" || reading === "both");
  return staysInRange ? { ...result, reading: "unsigned" } : result;
}

/** Fields that stay where they were in one value are that value under a mask; the others are shifted in. */
function printConcatenation(term: Term): Expression {
  const { table, width } = term;
  const used = significantBits(term);
  if (used < width) return { ...printValue(extract(term, 0, used), false), width, reading: "both" };
  const masks = new Map<Term, bigint>();
  const parts: Expression[] = [];
  let fixed = 0n;
  for (const { term: piece, low } of piecesOf(term)) {
    if (isConstant(piece)) fixed |= piece.value << BigInt(low);
    else if (piece.op === "extract" && piece.value === BigInt(low)) {
      const source = piece.args[0]!;
      masks.set(source, (masks.get(source) ?? 0n) | (allOnes(piece.width) << piece.value));
    } else {
      const isTop = low + piece.width === width;
      const field =
        low === 0 ? printValue(piece, false) : widened(isTop ? printTerm(piece) : printValue(piece, false), width);
      parts.push({ ...field, ...(low === 0 ? field : infix(field, "<<", number(BigInt(low)))), width });
    }
  }
  const mask = (bits: bigint): Expression => constant(table.constant(bits, width), false, true);
  for (const [source, bits] of masks) parts.unshift(combine(printTerm(source), "&", mask(bits), width));
  if (!isZero(table.constant(fixed, width))) parts.push(mask(fixed));
  const whole = parts.reduce((left, right) => combine(left, "|", right, width));
  return { ...whole, reading: whole.typeWidth !== width ? "congruent" : whole.typeSigned ? "signed" : "unsigned" };
}

function printFloatOperation(term: Term): Expression {
  const { width, args } = term;
  const [a, b] = args as [Term, Term];
  const real = (code: Code): Expression => ({ ...code, width, reading: "float", typeWidth: width, typeSigned: true });
  const converted = (code: Code): Expression => real(primary(`${width === 32 ? "float" : "double"}(${code.text})`));
  const operation = term.name as FloatOperation;
  switch (operation) {
    case "neg":
      return real(prefix("-", printFloat(a)));
    case "resize":
      return converted(printFloat(a));
    case "fromSigned":
    case "fromUnsigned":
      return converted(printValue(a, operation === "fromSigned"));
    case "toInteger":
    case "toUnsigned":
      return cast(printFloat(a), width, operation === "toInteger");
    default: {
      const code = infix(printFloat(a), SYMBOLS[operation]!, printFloat(b));
      return width === 1 ? truth(code) : real(code);
    }
  }
}
