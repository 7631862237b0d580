// A stretch of one source file.

/** Offsets count UTF-16 units of the decoded text; `end` is exclusive. */
export interface Span {
  readonly file: string;
  readonly start: number;
  readonly end: number;
}

function isSpan(value: object): value is Span {
  const { file, start, end } = value as Partial<Span>;
  return typeof file === "string" && typeof start === "number" && typeof end === "number";
}

/** A copy of plain data, with each span in its arrays and records replaced. */
export function mapSpans<T>(value: T, replace: (span: Span) => Span): T {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map((item: unknown) => mapSpans(item, replace)) as T;
  if (value instanceof Map || value instanceof Set || ArrayBuffer.isView(value)) return value;
  if (isSpan(value)) return { ...value, ...replace(value) };
  return Object.fromEntries(Object.entries(value).map(([name, part]) => [name, mapSpans(part, replace)])) as T;
}
