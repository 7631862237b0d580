// A race that two schedules have shown, described for its finding: who does what to which variables, and what differs.
import { functionOf } from "../../kernel/elaboration/objects";
import type { IrFunction, Site } from "../../ir/ir";
import type { Process, SimObject } from "../../kernel/model";
import type { ProcessKind } from "../../kernel/protocol";
import type { Simulation } from "../../kernel/simulation";
import { decodeText } from "../../execution/host";
import { printScalar } from "../../execution/inspect/print-value";
import { MachineState } from "../../execution/inspect/state";
import { textOf } from "../../frontend/syntax/ast";
import type { Both } from "./data-differences";
import { shownAt } from "./heap-names";
import { type Action, type Interest, narrate } from "./narration";
import type { Harm } from "./observations";
import type { Activation, ConflictPoint } from "./phase-recorder";
import type { Reversal } from "./reversals";
import { deltaInTime } from "./schedule";
import type { Stepper } from "./stepper";
import { qualifiedName, valueOf, type Variable, variableAt, variableOfEvent } from "./variables";
import type { Witness } from "./witness";
import { compareEndStates, type ProcessState, type EndState } from "./end-state";

export interface Side {
  readonly process: string;
  readonly kind: ProcessKind;
  /** The user's function; undefined where it runs none. */
  readonly entry: IrFunction | undefined;
  /** Where it was declared or spawned. */
  readonly declared: Site | undefined;
  /** The wait at which its segment starts. */
  readonly from: Site | undefined;
  /** The user's calls that lead to that wait. */
  readonly waitCalls: readonly Site[];
  /** What it does to the contested variables, in either order. */
  readonly actions: readonly Action[];
  /** Where it was seen to touch them in later meetings. */
  readonly laterAccesses: Site[];
}

export interface DifferingValue {
  readonly name: string;
  readonly values: Both<string>;
}

/** What both orders of a pair do, from one state. */
export interface BothOrders {
  /** In the order in which they were first seen to run. */
  readonly sides: Both<Side>;
  /** The module that holds both processes, where one does. */
  readonly home: SimObject | undefined;
  /** They contend for a mutex, a semaphore or a FIFO. */
  readonly arbitrated: boolean;
  readonly variables: readonly Variable[];
  readonly lost: { readonly notify: Action; readonly wait: Action } | undefined;
  readonly time: string;
  /** Counted from the start of this time, and from time zero. */
  readonly delta: number;
  readonly deltaCount: number;
  readonly before: readonly { readonly name: string; readonly value: string }[];
  readonly orders: Both<readonly Action[]>;
  /** What other processes then do to those variables in that phase, which explains the values that it leaves. */
  readonly others: Both<readonly Action[]>;
  /** At the end of the evaluation phase. */
  readonly after: readonly DifferingValue[];
}

export interface Race extends BothOrders {
  readonly harm: Harm;
  /** Its schedules may yet be replaced by more telling ones, until the exploration is complete. */
  readonly witness: Witness;
  /** For an open module, the values at its inputs when the two meet. */
  readonly inputs?: readonly { readonly name: string; readonly value: string }[] | undefined;
}

/** What fits in a hover. */
const MOST_VALUES = 8;
/** The activations after the two that are looked at for a third process. */
const MOST_LATER = 32;

/** The two orders of one reversal, run to the end of their phase. */
export interface Trial {
  readonly reversal: Reversal;
  readonly activations: Both<Activation>;
  /** Of both orders. */
  readonly conflictPoints: readonly ConflictPoint[];
  readonly endStates: Both<EndState>;
}

