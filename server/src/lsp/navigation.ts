// Goes from a port to its channel and driver, and between the waits and the notifications of an event.
import type { Location } from "vscode-languageserver";
import type { Span } from "../base/source/span";
import type { SharedThing } from "../pipeline/report";
import type { Knowledge, Known } from "./knowledge";

/** What the name at `place` stands for: one thing for each instance of its module. */
export function thingsAt(knowledge: Knowledge, place: Span): Known<SharedThing>[] {
  return knowledge.overviews().flatMap(({ value, then, design }) => {
    const here = (span: Span | undefined) => span !== undefined && knowledge.touches(span, then, place);
    return value.things
      .filter(
        ({ declaration, ports, uses }) => here(declaration) || ports.some(here) || uses.some(({ span }) => here(span)),
      )
      .map((thing) => ({ value: thing, then, design }));
  });
}

function locations(
  knowledge: Knowledge,
  place: Span,
  choose: (thing: SharedThing) => (Span | undefined)[],
): Location[] {
  const found = thingsAt(knowledge, place).flatMap(({ value, then }) =>
    choose(value).flatMap((span) => (span ? [knowledge.documents.location(span, then)] : [])),
  );
  return [...new Map(found.map((location) => [JSON.stringify(location), location])).values()];
}

/** What makes the thing at `place` change: its drivers and notifiers, and for a port also its channel. */
export function sources(knowledge: Knowledge, place: Span): Location[] {
  return locations(knowledge, place, ({ declaration, ports, uses }) => [
    ports.length > 0 ? declaration : undefined,
    ...uses.filter(({ role }) => role !== "reads" && role !== "waits").map(({ span }) => span),
  ]);
}

/** Every use, also through other ports, which a C++ server cannot connect. */
export function references(knowledge: Knowledge, place: Span): Location[] {
  return locations(knowledge, place, ({ ports, uses }) => [...ports, ...uses.map(({ span }) => span)]);
}
