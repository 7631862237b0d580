// Finds the typed objects of a concrete machine: its globals, its heap blocks and the locals of its waiting threads.
import type { Global, IrFunction, Slot } from "../../ir/ir";
import { lastStartingBy } from "../address-space";
import type { Machine } from "../machine";
import { QUIET } from "../memory";
import type { MemoryObject } from "../../ir/layout";

export interface MachineObject extends MemoryObject {
  readonly global?: Global;
  readonly local?: { readonly slot: Slot; readonly of: IrFunction };
}

/** As it is now. The address may lie in the padding behind it. */
export function globalOrBlockAt({ space, heap }: Machine, address: number): MachineObject | undefined {
  const region = space.regionAt(address);
  if (region?.owner.kind === "global") {
    const { global } = region.owner;
    return {
      start: region.start,
      size: Math.max(global.type.size, global.bytes?.length ?? 0),
      type: global.type,
      global,
    };
  }
  const block = heap.blockAt(address);
  return block?.allocation && { start: block.start, size: block.allocation.size, type: block.allocation.type };
}

/** The machine must not run while this is in use, but for the initialisers of globals. */
export class MachineObjects {
  private readonly known = new Map<number, MachineObject>();
  private readonly byAddress = new Map<number, MachineObject>();
  readonly locals: readonly MachineObject[];
  private knownGlobals: { readonly reserved: number; readonly found: readonly MachineObject[] } | undefined;

  constructor(readonly machine: Machine) {
    this.locals = machine.threads
      .flatMap((thread) => [...thread.frames()])
      .flatMap(({ base, routine }) =>
        (base === 0 ? [] : routine.body!.slots).map((slot) => ({
          start: base + slot.offset,
          size: slot.type.size,
          type: slot.type,
          local: { slot, of: routine.target },
        })),
      )
      .sort((a, b) => a.start - b.start);
  }

  at(address: number): MachineObject | undefined {
    let object = this.byAddress.get(address);
    if (!object && (object = this.search(address))) this.byAddress.set(address, object);
    return object;
  }

  private search(address: number): MachineObject | undefined {
    const isLocal = this.machine.space.regionAt(address)?.owner.kind === "stack";
    const found = isLocal ? lastStartingBy(this.locals, address) : globalOrBlockAt(this.machine, address);
    if (!found) return undefined;
    const object = this.known.get(found.start) ?? found;
    this.known.set(object.start, object);
    return address < object.start + object.size ? object : undefined;
  }

  /** The globals that have been used so far. */
  globals(): readonly MachineObject[] {
    const { space, memory } = this.machine;
    const reserved = space.used.reduce((sum, { top }) => sum + top, 0);
    if (this.knownGlobals?.reserved === reserved) return this.knownGlobals.found;
    const found: MachineObject[] = [];
    for (let region = space.regionAt(memory.sharedStart); region; region = space.regionAt(region.end)) {
      if (region.owner.kind === "global" && !region.owner.global.bytes)
        found.push(...[this.at(region.start) ?? []].flat());
    }
    this.knownGlobals = { reserved, found };
    return found;
  }

  /** Unsigned, and unseen by any observer. */
  read(address: number, size: number): bigint {
    return this.machine.memory
      .bytes(address, size, QUIET)
      .reduceRight((value, byte) => (value << 8n) | BigInt(byte), 0n);
  }
}
