// Reads lambda expressions.
import type { Capture, FunctionTypeNode, Lambda } from "./ast";
import { readFunctionSuffix } from "./declarators";
import { readInitializerClause } from "./expressions";
import { readList } from "./names";
import type { Reader } from "./reader";
import { readBlock } from "./statements";
import { readTemplateHead } from "./templates";
import { readType } from "./types";

function readCapture(r: Reader, from: number, to: number): Capture {
  if (r.text(to - 1) === "this" && to - from <= 2) return { name: r.text(from) === "*" ? "*this" : "this" };
  const byReference = r.text(from) === "&" || undefined;
  const next = from + (byReference ? 2 : 1);
  const name = r.identifier(next - 1);
  if (next === to) return { name, byReference };
  if (r.text(next) === "...") return { name, byReference, expands: true };
  const bracketed = /^[({]$/.test(r.text(next)) && r.after(next) === to;
  const value = bracketed
    ? readInitializerClause(r, next + 1, to - 1)
    : readInitializerClause(r, r.expect(next, "="), to);
  return { name, byReference, value };
}

function readSignature(r: Reader, from: number, body: number): FunctionTypeNode {
  const isConst = r.find("mutable", from, body) === body;
  if (r.text(from) === "(") {
    const { wrap, end } = readFunctionSuffix(r, from, body);
    r.expect(end, "{");
    return { ...wrap({ kind: "auto" }), isConst };
  }
  const arrow = r.find("->", from, body);
  const returns = arrow < body ? readType(r, r.expect(arrow, "->"), body) : ({ kind: "auto" } as const);
  return { kind: "function", returns, parameters: [], isConst };
}

export function readLambda(r: Reader, from: number, to: number): Lambda {
  const close = r.closer(from);
  const first = r.text(from + 1);
  const captureDefault = (first === "=" || first === "&") && /^[,\]]$/.test(r.text(from + 2)) ? first : undefined;
  const listFrom = Math.min(close, from + (captureDefault ? 3 : 1));
  const captures = readList(r, listFrom, close, "guess", (start, end) => readCapture(r, start, end));
  const head = r.text(close + 1) === "<" ? readTemplateHead(r, close, to) : undefined;
  const open = r.find("{", head?.end ?? close + 1, to);
  if (open === to) r.fail(to, "the lambda's body");
  const type = readSignature(r, head?.end ?? close + 1, open);
  const templateParameters = head?.parameters;
  return {
    kind: "lambda",
    captureDefault,
    captures,
    templateParameters,
    type,
    body: readBlock(r, open),
    ...r.place(from, r.after(open)),
  };
}
