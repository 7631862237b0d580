// Compiles a simulation's processes, with the library's twin of the scheduler, for sprints.
import type { IrFunction } from "../../ir/ir";
import type { Cells } from "../../execution/wasm/cells";
import { isInert } from "../../execution/wasm/inert";
import { WasmModule } from "../../execution/wasm/module";
import type { Scheduler } from "../../execution/wasm/survey";
import type { Simulation } from "../simulation";
import type { Spectator } from "./spectator";
import type { Structs } from "./structs";

const WAITS = ["__dl_wait_static", "__dl_wait_event", "__dl_wait_time", "__dl_wait_list"];
const MOST_ATOMS = 31;

export interface Compilation {
  readonly module: WasmModule;
  /** Whether the module tests just these, and so can pass over samples in which they stay the same. */
  tests(atoms: Spectator["atoms"]): boolean;
}

/** Takes in the code that has run so far. With a spectator, the module serves a series of runs. */
export function compileForSprints(simulation: Simulation, structs: Structs, spectator?: Spectator): Compilation {
  const { machine, library, processes } = simulation;
  const wanted = spectator?.atoms;
  const tested = wanted && wanted.length <= MOST_ATOMS && wanted.every(isInert) ? wanted : [];
  const scheduler = schedulerOf(simulation, tested);
  // With nothing to serve this only makes it code that has run.
  library.call("run_updates", 0);
  const methods = processes.filter(({ kind, terminated }) => kind === "method" && !terminated);
  const entries = [library.function("run_updates"), ...methods.map(({ entry }) => entry)];
  const threads = processes.map(({ thread }) => thread);
  return {
    module: new WasmModule(machine, cellsOf(structs), scheduler, entries, threads, spectator !== undefined),
    tests: (atoms) => atoms?.length === tested.length && atoms.every((atom, index) => atom === tested[index]),
  };
}

function schedulerOf({ machine: { program }, library }: Simulation, predicates: readonly IrFunction[]): Scheduler {
  return {
    entry: library.function("sprint::run"),
    enter: "__dl_enter",
    resume: "__dl_resume_frame",
    test: { intrinsic: "__dl_test_atoms", predicates },
    twinOf(intrinsic) {
      const name = /^__dl_(\w+)$/.exec(intrinsic)?.[1];
      const target = name && program.findFunction(`sc_core::dl::sprint::twin::${name}`);
      return target ? { target, waits: WAITS.includes(intrinsic) } : undefined;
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
