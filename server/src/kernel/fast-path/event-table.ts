// The open hash table in which the fast path finds an event's record by the address of its `sc_event`.
import type { Scratch } from "./scratch";
import type { Structs } from "./structs";

/** As in `event_at`. */
const HASH_FACTOR = 0x9e3779b1;

export class EventTable {
  private readonly slots: number;
  private readonly bits: number;

  /** `room` is for so many addresses, which keep their slots when their events go. */
  constructor(
    private readonly structs: Structs,
    scratch: Scratch,
    private room: number,
  ) {
    this.bits = 33 - Math.clz32(room);
    this.slots = scratch.zeroed(structs.slot.size * ((1 << this.bits) + room));
    structs.state.set(structs.address, { slots: this.slots, slotShift: 32 - this.bits });
  }

  get hasRoom(): boolean {
    return this.room > 0;
  }

  /** A record of 0 says that the event is gone. */
  set(address: number, record: number): void {
    const { slot } = this.structs;
    for (let index = Math.imul(address, HASH_FACTOR) >>> (32 - this.bits); ; index++) {
      const at = this.slots + index * slot.size;
      const found = slot.get(at, "address");
      if (found === 0) this.room--;
      if (found === 0 || found === address) return slot.set(at, { address, event: record });
    }
  }
}
