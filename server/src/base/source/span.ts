// A stretch of one source file.

/** Offsets count UTF-16 units of the decoded text; `end` is exclusive. */
export interface Span {
  readonly file: string;
  readonly start: number;
  readonly end: number;
}
