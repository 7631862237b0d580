// Reads declarators: tree-sitter nests their operators, and they are folded onto the type of the specifiers.
import type { Expression, FunctionTypeNode, Name, Parameter, TypeNode } from "./ast";
import { readRequiresClause } from "./constraints";
import { readExpression, readInitializerClause } from "./expressions";
import { BUILTIN_TYPE_WORDS, wordSet } from "./keywords";
import { readList, readName, skipName, startsName } from "./names";
import type { Reader } from "./reader";
import { isQualifier, readSpecifiers, withQualifiers, type Qualifier, type TypeRead } from "./specifiers";
import type { Shape } from "./tree-sitter";
import { readLeadingType, typeEnd } from "./types";

export type DeclaratorMode =
  /** It has a name, and parentheses after that hold parameters. */
  | "named"
  /** It has a name, and parentheses that hold no parameters begin the initialiser. */
  | "variable"
  /** It has a name, and parentheses right after that begin the initialiser. */
  | "object"
  | "parameter"
  | "abstract";

export interface Declarator {
  readonly name?: Name;
  readonly type: TypeNode;
  readonly pack: boolean;
  readonly end: number;
}

type Wrapper = (inner: TypeNode) => TypeNode;

const OTHER_QUALIFIERS = wordSet("override final noexcept throw asm mutable constexpr");

function startsMemberPointer(r: Reader, i: number, to: number): boolean {
  if (!startsName(r, i) || r.text(i) === "operator" || !/^(?:::|<)$/.test(r.text(i) === "::" ? "::" : r.text(i + 1))) {
    return false;
  }
  const end = skipName(r, i, to, "type");
  return r.text(end) === "::" && r.text(end + 1) === "*";
}

export const startsPointerOperator = (r: Reader, i: number, to: number): boolean =>
  i < to && (r.text(i) === "*" || r.text(i) === "&" || r.text(i) === "&&" || startsMemberPointer(r, i, to));

/** One of `*`, `&`, `&&` and `C::*`, with its qualifiers. */
export function readPointerOperator(r: Reader, from: number, to: number): { wrap: Wrapper; end: number } {
  const text = r.text(from);
  if (text === "&") return { wrap: (inner) => ({ kind: "reference", inner }), end: from + 1 };
  if (text === "&&") return { wrap: (inner) => ({ kind: "reference", inner, rvalue: true }), end: from + 1 };
  const owner = text === "*" ? undefined : readName(r, from, to, "type");
  let end = owner ? owner.last + 3 : from + 1;
  const wrap: Wrapper = (inner) => (owner ? { kind: "memberPointer", inner, owner } : { kind: "pointer", inner });
  const qualifiers: Qualifier[] = [];
  for (let word = r.text(end); isQualifier(word); word = r.text(++end)) qualifiers.push(word);
  return { wrap: (inner) => withQualifiers(wrap(inner), qualifiers), end };
}

export function arrayWrapper(r: Reader, open: number): Wrapper {
  const close = r.closer(open);
  // A parameter of C may be written `a[const static 4]`.
  let first = open + 1;
  while (r.text(first) === "static" || isQualifier(r.text(first))) first++;
  const length = close > first ? readExpression(r, first, close) : undefined;
  return (inner) => ({ kind: "array", inner, length });
}

export function readParameter(r: Reader, from: number, to: number): Parameter {
  const specifiers = readSpecifiers(r, from, to);
  const base = specifiers.type ?? r.fail(from, "a type");
  const { name, type, pack, end } = readDeclarator(r, specifiers.end, to, base, "parameter");
  if (name && name.last > name.first) r.fail(name.first + 1, "',' or ')'");
  if (end < to && r.text(end) !== "=") r.fail(end, "',' or ')'");
  const defaultValue = end < to ? readInitializerClause(r, end + 1, to) : undefined;
  return { name: name?.parts[0]!.id, type, defaultValue, pack: pack || undefined, ...r.place(from, to) };
}

function readParameters(r: Reader, open: number): Pick<FunctionTypeNode, "parameters" | "variadic"> {
  let close = r.closer(open);
  if (close === open + 2 && r.text(open + 1) === "void") return { parameters: [] };
  // `Args...` is a pack, and `int...` or `format...` the old spelling of `, ...`.
  const before = r.text(close - 2);
  const endsType = /^[*&]$/.test(r.text(close - 3)) || BUILTIN_TYPE_WORDS.has(r.text(close - 3));
  const afterName = r.isIdentifier(close - 2) && endsType;
  const variadic =
    r.text(close - 1) === "..." && (before === "," || before === "(" || BUILTIN_TYPE_WORDS.has(before) || afterName);
  if (variadic) close -= before === "," ? 2 : 1;
  const parameters = r.nested(() => readList(r, open + 1, close, "type", (from, to) => readParameter(r, from, to)));
  return variadic ? { parameters, variadic } : { parameters };
}

function readNoexcept(r: Reader, at: number): FunctionTypeNode["noexcept"] {
  if (r.text(at) === "throw") return r.text(at + 2) === ")" || undefined;
  if (r.text(at) !== "noexcept") return undefined;
  if (r.text(at + 1) !== "(") return true;
  const close = r.closer(at + 1);
  return r.orInvalid(at + 2, close, () => readExpression(r, at + 2, close));
}

