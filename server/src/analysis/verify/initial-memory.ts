// The memory from which verification starts: as elaboration left it, with an arbitrary value in each member that it never wrote.
import type { Design } from "../../kernel/elaboration/design";
import { ByteSet } from "../effects/byte-set";
import type { Witness } from "../explore/witness";
import { markedAtEnd } from "../../execution/symbolic/bounds";
import { Stuck, type Leaf } from "../../execution/symbolic/state";
import { leafAt, type LeafPlace } from "../../ir/layout";
import type { MachineObjects } from "../../execution/symbolic/machine-objects";
import { zeroExtend } from "../../execution/symbolic/terms/bits";
import { equal } from "../../execution/symbolic/terms/comparison";
import { bitwise, ite } from "../../execution/symbolic/terms/logic";
import { evaluate, type Valuation } from "../../execution/symbolic/terms/rewriting";
import { isConstant, type Term, type TermTable } from "../../execution/symbolic/terms/term";
import type { Unwritten } from "../../execution/sanitizer/faults";
import { UnwrittenValues } from "./unwritten-values";

/** An array that is read at an unknown index is a choice among its runs of equal elements. */
const MOST_RUNS = 1024;
const MOST_ELEMENTS = 1 << 17;

/** The bytes that elaboration wrote. */
export class Written {
  private readonly bytes = new ByteSet();

  /** Whether a number among the user's members holds whatever lay there before. Globals start as zero. */
  isUninitialised(objects: MachineObjects, address: number): boolean {
    const object = this.bytes.hasAny(address, address + 1) ? undefined : objects.at(address);
    if (!object || object.global) return false;
    const { path, type } = leafAt(object, address - object.start);
    const member = path.findLast((step) => step.kind === "field");
    return member?.owner.library === false && type?.kind === "scalar" && type.scalar !== "ptr";
  }

  add(address: number, size: number): void {
    this.bytes.add(address, address + size);
  }
}

/** What was seen of elaboration. With it, a search also looks for uses of uninitialised members and of stray pointers. */
export interface Elaborated {
  readonly written: Written;
  /** As `ElaborationSteps.ends`. */
  readonly ends: ReadonlyMap<number, number>;
}

export class InitialMemory {
  /** The variable of each uninitialised member that has been read, with its address. */
  readonly arbitrary = new Map<Term, { readonly address: number; readonly size: number }>();

  readonly unwritten: UnwrittenValues;

  /** Without `elaborated`, every member starts as zero, as it does in a run. */
  constructor(
    private readonly design: Design,
    private readonly objects: MachineObjects,
    private readonly elaborated: Elaborated | undefined,
    private readonly table: TermTable,
  ) {
    this.unwritten = new UnwrittenValues(table, design.program);
  }

  read({ family, indices }: Leaf): Term {
    const { dimensions, place } = family;
    let visits = 0;
    const within = (address: number, depth: number): Term => {
      const index = indices[depth];
      if (!index) return this.at(address, place, family.start);
      const { length, stride } = dimensions[depth]!;
      if (isConstant(index)) return within(address + Number(index.value) * stride, depth + 1);
      if ((visits += length) > MOST_ELEMENTS) throw new Stuck("a large array is read at an unknown index");
      const elements = Array.from({ length }, (_, i) => within(address + i * stride, depth + 1));
      const others = [...elements.entries()].filter(([, element]) => element !== elements.at(-1));
      if (others.length > MOST_RUNS) throw new Stuck("a large array is read at an unknown index");
      return others.reduceRight(
        (rest, [i, element]) => ite(equal(index, this.table.constant(i, 64)), element, rest),
        elements.at(-1)!,
      );
    };
    return within(family.start, 0);
  }

  /** Each member goes by a module in the same object, since addresses mean nothing to another run. */
  forWitness(model: Valuation): NonNullable<Witness["initial"]> {
    const { modules } = this.design.simulation.hierarchy;
    return [...this.arbitrary].flatMap(([variable, { address, size }]) => {
      const value = evaluate(variable, model)!;
      const around = modules.filter((module) => this.objects.at(module.address) === this.objects.at(address));
      const module = around.findLast((each) => each.address <= address) ?? around[0];
      return module && value !== 0n
        ? { object: module.name, offset: address - module.address, size, value: String(value) }
        : [];
    });
  }

  /** A pointer of the user's counts as the end of an array where one of its kind came there. */
  private isEndOfArray(value: bigint, { type, path }: LeafPlace): boolean {
    const stride = type?.kind === "pointer" ? this.elaborated?.ends.get(Number(value)) : undefined;
    if (type?.kind !== "pointer" || stride === undefined) return false;
    return stride === type.target().size && !path.findLast((step) => step.kind === "field")?.owner.library;
  }

  /** The bits of a leaf that elaboration has left unwritten, and why. */
  private unwrittenAt(address: number, { type }: LeafPlace): { bits: bigint; cause: Unwritten } | undefined {
    const scalar = type?.kind === "scalar" ? type.scalar : type ? "ptr" : "u8";
    const { bits = 0n, cause } = (this.elaborated && this.design.machine.sanitizer?.marks.get(address, scalar)) ?? {};
    return cause?.kind === "unwritten" ? { bits, cause } : undefined;
  }

  private at(address: number, place: LeafPlace, first: number): Term {
    const { size, type } = place;
    const unwritten = this.unwrittenAt(address, place);
    if (!this.elaborated?.written.isUninitialised(this.objects, address)) {
      const value = this.objects.read(address, size);
      const constant = (bits: bigint) => this.table.constant(bits, size * 8);
      if (!unwritten) return constant(this.isEndOfArray(value, place) ? markedAtEnd(value) : value);
      const variable = this.unwritten.ofLeaf(place, address, first, unwritten.cause);
      return bitwise("or", [constant(value & ~unwritten.bits), bitwise("and", [variable, constant(unwritten.bits)])]);
    }
    const width = type?.kind === "scalar" && type.scalar === "bool" ? 1 : size * 8;
    const variable = this.table.variable({ key: `initial ${address}`, width, reading: "unsigned" });
    this.arbitrary.set(variable, { address, size });
    if (unwritten) this.unwritten.add(variable, unwritten.cause);
    return zeroExtend(variable, size * 8);
  }
}
