// The names by which the exported functions refer to addresses, to the scheduler's records and to virtual tables.
import type { Design } from "../../kernel/elaboration/design";
import type { PlacedTable, RecordType, VirtualTable } from "../../ir/data-type";
import type { Channel, SimEvent } from "../../kernel/model";
import { QUIET } from "../../execution/memory";
import { AddressNames } from "../address-names";
import { stemOf } from "../escaping";
import { startOfImage } from "./image";
import type { Recording } from "./recording";
import type { Wiring } from "./wiring";

const QUOTED_CHARACTERS = 24;

export class Symbols {
  /** The definitions of all names that were asked for. */
  readonly definitions: string[] = [];
  /** By their places in the runtime's arrays. That of events starts at 1. */
  readonly channels: Map<Channel, number>;
  readonly events: Map<SimEvent, number>;
  private readonly known = new Map<string, string>();
  private readonly names: AddressNames;

  constructor(
    private readonly design: Design,
    recording: Recording,
    private readonly tables: readonly VirtualTable[],
    readonly wiring: Wiring,
  ) {
    const { hierarchy, events, processes } = design.simulation;
    const channels = hierarchy.channels.filter(({ destroyed }) => !destroyed);
    // Those of a signal must follow each other.
    const all = new Set([
      ...channels.flatMap(({ signal }) => [signal?.changed, signal?.posedge, signal?.negedge]),
      ...[...recording.events].map((address) => events.known(address)),
      ...processes.flatMap(({ staticEvents }) => staticEvents),
    ]);
    this.channels = new Map(channels.map((channel, index) => [channel, index]));
    this.events = new Map([...all].filter((event) => event !== undefined).map((event, index) => [event, index + 1]));
    this.names = new AddressNames(design);
  }

  offset(address: number): number {
    return address - startOfImage(this.design);
  }

  /** For tables, where a name would not help. */
  pointer(address: number): string {
    return address === 0 ? "nullptr" : `memory + ${this.offset(address)}`;
  }

  address(address: number): string {
    const name = () => `${stemOf(this.describe(address))}_a${this.known.size}`;
    return this.define(`a${address}`, name, (own) => `const ptr ${own} = ${this.pointer(address)};`);
  }

  /** Undefined where elaboration made none there. */
  record(kind: "event" | "channel", address: number): string | undefined {
    const { events, hierarchy } = this.design.simulation;
    const item = kind === "event" ? events.known(address) : hierarchy.at(address);
    const index = kind === "event" ? this.events.get(item as SimEvent) : this.channels.get(item as Channel);
    if (index === undefined) return undefined;
    const type = kind === "event" ? "Event" : "Channel";
    const name = () => `${stemOf(item!.name)}_${kind}${index}`;
    return this.define(`${kind}${index}`, name, (own) => `constexpr ${type}& ${own} = ${kind}s[${index}];`);
  }

  isNoticed(address: number): boolean {
    const event = this.design.simulation.events.known(address);
    return !event || this.wiring.isNoticed(event);
  }

  /** The call that requests the update of the channel there. */
  request(address: number): string {
    const channel = this.design.simulation.hierarchy.at(address) as Channel;
    return `${channel.signal ? "request_signal_update" : "request_update"}(${this.channelNumber(this.wiring.leaderOf(channel))})`;
  }

  channelNumber(channel: Channel): string {
    const id = this.channels.get(channel);
    return this.define(
      `number${id}`,
      () => `${stemOf(channel.name)}_c${id}`,
      (own) => `constexpr u32 ${own} = ${id};`,
    );
  }