/** A parameter list with the qualifiers and the trailing return type after it. */
export function readFunctionSuffix(
  r: Reader,
  open: number,
  to: number,
): { wrap: (returns: TypeNode) => FunctionTypeNode; end: number } {
  const signature = readParameters(r, open);
  let isConst: boolean | undefined;
  let isVolatile: boolean | undefined;
  let refQualifier: "&" | "&&" | undefined;
  let trailing: TypeRead | undefined;
  let constraint: Expression | undefined;
  let noexcept: FunctionTypeNode["noexcept"];
  let i = r.after(open);
  while (i < to) {
    const text = r.text(i);
    if (text === "const") isConst = true;
    else if (text === "volatile") isVolatile = true;
    else if (text === "&" || text === "&&") refQualifier = text;
    else if (text === "requires") {
      constraint = readRequiresClause(r, i, to);
      i = constraint.last;
    } else if (text === "->" && !trailing) {
      trailing = readLeadingType(r, i + 1, to);
      i = trailing.end - 1;
    } else if (!OTHER_QUALIFIERS.has(text)) break;
    else {
      noexcept ??= readNoexcept(r, i);
      if (r.text(i + 1) === "(") i = r.closer(i + 1);
    }
    i++;
  }
  const wrap = (returns: TypeNode): FunctionTypeNode => ({
    kind: "function",
    returns: trailing?.type ?? returns,
    trailing: trailing && true,
    ...signature,
    isConst,
    isVolatile,
    refQualifier,
    noexcept,
    constraint,
  });
  return { wrap, end: i };
}

/** Collects the words for tree-sitter, and beside each operator what it does to a type. */
class DeclaratorScan {
  readonly words: string[] = [];
  readonly wrappers: (Wrapper | undefined)[] = [];
  name: Name | undefined;
  pack = false;

  constructor(
    private readonly r: Reader,
    private readonly mode: DeclaratorMode,
  ) {}

  /** Returns the index after the declarator. */
  scan(from: number, to: number, outermost: boolean): number {
    const { r, mode } = this;
    let i = from;
    while (startsPointerOperator(r, i, to)) {
      const { wrap, end } = readPointerOperator(r, i, to);
      this.add("*", wrap);
      i = end;
    }
    if (i < to && r.text(i) === "..." && mode === "parameter") {
      this.pack = true;
      i++;
    }
    const grouped = i < to && r.text(i) === "(" && this.opensGroup(i);
    if (grouped) {
      const open = i;
      const close = r.closer(open);
      this.add("(");
      const end = r.nested(() => this.scan(open + 1, close, false));
      i = r.expect(end, ")");
      this.add(")");
    } else {
      if (i < to && mode !== "abstract" && (startsName(r, i) || r.text(i) === "~")) {
        this.name = readName(r, i, to, "type");
        i = this.name.last + 1;
      } else if (mode !== "abstract" && mode !== "parameter") r.fail(i, "a name");
      this.add("x");
    }
    return this.scanSuffixes(i, to, outermost, grouped);
  }

  private scanSuffixes(from: number, to: number, outermost: boolean, grouped: boolean): number {
    const { r, mode } = this;
    let i = from;
    while (i < to) {
      if (r.text(i) === "[") {
        this.add("[ ]", arrayWrapper(r, i));
        i = r.after(i);
      } else if (r.text(i) === "(") {
        const open = i;
        const mayInitialise = outermost && (mode === "variable" || mode === "object");
        if (mayInitialise && (i > from || (!grouped && (mode === "object" || !this.mayHoldParameters(open))))) break;
        const read = (): ReturnType<typeof readFunctionSuffix> => readFunctionSuffix(r, open, to);
        const suffix = mayInitialise && /^[;,]$/.test(r.text(r.after(open))) ? r.attempt(read) : read();
        if (!suffix) break;
        this.add("( )", suffix.wrap);
        i = suffix.end;
      } else break;
    }
    return i;
  }

  private mayHoldParameters(open: number): boolean {
    const { r } = this;
    const first = r.text(open + 1);
    return first === ")" || first === "..." || typeEnd(r, open + 1, r.closer(open)) !== undefined;
  }

  private opensGroup(open: number): boolean {
    const { r, mode } = this;
    if (mode !== "abstract" && mode !== "parameter") return true;
    if (startsPointerOperator(r, open + 1, r.closer(open))) return true;
    return mode === "parameter" && r.isIdentifier(open + 1) && /^[([]$/.test(r.text(r.after(open)));
  }

  private add(word: string, wrapper?: Wrapper): void {
    this.words.push(word);
    this.wrappers.push(wrapper);
  }
}

/** Far more than any real type has, and few enough for the recursion of later stages. */
const MAX_DECLARATOR_WORDS = 256;

export function readDeclarator(r: Reader, from: number, to: number, base: TypeNode, mode: DeclaratorMode): Declarator {
  const scan = new DeclaratorScan(r, mode);
  const end = scan.scan(from, to, true);
  const { words, wrappers, name, pack } = scan;
  if (words.length > MAX_DECLARATOR_WORDS) r.fail(from, `at most ${MAX_DECLARATOR_WORDS} operators in a declarator`);
  let type = base;
  let shape: Shape | undefined = words.length > 1 ? (r.grammar.declarator(words) ?? r.fail(from, "a name")) : undefined;
  for (; shape && shape.type !== "identifier"; shape = shape.children[0]) {
    const wrap = wrappers[shape.type === "pointer_declarator" ? shape.first : shape.last];
    if (wrap) type = wrap(type);
  }
  return { name, type, pack, end };
}
