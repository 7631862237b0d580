// Moves a callee's statements to the registers, slots and blocks that they have inside its caller.
import type { Call, Instruction, Site, Terminator, Value } from "./ir";
import { retargeted, withOperands, withParts } from "./visitors";

export interface Relocation {
  /** What to add to a register's number, and to a slot's offset. */
  readonly registers: number;
  readonly frame: number;
  /** The user's call that all of it belongs to. */
  readonly site: Site | undefined;
}

export function moved(value: Value, copy: Relocation): Value {
  if (value.op === "register") return { ...value, index: value.index + copy.registers };
  if (value.op === "slot") return { ...value, slot: { ...value.slot, offset: value.slot.offset + copy.frame } };
  const result = withParts(value, (part) => moved(part, copy));
  return result.op === "load" || result.op === "binary" ? { ...result, site: copy.site ?? result.site } : result;
}

export function movedInstruction(instruction: Exclude<Instruction, Call>, copy: Relocation): Instruction {
  const site = copy.site ?? ("site" in instruction ? instruction.site : undefined);
  switch (instruction.op) {
    case "assign":
      return { ...instruction, register: instruction.register + copy.registers, value: moved(instruction.value, copy) };
    case "store":
      return { ...instruction, address: moved(instruction.address, copy), value: moved(instruction.value, copy), site };
    case "copy":
      return { ...instruction, to: moved(instruction.to, copy), from: moved(instruction.from, copy), site };
    case "zero":
      return { ...instruction, address: moved(instruction.address, copy) };
    case "tables":
      return { ...instruction, object: moved(instruction.object, copy) };
    case "unmodelled":
      return instruction;
  }
}

export function movedTerminator(terminator: Terminator, copy: Relocation, at: (block: number) => number): Terminator {
  return withOperands(retargeted(terminator, at), (operand) => moved(operand, copy));
}
