// Files and folders by their paths, for library/std/posix/paths.h: the host's, with the model's own changes laid over
// them. Those reach the host only where it takes them, so under analysis the disk stays as it is.
import { basename, dirname, join, resolve } from "node:path";
import { type ByteString, decodeText, encodeText, type FileChange, type FileStatus } from "../host";
import type { Node } from "../../frontend/syntax/ast";
import type { Machine } from "../machine";
import type { ScalarValue } from "../../ir/scalars";
import { DEVICES } from "./devices";

export const Errno = { ENOENT: 2, EACCES: 13, EEXIST: 17, ENOTDIR: 20, EISDIR: 21, EINVAL: 22, ENOTEMPTY: 39 } as const;

const KIND_BITS = 0o170000;
const FOLDER_STATUS: FileStatus = { mode: 0o040755, size: 4096, mtimeMs: 0 };
const DEVICE_STATUS: FileStatus = { mode: 0o020666, size: 0, mtimeMs: 0 };
/** The model's program, which is not on any disk, is taken to lie in the working folder. */
const OWN_PROGRAM = "/proc/self/exe";

/** Shared by all that have one file open. */
export interface Contents {
  text: ByteString;
  /** As the host takes it; undefined once the file has no name. */
  path: string | undefined;
}

type Entry = Contents | "folder" | "removed";

const statusOf = (contents: Contents | undefined): FileStatus | undefined =>
  contents && { mode: 0o100644, size: contents.text.length, mtimeMs: 0 };

const isFolder = (status: FileStatus | undefined): boolean =>
  status !== undefined && (status.mode & KIND_BITS) === (FOLDER_STATUS.mode & KIND_BITS);

export class FileTree {
  /** Where the model has moved to from the host's working folder. */
  folder: string | undefined = undefined;
  /** The paths that the host would not let it read, with the first place of each. No rollback takes one back. */
  readonly withheld = new Map<string, Node | undefined>();
  /** By absolute path. */
  private readonly changed = new Map<string, Entry>();
  private readonly identities = new Map<string, number>();

  constructor(private readonly machine: Machine) {}

  /** Undefined where there is no such file to read. */
  contents(path: string): Contents | undefined {
    const entry = this.changed.get(this.absolute(path));
    if (entry) return typeof entry === "string" ? undefined : entry;
    const bytes = this.machine.host.readFile?.(this.forHost(path));
    if (!bytes) this.noteIfWithheld(path);
    return bytes && { text: Buffer.from(bytes).toString("latin1"), path: this.forHost(path) };
  }

  /** The file that is there, or a new one; or an error number. */
  contentsToWrite(path: string, truncates: boolean): Contents | number {
    const { host, journal } = this.machine;
    if (this.changed.get(this.absolute(path)) === "folder") return Errno.EISDIR;
    const known = truncates && !this.changed.has(this.absolute(path)) ? undefined : this.contents(path);
    const contents = known ?? { text: "", path: this.forHost(path) };
    if (host.writeFile?.(this.forHost(path), "", !truncates) === false) return this.causeOfRefusal(path);
    if (truncates) journal.set(contents, "text", "");
    this.put(path, contents);
    return contents;
  }

  status(path: string, followsLinks = true): FileStatus | undefined {
    const { host } = this.machine;
    if (path === "") return undefined;
    if (DEVICES.has(path)) return DEVICE_STATUS;
    const entry = this.changed.get(this.absolute(path));
    if (entry === "removed") return undefined;
    if (entry) return entry === "folder" ? FOLDER_STATUS : statusOf(entry);
    if (!host.status) return statusOf(this.contents(path));
    const status = host.status(this.forHost(path), followsLinks);
    if (!status) this.noteIfWithheld(path);
    return status;
  }

  /** Stands in for the number of its inode. */
  identity(path: string): number {
    const real = this.realPath(path) ?? path;
    if (!this.identities.has(real)) this.identities.set(real, this.identities.size + 1);
    return this.identities.get(real)!;
  }

  realPath(path: string): string | undefined {
    const absolute = this.absolute(path);
    if (path === OWN_PROGRAM) return this.linkTarget(path);
    if (path !== "." && !this.status(path)) return undefined;
    return this.changed.has(absolute) ? absolute : (this.machine.host.realPath?.(this.forHost(path)) ?? absolute);
  }

  linkTarget(path: string): string | undefined {
    if (path === OWN_PROGRAM) return join(this.machine.host.workingFolder ?? "/", "model");
    return this.changed.has(this.absolute(path)) ? undefined : this.machine.host.linkTarget?.(this.forHost(path));
  }

  /** In order. */
  list(path: string): string[] {
    const folder = this.absolute(path);
    const onDisk = this.machine.host.list?.(this.forHost(path));
    if (!onDisk && !this.changed.has(folder)) this.noteIfWithheld(path);
    const names = new Set(onDisk);
    for (const [inner, entry] of this.changed) {
      if (dirname(inner) !== folder) continue;
      if (entry === "removed") names.delete(basename(inner));
      else names.add(basename(inner));
    }
    return [...names].sort();
  }

  // These return 0 or an error number.

  makeFolder(path: string): number {
    if (this.status(path, false)) return Errno.EEXIST;
    if (!isFolder(this.status(dirname(path)))) return Errno.ENOENT;
    if (!this.tellHost({ kind: "makeFolder", path: this.forHost(path) })) return Errno.EACCES;
    this.put(path, "folder");
    return 0;
  }

