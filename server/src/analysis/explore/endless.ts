// Tells a design in which time can never advance from one that only takes long.
import { functionOf } from "../../kernel/elaboration/objects";
import type { IrFunction, Site } from "../../ir/ir";
import type { KernelListener } from "../../kernel/listener";
import type { Process } from "../../kernel/model";
import { describeScheduler } from "../../kernel/state";
import { MachineState } from "../../execution/inspect/state";
import { hostThreadsOf } from "../../execution/libc/host-threads";
import { CALLER, FIRST_ADDRESS, type MemoryObserver } from "../../execution/memory";
import { callsIn } from "../../ir/visitors";
import { addNew } from "../../base/sets";
import { entryOf } from "../../model/intrinsics";
import { carriedRegisters, Drift } from "./drift";
import { type Loop, loopsAround } from "./loops";
import { runnableNamed } from "./schedule";
import { ACTIVATION_STEPS, type Stepper } from "./stepper";
import { compareEndStates, type Differences, EndState } from "./end-state";

/** A process that takes part in a loop. */
export interface LoopingProcess {
  readonly process: string;
  readonly entry: IrFunction | undefined;
  /** Where it loops, or what it does that keeps the others going. */
  readonly sites: readonly Site[];
}

export interface EndlessLoop {
  /** One process never waits; or processes wake each other, in one evaluation phase or from delta cycle to delta cycle. */
  readonly kind: "activation" | "phase" | "deltas";
  readonly time: string;
  readonly spinners: readonly LoopingProcess[];
}

/** A loop that reads more than this is working through data. */
const MOST_ADDRESSES = 20_000;

/** A loop may be waiting for a thread of the host, which runs meanwhile on a real machine. */
const mayBeEndedFromOutside = ({ machine }: Stepper): boolean => hostThreadsOf(machine).queue.length > 0;

/** Notes the sites that read different values at one address. */
class VaryingReads implements MemoryObserver {
  readonly sites = new Set<number>();
  /** Every site that has read anything. */
  readonly readers = new Set<number>();
  readonly values = new Map<number, number>();
  private readonly state: MachineState;
  private turnsAtFirstAccess: number | undefined;

  constructor(
    private readonly stepper: Stepper,
    private readonly from: number,
  ) {
    this.state = new MachineState(stepper.machine);
  }

  /** False where all that it has seen was one long call of the library. */
  get sawLoopTurn(): boolean {
    return this.turnsAtFirstAccess !== this.stepper.machine.processor.turns;
  }

  read(address: number, size: number, given: number): void {
    const { machine } = this.stepper;
    if (machine.steps < this.from || this.values.size > MOST_ADDRESSES) return;
    this.turnsAtFirstAccess ??= machine.processor.turns;
    const site = given === CALLER ? machine.siteId : given;
    this.readers.add(site);
    let value = 0;
    for (let at = 0; at < size; at++) value = (Math.imul(value, 257) + this.state.byte(address + at)) | 0;
    const key = site * 2 ** 31 + address;
    const known = this.values.get(key);
    if (known === undefined) this.values.set(key, value);
    else if (known !== value) this.sites.add(site);
  }

  write(): void {
    const { steps, processor } = this.stepper.machine;
    if (steps >= this.from) this.turnsAtFirstAccess ??= processor.turns;
  }
}

const sitesOf = ({ machine }: Stepper, ids: Iterable<number>) =>
  new Set([...ids].flatMap((id) => (id !== 0 && machine.program.siteById(id)) || []));

/** Whether the user's code in it, or what that calls, could wait or leave by any way but its branches. */
function mayStop(loop: Loop, readers: ReadonlySet<number>): boolean {
  const reached = new Set<IrFunction>();
  const visit = (blocks: Loop["blocks"], isUsers: boolean): boolean =>
    callsIn(blocks).some(({ callee, site }) => {
      // A virtual call under whose own site memory was read has gone to the library, and has come back each time.
      if (callee.kind !== "direct") return isUsers && !readers.has(site?.id ?? 0);
      const { target } = callee;
      if (target.intrinsic !== undefined) {
        // The library throws and aborts only where it is misused. An assertion is no way out of a loop either.
        const { control } = entryOf(target.intrinsic);
        const isWayOut = control === "raises" || target.intrinsic === "abort";
        return control === "suspends" || control === "exits" || (isUsers && isWayOut);
      }
      return !target.tags.includes("report") && addNew(reached, target) && visit(target.body().blocks, !target.library);
    });
  return visit(loop.blocks, true);
}

