// The value change dump of a witness's run: every signal, the variables of its finding, and what the model traces.
import { shownAt } from "../analysis/explore/heap-names";
import { type Variable, variableAt } from "../analysis/explore/variables";
import type { Witness } from "../analysis/explore/witness";
import { decodeText } from "../execution/host";
import { placeAt, rootAt, visiblePart } from "../execution/inspect/places";
import { MachineState } from "../execution/inspect/state";
import { CALLER } from "../execution/memory";
import type { DataType } from "../ir/data-type";
import type { Global } from "../ir/ir";
import type { Design } from "../kernel/elaboration/design";
import { VcdRecorder } from "../kernel/elaboration/vcd";
import { probesOf } from "../kernel/elaboration/vcd-probes";
import { Variables } from "../kernel/elaboration/variables";
import type { SimObject } from "../kernel/model";
import type { Simulation } from "../kernel/simulation";
import type { LiveDesign } from "./live-design";
import { ObservedReplay } from "./observed-replay";

/** A model with a clock and no time limit would be recorded for ever. */
const MOST_BYTES = 64 << 20;
const TURNS_BETWEEN_REPORTS = 4096;

/** An object of an `ObservedReplay`, which may live for only a part of the run. */
export interface Watched {
  readonly path: readonly string[];
  readonly type: DataType;
  readonly start: number;
  /** Of the variable or block around it. */
  readonly home: string;
  /** Where that is a global, which gets its address only when it is first used. */
  readonly global?: { readonly variable: Global; readonly offset: number } | undefined;
}

export interface Waveforms {
  readonly text: string;
  readonly endsAt: string;
  /** Why it ends before the run does, as a clause. */
  readonly cutBecause?: string | undefined;
}

/** Where a race comes about. */
export interface Meeting {
  readonly deltaCount: number;
  readonly processes: readonly string[];
  readonly variables: readonly string[];
}

function homeOf(state: MachineState, address: number): string | undefined {
  const root = rootAt(state, address);
  return root && `${root.start} ${root.size} ${root.type?.id ?? 0}`;
}

/** Brackets would be read as a range of bits. */
const spelled = (name: string) => name.replaceAll("[", "(").replaceAll("]", ")");

/** While it lives. Undefined for what has no value, such as the kernel's own state. */
export function watched({ machine }: Simulation, { name, module, start, type }: Variable): Watched | undefined {
  const state = new MachineState(machine);
  const place = placeAt(state, start);
  const part = type ? { type, start } : place && visiblePart(place).parts.at(-1);
  const home = homeOf(state, start);
  if (!place || !part || home === undefined) return undefined;
  const owner = machine.space.regionAt(start)?.owner;
  const global =
    owner?.kind === "global" ? { variable: owner.global, offset: part.start - place.root.start } : undefined;
  const scopes = module ? decodeText(module.name).split(".") : [];
  return { path: ["SystemC", ...scopes, spelled(name)], type: part.type, start: part.start, home, global };
}

/** A finding knows its variables by name. This runs up to the race, and sees what bears those names there. */
export function variablesOfRace(live: LiveDesign, witness: Witness, meeting: Meeting): Watched[] {
  const run = new ObservedReplay(live, witness);
  const { simulation } = run;
  const { machine } = simulation;
  while (run.goesOn && simulation.deltaCount < meeting.deltaCount) run.turn();

  const found = new Map<string, { readonly object: Watched; readonly isWhole: boolean }>();
  const visited = new Set<string>();
  const visit = (address: number, _size: number, siteId: number) => {
    const key = `${address} ${siteId}`;
    if (!meeting.processes.includes(decodeText(simulation.current?.name ?? "")) || visited.has(key)) return;
    visited.add(key);
    const state = new MachineState(machine);
    const site = machine.program.siteById(siteId === CALLER ? machine.siteId : siteId);
    const known = variableAt(simulation, state, address, { site, inLibrary: siteId === CALLER });
    const variable = shownAt(simulation, state, address, known) ?? known;
    const object =
      variable && meeting.variables.includes(variable.name) && watched(simulation, run.asWritten(variable));
    // A container's storage goes by its name too.
    if (object && !found.get(variable.name)?.isWhole)
      found.set(variable.name, { object, isWhole: variable.type !== undefined });
  };
  const visitEvent = ({ address }: { address: number }) => visit(address, 1, machine.siteId);
  machine.memory.observer = { read: visit, write: visit, quiet: visit };
  simulation.listener = { notified: visitEvent, waited: (_, events) => events.forEach(visitEvent) };
  while (run.goesOn && simulation.deltaCount === meeting.deltaCount) run.turn();
  return [...found.values()].map(({ object }) => object);
}

