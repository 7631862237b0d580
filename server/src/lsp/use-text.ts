// What a hover says of a port, a channel, an event or a shared variable, and of a call through an interface.
import { groupBy } from "../base/groups";
import type { ServedCall, SharedThing, Use, UseRole } from "../pipeline/report";
import { atMost, code, type Linker, plain } from "./markdown";

/** More would push the rest of a hover out of sight. */
const MOST_USERS = 8;
const MOST_PLACES = 3;

const VERBS: Readonly<Record<UseRole, string>> = {
  drives: "Driven",
  writes: "Written",
  calls: "called",
  reads: "Read",
  notifies: "Notified",
  cancels: "Cancelled",
  waits: "Awaited",
  tests: "Tested",
};

const list = (limit: number, items: readonly string[]) => atMost(limit, [...new Set(items)]).join(", ");

/** Uses of one kind. A place where no process is known to come is given without a name. */
function usersText(uses: readonly Use[], linkTo: Linker): string {
  const inOrder = uses.toSorted(({ span: a }, { span: b }) => a.file.localeCompare(b.file) || a.start - b.start);
  const places = (some: readonly Use[]) => some.map(({ span }) => linkTo(span));
  const named = inOrder.filter(({ process }) => process !== undefined);
  const users = [...groupBy(named, ({ process }) => process!)].map(
    ([process, own]) => `${code(process)} (${list(MOST_PLACES, places(own))})`,
  );
  const covered = new Set(places(named));
  const others = places(inOrder).filter((place) => !covered.has(place));
  const unseen = `at ${list(MOST_PLACES, others)}, where no process was seen to come`;
  return [users.length > 0 && `by ${list(MOST_USERS, users)}`, others.length > 0 && unseen].filter(Boolean).join("; ");
}

export function thingText({ name, boundTo, uses }: SharedThing, linkTo: Linker): string {
  const lines = Object.entries(VERBS).flatMap(([role, verb]) =>
    [
      ...groupBy(
        uses.filter((use) => use.role === role),
        ({ method }) => method,
      ),
    ].map(
      ([method, alike]) => `- ${method === undefined ? "" : `${code(method)} `}${verb} ${usersText(alike, linkTo)}`,
    ),
  );
  const ends = boundTo?.map((end) => code(end.name) + (end.declaration ? ` (${linkTo(end.declaration)})` : ""));
  const binding =
    ends && (ends.length > 0 ? `, bound to ${list(MOST_USERS, ends)}` : ", bound to nothing in this design");
  return `**${plain(name)}**${binding ?? ""}\n\n${lines.join("\n") || "No use of it by a process was found."}`;
}

/** Several designs may share a call. */
export function serversText(calls: readonly { readonly call: ServedCall; readonly linkTo: Linker }[]): string {
  const all = calls.flatMap(({ call, linkTo }) =>
    call.servers.map((server) => ({ ...server, link: linkTo(server.definition) })),
  );
  const lines = [...groupBy(all, ({ link }) => link)].map(([link, alike]) => {
    const instances = alike.flatMap((server) => server.instances.map(code));
    return `- ${code(alike[0]!.name)}${instances.length > 0 ? ` of ${list(MOST_PLACES, instances)}` : ""} (${link})`;
  });
  return `**Served by**\n\n${atMost(MOST_USERS, lines).join("\n")}`;
}