/** Starts just before an activation that overruns its budget, and returns there. */
export function endlessActivation(stepper: Stepper, name: string): EndlessLoop | undefined {
  const { simulation, machine } = stepper;
  if (mayBeEndedFromOutside(stepper)) return undefined;
  const { memory } = machine;
  const process = runnableNamed(simulation, name)!;
  const reads = new VaryingReads(stepper, machine.steps + ACTIVATION_STEPS * 0.9);
  const failure = machine.journal.attempt(() => {
    // A method's locals count too.
    [memory.observer, memory.observedStart] = [reads, FIRST_ADDRESS];
    stepper.step(process);
    [memory.observer, memory.observedStart] = [undefined, memory.sharedStart];
    return process.failure;
  });
  if (failure?.kind !== "budget") return undefined;
  for (const [depth, site] of failure.callSites.entries()) {
    for (const loop of loopsAround(site)) {
      const drift = new Drift(sitesOf(stepper, reads.sites), sitesOf(stepper, reads.readers));
      const isSteady = () =>
        reads.sawLoopTurn &&
        reads.values.size <= MOST_ADDRESSES &&
        !drift.decidesIn(site.owner, loop.blocks, carriedRegisters(loop.blocks)) &&
        !drift.decidesElsewhere(new Set([site.owner]));
      if (!isSteady() && (loop.hasExit || mayStop(loop, reads.readers))) continue;
      const sites = [loop.site ?? site, ...failure.callSites.slice(depth + 1)];
      return {
        kind: "activation",
        time: simulation.timeText,
        spinners: [{ process: name, entry: functionOf(process), sites }],
      };
    }
  }
  return undefined;
}

/** The scheduler's state must come back so often: a multiple of most periods that the rest of the state may have. */
const ROUNDS = 120;
const MOST_ACTIVATIONS = 20_000;

/** Starts where a process is runnable and time has stood still for long, and returns there. */
export function endlessCycle(stepper: Stepper): EndlessLoop | undefined {
  const { simulation, machine } = stepper;
  if (mayBeEndedFromOutside(stepper)) return undefined;
  const { now, deltaCount } = simulation;
  const standing = () =>
    `${simulation.next().name} ${describeScheduler(simulation)} ${simulation.processes.map(({ waitSiteId }) => waitSiteId).join()}`;
  const [leader, start] = [simulation.next(), standing()];
  const draws = () => machine.threads.reduce((sum, thread) => sum + thread.draws, 0);
  const spinners = new Map<Process, Set<number>>();
  const note = (site: number) => void spinners.get(simulation.current!)?.add(site);
  const listener: KernelListener = {
    notified: () => note(machine.siteId),
    waited: (process) => spinners.get(process)?.add(process.waitSiteId),
    changed: ({ writer, writerSiteId }) => writer && spinners.get(writer)?.add(writerSiteId),
  };

  const goRound = (observer?: MemoryObserver) =>
    machine.journal.attempt((mark) => {
      [simulation.listener, machine.memory.observer] = [listener, observer];
      const drawn = draws();
      let rounds = 0;
      for (let count = 0; count < MOST_ACTIVATIONS && rounds < ROUNDS; count++) {
        const process = simulation.next();
        if (!spinners.has(process)) spinners.set(process, new Set());
        stepper.step(process);
        if (process.failure || !stepper.advance() || simulation.now !== now) break;
        if (simulation.next() === leader && standing() === start) rounds++;
      }
      [simulation.listener, machine.memory.observer] = [undefined, undefined];
      if (rounds < ROUNDS) return undefined;
      return {
        endState: new EndState(simulation, mark),
        deltas: simulation.deltaCount - deltaCount,
        drew: draws() !== drawn,
      };
    });

  const later = goRound();
  if (!later) return undefined;
  const differences = compareEndStates(
    machine.journal.attempt((mark) => new EndState(simulation, mark)),
    later.endState,
  );
  if (!differences.complete || differences.processes.some(({ local }) => !local)) return undefined;
  const readers = new Set<number>();
  if (differences.data.length > 0) goRound(readersOf(stepper, differences, readers));
  if (driftDecides(new Drift(sitesOf(stepper, readers)), differences, later.drew ? [...spinners.keys()] : []))
    return undefined;
  return {
    kind: later.deltas > 0 ? "deltas" : "phase",
    time: simulation.timeText,
    spinners: [...spinners].map(([process, ids]) => ({
      process: process.name,
      entry: functionOf(process),
      sites: [...sitesOf(stepper, ids)],
    })),
  };
}

function readersOf({ machine }: Stepper, { data }: Differences, readers: Set<number>): MemoryObserver {
  return {
    read(address, size, site) {
      const overlaps = data.some(({ addresses, size: length }) =>
        addresses.some((start) => start < address + size && address < start + length),
      );
      if (overlaps) readers.add(site === CALLER ? machine.siteId : site);
    },
    write() {},
  };
}

/** `gamblers` may draw random numbers, which drift too. */
function driftDecides(drift: Drift, { processes }: Differences, gamblers: readonly Process[]): boolean {
  const locals = new Map<IrFunction, number[]>(gamblers.map((process) => [functionOf(process) ?? process.entry, []]));
  for (const { local } of processes) {
    const { owner, register } = local!;
    locals.set(owner, [...(locals.get(owner) ?? []), owner.body().registers.indexOf(register)]);
  }
  return (
    [...locals].some(([owner, registers]) => drift.decidesIn(owner, owner.body().blocks, registers)) ||
    drift.decidesElsewhere(new Set(locals.keys()))
  );
}
