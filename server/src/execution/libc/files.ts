// The files that a model has open.
import { type ByteString, decodeText } from "../host";
import type { Machine } from "../machine";
import { QUIET } from "../memory";
import type { ScalarValue } from "../../ir/scalars";
import { type Device, DEVICES } from "./devices";
import { type Contents, Errno, type FileTree } from "./file-tree";
import { hostThreadsOf } from "./host-threads";

/** The offsets of the fields of `FILE`. */
const POSITION = 4;
const AT_END = 8;

const EOF = -1;
/** A file is held as one string. */
const LARGEST_FILE = 2 ** 28;

interface OpenFile {
  readonly contents: Contents;
  readonly device?: Device;
  readonly readable: boolean;
  readonly writable: boolean;
  readonly appends: boolean;
  /** What `ungetc` put in place of the character at a position. */
  replaced?: { readonly position: number; readonly character: string } | undefined;
}

export class Files {
  /** The last that the model has asked for in vain: a file that is not there, or standard input that it is not given. */
  lackedInput: string | undefined = undefined;
  private readonly input: OpenFile = {
    contents: { text: "", path: undefined },
    readable: true,
    writable: false,
    appends: false,
  };
  private inputEnded = false;
  /** By descriptor. Those of standard output and error stay empty. */
  private readonly opened: (OpenFile | undefined)[] = [this.input, undefined, undefined];

  constructor(
    private readonly machine: Machine,
    private readonly tree: FileTree,
  ) {}

  /** Returns 0 or an error number. */
  open(file: number, path: string, mode: string): number {
    const { journal, memory } = this.machine;
    const [kind] = mode;
    if (kind !== "r" && kind !== "w" && kind !== "a") return Errno.EINVAL;
    const device = DEVICES.get(path);
    if (typeof device === "number") return (memory.store("i32", file, device, QUIET), 0);
    const updates = mode.includes("+");
    const contents = device ? { text: "", path: undefined } : this.find(path, kind, updates);
    if (typeof contents === "number") return contents;
    memory.store("i32", file, this.opened.length, QUIET);
    this.moveTo(file, kind === "a" && !updates ? contents.text.length : 0);
    const access = { readable: kind === "r" || updates, writable: kind !== "r" || updates, appends: kind === "a" };
    journal.push(this.opened, { contents, ...access, ...(device && { device }) });
    return 0;
  }

  private find(path: string, kind: "r" | "w" | "a", updates: boolean): Contents | number {
    if (kind !== "r") return this.tree.contentsToWrite(path, kind === "w");
    const contents = this.tree.contents(path);
    if (contents) return updates ? this.tree.contentsToWrite(path, false) : contents;
    this.machine.journal.set<Files, "lackedInput">(this, "lackedInput", `the file '${path}'`);
    return Errno.ENOENT;
  }

  close(file: number): void {
    const descriptor = this.descriptor(file);
    if (descriptor > 2) this.machine.journal.set(this.opened, descriptor, undefined);
  }

  /** Says whether the file took the text. */
  write(file: number, text: ByteString): boolean {
    const { host, journal, memory } = this.machine;
    const descriptor = this.descriptor(file);
    if (descriptor === 1 || descriptor === 2) {
      this.machine.print(descriptor, text);
      return true;
    }
    const open = this.opened[descriptor];
    if (!open?.writable) return false;
    if (open.device?.isTerminal) this.machine.print(2, text);
    if (open.device) return true;
    const { contents } = open;
    const old = contents.text;
    const at = open.appends ? old.length : Number(memory.load("i32", file + POSITION, QUIET));
    const atEnd = at === old.length;
    journal.set(
      contents,
      "text",
      atEnd ? old + text : old.slice(0, at).padEnd(at, "\0") + text + old.slice(at + text.length),
    );
    // Like printing, writing is no access to shared state: the lines of two processes may interleave.
    memory.store("i32", file + POSITION, at + text.length, QUIET);
    if (!host.writeFile && this.machine.observed) this.machine.print(1, text);
    const { path } = contents;
    if (path === undefined || !host.writeFile) return true;
    if (!atEnd && host.changeFiles) return host.changeFiles({ kind: "overwrite", path, at, text });
    return host.writeFile(path, atEnd ? text : contents.text, atEnd);
  }

  /** Says whether the file took that size. */
  truncate(file: number, size: number): boolean {
    const open = this.opened[this.descriptor(file)];
    if (!open?.writable) return false;
    if (size >= LARGEST_FILE) this.machine.unsupported(`a file of more than ${LARGEST_FILE >> 20} MiB`);
    const { contents } = open;
    this.machine.journal.set(contents, "text", contents.text.slice(0, size).padEnd(size, "\0"));
    return contents.path === undefined || this.machine.host.writeFile?.(contents.path, contents.text, false) !== false;
  }

