// The open documents, and the translation between the analysis's spans and the editor's positions.
import { basename, resolve } from "node:path";
import type { Location, Position, Range, TextDocumentContentChangeEvent } from "vscode-languageserver";
import { URI } from "vscode-uri";
import { disk } from "../base/source/disk";
import type { FileSystem } from "../base/source/file-system";
import { LineMap } from "../base/source/line-map";
import { isAtOrWithin } from "../base/source/paths";
import type { Span } from "../base/source/span";
import { spelledAsOnDisk } from "../base/source/spelling";
import { untitledPath } from "../editor/untitled";

export type Encoding = "utf-8" | "utf-16" | "utf-32";

interface OpenDocument {
  /** As the editor spells it. */
  readonly uri: string;
  readonly version: number;
  readonly lines: LineMap;
}

/** The open documents as they were when a result was computed. */
export type Snapshot = ReadonlyMap<string, OpenDocument>;

/** Two texts are alike but for `start..oldEnd` of the first, which is `growth` longer in the second. */
interface Difference {
  readonly start: number;
  readonly oldEnd: number;
  readonly growth: number;
}

function difference(before: string, after: string): Difference {
  const shorter = Math.min(before.length, after.length);
  let start = 0;
  while (start < shorter && before[start] === after[start]) start++;
  let tail = 0;
  while (tail < shorter - start && before[before.length - 1 - tail] === after[after.length - 1 - tail]) tail++;
  return { start, oldEnd: before.length - tail, growth: after.length - before.length };
}

/** The path of a `file:` URI. Neovim gives a buffer without a name one that has none. */
export function pathOf(uri: string): string | undefined {
  const parsed = URI.parse(uri);
  return parsed.scheme === "file" && uri !== "file://" ? spelledAsOnDisk(disk, parsed.fsPath) : undefined;
}

/** All that another thread needs to have the same documents. Plain data. */
export interface DocumentsState {
  readonly encoding: Encoding;
  readonly open: readonly (readonly [file: string, document: { uri: string; version: number; text: string }])[];
}

export class Documents {
  encoding: Encoding = "utf-16";
  takesVersionedEdits = false;
  private open: Snapshot = new Map();
  private readonly closed = new Map<string, LineMap>();
  /** Their URIs, by path. One that is closed stays, since its diagnostics are still to be taken back. */
  private readonly untitled = new Map<string, string>();
  private differences = new WeakMap<LineMap, Difference>();

  constructor(private readonly files: FileSystem) {}

  get snapshot(): Snapshot {
    return this.open;
  }

  state(): DocumentsState {
    const open = [...this.open].map(([file, { lines, ...rest }]) => [file, { ...rest, text: lines.text }] as const);
    return { encoding: this.encoding, open };
  }

  /** The path by which the analysis knows a document. */
  fileOf(uri: string): string | undefined {
    return pathOf(uri) ?? [...this.untitled].find(([, each]) => each === uri)?.[0];
  }

  /** Gives an untitled buffer a path. */
  nameUntitled(uri: string, root = resolve("/")): string | undefined {
    const { scheme, path } = URI.parse(uri);
    if (scheme !== "untitled" && scheme !== "file") return undefined;
    const name = basename(path) || "Untitled";
    let file = untitledPath(root, name);
    for (let count = 2; this.untitled.has(file); count++) file = untitledPath(root, `${name}-${count}`);
    this.untitled.set(file, uri);
    return file;
  }

  /** Without a document, closes the file. */
  set(file: string, document?: { uri: string; version: number; text: string }): void {
    const open = new Map(this.open);
    if (document) open.set(file, { uri: document.uri, version: document.version, lines: new LineMap(document.text) });
    else open.delete(file);
    this.open = open;
    this.forget(file);
  }

  edit(file: string, version: number, changes: readonly TextDocumentContentChangeEvent[]): void {
    const document = this.open.get(file);
    if (!document) return;
    let { lines } = document;
    for (const change of changes) {
      const range = "range" in change ? change.range : undefined;
      const [start, end] = range ? [this.offsetIn(lines, range.start), this.offsetIn(lines, range.end)] : [0, Infinity];
      lines = new LineMap(lines.text.slice(0, start) + change.text + lines.text.slice(end));
    }
    this.set(file, { uri: document.uri, version, text: lines.text });
  }

  /** The snapshot is another, since what was found before may be wrong now, and a fix might cut the file anywhere. */
  changedOnDisk(files: readonly string[]): void {
    this.open = new Map(this.open);
    for (const file of [...this.closed.keys()]) if (files.some((path) => isAtOrWithin(file, path))) this.forget(file);
  }

  private forget(file: string): void {
    this.closed.delete(file);
    this.differences = new WeakMap();
  }

  lines(file: string): LineMap {
    let lines = this.open.get(file)?.lines ?? this.closed.get(file);
    if (!lines) {
      try {
        lines = new LineMap(this.files.read(file));
      } catch {
        lines = new LineMap(""); // deleted since it was analysed
      }
      this.closed.set(file, lines);
    }
    return lines;
  }

  uriOf(file: string): string {
    return this.open.get(file)?.uri ?? this.untitled.get(file) ?? URI.file(file).toString();
  }

  offsetAt(file: string, position: Position): number {
    return this.offsetIn(this.lines(file), position);
  }

  /** Where a span of an earlier text is now. */
  follow(span: Span, then: Snapshot): Span {
    const [before, after] = [then.get(span.file)?.lines, this.lines(span.file)];
    if (!before || before === after) return span;
    if (!this.differences.has(before)) this.differences.set(before, difference(before.text, after.text));
    const { start, oldEnd, growth } = this.differences.get(before)!;
    const move = (offset: number) => (offset >= oldEnd ? offset + growth : Math.min(offset, oldEnd + growth));
    const movedStart = move(span.start);
    return {
      file: span.file,
      start: movedStart,
      end: Math.max(movedStart, span.end <= start ? span.end : move(span.end)),
    };
  }

  range(span: Span, then: Snapshot = this.open): Range {
    const { file, start, end } = this.follow(span, then);
    const lines = this.lines(file);
    return { start: this.positionIn(lines, start), end: this.positionIn(lines, end) };
  }

  location(span: Span, then: Snapshot): Location {
    return { uri: this.uriOf(span.file), range: this.range(span, then) };
  }

  private width(text: string): number {
    if (this.encoding === "utf-16") return text.length;
    return this.encoding === "utf-8" ? Buffer.byteLength(text) : [...text].length;
  }

  private positionIn(lines: LineMap, offset: number): Position {
    const { line, character } = lines.positionAt(offset);
    return { line, character: this.width(lines.lineText(line).slice(0, character)) };
  }

  private offsetIn(lines: LineMap, { line, character }: Position): number {
    let [units, passed] = [0, 0];
    for (const codePoint of lines.lineText(line)) {
      if (passed >= character) break;
      passed += this.width(codePoint);
      units += codePoint.length;
    }
    return lines.offsetAt({ line, character: units });
  }
}
