// The objects of a design that are used by calling them: interface ports, sockets, and the library's FIFOs and locks.
import { lastStartingBy } from "../../execution/address-space";
import { hasTag } from "../../ir/layout";
import { Connections } from "../../kernel/elaboration/connections";
import type { Design } from "../../kernel/elaboration/design";
import { completeObject, ownObjects } from "../../kernel/elaboration/objects";
import { Channel, type SimObject } from "../../kernel/model";

export interface Endpoint {
  readonly object: SimObject;
  readonly start: number;
  readonly end: number;
}

const known = new WeakMap<Design, Endpoints>();

export class Endpoints {
  /** Ascending. A port of a signal is none: what is done to signals shows in their values. */
  readonly all: readonly Endpoint[];
  readonly connections: Connections;

  private constructor(private readonly design: Design) {
    const connections = (this.connections = Connections.of(design));
    const isOfSignals = (object: SimObject) =>
      hasTag(completeObject(design, object)?.type, "carries_signal") ||
      connections.endsOf(object).some((end) => end instanceof Channel && end.signal);
    const isEndpoint = (object: SimObject) =>
      this.isQueueOrLock(object) || (connections.flowOf(object) !== undefined && !isOfSignals(object));
    this.all = ownObjects(design)
      .filter((object) => object.role !== "process" && !connections.wholeOf(object) && isEndpoint(object))
      .flatMap((object) => {
        const whole = completeObject(design, object);
        return whole ? { object, start: whole.start, end: whole.start + whole.type.size } : [];
      })
      .sort((a, b) => a.start - b.start);
  }

  static of(design: Design): Endpoints {
    if (!known.has(design)) known.set(design, new Endpoints(design));
    return known.get(design)!;
  }

  at(address: number): Endpoint | undefined {
    const endpoint = lastStartingBy(this.all, address);
    return endpoint && address < endpoint.end ? endpoint : undefined;
  }

  /** Its readers change its state too, so what they do to its memory would tell the user nothing. */
  isQueueOrLock(object: SimObject): boolean {
    return object.role !== "process" && hasTag(completeObject(this.design, object)?.type, "arbitrated");
  }
}
