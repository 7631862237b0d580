// A set of edits: the texts that it gives, and the way back from places in those to the original.
import type { TextEdit } from "../rules/finding";
import type { Span } from "../../base/source/span";

/** Sorted, with edits that touch joined into one, since editors disagree on how to order those. */
function joined(edits: readonly TextEdit[]): TextEdit[] {
  const sorted = edits.toSorted(
    ({ span: a }, { span: b }) =>
      Number(a.file > b.file) - Number(a.file < b.file) || a.start - b.start || a.end - b.end,
  );
  const result: TextEdit[] = [];
  let previous: TextEdit | undefined;
  for (const edit of sorted) {
    const { span, text } = edit;
    const last = result.at(-1);
    // A macro that uses its argument twice gives the same replacement twice.
    if (previous?.span.file === span.file && span.start < previous.span.end) continue;
    if (last?.span.file !== span.file || last.span.end < span.start) result.push(edit);
    else result[result.length - 1] = { span: { ...last.span, end: span.end }, text: last.text + text };
    previous = edit;
  }
  return result;
}

export class Patch {
  readonly edits: readonly TextEdit[];
  /** The files that it changes, by path. */
  readonly texts = new Map<string, string>();
  /** For each edit, where its text stands in the patched file. */
  private readonly placed: Span[] = [];

  constructor(edits: readonly TextEdit[], sourceText: (file: string) => string) {
    this.edits = joined(edits);
    for (const file of new Set(this.edits.map(({ span }) => span.file))) {
      const original = sourceText(file);
      let [patched, copied] = ["", 0];
      for (const { span, text } of this.edits) {
        if (span.file !== file) continue;
        patched += original.slice(copied, span.start) + text;
        this.placed.push({ file, start: patched.length - text.length, end: patched.length });
        copied = span.end;
      }
      this.texts.set(file, patched + original.slice(copied));
    }
  }

  /** Whether a span of the patched text has any new text in it. */
  touches({ file, start, end }: Span): boolean {
    return this.placed.some((own) => own.file === file && own.start < end && start < own.end);
  }

  /** Whether it starts with new text. */
  begins(span: Span): boolean {
    return this.touches({ ...span, end: span.start + 1 });
  }

  /** Where a span of the patched text was before. New text maps to what it replaced. */
  original({ file, start, end }: Span): Span {
    const back = (offset: number, side: "start" | "end") => {
      const index = this.placed.findLastIndex(
        (own) => own.file === file && (side === "start" ? own.start <= offset : own.start < offset),
      );
      if (index < 0) return offset;
      const [now, was] = [this.placed[index]!, this.edits[index]!.span];
      return offset < now.end ? was[side] : was.end + offset - now.end;
    };
    return { file, start: back(start, "start"), end: back(end, "end") };
  }
}