  remove(path: string, wantsFolder: boolean): number {
    const status = this.status(path, false);
    if (!status) return Errno.ENOENT;
    if (isFolder(status) !== wantsFolder) return wantsFolder ? Errno.ENOTDIR : Errno.EISDIR;
    if (wantsFolder && this.list(path).length > 0) return Errno.ENOTEMPTY;
    if (!this.tellHost({ kind: wantsFolder ? "removeFolder" : "removeFile", path: this.forHost(path) }))
      return Errno.EACCES;
    this.put(path, "removed");
    return 0;
  }

  rename(path: string, to: string): number {
    const [status, replaced] = [this.status(path, false), this.status(to, false)];
    if (!status || !isFolder(this.status(dirname(to)))) return Errno.ENOENT;
    if (this.absolute(path) === this.absolute(to)) return 0;
    if (replaced && isFolder(replaced) !== isFolder(status)) return isFolder(status) ? Errno.ENOTDIR : Errno.EISDIR;
    if (isFolder(replaced) && this.list(to).length > 0) return Errno.ENOTEMPTY;
    const moved = this.entriesBelow(path, "");
    if (!this.tellHost({ kind: "rename", path: this.forHost(path), to: this.forHost(to) })) return Errno.EACCES;
    for (const [inner, entry] of moved) {
      this.put(join(path, inner), "removed");
      this.put(join(to, inner), entry);
    }
    return 0;
  }

  enter(path: string): number {
    const error = this.errorOfFolder(path);
    if (error === 0) this.machine.journal.set<FileTree, "folder">(this, "folder", this.realPath(path));
    return error;
  }

  errorOfFolder(path: string): number {
    const status = this.status(path);
    return isFolder(status) ? 0 : status ? Errno.ENOTDIR : Errno.ENOENT;
  }

  /** By their paths from `root`. */
  private entriesBelow(root: string, inner: string): [string, Entry][] {
    const path = join(root, inner);
    if (!isFolder(this.status(path, false))) return [[inner, this.contents(path) ?? "removed"]];
    return [[inner, "folder"], ...this.list(path).flatMap((name) => this.entriesBelow(root, join(inner, name)))];
  }

  private noteIfWithheld(path: string): void {
    const { host, site } = this.machine;
    if (!this.withheld.has(path) && host.withholds?.(this.forHost(path))) this.withheld.set(path, site?.node);
  }

  private put(path: string, entry: Entry): void {
    const { journal } = this.machine;
    const replaced = this.changed.get(this.absolute(path));
    if (typeof replaced === "object") journal.set(replaced, "path", undefined);
    if (typeof entry === "object") journal.set(entry, "path", this.forHost(path));
    journal.mapSet(this.changed, this.absolute(path), entry);
  }

  private tellHost(change: FileChange): boolean {
    const { host } = this.machine;
    if (host.changeFiles) return host.changeFiles(change);
    if (host.writeFile) this.machine.unsupported("making, renaming or removing a file or a folder before sc_start");
    return true;
  }

  private causeOfRefusal(path: string): number {
    return isFolder(this.status(path)) ? Errno.EISDIR : this.errorOfFolder(dirname(path)) || Errno.EACCES;
  }

  private absolute(path: string): string {
    return resolve(this.folder ?? this.machine.host.workingFolder ?? "/", path);
  }

  private forHost(path: string): string {
    return this.folder === undefined ? path : this.absolute(path);
  }
}

const installed = new WeakMap<Machine, FileTree>();

export const withheldReads = (machine: Machine): ReadonlyMap<string, Node | undefined> =>
  installed.get(machine)?.withheld ?? new Map();

export function installFileTree(machine: Machine): FileTree {
  const tree = new FileTree(machine);
  installed.set(machine, tree);
  return tree;
}

export function fileTreeIntrinsics(machine: Machine, tree: FileTree) {
  const { memory } = machine;
  const pathAt = (address: number) => decodeText(memory.cString(address));
  // In the order of the header's enumerations.
  const changes: readonly ((path: string, to: string) => number)[] = [
    (path) => tree.makeFolder(path),
    (path) => tree.remove(path, false),
    (path) => tree.remove(path, true),
    (path, to) => tree.rename(path, to),
    (path) => tree.enter(path),
  ];
  const texts: readonly ((path: string) => string | number)[] = [
    (path) => tree.realPath(path) ?? Errno.ENOENT,
    (path) => tree.linkTarget(path) ?? (tree.status(path, false) ? Errno.EINVAL : Errno.ENOENT),
    (path) => tree.errorOfFolder(path) || [".", "..", ...tree.list(path), ""].join("\0"),
  ];
  return {
    __dl_file_status(address: number, followsLinks: number, facts: number) {
      const path = pathAt(address);
      const status = tree.status(path, followsLinks !== 0);
      if (!status) return Errno.ENOENT;
      // Findings must not depend on when a file was checked out.
      const modified = machine.observed ? 0 : Math.floor(status.mtimeMs / 1000);
      for (const [index, fact] of [status.mode, status.size, modified, tree.identity(path)].entries())
        memory.store("i64", facts + 8 * index, fact);
      return 0;
    },
    __dl_file_change: (what: number, path: number, to: number) => changes[what]!(pathAt(path), pathAt(to)),
    __dl_file_text(what: number, path: number, to: number, room: ScalarValue) {
      const found = texts[what]!(pathAt(path));
      if (typeof found === "number") return -found;
      const text = encodeText(found);
      if (room > 0) memory.setText(to, text.slice(0, Number(room)));
      return text.length;
    },
  };
}
