// Goes from a call on a port to what serves it, from a port to its channel and driver, and from a wait to its notifiers.
import type { Location } from "vscode-languageserver";
import type { Span } from "../base/source/span";
import type { ServedCall, SharedThing, UseRole } from "../pipeline/report";
import type { Knowledge, Known } from "./knowledge";

const CHANGES: readonly UseRole[] = ["drives", "writes", "notifies"];

/** What the name at `place` stands for: one thing for each instance of its module. On `wait` itself, all that it waits for. */
export function thingsAt(knowledge: Knowledge, place: Span): Known<SharedThing>[] {
  const found = knowledge.overviews().flatMap(({ value, then, design }) =>
    value.things.flatMap((thing) => {
      const mentions = thing.uses.flatMap(({ span, verb, isRemote }) => (isRemote ? [] : [span, verb]));
      const here = [thing.declaration, ...thing.ports, ...mentions]
        .filter((span) => span !== undefined)
        .filter((span) => knowledge.touches(span, then, place));
      const width = here.reduce((least, { start, end }) => Math.min(least, end - start), Infinity);
      return here.length > 0 ? { known: { value: thing, then, design }, width } : [];
    }),
  );
  // One mention may lie within another, as `next` does in `next->done`.
  const least = found.reduce((width, each) => Math.min(width, each.width), Infinity);
  return found.filter(({ width }) => width === least).map(({ known }) => known);
}

/** The calls through an interface of which `part` is at `place`. */
export function callsAt(knowledge: Knowledge, place: Span, part: "span" | "subject" = "span"): Known<ServedCall>[] {
  return knowledge
    .overviews()
    .flatMap(({ value, then, design }) =>
      value.calls
        .filter((call) => knowledge.touches(call[part], then, place))
        .map((call) => ({ value: call, then, design })),
    );
}

function locations<T>(
  { documents }: Knowledge,
  known: Known<T>[],
  choose: (value: T, then: Known<T>["then"]) => (Span | undefined)[],
): Location[] {
  const found = known.flatMap(({ value, then }) =>
    choose(value, then)
      .filter((span) => span !== undefined)
      .map((span) => documents.location(span, then)),
  );
  return [...new Map(found.map((location) => [JSON.stringify(location), location])).values()];
}

/** The functions that serve the call at `place`, which only elaboration can tell. */
export function servers(knowledge: Knowledge, place: Span, part?: "subject"): Location[] {
  return locations(knowledge, callsAt(knowledge, place, part), (call) =>
    call.servers.map(({ definition }) => definition),
  );
}

/** What serves the call at `place`; or else what makes the thing there change, and for a port also its channel. */
export function sources(knowledge: Knowledge, place: Span): Location[] {
  const serving = [servers(knowledge, place), servers(knowledge, place, "subject")].find(({ length }) => length > 0);
  if (serving) return serving;
  return locations(knowledge, thingsAt(knowledge, place), ({ declaration, ports, boundTo, uses }, then) => {
    if (boundTo) return boundTo.map((end) => end.declaration);
    const isHere = (span: Span | undefined) => span !== undefined && knowledge.touches(span, then, place);
    const changes = uses.filter(
      ({ role, span, verb }) => CHANGES.includes(role) || (role === "calls" && !isHere(span) && !isHere(verb)),
    );
    const isAwaited = uses.some(({ role, span, verb }) => role === "waits" && (isHere(span) || isHere(verb)));
    // Nothing but its declaration says when a clock ticks.
    const leadsToChannel = ports.length > 0 && !(isAwaited && changes.length > 0);
    return [leadsToChannel ? declaration : undefined, ...changes.map(({ span }) => span)];
  });
}

/** Every use, also through other ports, which a C++ server cannot connect. */
export function references(knowledge: Knowledge, place: Span): Location[] {
  return locations(knowledge, thingsAt(knowledge, place), ({ ports, uses }) => [
    ...ports,
    ...uses.map(({ span }) => span),
  ]);
}
