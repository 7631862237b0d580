// Runs two activations once more, and tells step by step what they do to the things that they contest.
import { type OutsideState, outsideStateOf, type Thing } from "../../kernel/elaboration/outside-state";
import type { Site } from "../../ir/ir";
import { hasTag, memberTagged } from "../../ir/layout";
import type { KernelListener, Notification } from "../../kernel/listener";
import type { Process, SimEvent } from "../../kernel/model";
import type { Simulation } from "../../kernel/simulation";
import { MachineState } from "../../execution/inspect/state";
import { CALLER, type MemoryObserver } from "../../execution/memory";
import { shownAt } from "./heap-names";
import { runnableNamed } from "./schedule";
import type { Stepper } from "./stepper";
import { valueOf, type Variable, variableAt, variableOfEvent } from "./variables";

export type Verb =
  | "reads"
  | "writes"
  | "notifies"
  | "schedules"
  | "cancels"
  | "waits for"
  | "tests"
  | "controls"
  | "calls"
  | "has its turn before or after";

export interface Action {
  readonly process: string;
  readonly verb: Verb;
  readonly variable: Variable;
  /** What it read, or left. */
  value: string | undefined;
  readonly site: Site | undefined;
  /** The user's calls that led to the site, innermost first. */
  readonly callers: readonly Site[];
  /** Whom an immediate notification woke. */
  readonly woken?: readonly string[];
}

/** A long loop over a shared array has told all by then. */
const MOST_ACTIONS = 400;

const CHANGED_BY_ALL: readonly Thing[] = ["exit()", "sc_stop()", "sc_start()", "the scheduler"];

const VERBS: Readonly<Record<Notification, Verb>> = {
  immediate: "notifies",
  delta: "schedules",
  timed: "schedules",
  cancel: "cancels",
};

/** Says whether the bytes, or the event or process that starts there, are worth telling of. */
export type Interest = (start: number, size: number) => number | undefined;

export class Narrator implements MemoryObserver, KernelListener {
  readonly actions: Action[] = [];
  private readonly state: MachineState;
  /** Writes whose values are not known until the user's access or call is over. */
  private open: Action[] = [];
  private openSite = 0;
  /** The statement in which the library has written one of those, a container. */
  private openCall: Site["statement"] | undefined;
  private readonly told = new Set<string>();
  private readonly firstSites = new Map<string, Site>();
  private readonly outside: OutsideState;

  constructor(
    private readonly simulation: Simulation,
    private readonly interest: Interest,
  ) {
    this.state = new MachineState(simulation.machine);
    this.outside = outsideStateOf(simulation);
  }

  read(address: number, size: number, site: number): void {
    this.access("reads", address, size, site);
  }

  write(address: number, size: number, site: number): void {
    this.access("writes", address, size, site);
  }

  quiet(address: number, size: number, site: number, writes: boolean): void {
    this.access(writes ? "writes" : "reads", address, size, site, true);
  }

  requested(): void {
    const cell = this.outside.cellOf("update()");
    this.access("calls", cell, 1, CALLER);
  }

  /** Where all that a process does can matter to another, its first access stands for it. */
  tellTurns(order: readonly string[]): void {
    for (const cell of CHANGED_BY_ALL.map((thing) => this.outside.cellOf(thing))) {
      if (this.interest(cell, 1) === undefined) continue;
      const variable = variableAt(this.simulation, this.state, cell)!;
      for (const process of order) {
        if (this.actions.some((action) => action.process === process && action.variable.start === cell)) continue;
        const site = this.firstSites.get(process);
        this.actions.push({
          process,
          verb: "has its turn before or after",
          variable,
          value: undefined,
          site,
          callers: [],
        });
      }
    }
  }

  notified(event: SimEvent, how: Notification, woken: readonly Process[]): void {
    this.use(
      VERBS[how],
      event,
      this.actor,
      this.simulation.machine.site,
      woken.map(({ name }) => name),
    );
  }

  tested(event: SimEvent): void {
    this.use("tests", event, this.actor, this.simulation.machine.site);
  }

  waited(process: Process, events: readonly SimEvent[]): void {
    this.closeWrites();
    for (const event of events) this.use("waits for", event, process, this.simulation.waitSite(process));
  }

