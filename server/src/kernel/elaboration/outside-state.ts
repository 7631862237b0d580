// Shows the searches the state that lies outside the model's memory: the kernel's, the files, and the random numbers.
//
// Each such thing gets a cell in memory, which its intrinsics read, or into which they hash their caller. So it conflicts, is
// compared and is rolled back as any variable is.
import { basename } from "node:path";
import type { Global, Site } from "../../ir/ir";
import type { Channel } from "../model";
import { FACTS, PROCESS_FACTS, type Fact } from "../protocol";
import type { Simulation } from "../simulation";
import { callsIn } from "../../ir/visitors";
import { has, type IntrinsicName, isOfKind } from "../../model/intrinsics";
import type { Machine } from "../../execution/machine";
import { CALLER, QUIET, quietly } from "../../execution/memory";

/** By the names that a finding gives them. */
export type Thing =
  | "exit()"
  | "sc_stop()"
  | "sc_start()"
  | "update()"
  | "rand()"
  | "the scheduler"
  | "the files"
  | "generated names"
  | "the library's state";

export interface OutsideListener {
  /** The running process has looked at something that any other may change. */
  sawAll?: ((cell: number) => void) | undefined;
  /** It has asked for a channel's update, perhaps not as the first. */
  requested?: ((channel: number) => void) | undefined;
  /** The next channel's update begins. */
  updating?: ((channel: number) => void) | undefined;
}

const CHANGING_FACTS: readonly Fact[] = ["pendingNow", "pendingLater", "ticksToPending", "nextTime", "simulatorStatus"];

type Call = (...args: number[]) => unknown;

export class OutsideState {
  listener: OutsideListener | undefined;
  /**
   * Whether the model has looked at a file that it writes, in any run. Until then, writing is like printing. A search
   * during which this becomes true must start again.
   */
  readsItsFiles = false;
  /** Whether it has asked for the count of delta cycles, in which two orders that come together may still differ. */
  countsDeltas = false;
  private readonly machine: Machine;
  private readonly cells = new Map<Thing, number>();
  private readonly things = new Map<number, Thing>();
  private readonly paths = { read: new Set<string>(), written: new Set<string>() };
  private readonly deltaSites = new Set<Site>();
  private readonly writableFiles = new Set<number>();
  private readonly ownUpdates = new WeakMap<Channel, boolean>();

  constructor(private readonly simulation: Simulation) {
    this.machine = simulation.machine;
  }

  /** Grows with each kind of state that the model turns out to look at. */
  get discoveries(): number {
    return Number(this.readsItsFiles) + Number(this.countsDeltas);
  }

  cellOf(thing: Thing): number {
    let cell = this.cells.get(thing);
    if (cell === undefined) {
      const type = { kind: "scalar", scalar: "i32", id: 0, name: "int", size: 4 } as const;
      const global: Global = {
        id: 0,
        name: thing,
        type,
        isConst: false,
        library: true,
        tags: ["quiet"],
        declaration: undefined,
      };
      cell = this.machine.space.reserve(type.size + 1, { kind: "global", global }).start;
      this.cells.set(thing, cell);
      this.things.set(cell, thing);
    }
    return cell;
  }

  thingAt(address: number): Thing | undefined {
    return this.things.get(address);
  }

  /** Whether its `update()` may be the user's, and so touch anything. */
  hasOwnUpdate(channel: Channel): boolean {
    let isOwn = this.ownUpdates.get(channel);
    if (isOwn === undefined) {
      const { program, memory } = this.machine;
      isOwn = program.tableById(memory.pointer(channel.address, QUIET))?.dynamicType.library === false;
      this.ownUpdates.set(channel, isOwn);
    }
    return isOwn;
  }

  /** The order of the updates that are due, where it could matter. */
  get updateOrder(): string {
    const { requests } = this.simulation.signals;
    return requests.some((channel) => this.hasOwnUpdate(channel)) ? requests.map(({ address }) => address).join() : "";
  }

  /** Once all intrinsics are defined, and before any is called. */
  install(): void {
    const { machine } = this;
    for (const [name, work] of [...machine.linker.intrinsics]) {
      const watch = this.watcherOf(name);
      if (!watch) continue;
      const watched = (...args: number[]) => {
        watch(...args);
        return (work as Call)(...args);
      };
      machine.linker.intrinsics.set(name, watched);
    }
    this.watchUpdates();
  }

