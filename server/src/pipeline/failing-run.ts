// Tells how a witness comes to its failure: the inputs by their names, and the steps that lead there.
import type { Action, Interest } from "../analysis/explore/narration";
import { qualifiedName, valueOf } from "../analysis/explore/variables";
import type { Witness } from "../analysis/explore/witness";
import { decodeText } from "../execution/host";
import { MachineState } from "../execution/inspect/state";
import type { Node } from "../frontend/syntax/ast";
import type { Simulation } from "../kernel/simulation";
import type { LiveDesign } from "./live-design";
import { ObservedReplay } from "./observed-replay";
import { InputLog, type RunInput } from "./run-inputs";
import { watched, type Watched } from "./waveforms";

/** The last so many turns are told in full, and so many before them only in what they do to the failure's variables. */
const TURNS_IN_FULL = 300;
const TURNS_IN_PART = 50_000;
/** What a person will read: the steps just before the failure, and earlier writes of what it depends on. */
const MOST_LAST_STEPS = 40;
const MOST_EARLIER_STEPS = 20;
const MOST_INPUTS = 200;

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

/** A process's own locals and the library's globals are no part of the story. */
function isOfModel({ machine, main }: Simulation, address: number): boolean {
  const owner = machine.space.regionAt(address)?.owner;
  if (owner?.kind === "stack") return owner.threadId === main.id;
  return owner?.kind !== "global" || !owner.global.library;
}

function isWorthTelling({ site, verb, value, variable }: Action): boolean {
  // Following a pointer is only the way to a value.
  if (!site || variable.isQuiet || (verb === "reads" && variable.type?.kind === "pointer")) return false;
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
  const log = new InputLog(live, witness);
  const told = stepsOf(log.run, survey(live, witness));
  const inputs = log.inputs();
  return {
    inputs: inputs.slice(-MOST_INPUTS),
    inputsLeftOut: Math.max(inputs.length - MOST_INPUTS, 0),
    steps: told.map(({ action: _, object: __, index, ...step }, at) => ({
      ...step,
      followsGap: index !== (told[at - 1]?.index ?? -1) + 1,
    })),
    endsAt: momentOf(log.run.simulation),
    variables: told.flatMap(({ object }) => object ?? []),
  };
}
