// The editor's open documents, laid over the disk. A document's text also stands for each link to its file.
import { MemoryFileSystem, type FileSystem } from "../base/source/file-system";
import { mapSpans } from "../base/source/span";

export class OpenFiles extends MemoryFileSystem {
  /** The identity of each document, by the editor's name for it. */
  private readonly opened = new Map<string, string>();
  /** The identity of each other file that was read, by the name that was used. */
  private readonly others = new Map<string, string>();
  private knownAliases: ReadonlyMap<string, string> | undefined;

  constructor(disk: FileSystem) {
    super({}, disk);
  }

  /** Sorted, so that no result depends on the order of opening. */
  get names(): string[] {
    return [...this.opened.keys()].sort();
  }

  override write(path: string, text: string): void {
    if (!this.opened.has(path)) {
      this.opened.set(path, this.identity(path));
      this.knownAliases = undefined;
    }
    super.write(path, text);
  }

  override remove(path: string): void {
    this.opened.delete(path);
    this.knownAliases = undefined;
    super.remove(path);
  }

  override read(path: string, maxBytes?: number): string {
    if (this.opened.has(path)) return super.read(path);
    const identity = this.identity(path);
    if (this.others.get(path) !== identity) this.knownAliases = undefined;
    this.others.set(path, identity);
    return super.read(this.documentWith(identity) ?? path, maxBytes);
  }

  /** By that very name. */
  isDocument(path: string): boolean {
    return this.opened.has(path);
  }

  /** By any name. */
  isShown(path: string): boolean {
    return this.opened.has(path) || this.aliases.has(path);
  }

  /** The other names by which a document has been read. */
  aliasesOf(document: string): string[] {
    return [...this.aliases].flatMap(([alias, name]) => (name === document ? [alias] : [])).sort();
  }

  /** Plain data, with each place in a document under the editor's name for it. */
  asOpened<T>(data: T): T {
    const { aliases } = this;
    return aliases.size === 0
      ? data
      : mapSpans(data, (span) => ({ ...span, file: aliases.get(span.file) ?? span.file }));
  }

  private get aliases(): ReadonlyMap<string, string> {
    return (this.knownAliases ??= new Map(
      [...this.others].flatMap(([alias, identity]) => {
        const document = this.opened.has(alias) ? undefined : this.documentWith(identity);
        return document === undefined ? [] : [[alias, document]];
      }),
    ));
  }

  private documentWith(identity: string): string | undefined {
    for (const [name, each] of this.opened) if (each === identity) return name;
    return undefined;
  }
}
