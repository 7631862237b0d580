// Digests of what the compiler sees of a unit: its tokens after preprocessing, without their places.
import { digestOf, digestOfBytes } from "../../base/cache/digest";
import { isLibraryPath } from "../../base/source/library-path";
import type { ExpandedUnit } from "../../frontend/preprocess/preprocessor";
import type { Segment } from "../../frontend/preprocess/segment";

export interface UnitDigests {
  /** A comment changes it only by moving a use of `__LINE__`. */
  readonly whole: string;
  /** Of each file that is not the library's, by its path and its tokens in this unit. */
  readonly files: readonly (readonly [path: string, digest: string])[];
}

const known = new WeakMap<Segment, string>();

/** Spaces count, since messages quote code, and so does indentation, by which the parser recovers from an error. */
function digestSegment({ source, tokens }: Segment): string {
  let spelling = source.path;
  let previousStart = -1;
  for (const { text, start, spaceBefore, indent } of tokens) {
    // The tokens of one use of a macro share their place.
    const place = start === previousStart ? "=" : "+";
    spelling += `\0${indent}${place}${spaceBefore ? " " : ""}${text}`;
    previousStart = start;
  }
  return digestOfBytes(spelling);
}

function digestOfSegment(segment: Segment): string {
  let digest = known.get(segment);
  if (digest === undefined) known.set(segment, (digest = digestSegment(segment)));
  return digest;
}

export function digestsOf({ files, problems, inclusions, dependencies }: ExpandedUnit): UnitDigests {
  const digests = files.map(
    (file) => [file.path, "segments" in file ? file.segments.map(digestOfSegment).join() : ""] as const,
  );
  const whole = digestOf([
    digests,
    problems.map(({ kind, message, advice, span }) => [kind, message, advice, span.file]),
    inclusions.map(({ includer, include, target }) => [includer, include.name, target]),
    dependencies,
  ]);
  return { whole, files: digests.filter(([path]) => !isLibraryPath(path)) };
}
