// Finds who keeps a non-blocking transaction from ever finishing.
import type { Process } from "../../../kernel/model";
import type { Stepper } from "../../explore/stepper";
import type { Note } from "../breach";
import type { RunRecord } from "../run-record";
import { Trial } from "../trial";
import type { Hop, Payload } from "./transaction";

/** A design may have thousands of idle threads. */
const MOST_WAITERS = 3;

const isOpen = ({ stage }: Hop): boolean => stage !== "done";

/** `isIdle`: no process can run again. Otherwise the transaction must have stood still for long, and go on doing so. */
export function reportUnfinished(
  record: RunRecord,
  stepper: Stepper,
  payloads: readonly Payload[],
  isIdle: boolean,
): void {
  const { now, lifecycle } = record.simulation;
  const all = payloads.flatMap(({ transaction }) => transaction?.hops.filter(isOpen) ?? []);
  const open = all
    .filter(({ link, transaction }) => link.protocol === "base" && !transaction.isFaulty)
    // A model may stop the simulation as soon as it has its last response.
    .filter(({ latest }) => !lifecycle.stopRequested || latest.deed?.time !== now)
    .sort((a, b) => Number(a.call.caller.time) - Number(b.call.caller.time));
  const hop = causeAmong(open);
  if (!hop || !(isIdle || (Number(hop.time) < Number(now) / 2 && standsStill(stepper, all)))) return;
  const { link, transaction, stage, call } = hop;
  const notes = [hop.latest, ...waitsOf(record, hop)];
  const problem = { kind: "unfinished", stage, followsCompletion: link.endedOnReturn !== undefined } as const;
  if (stage === "response") return transaction.fault(problem, link.initiator?.name, hop.informed, notes);
  const ended = { text: "has the previous response ended by its result", deed: link.endedOnReturn };
  transaction.fault(problem, link.target?.name, { ...call.caller, place: call.callee }, [...notes, ended]);
}

/** A response that is never ended holds up all later ones, and an interconnect only waits for the next hop. */
function causeAmong(open: readonly Hop[]): Hop | undefined {
  const unended = open.find((hop) => hop.stage === "response" && hop === hop.transaction.hops.find(isOpen));
  const unanswered = open.filter((hop) => hop.awaitsResponse && hop === hop.transaction.hops.findLast(isOpen));
  // A stand-in answers only when it is told to.
  if (unanswered.some(({ link }) => !link.target)) return undefined;
  // A blocking call may well wait for work that never comes.
  if (unended || unanswered.some(({ isBlocking }) => isBlocking)) return unended;
  return unanswered.find(({ stage }) => stage === "accepted") ?? unanswered[0];
}

/**
 * Whether the design only ticks over: it has nothing but periodic events, no open transaction moves, and in the end the
 * modules at their sockets change nothing, so that they are not counting towards anything either.
 */
function standsStill(stepper: Stepper, open: readonly Hop[]): boolean {
  const { simulation } = stepper;
  const modules = new Set(open.flatMap(({ link }) => [link.initiator, link.target]));
  const stages = open.map(({ stage }) => stage);
  const pending = new Set(simulation.events.timed.live());
  const isInvolved = ({ isClock, parent }: Process) => {
    let owner = parent;
    while (owner && !modules.has(owner)) owner = owner.parent;
    return !isClock && owner !== undefined;
  };
  return Trial.run(stepper, (trial) => {
    const { now } = simulation;
    while (trial.runNext((process) => trial.progress > 1 / 2 && isInvolved(process)))
      if (simulation.failing || open.some(({ stage }, index) => stage !== stages[index])) return false;
    const isPeriodic = simulation.now > now && !simulation.events.timed.live().some((each) => pending.has(each));
    const hasStarved = simulation.ending?.kind === "finished" && !simulation.lifecycle.stopRequested;
    return hasStarved || (trial.progress >= 1 && isPeriodic && trial.takeChanges().size === 0);
  });
}

/** Where the threads at the two ends stand. */
function waitsOf({ simulation }: RunRecord, { link, transaction: { first } }: Hop): Note[] {
  const modules = [first.link.initiator, link.initiator, link.target];
  return simulation.processes
    .filter(({ kind, terminated }) => kind !== "method" && !terminated)
    .filter(({ name, parent }) => name === first.call.caller.process || (parent && modules.includes(parent)))
    .slice(0, MOST_WAITERS)
    .map((process) => ({
      text: "waits in vain",
      deed: { place: simulation.waitSite(process), process: process.name, time: simulation.now },
    }));
}
