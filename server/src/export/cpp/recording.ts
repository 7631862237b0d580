// Elaborates a design for export, and notes what it did outside its own memory, so that the program can do it again.
import { elaborate, type Design } from "../../kernel/elaboration/design";
import type { Program } from "../../ir/ir";
import type { ByteString, FileReader, Host, OutputStream } from "../../execution/host";
import type { Machine } from "../../execution/machine";
import { QUIET } from "../../execution/memory";
import type { ScalarValue } from "../../ir/scalars";
import { has, type IntrinsicName, INTRINSICS } from "../../model/intrinsics";
import { PROCESS_CONTROL } from "../refusal";

export interface RecordingOptions {
  readonly reader: FileReader;
  readonly args: readonly string[] | undefined;
}

export interface OpenFile {
  readonly path: ByteString;
  readonly mode: ByteString;
  /** Of its `FILE`. */
  readonly address: number;
}

/** A generator of the C library: its latest seed, and the draws since. */
export interface Draws {
  seed: ScalarValue | undefined;
  count: number;
}

type Native = (...args: ScalarValue[]) => unknown;

export class Recording {
  readonly output: { readonly stream: OutputStream; text: ByteString }[] = [];
  readonly written = new Map<string, ByteString>();
  readonly openFiles = new Map<number, OpenFile>();
  readonly rand: Draws = { seed: undefined, count: 0 };
  readonly rand48: Draws = { seed: undefined, count: 0 };
  readonly events = new Set<number>();
  readonly blocks = new Set<number>();
  readonly interned = new Set<number>();
  readonly deprecations = new Set<ByteString>();
  /** The address of each `type_info`, by its type's id. */
  readonly typeInfos = new Map<number, number>();
  readonly stageWatchers: (readonly ScalarValue[])[] = [];
  readonly clockReadings: { readonly sinceStart: number; readonly reading: number }[] = [];
  /** Undefined without an `sc_main`. */
  readonly design: Design | undefined;

  /** `again` repeats an earlier elaboration, with every address higher by `shift`. */
  constructor(
    program: Program,
    { reader, args }: RecordingOptions,
    again?: { readonly first: Recording; readonly shift: number },
  ) {
    let running: Machine;
    const host: Host = {
      ...reader,
      write: (stream, text) => {
        const last = this.output.at(-1);
        if (last?.stream === stream) last.text += text;
        else this.output.push({ stream, text });
      },
      writeFile: (path, text, append) => {
        const before = this.written.get(path) ?? Buffer.from(reader.readFile?.(path) ?? []).toString("latin1");
        this.written.set(path, append ? before + text : text);
        return true;
      },
      readInput: () => running.unsupported("reading standard input before sc_start, which an export runs only once"),
    };
    this.design = elaborate(program, {
      mode: "plain",
      host,
      args,
      steps: Infinity,
      prepare: (machine) => {
        running = machine;
        if (again) machine.space.reserve(again.shift, { kind: "heap", chunk: { blocks: [] } });
        this.watchClock(machine, again?.first);
        this.watch(machine);
      },
    });
  }

  private watchClock(machine: Machine, first: Recording | undefined): void {
    const read = machine.linker.intrinsics.get("__dl_microseconds") as Native;
    machine.define({
      __dl_microseconds: (sinceStart: number) => {
        const reading = first?.clockReadings[this.clockReadings.length]?.reading ?? Number(read(sinceStart));
        this.clockReadings.push({ sinceStart, reading });
        return reading;
      },
    });
  }

  private watch(machine: Machine): void {
    const text = (address: number) => machine.memory.cString(address, Infinity, QUIET);
    const descriptor = (file: number) => Number(machine.memory.load("i32", file, QUIET));
    const after = (name: IntrinsicName, note: (result: number, ...args: number[]) => unknown) => {
      const original = machine.linker.intrinsics.get(name) as Native;
      machine.define({
        [name]: (...args: number[]) => {
          const result = original(...args);
          note(result as number, ...args);
          return result;
        },
      });
    };
    after("__dl_open", (error, address, path, mode) => {
      if (error === 0) this.openFiles.set(descriptor(address), { path: text(path), mode: text(mode), address });
    });
    after("__dl_close", (_, file) => this.openFiles.delete(descriptor(file)));
    after("srand", (_, seed) => Object.assign(this.rand, { seed, count: 0 }));
    after("rand", () => this.rand.count++);
    after("srand48", (_, seed) => Object.assign(this.rand48, { seed, count: 0 }));
    for (const draw of ["drand48", "lrand48", "mrand48"] as const) after(draw, () => this.rand48.count++);
    for (const allocator of ["__dl_allocate", "malloc", "realloc"] as const)
      after(allocator, (block) => this.blocks.add(block));
    for (const source of INTRINSICS.filter((name) => has(name, "givesText", true)))
      after(source, (address) => address && this.interned.add(address));
    after("__dl_create_event", (_, event) => this.events.add(event));
    after("__dl_deprecated", (_, message) => this.deprecations.add(text(message)));
    after("__dl_type_info_storage", (storage, type) => this.typeInfos.set(type, storage));
    after("__dl_watch_stages", (_, ...args) => this.stageWatchers.push(args));
    machine.define({
      __dl_control_process: () => machine.unsupported(PROCESS_CONTROL),
      __dl_host_start: () => machine.unsupported("a thread of the host"),
    });
  }
}
