// Converts between offsets and lines of one text.

/** Both count from 0; `character` is in UTF-16 units. */
export interface Position {
  readonly line: number;
  readonly character: number;
}

/** A line ends with LF, CRLF or CR. */
export class LineMap {
  private readonly starts = [0];

  constructor(readonly text: string) {
    for (const end of text.matchAll(/\r\n?|\n/g)) this.starts.push(end.index + end[0].length);
  }

  get lineCount(): number {
    return this.starts.length;
  }

  positionAt(offset: number): Position {
    let low = 0;
    let high = this.starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.starts[middle]! <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low, character: offset - this.starts[low]! };
  }

  offsetAt({ line, character }: Position): number {
    return (this.starts[line] ?? this.text.length) + Math.min(character, this.lineText(line).length);
  }

  /** Without its line end. */
  lineText(line: number): string {
    return this.text.slice(this.starts[line] ?? this.text.length, this.starts[line + 1]).replace(/\r?\n$|\r$/, "");
  }
}
