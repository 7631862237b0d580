// Finds and reads function bodies, with their constructor initialisers and function-try-blocks.
import type { Block, FunctionBody, MemberInitializer } from "./ast";
import { readBracketedInitializer } from "./expressions";
import { readList, readName } from "./names";
import type { Reader } from "./reader";
import { readBlock, readHandler } from "./statements";

export const startsBody = (r: Reader, i: number): boolean => /^(?:\{|:|try)$/.test(r.text(i));

/** The opening brace of the function's own block: the first that is no member's initialiser. */
function blockStart(r: Reader, from: number, to: number): number | undefined {
  if (r.text(from) === "{") return from;
  for (let i = from; i < to && r.text(i) !== ";"; i = r.after(i)) {
    if (r.text(i) === "{" && !/^(?:,|\{|\.\.\.)$/.test(r.text(r.after(i)))) return i;
  }
  return undefined;
}

/** The index after the body that starts at `from`. Only brackets are looked at, so it may hold any fault. */
export function bodyEnd(r: Reader, from: number, to: number): number | undefined {
  const open = startsBody(r, from) ? blockStart(r, from, to) : undefined;
  if (open === undefined) return undefined;
  let end = r.after(open);
  while (r.text(from) === "try" && r.text(end) === "catch" && r.text(r.after(end + 1)) === "{") {
    end = r.after(r.after(end + 1));
  }
  return end;
}

function readMemberInitializer(r: Reader, from: number, to: number): MemberInitializer {
  const name = readName(r, from, to, "type");
  const open = name.last + 1;
  if (open >= to || !/^[({]$/.test(r.text(open))) r.fail(open, "'(' or '{'");
  const expands = r.text(r.after(open)) === "..." || undefined;
  if (r.after(open) + (expands ? 1 : 0) !== to) r.fail(r.after(open), "',' or '{'");
  return { name, initializer: readBracketedInitializer(r, open, "guess"), expands, ...r.place(from, to) };
}

/** Never fails: a malformed list of initialisers leaves a block that is one invalid statement. */
export function readFunctionBody(r: Reader, from: number, to: number): FunctionBody {
  const open = blockStart(r, from, to)!;
  const tries = r.text(from) === "try";
  const colon = tries ? from + 1 : from;
  const whole = (...statements: Block["statements"]): Block => ({ kind: "block", statements, ...r.place(from, to) });
  try {
    const listFrom = colon < open ? r.expect(colon, ":") : open;
    const initializers = readList(r, listFrom, open, "type", (start, end) => readMemberInitializer(r, start, end));
    const block = readBlock(r, open);
    if (!tries) return { initializers, block };
    const handlers = [];
    for (let i = r.after(open); i < to; i = r.after(r.after(i + 1))) handlers.push(readHandler(r, i));
    return { initializers, block: whole({ kind: "try", body: block, handlers, ...r.place(from, to) }) };
  } catch (error) {
    return { initializers: [], block: whole(r.failed(from, open, error)) };
  }
}
