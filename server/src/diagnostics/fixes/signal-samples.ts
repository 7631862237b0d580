// Finds the signals that delayed code reads. They are read before the delay, since by its end they may have changed.
import type { DataField, DataType } from "../../ir/data-type";
import type { IrFunction } from "../../ir/ir";
import type { TextEdit } from "../rules/finding";
import { membersOf } from "../../ir/layout";
import { type Node, spanOf } from "../../frontend/syntax/ast";
import { replace } from "./layout";
import { declaredName, extentOf, identifierOf, isAssignedBy, type Path, pathsIn, settled, type Syntax } from "./tree";
import type { UserCode } from "./user-code";

export interface Sample {
  readonly name: string;
  /** `d.read()`, `clk.posedge()`. */
  readonly expression: string;
  readonly type: string;
  /** They put its name in the place of each read. */
  readonly edits: TextEdit[];
}

const QUERIES = new Set(["read", "event", "posedge", "negedge"]);

/** The type of the values of a signal, or of a port of one. */
function carriedType(type: DataType | undefined): DataType | undefined {
  if (type?.kind !== "record") return undefined;
  const classes = [type, ...type.bases().map((base) => base.type)];
  const signal = classes.find(({ tags }) => tags.includes("carries_signal"));
  if (signal) return signal.typeArguments()[0];
  const port = classes.find(({ tags }) => tags.includes("port"));
  return carriedType(port?.typeArguments()[0]);
}

function elementType(type: DataType): DataType | undefined {
  if (type.kind === "array") return type.element;
  return type.kind === "record" && type.library ? type.typeArguments()[0] : undefined;
}

/** Whether a signal that stands here by itself is converted to its value. */
function isUsedAsValue(node: Syntax, parent: Syntax): boolean {
  switch (parent.kind) {
    case "binary":
      return !isAssignedBy(parent, node);
    case "prefix":
      return parent.operator !== "&" && parent.operator !== "*";
    case "variable":
      return parent.type.kind === "builtin" || parent.type.kind === "named";
    case "subscript":
      return settled(parent.index) === node;
    case "call":
      return identifierOf(settled(parent.callee)) === "write";
    default:
      return ["conditional", "cast", "construct", "parenthesized", "if", "switch", "while", "do", "for"].includes(
        parent.kind ?? "",
      );
  }
}

/** A read of one of the module's signals or ports. */
interface Read {
  readonly field: DataField;
  readonly carried: DataType;
  /** The signal: `d`, `this->d` or `d[2]`. */
  readonly signal: Syntax;
  readonly stem: string;
  /** The whole read, and what it asks. */
  readonly whole: Syntax;
  readonly query: string;
}

function readAt(path: Path, fields: ReadonlyMap<string, DataField>): Read | undefined {
  const named = path.at(-1)!;
  const above = path.slice(0, -1);
  const isOwn = named.kind === "member" ? named.object.kind === "this" : named.kind === "name";
  const field = isOwn ? fields.get(identifierOf(named)!) : undefined;
  let parent = above.pop();
  if (!field || !parent || (parent.kind === "member" && parent.member === named)) return undefined;

  let [signal, stem] = [named, field.name.replace(/_$/, "")];
  let type: DataType | undefined =
    field.isReference && field.type.kind === "pointer" ? field.type.target() : field.type;
  if (parent.kind === "subscript" && parent.index.kind === "number" && !carriedType(type)) {
    [signal, stem, type] = [parent, `${stem}_${parseInt(parent.index.text)}`, elementType(type)];
    parent = above.pop();
  }
  const carried = carriedType(type);
  if (!carried || !parent) return undefined;
  if (parent.kind !== "member") {
    return isUsedAsValue(signal, parent) ? { field, carried, signal, stem, whole: signal, query: "read" } : undefined;
  }
  const [query, call] = [identifierOf(parent)!, above.pop()];
  return QUERIES.has(query) && call?.kind === "call" ? { field, carried, signal, stem, whole: call, query } : undefined;
}

/** As the declaration spells it, which keeps a template's parameters and the user's constants. */
function spelledType({ field, carried }: Read, code: UserCode): string {
  const declaration = code.variableOf(field);
  const named = [...(declaration ? pathsIn(declaration) : [])]
    .map((path) => path.at(-1)!)
    .find(
      (node) =>
        node.kind === "name" && ["sc_in", "sc_out", "sc_inout", "sc_signal", "sc_buffer"].includes(identifierOf(node)!),
    );
  if (named?.kind !== "name" || named.parts.at(-1)!.templateArguments?.length !== 1) return carried.name;
  const text = code.textAt(spanOf(named));
  return text.endsWith(">") ? text.slice(text.indexOf("<") + 1, -1).trim() : carried.name;
}

/** One sample for each distinct read among `paths`, which lie in `fn`. `taken` collects their names. */
export function samplesOf(paths: Iterable<Path>, fn: IrFunction, code: UserCode, taken: Set<string>): Sample[] {
  if (!fn.owner || !fn.declaration) return [];
  const fields = new Map(membersOf(fn.owner).map(({ field }) => [field.name, field]));
  for (const path of pathsIn(fn.declaration)) fields.delete(declaredName(path.at(-1)!) ?? "");
  const textOf = (node: Node) => code.textAt(extentOf(node));
  const samples = new Map<string, Sample>();
  for (const path of paths) {
    const read = readAt(path, fields);
    if (!read || !code.isSpelled(read.whole)) continue;
    const { stem, query, signal, whole } = read;
    const key = `${stem}_${query === "read" ? "sampled" : query}`;
    if (!samples.has(key)) {
      const expression = whole === signal ? `${textOf(signal)}.read()` : textOf(whole);
      const type = query === "read" ? spelledType(read, code) : "bool";
      samples.set(key, { name: code.freshName(key, taken), expression, type, edits: [] });
    }
    const { name, edits } = samples.get(key)!;
    edits.push(replace(extentOf(whole), name));
  }
  return [...samples.values()];
}
