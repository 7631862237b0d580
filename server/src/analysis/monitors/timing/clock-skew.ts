// Notices a register that samples a signal which has changed at the very instant of its clock's edge.
import { decodeText } from "../../../execution/host";
import { functionOf } from "../../../kernel/elaboration/objects";
import { Channel, type Process, type Signal, type SimEvent } from "../../../kernel/model";
import { subtractTicks, type Ticks } from "../../../kernel/time";
import { isClock } from "../../explore/clocks";
import type { AccessWatch } from "../access-watch";
import type { Deed } from "../breach";
import type { RunRecord } from "../run-record";

/** Of a signal that no `sc_clock` is, and whose edges processes wait for: when it last changed, latest first. */
interface History {
  times: readonly Ticks[];
}

/** So many changes show whether a signal is periodic. */
const CHANGES_KEPT = 4;
/** A design whose clock is late on purpose is watched for no more than so many activations of each process. */
const MOST_LOOKS = 24;
/** How many buffers and gates may lie between a clock and its registers. */
const DEEPEST_TREE = 8;

const waitersOf = (edge: SimEvent): Process[] => [
  ...edge.staticMethods,
  ...edge.staticThreads,
  ...edge.dynamicMethods,
  ...edge.dynamicThreads,
];

const isAwaited = (edge: SimEvent | undefined): edge is SimEvent =>
  edge !== undefined &&
  edge.staticMethods.length + edge.staticThreads.length + edge.dynamicMethods.length + edge.dynamicThreads.length > 0;

export class ClockSkew {
  /** The value of `Events.stamp` when this instant began. At time zero signals only get their first values. */
  instant = Infinity;
  /** A process has changed a signal at this instant. */
  hasLaunched = false;
  /** The processes that the latest update phase has woken by an edge after that, each with its clock. */
  sampling: ReadonlyMap<Process, Signal> | undefined = undefined;
  /** What had been launched by the time of a `sampling`, once asked for. */
  private launched: { readonly sampling: object | undefined; readonly signals: readonly Signal[] } | undefined;
  /** Of the update phase under way. */
  private readonly edges: { readonly signal: Signal; readonly edge: SimEvent }[] = [];
  /** The entries of these two outlive a rollback, which leaves them as new. */
  private readonly histories = new WeakMap<Signal, History>();
  private readonly looks = new WeakMap<Process, { count: number }>();

  constructor(
    private readonly record: RunRecord,
    private readonly watch: AccessWatch,
  ) {}

  timeMoved(): void {
    const { simulation, machine } = this.record;
    this.instant = machine.journal.noted(this, "instant", simulation.events.stamp);
    this.hasLaunched = machine.journal.noted(this, "hasLaunched", false);
  }

  changed(signal: Signal, direction: number): void {
    const { journal } = this.record.machine;
    const isClocking = direction !== 0 && (isAwaited(signal.posedge) || isAwaited(signal.negedge));
    if (!isClocking) {
      if (!this.hasLaunched && this.isLaunched(signal)) journal.set(this, "hasLaunched", true);
      return;
    }
    const edge = direction > 0 ? signal.posedge : signal.negedge;
    if (isAwaited(edge)) this.edges.push({ signal, edge });
    if (signal.writer?.isClock) return;
    let history = this.histories.get(signal);
    if (!history) this.histories.set(signal, (history = { times: [] }));
    journal.set(history, "times", [this.record.simulation.now, ...history.times.slice(0, CHANGES_KEPT - 1)]);
  }

  updated(): void {
    const { edges, hasLaunched } = this;
    const late = hasLaunched && edges.length > 0 ? edges.filter(({ signal }) => this.isClock(signal)) : undefined;
    const woken = late?.flatMap(({ signal, edge }) => waitersOf(edge).map((process) => [process, signal] as const));
    this.sampling = this.record.machine.journal.noted(this, "sampling", woken?.length ? new Map(woken) : undefined);
    if (edges.length > 0) edges.length = 0;
  }

