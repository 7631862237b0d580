// Carries a design's result over an edit of text that it did not use, by moving each place with its token.
import { isDeepStrictEqual } from "node:util";
import { mapSpans, type Span } from "../../base/source/span";
import { indentationUnit } from "../../diagnostics/fixes/layout";
import type { Finding } from "../../diagnostics/rules/finding";
import { lex } from "../../frontend/preprocess/lexer";
import type { Token } from "../../frontend/preprocess/token";
import { findSuppressions } from "../../pipeline/suppressions";

const LINE_END = /\r\n?|\n/;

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

  /** Its text, and whether it starts a line: a rule adds no second finding to a line. */
  describe(index: number): string {
    const { start, end } = this.tokens[index]!;
    const startsLine = index === 0 || LINE_END.test(this.between(index - 1, index));
    return `${startsLine ? "\n" : " "}${this.text.slice(start, end)}`;
  }

  /** What each comment silences, and the tokens from which and up to which it does. */
  suppressions(): { what: string; from: number; to: number }[] {
    return findSuppressions(this.file, this.text).map(({ rule, only, line }) => ({
      what: JSON.stringify([rule, only, line.start === 0]),
      from: this.tokensBefore(line.start),
      to: this.tokensBefore(line.end),
    }));
  }

  /** All that fixes take from it, if they lie between these tokens: they quote code, and follow the file's style. */
  layout(first: number, last: number): string {
    return JSON.stringify([this.between(first, last), indentationUnit(this.text), LINE_END.exec(this.text)?.[0]]);
  }
}

/** The two versions have the same tokens at their starts and at their ends. No place between those can be moved. */
export class Relocation {
  private readonly sameAtStart: number;
  private readonly sameAtEnd: number;

  private constructor(
    private readonly before: Version,
    private readonly after: Version,
  ) {
    const [oldCount, newCount] = [before.tokens.length, after.tokens.length];
    const most = Math.min(oldCount, newCount);
    let first = 0;
    while (first < most && before.describe(first) === after.describe(first)) first++;
    let last = 0;
    while (first + last < most && before.describe(oldCount - 1 - last) === after.describe(newCount - 1 - last)) last++;
    this.sameAtStart = first;
    this.sameAtEnd = last;
  }

  /** Undefined where the edit may change more of the `findings` than their places. */
  static of(file: string, oldText: string, newText: string, findings: readonly Finding[]): Relocation | undefined {
    const relocation = new Relocation(new Version(file, oldText), new Version(file, newText));
    return relocation.silencesTheSame() && findings.every((each) => relocation.keepsFixes(each))
      ? relocation
      : undefined;
  }

  move({ file, start, end }: Span): Span | undefined {
    // It stands for the file as a whole.
    if (start === 0 && end === 0) return { file, start, end };
    const movedStart = this.moveOffset(start, this.before.tokensBefore(start + 1) - 1);
    const movedEnd = end === start ? movedStart : this.moveOffset(end, this.before.tokensBefore(end) - 1);
    return movedStart === undefined || movedEnd === undefined ? undefined : { file, start: movedStart, end: movedEnd };
  }

  /** The index may be one before the first token, or one after the last. */
  private moveIndex(index: number): number | undefined {
    const { before, after } = this;
    if (index < this.sameAtStart) return index;
    const fromEnd = before.tokens.length - index;
    return fromEnd <= this.sameAtEnd ? after.tokens.length - fromEnd : undefined;
  }

  /** The offset lies in the token with this index, or between it and the next. */
  private moveOffset(offset: number, index: number): number | undefined {
    const { before, after } = this;
    const movedIndex = this.moveIndex(index);
    if (movedIndex === undefined) return undefined;
    const [old, moved] = [before.tokens[index], after.tokens[movedIndex]];
    const isInToken = old !== undefined && offset <= old.end;
    if (!isInToken && before.between(index, index + 1) !== after.between(movedIndex, movedIndex + 1)) return undefined;
    return offset + (moved?.start ?? 0) - (old?.start ?? 0);
  }

  private silencesTheSame(): boolean {
    const moved = this.before
      .suppressions()
      .map(({ what, from, to }) => ({ what, from: this.moveIndex(from), to: this.moveIndex(to) }));
    return isDeepStrictEqual(moved, this.after.suppressions());
  }

  private keepsFixes(finding: Finding): boolean {
    const { before, after } = this;
    const isHere = ({ file }: Span) => file === before.file;
    if (!spansIn(finding.fixes).some(isHere)) return true;
    const spans = spansIn(finding).filter(isHere);
    const first = before.tokensBefore(spans.reduce((least, { start }) => Math.min(least, start), Infinity)) - 1;
    const last = before.tokensBefore(spans.reduce((most, { end }) => Math.max(most, end), 0) + 1);
    const [from, to] = [this.moveIndex(first), this.moveIndex(last)];
    return from !== undefined && to !== undefined && before.layout(first, last) === after.layout(from, to);
  }
}
