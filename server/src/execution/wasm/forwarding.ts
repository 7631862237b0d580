// Hands what a function stores in its own frame to its later loads, in registers.
//
// An `sc_uint` and the proxy of a part select are such locals, and the engine does not look through memory. Every
// store is kept, so the frame is always as JavaScript expects it.
import { SCALAR_BYTES, type Scalar } from "../../ir/data-type";
import type { BasicBlock, Body, Call, Instruction, Register, Site, Terminator, Value } from "../../ir/ir";
import { withOperands, withParts } from "../../ir/visitors";
import { isOfKind } from "../../model/intrinsics";
import type { Plan, Unit } from "./planner";
import { riskySiteOf } from "./sites";

type SlotAddress = Value & { op: "slot" };

/** A scalar in the frame, and the new register that may hold it too. */
interface Field {
  readonly offset: number;
  readonly type: Scalar;
  readonly register: number;
}

/** By register: the place in the frame that it points to. The register of a field has an entry while it is up to date. */
type Facts = Map<number, SlotAddress | undefined>;

/** The blocks and the registers of the unit's body keep their numbers. */
export function forwardedBodyOf(unit: Unit): Body {
  return unit.body.frameSize === 0 ? unit.body : new Forwarder(unit).result();
}

class Forwarder {
  private readonly registers: Register[];
  private readonly fields: Field[] = [];
  private facts: Facts = new Map();

  constructor(private readonly unit: Unit) {
    this.registers = [...unit.body.registers];
  }

  result(): Body {
    const { unit, registers } = this;
    const blocks = [...unit.body.blocks];
    // Nothing is known where a thread goes on, since JavaScript may have run it up to there.
    const entries = [0, ...Array.from(unit.waits, (block) => unit.after(block))];
    const atEntry = new Map(entries.map((block) => [block, new Map() as Facts]));
    const pending = new Set(entries);
    for (const block of pending) {
      pending.delete(block);
      if (!unit.plans[block] || unit.plans[block].kind === "leaves") continue;
      this.facts = new Map(atEntry.get(block));
      blocks[block] = this.block(block);
      for (const next of unit.successorsOf(block)) {
        const known = atEntry.get(next);
        if (!known) atEntry.set(next, new Map(this.facts));
        if (!known || keepCommon(known, this.facts)) pending.add(next);
      }
    }
    return { ...unit.body, registers, blocks };
  }

  private block(block: number): BasicBlock {
    const { instructions, terminator } = this.unit.body.blocks[block]!;
    const forwarded = instructions.flatMap((instruction) => this.apply(this.statement(instruction), block));
    return { instructions: forwarded, terminator: this.statement(terminator) };
  }

  /** Notes what an instruction changes, and returns what stands for it. */
  private apply(instruction: Instruction, block: number): Instruction[] {
    switch (instruction.op) {
      case "assign":
        if (instruction.value.op === "slot" && this.registers[instruction.register]!.type === "ptr")
          this.facts.set(instruction.register, instruction.value);
        else this.facts.delete(instruction.register);
        break;
      case "store":
        return this.store(instruction);
      case "copy":
        this.overwrite(instruction.to, instruction.size);
        break;
      case "zero":
        this.overwrite(instruction.address, instruction.size);
        break;
      case "call":
        if (mayWriteFrame(instruction, this.unit.plans[block]!)) this.overwrite();
        this.facts.delete(instruction.result ?? -1);
        break;
      default:
        this.overwrite();
    }
    return [instruction];
  }

  private store(store: Instruction & { op: "store" }): Instruction[] {
    const { address, value } = store;
    const { type } = value;
    this.overwrite(address, SCALAR_BYTES[type]);
    if (address.op !== "slot") return [store];
    const { offset } = address.slot;
    let field = this.fieldAt(offset, type);
    if (!field) this.fields.push((field = { offset, type, register: this.registers.push({ type }) - 1 }));
    const { register } = field;
    this.facts.set(register, value.op === "slot" ? value : undefined);
    return [
      { op: "assign", register, value },
      { ...store, value: { op: "register", type, index: register } },
    ];
  }

  /** An address that is not known may be any in the frame. */
  private overwrite(address?: Value, size = 0): void {
    const start = address?.op === "slot" ? address.slot.offset : undefined;
    for (const { offset, type, register } of this.fields) {
      if (start === undefined || (offset < start + size && start < offset + SCALAR_BYTES[type]))
        this.facts.delete(register);
    }
  }

  private fieldAt(offset: number, type: Scalar): Field | undefined {
    return this.fields.find((field) => field.offset === offset && field.type === type);
  }

  private statement<Statement extends Instruction | Terminator>(statement: Statement): Statement {
    const site = riskySiteOf(statement);
    return withOperands(statement, (operand) => this.value(operand, site));
  }

  /** What can still fault takes the site of the whole statement, so that a fault keeps its place. */
  private value(original: Value, site: Site | undefined): Value {
    const value = withParts(original, (part) => this.value(part, site));
    switch (value.op) {
      case "register":
        return this.facts.get(value.index) ?? value;
      case "offset": {
        const { base, bytes } = value;
        if (base.op !== "slot") return value;
        const offset = base.slot.offset + bytes;
        // Beyond the frame an access can fault, and so needs its site.
        return offset >= 0 && offset < this.unit.body.frameSize
          ? { ...base, slot: { ...base.slot, offset } }
          : original;
      }
      case "load": {
        const { address, type } = value;
        const field = address.op === "slot" ? this.fieldAt(address.slot.offset, type) : undefined;
        if (!field || !this.facts.has(field.register)) return { ...value, site };
        return this.facts.get(field.register) ?? { op: "register", type, index: field.register };
      }
      case "binary":
        return { ...value, site };
      default:
        return value;
    }
  }
}

/** The scheduler writes nothing in its caller's frame, but for the functions of <string.h>. */
function mayWriteFrame({ callee }: Call, { kind }: Plan): boolean {
  const intrinsic = callee.kind === "direct" ? callee.target.intrinsic : undefined;
  if (kind === "scheduler") return intrinsic === undefined || isOfKind(intrinsic, "bytes");
  return kind !== "instruction" && kind !== "ignored";
}

/** Drops the facts that another way into a block does not share. Says whether there were any. */
function keepCommon(facts: Facts, other: Facts): boolean {
  const { size } = facts;
  for (const [register, address] of facts) {
    if (!other.has(register) || other.get(register)?.slot.offset !== address?.slot.offset) facts.delete(register);
  }
  return facts.size < size;
}
