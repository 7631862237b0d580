// Digests of what the parser sees: tokens after preprocessing, without their places. So a comment changes one only by
// moving a use of `__LINE__`. Each function's body has its own, since a design depends only on those that it uses.
import { digestOf, digestOfBytes } from "../../base/cache/digest";
import { type Outline, outlineOf } from "../../frontend/items/outline";
import type { Token } from "../../frontend/preprocess/token";
import type { ParsedFile } from "../../frontend/syntax/ast";
import type { ParsedUnit } from "../../frontend/syntax/unit-parser";

/** Of one file, as a unit's macros make it. */
export interface FileDigests {
  readonly path: string;
  /** Of its path and all of its tokens. */
  readonly whole: string;
  /** The same without the bodies of functions. */
  readonly declarations: string;
  /** In the order of the text. */
  readonly bodies: readonly string[];
}

export interface UnitDigests {
  /** Of all but the bodies of functions. */
  readonly declarations: string;
  /** But for the library's headers that come parsed. */
  readonly files: readonly FileDigests[];
}

/** Spaces count, since messages quote code, and so does indentation, by which the parser recovers from an error. */
function spelling(tokens: readonly Token[], from: number, to: number): string {
  let spelled = "";
  for (let index = from; index < to; index++) {
    const { text, file, start, spaceBefore, indent, tags } = tokens[index]!;
    const previous = tokens[index - 1];
    // The tokens of one use of a macro share their place.
    const place = file !== previous?.file ? file : start === previous.start ? "=" : "+";
    spelled += `\0${indent}${place}${tags?.join() ?? ""}${spaceBefore ? " " : ":"}${text}`;
  }
  return spelled;
}

function digestFile(path: string, { tokens, bodies: ranges }: Outline): FileDigests {
  const between = [path];
  let next = 0;
  for (const { from, to } of ranges) {
    // The attributes before a body are tags of its first token.
    between.push(spelling(tokens, next, from + 1));
    next = Math.max(next, to);
  }
  between.push(spelling(tokens, next, tokens.length));
  const declarations = digestOfBytes(between.join("\0\0"));
  const bodies = ranges.map(({ from, to }) => digestOfBytes(spelling(tokens, from, to)));
  return { path, whole: digestOfBytes(declarations + bodies.join()), declarations, bodies };
}

/** For a parser whose files do not change. Equal files get one object, which a stored entry then holds once. */
export class TokenDigests {
  private readonly ofFiles = new Map<ParsedFile, FileDigests | undefined>();
  private readonly byWhole = new Map<string, FileDigests>();

  shared(digests: FileDigests): FileDigests {
    const known = this.byWhole.get(digests.whole) ?? digests;
    this.byWhole.set(digests.whole, known);
    return known;
  }

  ofUnit({ files, problems, inclusions, dependencies }: ParsedUnit): UnitDigests {
    const declarations = digestOf([
      files.map((file) => this.ofFile(file)?.declarations ?? file.path),
      problems.map(({ kind, message, advice, span }) => [kind, message, advice, span.file]),
      inclusions.map(({ includer, include, target }) => [includer, include.name, target]),
      dependencies,
    ]);
    return { declarations, files: files.flatMap((file) => this.ofFile(file) ?? []) };
  }

  private ofFile(file: ParsedFile): FileDigests | undefined {
    if (!this.ofFiles.has(file)) {
      const outline = outlineOf(file);
      this.ofFiles.set(file, outline && this.shared(digestFile(file.path, outline)));
    }
    return this.ofFiles.get(file);
  }
}
