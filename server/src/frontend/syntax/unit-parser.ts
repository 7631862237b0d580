// The entry to the front end's first stages: from a path and flags to a translation unit, memoised across edits.
import { sep } from "node:path";
import type { Sources } from "../preprocess/headers";
import { languageOf, type Language, type UnitOptions } from "../preprocess/options";
import { expandAtEnd, preprocess, type Inclusion } from "../preprocess/preprocessor";
import { SourceFile } from "../preprocess/fragment";
import { standardOf } from "../preprocess/standards";
import type { Token } from "../preprocess/token";
import { Inputs, Memos } from "../../base/queries";
import { UnreadableFile, type FileSystem } from "../../base/source/file-system";
import type { LineMap } from "../../base/source/line-map";
import type { TranslationUnit } from "./ast";
import { installedLibrary } from "./pack/installed";
import type { PackedLibrary } from "./pack/reader";
import { ParsedFiles } from "../items/parsed-files";
import { Grammar, type Backend } from "./tree-sitter";

export interface ParsedUnit extends TranslationUnit {
  /** Every `#include` in the user's files that was obeyed, in order. */
  readonly inclusions: readonly Inclusion[];
  readonly standardYear: number;
  readonly language: Language;
  readonly unsignedChar: boolean;
}

export interface ParserSettings {
  readonly backend?: Backend;
  readonly library?: PackedLibrary;
  /** Called before each unit that has to be read. It cancels by throwing. */
  readonly poll?: (path: string) => void;
}

/** Just below the longest string that V8 can hold. */
const MAX_DATA_BYTES = 511 << 20;

const NO_OPTIONS: UnitOptions = { includes: [], defines: [] };

export class UnitParser {
  /** Another object after each change that is more than the edit of a source. */
  epoch: object = {};
  private readonly existence = new Inputs<string, boolean>((path) => this.fileSystem.kind(path) === "file");
  private readonly identities = new Inputs<string, string>((path) => this.fileSystem.identity(path));
  private readonly texts = new Inputs<string, SourceFile | string>((path, old) => this.load(path, old));
  private readonly largeTexts = new Inputs<string, SourceFile | string>((path, old) =>
    this.load(path, old, MAX_DATA_BYTES),
  );
  /** Each by path. The second spares writing out the options at each call. */
  private readonly unitsByFlags = new Map<string, Memos<string, ParsedUnit>>();
  private readonly unitsByOptions = new WeakMap<UnitOptions, Memos<string, ParsedUnit>>();
  private readonly files: ParsedFiles;
  readonly sources: Sources = {
    exists: (path) => this.existence.get(path),
    identity: (path) => this.identities.get(path),
    load: (path) => this.texts.get(path),
  };

  private constructor(
    readonly fileSystem: FileSystem,
    readonly grammar: Grammar,
    readonly library: PackedLibrary,
    private readonly poll: ((path: string) => void) | undefined,
  ) {
    this.files = new ParsedFiles(grammar);
  }

  static async create(fileSystem: FileSystem, settings: ParserSettings = {}): Promise<UnitParser> {
    return new UnitParser(
      fileSystem,
      await Grammar.load(settings.backend),
      settings.library ?? installedLibrary(),
      settings.poll,
    );
  }

  /**
   * Returns the same object until a file that the unit read has changed. Even then its `files` are the same objects,
   * unless tokens outside function bodies differ: their anchors move, and only a changed `body()` is new. A new file has
   * the nodes of the old one for each item that is the same.
   */
  parse(path: string, options: UnitOptions = NO_OPTIONS): ParsedUnit {
    return this.unitsWith(options).get(path, () => this.parseUnit(path, options));
  }

  /** With the macros that stand at the end of a unit. */
  expandMacros(tokens: readonly Token[], path: string, options: UnitOptions): Token[] {
    return expandAtEnd(this.sources, this.library, { path, options }, tokens);
  }

  /** To be called after a file was written, created or deleted. */
  fileChanged(path: string): void {
    this.epoch = {};
    this.sourceEdited(path);
  }

  /** In place of `fileChanged`, for a source or header that was there before and still is. */
  sourceEdited(path: string): void {
    for (const inputs of [this.existence, this.identities, this.texts, this.largeTexts]) inputs.refresh(path);
  }

  /** To be called after a folder was created, moved or deleted. */
  folderChanged(folder: string): void {
    this.epoch = {};
    const known = new Set([...this.existence.keys(), ...this.texts.keys(), ...this.largeTexts.keys()]);
    for (const path of known) if (path.startsWith(folder + sep)) this.fileChanged(path);
  }

  /** The file as the parser sees it; nothing where it cannot be read. */
  source(path: string): SourceFile | undefined {
    const source = this.texts.get(path);
    return typeof source === "string" ? undefined : source;
  }

  /** A file of data, which may be far larger than a source; or why it cannot be read. */
  largeSource(path: string): SourceFile | string {
    return this.largeTexts.get(path);
  }

  text(path: string): string | undefined {
    return this.source(path)?.text;
  }

  lines(path: string): LineMap | undefined {
    return this.source(path)?.lines;
  }

  private unitsWith(options: UnitOptions): Memos<string, ParsedUnit> {
    let units = this.unitsByOptions.get(options);
    if (units) return units;
    const flags = JSON.stringify(options);
    units = this.unitsByFlags.get(flags) ?? new Memos<string, ParsedUnit>();
    this.unitsByFlags.set(flags, units);
    this.unitsByOptions.set(options, units);
    return units;
  }

  private load(path: string, previous: SourceFile | string | undefined, maxBytes?: number): SourceFile | string {
    const old = typeof previous === "string" ? undefined : previous;
    let loaded: SourceFile | string;
    try {
      const text = this.fileSystem.read(path, maxBytes);
      if (old?.text === text) return old;
      loaded = new SourceFile(path, text);
    } catch (error) {
      if (!(error instanceof UnreadableFile)) throw error;
      loaded = error.message;
    }
    if (old) old.outdated = true;
    return loaded;
  }

  private parseUnit(path: string, options: UnitOptions): ParsedUnit {
    this.poll?.(path);
    const language = languageOf(path, options);
    const includer = { key: JSON.stringify([path, options]), language, sources: new Set<SourceFile>() };
    const load = (file: string) => {
      const source = this.sources.load(file);
      if (typeof source !== "string") includer.sources.add(source);
      return source;
    };
    const { files, problems, inclusions, dependencies } = preprocess(
      { ...this.sources, load },
      this.library,
      path,
      options,
    );
    const parsed = files.map((file) =>
      "fragments" in file ? this.files.get(file, includer) : this.library.parsed(file),
    );
    return {
      files: [...new Set(parsed)],
      problems,
      inclusions,
      dependencies,
      language,
      standardYear: standardOf(language, options.standard).year,
      unsignedChar: options.unsignedChar ?? false,
    };
  }
}
