// The bindings between sockets, each known by the interfaces that its two ends implement.
import { Port, type SimObject } from "../../../kernel/model";
import type { Simulation } from "../../../kernel/simulation";
import type { Deed } from "../breach";
import type { Grant } from "./grants";
import type { Hop } from "./transaction";

/** By the numbers of `dl_protocol`. `own` has protocol types of its own, and `foreign` a payload of its own too. */
export const PROTOCOLS = ["foreign", "own", "base"] as const;
export type Protocol = (typeof PROTOCOLS)[number];

/** Its state changes through the journal. */
export class Link {
  /** Several bindings lead to its target's interface, and a call does not tell which of them it takes. */
  isShared = false;
  /** The transactions whose request, and whose response, have begun and not ended. */
  request: Hop | undefined = undefined;
  response: Hop | undefined = undefined;
  /** The latest response that the initiator ended on the return path. */
  endedOnReturn: Deed | undefined = undefined;
  /** After a breach of the phases, we no longer know what its two ends believe. */
  isLost = false;
  grants: readonly Grant[] = [];

  constructor(
    private readonly simulation: Simulation,
    /** The address of the target's `sc_interface`. */
    readonly forward: number,
    public protocol: Protocol,
    /** Of the two sockets' ports; 0 for a stand-in. */
    private readonly ports: readonly [initiator: number, target: number],
  ) {}

  get initiator(): SimObject | undefined {
    return this.moduleBehind(this.ports[0]);
  }

  get target(): SimObject | undefined {
    return this.moduleBehind(this.ports[1]);
  }

  /** The innermost, where sockets are bound hierarchically. */
  private moduleBehind(address: number): SimObject | undefined {
    const { hierarchy } = this.simulation;
    let port = hierarchy.at(address);
    for (let depth = 0; port instanceof Port && port.forwarded && depth < hierarchy.ports.length; depth++) {
      const outer = port;
      port = hierarchy.ports.find(({ bindings }) => bindings.some(({ target }) => target === outer));
    }
    return port?.parent;
  }
}

export class Links {
  private readonly byForward = new Map<number, Link>();
  private readonly byBackward = new Map<number, readonly Link[]>();

  constructor(private readonly simulation: Simulation) {}

  join(forward: number, backward: number, protocol: Protocol, ports: readonly [number, number]): void {
    const { journal } = this.simulation.machine;
    let link = this.byForward.get(forward);
    if (link) {
      journal.set(link, "isShared", true);
      if (PROTOCOLS.indexOf(protocol) < PROTOCOLS.indexOf(link.protocol)) journal.set(link, "protocol", protocol);
    } else journal.mapSet(this.byForward, forward, (link = new Link(this.simulation, forward, protocol, ports)));
    journal.mapSet(this.byBackward, backward, [...new Set([...this.from(backward), link])]);
  }

  to(forward: number): Link | undefined {
    return this.byForward.get(forward);
  }

  /** An initiator may have one backward interface for all its sockets. */
  from(backward: number): readonly Link[] {
    return this.byBackward.get(backward) ?? [];
  }

  all(): Iterable<Link> {
    return this.byForward.values();
  }
}