/** Starts at the trial's phase, and returns to it. */
export function describeBothOrders(
  stepper: Stepper,
  { reversal, activations, conflictPoints, endStates }: Trial,
): BothOrders {
  const { simulation, machine } = stepper;
  const { kept, reversed, position } = reversal;
  const interest = interestIn(conflictPoints);
  const [first, second] = activations.map(({ process }) => moduleOf(process));
  const home = first === second ? first : undefined;
  return machine.journal.attempt((mark) => {
    stepper.repeat(kept.slice(0, position));
    const tell = (order: readonly string[]) =>
      machine.journal.attempt(() => narrate(stepper, order.slice(position, position + 2), interest));
    const told = [tell(kept), tell(reversed)] as const;
    const lost = lostNotification(told);
    const state = new MachineState(machine);
    const isNew = ({ start }: Variable) =>
      machine.space.regionAt(start)?.owner.kind === "heap" && !state.blockAt(start);
    const variables = (lost ? [lost.notify.variable] : decisive(told)).map((each) => ({ ...each, isNew: isNew(each) }));
    const before = variables.flatMap((variable) => {
      const shown = variable.shown ?? variable;
      const value = variable.isNew ? undefined : valueOf(state, shown, simulation.timeScale);
      return value === undefined ? [] : { name: qualifiedName(shown, home), value };
    });
    const tellOthers = (order: readonly string[]): Action[] => {
      const two = order.slice(position, position + 2);
      const rest = order.slice(position + 2, position + 2 + MOST_LATER);
      if (rest.length === 0) return [];
      const actions = machine.journal.attempt(() => {
        stepper.repeat(two);
        return narrate(stepper, rest, interest);
      });
      return actions.filter(({ process, verb }) => !two.includes(process) && verb !== "has its turn before or after");
    };
    const others = [tellOthers(kept), tellOthers(reversed)] as const;
    machine.journal.rollback(mark);
    const names = new Set(variables.map(({ name }) => name));
    const isAboutBookkeeping = variables.some(({ isQuiet }) => isQuiet);
    const relevant = (actions: readonly Action[]) =>
      actions.filter(({ variable }) => names.has(variable.name) && (isAboutBookkeeping || !variable.isQuiet));
    const orders = [relevant(told[0]), relevant(told[1])] as const;
    return {
      sides: [sideOf(simulation, activations[0], orders.flat()), sideOf(simulation, activations[1], orders.flat())],
      home,
      arbitrated: variables.some(({ arbitrated }) => arbitrated),
      variables,
      lost,
      time: simulation.timeText,
      delta: deltaInTime(simulation),
      deltaCount: simulation.deltaCount,
      before: before.slice(0, MOST_VALUES),
      orders,
      others: [relevant(others[0]), relevant(others[1])],
      after: differingValues(simulation, endStates, home),
    };
  });
}

function moduleOf(process: Process): SimObject | undefined {
  let object = process.parent;
  while (object && object.role !== "module") object = object.parent;
  return object;
}

function interestIn(conflictPoints: readonly ConflictPoint[]): Interest {
  const addresses = conflictPoints.map(({ subject }) => (typeof subject === "number" ? subject : subject.address));
  return (start, size) => addresses.find((address) => address >= start && address < start + size);
}

function sideOf(simulation: Simulation, { process, from }: Activation, all: readonly Action[]): Side {
  const actions = all.filter((action) => action.process === process.name);
  const outermost = actions.map(({ site, callers }) => callers.at(-1) ?? site).find((site) => site !== undefined);
  // It may have had an earlier turn in this phase.
  const frames = from !== 0 && process.waitSiteId === from ? [...process.thread.frames()] : [];
  return {
    process: process.name,
    kind: process.kind,
    entry: functionOf(process) ?? outermost?.owner,
    declared: process.site,
    from: from === 0 ? undefined : simulation.machine.program.siteById(from),
    waitCalls: frames.flatMap(({ site }) => (site === 0 ? [] : (simulation.machine.program.siteById(site) ?? []))),
    actions,
    laterAccesses: [],
  };
}

const trail = (actions: readonly Action[], variable: Variable, verb: Action["verb"], process?: string) =>
  actions.filter(
    (action) =>
      action.variable.start === variable.start &&
      action.verb === verb &&
      (process ?? action.process) === action.process,
  );

/** Where both orders read the same, and only one notifies the other after it has begun to wait. */
function lostNotification(orders: Both<readonly Action[]>): BothOrders["lost"] {
  const reads = (actions: readonly Action[]) =>
    actions.flatMap(({ process, verb, variable, value }) =>
      verb === "reads" ? `${process} ${variable.start} ${value ?? ""}` : [],
    );
  if (reads(orders[0]).sort().join() !== reads(orders[1]).sort().join()) return undefined;
  for (const actions of orders) {
    for (const notify of actions.filter(({ variable }) => !variable.arbitrated)) {
      const wait = trail(actions, notify.variable, "waits for").find(({ process }) => notify.woken?.includes(process));
      if (wait) return { notify, wait };
    }
  }
  return undefined;
}

