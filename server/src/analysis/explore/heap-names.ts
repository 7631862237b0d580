// Names a place on the heap that no variable spells out: a guest's RAM by its pointer and the address, `ram[0x8010]`.
import type { DataType } from "../../ir/data-type";
import { getterOf, hasTag } from "../../ir/layout";
import { completeObject } from "../../kernel/elaboration/objects";
import type { Simulation } from "../../kernel/simulation";
import type { LiveBlock, MachineState } from "../../execution/inspect/state";
import { MachineObjects } from "../../execution/symbolic/machine-objects";
import { pointerOffsets } from "../effects/objects";
import { reach } from "./heap-paths";
import { placeAt } from "../../execution/inspect/places";
import type { SimObject } from "../../kernel/model";
import { UNSPOKEN_PREFIX, type Variable, variableAt } from "./variables";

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

/** By allocation: the names that were found in one delta cycle. Both orders then call a thing the same. */
const paths = new WeakMap<object, { readonly deltaCount: number; readonly names: Map<number, Variable | undefined> }>();

function byPath(
  simulation: Simulation,
  state: MachineState,
  address: number,
  { allocation }: LiveBlock,
  known: Variable | undefined,
): Variable | undefined {
  const { deltaCount, hierarchy, machine, current } = simulation;
  if (paths.get(allocation)?.deltaCount !== deltaCount) paths.set(allocation, { deltaCount, names: new Map() });
  const { names } = paths.get(allocation)!;
  if (names.has(address)) return names.get(address);
  const inModules = (modules: readonly SimObject[]) =>
    modules.flatMap((root) => {
      const object = root.destroyed ? undefined : completeObject(simulation, root);
      return object ? { ...object, root, name: "" } : [];
    });
  const inVariables = () => {
    const objects = new MachineObjects(machine);
    const own = [...objects.globals(), ...objects.locals].filter(({ global, local }) => !(global ?? local!.of).library);
    return own.flatMap(({ global, local, type, start }) => {
      const name = global ? global.name.replace(UNSPOKEN_PREFIX, "") : local!.slot.name;
      return name && type && !hasTag(type, "module") ? { root: undefined, name, type, start } : [];
    });
  };
  const nearest = known?.module ?? current?.module;
  const found =
    reach(state, inModules(nearest ? [nearest] : []), address) ??
    (known?.module
      ? undefined
      : reach<SimObject | undefined>(state, [...inModules(hierarchy.modules), ...inVariables()], address));
  const { root: module, name, type, start } = found ?? {};
  names.set(
    address,
    found && { declaration: undefined, arbitrated: false, ...known, module, name: name!, type, start: start! },
  );
  return names.get(address);
}

/** One of a payload, by the function that gives it. */
function attributeAt(state: MachineState, address: number, known: Variable): Variable | undefined {
  const place = placeAt(state, address);
  const part = place?.parts.find(({ member }) => member?.field.tags.includes("has_getter"));
  if (!part) return undefined;
  const isPointedTo = place!.root.kind === "heap" && place!.parts[1] === part;
  const name = `${known.name}${isPointedTo ? "->" : "."}${getterOf(part.member!.field)}`;
  return { ...known, name, type: part.type, start: part.start };
}

/** `known` is what `variableAt` gives. Undefined where that says enough. */
export function shownAt(
  simulation: Simulation,
  state: MachineState,
  address: number,
  known: Variable | undefined,
): Variable | undefined {
  const block = state.blockAt(address);
  const attribute = known && attributeAt(state, address, known);
  if (attribute) return attribute;
  if (known?.module) {
    // A channel on the heap has a name of its own, but mostly a generated one.
    const isApart = block && state.blockAt(known.module.address)?.start !== block.start;
    const reached = isApart ? byPath(simulation, state, address, block, known) : undefined;
    return reached && { ...known, module: reached.module, name: reached.name };
  }
  if (known?.declaration) return block && byPath(simulation, state, address, block, known);
  const nowhere = { module: undefined, start: address, type: undefined, declaration: undefined, arbitrated: false };
  if (!block)
    return known ? undefined : { ...nowhere, name: `the byte at 0x${address.toString(16)}`, isNameless: true };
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
    if (owner && isIndexed && size > type.size)
      return { ...owner, ...element, name: `${owner.name}[${position}]`, isMemory };
  }
  // What the library does within a container goes by the container.
  if (known?.name === known?.container && known) return undefined;
  const reached = byPath(simulation, state, address, block, known);
  if (reached ?? known) return reached;
  return { ...nowhere, name: size > type.size ? `(new ${type.name}[])[${position}]` : `new ${type.name}` };
}
