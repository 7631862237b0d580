// Compiles a simulation's processes, with the library's fast scheduler.
import type { IrFunction } from "../../ir/ir";
import { has } from "../../model/intrinsics";
import type { Cells } from "../../execution/wasm/cells";
import { isInert } from "../../execution/wasm/inert";
import { WasmModule } from "../../execution/wasm/module";
import type { Scheduler } from "../../execution/wasm/planner";
import type { Simulation } from "../simulation";
import type { StepObserver } from "./observer";
import type { Structs } from "./structs";

const MOST_ATOMS = 31;

export interface Compilation {
  readonly module: WasmModule;
  /** Whether the module tests just these, and so can pass over samples in which they stay the same. */
  tests(atoms: StepObserver["atoms"]): boolean;
}

/** Takes in the code that has run so far. With an observer, the module serves a series of runs. */
export function compileFastPath(simulation: Simulation, structs: Structs, observer?: StepObserver): Compilation {
  const { machine, library, processes } = simulation;
  const wanted = observer?.atoms;
  const tested = wanted && wanted.length <= MOST_ATOMS && wanted.every(isInert) ? wanted : [];
  const scheduler = schedulerOf(simulation, tested);
  // With nothing to serve this only makes it code that has run.
  library.call("run_updates", 0);
  const methods = processes.filter(({ kind, terminated }) => kind === "method" && !terminated);
  const entries = [library.function("run_updates"), ...methods.map(({ entry }) => entry)];
  const threads = processes.map(({ thread }) => thread);
  return {
    module: new WasmModule(machine, cellsOf(structs), scheduler, entries, threads, observer !== undefined),
    tests: (atoms) => atoms?.length === tested.length && atoms.every((atom, index) => atom === tested[index]),
  };
}

function schedulerOf({ machine: { program }, library }: Simulation, predicates: readonly IrFunction[]): Scheduler {
  return {
    entry: library.function("fast::run"),
    enter: "__dl_enter",
    resume: "__dl_resume_frame",
    test: { intrinsic: "__dl_test_atoms", predicates },
    implementationOf(intrinsic) {
      const target = program.findFunction(`sc_core::dl::fast::intrinsic::${intrinsic.replace(/^__dl_/, "")}`);
      return target ? { target, waits: has(intrinsic, "control", "suspends") } : undefined;
    },
  };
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
