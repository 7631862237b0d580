// What a search asks of the monitors in the course of one run: the checks that need the design to stand still.
import { hostThreadsOf } from "../../execution/libc/host-threads";
import { Channel, type Process, type SimEvent } from "../../kernel/model";
import type { Simulation } from "../../kernel/simulation";
import { isClock } from "../explore/clocks";
import type { Stepper } from "../explore/stepper";
import { type Breach, identityOfBreach } from "./breach";
import { Monitors } from "./monitors";
import type { Agreement } from "./tlm/grant-probes";
import { isInForce } from "./tlm/grants";

/** Each costs up to a few dozen calls through the design. */
const MOST_PROBED_REGIONS = 8;

/** After an evaluation phase: whether no process can ever run again, but a clock's own. */
function isIdle(simulation: Simulation): boolean {
  const { machine, processes, signals, events } = simulation;
  const isComing = ({ pending, parent }: SimEvent) =>
    pending || (parent instanceof Channel && isClock(simulation, parent));
  const isActive = ({ queued, failure, timeout, waitsFor }: Process) =>
    queued || failure !== undefined || timeout.pending || waitsFor.some(isComing);
  return machine.journal.attempt(() => {
    signals.update();
    events.triggerDeltas();
    const hasWork = processes.some((process) => !process.terminated && !process.isClock && isActive(process));
    return !hasWork && hostThreadsOf(machine).queue.length === 0;
  });
}

export class Inspection {
  private readonly monitors: Monitors | undefined;
  private readonly found = new Map<string, Breach>();
  private probed = 0;
  private agreements: Agreement[] = [];
  /** Since the first region was granted. */
  private phases = 0;

  constructor(private readonly stepper: Stepper) {
    const { monitor } = stepper.simulation;
    this.monitors = monitor instanceof Monitors ? monitor : undefined;
  }

  /** Keeps what the monitors have found, before a rollback takes it back. */
  collect(): void {
    for (const breach of this.monitors?.record.breaches ?? []) {
      const identity = identityOfBreach(breach);
      if (!this.found.has(identity)) this.found.set(identity, breach);
    }
  }

  breaches(): Breach[] {
    this.collect();
    return [...this.found.values()];
  }

  /** Call it between evaluation phases. It holds new DMI regions against transport, and ever more seldom the old ones. */
  probe(isLast = false): void {
    const sockets = this.monitors?.sockets;
    if (!sockets) return;
    const fresh = sockets
      .takeNewRegions()
      .filter(isInForce)
      .slice(0, MOST_PROBED_REGIONS - this.probed);
    const isDue = this.agreements.length > 0 && (isLast || Number.isInteger(Math.log2(++this.phases)));
    if (fresh.length === 0 && !isDue) return;
    this.probed += fresh.length;
    this.agreements = this.agreements.filter(({ grant }) => isInForce(grant));
    this.unnoticed(() => {
      for (const agreement of isDue ? this.agreements : []) sockets.probes.checkAgain(agreement, isLast);
      this.agreements.push(...fresh.flatMap((grant) => sockets.probes.check(grant) ?? []));
    });
  }

  /** For a stretch of a far run, which comes to no new code: following each blocking transaction would double its cost. */
  resting<T>(run: () => T): T {
    const sockets = this.monitors?.sockets;
    if (!sockets) return run();
    sockets.isResting = true;
    try {
      return run();
    } finally {
      sockets.isResting = false;
    }
  }

  /** Call it after the last evaluation phase of a run. `ends`: the program does, and not only our budget. */
  conclude(ends: boolean): void {
    const { monitors, stepper } = this;
    if (!monitors) return;
    const { sockets, notifications } = monitors;
    const { simulation, machine } = stepper;
    this.probe(ends);
    if (simulation.failing) return;
    if (notifications.hasAny) this.unnoticed(() => notifications.reportStranded(stepper));
    if (!sockets?.hasLooseEnds) return;
    const idle = ends && isIdle(simulation);
    // The inputs of a module alone are no periodic events.
    if (idle || !simulation.phases.stimulus) this.unnoticed(() => sockets.reportUnfinished(stepper, idle));
    machine.journal.attempt(() => {
      // A module may release what it holds as the simulation ends.
      if (ends) stepper.advance();
      // A module alone may hold payloads until an input that never came.
      sockets.reportLeaks(!ends || simulation.phases.stimulus ? "cut" : idle ? "idle" : "limit");
      this.collect();
    });
  }

  /** Code that only a trial has run must not count as reached. */
  private unnoticed<T>(trial: () => T): T {
    const { linker } = this.stepper.machine;
    const coverage = linker.coverage();
    const result = trial();
    linker.clearCoverage();
    for (const [fn, blocks] of coverage) linker.routine(fn).blocksRun?.set(blocks);
    return result;
  }
}
