// Carries a design's result over an edit of comments and blank lines, by moving each place with its token.
import type { Span } from "../../base/source/span";
import { indentationUnit } from "../../diagnostics/fixes/layout";
import type { Finding } from "../../diagnostics/rules/finding";
import { lex } from "../../frontend/preprocess/lexer";
import type { Token } from "../../frontend/preprocess/token";
import { findSuppressions } from "../../pipeline/suppressions";

const LINE_END = /\r\n?|\n/;

function isSpan(value: object): value is Span {
  const { file, start, end } = value as Partial<Span>;
  return typeof file === "string" && typeof start === "number" && typeof end === "number";
}

/** A copy of plain data, with each span in its arrays and records replaced. */
export function mapSpans<T>(value: T, replace: (span: Span) => Span): T {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map((item: unknown) => mapSpans(item, replace)) as T;
  if (Object.getPrototypeOf(value) !== Object.prototype) return value;
  if (isSpan(value)) return { ...value, ...replace(value) };
  return Object.fromEntries(Object.entries(value).map(([name, part]) => [name, mapSpans(part, replace)])) as T;
}

export function spansIn(value: unknown): Span[] {
  const spans: Span[] = [];
  mapSpans(value, (span) => {
    spans.push(span);
    return span;
  });
  return spans;
}

/** One version of a file. */
class Version {
  readonly tokens: readonly Token[];

  constructor(
    readonly file: string,
    readonly text: string,
  ) {
    this.tokens = lex(text, file);
  }

  /** How many tokens start before the offset. */
  tokensBefore(offset: number): number {
    let low = 0;
    let high = this.tokens.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.tokens[middle]!.start < offset) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** From the end of one token to the start of a later one. Either may lie beyond the file. */
  between(first: number, last: number): string {
    return this.text.slice(this.tokens[first]?.end ?? 0, this.tokens[last]?.start ?? this.text.length);
  }

  /** All that a check takes from the text, but for its fixes: the tokens, which share a line, and what is silenced. */
  meaning(): string {
    const tokens = this.tokens.map(({ start, end }, index) => [
      this.text.slice(start, end),
      index > 0 && LINE_END.test(this.between(index - 1, index)),
    ]);
    const suppressions = findSuppressions(this.file, this.text).map(({ rule, only, line }) => [
      rule,
      only,
      line.start === 0,
      this.tokensBefore(line.start),
      this.tokensBefore(line.end),
    ]);
    return JSON.stringify([tokens, suppressions]);
  }

  /** All that fixes take from it, if they lie between these tokens: they quote code, and follow the file's style. */
  layout(first: number, last: number): string {
    return JSON.stringify([this.between(first, last), indentationUnit(this.text), LINE_END.exec(this.text)?.[0]]);
  }
}

export class Relocation {
  private constructor(
    private readonly before: Version,
    private readonly after: Version,
  ) {}

  /** Undefined where the edit may change more of the `findings` than their places. */
  static of(file: string, oldText: string, newText: string, findings: readonly Finding[]): Relocation | undefined {
    const [before, after] = [new Version(file, oldText), new Version(file, newText)];
    if (before.meaning() !== after.meaning()) return undefined;
    for (const finding of findings) {
      const fixed = spansIn(finding.fixes).some((span) => span.file === file);
      if (!fixed) continue;
      const spans = spansIn(finding).filter((span) => span.file === file);
      const first = before.tokensBefore(spans.reduce((least, { start }) => Math.min(least, start), Infinity)) - 1;
      const last = before.tokensBefore(spans.reduce((most, { end }) => Math.max(most, end), 0) + 1);
      if (before.layout(first, last) !== after.layout(first, last)) return undefined;
    }
    return new Relocation(before, after);
  }

  /** Undefined for a place between tokens, where the text has changed. */
  move({ file, start, end }: Span): Span | undefined {
    // It stands for the file as a whole.
    if (start === 0 && end === 0) return { file, start, end };
    const movedStart = this.moveOffset(start, this.before.tokensBefore(start + 1) - 1);
    const movedEnd = end === start ? movedStart : this.moveOffset(end, this.before.tokensBefore(end) - 1);
    return movedStart === undefined || movedEnd === undefined ? undefined : { file, start: movedStart, end: movedEnd };
  }

  /** The offset lies in the token with this index, or between it and the next. */
  private moveOffset(offset: number, index: number): number | undefined {
    const { before, after } = this;
    const [old, moved] = [before.tokens[index], after.tokens[index]];
    const isInToken = old !== undefined && offset <= old.end;
    if (!isInToken && before.between(index, index + 1) !== after.between(index, index + 1)) return undefined;
    return offset + (moved?.start ?? 0) - (old?.start ?? 0);
  }
}
