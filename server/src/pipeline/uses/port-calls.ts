// Finds, in what a static pass has followed, the calls on ports and sockets and the functions that serve them.
import type { Context } from "../../analysis/effects/context";
import { exactOf, spreadsOf } from "../../analysis/effects/values";
import { addTo } from "../../base/groups";
import { identifierOf, settled } from "../../diagnostics/fixes/tree";
import type { Node } from "../../frontend/syntax/ast";
import { type Call, type IrFunction, isSiteless, type Site } from "../../ir/ir";
import { hasTag } from "../../ir/layout";
import type { Endpoint, Endpoints } from "./endpoints";

/** A function that a call arrives in, with the address of its object. */
export interface Arrival {
  readonly target: IrFunction;
  readonly self: number | undefined;
}

export interface PortCall {
  readonly site: Site;
  /** The name after the arrow. */
  readonly callee: Node;
  readonly method: string;
  /** Each with the site at which the call takes hold of it. None where it goes through a plain pointer. */
  readonly sources: readonly { readonly endpoint: Endpoint; readonly site: Site }[];
  /** The addresses of the objects on which the calling function runs. */
  readonly callers: readonly number[];
  readonly arrivals: readonly Arrival[];
}

/** Of an array of ports, more than any design has. */
const MOST_OBJECTS = 4096;

function objectsOf({ target, registers: [self] }: Context): number[] {
  if (!target.owner || self === undefined) return [];
  const inRows = spreadsOf(self).flatMap(({ start, end, stride }) =>
    Array.from({ length: Math.min(Math.ceil((end - start) / stride), MOST_OBJECTS) }, (_, at) => start + at * stride),
  );
  return [...exactOf(self), ...inRows];
}

function* callsOf({ steps }: Context): Generator<[Call, readonly Context[]]> {
  for (const [step, { callees }] of steps) if (step.op === "call") yield [step, callees];
}

/** What a pointer to a virtual function points to. */
const isThunk = ({ target }: Context) => target.declaration === undefined;

const crossesInterface = ({ callee }: Call, { target }: Context) =>
  callee.kind === "virtual" && hasTag(target.owner, "interface");

export class PortCalls {
  private readonly known = new Map<Context, PortCall[]>();
  /** By a socket's address: what the library's own processes call for it, where it converts between the two kinds of transport. */
  private readonly converted = new Map<number, Arrival[]>();

  /** `entries` are those of the processes. */
  constructor(
    private readonly endpoints: Endpoints,
    entries: readonly Context[] = [],
  ) {
    for (const entry of entries.filter(({ target }) => target.library)) {
      for (const [socket, context] of this.follow(entry, true).entered)
        for (const arrival of this.follow(context, false).arrivals) addTo(this.converted, socket.start, arrival);
    }
  }

  /** The endpoints of which a function is a member function. */
  holdersOf(context: Context): Endpoint[] {
    return hasTag(context.target.owner, "object")
      ? objectsOf(context).flatMap((at) => this.endpoints.at(at) ?? [])
      : [];
  }

  /** Those that one function makes itself. */
  in(context: Context): readonly PortCall[] {
    if (isSiteless(context.target)) return [];
    if (!this.known.has(context)) this.known.set(context, this.find(context));
    return this.known.get(context)!;
  }

  private find(context: Context): PortCall[] {
    const calls = [...callsOf(context)];
    // `port->read()` is two calls, of the arrow and of `read`, which have the port as their subject.
    const sources = new Map<Node, PortCall["sources"][number][]>();
    for (const [{ site }, callees] of calls) {
      if (!site) continue;
      for (const endpoint of callees.flatMap((callee) => this.holdersOf(callee)))
        addTo(sources, site.subject, { endpoint, site });
    }
    return calls.flatMap(([call, callees]) => {
      const { site } = call;
      const node = site && settled(site.node);
      const member = node?.kind === "call" ? settled(node.callee) : undefined;
      if (!site || member?.kind !== "member") return [];
      // In `fifo.read().size()` the second call has the same subject, and is on a value.
      const isOnPort = callees.some(
        (callee) => this.holdersOf(callee).length > 0 || hasTag(callee.target.owner, "interface"),
      );
      const own = (isOnPort && sources.get(site.subject)) || [];
      if (own.length === 0 && !callees.some((callee) => crossesInterface(call, callee))) return [];
      const arrivals = this.arrivalsOf(callees);
      if (own.length + arrivals.length === 0) return [];
      return {
        site,
        callee: member.member,
        method: identifierOf(member)!,
        sources: own,
        callers: objectsOf(context),
        arrivals,
      };
    });
  }

  private arrivalsOf(callees: readonly Context[]): Arrival[] {
    return callees.flatMap((callee) => {
      if (!this.isPlumbing(callee)) return arrivalsIn(callee);
      const { arrivals, notifies } = this.follow(callee, false);
      // Only a call that hands its work to a process is served later.
      if (arrivals.length > 0 || !notifies) return arrivals;
      return objectsOf(callee).flatMap((at) => this.converted.get(this.endpoints.at(at)?.start ?? at) ?? []);
    });
  }

  private isPlumbing(context: Context): boolean {
    return context.target.library || isThunk(context) || this.holdersOf(context).length > 0;
  }

  /** Goes through the library and the ports' own functions, up to code that is reached through an interface or a callback. */
  private follow(start: Context, stopsAtSockets: boolean) {
    const reached = new Set([start]);
    const arrivals: Arrival[] = [];
    const entered: [Endpoint, Context][] = [];
    let notifies = false;
    for (const context of reached) {
      for (const facts of context.steps.values())
        notifies ||= facts.touches.some(
          ({ extents }) => extents[0]?.kind === "schedule" || extents[0]?.kind === "notify",
        );
      for (const [call, callees] of callsOf(context)) {
        for (const callee of callees) {
          const crosses = crossesInterface(call, callee);
          const socket = crosses ? this.endpoints.at(objectsOf(callee)[0] ?? 0) : undefined;
          if (socket) entered.push([socket, callee]);
          if (!this.isPlumbing(callee))
            arrivals.push(
              ...(crosses || call.callee.kind === "indirect" || isThunk(context) ? arrivalsIn(callee) : []),
            );
          else if (!socket || !stopsAtSockets) reached.add(callee);
        }
      }
    }
    return { arrivals, entered, notifies };
  }
}

function arrivalsIn(context: Context): Arrival[] {
  const objects = objectsOf(context);
  return (objects.length > 0 ? objects : [undefined]).map((self) => ({ target: context.target, self }));
}

/** All that a process can come to. */
export function contextsFrom(entry: Context): Set<Context> {
  const reached = new Set([entry]);
  for (const { steps } of reached)
    for (const { callees } of steps.values()) for (const callee of callees) reached.add(callee);
  return reached;
}