  activating(process: Process): void {
    const clock = this.sampling?.get(process);
    if (!clock || process.isStandIn) return;
    let looks = this.looks.get(process);
    if (!looks) this.looks.set(process, (looks = { count: 0 }));
    if (looks.count >= MOST_LOOKS) return;
    const { machine, simulation } = this.record;
    machine.journal.set(looks, "count", looks.count + 1);
    const launched = this.launchedSignals().filter((signal) => !this.triggers(signal, process));
    const listen = (address: number, _size: number, site: number, writes: boolean) => {
      const signal = writes
        ? undefined
        : launched.find(({ current, type }) => address >= current && address < current + type.size);
      if (!signal || looks.count > MOST_LOOKS || simulation.current !== process) return;
      machine.journal.set(looks, "count", MOST_LOOKS + 1);
      this.report(signal, clock, this.record.deedAt(machine.program.siteById(site) ?? machine.site));
    };
    if (launched.length > 0) this.watch.start(listen);
  }

  private launchedSignals(): readonly Signal[] {
    const { sampling, launched } = this;
    if (launched && launched.sampling === sampling) return launched.signals;
    const signals = this.record.simulation.signals.all.filter(
      (signal) =>
        signal.changed.stamp >= this.instant && this.isLaunched(signal) && !this.histories.get(signal)?.times.length,
    );
    this.launched = { sampling, signals };
    return signals;
  }

  private isLaunched({ writer, writerStamp }: Signal): boolean {
    return writerStamp >= this.instant && !writer?.isClock;
  }

  /** An asynchronous input is meant to be seen at once. */
  private triggers(signal: Signal, { staticEvents, resets }: Process): boolean {
    return (
      staticEvents.some(({ parent }) => parent === signal.channel) ||
      resets.some((reset) => reset.signal === signal && reset.asynchronous)
    );
  }

  /** The edge of a strobe announces the data that comes with it. A clock is regular, or follows one that is. */
  private isClock(signal: Signal, depth = 0): boolean {
    const { simulation } = this.record;
    if (isClock(simulation, signal.channel)) return true;
    const [a, b, c, d] = this.histories.get(signal)?.times ?? [];
    if (a !== undefined && b !== undefined && c !== undefined && d !== undefined && a !== b) {
      const half = subtractTicks(a, b);
      if (subtractTicks(b, c) === half && subtractTicks(c, d) === half) return true;
    }
    const { writer } = signal;
    // A replay of one component has no writer for its inputs.
    if (!writer) return signal.writerStamp >= this.instant;
    const inputs = writer.staticEvents.flatMap(({ origin, parent }) =>
      origin === "changed" && parent instanceof Channel ? (parent.signal ?? []) : [],
    );
    return (
      depth < DEEPEST_TREE &&
      inputs.some((input) => input.changed.stamp >= this.instant && input !== signal && this.isClock(input, depth + 1))
    );
  }

  private report(signal: Signal, clock: Signal, sample: Deed): void {
    const { simulation, machine } = this.record;
    const writeOf = ({ writer, writerSiteId }: Signal): Deed => ({
      place: machine.program.siteById(writerSiteId) ?? (writer && functionOf(writer)),
      process: writer?.name,
      time: simulation.now,
    });
    const [name, clockName] = [signal, clock].map(({ channel }) => decodeText(channel.name)) as [string, string];
    const lag = clock.writerStamp - this.instant;
    const problem = { kind: "skew", signal: name, clock: clockName, lag: Math.max(lag, 0) } as const;
    this.record.report("clock-skew", problem, undefined, sample, [
      { text: `launches the new value of '${name}'`, deed: writeOf(signal) },
      { text: `makes the edge of '${clockName}'`, deed: clock.writer?.isClock ? undefined : writeOf(clock) },
    ]);
  }
}