/** Of the contested variables, those that most surely bring the difference about. */
function decisive(orders: Both<readonly Action[]>): Variable[] {
  // Of a container and its bookkeeping, the container is kept.
  const quietFirst = orders.flat().toSorted((a, b) => Number(!a.variable.isQuiet) - Number(!b.variable.isQuiet));
  const all = [...new Map(quietFirst.map(({ variable }) => [`${variable.start} ${variable.name}`, variable])).values()];
  const processes = [...new Set(orders.flat().map(({ process }) => process))];
  const contends = orders.flat().some(({ variable }) => variable.arbitrated);
  // Both touch it before they ask for the mutex, semaphore or FIFO, which therefore does not excuse it.
  const isUnguarded = ({ start }: Variable) =>
    contends &&
    orders.every((actions) =>
      processes.every(
        (name) =>
          actions.find(({ process, variable }) => process === name && (variable.arbitrated || variable.start === start))
            ?.variable.start === start,
      ),
    );
  const leftBy = (actions: readonly Action[], variable: Variable) => trail(actions, variable, "writes").at(-1)?.value;
  const leavesValuesAlike = all.every((variable) => leftBy(orders[0], variable) === leftBy(orders[1], variable));
  const weight = (variable: Variable): number => {
    if (variable.arbitrated) return 3;
    if (variable.isQuiet) return leavesValuesAlike ? 1.5 : 0.5;
    if (!variable.type)
      return orders.flat().some((action) => action.variable.start === variable.start && action.verb === "writes")
        ? 2
        : 1;
    const firstAction = (actions: readonly Action[], process: string) =>
      actions.find((action) => action.process === process && action.variable.start === variable.start);
    const seen = (actions: readonly Action[], process: string) =>
      firstAction(actions, process)?.verb === "reads" ? firstAction(actions, process)!.value : undefined;
    const misled = processes.filter((process) => seen(orders[0], process) !== seen(orders[1], process));
    const onlyReads = (process: string) =>
      orders.some((actions) => trail(actions, variable, "writes", process).length === 0);
    const [first, second] = orders.map((actions) => leftBy(actions, variable));
    if (misled.length > 0 && (first !== second || misled.some(onlyReads))) return isUnguarded(variable) ? 4 : 2;
    return misled.length > 0 || first !== second ? 1 : 0;
  };
  const weights = all.map(weight);
  const heaviest = all.filter((_, index) => weights[index] === Math.max(...weights));
  const wholes = new Set(heaviest.flatMap(({ name, container }) => (container ? [] : name.split(/[.[]/))));
  const names = new Set(heaviest.flatMap(({ name, container }) => (container && wholes.has(container) ? [] : name)));
  // The insides of a container go by its name, and an event of a channel by the channel's.
  return [...names].map(
    (name) => all.find((each) => each.name === name && each.type) ?? all.find((each) => each.name === name)!,
  );
}

function standingOf({ machine }: Simulation, { status, waitSite }: ProcessState): string {
  const wait = waitSite === 0 ? undefined : machine.program.siteById(waitSite);
  if (status === "terminated") return "has ended";
  return wait ? `stands at ${textOf(wait.node)}` : "waits for its sensitivity";
}

function differingValues(
  simulation: Simulation,
  endStates: Both<EndState>,
  home: SimObject | undefined,
): DifferingValue[] {
  const { data, processes, events } = compareEndStates(...endStates);
  const found = new Map<string, Both<string>>();
  const add = (name: string, value: (side: 0 | 1) => string | undefined) => {
    const values = [value(0), value(1)] as const;
    if (values[0] !== undefined && values[1] !== undefined && values[0] !== values[1])
      found.set(name, [values[0], values[1]]);
  };
  for (const { origin } of data.slice(0, 8 * MOST_VALUES)) {
    const known = variableAt(simulation, endStates[0].memory, origin);
    const variable = shownAt(simulation, endStates[0].memory, origin, known) ?? known;
    if (variable)
      add(qualifiedName(variable, home), (side) => valueOf(endStates[side].memory, variable, simulation.timeScale));
  }
  for (const { name, local } of processes) {
    const { dataType, name: variable } = local?.register ?? {};
    if (!local) add(decodeText(name), (side) => standingOf(simulation, endStates[side].process(name)));
    else if (variable)
      add(variable, (side) => (dataType ? printScalar(dataType, local.values[side]) : String(local.values[side])));
  }
  for (const event of events) {
    const pending = (side: 0 | 1) =>
      endStates[side].pending(event.address).replace(/^delta$/, "in the next delta cycle");
    add(qualifiedName(variableOfEvent(simulation, event), home), (side) =>
      pending(side) ? `notified ${pending(side)}` : "not notified",
    );
  }
  return [...found].slice(0, MOST_VALUES).map(([name, values]) => ({ name, values }));
}
