// Names memory as the source does, seen from the modules of two processes.
import type { DataType, RecordType } from "../../ir/data-type";
import { QUIET } from "../../execution/memory";
import { baseTagged, hasTag, leafAt, type MemoryObject, type PathStep } from "../../ir/layout";
import type { MachineObject } from "../../execution/symbolic/machine-objects";
import type { DesignView, ObjectView, SignalView } from "../effects/design-view";
import { pointerOffsets } from "../effects/objects";

/** C++ with a gap for each index that is left open. */
export interface Spelling {
  readonly pieces: readonly string[];
  /** Which of the path's indices fill the gaps. */
  readonly openFrom: number;
  /** False where it stops at a library object whose insides the source cannot name. */
  readonly isWhole: boolean;
}

/** How many pointers are followed from a module to name a block of the heap. */
const DEEPEST_POINTER = 3;
const MOST_POINTERS = 2000;

const member = (owner: string, name: string): string =>
  owner === "" || owner.endsWith("->") ? owner + name : `${owner}.${name}`;

export class Naming {
  private readonly home: ObjectView | undefined;
  private heapNames: Map<number, string> | undefined;

  /** Where both are in one module, its members go by their bare names. */
  constructor(
    private readonly design: DesignView,
    private readonly modules: readonly (ObjectView | undefined)[],
  ) {
    this.home = modules.every((each) => each?.address === modules[0]?.address) ? modules[0] : undefined;
  }

  /** The variable, signal or event around an address, for a message. */
  describe(address: number): string | undefined {
    const signal = this.design.signalAt(address);
    if (signal) return this.signal(signal);
    const object = this.design.objects.at(address);
    const spelling = object && this.spell(object, leafAt(object, address - object.start).path, this.root(object), true);
    return spelling?.pieces[0]!.replace(/(\[|->|\.(read|size)\(\))$/, "").replace(/^\(\*(.*)\)$/, "$1") || undefined;
  }

  /** A signal goes by the port through which a process sees it. */
  signal(signal: SignalView): string {
    const ports = this.modules.flatMap((module) => (module && this.design.portOf(module, signal)) ?? []);
    const { address, name } = ports[0] ?? signal;
    const object = this.design.objects.at(address);
    const spelling =
      object && this.spell(object, leafAt(object, address - object.start).path, this.root(object), false, true);
    return spelling?.pieces[0]?.replace(/^(.*)->$/, "(*$1)") || this.relative(name);
  }

  /** What an object is called; undefined for a block of the heap that nothing near points to. */
  root(object: MachineObject): string | undefined {
    const { global, local } = object;
    if (global) return global.library ? undefined : global.name.replace(/^.*(\)|anonymous namespace.)::/, "");
    return local ? local.slot.name : (this.heapNames ?? this.nameHeap()).get(object.start);
  }

