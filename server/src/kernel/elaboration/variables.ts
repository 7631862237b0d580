// Finds the variables that hold a design's objects and events: `in[2]`, where the kernel only knows `port_4`.
import type { DataType, RecordType } from "../../ir/data-type";
import { baseTagged, hasTag, membersOf, memberTagged } from "../../ir/layout";
import { printValue } from "../../execution/inspect/print-value";
import { isSequence, ringAt, sequenceAt } from "../../execution/inspect/shapes";
import { MachineState } from "../../execution/inspect/state";
import { MachineObjects } from "../../execution/symbolic/machine-objects";
import type { Node } from "../../frontend/syntax/ast";
import type { SimEvent, SimObject } from "../model";
import type { Design } from "./design";
import { completeObject } from "./objects";

export interface Variable {
  /** From the module that it belongs to. */
  readonly path: string;
  readonly declaration: Node | undefined;
  /** An `sc_vector` has made up its name. */
  readonly isInVector?: boolean;
}

type Held = SimObject | SimEvent;

/** Behind pointers lie a model's data too. For each object that is sought, so many places are looked at there. */
const VISITS_FOR_AN_OBJECT = 200;

const indexed = ({ path, declaration }: Variable, index: number | string): Variable => ({
  path: `${path}[${index}]`,
  declaration,
});

const known = new WeakMap<Design, Variables>();

export class Variables {
  private readonly found = new Map<Held, Variable>();
  private readonly state: MachineState;
  private readonly promising = new Map<DataType, boolean>();
  /** The module whose children are being sought; undefined for the top level. */
  private holder: SimObject | undefined;
  private pointers: { readonly target: number; readonly variable: Variable }[] = [];
  private visits = 0;

  /** The design must stand at its start. */
  static of(design: Design): Variables {
    if (!known.has(design)) known.set(design, new Variables(design));
    return known.get(design)!;
  }

  private constructor(private readonly design: Design) {
    const { machine, simulation } = design;
    this.state = new MachineState(machine);
    const objects = new MachineObjects(machine);
    this.search(undefined, () => {
      for (const { global, local, start } of [...objects.locals, ...objects.globals()]) {
        const { name, type, declaration } = global ?? local!.slot;
        if (name && declaration && !declaration.at.library)
          this.visit(type, start, { path: name.split("::").at(-1)!, declaration });
      }
    });
    for (const module of simulation.hierarchy.modules) {
      const whole = module.destroyed ? undefined : completeObject(design, module);
      if (whole) this.search(module, () => this.visitMembers(whole.type, whole.start, "", whole.type.library));
    }
  }

  of(held: Held): Variable | undefined {
    return this.found.get(held);
  }

  /** What lies in the holder itself comes first, and then what is nearest by pointers. */
  private search(holder: SimObject | undefined, visitRoots: () => void): void {
    [this.holder, this.pointers] = [holder, []];
    visitRoots();
    const { children, events } = holder ?? this.design.simulation.hierarchy.root;
    const sought = [...children.filter(({ role }) => role !== "process"), ...events];
    const limit = this.visits + VISITS_FOR_AN_OBJECT * sought.filter((each) => !this.found.has(each)).length;
    const followed = new Set<number>();
    for (const { target, variable } of this.pointers) {
      if (this.visits++ >= limit) return;
      const block = this.state.blockAt(target);
      const type = block?.allocation.type;
      if (!block || !type?.size || followed.has(block.start)) continue;
      followed.add(block.start);
      const length = Math.floor(block.allocation.size / type.size);
      if (length === 1) this.visit(type, block.start, variable);
      else this.visitElements(type, block.start, Math.min(length, limit - this.visits), variable);
    }
  }

  private visit(type: DataType, start: number, variable: Variable): void {
    if (!this.mayHold(type)) return;
    this.visits++;
    if (type.kind === "pointer") this.pointers.push({ target: this.state.pointer(start), variable });
    else if (type.kind === "array") this.visitElements(type.element, start, type.length, variable);
    else if (type.kind === "record") this.visitRecord(type, start, variable);
  }

