// Compiles a simulation's processes, with the library's fast scheduler.
import { constantValue } from "../../ir/folding";
import type { IrFunction, Value } from "../../ir/ir";
import { has } from "../../model/intrinsics";
import type { Cells } from "../../execution/wasm/cells";
import { isInert } from "../../execution/wasm/inert";
import { WasmModule } from "../../execution/wasm/module";
import type { Scheduler } from "../../execution/wasm/planner";
import { FACTS } from "../protocol";
import type { Simulation } from "../simulation";
import { FIXED_FACTS, type Handover } from "./handover";
import { isKernelCall, onFastPath } from "./kernel-calls";
import type { StepObserver } from "./observer";
import type { Structs } from "./structs";

const MOST_ATOMS = 31;

export interface Compilation {
  readonly module: WasmModule;
  readonly callsWatchers: boolean;
  /** Whether the module tests just these, and so can pass over samples in which they stay the same. */
  tests(atoms: StepObserver["atoms"]): boolean;
}

/** Takes in the code that has run so far. With an observer, the module serves a series of runs. */
export function compileFastPath(
  simulation: Simulation,
  structs: Structs,
  handover: () => Handover,
  observer?: StepObserver,
): Compilation {
  const { machine, library, processes, phases, lifecycle } = simulation;
  const wanted = observer?.atoms;
  const tested = wanted && wanted.length <= MOST_ATOMS && wanted.every(isInert) ? wanted : [];
  // A program that starts the simulation only once has nothing to gain.
  const runsMain = !observer && phases.start!.deltaCount > 0;
  const unused = [...(runsMain ? [] : ["fast::starts_again"]), ...(lifecycle.isWatched ? [] : ["fast::reach"])];
  const scheduler = {
    ...schedulerOf(simulation, tested, handover),
    leftOut: unused.map((name) => library.function(name)),
  };
  const callers = ["run_updates", ...(lifecycle.isWatched ? ["fast::call_watcher"] : [])];
  // With nothing to call this only makes them code that has run.
  for (const name of callers) library.call(name, 0);
  const methods = processes.filter(({ kind, terminated }) => kind === "method" && !terminated);
  const entries = [...callers.map((name) => library.function(name)), ...methods.map(({ entry }) => entry)];
  const threads = processes.map(({ thread }) => thread);
  if (runsMain) threads.push(simulation.main);
  return {
    module: new WasmModule(machine, cellsOf(structs), scheduler, entries, threads, observer !== undefined),
    callsWatchers: lifecycle.isWatched,
    tests: (atoms) => atoms?.length === tested.length && atoms.every((atom, index) => atom === tested[index]),
  };
}

function schedulerOf(
  { machine: { program }, library }: Simulation,
  predicates: readonly IrFunction[],
  handover: () => Handover,
): Omit<Scheduler, "leftOut"> {
  return {
    entry: library.function("fast::run"),
    enter: "__dl_enter",
    resume: "__dl_resume_frame",
    test: { intrinsic: "__dl_test_atoms", predicates },
    mayRefuse: isKernelCall,
    hostWork: (intrinsic, work) => onFastPath(intrinsic, work, handover),
    implementationOf(intrinsic, args) {
      if (intrinsic === "__dl_simulation_fact" && !isFixedFact(args[0]!)) return undefined;
      const target = program.findFunction(`sc_core::dl::fast::intrinsic::${intrinsic.replace(/^__dl_/, "")}`);
      const waits = has(intrinsic, "control", "suspends") || intrinsic === "__dl_start";
      return target ? { target, waits } : undefined;
    },
  };
}

function isFixedFact(what: Value): boolean {
  const index = constantValue(what, new Map());
  return index !== undefined && FIXED_FACTS.includes(FACTS[Number(index)]!);
}

function cellsOf({ address, state, cells }: Structs): Cells {
  const cell = (name: keyof Cells) => cells.at(state.at(address, "cells"), name);
  return {
    stop: cell("stop"),
    site: cell("site"),
    top: cell("top"),
    value: cell("value"),
    arguments: cell("arguments"),
    stackLimit: cell("stackLimit"),
    recordLimit: cell("recordLimit"),
    fuel: cell("fuel"),
    globals: cell("globals"),
  };
}
