// The state in which two segments start: what never changes is its elaborated value, and the rest has its source name.
import type { DataType } from "../../ir/data-type";
import { addNew } from "../../base/sets";
import { bodyOf, type Frame, type Frames } from "../../execution/symbolic/frames";
import { isSigned, typeOf, widthOf } from "../../execution/symbolic/scalars";
import type { Leaf } from "../../execution/symbolic/state";
import { leafAt, type LeafPlace, type MemoryObject, type PathStep, hasTag } from "../../ir/layout";
import { isShapeField, smallInteger } from "../../execution/symbolic/library-types";

import { concat, extract, resize } from "../../execution/symbolic/terms/bits";
import { equal } from "../../execution/symbolic/terms/comparison";
import { ite } from "../../execution/symbolic/terms/logic";
import { isConstant, type Term, type TermTable, type Variable } from "../../execution/symbolic/terms/term";
import type { Naming, Spelling } from "../pairs/naming";
import type { Processes } from "../pairs/processes";
import type { LocalNames } from "./local-names";

/** Where a variable lies, at its indices: from bit `shift` of some bytes on. */
export type Binding = (indices: readonly bigint[]) => { address: number; size: number; shift: number } | undefined;

type Shape = Omit<Variable, "key" | "spelling">;

/** How the source names a leaf of a block that the machine does not hold. */
export interface AbstractName extends Pick<Variable, "firstSpelling" | "guard"> {
  readonly spelling: Spelling | undefined;
}

/** A container's size has no more, so that adding to it never wraps. */
const SIZE_BITS = 31;
const TICKS = ".value()";

/** An array of up to this many constants or objects is read at an unknown index as a choice among its elements. */
const LONGEST_CHOICE = 32;

export function shapeOf(type: DataType | undefined, size: number): Shape {
  if (type?.kind !== "scalar") return { width: size * 8, reading: type ? "pointer" : "unsigned" };
  const { scalar, enumerators } = type;
  const reading =
    scalar === "bool"
      ? "bool"
      : scalar === "ptr"
        ? "pointer"
        : scalar[0] === "f"
          ? "float"
          : isSigned(scalar)
            ? "signed"
            : "unsigned";
  return { width: widthOf(scalar), reading, enumerators };
}

/** The user's code need not be able to name the library's enumerators without it. */
function withNamespace(shape: Shape, type: DataType | undefined): Shape {
  const namespace = type?.name.slice(0, type.name.lastIndexOf(":") + 1) ?? "";
  return { ...shape, enumerators: shape.enumerators?.map(({ name, value }) => ({ name: namespace + name, value })) };
}

export class Unknowns {
  readonly bindings = new Map<string, Binding>();
  readonly registers = new Set<Variable>();
  private readonly variables = new Map<string, Variable>();
  private readonly keys = new Set<string>();

  constructor(
    private readonly processes: Processes,
    private readonly naming: Naming,
    private readonly locals: LocalNames,
    private readonly table: TermTable,
  ) {}

  /** The same variable for the same `identity`. */
  variable(identity: string, shape: Shape, spelling?: readonly string[], binding?: Binding): Variable {
    let variable = this.variables.get(identity);
    if (variable) return variable;
    const name = spelling?.join("");
    const isNamed = name !== undefined && !this.keys.has(name);
    variable = { ...shape, key: isNamed ? name : `?${this.variables.size}`, spelling: isNamed ? spelling : undefined };
    this.variables.set(identity, variable);
    this.keys.add(variable.key);
    if (binding) this.bindings.set(variable.key, binding);
    return variable;
  }

  register(frame: Frame, index: number): Term {
    const register = bodyOf(frame).registers[index]!;
    const shape = { ...shapeOf(typeOf(register), 8), width: widthOf(register.type) };
    const name = this.locals.nameOf(frame, register.name);
    // The parameters of two functions that are called in turn may have one name.
    const identity =
      frame.caller || name === undefined ? `${frame.id} ${index}` : `${frame.owner} ${name} ${typeOf(register).name}`;
    const variable = this.variable(`register ${identity}`, shape, name === undefined ? undefined : [name]);
    this.registers.add(variable);
    return this.table.variable(variable);
  }

  /** False where another variable has that name. */
  claim(name: string): boolean {
    return addNew(this.keys, name);
  }

