// Finds work that is stranded because an event keeps only its earliest notification.
//
// Most overridden notifications do no harm: a time-out is cut short, or one wake-up serves several requests. So at the
// end of a run the event is notified again and again, and taken back. Work was stranded if the first of these wake-ups
// changes something that the last no longer does, or counts down what the notifier keeps count in.
import type { Site } from "../../../ir/ir";
import type { Process, SimEvent } from "../../../kernel/model";
import { subtractTicks, type Ticks } from "../../../kernel/time";
import type { Stepper } from "../../explore/stepper";
import { variableOfEvent } from "../../explore/variables";
import { type Deed, isSite } from "../breach";
import { storesOf } from "../stores";
import type { RunRecord } from "../run-record";
import { type Change, Trial } from "../trial";

interface Dropped {
  readonly deed: Deed;
  readonly due: Ticks;
  /** Who made the one that stayed. */
  readonly winner: Deed | undefined;
}

interface Notifications {
  /** Who made the one that is pending. */
  pending: Deed | undefined;
  /** The latest. */
  dropped: Dropped | undefined;
  drops: number;
}

const MOST_EVENTS = 4;
const MOST_WAKE_UPS = 64;

export class DroppedNotifications {
  /** Its entries outlive a rollback, which leaves them as new. */
  private readonly known = new WeakMap<SimEvent, Notifications>();
  private readonly overridden: SimEvent[] = [];

  constructor(private readonly record: RunRecord) {}

  /** Before the model notifies an event of its own: with a delay, for a time; and else for none. */
  notifying(event: SimEvent, due: Ticks | undefined): void {
    if (due === undefined && !event.timed) return;
    const { journal } = this.record.machine;
    let known = this.known.get(event);
    if (!known) this.known.set(event, (known = { pending: undefined, dropped: undefined, drops: 0 }));
    const deed = this.record.deed();
    const stays = due === undefined || (event.deltaIndex < 0 && (!event.timed || due < event.timed.time));
    const lost = stays ? event.timed && known.pending && { deed: known.pending, due: event.timed.time } : { deed, due };
    if (lost) {
      if (known.drops === 0) journal.push(this.overridden, event);
      journal.set(known, "dropped", { ...lost, winner: stays ? deed : event.timed && known.pending });
      journal.set(known, "drops", known.drops + 1);
    }
    if (stays) journal.set(known, "pending", deed);
  }

  get hasAny(): boolean {
    return this.overridden.length > 0;
  }

  /** Call it after the last evaluation phase of a run. */
  reportStranded(stepper: Stepper): void {
    const { simulation } = this.record;
    const idle = this.overridden.filter((event) => !event.pending && simulation.events.known(event.address) === event);
    for (const event of idle.slice(0, MOST_EVENTS)) {
      const { dropped, drops } = this.known.get(event)!;
      const waiter = simulation.processes.find((process) => awaits(process, event));
      if (!dropped?.deed.place || !waiter || !this.hasWork(stepper, event, waiter, dropped, drops)) continue;
      const { name } = variableOfEvent(simulation, event);
      const problem = { kind: "stranded", event: name, due: dropped.due, waiter: waiter.name } as const;
      const waits = { place: simulation.waitSite(waiter), process: waiter.name, time: simulation.now };
      this.record.report("overridden-notification", problem, undefined, dropped.deed, [
        { text: "makes the notification that stays", deed: dropped.winner },
        { text: "waits in vain", deed: waits },
      ]);
    }
  }

  private hasWork(stepper: Stepper, event: SimEvent, waiter: Process, { deed, due }: Dropped, drops: number): boolean {
    const { simulation } = stepper;
    return Trial.run(stepper, (trial) => {
      /** The sites at which the waiter has changed anything by the time that it waits again. */
      const wakeUp = (): Map<number, Change> | undefined => {
        simulation.events.schedule(event, due > simulation.now ? subtractTicks(due, simulation.now) : 1);
        for (let hasRun = false; !hasRun || !awaits(waiter, event) || event.pending;) {
          const process = trial.runNext((each) => each === waiter);
          if (!process || simulation.failing || waiter.terminated || waiter.failure) return undefined;
          hasRun ||= process === waiter;
        }
        return hasMisused() ? undefined : trial.takeChanges();
      };
      const misuses = simulation.machine.sanitizer?.misuses ?? [];
      const { length } = misuses;
      const hasMisused = () => misuses.length > length;
      const first = wakeUp();
      if (!first?.size) return false;
      const isTally = (site: number) => isWrittenBy(deed, simulation.machine.program.siteById(site));
      if ([...first].some(([site, { countsDown }]) => countsDown && isTally(site))) return true;
      // There can be no more work than there were drops. The last two wake-ups show what an idle one does.
      const later: Map<number, Change>[] = [];
      while (later.length < Math.min(drops, MOST_WAKE_UPS) + 2) {
        const changes = wakeUp();
        // A consumer that trusts each wake-up fails once it has taken all that there is.
        if (!changes) return hasMisused() || (simulation.failing && simulation.ending?.kind !== "finished");
        later.push(changes);
      }
      return [...first.keys()].some((site) => later.slice(-2).every((idle) => !idle.has(site)));
    });
  }
}

/** With nothing else that is sure to wake it. */
const awaits = (process: Process, event: SimEvent): boolean =>
  !process.terminated &&
  !process.queued &&
  !process.timeout.pending &&
  process.waitsFor.includes(event) &&
  !process.waitsFor.some(
    (other) => other !== event && (other.pending || other.origin === "posedge" || other.origin === "negedge"),
  );

/** Whether the function that notified also writes the variable of a site. */
const isWrittenBy = ({ place }: Deed, site: Site | undefined): boolean =>
  place !== undefined && site !== undefined && isSite(place) && storesOf(place.owner, site.name).length > 0;
