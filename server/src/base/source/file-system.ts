// The core's only view of files, and an implementation that lives in memory.
import { dirname, basename, resolve } from "node:path";

export interface FolderEntry {
  readonly name: string;
  readonly kind: "file" | "folder";
}

/** The names that are wanted, for each kind that is. What is not asked for can come and go without outdating a result. */
export type EntryFilter = Readonly<Partial<Record<FolderEntry["kind"], RegExp>>>;

export const passing = (entries: FolderEntry[], filter: EntryFilter | undefined): FolderEntry[] =>
  filter ? entries.filter(({ name, kind }) => filter[kind]?.test(name)) : entries;

/** Paths are absolute. Pipes, devices and broken links do not exist. */
export interface FileSystem {
  kind(path: string): "file" | "folder" | undefined;
  /** The decoded text. Throws `UnreadableFile`. `maxBytes` raises the limit that holds for a source file. */
  read(path: string, maxBytes?: number): string;
  /** Sorted by name; empty for what is no folder. */
  list(path: string, filter?: EntryFilter): readonly FolderEntry[];
  /** The path with links resolved, which is the same for all names of one file. */
  identity(path: string): string;
}

/** A file that is missing, too large or no text. */
export class UnreadableFile extends Error {
  constructor(
    readonly path: string,
    readonly reason: string,
  ) {
    super(`cannot read ${path}: ${reason}`);
  }
}

/** Texts held in memory, such as an editor's open documents, which hide the files of `beneath`. */
export class MemoryFileSystem implements FileSystem {
  private readonly texts = new Map<string, string>();

  constructor(
    files: Readonly<Record<string, string>> = {},
    private readonly beneath?: FileSystem,
  ) {
    for (const [path, text] of Object.entries(files)) this.write(path, text);
  }

  write(path: string, text: string): void {
    this.texts.set(resolve(path), text);
  }

  remove(path: string): void {
    this.texts.delete(resolve(path));
  }

  kind(path: string): "file" | "folder" | undefined {
    if (this.texts.has(path)) return "file";
    return this.beneath?.kind(path) ?? (this.ownEntries(path).length > 0 ? "folder" : undefined);
  }

  read(path: string, maxBytes?: number): string {
    const text = this.texts.get(path) ?? this.beneath?.read(path, maxBytes);
    if (text === undefined) throw new UnreadableFile(path, "no such file");
    return text;
  }

  list(path: string, filter?: EntryFilter): readonly FolderEntry[] {
    const entries = [...(this.beneath?.list(path, filter) ?? []), ...passing(this.ownEntries(path), filter)];
    return [...new Map(entries.map((entry) => [entry.name, entry])).values()].sort(byName);
  }

  identity(path: string): string {
    return this.beneath?.identity(path) ?? path;
  }

  private ownEntries(folder: string): FolderEntry[] {
    const entries: FolderEntry[] = [];
    for (const file of this.texts.keys()) {
      if (!file.startsWith(folder)) continue;
      for (let path = file; dirname(path) !== path; path = dirname(path)) {
        if (dirname(path) === folder) entries.push({ name: basename(path), kind: path === file ? "file" : "folder" });
      }
    }
    return entries;
  }
}

export const byName = (a: FolderEntry, b: FolderEntry): number => (a.name < b.name ? -1 : a.name > b.name ? 1 : 0);
