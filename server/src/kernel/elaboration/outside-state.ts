// Shows the searches the state that lies outside the model's memory: the kernel's, the files, and the random numbers.
//
// Each such thing gets a cell in memory, which its intrinsics read, or stir with who calls them. So it conflicts, is
// compared and is rolled back as any variable is.
import { basename } from "node:path";
import type { Global, Site } from "../../ir/ir";
import type { Channel } from "../model";
import { FACTS, PROCESS_FACTS, type Fact } from "../protocol";
import type { Simulation } from "../simulation";
import { callsIn } from "../../ir/visitors";
import type { Machine } from "../../execution/machine";
import { CALLER, QUIET, quietly } from "../../execution/memory";
import { independentIntrinsics } from "./intrinsic-roles";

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
  surveyed?: ((cell: number) => void) | undefined;
  /** It has asked for a channel's update, perhaps not as the first. */
  requested?: ((channel: number) => void) | undefined;
  /** The next channel's update begins. */
  updating?: ((channel: number) => void) | undefined;
}

const CHANGING_FACTS: readonly Fact[] = ["pendingNow", "pendingLater", "ticksToPending", "nextTime", "simulatorStatus"];
const SURVEYS = ["__dl_child", "__dl_find", "__dl_reserve_name", "__dl_enter_scope", "__dl_event_pending"];
const DELTA_COUNTS = ["sc_delta_count", "delta_count"];
const DRAWS = ["rand", "srand", "drand48", "lrand48", "mrand48", "srand48", "__dl_entropy"];
/** Each with the place of the `FILE` among its arguments. */
const FILE_WRITES = {
  fwrite: 3,
  fputs: 1,
  fputc: 1,
  fprintf: 0,
  vfprintf: 0,
  __dl_truncate: 0,
  __dl_print_text: 0,
  __dl_print_integer: 0,
  __dl_print_float: 0,
};
const FILE_READS = ["fread", "fgetc", "ungetc", "fscanf", "vfscanf"];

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
  private readonly watched = new Set<string>();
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
    this.watchKernel();
    this.watchFiles();
    for (const name of DRAWS)
      this.before(name, (seed = 0) => this.machine.separateStreams || this.stir("rand()", name.length + Number(seed)));
    const independent = independentIntrinsics(this.machine);
    for (const name of [...this.machine.linker.intrinsics.keys()])
      if (!independent.has(name) && !this.watched.has(name)) this.before(name, () => this.write("the library's state"));
  }

  private watchKernel(): void {
    const { simulation, machine } = this;
    const { intrinsics } = machine.linker;
    this.before("__dl_delta_count", () => this.noteDeltaCount());
    for (const name of SURVEYS) this.before(name, () => this.survey());
    this.before("__dl_simulation_fact", (fact) => CHANGING_FACTS.includes(FACTS[fact]!) && this.survey());
    this.before("__dl_process_fact", (process, fact) => {
      const isPassing = PROCESS_FACTS[fact] === "unwinding" || PROCESS_FACTS[fact] === "timedOut";
      if (isPassing && process !== simulation.current?.address) this.survey();
    });
    for (const name of ["exit", "__dl_exit"]) this.before(name, () => this.read("exit()"));
    this.before("__dl_stop", () => simulation.lifecycle.stopsImmediately && this.read("sc_stop()"));
    // Each process counts its own names, so they are state, but nothing that two could contest.
    this.before("__dl_unique_name", () => {
      const cell = this.cellOf("generated names");
      const sum = Number(machine.memory.load("i32", cell, QUIET)) + mixed(machine.thread.id, 1);
      machine.memory.store("i32", cell, sum | 0, QUIET);
    });

    // These two are called too often for a wrapper that takes any arguments.
    const [request, next] = ["__dl_request_update", "__dl_next_update"].map((name) => intrinsics.get(name) as Call);
    this.watched.add("__dl_request_update").add("__dl_next_update");
    machine.define({
      __dl_request_update: (channel: number) => (this.listener?.requested?.(channel), request!(channel)),
      __dl_next_update: () => {
        const channel = next!() as number;
        this.listener?.updating?.(channel);
        return channel;
      },
    });
  }

  /** Only the user's own call counts: a payload event queue asks too, but only to tell this delta cycle from the next. */
  private noteDeltaCount(): void {
    const { site } = this.machine;
    if (this.countsDeltas || !site || this.deltaSites.has(site)) return;
    this.deltaSites.add(site);
    this.countsDeltas = callsIn(site.owner.body().blocks).some(
      ({ callee, site: own }) =>
        own === site && callee.kind === "direct" && DELTA_COUNTS.includes(callee.target.simpleName),
    );
  }

  private watchFiles(): void {
    const { writableFiles } = this;
    const { memory } = this.machine;
    this.before("__dl_open", (file, path, mode) => {
      const letters = memory.cString(mode, Infinity, QUIET);
      const [reads, writes] = [/[r+]/.test(letters), /[wa+]/.test(letters)];
      if (writes) writableFiles.add(file);
      else writableFiles.delete(file);
      this.notePath(path, reads, writes);
    });
    this.before("__dl_file_status", (path) => this.notePath(path, true, false));
    this.before("__dl_file_text", () => this.lookAtAllFiles());
    this.before("__dl_file_change", () => (this.lookAtAllFiles(), this.write("the files")));
    for (const name of ["ftell", "fseek"])
      this.before(name, (file) => writableFiles.has(file) && this.lookAtAllFiles());
    for (const [name, place] of Object.entries(FILE_WRITES))
      this.before(name, (...args) => this.readsItsFiles && writableFiles.has(args[place]!) && this.write("the files"));
    for (const name of FILE_READS) this.before(name, () => this.readsItsFiles && this.read("the files"));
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

  private before(name: string, hook: (...args: number[]) => unknown): void {
    const intrinsic = this.machine.linker.intrinsics.get(name) as Call;
    this.watched.add(name);
    this.machine.define({ [name]: (...args: number[]) => (hook(...args), intrinsic(...args)) });
  }

  private survey(): void {
    if (!this.listener && !this.machine.memory.observer) return;
    this.read("the scheduler");
    this.listener?.surveyed?.(this.cellOf("the scheduler"));
  }

  private read(thing: Thing): void {
    this.machine.memory.load("i32", this.cellOf(thing), quietly(CALLER));
  }

  private write(thing: Thing): void {
    this.stir(thing, this.machine.thread.id);
  }

  /** Two runs leave one value only if they have stirred in the same things in the same order. */
  private stir(thing: Thing, what: number): void {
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