  /** Follows a path from a root. Indices are written out, or left open from the last object of the design on. */
  spell(
    object: MemoryObject,
    path: readonly PathStep[],
    root: string | undefined,
    open: boolean,
    stopAtObject = false,
  ): Spelling | undefined {
    let pieces = root === undefined ? undefined : [root];
    let start = object.start;
    let indices = 0;
    let openFrom = 0;
    const append = (write: (last: string) => string): void => {
      if (pieces) pieces.push(write(pieces.pop()!));
    };
    for (const step of path) {
      if (step.kind === "index") {
        start += step.index * step.stride;
        indices++;
        append((last) => `${last.replace(/->$/, "")}[${open ? "" : `${step.index}]`}`);
        if (open) pieces?.push("]");
        continue;
      }
      const known = this.designObject(step.record, start);
      const signal = hasTag(step.record, "signal") ? this.design.signalAt(start + step.offset) : undefined;
      if (known?.isModule) [pieces, openFrom] = [[this.relative(known.name)], indices];
      else if (known && stopAtObject && step.owner.library) break;
      start += step.offset;
      if (signal && !stopAtObject) {
        if (start !== signal.current) return { pieces: [this.signal(signal)], openFrom: indices, isWhole: false };
        [pieces, openFrom] = [[`${this.signal(signal)}.read()`], indices];
      } else if (!step.owner.library) append((last) => (step.field.name ? member(last, step.field.name) : last));
      else {
        const accessor = accessorOf(step);
        if (accessor === undefined) return pieces && { pieces, openFrom, isWhole: false };
        append((last) => (accessor === "" ? last : member(last, accessor)));
      }
    }
    if (!stopAtObject) append((last) => last.replace(/^(.*)->$/, "(*$1)"));
    return pieces && { pieces, openFrom, isWhole: true };
  }

  private relative(name: string): string {
    const { home } = this;
    return name === home?.name
      ? ""
      : home && name.startsWith(`${home.name}.`)
        ? name.slice(home.name.length + 1)
        : name;
  }

  private designObject(record: RecordType, start: number): ReturnType<DesignView["objectAt"]> {
    const base = baseTagged(record, "object");
    return base && this.design.objectAt(start + base.offset);
  }

  /** Names each block after the first pointer to its start, nearest to the modules first. */
  private nameHeap(): Map<number, string> {
    const { objects } = this.design;
    // Naming a pointer can ask for the name of a signal on the heap, which then sees the names so far.
    const names = (this.heapNames = new Map<number, string>());
    const holders = [
      ...this.modules.flatMap((module) => (module && objects.at(module.address)) ?? []),
      ...objects.globals().filter(({ global }) => !global!.library),
    ];
    const pending = [...new Set(holders)].map((object) => ({ object, depth: 0 }));
    let budget = MOST_POINTERS;
    for (const { object, depth } of pending) {
      for (const offset of object.type ? pointerOffsets(object.type) : []) {
        if (budget-- === 0) return names;
        const target = objects.at(objects.machine.memory.pointer(object.start + offset, QUIET));
        if (!target || target.global || target.local || names.has(target.start)) continue;
        const { path } = leafAt(object, offset);
        const name = this.pointerName(
          object,
          path,
          object.global || object.local ? this.root(object) : names.get(object.start),
        );
        if (name === undefined) continue;
        names.set(target.start, name);
        if (depth < DEEPEST_POINTER) pending.push({ object: target, depth: depth + 1 });
      }
    }
    return names;
  }

  private pointerName(object: MemoryObject, path: readonly PathStep[], root: string | undefined): string | undefined {
    const spelling = this.spell(object, path, root, false);
    const last = path.findLast((step) => step.kind === "field");
    const text = spelling?.pieces[0];
    if (!text) return undefined;
    if (spelling.isWhole) return last?.field.isReference ? text : `${text}->`;
    const holder = path.find((step) => step.kind === "field" && step.owner.library && accessorOf(step) === undefined);
    if (holder?.kind !== "field" || last?.field.tags.includes("quiet")) return undefined;
    if (holder.record.tags.includes("smart_pointer")) return `${text}->`;
    return isContiguous(holder.record) && last?.field.tags.includes("elements") ? text : undefined;
  }
}

const isContiguous = (type: DataType): boolean => type.kind === "record" && type.tags.includes("contiguous");

/** How the source gets at a field of the library's; empty where the object itself stands for it. */
function accessorOf({ record, field }: PathStep & { kind: "field" }): string | undefined {
  if (hasTag(record, "integer")) return field.tags.includes("value") ? "" : undefined;
  if (hasTag(record, "container") && field.tags.includes("size")) return "size()";
  if (hasTag(record, "semaphore") && field.tags.includes("value")) return "get_value()";
  if (record.tags.includes("time")) return "value()";
  if (record.tags.includes("pair")) return field.name;
  return record.tags.includes("array") || record.tags.includes("atomic") ? "" : undefined;
}
