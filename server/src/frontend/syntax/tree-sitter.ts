// Loads tree-sitter, native or WebAssembly, and turns its trees into plain shapes. Nothing else sees tree-sitter.
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import type NativeParser from "tree-sitter";
import type * as WebTreeSitter from "web-tree-sitter";
import { builtFile } from "./built-file";

/** A named node of tree-sitter's tree. `first` and `last` are indices of the words that it was given. */
export interface Shape {
  readonly type: string;
  readonly first: number;
  readonly last: number;
  readonly children: readonly Shape[];
}

export type Backend = "native" | "wasm";

/** What the two bindings have in common. */
interface Cursor {
  readonly nodeType: string;
  readonly nodeIsNamed: boolean;
  readonly startIndex: number;
  readonly endIndex: number;
  gotoFirstChild(): boolean;
  gotoNextSibling(): boolean;
  gotoParent(): boolean;
  delete?(): void;
}

interface Tree {
  readonly rootNode: { readonly hasError: boolean };
  walk(): Cursor;
  delete?(): void;
}

type Parse = (text: string) => Tree;

/** Real projects have a few thousand different shapes. */
const MAX_REMEMBERED_SHAPES = 20_000;

const load = createRequire(join(import.meta.dirname, "tree-sitter.js"));

function loadNative(): Parse {
  const Parser = load("tree-sitter") as typeof NativeParser & { SyntaxNode: unknown };
  const parser = new Parser();
  // The binding would spend 20 ms compiling a class for each kind of node, which a cursor never uses.
  const nodeSubclasses = new Proxy([], { get: () => Parser.SyntaxNode });
  // The grammar's own entry would also read the large table that those classes are made from.
  const manifest = load.resolve("tree-sitter-cpp/package.json");
  const loadAddon = createRequire(manifest)("node-gyp-build") as (folder: string) => object;
  parser.setLanguage(Object.assign(loadAddon(dirname(manifest)), { nodeSubclasses }));
  return (text) => parser.parse(text, undefined, { bufferSize: 2 * text.length + 2 });
}

async function loadWasm(): Promise<Parse> {
  const { Parser, Language } = load("web-tree-sitter") as typeof WebTreeSitter;
  await Parser.init();
  const parser = new Parser().setLanguage(await Language.load(builtFile("tree-sitter-cpp.wasm")));
  return (text) => parser.parse(text)!;
}

function shapeOf(cursor: Cursor, wordAt: Uint32Array): Shape {
  const children: Shape[] = [];
  const shape = { type: cursor.nodeType, first: wordAt[cursor.startIndex]!, last: wordAt[cursor.endIndex]!, children };
  if (cursor.gotoFirstChild()) {
    do if (cursor.nodeIsNamed) children.push(shapeOf(cursor, wordAt));
    while (cursor.gotoNextSibling());
    cursor.gotoParent();
  }
  return shape;
}

/**
 * Tree-sitter's C++ grammar. Its callers write the input with one placeholder for all names and literals, so most
 * phrases of a program recur, and each different one is parsed once.
 */
export class Grammar {
  private readonly shapes = new Map<string, Shape | undefined>();

  private constructor(
    readonly backend: Backend,
    private readonly parse: Parse,
  ) {}

  /** Unless told which, takes the native binding where it is installed and loads. */
  static async load(backend?: Backend): Promise<Grammar> {
    if (backend !== "wasm") {
      try {
        return new Grammar("native", loadNative());
      } catch (error) {
        if (backend === "native") throw error;
      }
    }
    return new Grammar("wasm", await loadWasm());
  }

  expression(words: readonly string[]): Shape | undefined {
    return this.phrase("return", words, ";")?.children[0];
  }

  declarator(words: readonly string[]): Shape | undefined {
    return this.phrase("extern int", words, ";")?.children.at(-1);
  }

  statement(words: readonly string[]): Shape | undefined {
    const statements = this.phrase("{", words, "}")?.children;
    return statements?.length === 1 ? statements[0] : undefined;
  }

  private phrase(before: string, words: readonly string[], after: string): Shape | undefined {
    const text = `${before} ${words.join(" ")} ${after}`;
    const known = this.shapes.get(text);
    if (known || this.shapes.has(text)) return known;

    // A word owns the space after it, which is where its nodes end.
    const wordAt = new Uint32Array(text.length + 1);
    let offset = before.length + 1;
    words.forEach((word, index) => wordAt.fill(index, offset, (offset += word.length + 1)));
    const tree = this.parse(text);
    const cursor = tree.walk();
    try {
      const items = tree.rootNode.hasError ? [] : shapeOf(cursor, wordAt).children;
      const shape = items.length === 1 ? items[0] : undefined;
      if (this.shapes.size >= MAX_REMEMBERED_SHAPES) this.shapes.clear();
      this.shapes.set(text, shape);
      return shape;
    } finally {
      cursor.delete?.();
      tree.delete?.();
    }
  }
}
