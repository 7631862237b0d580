// Digests of what the compiler sees of a unit: its tokens after preprocessing, without their places.
import { digestOf, digestOfBytes } from "../../base/cache/digest";
import { preprocess } from "../../frontend/preprocess/preprocessor";
import type { Segment } from "../../frontend/preprocess/segment";
import type { UnitParser } from "../../frontend/syntax/unit-parser";
import type { UnitSource } from "../../project/design-sources";

/** For a parser whose files do not change. */
export class TokenDigests {
  private readonly units = new WeakMap<UnitSource["options"], Map<string, string>>();
  private readonly segments = new WeakMap<Segment, string>();

  constructor(private readonly parser: UnitParser) {}

  /** It covers the flags too. A comment changes it only by moving a use of `__LINE__`. */
  ofUnit(unit: UnitSource): string {
    const known = this.units.get(unit.options) ?? new Map<string, string>();
    const digest = known.get(unit.path) ?? this.digestUnit(unit);
    this.units.set(unit.options, known.set(unit.path, digest));
    return digest;
  }

  private digestUnit({ path, options }: UnitSource): string {
    const { sources, library } = this.parser;
    const { files, problems, inclusions, dependencies } = preprocess(sources, library, path, options);
    return digestOf([
      path,
      options,
      files.map((file) => ("segments" in file ? file.segments.map((each) => this.ofSegment(each)) : file.path)),
      problems.map(({ kind, message, advice, span }) => [kind, message, advice, span.file]),
      inclusions.map(({ includer, include, target }) => [includer, include.name, target]),
      dependencies,
    ]);
  }

  private ofSegment(segment: Segment): string {
    let digest = this.segments.get(segment);
    if (digest === undefined) this.segments.set(segment, (digest = digestSegment(segment)));
    return digest;
  }
}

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
