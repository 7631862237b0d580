// `thread_local` variables. Each has one address, which holds the value of the thread that is running.
import type { Global } from "../../ir/ir";
import type { ByteString } from "../host";
import type { Machine } from "../machine";
import { QUIET } from "../memory";

/** The values of a thread that is not running. */
export type ThreadValues = ReadonlyMap<Global, ByteString>;

const placedLocals = ({ linker }: Machine) => linker.threadLocals.filter(({ address }) => address !== 0);

export function saveThreadLocals(machine: Machine): ThreadValues {
  const { memory } = machine;
  return new Map(
    placedLocals(machine).map(({ global, address }) => [global, memory.text(address, global.type.size, QUIET)]),
  );
}

/** A variable that the thread has no value of starts anew. */
export function loadThreadLocals(machine: Machine, values: ThreadValues): void {
  const { memory } = machine;
  const fresh = placedLocals(machine).filter(({ global }) => !values.has(global));
  for (const [global, value] of values) memory.setText(machine.addressOf(global), value, QUIET);
  for (const { global, address } of fresh) memory.fill(address, 0, global.type.size, QUIET);
  const handlers = machine.atExit.length;
  for (const { global } of fresh) {
    const initializer = global.initializer ?? global.threadInitializer;
    if (initializer) machine.call(initializer);
  }
  dropLocalDestructors(machine, handlers);
}

/** Keeps the end of the program from destroying a variable once more for each thread that has built it. */
export function dropLocalDestructors(machine: Machine, since: number): void {
  const { atExit, journal, space } = machine;
  const added = atExit.slice(since);
  while (atExit.length > since) journal.pop(atExit);
  for (const handler of added) {
    const owner = space.regionAt(handler.object)?.owner;
    if (owner?.kind !== "global" || !owner.global.tags.includes("thread_local")) journal.push(atExit, handler);
  }
}
