// Names memory as the source does, seen from the modules of two processes.
import type { DataType, RecordType } from "../../ir/data-type";
import { QUIET } from "../../execution/memory";
import { baseTagged, getterOf, hasTag, leafAt, type MemoryObject, type PathStep } from "../../ir/layout";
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
const DEEPEST_POINTER = { prose: 3, code: 5 };
const MOST_POINTERS = 2000;

const member = (owner: string, name: string): string =>
  owner === "" || owner.endsWith("->") ? owner + name : `${owner}.${name}`;

export class Naming {
  private readonly home: ObjectView | undefined;
  private heapNames: Map<number, string> | undefined;

  /** Where both are in one module, its members go by their bare names. In `code`, other modules go by their variables. */
  constructor(
    private readonly design: DesignView,
    private readonly modules: readonly (ObjectView | undefined)[],
    private readonly style: "prose" | "code" = "prose",
    /** What to write for a module that no variable leads to. */
    private readonly alias = (name: string): string => name,
  ) {
    this.home = modules.every((each) => each?.address === modules[0]?.address) ? modules[0] : undefined;
  }

  /** The variable, signal or event around an address, for a message. */
  describe(address: number): string | undefined {
    const signal = this.design.signalAt(address);
    if (signal) return this.signal(signal);
    const object = this.design.objects.at(address);
    const spelling = object && this.spell(object, leafAt(object, address - object.start).path, this.root(object), true);
    return spelling?.pieces[0]!.replace(/(\[|->|(\.|->)\w+\(\))$/, "").replace(/^\(\*(.*)\)$/, "$1") || undefined;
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
    const passed: number[] = [];
    let openFrom = 0;
    const append = (write: (last: string) => string): void => {
      if (pieces) pieces.push(write(pieces.pop()!));
    };
    for (const step of path) {
      if (step.kind === "index") {
        start += step.index * step.stride;
        passed.push(step.index);
        append((last) => `${last.replace(/->$/, "")}[${open ? "" : `${step.index}]`}`);
        if (open) pieces?.push("]");
        continue;
      }
      const known = this.designObject(step.record, start);
      const signal = hasTag(step.record, "signal") ? this.design.signalAt(start + step.offset) : undefined;
      if (known?.isModule) {
        const isReached = this.style === "code" && known.address !== this.home?.address;
        const variable = isReached ? this.closed(pieces, passed.slice(openFrom)) : undefined;
        [pieces, openFrom] = [[variable ?? this.alias(this.relative(known.name))], passed.length];
      } else if (known && stopAtObject && step.owner.library) break;
      start += step.offset;
      if (signal && !stopAtObject) {
        if (start !== signal.current) return { pieces: [this.signal(signal)], openFrom: passed.length, isWhole: false };
        [pieces, openFrom] = [[`${this.signal(signal)}.read()`], passed.length];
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

  /** With its gaps filled. */
  private closed(pieces: readonly string[] | undefined, indices: readonly number[]): string | undefined {
    return pieces?.reduce((text, piece, i) => `${text}${indices[i - 1]!}${piece}`);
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
    const modules = this.modules.flatMap((module) => (module && objects.at(module.address)) ?? []);
    const globals = objects.globals().filter(({ global }) => !global!.library);
    const locals = objects.locals.filter(({ local }) => local!.slot.name !== undefined && !local!.of.library);
    // Code that is in no module reaches them all from `sc_main`.
    if (this.style === "code" && !this.home) this.nameFrom([...locals, ...globals], names);
    this.nameFrom([...modules, ...globals], names);
    return names;
  }

  private nameFrom(holders: readonly MachineObject[], names: Map<number, string>): void {
    const pending = [...new Set(holders)].map((object) => ({ object, depth: 0 }));
    let budget = MOST_POINTERS;
    for (const { object, depth } of pending) {
      // In prose, a block in a container goes by its class or its access, as baselines know it.
      const offsets = this.style === "code" ? pointersIn(object) : object.type ? pointerOffsets(object.type) : [];
      for (const offset of offsets) {
        if (budget-- === 0) return;
        const isNew = (block: MachineObject) => !block.global && !block.local && !names.has(block.start);
        const target = this.targetAt(object.start + offset);
        if (!target || !isNew(target)) continue;
        for (const [block, name] of this.namesThrough(object, leafAt(object, offset).path, target)) {
          if (!isNew(block)) continue;
          names.set(block.start, name);
          if (depth < DEEPEST_POINTER[this.style]) pending.push({ object: block, depth: depth + 1 });
        }
      }
    }
  }

  private targetAt(address: number): MachineObject | undefined {
    const { objects } = this.design;
    return objects.at(objects.machine.memory.pointer(address, QUIET));
  }

  /** What the pointer at the end of a path gives a name to: its target, or all that a list of pointers holds. */
  private namesThrough(
    object: MachineObject,
    path: readonly PathStep[],
    target: MachineObject,
  ): (readonly [MachineObject, string])[] {
    const spelling = this.spell(object, path, this.root(object), false);
    const fields = path.filter((step) => step.kind === "field");
    const last = fields.at(-1);
    const text = spelling?.pieces[0];
    if (!text) return [];
    if (spelling.isWhole) return [[target, last?.field.isReference ? text : arrowFrom(text, last)]];
    const holder = fields.find((step) => step.owner.library && accessorOf(step) === undefined);
    const end = path.at(-1);
    if (this.style === "code" && holder?.field.tags.includes("vector_elements")) {
      if (end?.kind === "index") return [[target, `${text}[${end.index}]`]];
      return [...pointersIn(target)].flatMap((offset, index) => {
        const element = this.targetAt(target.start + offset);
        return element ? [[element, `${text}[${index}]`] as const] : [];
      });
    }
    if (fields.some(({ record }) => hasTag(record, "adaptor"))) return [];
    if (!holder || !isContiguous(holder.record) || !last?.field.tags.includes("elements")) return [];
    return [[target, this.style === "code" && target.size === target.type?.size ? `${text}[0]` : text]];
  }
}

/** The offsets of the pointers in an object, or in each element of a block that holds several. */
function* pointersIn({ type, size }: MemoryObject): Generator<number> {
  const offsets = type ? pointerOffsets(type) : [];
  if (!type || offsets.length === 0) return;
  for (let start = 0; start < size; start += type.size) for (const offset of offsets) yield start + offset;
}

/** `owner->`, from how the pointer in the last field of a path is spelled. */
export const arrowFrom = (pointer: string, last: (PathStep & { kind: "field" }) | undefined): string =>
  `${last?.record.tags.includes("smart_pointer") ? pointer.slice(0, -".get()".length) : pointer}->`;

const isContiguous = (type: DataType): boolean => type.kind === "record" && type.tags.includes("contiguous");

/** How the source gets at a field of the library's; empty where the object itself stands for it. */
function accessorOf({ record, field, quiet }: PathStep & { kind: "field" }): string | undefined {
  if (record.tags.includes("smart_pointer")) return field.type.kind === "pointer" && !quiet ? "get()" : undefined;
  if (hasTag(record, "adaptor")) return hasTag(field.type, "container") ? "" : undefined;
  if (hasTag(record, "integer")) return field.tags.includes("value") ? "" : undefined;
  if (hasTag(record, "container") && field.tags.includes("size")) return "size()";
  if (field.tags.includes("has_getter")) return getterOf(field);
  if (field.tags.includes("engaged")) return "has_value()";
  if (hasTag(record, "semaphore") && field.tags.includes("value")) return "get_value()";
  if (record.tags.includes("time")) return "value()";
  if (record.tags.includes("pair")) return field.name;
  return record.tags.includes("array") || record.tags.includes("atomic") ? "" : undefined;
}
