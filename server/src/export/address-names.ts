// Names addresses as the source would: `top.cpu.regs[3]`.
import { baseTagged } from "../ir/layout";
import type { Design } from "../kernel/elaboration/design";
import { nameOf, placeAt, visiblePart, type Part, type Place } from "../execution/inspect/places";
import { MachineState } from "../execution/inspect/state";

export class AddressNames {
  readonly state: MachineState;

  constructor(private readonly design: Design) {
    this.state = new MachineState(design.machine);
  }

  /** Of the innermost variable there that is not inside one of the library's classes. */
  at(address: number): string | undefined {
    const place = placeAt(this.state, address);
    return place && this.of(visiblePart(place));
  }

  of(place: Place): string | undefined {
    return nameOf(place, (part) => this.objectName(part));
  }

  private objectName({ type, start }: Part): string | undefined {
    const base = baseTagged(type, "object");
    return base && this.design.simulation.hierarchy.at(start + base.offset)?.name;
  }
}
