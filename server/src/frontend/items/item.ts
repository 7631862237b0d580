// One declaration at namespace scope. Its nodes outlive every edit that leaves its tokens outside function bodies alone.
import type { Token } from "../preprocess/token";
import type { Declaration, FunctionBody } from "../syntax/ast";
import { bodyEnd, readFunctionBody } from "../syntax/bodies";
import { pairBrackets, type PairedTokens } from "../syntax/brackets";
import { readOrRecover, type Scope } from "../syntax/declarations";
import { Reader } from "../syntax/reader";
import { TokenAnchor } from "../syntax/token-anchor";
import type { Grammar } from "../syntax/tree-sitter";

/** Tokens of the file, up to and not including `to`. */
interface Range {
  from: number;
  to: number;
}

export interface BodyRange extends Range {
  /** The `body` of its function's declaration. */
  readonly read: () => FunctionBody;
}

/** A function's body, and its tree once someone has asked for that. */
interface BodySlot extends BodyRange {
  /** Its end when the item was parsed, which is what the nodes around it count in. */
  readonly originalTo: number;
  parsed?: { readonly body: FunctionBody; readonly anchor: TokenAnchor };
}

/** Where an item stands in another version of its file. */
export interface Placement extends Range {
  readonly bodies: readonly Range[];
}

export const sameToken = (a: Token, b: Token): boolean =>
  a === b || (a.text === b.text && a.kind === b.kind && a.tags?.join() === b.tags?.join());

/** Each part that could not be parsed, as its extent from `origin` and its reason. */
function damageIn(declarations: readonly Declaration[], origin: number): string[] {
  return declarations.flatMap((declaration) => {
    if (declaration.kind === "invalid")
      return `${declaration.first - origin}-${declaration.last - origin} ${declaration.reason}`;
    if (declaration.kind === "template") return damageIn([declaration.declaration], origin);
    return "members" in declaration ? damageIn(declaration.members, origin) : [];
  });
}

export class Item extends TokenAnchor {
  /** Several, for one such as `struct A {} a, b;`. */
  readonly declarations: Declaration[] = [];
  /** Empty for a well-formed item. */
  readonly damage: string;
  from: number;
  to: number;
  private readonly cLinkage: boolean;
  private readonly slots: BodySlot[] = [];

  /** Reads the one that starts at `originalFrom`. */
  constructor(
    private readonly grammar: Grammar,
    paired: PairedTokens,
    private readonly originalFrom: number,
    limit: number,
    scope: Scope,
  ) {
    super(paired.tokens, paired.language);
    this.from = originalFrom;
    this.cLinkage = scope.cLinkage ?? false;
    const bodies = { defer: (from: number, to: number) => this.defer(from, to) };
    const inside: Scope = { ...scope, items: undefined, bodies };
    this.to = readOrRecover(new Reader(grammar, paired, this), originalFrom, limit, inside, this.declarations);
    this.damage = damageIn(this.declarations, originalFrom).join("\n");
  }

  get bodies(): readonly BodyRange[] {
    return this.slots;
  }

  /** Where it stands, if the reader's tokens from `from` differ from its own only within bodies. */
  placeAt(reader: Reader, from: number, limit: number, scope: Scope): Placement | undefined {
    if (this.cLinkage !== (scope.cLinkage ?? false)) return undefined;
    const bodies: Range[] = [];
    let before = this.from;
    let now = from;
    for (const slot of this.slots) {
      const start = now + slot.from - before;
      // The attributes before a body are tags of its first token.
      const isSameHead =
        this.hasSameRun(before, reader.tokens, now, start - now) &&
        reader.tokens[start]?.tags?.join() === this.tokens[slot.from]!.tags?.join();
      const end = isSameHead ? bodyEnd(reader, start, limit) : undefined;
      if (end === undefined) return undefined;
      bodies.push({ from: start, to: end });
      before = slot.to;
      now = end;
    }
    const to = now + this.to - before;
    return to <= limit && this.hasSameRun(before, reader.tokens, now, to - now) ? { from, to, bodies } : undefined;
  }

  /** A body whose tokens differ is parsed again when it is next asked for. */
  moveTo(tokens: readonly Token[], placement: Placement): void {
    this.slots.forEach((slot, index) => {
      const { from, to } = placement.bodies[index]!;
      const isSame =
        slot.parsed && to - from === slot.to - slot.from && this.hasSameRun(slot.from, tokens, from, to - from);
      if (isSame) slot.parsed!.anchor.tokens = tokens.slice(from, to);
      else slot.parsed = undefined;
      slot.from = from;
      slot.to = to;
    });
    this.tokens = tokens;
    this.from = placement.from;
    this.to = placement.to;
  }

  /** Nodes outside bodies point at no token within one but its last, so each moves as the last body before it. */
  protected override locate(index: number): number {
    let low = 0;
    let high = this.slots.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.slots[middle]!.originalTo - 1 <= index) low = middle + 1;
      else high = middle;
    }
    const before = this.slots[low - 1];
    const shift = before ? before.to - before.originalTo : this.from - this.originalFrom;
    return super.locate(index + shift);
  }

  private hasSameRun(ownFrom: number, tokens: readonly Token[], from: number, length: number): boolean {
    if (length < 0 || from + length > tokens.length) return false;
    for (let k = 0; k < length; k++) if (!sameToken(this.tokens[ownFrom + k]!, tokens[from + k]!)) return false;
    return true;
  }

  private defer(from: number, to: number): () => FunctionBody {
    const read = () => (slot.parsed ??= this.parseBody(slot)).body;
    const slot: BodySlot = { originalTo: to, from, to, read };
    this.slots.push(slot);
    return read;
  }

  private parseBody({ from, to }: BodySlot): NonNullable<BodySlot["parsed"]> {
    const tokens = this.tokens.slice(from, to);
    const anchor = new TokenAnchor(tokens, this.language);
    const reader = new Reader(this.grammar, { tokens, partners: pairBrackets(tokens)! }, anchor);
    return { body: readFunctionBody(reader, 0, tokens.length), anchor };
  }
}
