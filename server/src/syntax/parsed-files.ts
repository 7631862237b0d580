// Gives all includers of a file one tree for each different expansion of it.
import type { ExpandedFile } from "../preprocess/preprocessor";
import type { Segment } from "../preprocess/segment";
import type { ParsedFile } from "./ast";
import { FileSyntax, prepare } from "./file-syntax";
import type { Grammar } from "./tree-sitter";

/** Trees kept of one file; editing a macro that it uses makes a new one at each keystroke. */
const MAX_VARIANTS = 8;

interface Variant {
  readonly syntax: FileSyntax;
  /** The expansions known to give this tree. */
  expansions: (readonly Segment[])[];
}

const sameSegments = (a: readonly Segment[], b: readonly Segment[]): boolean =>
  a.length === b.length && a.every((segment, i) => segment === b[i]);

const isCurrent = (segments: readonly Segment[]): boolean => segments.every(({ source }) => !source.outdated);

export class ParsedFiles {
  /** By path, the most recently made last. */
  private readonly variants = new Map<string, Variant[]>();

  constructor(private readonly grammar: Grammar) {}

  get({ path, segments }: ExpandedFile): ParsedFile {
    let variants = this.variants.get(path);
    if (!variants) this.variants.set(path, (variants = []));
    const known = variants.find(({ expansions }) => expansions.some((other) => sameSegments(other, segments)));
    if (known) return known.syntax.file;

    for (const variant of variants) variant.expansions = variant.expansions.filter(isCurrent).slice(-MAX_VARIANTS);
    const paired = prepare(segments.length === 1 ? segments[0]!.tokens : segments.flatMap(({ tokens }) => tokens));
    let variant =
      variants.find(({ syntax, expansions }) => expansions.length > 0 && syntax.isMadeOf(paired)) ??
      variants.findLast(({ syntax, expansions }) => expansions.length === 0 && syntax.adopt(paired));
    if (!variant) {
      variant = { syntax: new FileSyntax(this.grammar, path, paired), expansions: [] };
      if (variants.push(variant) > MAX_VARIANTS) variants.shift();
    }
    variant.expansions.push(segments);
    return variant.syntax.file;
  }
}
