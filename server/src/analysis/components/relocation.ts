// Finds the objects of one elaboration in the next, where they may lie elsewhere, and says whether they hold the same.
//
// An `sc_object` is found by its name, a global by its identity, and any other object by a pointer that leads to it.
import { addTo } from "../../base/groups";
import { lastStartingBy } from "../../execution/address-space";
import { QUIET } from "../../execution/memory";
import type { MachineObject } from "../../execution/symbolic/machine-objects";
import type { Design } from "../../kernel/elaboration/design";
import { completeObject } from "../../kernel/elaboration/objects";
import { Port, type Process, type SimEvent } from "../../kernel/model";
import type { DesignView, ProcessView } from "../effects/design-view";
import { pointerOffsets } from "../effects/objects";
import { byStart, type Footprint, POINTER_BYTES, type Range } from "./footprint";

interface Side {
  readonly design: Design;
  readonly view: DesignView;
}

/** A stretch of the earlier memory that has moved as one. */
interface Piece extends Range {
  /** How far. Undefined until it has been found, and for good where its class has changed. */
  shift: number | undefined;
  /** Undefined for an `sc_object`. */
  readonly object: MachineObject | undefined;
  /** The `sc_object` that it is a member of. */
  outer: Piece | undefined;
}

const eventName = ({ name, origin }: SimEvent): string => `${origin} ${name}`;

/** What elaboration has left for the kernel to do. */
function pendingWork({ simulation: { events, signals, timeScale, phases } }: Design): string {
  return JSON.stringify([
    timeScale.format(1),
    String(phases.start?.until),
    events.deltas.map(eventName),
    events.timed.heap.map(({ event, time }) => `${eventName(event)} ${time}`),
    signals.requests.map(({ name }) => name),
  ]);
}

/** What the kernel knows of a process and of its module's ports. */
function kernelState({ simulation }: Design, process: Process): string {
  const ports = (process.parent?.children ?? []).filter((child) => child instanceof Port);
  return JSON.stringify([
    [process.kind, process.initialize, process.disabled, process.suspended, process.heldInReset],
    process.staticEvents.map(eventName),
    process.resets.map(({ signal, level, asynchronous, active }) => [
      signal?.channel.name,
      level,
      asynchronous,
      active,
    ]),
    ports.map((port) => simulation.bindings.channelsOf(port).map(({ name }) => name)),
  ]);
}

export class Relocation {
  /** The `sc_object`s, each after any that holds it. */
  private readonly named: Piece[] = [];
  private readonly others = new Map<number, Piece>();
  /** The later starts of those among the others that have been found. */
  private readonly taken = new Set<number>();

  private constructor(
    private readonly earlier: Side,
    private readonly later: Side,
  ) {
    const { hierarchy } = later.design.simulation;
    for (const object of earlier.design.simulation.hierarchy.walk()) {
      const here = completeObject(earlier.design, object);
      const namesake = hierarchy.find(object.name);
      const there = namesake && "role" in namesake ? completeObject(later.design, namesake) : undefined;
      if (!here) continue;
      const shift = there?.type === here.type ? there.start - here.start : undefined;
      this.named.push({
        start: here.start,
        end: here.start + here.type.size,
        shift,
        object: undefined,
        outer: undefined,
      });
    }
    this.named.sort((a, b) => byStart(a, b) || b.end - a.end);
    this.named.forEach((piece, index) => (piece.outer = around(this.named[index - 1], piece.start)));
  }

  /** Undefined where the two differ in what every process depends on: the kernel's state, the library's, or a clock. */
  static between(earlier: Side, later: Side): Relocation | undefined {
    if (pendingWork(earlier.design) !== pendingWork(later.design)) return undefined;
    const relocation = new Relocation(earlier, later);
    return relocation.carry(relocation.commonState()) && relocation;
  }

  keepsProcess(before: ProcessView, after: ProcessView | undefined): boolean {
    return (
      before.entry === after?.entry &&
      this.leadAlike(before.self, after.self) &&
      kernelState(this.earlier.design, before.process) === kernelState(this.later.design, after.process)
    );
  }

  /** The same footprint in the later elaboration. Undefined unless all that it reads is the same there. */
  carry({ reads, writes, libraryWrites, pointers }: Footprint): Footprint | undefined {
    if (!this.followAll(pointers)) return undefined;
    const [movedReads, movedWrites, movedLibrary] = [reads, writes, libraryWrites].map((each) => this.movedAll(each));
    if (!movedReads || !movedWrites || !movedLibrary) return undefined;
    const isPointer = new Set(pointers);
    if (!reads.every((range, index) => this.holdAlike(range, movedReads[index]!.start, isPointer))) return undefined;
    return {
      reads: movedReads.sort(byStart),
      writes: movedWrites.sort(byStart),
      libraryWrites: movedLibrary.sort(byStart),
      pointers: pointers.map((address) => address + this.pieceAt(address)!.shift!),
    };
  }

