// Gives all includers of a file one tree for each different expansion of it.
import type { Language } from "../preprocess/options";
import type { ExpandedFile } from "../preprocess/preprocessor";
import type { Fragment, SourceFile } from "../preprocess/fragment";
import type { ParsedFile } from "../syntax/ast";
import { prepare } from "../syntax/token-anchor";
import type { Grammar } from "../syntax/tree-sitter";
import { Outline } from "./outline";

/** Trees kept of one file; editing a macro that it uses makes a new one at each keystroke. */
const MAX_VARIANTS = 8;

/** A translation unit, with the user's files as it read them. */
export interface Includer {
  readonly key: string;
  readonly language: Language;
  readonly sources: ReadonlySet<SourceFile>;
}

interface Variant {
  readonly outline: Outline;
  /** The expansions known to give this tree. */
  expansions: (readonly Fragment[])[];
  /** Those that were given this tree, by key. */
  readonly includers: Map<string, Includer>;
}

const sameFragments = (a: readonly Fragment[], b: readonly Fragment[]): boolean =>
  a.length === b.length && a.every((fragment, i) => fragment === b[i]);

const isCurrent = (fragments: readonly Fragment[]): boolean => fragments.every(({ source }) => !source.outdated);

/** A change to a macro outdates the trees of the files that use it, although their own text is the same. */
function isInUse({ includers }: Variant): boolean {
  for (const { sources } of includers.values()) if (![...sources].some(({ outdated }) => outdated)) return true;
  return false;
}

export class ParsedFiles {
  /** By language and path, the most recently made last. */
  private readonly variants = new Map<string, Variant[]>();

  constructor(private readonly grammar: Grammar) {}

  get(file: ExpandedFile, includer: Includer): ParsedFile {
    const { outline, includers } = this.variantOf(file, includer);
    includers.set(includer.key, includer);
    return outline.file;
  }

  private variantOf({ path, fragments }: ExpandedFile, { language, key: includerKey }: Includer): Variant {
    const key = `${language} ${path}`;
    let variants = this.variants.get(key);
    if (!variants) this.variants.set(key, (variants = []));
    const known = variants.find(({ expansions }) => expansions.some((other) => sameFragments(other, fragments)));
    if (known) return known;

    for (const variant of variants)
      variant.expansions = isInUse(variant) ? variant.expansions.filter(isCurrent).slice(-MAX_VARIANTS) : [];
    const paired = prepare(
      fragments.length === 1 ? fragments[0]!.tokens : fragments.flatMap(({ tokens }) => tokens),
      language,
    );
    let variant = variants.find(({ outline, expansions }) => expansions.length > 0 && outline.isMadeOf(paired));
    if (!variant) {
      const unused = variants.filter(({ expansions }) => expansions.length === 0);
      variant = unused.findLast(({ includers }) => includers.has(includerKey)) ?? unused.at(-1);
      variant?.outline.revise(paired);
    }
    if (!variant) {
      variant = { outline: new Outline(this.grammar, path, paired), expansions: [], includers: new Map() };
      if (variants.push(variant) > MAX_VARIANTS) variants.shift();
    }
    variant.expansions.push(fragments);
    return variant;
  }
}