  /** A table of pointers or of plain data can be very long, and a row of objects cannot. */
  private get longestRow(): number {
    return VISITS_FOR_AN_OBJECT * (this.holder ?? this.design.simulation.hierarchy.root).children.length;
  }

  /** The elements of a map go by their keys. */
  private visitRing(type: RecordType, start: number, variable: Variable): void {
    const ring = ringAt(this.state, type, start);
    for (let index = 0; ring && index < Math.min(ring.length, this.longestRow); index++) {
      const node = ring.next();
      if (!node || !this.mayHold(node.value.field.type)) return;
      const [element, at] = [node.value.field.type, node.start + node.value.offset];
      const [key, mapped] = element.kind === "record" && hasTag(element, "pair") ? membersOf(element) : [];
      if (!key || !mapped) this.visit(element, at, indexed(variable, index));
      else if (this.mayHold(mapped.field.type))
        this.visit(
          mapped.field.type,
          at + mapped.offset,
          indexed(variable, printValue(this.state, key.field.type, at + key.offset)),
        );
    }
  }

  private visitElements(element: DataType, start: number, length: number, variable: Variable): void {
    if (!this.mayHold(element)) return;
    for (let index = 0; index < Math.min(length, this.longestRow); index++)
      this.visit(element, start + index * element.size, indexed(variable, index));
  }

  private visitRecord(type: RecordType, start: number, variable: Variable): void {
    const held = this.heldAt(type, start);
    if (held && held.parent === this.holder && !this.found.has(held)) this.found.set(held, variable);
    if (hasTag(type, "module")) return;
    const sequence = sequenceAt(this.state, type, start);
    if (sequence) return this.visitElements(sequence.element, sequence.start, sequence.length, variable);
    if (hasTag(type, "container") && memberTagged(type, "ring")) return this.visitRing(type, start, variable);
    this.vectorElements(type, start).forEach((target, index) =>
      this.pointers.push({ target, variable: { ...indexed(variable, index), isInVector: true } }),
    );
    if (!type.library) return this.visitMembers(type, start, variable.path, false);
    if (!hasTag(type, "smart_pointer", "array") && !memberTagged(type, "engaged")) return;
    const content = membersOf(type).find(({ field, quiet }) => !quiet && this.mayHold(field.type));
    if (content) this.visit(content.field.type, start + content.offset, variable);
  }

  private visitMembers(type: RecordType, start: number, owner: string, withLibrarys: boolean): void {
    for (const { field, offset, owner: declarer } of membersOf(type)) {
      if (declarer.library && !withLibrarys) continue;
      const path = [owner, field.name].filter(Boolean).join(".");
      this.visit(field.type, start + offset, { path, declaration: field.declaration });
    }
  }

  private heldAt(type: RecordType, start: number): Held | undefined {
    const { hierarchy, events } = this.design.simulation;
    const object = baseTagged(type, "object");
    if (object) return hierarchy.at(start + object.offset);
    return hasTag(type, "event") ? events.known(start + (baseTagged(type, "event")?.offset ?? 0)) : undefined;
  }

  /** The addresses of the objects in an `sc_vector`. */
  private vectorElements(type: RecordType, start: number): number[] {
    const list = memberTagged(type, "vector_elements");
    const layout = list?.field.type;
    if (!list || layout?.kind !== "record") return [];
    const at = (role: "size" | "elements" | "inline_elements") =>
      start + list.offset + memberTagged(layout, role)!.offset;
    const first = this.state.pointer(at("elements")) || at("inline_elements");
    const length = Number(this.state.load("i32", at("size")));
    return Array.from({ length }, (_, index) => this.state.pointer(first + 8 * index));
  }

  private mayHold(type: DataType): boolean {
    let may = this.promising.get(type);
    if (may !== undefined) return may;
    if (type.kind === "array") may = this.mayHold(type.element);
    else if (type.kind !== "record") may = type.kind === "pointer";
    else if (isSequence(type)) may = !hasTag(type, "string");
    else
      may =
        hasTag(type, "object", "event") ||
        (!type.isUnion && membersOf(type).some(({ field }) => this.mayHold(field.type)));
    this.promising.set(type, may);
    return may;
  }
}