  leaf(leaf: Leaf, frames: Frames, abstract?: AbstractName): Term {
    const { family, indices, address } = leaf;
    const { object, place, dimensions } = family;
    const frame = frames.frameAt(object.start);
    const open = indices.findIndex((index) => !isConstant(index));
    const at = (values: readonly Term[]): number =>
      values.reduce(
        (sum, index, i) => sum + (isConstant(index) ? Number(index.value) * dimensions[i]!.stride : 0),
        family.start,
      );
    const first = at(indices);
    const fixed = !frame && !abstract && this.isFixed(first, place);
    if (address !== undefined && fixed)
      return this.table.constant(this.processes.design.objects.read(address, place.size), place.size * 8);
    const { path, bitFields } = leafAt(object, first - object.start);
    const root = () => (frame ? this.slotName(frame, object) : this.naming.root(object));
    const spelling = abstract ? abstract.spelling : this.naming.spell(object, path, root(), true);
    const openFrom = spelling?.openFrom ?? 0;
    if (open >= 0 && (fixed || open < openFrom) && dimensions[open]!.length <= LONGEST_CHOICE) {
      const choices = Array.from({ length: dimensions[open]!.length }, (_, i) =>
        indices.with(open, this.table.constant(i, 64)),
      );
      const values = choices.map((each) =>
        this.leaf({ family, indices: each, address: each.every(isConstant) ? at(each) : undefined }, frames),
      );
      return values.reduceRight((rest, value, i) => ite(equal(indices[open]!, choices[i]![open]!), value, rest));
    }
    const from = open >= 0 && open < openFrom ? 0 : openFrom;
    const base = at(indices.slice(0, from));
    const pieces = spelling?.isWhole && from === openFrom ? spelling.pieces : undefined;
    const make = (
      part: string,
      shape: Shape,
      name: readonly string[] | undefined,
      offset: number,
      size: number,
      shift = 0,
    ): Term => {
      const binding: Binding = (values) => {
        const within = values.every((value, i) => value < dimensions[from + i]!.length);
        const start = values.reduce(
          (sum, value, i) => sum + Number(value) * dimensions[from + i]!.stride,
          base + offset,
        );
        return within ? { address: start, size, shift } : undefined;
      };
      const { firstSpelling, guard } = part === "" && bitFields.length === 0 && place.type ? (abstract ?? {}) : {};
      const variable = this.variable(
        `${base + offset} ${from} ${part}`,
        { ...shape, firstSpelling, guard },
        name,
        frame || abstract ? undefined : binding,
      );
      return this.table.variable(variable, indices.slice(from));
    };
    if (bitFields.length > 0) {
      let byte = make("", { width: 8, reading: "unsigned" }, undefined, 0, 1);
      for (const { member, shift } of bitFields) {
        const { name, type, bits } = member.field;
        const shape = { ...shapeOf(type, type.size), width: bits!.width, typeWidth: type.size === 8 ? 64 : 16 };
        const spelled = pieces?.with(-1, pieces.at(-1) === "" ? name : `${pieces.at(-1)!}.${name}`);
        const field = make(name, shape, spelled, (shift - bits!.shift) / 8, type.size, bits!.shift);
        const [low, high] = [Math.max(shift, 0), Math.min(shift + bits!.width, 8)];
        const parts = [
          high < 8 && extract(byte, high, 8 - high),
          extract(field, low - shift, high - low),
          low > 0 && extract(byte, 0, low),
        ];
        byte = concat(parts.filter((part) => part !== false));
      }
      return byte;
    }
    const last = path.at(-1);
    const small = last?.kind === "field" && hasTag(last.record, "integer") ? smallInteger(last.record) : undefined;
    if (small && last?.kind === "field" && isShapeField(last.record, last))
      return this.table.constant(small.width, place.size * 8);
    if (last?.kind === "field" && last.field.tags.includes("size") && hasTag(last.record, "container")) {
      const zeroSpelling = pieces?.with(-1, `${pieces.at(-1)!.slice(0, -"size()".length)}empty()`);
      const size = make(
        "",
        { width: SIZE_BITS, reading: "unsigned", typeWidth: 64, zeroSpelling },
        pieces,
        0,
        place.size,
      );
      return resize(size, place.size * 8, false);
    }
    // The only bookkeeping that users can ask for is a count, which no more wraps than a size does.
    if (last?.kind === "field" && last.quiet && last.field.tags.includes("has_getter"))
      return resize(make("", { width: SIZE_BITS, reading: "unsigned" }, pieces, 0, place.size), place.size * 8, false);
    const shape: Shape = small
      ? { width: small.width, reading: small.signed ? "signed" : "unsigned", typeWidth: 64 }
      : last?.kind === "field" && last.owner.library
        ? withNamespace(shapeOf(place.type, place.size), place.type)
        : shapeOf(place.type, place.size);
    const isTime = last?.kind === "field" && last.record.tags.includes("time") && pieces?.at(-1)!.endsWith(TICKS);
    const timeSpelling = isTime ? pieces!.with(-1, pieces!.at(-1)!.slice(0, -TICKS.length)) : undefined;
    const isNameable = place.type !== undefined || (object.type === undefined && path.length === 1);
    return resize(
      make("", { ...shape, timeSpelling }, isNameable ? pieces : undefined, 0, place.size),
      place.size * 8,
      shape.reading === "signed",
    );
  }

  private isFixed(address: number, { path, size, type }: LeafPlace): boolean {
    const last: PathStep | undefined = path.at(-1);
    if (last?.kind === "field" && type && isShapeField(last.record, last) && type.kind !== "pointer") return true;
    const isTable = !type && size === 8;
    return isTable || !this.processes.analysis.store.mayChange(address, size);
  }

  private slotName(frame: Frame, object: MemoryObject): string | undefined {
    const slot = bodyOf(frame).slots.find(({ offset }) => frame.base + offset === object.start);
    return this.locals.nameOf(frame, slot?.name);
  }
}
