// The objects that `typeid` gives, and their names.
import type { DataType } from "../../ir/data-type";
import { encodeText } from "../host";
import type { Machine } from "../machine";
import { QUIET } from "../memory";

const BUILT_IN: Readonly<Record<string, string>> = {
  void: "v",
  bool: "b",
  char: "c",
  "signed char": "a",
  "unsigned char": "h",
  wchar_t: "w",
  short: "s",
  "unsigned short": "t",
  int: "i",
  unsigned: "j",
  "unsigned int": "j",
  long: "l",
  "unsigned long": "m",
  "long long": "x",
  "unsigned long long": "y",
  float: "f",
  double: "d",
  "long double": "e",
};

/** Splits at the separators that no bracket encloses. */
function splitOutside(text: string, separator: string): string[] {
  const parts = [""];
  let depth = 0;
  for (let at = 0; at < text.length; at++) {
    if ("<(".includes(text[at]!)) depth++;
    if (">)".includes(text[at]!)) depth--;
    if (depth === 0 && text.startsWith(separator, at)) {
      parts.push("");
      at += separator.length - 1;
    } else parts.push(parts.pop()! + text[at]!);
  }
  return parts.map((part) => part.trim());
}

/** The Itanium ABI's spelling of a type, without its abbreviations for repeated parts. */
function mangle(name: string): string {
  if (Object.hasOwn(BUILT_IN, name)) return BUILT_IN[name]!;
  if (name === "true" || name === "false") return `Lb${Number(name === "true")}E`;
  if (/^-?\d+$/.test(name)) return `Li${name.replace("-", "n")}E`;
  if (name.endsWith("*")) return `P${mangle(name.slice(0, -1).trim())}`;
  if (name.startsWith("const ")) return `K${mangle(name.slice("const ".length))}`;
  const scopes = splitOutside(name, "::").map((part) => {
    const [, identifier = part, args] = /^([^<]*)<(.*)>$/.exec(part) ?? [];
    const list = args === undefined ? "" : `I${splitOutside(args, ",").map(mangle).join("")}E`;
    return `${identifier.length}${identifier}${list}`;
  });
  const inStd = scopes[0] === "3std";
  const path = (inStd ? ["St", ...scopes.slice(1)] : scopes).join("");
  return scopes.length > (inStd ? 2 : 1) ? `N${path}E` : path;
}

export function typeInfoIntrinsics(machine: Machine) {
  const { heap, journal, memory, program } = machine;
  const objects = new Map<number, number>();
  const names = new Map<number, number>();
  const once = (made: Map<number, number>, make: (type: DataType) => number) => (id: number) => {
    if (!made.has(id)) journal.mapSet(made, id, make(program.typeById(id)!));
    return made.get(id);
  };

  return {
    __dl_type_info_storage: once(objects, (type) => {
      const object = heap.allocate(8);
      memory.store("ptr", object, type.id, QUIET);
      return object;
    }),
    __dl_mangled_name: once(names, (type) => {
      const name = encodeText(mangle(type.name));
      const address = heap.allocate(name.length + 1);
      memory.setText(address, name, QUIET);
      return address;
    }),
  };
}
