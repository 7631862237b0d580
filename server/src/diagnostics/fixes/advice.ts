// What to do by hand about a race for which no edit could be checked.
import type { RaceDetails } from "../rules/finding";

const FOR_A_NOTIFICATION =
  "Notify with SC_ZERO_TIME, or set a flag beside the event and wait only while it is not set.";
const FOR_ONE_BODY =
  "Let them exchange values through an sc_signal or an sc_fifo, or split the body so that all instances read before any " +
  "writes, with a delta cycle in between. Where one must go first, give each instance its own number of wait(SC_ZERO_TIME).";
const FOR_CLOCKED = "Pass the value through an sc_signal, so that each reads what the other wrote in the cycle before.";
const FOR_METHODS =
  "Pass the value through an sc_signal, or call both functions from one method in the order that you mean.";
const FOR_THREADS =
  "Pass the value through an sc_signal or an sc_fifo, or let the one that is to run second wait(SC_ZERO_TIME) before its access.";

export function adviceOn({ lostNotification, processes: [a, b] }: RaceDetails): string {
  if (lostNotification) return FOR_A_NOTIFICATION;
  if (a.definition.file === b.definition.file && a.definition.start === b.definition.start) return FOR_ONE_BODY;
  if (a.kind === "thread" || b.kind === "thread") return FOR_THREADS;
  return a.kind === "method" && b.kind === "method" ? FOR_METHODS : FOR_CLOCKED;
}
