// One file's tree, which outlives edits that touch only function bodies, comments or layout.
import type { Language } from "../preprocess/options";
import { spanBetween, spell, type Token } from "../preprocess/token";
import { isLibraryPath } from "../../base/source/library-path";
import type { Span } from "../../base/source/span";
import type { Anchor, Declaration, FunctionBody, ParsedFile } from "./ast";
import { bodyEnd, readFunctionBody } from "./bodies";
import { pairBrackets, withPairedBrackets, type PairedTokens } from "./brackets";
import { readDeclarations } from "./declarations";
import { normalise } from "./normalise";
import { Reader } from "./reader";
import type { Grammar } from "./tree-sitter";

export class TokenAnchor implements Anchor {
  readonly library: boolean;

  constructor(
    public tokens: readonly Token[],
    readonly language: Language = "c++",
    /** From an index that a node holds to the same token's index now. */
    private readonly locate = (index: number): number => Math.min(index, this.tokens.length - 1),
  ) {
    this.library = isLibraryPath(tokens[0]?.file ?? "");
  }

  span(first: number, last: number): Span {
    return spanBetween(this.tokens[this.locate(first)]!, this.tokens[this.locate(last)]!);
  }

  text(first: number, last: number): string {
    return spell(this.tokens.slice(this.locate(first), this.locate(last) + 1).filter(({ kind }) => kind !== "error"));
  }
}

/** A function body's place among the file's tokens, and its tree once someone has asked for that. */
interface BodySlot {
  /** Its end when the file was parsed, which is what the nodes around it count in. */
  readonly originalTo: number;
  from: number;
  to: number;
  parsed?: { readonly body: FunctionBody; readonly anchor: TokenAnchor };
}

const sameToken = (a: Token, b: Token): boolean =>
  a === b || (a.text === b.text && a.kind === b.kind && a.tags?.join() === b.tags?.join());

const hasInvalid = (declarations: readonly Declaration[]): boolean =>
  declarations.some((declaration) => {
    const inner = declaration.kind === "template" ? [declaration.declaration] : [];
    return declaration.kind === "invalid" || hasInvalid("members" in declaration ? declaration.members : inner);
  });

export const prepare = (tokens: readonly Token[], language: Language = "c++"): PairedTokens => ({
  ...withPairedBrackets(normalise(tokens)),
  language,
});

export class FileSyntax {
  readonly file: ParsedFile;
  private readonly anchor: TokenAnchor;
  private readonly slots: BodySlot[] = [];

  constructor(
    private readonly grammar: Grammar,
    path: string,
    paired: PairedTokens,
  ) {
    this.anchor = new TokenAnchor(paired.tokens, paired.language, (index) => this.currentIndex(index));
    const reader = new Reader(grammar, paired, this.anchor);
    const bodies = { defer: (from: number, to: number) => this.defer(from, to) };
    const declarations = readDeclarations(reader, 0, paired.tokens.length, { kind: "namespace", bodies });
    this.file = { path, library: isLibraryPath(path), declarations };
  }

  /** Whether these are the same tokens at the same places. */
  isMadeOf({ tokens }: PairedTokens): boolean {
    const own = this.anchor.tokens;
    const samePlace = (a: Token, b: Token): boolean =>
      a.start === b.start && a.end === b.end && a.file === b.file && a.spaceBefore === b.spaceBefore;
    return (
      tokens.length === own.length && tokens.every((token, i) => sameToken(token, own[i]!) && samePlace(token, own[i]!))
    );
  }

  /** Moves the tree onto a new version of the file, if that differs only within bodies. */
  adopt(paired: PairedTokens): boolean {
    const old = this.anchor.tokens;
    const { tokens } = paired;
    // Where a malformed declaration ends depends on the layout.
    const layoutCounts = hasInvalid(this.file.declarations);
    const sameRun = (oldFrom: number, from: number, length: number, withLayout: boolean): boolean => {
      for (let k = 0; k < length; k++) {
        const [before, now] = [old[oldFrom + k]!, tokens[from + k]];
        if (!now || !sameToken(before, now) || (withLayout && before.indent !== now.indent)) return false;
      }
      return true;
    };
    const reader = new Reader(this.grammar, paired, this.anchor);
    const moves: { from: number; to: number }[] = [];
    let oldAt = 0;
    let at = 0;
    for (const slot of this.slots) {
      const from = at + slot.from - oldAt;
      const to = sameRun(oldAt, at, from - at, layoutCounts) ? bodyEnd(reader, from, tokens.length) : undefined;
      if (to === undefined || tokens[from]!.tags?.join() !== old[slot.from]!.tags?.join()) return false;
      moves.push({ from, to });
      oldAt = slot.to;
      at = to;
    }
    if (tokens.length - at !== old.length - oldAt || !sameRun(oldAt, at, old.length - oldAt, layoutCounts))
      return false;

    this.slots.forEach((slot, i) => {
      const { from, to } = moves[i]!;
      if (slot.parsed && to - from === slot.to - slot.from && sameRun(slot.from, from, to - from, false)) {
        slot.parsed.anchor.tokens = tokens.slice(from, to);
      } else slot.parsed = undefined;
      slot.from = from;
      slot.to = to;
    });
    this.anchor.tokens = tokens;
    return true;
  }

  private defer(from: number, to: number): () => FunctionBody {
    const slot: BodySlot = { originalTo: to, from, to };
    this.slots.push(slot);
    return () => (slot.parsed ??= this.parseBody(slot)).body;
  }

  private parseBody({ from, to }: BodySlot): NonNullable<BodySlot["parsed"]> {
    const tokens = this.anchor.tokens.slice(from, to);
    const anchor = new TokenAnchor(tokens, this.anchor.language);
    const reader = new Reader(this.grammar, { tokens, partners: pairBrackets(tokens)! }, anchor);
    return { body: readFunctionBody(reader, 0, tokens.length), anchor };
  }

  /** Nodes outside bodies point at no token within one but its last, so each moves as the last body before it. */
  private currentIndex(index: number): number {
    let low = 0;
    let high = this.slots.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.slots[middle]!.originalTo - 1 <= index) low = middle + 1;
      else high = middle;
    }
    const before = this.slots[low - 1];
    return Math.min(before ? index + before.to - before.originalTo : index, this.anchor.tokens.length - 1);
  }
}
