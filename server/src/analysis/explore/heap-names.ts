// Names a place on the heap that no variable spells out: a guest's RAM by its pointer and the address, `ram[0x8010]`.
import type { DataType } from "../../ir/data-type";
import { hasTag } from "../../ir/layout";
import { completeObject } from "../../kernel/elaboration/objects";
import type { Simulation } from "../../kernel/simulation";
import type { LiveBlock, MachineState } from "../../execution/inspect/state";
import { MachineObjects } from "../../execution/symbolic/machine-objects";
import { pointerOffsets } from "../effects/objects";
import { type Variable, variableAt } from "./variables";

/** From so many elements on, a vector is a memory, whose addresses matter and read best in hexadecimal. */
const SMALLEST_MEMORY = 256;
const BYTE: DataType = { kind: "scalar", scalar: "u8", id: 0, name: "unsigned char", size: 1 };

/** By allocation: the address of the pointer that names the block. */
const owners = new WeakMap<object, number | undefined>();

/** A member of a module, or a global, that points to a block. Others may have been lent it, as for DMI. */
function findOwner(simulation: Simulation, state: MachineState, { start, allocation }: LiveBlock): number | undefined {
  const { machine, hierarchy } = simulation;
  const maker = machine.program.siteById(allocation.site)?.owner.owner;
  const modules = hierarchy.modules.flatMap((module) => completeObject(simulation, module) ?? []);
  const globals = new MachineObjects(machine).globals().filter(({ global }) => !global!.library);
  const isMaker = (type: DataType) =>
    type === maker || (type.kind === "record" && type.bases().some((base) => base.type === maker));
  for (const holder of [...modules.filter(({ type }) => isMaker(type)), ...globals, ...modules]) {
    const offset = pointerOffsets(holder.type!).find((at) => state.pointer(holder.start + at) === start);
    if (offset !== undefined) return holder.start + offset;
  }
  return undefined;
}

/** `known` is what `variableAt` gives. Undefined where that says enough. */
export function shownAt(
  simulation: Simulation,
  state: MachineState,
  address: number,
  known: Variable | undefined,
): Variable | undefined {
  if (known?.module || known?.declaration) return undefined;
  const block = state.blockAt(address);
  const nowhere = { module: undefined, start: address, type: undefined, declaration: undefined, arbitrated: false };
  if (!block) return known ? undefined : { ...nowhere, name: `the byte at 0x${address.toString(16)}` };
  const { allocation } = block;
  const { type = BYTE, size } = allocation;
  const index = Math.floor((address - block.start) / (type.size || 1));
  const isMemory = size >= SMALLEST_MEMORY * type.size;
  const position = isMemory ? `0x${index.toString(16)}` : String(index);
  if (type.kind === "scalar") {
    if (!owners.has(allocation)) owners.set(allocation, findOwner(simulation, state, block));
    const pointer = owners.get(allocation);
    const owner = pointer === undefined ? undefined : variableAt(simulation, state, pointer);
    const isIndexed =
      owner?.type?.kind === "pointer" || (isMemory && hasTag(owner?.type, "contiguous", "smart_pointer"));
    const element = { type, start: block.start + index * type.size };
    if (owner && isIndexed && size > type.size) return { ...owner, ...element, name: `${owner.name}[${position}]` };
  }
  if (known) return undefined;
  return { ...nowhere, name: size > type.size ? `(new ${type.name}[])[${position}]` : `new ${type.name}` };
}