  /** The library's globals with all of the library's that they lead to, and the clocks. */
  private commonState(): Footprint {
    const { design, view } = this.earlier;
    const [reads, pointers]: [Range[], number[]] = [[], []];
    const add = ({ start, size, type }: Pick<MachineObject, "start" | "size" | "type">): number[] => {
      reads.push({ start, end: start + size });
      const own: number[] = [];
      for (let at = start; type?.size && at + type.size <= start + size; at += type.size)
        for (const offset of pointerOffsets(type)) own.push(at + offset);
      pointers.push(...own);
      return own;
    };
    for (const { address } of view.signals.filter(({ isClock }) => isClock)) {
      const { start, type } = completeObject(design, design.simulation.hierarchy.at(address)!)!;
      add({ start, size: type.size, type });
    }
    // A cell that stands for outside state has no id, and starts alike in every machine.
    const reached = new Set(view.objects.globals().filter(({ global }) => global!.library && global!.id !== 0));
    for (const object of reached) {
      for (const address of add(object)) {
        const target = this.pieceAt(this.pointerAt(this.earlier, address))?.object;
        const isUsers = target?.global ?? target?.local ?? (target?.type?.kind === "record" && !target.type.library);
        if (target && !isUsers) reached.add(target);
      }
    }
    return { reads, writes: [], libraryWrites: [], pointers };
  }

  /** A pointer can be compared once the object that holds it has been found, perhaps through another of them. */
  private followAll(pointers: readonly number[]): boolean {
    const waiting = new Map<Piece | undefined, number[]>();
    for (const address of pointers) addTo(waiting, this.pieceAt(address), address);
    const queue = [...waiting.keys()];
    for (const piece of queue) {
      const shift = piece && this.shiftOf(piece);
      const addresses = waiting.get(piece);
      if (shift === undefined || !addresses) continue;
      waiting.delete(piece);
      for (const address of addresses) {
        const target = this.pointerAt(this.earlier, address);
        if (!this.leadAlike(target, this.pointerAt(this.later, address + shift))) return false;
        const reached = this.pieceAt(target);
        if (waiting.has(reached)) queue.push(reached);
      }
    }
    return waiting.size === 0;
  }

  /** Takes their targets for one object, where the earlier's has not been found yet. */
  private leadAlike(before: number, after: number): boolean {
    // A pointer just past the end of an object belongs to it.
    const back = this.pieceAt(before) ? 0 : 1;
    const piece = this.pieceAt(before - back);
    if (!piece) return before === after;
    if (piece.shift !== undefined) return before + piece.shift === after;
    const [here, there] = [piece.object, this.later.view.objects.at(after - back)];
    if (!there) return false;
    // Whoever looks into an object of a changed class finds that it has no shift.
    if (!here || here.type !== there.type || here.size !== there.size) return true;
    if (there.start - here.start !== after - before || this.taken.has(there.start)) return false;
    const isRenamed = here.global?.name !== there.global?.name && !here.global?.bytes;
    if (isRenamed || (here.global?.bytes && !this.holdAlike(piece, there.start, new Set()))) return false;
    this.taken.add(there.start);
    piece.shift = after - before;
    return true;
  }

  private movedAll(ranges: readonly Range[]): Range[] | undefined {
    const moved: Range[] = [];
    for (const { start, end } of ranges) {
      const piece = this.pieceAt(start, end);
      const shift = piece && this.shiftOf(piece);
      if (shift === undefined) return undefined;
      moved.push({ start: start + shift, end: end + shift });
    }
    return moved;
  }

  /** Leaves out the pointers, which have been compared already. */
  private holdAlike({ start, end }: Range, laterStart: number, isPointer: ReadonlySet<number>): boolean {
    const before = this.earlier.design.machine.memory.bytes(start, end - start, QUIET);
    const after = this.later.design.machine.memory.bytes(laterStart, end - start, QUIET);
    // Giving a member the value 0 changes no byte.
    const [first, second] = [this.earlier, this.later].map(({ design }) => design.machine.sanitizer?.shadow);
    if (first && second && !first.holdsAlike(start, second, laterStart, end - start)) return false;
    if (Buffer.compare(before, after) === 0) return true;
    for (let offset = 0; offset < before.length; offset++) {
      if (isPointer.has(start + offset)) offset += POINTER_BYTES - 1;
      else if (before[offset] !== after[offset]) return false;
    }
    return true;
  }

  private shiftOf(piece: Piece): number | undefined {
    const global = piece.object?.global;
    if (piece.shift === undefined && global) piece.shift = this.later.design.machine.addressOf(global) - piece.start;
    return piece.shift;
  }

  /** The innermost that holds all of a range. */
  private pieceAt(start: number, end = start + 1): Piece | undefined {
    const named = around(lastStartingBy(this.named, start), end - 1);
    const object = named ? undefined : this.earlier.view.objects.at(start);
    if (!object || end > object.start + object.size) return named;
    let piece = this.others.get(object.start);
    if (!piece) {
      piece = { start: object.start, end: object.start + object.size, shift: undefined, object, outer: undefined };
      this.others.set(object.start, piece);
    }
    return piece;
  }

  private pointerAt({ design }: Side, address: number): number {
    return design.machine.memory.pointer(address, QUIET);
  }
}

/** The piece, or the nearest around it, that reaches as far as an address. */
function around(piece: Piece | undefined, address: number): Piece | undefined {
  let found = piece;
  while (found && address >= found.end) found = found.outer;
  return found;
}
