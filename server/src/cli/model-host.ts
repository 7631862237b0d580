// The world as a model sees it under `sim`: the command's own streams and files.
import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readSync,
  renameSync,
  rmdirSync,
  unlinkSync,
  writeFileSync,
  writeSync,
} from "node:fs";
import { resolve } from "node:path";
import type { ByteString, FileChange, Host, OutputStream } from "../execution/host";
import { attempt, DiskReader } from "../pipeline/disk-reader";
import type { Terminal } from "./terminal";

const BUFFER_BYTES = 1 << 16;
/** Output waits no longer than this for more, so that a slow model still shows its lines as they come. */
const BUFFER_MS = 50;
const MOST_KEPT_OPEN = 64;

function overwrite(path: string, at: number, text: ByteString): void {
  const descriptor = openSync(path, "r+");
  try {
    writeSync(descriptor, text, at, "latin1");
  } finally {
    closeSync(descriptor);
  }
}

export class ModelHost extends DiskReader implements Host {
  readonly environment = Object.entries(process.env).map(([name, value]) => `${name}=${value ?? ""}`);
  private pending = "";
  private flushedAt = 0;
  /** Of the files that the model appends to. Each text is written at once, so that an interrupted run loses none. */
  private readonly descriptors = new Map<string, number>();

  /** What the working folder lacks is read from `otherFolders`. */
  constructor(
    private readonly terminal: Terminal,
    private readonly otherFolders: readonly string[] = [],
  ) {
    super(terminal.folder);
  }

  write(stream: OutputStream, text: ByteString): void {
    if (stream === 2) {
      this.flush();
      this.terminal.error(Buffer.from(text, "latin1"));
      return;
    }
    this.pending += text;
    if (this.pending.length >= BUFFER_BYTES || (text.endsWith("\n") && Date.now() - this.flushedAt >= BUFFER_MS))
      this.flush();
  }

  flush(): void {
    this.terminal.out(Buffer.from(this.pending, "latin1"));
    this.pending = "";
    this.flushedAt = Date.now();
  }

  readInput(): ByteString {
    this.flush();
    const buffer = Buffer.alloc(BUFFER_BYTES);
    return buffer.toString("latin1", 0, attempt(() => readSync(0, buffer)) ?? 0);
  }

  writeFile(path: string, text: ByteString, append: boolean): boolean {
    if (!append) this.closeFiles();
    return (
      attempt(() => (writeFileSync(append ? this.appendable(path) : this.target(path), text, "latin1"), true)) ?? false
    );
  }

  changeFiles(change: FileChange): boolean {
    this.closeFiles();
    return attempt(() => (this.carryOut(change), true)) ?? false;
  }

  locate(name: string): string {
    const own = this.target(name);
    if (this.otherFolders.length === 0) return own;
    return [own, ...this.otherFolders.map((folder) => resolve(folder, name))].find(existsSync) ?? own;
  }

  /** Where a change goes. */
  private target(name: string): string {
    return resolve(this.workingFolder, name);
  }

  private appendable(path: string): number {
    const known = this.descriptors.get(path);
    if (known !== undefined) return known;
    if (this.descriptors.size === MOST_KEPT_OPEN) this.closeFiles();
    const descriptor = openSync(this.target(path), "a");
    this.descriptors.set(path, descriptor);
    return descriptor;
  }

  private closeFiles(): void {
    for (const descriptor of this.descriptors.values()) closeSync(descriptor);
    this.descriptors.clear();
  }

  private carryOut(change: FileChange): void {
    const path = this.target(change.path);
    switch (change.kind) {
      case "makeFolder":
        return mkdirSync(path);
      case "removeFile":
        return unlinkSync(path);
      case "removeFolder":
        return rmdirSync(path);
      case "rename":
        return renameSync(path, this.target(change.to));
      case "overwrite":
        return overwrite(path, change.at, change.text);
    }
  }
}
