// Gathers the nets that run between the same blocks into buses, and decides which are stubs.
import { groupBy } from "../../../server/src/base/groups";
import type { Block, Contact, Net, Netlist } from "./netlist";

/** Where a bus meets a block. */
export interface Pin {
  readonly block: Block;
  readonly isSource: boolean;
  readonly label: string;
  readonly contacts: readonly [Contact, ...Contact[]];
}

export interface Bus {
  readonly nets: readonly [Net, ...Net[]];
  /** A clock or a reset is named at each of its pins. A net with one pin ends there. Only `wired` ones are routed. */
  readonly style: "wired" | "clock" | "reset" | "loose" | "unbound";
  readonly pins: readonly Pin[];
}

export interface Schematic {
  readonly blocks: readonly Block[];
  readonly buses: readonly Bus[];
}

function styleOf({ hub, contacts, race }: Net): Bus["style"] {
  if (hub.duty && !race && contacts.some(({ block }) => block.kind !== "terminal")) return hub.duty;
  // As a wire, a race would put one module behind its peer.
  if (race && contacts.some(({ block }) => block.kind === "module")) return "loose";
  if (contacts.length > 1) return "wired";
  return hub.port?.state === "unbound" && contacts[0]?.entry === hub ? "unbound" : "loose";
}

const LONGEST_PAIR = 16;

/** `valid, data`, or `address, …`. */
export function summaryOf(labels: readonly string[]): string {
  const [first = "", second, third] = new Set(labels.filter(Boolean));
  if (second === undefined) return first;
  return third === undefined && first.length + second.length <= LONGEST_PAIR ? `${first}, ${second}` : `${first}, …`;
}

/** The ports of a module that go to the same blocks share a terminal. */
function joinedTerminal(contacts: readonly [Contact, ...Contact[]]): Block {
  const [first, ...others] = new Set(contacts.map(({ block }) => block));
  if (others.length === 0) return contacts[0].block;
  const entries = [...first!.entries, ...others.flatMap((block) => block.entries)] as const;
  return { kind: "terminal", entries, label: summaryOf(contacts.map(({ block }) => block.label)) };
}

export function schematicOf({ blocks, nets }: Netlist, hasBuses: boolean): Schematic {
  const numbers = new Map(blocks.map((block, index) => [block, index]));
  const netsAt = groupBy(
    nets.flatMap(({ contacts }) => contacts),
    ({ block }) => block,
  );
  const placeOf = ({ block, isSource }: Contact) =>
    `${block.kind === "terminal" && netsAt.get(block)!.length === 1 ? "terminal" : numbers.get(block)!} ${isSource}`;
  const routeOf = (net: Net) => {
    const style = styleOf(net);
    const places = new Set(net.contacts.map(placeOf));
    // Each socket is a bus already, and one of several terminals would hide that they are joined.
    const isOfStack = net.contacts.some(({ block }) => block.kind !== "terminal" && block.entries.length > 1);
    const hasOneTerminal = net.contacts.filter(({ block }) => block.kind === "terminal").length <= 1;
    const joins = hasBuses && hasOneTerminal && (isOfStack || net.carries === "data" || net.carries === "race");
    return joins && style !== "clock" && style !== "reset" ? [style, net.carries, ...[...places].sort()].join() : net;
  };
  const buses = [...groupBy(nets, routeOf).values()].map((together): Bus => {
    const style = styleOf(together[0]!);
    const isNamed = style === "clock" || style === "reset";
    const contacts = together
      .flatMap((net) => net.contacts)
      .filter(({ block }) => !isNamed || block.kind !== "terminal");
    const pins = [...groupBy(contacts, placeOf).values()].map((group): Pin => {
      const here = group as [Contact, ...Contact[]];
      const label = summaryOf(here.map((contact) => contact.label));
      return { block: joinedTerminal(here), isSource: here[0].isSource, label, contacts: here };
    });
    return { nets: together as [Net, ...Net[]], style, pins };
  });
  const terminals = new Set(
    buses.flatMap(({ pins }) => pins.flatMap(({ block }) => (block.kind === "terminal" ? block : []))),
  );
  return { blocks: [...blocks.filter(({ kind }) => kind !== "terminal"), ...terminals], buses };
}
