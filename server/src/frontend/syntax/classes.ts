// Reads class and enumeration specifiers.
import { readAlignments } from "./alignments";
import type { Access, BaseSpecifier, ClassKey, Enumerator, Name } from "./ast";
import { readDeclarations, type Scope } from "./declarations";
import { readExpression } from "./expressions";
import { ACCESS_WORDS } from "./keywords";
import { readList, readName, skipName, startsName } from "./names";
import type { Reader } from "./reader";
import type { TypeRead } from "./specifiers";
import { readPrefixType } from "./types";

function readBase(r: Reader, from: number, to: number): BaseSpecifier {
  let virtual: boolean | undefined;
  let access: Access | undefined;
  let i = from;
  for (; ACCESS_WORDS.has(r.text(i)) || r.text(i) === "virtual"; i++) {
    if (r.text(i) === "virtual") virtual = true;
    else access = r.text(i) as Access;
  }
  const name = readName(r, i, to, "type");
  const expands = r.text(name.last + 1) === "..." || undefined;
  if (name.last + (expands ? 2 : 1) !== to) r.fail(name.last + 1, "',' or '{'");
  return { name, access, virtual, expands };
}

const optionalName = (r: Reader, i: number, to: number): Name | undefined =>
  i < to && startsName(r, i) ? readName(r, i, to, "type") : undefined;

/** A definition, or an elaborated name such as `struct packet`. */
export function readClassSpecifier(r: Reader, from: number, to: number, scope: Scope | undefined): TypeRead {
  const key = r.text(from) as ClassKey;
  const name = optionalName(r, from + 1, to);
  let i = name ? name.last + 1 : from + 1;
  const final = (r.text(i) === "final" && /^[:{]$/.test(r.text(i + 1))) || undefined;
  if (final) i++;
  // C defines a struct wherever a type may stand.
  const defines = r.text(i) === "{" ? scope !== undefined || !name : r.text(i) === ":" && scope !== undefined;
  if (i >= to || !defines) {
    return { type: { kind: "named", name: name ?? r.fail(i, "a name"), elaborated: key }, end: i };
  }
  let open = i;
  while (open < to && r.text(open) !== "{") open = startsName(r, open) ? skipName(r, open, to, "type") : r.after(open);
  const bases = open > i ? readList(r, i + 1, open, "type", (start, end) => readBase(r, start, end)) : [];
  const close = r.group(open, "{");
  const inside: Scope = { kind: "class", className: name?.parts.at(-1)!.id, bodies: scope?.bodies };
  const members = r.nested(() => readDeclarations(r, open + 1, close, inside));
  const tags = r.tags(from, close + 1);
  const place = r.place(from, close + 1);
  const alignments = readAlignments(r, tags, place);
  return { type: { kind: "class", key, name, final, bases, members, tags, alignments, ...place }, end: close + 1 };
}

function readEnumerator(r: Reader, from: number, to: number): Enumerator {
  const name = r.identifier(from);
  const value = from + 1 < to ? readExpression(r, r.expect(from + 1, "="), to) : undefined;
  return { name, value, ...r.place(from, to) };
}

export function readEnumSpecifier(r: Reader, from: number, to: number): TypeRead {
  const scoped = r.text(from + 1) === "class" || r.text(from + 1) === "struct" || undefined;
  const nameAt = from + (scoped ? 2 : 1);
  const name = optionalName(r, nameAt, to);
  let end = name ? name.last + 1 : nameAt;
  const base = r.text(end) === ":" ? readPrefixType(r, end + 1, to) : undefined;
  end = base?.end ?? end;
  let enumerators: Enumerator[] | undefined;
  if (r.text(end) === "{") {
    enumerators = readList(r, end + 1, r.closer(end), "guess", (start, stop) => readEnumerator(r, start, stop));
    end = r.after(end);
  } else if (!base && !(scoped && r.text(end) === ";")) {
    return { type: { kind: "named", name: name ?? r.fail(end, "a name"), elaborated: "enum" }, end };
  }
  return { type: { kind: "enum", name, scoped, underlying: base?.type, enumerators, ...r.place(from, end) }, end };
}