/** So that they have values from the start. It moves what is allocated later, and so is left undone where such a thing is watched. */
function withGlobalsInPlace({ machine }: Simulation, variables: readonly Watched[]): readonly Watched[] {
  const state = new MachineState(machine);
  if (variables.some(({ global, start, home }) => !global && homeOf(state, start) !== home)) return variables;
  return variables.map((each) => {
    const start = each.global ? machine.addressOf(each.global.variable) + each.global.offset : each.start;
    return { ...each, start, home: homeOf(state, start) ?? each.home };
  });
}

/** A channel that stands in at a port goes by the port. */
function sourceName(design: Design, object: SimObject): string {
  const named = design.open?.portAt(object) ?? object;
  return (named.role === "module" ? undefined : Variables.of(design).of(named)?.path) ?? named.basename;
}

/** Samples objects as long as they live. */
class Watcher {
  private readonly samplers = new Map<string, () => void>();
  private readonly state: MachineState;

  constructor(
    private readonly simulation: Simulation,
    private readonly recorder: VcdRecorder,
  ) {
    this.state = new MachineState(simulation.machine);
  }

  watch({ path, type, start, home }: Watched): void {
    if (this.samplers.has(path.join()) || this.recorder.hasSignal(path)) return;
    let sample: (() => void) | undefined;
    this.samplers.set(path.join(), () => {
      if (homeOf(this.state, start) !== home) return;
      // Some types know their width only once they are constructed.
      sample ??= this.recorder.add(probesOf(this.simulation, path, type, start));
      sample();
    });
  }

  watchTraced({ name, type, start }: { name: string; type: DataType; start: number }): void {
    const home = homeOf(this.state, start);
    if (home !== undefined) this.watch({ path: ["traced", ...spelled(name).split(".")], type, start, home });
  }

  sample(): void {
    for (const sample of this.samplers.values()) sample();
  }
}

export function waveformsOf(
  live: LiveDesign,
  witness: Witness,
  variables: readonly Watched[],
  progress: (time: string) => void,
): Waveforms {
  const run = new ObservedReplay(live, witness);
  const { simulation } = run;
  let changes = "";
  const nameOf = (object: SimObject) => spelled(sourceName(run.design, object));
  const recorder = new VcdRecorder(simulation, (text) => void (changes += text), nameOf);
  const watcher = new Watcher(simulation, recorder);
  for (const variable of withGlobalsInPlace(simulation, variables)) watcher.watch(variable);
  run.onTraces = (objects) => objects.forEach((object) => watcher.watchTraced(object));
  simulation.listener = {
    changed: (signal) => recorder.changed(signal),
    // Once `sc_main` goes on, it may destroy them.
    pausing: () => watcher.sample(),
    timeAdvancing() {
      watcher.sample();
      recorder.timeAdvancing();
    },
  };
  while (run.goesOn && changes.length < MOST_BYTES) {
    run.turn();
    if (run.turns % TURNS_BETWEEN_REPORTS === 0) progress(simulation.timeText);
  }
  if (simulation.phases.state !== "main" || simulation.ending?.kind !== "finished") watcher.sample();
  recorder.finish();

  const stuck = run.stuck && `'${decodeText(run.stuck.name)}' cannot be followed any further`;
  const cutBecause = simulation.ending ? undefined : (stuck ?? "the run goes on, perhaps for ever");
  return { text: decodeText(recorder.header() + changes), endsAt: simulation.timeText, cutBecause };
}
