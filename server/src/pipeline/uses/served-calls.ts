// A call through an interface, with the functions that serve it, in a form that outlives addresses.
import { isMadeUp } from "../../analysis/effects/objects";
import { groupBy } from "../../base/groups";
import { decodeText } from "../../execution/host";
import { placeAt } from "../../execution/inspect/places";
import { MachineState } from "../../execution/inspect/state";
import type { Node } from "../../frontend/syntax/ast";
import type { IrFunction, Site } from "../../ir/ir";
import { baseTagged, hasTag } from "../../ir/layout";
import type { Design } from "../../kernel/elaboration/design";
import type { SimObject } from "../../kernel/model";
import { userSpan } from "../places";
import type { ServedCall } from "../report";
import type { PortCall } from "./port-calls";

export interface Served {
  readonly site: Site;
  readonly callee: Node;
  readonly target: IrFunction;
  /** The module that it runs in. */
  readonly instance: string | undefined;
}

/** The innermost module in which an object lies. */
export function moduleAt({ simulation, machine }: Design, self: number | undefined): SimObject | undefined {
  const place = self && !isMadeUp(self) ? placeAt(new MachineState(machine), self) : undefined;
  const modules = (place?.parts ?? []).filter(({ type }) => hasTag(type, "module"));
  return modules.map(({ type, start }) => simulation.hierarchy.at(start + baseTagged(type, "object")!.offset)).at(-1);
}

export const servedOf = (design: Design, { site, callee, arrivals }: PortCall): Served[] =>
  arrivals.map((arrival) => {
    const module = moduleAt(design, arrival.self);
    return { site, callee, target: arrival.target, instance: module && decodeText(module.name) };
  });

/** One for each call in the text. */
export function servedCalls(served: readonly Served[]): ServedCall[] {
  return [...groupBy(served, ({ callee }) => callee)].flatMap(([callee, ways]) => {
    const [span, subject] = [userSpan(callee), userSpan(ways[0]!.site.subject)];
    const servers = [...groupBy(ways, ({ target }) => target.declaration)].flatMap(([declaration, alike]) => {
      const definition = userSpan(declaration?.name);
      const { owner, simpleName } = alike[0]!.target;
      const instances = [...new Set(alike.flatMap(({ instance }) => instance ?? []))];
      return definition
        ? { name: owner ? `${owner.simpleName}::${simpleName}` : simpleName, definition, instances }
        : [];
    });
    return span && subject && servers.length > 0 ? { span, subject, servers } : [];
  });
}
