// The parser under the model of yaml-cpp. It lists the nodes of a text as records, from which the model builds its own.
import { createRequire } from "node:module";
import { join } from "node:path";
import type * as Yaml from "yaml";
import { decodeText } from "../host";
import type { Machine } from "../machine";
import { QUIET } from "../memory";

/** As `__dl_record` in yaml-cpp/dl/load.h has them. */
const KINDS = { end: 0, null: 1, scalar: 2, sequence: 3, map: 4, alias: 5, error: 6 } as const;

interface Entry {
  readonly kind: keyof typeof KINDS;
  readonly offset: number;
  /** A collection's size, or which entry an alias stands for. */
  readonly number?: number;
  readonly isFlow?: boolean;
  readonly tag?: string;
  readonly text?: string;
}

const NULL_WORDS = new Set(["", "~", "null", "Null", "NULL"]);
const OPTIONS = { schema: "failsafe", resolveKnownTags: false, uniqueKeys: false, prettyErrors: false };
/** Deeper than any block of a real file. */
const DEEP_INDENT = " ".repeat(100);

/** Loaded on first use, and kept out of the bundle, which every start reads. */
const load = () => createRequire(join(import.meta.dirname, "yaml.js"))("yaml") as typeof Yaml;

/** Against the standard, yaml-cpp needs no space before a comment. */
const firstError = ({ errors }: Yaml.Document, text: string) =>
  errors.find(({ code, pos }) => code !== "MISSING_CHAR" || text[pos[0]] !== "#");

/** The start of the line at which the parser gave up on a quotation or a bracket that was still open. */
function lineThatCuts(document: Yaml.Document, text: string): number | undefined {
  const error = firstError(document, text);
  if (!error) return undefined;
  const yaml = load();
  const [at] = error.pos;
  const isOpenQuote = (node: Yaml.Node) =>
    yaml.isScalar(node) && node.type !== "PLAIN" && error.code === "MISSING_CHAR";
  const isOpenBracket = (node: Yaml.Node) => yaml.isCollection(node) && node.flow && error.code === "BAD_INDENT";
  let isCut = false;
  yaml.visit(document, {
    Node(_, node) {
      isCut ||= node.range?.[1] === at && (isOpenQuote(node) || (isOpenBracket(node) ?? false));
    },
  });
  const next = at + text.slice(at).search(/\S/);
  const start = text.lastIndexOf("\n", next) + 1;
  return isCut && next >= at && text.slice(start, next).trim() === "" ? start : undefined;
}

/** Nor does it mind how the lines within quotes or brackets are indented, so each that falls short is moved in. */
function parse(machine: Machine, written: string) {
  const yaml = load();
  for (let text = written, moved = -1; ;) {
    machine.spend(text.length);
    const lines = new yaml.LineCounter();
    const documents = yaml.parseAllDocuments(text, { ...OPTIONS, lineCounter: lines });
    const cut = documents.map((document) => lineThatCuts(document, text)).find((start) => start !== undefined);
    if (cut === undefined || cut <= moved) return { documents, lines, text };
    text = text.slice(0, cut) + DEEP_INDENT + text.slice(cut);
    moved = cut;
  }
}

/** In document order, each collection before its contents. They end with the first document that has an error. */
function entriesOf(documents: readonly Yaml.Document.Parsed[], text: string): Entry[] {
  const yaml = load();
  const entries: Entry[] = [];
  const anchors = new Map<string, number>();

  function list(node: Yaml.ParsedNode | null, near: number): void {
    if (!node) return void entries.push({ kind: "null", offset: near });
    const [offset] = node.range;
    if (yaml.isAlias(node)) {
      const number = anchors.get(node.source);
      if (number === undefined) entries.push({ kind: "error", offset, text: "the referenced anchor is not defined" });
      else entries.push({ kind: "alias", offset, number });
      return;
    }
    if (node.anchor) anchors.set(node.anchor, entries.length);
    if (yaml.isScalar(node)) {
      const isPlain = node.type === "PLAIN";
      if (isPlain && !node.tag && NULL_WORDS.has(node.source)) entries.push({ kind: "null", offset });
      else entries.push({ kind: "scalar", offset, tag: node.tag ?? (isPlain ? "?" : "!"), text: node.source });
      return;
    }
    const children = yaml.isMap(node) ? node.items.flatMap(({ key, value }) => [key, value]) : node.items;
    const kind = yaml.isMap(node) ? "map" : "sequence";
    entries.push({ kind, offset, number: children.length, isFlow: node.flow ?? false, tag: node.tag ?? "?" });
    for (const child of children) list(child, offset);
  }

  for (const document of documents) {
    const error = firstError(document, text);
    if (error) return [...entries, { kind: "error", offset: error.pos[0], text: error.message }];
    list(document.contents, document.range[0]);
  }
  return [...entries, { kind: "end", offset: 0 }];
}

/** Eight integers, then the tag and the text, padded to a whole integer. */
function recordOf({ kind, offset, number = 0, isFlow = false, tag = "", text = "" }: Entry, lines: Yaml.LineCounter) {
  const { line, col } = lines.linePos(offset);
  const sizes = [Buffer.byteLength(tag), Buffer.byteLength(text)];
  const integers = Int32Array.of(KINDS[kind], offset, line - 1, col - 1, number, Number(isFlow), ...sizes);
  const characters = Buffer.from(tag + text);
  return Buffer.concat([new Uint8Array(integers.buffer), characters, Buffer.alloc(-characters.length & 3)]);
}

export function yamlIntrinsics(machine: Machine) {
  const { heap, memory } = machine;
  return {
    __dl_parse_yaml(address: number, size: number) {
      const { documents, lines, text } = parse(machine, decodeText(memory.text(address, size)));
      const records = Buffer.concat(entriesOf(documents, text).map((entry) => recordOf(entry, lines)));
      const block = heap.allocate(records.length, undefined);
      memory.setBytes(block, records, QUIET);
      return block;
    },
  };
}
