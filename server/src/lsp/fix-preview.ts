// What a fix changes, line by line, for the race view to show before it is applied.
import { Patch } from "../diagnostics/fixes/patch";
import type { TextEdit } from "../diagnostics/rules/finding";
import type { Documents } from "./documents";
import type { Hunk } from "./protocol";

interface Stretch {
  readonly file: string;
  readonly first: number;
  last: number;
  readonly edits: TextEdit[];
}

/** The lines that the edits touch. Edits that share a line are in one stretch. */
function stretchesOf(edits: readonly TextEdit[], documents: Documents): Stretch[] {
  const stretches: Stretch[] = [];
  for (const edit of edits) {
    const { file, start, end } = edit.span;
    const lineOf = (offset: number) => documents.lines(file).positionAt(offset).line;
    const previous = stretches.at(-1);
    if (previous?.file === file && lineOf(start) <= previous.last) {
      previous.last = lineOf(end);
      previous.edits.push(edit);
    } else stretches.push({ file, first: lineOf(start), last: lineOf(end), edits: [edit] });
  }
  return stretches;
}

/** The lines at either end that stay as they are show where the others go. */
function compared(before: readonly string[], after: readonly string[]): Hunk["lines"] {
  const most = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < most && before[head] === after[head]) head++;
  while (head + tail < most && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const marked = (kind: Hunk["lines"][number]["kind"], lines: readonly string[]) =>
    lines.map((text) => ({ kind, text }));
  return [
    ...marked("same", before.slice(0, head)),
    ...marked("removed", before.slice(head, before.length - tail)),
    ...marked("added", after.slice(head, after.length - tail)),
    ...marked("same", before.slice(before.length - tail)),
  ];
}

export function hunksOf(edits: readonly TextEdit[], documents: Documents): Hunk[] {
  const textOf = (file: string) => documents.lines(file).text;
  return stretchesOf(new Patch(edits, textOf).edits, documents).map(({ file, first, last, edits: own }) => {
    const lines = documents.lines(file);
    const start = lines.offsetAt({ line: first, character: 0 });
    const rest = lines.text.length - lines.offsetAt({ line: last, character: Infinity });
    const linesIn = (text: string) => text.slice(start, text.length - rest).split(/\r\n?|\n/);
    return {
      location: documents.location(own[0]!.span, documents.snapshot),
      lines: compared(linesIn(lines.text), linesIn(new Patch(own, textOf).texts.get(file)!)),
    };
  });
}
