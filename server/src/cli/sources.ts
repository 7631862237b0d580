// Turns spans into the locations that the command prints.
import { relative, sep } from "node:path";
import { LineMap } from "../base/source/line-map";
import type { Span } from "../base/source/span";

/** Counted from 1 in UTF-16 units, with an exclusive end. The file is relative to the working folder. */
export interface Location {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

/** Absolute only for a file on another drive. */
export const portablePath = (folder: string, file: string): string => relative(folder, file).replaceAll(sep, "/");

export class Sources {
  private readonly maps = new Map<string, LineMap>();

  constructor(
    readonly textOf: (file: string) => string,
    readonly folder: string,
  ) {}

  lines(file: string): LineMap {
    if (!this.maps.has(file)) this.maps.set(file, new LineMap(this.textOf(file)));
    return this.maps.get(file)!;
  }

  locate({ file, start, end }: Span): Location {
    const [from, to] = [this.lines(file).positionAt(start), this.lines(file).positionAt(end)];
    return {
      file: portablePath(this.folder, file),
      line: from.line + 1,
      column: from.character + 1,
      endLine: to.line + 1,
      endColumn: to.character + 1,
    };
  }

  /** As a compiler names a place. */
  label(span: Span): string {
    const { file, line, column } = this.locate(span);
    return `${file}:${line}:${column}`;
  }
}
