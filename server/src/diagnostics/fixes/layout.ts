// Puts new lines into a file with its own indentation and line ends.
import type { TextEdit } from "../rules/finding";
import type { Span } from "../../base/source/span";
import { type Block, type Node, spanOf } from "../../frontend/syntax/ast";
import { extentOf, tokenAt } from "./tree";

/** Lines of code. Each leading tab stands for one level of the file's indentation. */
export interface Snippet {
  readonly lines: readonly string[];
  /** For the end of one of them. It is dropped where they have to share a line with other code. */
  readonly comment?: { readonly line: number; readonly text: string } | undefined;
}

export const replace = (span: Span, text: string): TextEdit => ({ span, text });

const leadingSpace = (line: string): string => /^[ \t]*/.exec(line)![0];

/** The step by which lines are most often indented further than the one before. */
export function indentationUnit(text: string): string {
  const counts = new Map<string, number>();
  let previous = "";
  for (const line of text.split(/\r\n?|\n/)) {
    if (line.trim() === "" || line.trimStart().startsWith("*")) continue;
    const indent = leadingSpace(line);
    const step = indent.startsWith(previous) ? indent.slice(previous.length) : "";
    if (step !== "" && step !== " ") counts.set(step, (counts.get(step) ?? 0) + 1);
    previous = indent;
  }
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0] ?? "  ";
}

export class Layout {
  private readonly newline: string;
  private readonly unit: string;

  constructor(
    private readonly file: string,
    private readonly text: string,
  ) {
    this.newline = /\r\n?|\n/.exec(text)?.[0] ?? "\n";
    this.unit = indentationUnit(text);
  }

  before(statement: Node, snippet: Snippet): TextEdit {
    const { start } = extentOf(statement);
    if (!this.startsLine(start)) return this.insert(start, `${inline(snippet)} `);
    const indent = this.indentAt(start);
    return this.insert(start, (this.lines(snippet, indent) + this.newline + indent).trimStart());
  }

  /** `apart` leaves an empty line between the two. */
  after({ start, end }: Span, snippet: Snippet, apart = false): TextEdit {
    const lineEnd = this.freeLineEnd(end);
    if (lineEnd === undefined || !this.startsLine(start)) return this.insert(end, ` ${inline(snippet)}`);
    return this.insert(lineEnd, (apart ? this.newline : "") + this.lines(snippet, this.indentAt(start)));
  }

  /** Opens up a block that was written on one line. */
  atTop(block: Block, snippet: Snippet): TextEdit[] {
    const [open, close] = [tokenAt(block, block.first), tokenAt(block, block.last)];
    const { start: first } = block.statements[0] ? extentOf(block.statements[0]) : close;
    const outer = this.indentAt(this.startsLine(close.start) ? close.start : open.start);
    const inner = first < close.start && this.startsLine(first) ? this.indentAt(first) : outer + this.unit;
    const lineEnd = this.freeLineEnd(open.end);
    if (lineEnd !== undefined) return [this.insert(lineEnd, this.lines(snippet, inner))];
    const top = replace(this.spaceAfter(open.end), this.lines(snippet, inner) + this.newline + inner);
    if (this.startsLine(close.start) || first === close.start) return [top];
    return [top, replace(this.spaceBefore(close.start), this.newline + outer)];
  }

  /** Puts braces around a statement that is the whole body of `parent`, and around what `inside` adds to it. */
  braced(statement: Node, parent: Node, inside: TextEdit): TextEdit[] {
    const { start, end } = extentOf(statement);
    const lineEnd = this.freeLineEnd(end);
    if (lineEnd === undefined || !this.startsLine(start))
      return [this.insert(start, "{ "), inside, this.insert(end, " }")];
    const header = tokenAt(statement, statement.first - 1);
    const close = this.newline + this.indentAt(spanOf(parent).start) + "}";
    return [this.insert(header.end, " {"), inside, this.insert(lineEnd, close)];
  }

  /** Takes away the lines too, where nothing else is on them. */
  remove({ start, end }: Span): TextEdit {
    const lineEnd = this.freeLineEnd(end);
    if (lineEnd === undefined || !this.startsLine(start)) return replace({ ...this.spaceBefore(start), end }, "");
    const previousEnd = this.text.slice(0, start).trimEnd().length;
    return replace({ file: this.file, start: previousEnd, end: lineEnd }, "");
  }

  private insert(offset: number, text: string): TextEdit {
    return replace({ file: this.file, start: offset, end: offset }, text);
  }

  /** Each line after a line end of its own. */
  private lines({ lines, comment }: Snippet, indent: string): string {
    return lines
      .map((line, index) => {
        const code = line.replace(/^\t+/, (tabs) => this.unit.repeat(tabs.length));
        return this.newline + indent + code + (index === comment?.line ? `  // ${comment.text}` : "");
      })
      .join("");
  }

  private lineStart(offset: number): number {
    let start = offset;
    while (start > 0 && !"\r\n".includes(this.text[start - 1]!)) start--;
    return start;
  }

  private indentAt(offset: number): string {
    return leadingSpace(this.text.slice(this.lineStart(offset), offset));
  }

  private startsLine(offset: number): boolean {
    return this.text.slice(this.lineStart(offset), offset).trim() === "";
  }

  /** The end of the line, where only blanks and comments lie between here and there. */
  private freeLineEnd(offset: number): number | undefined {
    const rest = /(?:[ \t]|\/\*(?:(?!\*\/).)*\*\/)*(?:\/\/.*)?(?<!\\)(?=[\r\n])/y;
    rest.lastIndex = offset;
    return rest.test(this.text) ? rest.lastIndex : undefined;
  }

  private spaceAfter(start: number): Span {
    return { file: this.file, start, end: start + leadingSpace(this.text.slice(start)).length };
  }

  private spaceBefore(end: number): Span {
    const start = this.lineStart(end);
    const code = this.text.slice(start, end).trimEnd();
    return { file: this.file, start: code === "" ? end : start + code.length, end };
  }
}

const inline = ({ lines }: Snippet): string => lines.map((line) => line.trim()).join(" ");
