// The packed library model. A header, a class's members and a function's type and body are each decoded on first use.
import type { Library, LibraryHeader } from "../../preprocess/library";
import { modelMacro, type Macro } from "../../preprocess/macro";
import { SourceFile } from "../../preprocess/fragment";
import { LIBRARY_ROOT } from "../../../base/source/library-path";
import type { Span } from "../../../base/source/span";
import type { Anchor, Declaration, ParsedFile } from "../ast";
import {
  isPublicHeader,
  LENGTH_BYTES,
  PACK_VERSION,
  PRELUDE,
  type ChunkRange,
  type Marks,
  type PackedHeader,
  type PackedTokens,
  type PackIndex,
} from "./format";

type Stored = Marks & Record<string, unknown>;

/** Gives the bytes of the pack between two offsets. */
export type PackBytes = (start: number, end: number) => Buffer;

/** One getter for all functions, so that V8 gives their nodes one shape. */
const LAZY_TYPE: PropertyDescriptor = {
  enumerable: true,
  get(this: { at: Header; $type: ChunkRange; $decoded?: unknown }) {
    return (this.$decoded ??= this.at.decode(this.$type));
  },
};

class Header implements LibraryHeader, ParsedFile, Anchor {
  readonly library = true;
  readonly isFixed = true;
  readonly path: string;
  readonly name: string;
  readonly root: LibraryHeader["root"];
  readonly isPublic: boolean;
  readonly live: SourceFile | undefined;
  includes: readonly Header[] = [];
  private decoded: readonly Declaration[] | undefined;
  private tokenTable: PackedTokens | undefined;

  constructor(
    private readonly chunks: PackBytes,
    private readonly packed: PackedHeader,
  ) {
    this.path = LIBRARY_ROOT + packed.name;
    const slash = packed.name.indexOf("/");
    this.root = packed.name.slice(0, slash) as LibraryHeader["root"];
    this.name = packed.name.slice(slash + 1);
    this.isPublic = isPublicHeader(this.root, this.name);
    this.live = packed.live === undefined ? undefined : new SourceFile(this.path, packed.live);
  }

  get declarations(): readonly Declaration[] {
    return (this.decoded ??= this.decode(this.packed.declarations) as Declaration[]);
  }

  span(first: number, last: number): Span {
    const { starts, ends } = this.tokens;
    return { file: this.path, start: starts[first]!, end: Math.max(ends[first]!, ends[last]!) };
  }

  text(first: number, last: number): string {
    return this.tokens.texts
      .slice(first, last + 1)
      .join("")
      .trimStart();
  }

  private get tokens(): PackedTokens {
    return (this.tokenTable ??= this.chunk(this.packed.tokens) as PackedTokens);
  }

  private chunk([start, end]: ChunkRange): unknown {
    return JSON.parse(this.chunks(start, end).toString());
  }

  decode(range: ChunkRange): unknown {
    return this.revive(this.chunk(range) as Stored, []);
  }

  private revive(node: Stored, shared: Stored[]): Stored {
    if (Array.isArray(node)) {
      const items = node as unknown[];
      for (let i = 0; i < items.length; i++) {
        if (typeof items[i] === "object") items[i] = this.revive(items[i] as Stored, shared);
      }
      return node;
    }
    if (node.$shares !== undefined) return shared[node.$shares]!;
    for (const key in node) {
      if (typeof node[key] === "object" && key[0] !== "$") node[key] = this.revive(node[key] as Stored, shared);
    }
    if (node.first !== undefined) node.at = this;
    if (node.$defines !== undefined) shared[node.$defines] = node;
    if (node.$type) Object.defineProperty(node, "type", LAZY_TYPE);
    const range = node.$body ?? node.$members;
    if (range) {
      let part: unknown;
      const get = (): unknown => (part ??= this.decode(range));
      if (node.$body) node.body = get;
      else Object.defineProperty(node, "members", { get, enumerable: true });
    }
    return node;
  }
}

interface Export {
  readonly header: Header;
  readonly definition: string;
  macro?: Macro;
}

export class PackedLibrary implements Library {
  readonly prelude: LibraryHeader | undefined;
  private readonly byName = new Map<string, Header>();
  private readonly umbrellas: [prefix: string, header: Header][] = [];
  private readonly builtins: readonly string[];
  private readonly exports = new Map<string, Export[]>();

  constructor(pack: PackBytes) {
    const indexEnd = LENGTH_BYTES + pack(0, LENGTH_BYTES).readUInt32LE(0);
    const index = JSON.parse(pack(LENGTH_BYTES, indexEnd).toString()) as PackIndex;
    if (index.version !== PACK_VERSION) {
      throw new Error(`the library pack has version ${index.version}, not ${PACK_VERSION}: run npm run build`);
    }
    const chunks: PackBytes = (start, end) => pack(indexEnd + start, indexEnd + end);
    const headers = index.headers.map((packed) => new Header(chunks, packed));
    index.headers.forEach(({ includes, covers = [] }, i) => {
      const header = headers[i]!;
      header.includes = includes.map((included) => headers[included]!);
      this.byName.set(header.name, header);
      for (const prefix of covers) this.umbrellas.push([prefix, header]);
    });
    for (const [name, header, definition] of index.macros) {
      this.exports.set(name, [...(this.exports.get(name) ?? []), { header: headers[header]!, definition }]);
    }
    this.prelude = headers.find(({ path }) => path === LIBRARY_ROOT + PRELUDE);
    this.builtins = index.builtins;
  }

  find(name: string): LibraryHeader | undefined {
    return this.byName.get(name);
  }

  umbrellaOf(name: string): LibraryHeader | undefined {
    const covers = ([prefix, header]: [string, Header]): boolean => name === header.name || name.startsWith(prefix);
    return this.umbrellas.find(covers)?.[1];
  }

  /** One header of each library that the model stands in for. */
  get umbrellaNames(): string[] {
    return this.umbrellas.map(([, { name }]) => name);
  }

  hasBuiltin(name: string): boolean {
    return this.builtins.includes(name);
  }

  macro(name: string, included: ReadonlySet<LibraryHeader>): Macro | undefined {
    const found = this.exports.get(name)?.find(({ header }) => included.has(header));
    return found && (found.macro ??= modelMacro(found.definition));
  }

  /** `header` is one that this library gave out. */
  parsed(header: LibraryHeader): ParsedFile {
    return header as Header;
  }
}
