// A file as a list of items. This is the first barrier to invalidation: an edit parses only the items whose tokens it
// changed outside function bodies, and where there is none the `ParsedFile` stays the same object.
import { groupBy } from "../../base/groups";
import { isLibraryPath } from "../../base/source/library-path";
import type { Token } from "../preprocess/token";
import type { Declaration, ParsedFile } from "../syntax/ast";
import type { PairedTokens } from "../syntax/brackets";
import { readDeclarations, type Scope } from "../syntax/declarations";
import { Reader } from "../syntax/reader";
import { TokenAnchor } from "../syntax/token-anchor";
import type { Grammar } from "../syntax/tree-sitter";
import { type BodyRange, Item, sameToken } from "./item";

/** A body may start at any of these. */
const ENDS_A_HEAD = new Set(["{", ":", "try", ";"]);
/** In tokens. Enough to tell nearly all items of a file apart. */
const LONGEST_HEAD = 40;

/** What an item is looked for by: mostly its name and signature. */
function headAt(tokens: readonly Token[], from: number): string {
  const words: string[] = [];
  for (const { text } of tokens.slice(from, from + LONGEST_HEAD)) {
    if (ENDS_A_HEAD.has(text)) break;
    words.push(text);
  }
  return words.join(" ");
}

/** Reads one version of a file, taking over the items of the version before. */
class Revision {
  readonly items: Item[] = [];
  readonly declarations: readonly Declaration[];
  private readonly reader: Reader;
  private readonly unused: Set<Item>;
  private byHead: Map<string, Item[]> | undefined;

  constructor(
    private readonly grammar: Grammar,
    private readonly paired: PairedTokens,
    private readonly earlier: readonly Item[],
  ) {
    this.unused = new Set(earlier);
    this.reader = new Reader(grammar, paired, new TokenAnchor(paired.tokens, paired.language));
    this.declarations = readDeclarations(this.reader, 0, paired.tokens.length, { kind: "namespace", items: this });
  }

  read(from: number, limit: number, scope: Scope, out: Declaration[]): number {
    let item = this.takeOver(from, limit, scope);
    if (!item) {
      const parsed = new Item(this.grammar, this.paired, from, limit, scope);
      // How a malformed item is read depends on the layout and on what follows it, so only reading it tells.
      item = (parsed.damage && this.takeOver(from, limit, scope, parsed)) || parsed;
    }
    this.items.push(item);
    for (const declaration of item.declarations) out.push(declaration);
    return item.to;
  }

  /** An earlier item that stands at `from` now: a well-formed one, or one that is malformed just as `like` is. */
  private takeOver(from: number, limit: number, scope: Scope, like?: Item): Item | undefined {
    if (this.unused.size === 0) return undefined;
    const fits = (item: Item | undefined): boolean => {
      if (!item || !this.unused.has(item) || item.damage !== (like?.damage ?? "")) return false;
      const placement = item.placeAt(this.reader, from, limit, scope);
      if (!placement || (like && placement.to !== like.to)) return false;
      this.unused.delete(item);
      item.moveTo(this.paired.tokens, placement);
      return true;
    };
    const next = this.earlier[this.items.length];
    if (fits(next)) return next;
    this.byHead ??= groupBy([...this.unused], (item) => headAt(item.tokens, item.from));
    return this.byHead.get(headAt(this.paired.tokens, from))?.find(fits);
  }
}

type Pair = readonly [before: Declaration, now: Declaration];

/** Whether the two lists have the same items in the same namespaces. Adds those namespaces to `blocks`. */
function haveSameItems(before: readonly Declaration[], now: readonly Declaration[], blocks: Pair[]): boolean {
  const isSame = (a: Declaration, b: Declaration): boolean => {
    if (a === b) return true;
    if (a.kind !== "namespace" || b.kind !== "namespace" || a.name !== b.name || a.inline !== b.inline) return false;
    blocks.push([a, b]);
    return haveSameItems(a.members, b.members, blocks);
  };
  return before.length === now.length && before.every((each, index) => isSame(each, now[index]!));
}

const outlines = new WeakMap<ParsedFile, Outline>();

/** Undefined for a header of the library that comes parsed. */
export const outlineOf = (file: ParsedFile): Outline | undefined => outlines.get(file);

export class Outline {
  file: ParsedFile;
  private items: readonly Item[];
  tokens: readonly Token[];

  constructor(
    private readonly grammar: Grammar,
    path: string,
    paired: PairedTokens,
  ) {
    const { items, declarations } = new Revision(grammar, paired, []);
    this.file = { path, library: isLibraryPath(path), declarations };
    this.items = items;
    this.tokens = paired.tokens;
    outlines.set(this.file, this);
  }

  /** In the order of the text. */
  get bodies(): BodyRange[] {
    return this.items.flatMap((item) => item.bodies);
  }

  /** Whether these are the same tokens at the same places. */
  isMadeOf({ tokens }: PairedTokens): boolean {
    const own = this.tokens;
    const samePlace = (a: Token, b: Token): boolean =>
      a.start === b.start && a.end === b.end && a.file === b.file && a.spaceBefore === b.spaceBefore;
    return (
      tokens.length === own.length && tokens.every((token, i) => sameToken(token, own[i]!) && samePlace(token, own[i]!))
    );
  }

  /** Moves onto a new version of the file. */
  revise(paired: PairedTokens): void {
    const { items, declarations } = new Revision(this.grammar, paired, this.items);
    this.items = items;
    this.tokens = paired.tokens;
    const blocks: Pair[] = [];
    if (!haveSameItems(this.file.declarations, declarations, blocks)) this.file = { ...this.file, declarations };
    else for (const [kept, { at, first, last }] of blocks) Object.assign(kept, { at, first, last });
    outlines.set(this.file, this);
  }
}
