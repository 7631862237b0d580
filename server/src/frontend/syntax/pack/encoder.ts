// Turns one header's tree into the chunks of the pack, and collects what in it failed to parse.
import type { Token } from "../../preprocess/token";
import type { Ambiguous, Anchor, Declaration, FunctionBody, Invalid, TypeNode } from "../ast";
import type { ChunkRange, Marks, PackedTokens } from "./format";

type Tree = Record<string, unknown>;

export class Chunks {
  readonly parts: Buffer[] = [];
  private length = 0;

  add(value: unknown): ChunkRange {
    const bytes = Buffer.from(JSON.stringify(value));
    this.parts.push(bytes);
    return [this.length, (this.length += bytes.length)];
  }
}

/** `tokens` are those that the nodes count in: all share one anchor. */
export function packTokens(tokens: readonly Token[]): PackedTokens {
  return {
    texts: tokens.map(({ text, spaceBefore }) => (spaceBefore ? ` ${text}` : text)),
    starts: tokens.map(({ start }) => start),
    ends: tokens.map(({ end }) => end),
  };
}

/** As in `struct S {} make();`, where the definition is shared with the declaration before. */
function definesType(type: TypeNode): boolean {
  if (type.kind === "function") return definesType(type.returns);
  return "inner" in type ? definesType(type.inner) : type.kind === "class" || type.kind === "enum";
}

export class Encoder {
  readonly faults: Invalid[] = [];

  constructor(private readonly chunks: Chunks) {}

  chunk(value: readonly Declaration[] | FunctionBody | TypeNode): ChunkRange {
    return this.chunks.add(this.encode(value, new Map()));
  }

  private encode(value: unknown, shared: Map<unknown, number>): unknown {
    if (typeof value !== "object" || value === null) return value;
    if (Array.isArray(value)) return value.map((item) => this.encode(item, shared));
    const node = value as Tree & { at?: Anchor };
    if (node.kind === "invalid") this.faults.push(value as Invalid);
    if (node.kind === "ambiguous") {
      // A reading that does not parse needs no look-up to rule it out.
      const { ifYes, ifNo } = value as Ambiguous<Tree>;
      if (ifYes.kind === "invalid" || ifNo.kind === "invalid")
        return this.encode(ifYes.kind === "invalid" ? ifNo : ifYes, shared);
    }
    const stored: Tree & Marks = {};
    if (node.kind === "class" || node.kind === "enum") {
      if (shared.has(node)) return { $shares: shared.get(node) };
      shared.set(node, (stored.$defines = shared.size));
    }
    for (const [key, field] of Object.entries(node)) {
      if (key === "members" && node.kind === "class") stored.$members = this.chunk(field as Declaration[]);
      else if (key === "type" && node.kind === "function" && !definesType(field as TypeNode))
        stored.$type = this.chunk(field as TypeNode);
      else if (typeof field === "function") stored.$body = this.chunk((field as () => FunctionBody)());
      else if (key !== "at" && field !== undefined) stored[key] = this.encode(field, shared);
    }
    return stored;
  }
}