  controlled(victim: Process): void {
    const { machine } = this.simulation;
    const variable = {
      name: victim.basename,
      module: victim.module,
      start: victim.address,
      type: undefined,
      declaration: undefined,
      arbitrated: false,
    };
    this.tell({ process: this.actor.name, verb: "controls", variable, value: undefined, site: machine.site });
  }

  closeWrites(): void {
    for (const action of this.open) action.value = valueOf(this.state, action.variable, this.simulation.timeScale);
    this.open = [];
    this.openCall = undefined;
  }

  private get actor(): Pick<Process, "name"> {
    return this.simulation.current ?? { name: "sc_main" };
  }

  private access(how: Verb, start: number, size: number, given: number, isQuiet = false): void {
    const { simulation, state } = this;
    const { machine } = simulation;
    const siteId = given === CALLER ? machine.siteId : given;
    const site = siteId === 0 ? undefined : machine.program.siteById(siteId);
    // In `map[key] = value` the library makes the element, and the rest of the statement fills it.
    const fillsIn = site !== undefined && site.statement === this.openCall;
    if (siteId !== this.openSite && !fillsIn) this.closeWrites();
    this.openSite = siteId;
    if (site && !this.firstSites.has(this.actor.name)) this.firstSites.set(this.actor.name, site);
    const address = this.actions.length < MOST_ACTIONS ? this.interest(start, size) : undefined;
    if (address === undefined) return;
    const known = variableAt(simulation, state, address, { site, inLibrary: given === CALLER });
    const whole = { ...(known ?? unnamed(address)), shown: shownAt(simulation, state, address, known) };
    // Bookkeeping is no part of the value that would be printed.
    const variable = isQuiet ? { ...whole, type: undefined, isQuiet } : whole;
    const verb = this.outside.thingAt(address)?.endsWith("()") ? "calls" : how;
    if (verb === "reads" && this.open.some((action) => action.variable.start === variable.start)) return;
    const value = verb === "reads" ? valueOf(state, asRead(variable), simulation.timeScale) : undefined;
    const action = this.tell({ process: this.actor.name, verb, variable, value, site });
    if (!action || verb !== "writes") return;
    this.open.push(action);
    if (given === CALLER && hasTag(variable.type, "container")) this.openCall = site?.statement;
  }

  private use(
    verb: Verb,
    event: SimEvent,
    { name }: Pick<Process, "name">,
    site: Site | undefined,
    woken: readonly string[] = [],
  ): void {
    if (this.interest(event.address, 1) === undefined) return;
    this.tell({
      process: name,
      verb,
      variable: variableOfEvent(this.simulation, event, site),
      value: undefined,
      site,
      woken,
    });
  }

  /** Undefined where the same has been told before. */
  private tell(what: Omit<Action, "callers">): Action | undefined {
    const key = `${what.process} ${what.verb} ${what.variable.start} ${what.site?.id ?? 0}`;
    if (this.told.has(key)) return undefined;
    this.told.add(key);
    // The innermost entry is the latest call in the function that holds the site, and not one that led to it.
    const callers = this.simulation.machine.callSites().filter(({ owner }) => owner !== what.site?.owner);
    const action = { ...what, callers };
    this.actions.push(action);
    return action;
  }
}

/** A reader of a signal gets its current value, whatever has been written since. */
function asRead(variable: Variable): Variable {
  const current = variable.type?.kind === "record" ? memberTagged(variable.type, "current") : undefined;
  return current ? { ...variable, type: current.field.type, start: variable.start + current.offset } : variable;
}

const unnamed = (start: number): Variable => ({
  name: "memory",
  module: undefined,
  start,
  type: undefined,
  declaration: undefined,
  arbitrated: false,
});

/** Runs the processes in turn, as far as they are runnable. The caller rolls back. */
export function narrate(stepper: Stepper, order: readonly string[], interest: Interest): Action[] {
  const { simulation, machine } = stepper;
  const narrator = new Narrator(simulation, interest);
  const outside = outsideStateOf(simulation);
  simulation.listener = machine.memory.observer = narrator;
  outside.listener = { requested: () => narrator.requested() };
  for (const name of order) {
    const process = simulation.hasRunnable ? runnableNamed(simulation, name) : undefined;
    if (process) stepper.step(process);
    narrator.closeWrites();
  }
  simulation.listener = machine.memory.observer = outside.listener = undefined;
  narrator.tellTurns(order);
  return narrator.actions;
}