  /** What to do before each call. */
  private watcherOf(name: IntrinsicName): Call | undefined {
    const { simulation, machine, writableFiles } = this;
    if (has(name, "order", "global")) return () => this.lookAtScheduler();
    if (has(name, "order", "unknown")) return () => this.write("the library's state");
    if (!has(name, "order", "watched")) return undefined;
    if (isOfKind(name, "random"))
      return (seed = 0) => machine.separateStreams || this.hashInto("rand()", name.length + Number(seed));
    switch (name) {
      case "__dl_delta_count":
        return () => this.noteDeltaCount();
      case "__dl_simulation_fact":
        return (fact) => CHANGING_FACTS.includes(FACTS[fact]!) && this.lookAtScheduler();
      case "__dl_process_fact":
        return (process, fact) => {
          const isPassing = PROCESS_FACTS[fact] === "unwinding" || PROCESS_FACTS[fact] === "timedOut";
          if (isPassing && process !== simulation.current?.address) this.lookAtScheduler();
        };
      case "exit":
      case "__dl_exit":
        return () => this.read("exit()");
      case "__dl_stop":
        return () => simulation.lifecycle.stopsImmediately && this.read("sc_stop()");
      case "__dl_unique_name":
        return () => this.countName();
      case "__dl_open":
        return (file, path, mode) => this.noteOpening(file, path, mode);
      case "__dl_file_status":
        return (path) => this.notePath(path, true, false);
      case "__dl_file_text":
        return () => this.lookAtAllFiles();
      case "__dl_file_change":
        return () => {
          this.lookAtAllFiles();
          this.write("the files");
        };
      case "ftell":
      case "fseek":
        return (file) => writableFiles.has(file) && this.lookAtAllFiles();
      case "fwrite":
        return (_from, _size, _count, file) => this.noteFileWrite(file);
      case "fputs":
      case "fputc":
        return (_, file) => this.noteFileWrite(file);
      case "fprintf":
      case "vfprintf":
      case "__dl_truncate":
      case "__dl_print_text":
      case "__dl_print_integer":
      case "__dl_print_float":
        return (file) => this.noteFileWrite(file);
      case "fread":
      case "fgetc":
      case "ungetc":
      case "fscanf":
      case "vfscanf":
        return () => this.readsItsFiles && this.read("the files");
      default:
        name satisfies "__dl_request_update" | "__dl_next_update";
        return undefined;
    }
  }

  /** These two are called too often for a wrapper that takes any arguments. */
  private watchUpdates(): void {
    const { intrinsics } = this.machine.linker;
    const request = intrinsics.get("__dl_request_update") as Call;
    const next = intrinsics.get("__dl_next_update") as () => number;
    this.machine.define({
      __dl_request_update: (channel: number) => {
        this.listener?.requested?.(channel);
        request(channel);
      },
      __dl_next_update: () => {
        const channel = next();
        this.listener?.updating?.(channel);
        return channel;
      },
    });
  }

  /** Each process counts its own names, so they are state, but nothing that two could contest. */
  private countName(): void {
    const { memory, thread } = this.machine;
    const cell = this.cellOf("generated names");
    const sum = Number(memory.load("i32", cell, QUIET)) + mixed(thread.id, 1);
    memory.store("i32", cell, sum | 0, QUIET);
  }

  /** Only the user's own call counts: a payload event queue asks too, but only to tell this delta cycle from the next. */
  private noteDeltaCount(): void {
    const { site } = this.machine;
    if (this.countsDeltas || !site || this.deltaSites.has(site)) return;
    this.deltaSites.add(site);
    this.countsDeltas = callsIn(site.owner.body().blocks).some(
      ({ callee, site: own }) =>
        own === site && callee.kind === "direct" && callee.target.tags.includes("counts_deltas"),
    );
  }

  private noteOpening(file: number, path: number, mode: number): void {
    const letters = this.machine.memory.cString(mode, Infinity, QUIET);
    const [reads, writes] = [/[r+]/.test(letters), /[wa+]/.test(letters)];
    if (writes) this.writableFiles.add(file);
    else this.writableFiles.delete(file);
    this.notePath(path, reads, writes);
  }

  private noteFileWrite(file: number): void {
    if (this.readsItsFiles && this.writableFiles.has(file)) this.write("the files");
  }

  /** Files go by their last names, since one file has many paths. */
  private notePath(address: number, reads: boolean, writes: boolean): void {
    const { read, written } = this.paths;
    const name = basename(this.machine.memory.cString(address, Infinity, QUIET));
    if (writes) written.add(name);
    // What elaboration has seen, no process can have changed.
    if (reads && (writes || this.simulation.lifecycle.ready)) read.add(name);
    this.readsItsFiles ||= read.has(name) && written.has(name);
    if (!this.readsItsFiles) return;
    if (writes) this.write("the files");
    else this.read("the files");
  }

  private lookAtAllFiles(): void {
    if (!this.simulation.phases.initialized) return;
    this.readsItsFiles = true;
    this.read("the files");
  }

  private lookAtScheduler(): void {
    if (!this.listener && !this.machine.memory.observer) return;
    this.read("the scheduler");
    this.listener?.sawAll?.(this.cellOf("the scheduler"));
  }

  private read(thing: Thing): void {
    this.machine.memory.load("i32", this.cellOf(thing), quietly(CALLER));
  }

  private write(thing: Thing): void {
    this.hashInto(thing, this.machine.thread.id);
  }

  /** Two runs leave one value only if they have hashed in the same things in the same order. */
  private hashInto(thing: Thing, what: number): void {
    const { memory } = this.machine;
    const cell = this.cellOf(thing);
    memory.store("i32", cell, mixed(Number(memory.load("i32", cell, QUIET)), what), quietly(CALLER));
  }
}

function mixed(before: number, what: number): number {
  const bits = Math.imul(before + 1, 0x9e3779b1) + Math.imul(what, 0x85ebca6b);
  return bits ^ (bits >>> 15);
}

const states = new WeakMap<Simulation, OutsideState>();

export function outsideStateOf(simulation: Simulation): OutsideState {
  let state = states.get(simulation);
  if (!state) states.set(simulation, (state = new OutsideState(simulation)));
  return state;
}
