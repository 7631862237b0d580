// Tells how a witness comes to its failure: the inputs by their names, and the steps that lead there.
import type { Action, Interest } from "../analysis/explore/narration";
import { qualifiedName, valueOf, variableAt } from "../analysis/explore/variables";
import type { Witness } from "../analysis/explore/witness";
import { declaredName, encloses, isAssignedBy, pathsIn, settled } from "../diagnostics/fixes/tree";
import { decodeText } from "../execution/host";
import { MachineState } from "../execution/inspect/state";
import type { Machine } from "../execution/machine";
import { describeAssumption } from "../execution/unknown-values";
import { type Node, spanOf } from "../frontend/syntax/ast";
import type { Site } from "../ir/ir";
import type { Design } from "../kernel/elaboration/design";
import { Variables } from "../kernel/elaboration/variables";
import type { Simulation } from "../kernel/simulation";
import type { LiveDesign } from "./live-design";
import { ObservedReplay } from "./observed-replay";
import { watched, type Watched } from "./waveforms";

/** The last so many turns are told in full, and so many before them only in what they do to the failure's variables. */
const TURNS_IN_FULL = 300;
const TURNS_IN_PART = 50_000;
/** What a person will read: the steps just before the failure, and earlier writes of what it depends on. */
const MOST_LAST_STEPS = 40;
const MOST_EARLIER_STEPS = 20;
const MOST_INPUTS = 200;

export interface RunInput {
  readonly name: string;
  readonly value: string;
  /** Where it comes from, or when. */
  readonly origin: string;
  readonly node: Node | undefined;
}

export interface RunStep {
  readonly time: string;
  /** Within that time. */
  readonly delta: number;
  readonly process: string;
  readonly text: string;
  readonly value: string | undefined;
  readonly node: Node | undefined;
  /** Whether other steps before it are left out. */
  readonly followsGap: boolean;
}

export interface FailingRun {
  readonly inputs: readonly RunInput[];
  readonly inputsLeftOut: number;
  readonly steps: readonly RunStep[];
  readonly endsAt: Pick<RunStep, "time" | "delta">;
  readonly variables: readonly Watched[];
}

const momentOf = ({ timeText, deltaCount, phases }: Simulation) => ({
  time: timeText,
  delta: deltaCount - phases.deltasBeforeThisTime,
});

/** The variable that the value of a call is assigned to, or goes into. */
function receiverOf({ node, statement }: Site, textOf: (node: Node) => string): string | undefined {
  const around = [...pathsIn(statement, (each) => encloses(each, node))].map((path) => path.at(-1)!);
  for (const outer of around.filter((each) => encloses(each, node)).reverse()) {
    if (outer.kind === "variable") return declaredName(outer);
    if (outer.kind === "binary" && isAssignedBy(outer, settled(outer.left)) && !encloses(outer.left, node))
      return textOf(outer.left);
  }
  return undefined;
}

/** Those that the witness sets from outside, and those that we assumed. */
function givenInputs(design: Design, { initial = [], inputs = [], calls = [] }: Witness): RunInput[] {
  const { simulation, machine } = design;
  const state = new MachineState(machine);
  const members = initial.map(({ object, offset, value }) => {
    const variable = variableAt(simulation, state, simulation.hierarchy.find(object)!.address + offset);
    return {
      name: variable ? qualifiedName(variable, undefined) : `${object}, byte ${offset}`,
      value: (variable && valueOf(state, variable, simulation.timeScale)) ?? value,
      origin: "never initialised",
      node: variable?.declaration,
    };
  });
  const ports = inputs.map(({ tick, port, value }) => {
    const object = simulation.hierarchy.find(port);
    const variable = object && Variables.of(design).of(object);
    const name = variable && object.parent ? `${decodeText(object.parent.name)}.${variable.path}` : port;
    return { name, value, origin: `from tick ${tick} of the test bench`, node: variable?.declaration };
  });
  const callers = calls.map(({ tick, caller, action, values }) => ({
    name: caller,
    value: `${action}(${values.join(", ")})`,
    origin: tick === undefined ? "at the start" : `at tick ${tick} of the test bench`,
    node: undefined,
  }));
  return [...members, ...ports, ...callers];
}

/** A process's own locals and the library's globals are no part of the story. */
function isOfModel({ machine, main }: Simulation, address: number): boolean {
  const owner = machine.space.regionAt(address)?.owner;
  if (owner?.kind === "stack") return owner.threadId === main.id;
  return owner?.kind !== "global" || !owner.global.library;
}

function isWorthTelling({ site, verb, value, variable }: Action): boolean {
  if (!site || variable.isQuiet) return false;
  return verb === "reads" || verb === "writes" ? value !== undefined : true;
}