  /** The function that announces a change of the signal there. */
  change(address: number): string {
    const { signal, name } = this.design.simulation.hierarchy.at(address) as Channel;
    const { wiring } = this;
    const announcing = (event: SimEvent | undefined): string => {
      if (!event || !wiring.isNoticed(event)) return "";
      const record = this.record("event", event.address);
      if (!wiring.hasOnlySignals || wiring.isWatched(event)) return `announce_change(${record}); `;
      const wakes = event.staticMethods
        .filter((method) => !wiring.isFollower(method))
        .reverse()
        .map(({ id }) => `waker.wake(${id}); `);
      // A thread leaves the list when it ends, which also changes the order of the others.
      const threads = event.staticThreads.length > 0 ? `trigger_static<false, true>(${record}.static_threads); ` : "";
      return (wakes.length > 0 ? `{ Waker waker; ${wakes.join("")}} ` : "") + threads;
    };
    const body = (own: string) => {
      const { resets, changed, posedge, negedge } = signal!;
      const edges = posedge
        ? `if (edge > 0) { ${announcing(posedge)}} else if (edge < 0) { ${announcing(negedge)}} `
        : "";
      const both = wiring.hasOnlySignals ? edges + announcing(changed) : announcing(changed) + edges;
      return `HOT void ${own}(i32 edge) { ${resets.length > 0 ? `dl_signal_changed(${this.record("channel", address)}, edge); ` : both}}`;
    };
    return this.define(`change${address}`, () => `changed_${stemOf(name)}_n${this.known.size}`, body);
  }

  /** The function for a `dynamic_cast`, or for the way to a virtual base. */
  cast(target: RecordType): string {
    const body = (own: string) => {
      const arms = this.byTable((table) => {
        const offset = table.offsetOf(target);
        return offset === undefined ? undefined : `return object + ${offset};`;
      });
      return `inline ptr ${own}(ptr object) {\n  if (object) ${arms}\n  return nullptr;\n}`;
    };
    return this.define(`cast${target.id}`, () => `as_${stemOf(target.simpleName)}_t${target.id}`, body);
  }

  dynamicType(): string {
    const arms = () => this.byTable(({ dynamicType }) => `return ptr(${dynamicType.id});`);
    return this.define(
      "type",
      () => "dynamic_type",
      (own) => `ptr ${own}(ptr object) {\n  ${arms()}\n  return nullptr;\n}`,
    );
  }

  /** The function that gives an object the tables of `type`: as a whole, or as a base that is being built or undone. */
  becoming(type: RecordType, complete: boolean): string {
    const stores = (tables: readonly PlacedTable[]) =>
      tables.map(({ offset, table }) => `store<u64>(object + ${offset}, ${table.id});`).join(" ");
    const body = (own: string) => {
      const usual = stores(type.tables());
      const special = (table: VirtualTable) => {
        const code = stores(table.during(type));
        return code === usual ? undefined : `${code} return;`;
      };
      return `void ${own}(ptr object) {\n${complete ? "" : `  ${this.byTable(special)}\n`}  ${usual}\n}`;
    };
    const verb = complete ? "become" : "become_base";
    return this.define(`${verb}${type.id}`, () => `${verb}_${stemOf(type.simpleName)}_t${type.id}`, body);
  }

  private byTable(armOf: (table: VirtualTable) => string | undefined): string {
    const labels = new Map<string, string>();
    for (const table of this.tables) {
      const arm = armOf(table);
      if (arm !== undefined) labels.set(arm, `${labels.get(arm) ?? ""}case ${table.id}: `);
    }
    return `switch (table_of(object)) {${[...labels].map(([arm, cases]) => `\n    ${cases}${arm}`).join("")}\n  }`;
  }

  private define(key: string, name: () => string, definition: (name: string) => string): string {
    let own = this.known.get(key);
    if (own === undefined) {
      this.known.set(key, (own = name()));
      this.definitions.push(definition(own));
    }
    return own;
  }

  private describe(address: number): string {
    const { machine, simulation } = this.design;
    const owner = machine.space.regionAt(address)?.owner;
    if (owner?.kind === "global" && owner.global.bytes)
      return `text ${machine.memory.cString(address, QUOTED_CHARACTERS, QUIET)}`;
    return simulation.hierarchy.at(address)?.name ?? this.names.at(address) ?? "";
  }
}
