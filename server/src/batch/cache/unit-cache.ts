// The symbols and digests of a project's units on disk. With them the designs are found and keyed after an edit,
// and only the units that read the edited file are parsed for that.
import { isDeepStrictEqual } from "node:util";
import { digestOf, digestOfBytes } from "../../base/cache/digest";
import type { Store } from "../../base/cache/store";
import { addTo } from "../../base/groups";
import type { Sources } from "../../frontend/preprocess/headers";
import { preprocess } from "../../frontend/preprocess/preprocessor";
import type { UnitParser } from "../../frontend/syntax/unit-parser";
import type { UnitSource } from "../../project/design-sources";
import { symbolsOfUnit, type UnitSymbols } from "../../project/link-unit";
import type { FileSymbols } from "../../project/symbols";
import { lengthOf } from "../budget";
import { TokenDigests, type UnitDigests } from "./token-digests";

interface UnitRecord {
  readonly source: UnitSource;
  symbols?: UnitSymbols;
  digests?: UnitDigests;
  /** The files that it was made from. */
  reads?: readonly string[];
}

interface Entry {
  /** By path and flags. */
  readonly units: Map<string, UnitRecord>;
  /** The digest of each file's text. */
  readonly texts: Map<string, string>;
  /** What the search for headers was told, for any unit. A change there outdates them all. */
  readonly existence: Map<string, boolean>;
  readonly identities: Map<string, string>;
}

/** Less source is parsed again about as quickly as its entry is written and read. */
const WORTH_KEEPING_CHARACTERS = 100_000;

const emptyEntry = (): Entry => ({ units: new Map(), texts: new Map(), existence: new Map(), identities: new Map() });

/** For a parser whose files do not change. */
export class UnitCache {
  private readonly records = new Map<string, UnitRecord>();
  private readonly keys = new WeakMap<UnitSource, string>();
  private readonly texts = new Map<string, string>();
  /** By path, so that a unit which is parsed again shares its headers' symbols with the others. */
  private readonly symbolsOfFiles = new Map<string, FileSymbols[]>();
  private readonly replacements = new Map<FileSymbols, FileSymbols>();
  private readonly digests = new TokenDigests();
  private loaded: Entry | undefined;
  private hasNews = false;

  /** Without a place on disk it only computes. */
  constructor(
    private readonly parser: UnitParser,
    private readonly place?: { readonly store: Store; readonly key: unknown },
  ) {}

  symbolsOf(source: UnitSource): UnitSymbols {
    const record = this.recordOf(source);
    if (record.symbols) return record.symbols;
    this.hasNews = true;
    const symbols = symbolsOfUnit(this.parser, source);
    return (record.symbols = { ...symbols, files: symbols.files.map((file) => this.shared(file)) });
  }

  digestsOf(source: UnitSource): UnitDigests {
    const record = this.recordOf(source);
    this.hasNews ||= !record.digests;
    return (record.digests ??= this.digests.ofUnit(this.parser.parse(source.path, source.options)));
  }

  /** Writes the records that were asked for, and drops the others. */
  keep(): void {
    if (!this.place || !this.hasNews) return;
    const records = [...this.records.values()];
    const paths = records.flatMap(({ symbols }) => (symbols ? [...symbols.paths, ...symbols.installedPaths] : []));
    if (lengthOf(this.parser, new Set(paths)) < WORTH_KEEPING_CHARACTERS) return;
    const files = new Set(records.flatMap((record) => (record.reads ??= this.readsOf(record.source))));
    const texts = new Map([...files].map((file) => [file, this.digestOfText(file)]));
    this.place.store.write(this.place.key, { ...this.stored, units: this.records, texts } satisfies Entry);
  }

  private get stored(): Entry {
    return (this.loaded ??= this.load());
  }

  private load(): Entry {
    const { sources } = this.parser;
    const entry = this.place?.store.read(this.place.key) as Entry | undefined;
    if (!entry) return emptyEntry();
    for (const [path, exists] of entry.existence) if (sources.exists(path) !== exists) return emptyEntry();
    for (const [path, identity] of entry.identities) if (sources.identity(path) !== identity) return emptyEntry();
    const files = new Set([...entry.units.values()].flatMap(({ symbols }) => symbols?.files ?? []));
    for (const file of files) addTo(this.symbolsOfFiles, file.path, file);
    for (const { digests } of entry.units.values()) for (const file of digests?.files ?? []) this.digests.shared(file);
    return entry;
  }

  private recordOf(source: UnitSource): UnitRecord {
    const key = this.keys.get(source) ?? digestOf([source.path, source.options]);
    this.keys.set(source, key);
    let record = this.records.get(key);
    if (!record) this.records.set(key, (record = this.recalled(key) ?? { source }));
    return record;
  }

  private recalled(key: string): UnitRecord | undefined {
    const { units, texts } = this.stored;
    const record = units.get(key);
    return record?.reads?.every((file) => texts.get(file) === this.digestOfText(file)) ? record : undefined;
  }

  private digestOfText(file: string): string {
    let digest = this.texts.get(file);
    if (digest === undefined) {
      const source = this.parser.sources.load(file);
      this.texts.set(file, (digest = typeof source === "string" ? source : digestOfBytes(source.text)));
    }
    return digest;
  }

  private shared(symbols: FileSymbols): FileSymbols {
    const isSame = (other: FileSymbols) => isDeepStrictEqual(other, symbols);
    const shared = this.replacements.get(symbols) ?? this.symbolsOfFiles.get(symbols.path)?.find(isSame) ?? symbols;
    this.replacements.set(symbols, shared);
    return shared;
  }

  /** It notes what the search for headers is told, too. */
  private readsOf({ path, options }: UnitSource): string[] {
    const { sources, library } = this.parser;
    const { existence, identities } = this.stored;
    const reads = new Set<string>();
    const noting: Sources = {
      exists: (file) => noted(existence, file, sources.exists(file)),
      identity: (file) => noted(identities, file, sources.identity(file)),
      load(file) {
        reads.add(file);
        return sources.load(file);
      },
    };
    preprocess(noting, library, path, options);
    return [...reads];
  }
}

function noted<T>(answers: Map<string, T>, question: string, answer: T): T {
  answers.set(question, answer);
  return answer;
}
