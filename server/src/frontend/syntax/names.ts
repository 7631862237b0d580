// Reads qualified names, with their template arguments and operator spellings.
import { closingAngle, readAngle } from "./angles";
import type { Name, NamePart, TemplateArgument } from "./ast";
import { readExpression } from "./expressions";
import { ASSIGNMENT_OPERATORS, BINARY_OPERATORS, PREFIX_OPERATORS, TYPE_WORDS } from "./keywords";
import type { Reader } from "./reader";
import { readPrefixType, readTypeOrValue } from "./types";

/** How a `<` in the name is judged. */
export type NameMode =
  /** It opens arguments wherever it can. */
  | "type"
  /** In doubt, look-up is asked. */
  | "value"
  /** Look-up is asked only where the answer moves a comma. */
  | "list"
  /** In doubt, the likelier reading is taken: what follows `.` cannot be looked up by its name alone. */
  | "guess";

interface PartExtent {
  readonly from: number;
  /** The end of the part before any template arguments. */
  readonly idEnd: number;
  readonly to: number;
}

export function startsName(r: Reader, i: number): boolean {
  const text = r.text(i);
  if (text === "::") return r.isIdentifier(i + 1) || r.text(i + 1) === "operator";
  if (text === "decltype") return r.text(r.after(i + 1)) === "::";
  return text === "operator" || r.isIdentifier(i);
}

const isOverloadable = (text: string): boolean =>
  BINARY_OPERATORS.has(text) || ASSIGNMENT_OPERATORS.has(text) || PREFIX_OPERATORS.has(text) || text === "->";

/** The end of the symbol after `operator`; nothing for a conversion. */
function operatorSymbolEnd(r: Reader, i: number): number | undefined {
  const text = r.text(i);
  if (text === "new" || text === "delete") return r.text(i + 1) === "[" && r.text(i + 2) === "]" ? i + 3 : i + 1;
  if (text === "(" || text === "[") return r.after(i);
  if (r.kind(i) === "joined" || text === '""') return i + 2;
  return r.kind(i) === "string" || isOverloadable(text) ? i + 1 : undefined;
}

function idEnd(r: Reader, i: number, to: number): number | undefined {
  const text = r.text(i);
  if (text === "operator") return operatorSymbolEnd(r, i + 1) ?? readPrefixType(r, i + 1, to).end;
  if (text === "decltype") return r.after(i + 1);
  if (text === "~") return r.isIdentifier(i + 1) ? i + 2 : undefined;
  return r.isIdentifier(i) ? i + 1 : undefined;
}

function scanName(r: Reader, from: number, to: number, mode: NameMode): PartExtent[] {
  const parts: PartExtent[] = [];
  let i = r.text(from) === "::" ? from + 1 : from;
  for (;;) {
    const declaredTemplate = r.text(i) === "template";
    if (declaredTemplate) i++;
    const end = i < to ? idEnd(r, i, to) : undefined;
    if (end === undefined) return parts.length > 0 ? parts : r.fail(i, "a name");
    const bare = { from: i, idEnd: end, to: end };
    let close: number | undefined;
    if (end < to && r.text(end) === "<") {
      if (mode === "type" || declaredTemplate) close = closingAngle(r, end, to, "type");
      else {
        const angle = readAngle(r, end, to);
        const asks = angle?.doubtful && (mode === "value" || (mode === "list" && angle.spansComma));
        const opens = asks ? r.ask(end, "template", () => buildName(r, from, [...parts, bare])) : angle?.likely;
        if (opens) close = angle?.close;
      }
    }
    const part = close === undefined ? bare : { ...bare, to: close + 1 };
    parts.push(part);
    if (r.text(part.to) !== "::" || r.text(i) === "operator") return parts;
    i = part.to + 1;
  }
}

function buildPart(r: Reader, { from, idEnd, to }: PartExtent): NamePart {
  const text = r.text(from);
  if (to === from + 1) return { id: text };
  if (text === "decltype") return { id: text, decltype: readExpression(r, from + 2, idEnd - 1) };
  if (text === "operator" && operatorSymbolEnd(r, from + 1) === undefined) {
    return { id: text, conversionType: readPrefixType(r, from + 1, idEnd).type };
  }
  let id = /^(?:new|delete)$/.test(r.text(from + 1)) && text === "operator" ? "operator " : text;
  for (let i = from + 1; i < idEnd; i++) id += r.text(i);
  if (to === idEnd) return { id };
  return { id, templateArguments: r.nested(() => readTemplateArguments(r, idEnd + 1, to - 1)) };
}

function buildName(r: Reader, from: number, extents: readonly PartExtent[]): Name {
  const parts = extents.map((extent) => buildPart(r, extent));
  const name: Name = { kind: "name", parts, at: r.anchor, first: from, last: extents.at(-1)!.to - 1 };
  return r.text(from) === "::" ? { ...name, global: true } : name;
}

export const readName = (r: Reader, from: number, to: number, mode: NameMode): Name =>
  buildName(r, from, scanName(r, from, to, mode));

/** The index after the name. */
export const skipName = (r: Reader, from: number, to: number, mode: NameMode): number =>
  scanName(r, from, to, mode).at(-1)!.to;

/** The first comma or semicolon outside brackets and template arguments, or `to`. */
export function elementEnd(r: Reader, from: number, to: number, mode: NameMode): number {
  let i = from;
  while (i < to) {
    const text = r.text(i);
    if (text === "," || text === ";") return i;
    if (startsName(r, i)) {
      const before = i > from ? r.text(i - 1) : "";
      const own =
        before === "new" || TYPE_WORDS.has(before) ? "type" : /^(?:\.|->|template)$/.test(before) ? "guess" : mode;
      i = skipName(r, i, to, own);
    } else if (r.kind(i) === "identifier" && r.text(i + 1) === "<" && text !== "this") {
      i = (closingAngle(r, i + 1, to, "parameters") ?? i) + 1;
    } else if (text === "=" && mode === "type") return elementEnd(r, i + 1, to, "guess");
    else i = r.after(i);
  }
  return to;
}

/** Reads each element of a comma-separated list. A comma at the very end is let pass. */
export function readList<T>(
  r: Reader,
  from: number,
  to: number,
  mode: NameMode,
  read: (from: number, to: number) => T,
): T[] {
  const elements: T[] = [];
  for (let i = from; i < to;) {
    const end = elementEnd(r, i, to, mode);
    elements.push(read(i, end));
    i = end < to ? r.expect(end, ",") : to;
  }
  if (r.text(to - 1) === "," && r.text(to) !== "}" && from < to) r.fail(to, "more");
  return elements;
}

export function readTemplateArguments(r: Reader, from: number, to: number): TemplateArgument[] {
  return readList(r, from, to, "guess", (start, end) => {
    const expands = r.text(end - 1) === "...";
    return readTypeOrValue(r, start, expands ? end - 1 : end, expands);
  });
}
