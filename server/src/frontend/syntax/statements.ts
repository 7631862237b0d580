// Reads blocks. Each is cut into statements, so that a fault spoils only one, and tree-sitter nests their clauses.
import type { Block, Handler, Statement } from "./ast";
import { readParameter } from "./declarators";
import { readExpression } from "./expressions";
import { STATEMENT_WORDS } from "./keywords";
import { ParseFailure, type Reader } from "./reader";
import { readCondition, readForHeader, readGuardedCondition, readSimpleStatement } from "./simple-statements";
import type { Shape } from "./tree-sitter";

/** A simple statement, a block, a label, or a keyword with its parentheses. */
interface Clause {
  /** What tree-sitter is given for it. */
  readonly word: string;
  readonly from: number;
  readonly to: number;
}

const SIMPLE = ";";
const BLOCK = "{ }";
const LABEL = "x :";
const WHILE = "while ( 0 )";

/** The grammar wants braces after `switch`, which C++ does not. */
const HEADS = new Map(
  Object.entries({ if: "if ( 0 )", while: WHILE, switch: "for ( ; ; )", for: "for ( ; ; )", catch: "catch ( ... )" }),
);

/** A generated decoder may chain some hundreds of `else if`. */
const MAX_CLAUSES = 3000;

function caseColon(r: Reader, from: number, to: number): number {
  let conditionals = 0;
  for (let i = from; i < to && r.text(i) !== ";"; i = r.after(i)) {
    if (r.text(i) === "?") conditionals++;
    if (r.text(i) === ":" && conditionals-- === 0) return i;
  }
  return to;
}

function clauseAt(r: Reader, from: number, to: number): Clause {
  const text = r.text(from);
  if (text === "{") return { word: BLOCK, from, to: r.after(from) };
  if (text === "else" || text === "do" || text === "try") return { word: text, from, to: from + 1 };
  const head = HEADS.get(text);
  if (head) {
    const open = r.text(from + 1) === "constexpr" ? from + 2 : from + 1;
    if (r.text(open) === "(") return { word: head, from, to: r.after(open) };
  }
  const colon = text === "case" ? caseColon(r, from, to) : from + 1;
  if (colon < to && r.text(colon) === ":" && r.kind(from) === "identifier") return { word: LABEL, from, to: colon + 1 };
  // A keyword that begins a statement also ends one that lacks its semicolon.
  let i = from;
  while (i < to && r.text(i) !== ";" && (i === from || r.text(i - 1) === "asm" || !STATEMENT_WORDS.has(r.text(i)))) {
    i = r.after(i);
  }
  return { word: SIMPLE, from, to: i < to && r.text(i) === ";" ? i + 1 : i };
}

/** The clauses of the statement that starts at `from`. A label at the start stands alone. */
function statementClauses(r: Reader, from: number, to: number): Clause[] {
  const clauses: Clause[] = [];
  let openLoops = 0;
  for (let i = from; i < to;) {
    const clause = clauseAt(r, i, to);
    clauses.push(clause);
    i = clause.to;
    if (clause.word === LABEL && clauses.length === 1) break;
    if (clause.word === "do") openLoops++;
    if (clause.word !== SIMPLE && clause.word !== BLOCK) continue;
    const next = r.text(i);
    if (next === "while" && openLoops > 0) openLoops--;
    else if (clauses.length === 1 || (next !== "else" && next !== "catch")) break;
  }
  return clauses;
}

function readLabel(r: Reader, { from, to }: Clause): Statement {
  const place = r.place(from, to);
  if (r.text(from) === "default") return { kind: "case", ...place };
  if (r.text(from) !== "case") return { kind: "label", name: r.identifier(from), ...place };
  const dots = r.find("...", from, to - 1);
  const upTo = dots < to - 1 ? readExpression(r, dots + 1, to - 1) : undefined;
  return { kind: "case", value: readExpression(r, from + 1, dots), upTo, ...place };
}

function readClause(r: Reader, clause: Clause): Statement {
  const { word, from, to } = clause;
  return r.orInvalid(from, to, () => {
    if (word === BLOCK) return readBlock(r, from);
    if (word === LABEL) return readLabel(r, clause);
    return word === SIMPLE ? readSimpleStatement(r, from, to) : r.fail(to, "a statement");
  });
}

/** `from` is at the `catch`. */
export function readHandler(r: Reader, from: number): Handler {
  const close = r.group(from + 1, "(");
  const parameter = r.text(from + 2) === "..." ? undefined : readParameter(r, from + 2, close);
  return { parameter, body: readBlock(r, close + 1) };
}

function convert(r: Reader, shape: Shape, clauses: readonly Clause[]): Statement {
  const head = clauses[shape.first]!;
  if (shape.first === shape.last) return readClause(r, head);
  const place = r.place(head.from, clauses[shape.last]!.to);
  const child = (index: number, parent = shape): Statement => convert(r, parent.children.at(index)!, clauses);
  const close = head.to - 1;
  switch (head.word === LABEL ? LABEL : r.text(head.from)) {
    case LABEL:
      return { kind: "block", statements: [readClause(r, head), child(-1)], ...place };
    case "if": {
      const constexpr = r.text(head.from + 1) === "constexpr" || undefined;
      const header = readGuardedCondition(r, head.from + (constexpr ? 3 : 2), close);
      const otherwise = shape.children[2] && child(0, shape.children[2]);
      return { kind: "if", constexpr, ...header, then: child(1), otherwise, ...place };
    }
    case "switch":
      return { kind: "switch", ...readGuardedCondition(r, head.from + 2, close), body: child(-1), ...place };
    case "while":
      return { kind: "while", condition: readCondition(r, head.from + 2, close), body: child(-1), ...place };
    case "for":
      return { ...readForHeader(r, head.from + 2, close), body: child(-1), ...place };
    case "do": {
      const test = clauses[shape.last - 1]!;
      r.expect(test.to, ";");
      return { kind: "do", body: child(0), condition: readExpression(r, test.from + 2, test.to - 1), ...place };
    }
    case "try": {
      const handlers = shape.children.slice(1).map((handler) => readHandler(r, clauses[handler.first]!.from));
      return { kind: "try", body: readBlock(r, head.to), handlers, ...place };
    }
    default:
      return r.fail(head.from, "a statement");
  }
}

function readStatement(r: Reader, clauses: readonly Clause[]): Statement {
  if (clauses.length === 1) return readClause(r, clauses[0]!);
  const { from } = clauses[0]!;
  const { to } = clauses.at(-1)!;
  return r.orInvalid(from, to, () => {
    if (clauses.length > MAX_CLAUSES) throw new ParseFailure(`more clauses than the limit of ${MAX_CLAUSES}`);
    const shape = r.grammar.statement(clauses.map((clause) => clause.word));
    if (!shape) throw new ParseFailure(`this '${r.text(from)}' statement is incomplete`);
    return convert(r, shape, clauses);
  });
}

export function readBlock(r: Reader, open: number): Block {
  const close = r.group(open, "{");
  const statements: Statement[] = [];
  r.nested(() => {
    for (let i = open + 1; i < close;) {
      const clauses = statementClauses(r, i, close);
      statements.push(readStatement(r, clauses));
      i = clauses.at(-1)!.to;
    }
  });
  return { kind: "block", statements, ...r.place(open, close + 1) };
}
