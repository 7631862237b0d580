// Reads generic payloads and DMI descriptors out of the model's memory.
import type { MachineState } from "../../../execution/inspect/state";
import type { DataType } from "../../../ir/data-type";
import { membersOf } from "../../../ir/layout";
import type { ScalarValue } from "../../../ir/scalars";
import { type Attribute, attributeAmong } from "../../../model/monitored";

/** The numbers of IEEE 1666's enumerations. */
export const Command = { read: 0, write: 1, ignore: 2 } as const;
export const Status = { ok: 1, incomplete: 0 } as const;
export const Phase = { uninitialised: 0, beginRequest: 1, endRequest: 2, beginResponse: 3, endResponse: 4 } as const;
export const Answer = { accepted: 0, updated: 1, completed: 2 } as const;
export const BYTE_ENABLED = 0xff;

/** The attributes that only the initiator may set, and only before it sends the payload. */
export const FIXED_ATTRIBUTES = [
  "command",
  "data_pointer",
  "data_length",
  "streaming_width",
  "byte_enable_pointer",
  "byte_enable_length",
] as const satisfies readonly Attribute[];

export type Request = Readonly<Record<(typeof FIXED_ATTRIBUTES)[number], number>>;

export const isFixed = (attribute: Attribute): attribute is keyof Request =>
  FIXED_ATTRIBUTES.includes(attribute as keyof Request);

export class Attributes {
  private readonly offsets = {} as Record<Attribute, number>;

  constructor(
    private readonly state: MachineState,
    types: readonly DataType[],
  ) {
    for (const { field, offset } of types.flatMap((type) => (type.kind === "record" ? membersOf(type) : []))) {
      const attribute = attributeAmong(field.tags);
      if (attribute) this.offsets[attribute] = offset;
    }
  }

  /** A pointer, an enumerator or a count. */
  number(object: number, attribute: Attribute): number {
    return this.state.pointer(object + this.offsets[attribute]);
  }

  address(object: number, attribute: "address" | "start_address" | "end_address" = "address"): ScalarValue {
    return this.state.load("u64", object + this.offsets[attribute]);
  }

  request(payload: number): Request {
    return {
      command: this.number(payload, "command"),
      data_pointer: this.number(payload, "data_pointer"),
      data_length: this.number(payload, "data_length"),
      streaming_width: this.number(payload, "streaming_width"),
      byte_enable_pointer: this.number(payload, "byte_enable_pointer"),
      byte_enable_length: this.number(payload, "byte_enable_length"),
    };
  }
}