  /** Up to `count` characters from `skip` past the position, which stays. */
  peek(file: number, skip: number, count: number): ByteString {
    const open = this.opened[this.descriptor(file)];
    if (!open?.readable) return "";
    const from = this.position(file) + skip;
    const { device } = open;
    // It would block the simulation too, which shares our one thread.
    if ((open === this.input || device?.isTerminal) && hostThreadsOf(this.machine).isInBackground)
      this.machine.unsupported("reading the console in a thread of the host");
    if (device) return Array.from({ length: count }, (_, index) => device.byteAt(from + index)).join("");
    while (open === this.input && !this.inputEnded && open.contents.text.length < from + count) {
      // Input that was fetched stays: only the position is part of the state.
      const more = this.machine.host.readInput?.() ?? "";
      open.contents.text += more;
      this.inputEnded = more === "";
    }
    if (open === this.input && open.contents.text === "")
      this.machine.journal.set<Files, "lackedInput">(this, "lackedInput", "standard input");
    const text = open.contents.text.slice(from, from + count);
    return open.replaced?.position === from ? open.replaced.character + text.slice(1) : text;
  }

  advance(file: number, count: number, sawEnd: boolean): void {
    const { memory } = this.machine;
    memory.store("i32", file + POSITION, this.position(file) + count);
    if (sawEnd) memory.store("i32", file + AT_END, 1, QUIET);
  }

  read(file: number, count: number): ByteString {
    const text = this.peek(file, 0, count);
    this.advance(file, text.length, text.length < count);
    return text;
  }

  unread(file: number, code: number): number {
    const open = this.opened[this.descriptor(file)];
    if (code === EOF || !open?.readable) return EOF;
    const position = this.position(file) - 1;
    if (position < 0) this.machine.unsupported("ungetc at the start of a file");
    const character = String.fromCharCode(code & 0xff);
    this.moveTo(file, position);
    if (this.peek(file, 0, 1) !== character) this.machine.journal.set(open, "replaced", { position, character });
    return code & 0xff;
  }

  seek(file: number, offset: number, origin: number): number {
    const open = this.opened[this.descriptor(file)];
    if (!open) return -1;
    const position = offset + (origin === 0 ? 0 : origin === 1 ? this.position(file) : open.contents.text.length);
    if (position < 0 || position >= LARGEST_FILE) return -1;
    this.machine.journal.set(open, "replaced", undefined);
    this.moveTo(file, position);
    return 0;
  }

  position(file: number): number {
    return Number(this.machine.memory.load("i32", file + POSITION));
  }

  private descriptor(file: number): number {
    return Number(this.machine.memory.load("i32", file, QUIET));
  }

  private moveTo(file: number, position: number): void {
    this.machine.memory.store("i32", file + POSITION, position);
    this.machine.memory.store("i32", file + AT_END, 0, QUIET);
  }
}

const installed = new WeakMap<Machine, Files>();

export const lackedInput = (machine: Machine): string | undefined => installed.get(machine)?.lackedInput;

export function installFiles(machine: Machine, tree: FileTree): Files {
  const files = new Files(machine, tree);
  installed.set(machine, files);
  return files;
}

export function fileIntrinsics(machine: Machine, files: Files) {
  const { memory } = machine;
  return {
    __dl_open: (file: number, path: number, mode: number) =>
      files.open(file, decodeText(memory.cString(path)), memory.cString(mode)),
    __dl_close(file: number) {
      files.close(file);
    },
    __dl_host_has_unseen_descriptors: () => machine.observed && machine.unknown.calls.size > 0,
    __dl_truncate: (file: number, size: ScalarValue) => files.truncate(file, Number(size)),
    fwrite: (from: number, size: number, count: number, file: number) =>
      size > 0 && files.write(file, memory.text(from, Number(size) * Number(count))) ? count : 0,
    fread(to: number, size: ScalarValue, count: ScalarValue, file: number) {
      const text = files.read(file, Number(size) * Number(count));
      memory.setText(to, text);
      return text === "" ? 0 : Math.floor(text.length / Number(size));
    },
    fputs: (text: number, file: number) => (files.write(file, memory.cString(text)) ? 1 : EOF),
    fputc: (code: number, file: number) => (files.write(file, String.fromCharCode(code & 0xff)) ? code & 0xff : EOF),
    fgetc(file: number) {
      const character = files.read(file, 1);
      return character === "" ? EOF : character.charCodeAt(0);
    },
    ungetc: (code: number, file: number) => files.unread(file, code),
    fflush: () => 0,
    fseek: (file: number, offset: ScalarValue, origin: number) => files.seek(file, Number(offset), origin),
    ftell: (file: number) => files.position(file),
  };
}