/** How many turns it takes, and what the last turn that read anything read. */
function survey(live: LiveDesign, witness: Witness): { turns: number; read: ReadonlySet<number> } {
  const run = new ObservedReplay(live, witness);
  let [read, readIn] = [new Set<number>(), 0];
  run.simulation.machine.memory.observer = {
    read(address) {
      if (readIn !== run.turns) [read, readIn] = [new Set(), run.turns];
      read.add(address);
    },
    write: () => undefined,
  };
  while (run.goesOn) run.turn();
  return { turns: run.turns, read };
}

interface Told extends Omit<RunStep, "followsGap"> {
  readonly action: Action;
  readonly object: Watched | undefined;
  /** Consecutive where nothing lies between. */
  readonly index: number;
}

/** A loop is told only in its first round, so what it leaves is added. */
function withLastValues(simulation: Simulation, actions: readonly Action[]): (Action & { text: string })[] {
  const state = new MachineState(simulation.machine);
  const textOf = (verb: string, { variable }: Action) => `${verb} ${qualifiedName(variable, undefined)}`;
  const lastWrites = new Map(
    actions.filter(({ verb }) => verb === "writes").map((each) => [each.variable.start, each]),
  );
  const left = [...lastWrites.values()].flatMap((write) => {
    const value = watched(simulation, write.variable) && valueOf(state, write.variable, simulation.timeScale);
    return value === undefined || value === write.value ? [] : { ...write, value, text: textOf("last writes", write) };
  });
  const told = actions.map((action) => ({ ...action, text: textOf(action.verb, action) }));
  return told.toSpliced(told.findLastIndex(({ verb }) => verb === "writes") + 1, 0, ...left);
}

function stepsOf(run: ObservedReplay, { turns, read }: ReturnType<typeof survey>): Told[] {
  const { simulation } = run;
  const all: Interest = (start) => (isOfModel(simulation, start) ? start : undefined);
  const decisive: Interest = (start, size) => (read.has(start) ? all(start, size) : undefined);
  const told: Told[] = [];
  let index = 0;
  while (run.goesOn && run.turns < turns - TURNS_IN_PART) run.turn();
  if (run.turns > 0) index++;
  while (run.goesOn) {
    const isInFull = run.turns >= turns - TURNS_IN_FULL;
    const moment = momentOf(simulation);
    const actions = run.narratedTurn(isInFull ? all : decisive).filter(isWorthTelling);
    for (const action of withLastValues(simulation, actions)) {
      const { process, text, value, site, verb, variable } = action;
      const node = verb === "waits for" ? site?.node : site?.subject;
      const object = watched(simulation, variable);
      told.push({ ...moment, process: decodeText(process), text, value, node, action, object, index: index++ });
    }
    if (!isInFull) index++;
  }
  const earlier = told
    .slice(0, -MOST_LAST_STEPS)
    .filter(({ action }) => action.verb === "writes" && read.has(action.variable.start));
  return [...earlier.slice(-MOST_EARLIER_STEPS), ...told.slice(-MOST_LAST_STEPS)];
}

/** The witness must lead to a failure. */
export function tellFailingRun(live: LiveDesign, witness: Witness): FailingRun {
  const answers: { machine: Machine; callee: string; value: string; site: Site | undefined; when: string }[] = [];
  let simulation: Simulation | undefined = undefined;
  const run = new ObservedReplay(live, witness, (machine, callee, value) => {
    const caller = decodeText(simulation?.current?.name ?? "sc_main");
    const when = simulation ? `in ${caller} at ${simulation.timeText}` : "during elaboration";
    answers.push({ machine, callee, value: String(value), site: machine.site, when });
  });
  simulation = run.simulation;
  const { machine } = simulation;
  const given = givenInputs(run.design, witness);
  const told = stepsOf(run, survey(live, witness));

  const textOf = (node: Node) => {
    const { file, start, end } = spanOf(node);
    return live.services.parser.text(file)?.slice(start, end) ?? "";
  };
  const answered = answers.filter((answer) => answer.machine === machine);
  const drawn = answered.slice(-MOST_INPUTS).map(({ callee, value, site, when }) => {
    const receiver = site && receiverOf(site, textOf);
    return { name: `${callee}()${receiver ? ` for ${receiver}` : ""}`, value, origin: when, node: site?.node };
  });
  const assumed = machine.unknown.decisive.map((call) => ({
    name: call.name.function,
    value: call.answer.result,
    origin: `assumed: ${describeAssumption(call)}`,
    node: undefined,
  }));
  return {
    inputs: [...given.slice(-MOST_INPUTS), ...drawn, ...assumed],
    inputsLeftOut: Math.max(given.length - MOST_INPUTS, 0) + answered.length - drawn.length,
    steps: told.map(({ action: _, object: __, index, ...step }, at) => ({
      ...step,
      followsGap: index !== (told[at - 1]?.index ?? -1) + 1,
    })),
    endsAt: momentOf(simulation),
    variables: told.flatMap(({ object }) => object ?? []),
  };
}
