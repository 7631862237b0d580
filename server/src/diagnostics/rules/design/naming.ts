// Names and places of a design's objects, as findings show them.
import type { Design } from "../../../kernel/elaboration/design";
import { memberOf, placeOf } from "../../../kernel/elaboration/objects";
import type { Site } from "../../../ir/ir";
import { Port, type Process, type Signal, type SimObject } from "../../../kernel/model";
import { decodeText } from "../../../execution/host";
import type { Span } from "../../../base/source/span";
import { type Node, spanOf, type VariableDeclaration } from "../../../frontend/syntax/ast";
import type { Related } from "../finding";

/** `top.register.enable`, also where the object was given no name and the kernel calls it `port_1`. */
export function nameOf(design: Design, given: SimObject): string {
  const object = design.open?.portAt(given) ?? given;
  const path = memberOf(design, object)?.path;
  return path === undefined ? decodeText(object.name) : `${decodeText(object.parent!.name)}.${path}`;
}

/** Its name in its declaration, or else where it was made. */
export function spanOfObject(design: Design, object: SimObject): Span | undefined {
  const node: (Node & Partial<Pick<VariableDeclaration, "kind" | "name">>) | undefined = placeOf(
    design,
    design.open?.portAt(object) ?? object,
  );
  return node && spanOf(node.kind === "variable" ? (node.name ?? node) : node);
}

export function relatedObject(design: Design, object: SimObject, message: string): Related[] {
  const span = spanOfObject(design, object);
  return span ? [{ message, span }] : [];
}

export const relatedSite = (site: Site | undefined, message: string): Related[] =>
  site ? [{ message, span: spanOf(site.node) }] : [];

export const relatedCalls = (sites: readonly Site[]): Related[] =>
  sites.filter(({ owner }) => owner.declaration).flatMap((site) => relatedSite(site, "reached through this call"));

/** The port of its own module through which a process sees a signal, or else the signal itself. */
function seenFrom({ simulation }: Design, { module }: Process, { channel }: Signal): SimObject {
  const leadsThere = (child: SimObject) =>
    child instanceof Port && simulation.bindings.channelsOf(child).includes(channel);
  return module?.children.find(leadsThere) ?? channel;
}

/** How the code of a process's module spells a signal; undefined where it is no member of it. */
export function spellingOf(design: Design, process: Process, signal: Signal): string | undefined {
  const object = seenFrom(design, process, signal);
  return object.parent === process.module ? memberOf(design, object)?.path : undefined;
}

export const signalName = (design: Design, process: Process, signal: Signal): string =>
  spellingOf(design, process, signal) ?? nameOf(design, seenFrom(design, process, signal));
