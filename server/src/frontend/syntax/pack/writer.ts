// Preprocesses and parses the library model, at build time, into the pack.
import { join, relative, sep } from "node:path";
import type { Sources } from "../../preprocess/headers";
import type { Library } from "../../preprocess/library";
import { preprocess, type ExpandedUnit } from "../../preprocess/preprocessor";
import { SourceFile } from "../../preprocess/fragment";
import type { Token } from "../../preprocess/token";
import type { FileSystem } from "../../../base/source/file-system";
import { LIBRARY_ROOT } from "../../../base/source/library-path";
import type { Span } from "../../../base/source/span";
import { spanOf } from "../ast";
import { readDeclarations } from "../declarations";
import { prepare, TokenAnchor } from "../token-anchor";
import { Reader } from "../reader";
import type { Grammar } from "../tree-sitter";
import { Chunks, Encoder, packTokens } from "./encoder";
import { INCLUDE_ROOTS, LENGTH_BYTES, PACK_VERSION, PRELUDE, type PackedHeader, type PackIndex } from "./format";

const NO_LIBRARY: Library = {
  find: () => undefined,
  umbrellaOf: () => undefined,
  macro: () => undefined,
  hasBuiltin: () => false,
};

/** What Accellera's two main headers stand in for. The models of other libraries say it themselves. */
const COVERED: Readonly<Record<string, readonly string[]>> = {
  "systemc/systemc": ["systemc.h", "sysc/"],
  "tlm/tlm": ["tlm.h", "tlm_core/", "tlm_utils/"],
};

/** What is known of a header from the units that have read it. */
interface Facts {
  tokens?: readonly Token[];
  readonly includes: Set<string>;
  readonly macros: Map<string, string>;
}

function filesBelow(fileSystem: FileSystem, folder: string): string[] {
  return fileSystem.list(folder).flatMap(({ name, kind }) => {
    if (kind === "folder") return filesBelow(fileSystem, join(folder, name));
    return /^[^.]+(?:\.h|\.hpp)?$/.test(name) ? [join(folder, name)] : [];
  });
}

class PackWriter {
  /** Each as `path:line: message`. */
  readonly faults = new Set<string>();
  private readonly files = new Map<string, SourceFile>();
  private readonly headers = new Map<string, Facts>();
  private readonly chunks = new Chunks();

  constructor(
    fileSystem: FileSystem,
    private readonly root: string,
    private readonly grammar: Grammar,
  ) {
    const includes = INCLUDE_ROOTS.map((name) => join(root, name));
    for (const path of includes.flatMap((folder) => filesBelow(fileSystem, folder))) {
      this.files.set(path, new SourceFile(path, fileSystem.read(path), LIBRARY_ROOT + this.nameOf(path)));
    }
    const sources: Sources = {
      exists: (path) => this.files.has(path),
      identity: (path) => path,
      load: (path) => this.files.get(path)!,
    };
    // Public headers go first, so that each part is read in the setting that it was written for.
    const prelude = join(root, PRELUDE);
    const depth = (path: string): number => path.split(sep).length;
    for (const path of [...this.files.keys()].sort((a, b) => depth(a) - depth(b))) {
      if (this.headers.has(path)) continue;
      const forcedIncludes = path === prelude || !this.files.has(prelude) ? [] : [prelude];
      this.learn(preprocess(sources, NO_LIBRARY, path, { includes, defines: [], forcedIncludes }));
    }
  }

  write(): Buffer {
    const paths = [...this.headers.keys()];
    const index: PackIndex = {
      version: PACK_VERSION,
      headers: paths.map((path) => this.pack(path, paths)),
      macros: paths.flatMap((path, i) => [...this.facts(path).macros].map(([name, text]) => [name, i, text] as const)),
      builtins: this.builtins(),
    };
    const indexBytes = Buffer.from(JSON.stringify(index));
    const length = Buffer.alloc(LENGTH_BYTES);
    length.writeUInt32LE(indexBytes.length);
    return Buffer.concat([length, indexBytes, ...this.chunks.parts]);
  }

  private facts(path: string): Facts {
    let facts = this.headers.get(path);
    if (!facts) this.headers.set(path, (facts = { includes: new Set(), macros: new Map() }));
    return facts;
  }

  private learn({ files, problems, inclusions, macros }: ExpandedUnit): void {
    for (const { span, message } of problems) this.fault(span, message);
    for (const file of files) {
      if ("fragments" in file) this.facts(file.path).tokens ??= file.fragments.flatMap(({ tokens }) => tokens);
    }
    for (const { includer, target } of inclusions) {
      if (target === undefined) continue;
      this.facts(includer).includes.add(target);
      this.facts(target);
    }
    for (const [name, macro] of macros) {
      const exported = macro && this.files.has(macro.file) && !this.isLive(macro.file);
      if (exported) this.facts(macro.file).macros.set(name, macro.definition);
    }
  }

  private pack(path: string, paths: readonly string[]): PackedHeader {
    const facts = this.facts(path);
    const paired = prepare(facts.tokens ?? []);
    const reader = new Reader(this.grammar, paired, new TokenAnchor(paired.tokens));
    const encoder = new Encoder(this.chunks);
    const declarations = encoder.chunk(readDeclarations(reader, 0, paired.tokens.length, { kind: "namespace" }));
    for (const invalid of encoder.faults) this.fault(spanOf(invalid), invalid.reason);
    return {
      name: this.nameOf(path),
      includes: [...facts.includes].map((included) => paths.indexOf(included)),
      declarations,
      tokens: this.chunks.add(packTokens(paired.tokens)),
      live: this.isLive(path) ? this.files.get(path)!.text : undefined,
      covers: COVERED[this.nameOf(path)] ?? this.coveredBy(path),
    };
  }

  private coveredBy(path: string): string[] | undefined {
    const pragmas = [...this.files.get(path)!.text.matchAll(/^#pragma deltalens covers (\S+)/gm)];
    return pragmas.length > 0 ? pragmas.map((pragma) => pragma[1]!) : undefined;
  }

  private builtins(): string[] {
    const paths = new Set([join(this.root, PRELUDE)]);
    const names = new Set<string>();
    for (const path of paths) {
      const facts = this.headers.get(path);
      for (const included of facts?.includes ?? []) paths.add(included);
      for (const { text } of facts?.tokens ?? []) names.add(text);
      for (const name of facts?.macros.keys() ?? []) names.add(name);
    }
    return [...names].filter((name) => /^__(?:builtin|atomic|sync)_/.test(name));
  }

  private nameOf(path: string): string {
    return relative(this.root, path).replaceAll(sep, "/");
  }

  private isLive(path: string): boolean {
    return /^#pragma deltalens live\b/m.test(this.files.get(path)!.text);
  }

  private fault({ file, start }: Span, message: string): void {
    this.faults.add(`${file}:${this.files.get(file)!.lines.positionAt(start).line + 1}: ${message}`);
  }
}

/** Packs the headers below `root`. The pack is usable despite `faults`, but a build should fail on them. */
export function packLibrary(
  fileSystem: FileSystem,
  root: string,
  grammar: Grammar,
): { pack: Buffer; faults: string[] } {
  const writer = new PackWriter(fileSystem, root, grammar);
  return { pack: writer.write(), faults: [...writer.faults] };
}
