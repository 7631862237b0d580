// Reads the statements that hold no others, and the headers of those that do, telling declarations from expressions.
import type { Condition, Declaration, Name, Node, Statement } from "./ast";
import { BLOCK_SCOPE, readDeclaration } from "./declarations";
import { startsPointerOperator } from "./declarators";
import { readExpression, readInitializerClause } from "./expressions";
import { DECLARATION_WORDS, wordSet } from "./keywords";
import { readName, startsName } from "./names";
import { ParseFailure, whereTypes, type Reader } from "./reader";
import { readLoneVariable } from "./simple-declarations";
import { typeEnd } from "./types";

type Verdict = "declaration" | "expression" | "either";

/** What the first few tokens say. */
function classify(r: Reader, from: number, to: number): Verdict {
  const named = startsName(r, from);
  if (!named && DECLARATION_WORDS.has(r.text(from))) {
    return r.text(from) === "typename" || /^[({]$/.test(r.text(from + 1)) ? "either" : "declaration";
  }
  const next = typeEnd(r, from, to);
  if (next === undefined || next >= to) return "expression";
  if (r.kind(next) === "identifier") return "declaration";
  if (startsPointerOperator(r, next, to)) return "either";
  if (r.text(next) !== "(") return "expression";
  // `T(x);` and `T (*f)(int);` declare. A temporary such as `T(f(x));` could too, and is never meant to.
  const close = r.closer(next);
  const declares = startsPointerOperator(r, next + 1, close) || (close === next + 2 && r.isIdentifier(next + 1));
  return declares ? "either" : "expression";
}

/** Nobody assigns to a product, so `T* p = q;` declares even where `T` comes from a header that is missing. */
function isPlainlyDeclaration(r: Reader, from: number, to: number): boolean {
  if (!startsName(r, from)) return r.text(from) !== "void" || r.text(r.after(from + 1)) !== ";";
  return r.text(typeEnd(r, from, to)!) !== "(" && (r.find("=", from, to) < to || r.find("{", from, to) < to);
}

function readDeclarationOrExpression(r: Reader, from: number, to: number): Statement {
  const place = r.place(from, to);
  const asExpression = (): Statement => {
    const terminated = r.text(to - 1) === ";";
    const expression = readExpression(r, from, terminated ? to - 1 : to);
    return terminated ? { kind: "expression", expression, ...place } : r.fail(to, "';'");
  };
  const asDeclaration = (): Statement => {
    const declarations: Declaration[] = [];
    const end = readDeclaration(r, from, to, BLOCK_SCOPE, declarations);
    return end === to ? { kind: "declaration", declarations, ...place } : r.fail(Math.min(end, to), "';'");
  };
  const verdict = classify(r, from, to);
  if (verdict !== "either") return verdict === "declaration" ? asDeclaration() : asExpression();
  const declaration = r.attempt(asDeclaration);
  if (!declaration) return asExpression();
  if (isPlainlyDeclaration(r, from, to)) return declaration;
  const expression = r.attempt(asExpression);
  if (!expression || !startsName(r, from)) return expression ?? declaration;
  const probe: Name = readName(r, from, to, "type");
  return whereTypes([probe], place, declaration, expression);
}

/** Barriers to the optimiser, and hints to the processor. */
const IDLE_ASSEMBLY = wordSet('"" "pause" "mfence" "lfence" "sfence"');

function readAssembly(r: Reader, from: number, to: number): Statement {
  const open = r.find("(", from, to);
  if (!IDLE_ASSEMBLY.has(r.text(open + 1)) || r.kind(open + 2) === "string") throw new ParseFailure("inline assembly");
  return { kind: "empty", ...r.place(from, to) };
}

/** The range includes the semicolon. */
export function readSimpleStatement(r: Reader, from: number, to: number): Statement {
  const place = r.place(from, to);
  const keyword = r.text(from);
  switch (keyword) {
    case ";":
      return { kind: "empty", ...place };
    case "break":
    case "continue":
      r.expect(from + 1, ";");
      return { kind: keyword, ...place };
    case "goto":
      r.expect(from + 2, ";");
      return { kind: "goto", label: r.identifier(from + 1), ...place };
    case "return":
      if (r.text(to - 1) !== ";") r.fail(to, "';'");
      return {
        kind: "return",
        value: to > from + 2 ? readInitializerClause(r, from + 1, to - 1) : undefined,
        ...place,
      };
    case "asm":
      return readAssembly(r, from, to);
    default:
      return readDeclarationOrExpression(r, from, to);
  }
}

/** A condition that declares must also initialise, so `a * b` is a product here. */
export function readCondition(r: Reader, from: number, to: number): Condition {
  const initialises = r.find("=", from, to) < to || r.text(to - 1) === "}";
  const head = initialises ? typeEnd(r, from, to) : undefined;
  if (head !== undefined && r.text(head) !== "(" && classify(r, from, to) !== "expression") {
    const variable = r.attempt(() => readLoneVariable(r, from, to, BLOCK_SCOPE));
    if (variable?.kind === "variable") return variable;
  }
  return readExpression(r, from, to);
}

/** The parentheses of an `if` or a `switch`. */
export function readGuardedCondition(r: Reader, from: number, to: number): { init?: Statement; condition: Condition } {
  const semicolon = r.find(";", from, to);
  if (semicolon === to) return { condition: readCondition(r, from, to) };
  return { init: readSimpleStatement(r, from, semicolon + 1), condition: readCondition(r, semicolon + 1, to) };
}

type LoopHeader<Kind> = Omit<Extract<Statement, { kind: Kind }>, "body" | keyof Node>;

export function readForHeader(r: Reader, from: number, to: number): LoopHeader<"for"> | LoopHeader<"rangeFor"> {
  const first = r.find(";", from, to);
  const second = r.find(";", first + 1, to);
  if (second === to) {
    const start = first < to ? first + 1 : from;
    const colon = r.find(":", start, to);
    const range = readInitializerClause(r, r.expect(colon, ":"), to);
    const init = first < to ? readSimpleStatement(r, from, start) : undefined;
    return { kind: "rangeFor", init, variable: readLoneVariable(r, start, colon, BLOCK_SCOPE), range };
  }

  return {
    kind: "for",
    init: first > from ? readSimpleStatement(r, from, first + 1) : undefined,
    condition: second > first + 1 ? readCondition(r, first + 1, second) : undefined,
    step: second + 1 < to ? readExpression(r, second + 1, to) : undefined,
  };
}
