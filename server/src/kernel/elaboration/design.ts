// Elaborates a design by running it: the program from `sc_main`, or one module class alone.
import type { IrFunction, ModuleClass, Program } from "../../ir/ir";
import { type MainCall, runToFirstStart } from "../main-thread";
import { Simulation } from "../simulation";
import type { Host } from "../../execution/host";
import { installLibc } from "../../execution/libc";
import { Machine } from "../../execution/machine";
import type { Assumptions } from "../../execution/unknown-values";
import { pastUnseenCalls } from "./assumed-elaboration";
import { setGlobals, unsetGlobals } from "./made-up-globals";
import { OpenModule } from "./open-module";
import { outsideStateOf } from "./outside-state";

export interface Design {
  readonly program: Program;
  readonly machine: Machine;
  /** Stands at the end of elaboration until someone advances it. Whoever does rolls it back for the next. */
  readonly simulation: Simulation;
  /**
   * Whether it came as far as `sc_start`, with every port bound. If not, `simulation.ending` says why, and the
   * hierarchy holds what had been built by then.
   */
  readonly elaborated: boolean;
  /** The functions, but for the library's, that were run to build it. */
  readonly builders: ReadonlySet<IrFunction>;
  /** Where a module class stands alone, with stand-ins at its ports. */
  readonly open: OpenModule | undefined;
}

export interface ElaborationOptions {
  /** As a machine's; `observed` unless given. */
  readonly mode?: "plain" | "observed" | undefined;
  readonly host?: Host | undefined;
  /** Cancels by throwing. */
  readonly poll?: (() => void) | undefined;
  /** The model's own, after its name. */
  readonly args?: readonly string[] | undefined;
  readonly steps?: number | undefined;
  /** As a machine's. Under analysis, those with which elaboration fails are changed. */
  readonly assumptions?: Assumptions | undefined;
  /** These three as a machine's. */
  readonly memoryBytes?: number | undefined;
  readonly forWebAssembly?: boolean | undefined;
  readonly recycles?: Machine | undefined;
  /** Sees the machine before anything runs on it, to replace intrinsics or to observe. */
  readonly prepare?: ((machine: Machine, simulation: Simulation) => void) | undefined;
}

/** Enough to fill a memory of some megabytes byte by byte, while an endless constructor costs well under a second. */
const ELABORATION_STEPS = 20_000_000;

const hasBody = (entry: IrFunction | undefined): entry is IrFunction =>
  entry !== undefined && entry.declaration !== undefined && !entry.library;

/** `sc_main`, or a `main` of the user's, which calls it through `sc_elab_and_sim`. Undefined without SystemC. */
export function entryOf(program: Program): IrFunction | undefined {
  const scMain = program.findFunction("sc_main");
  if (!hasBody(scMain) || !program.findFunction("sc_core::dl::run_program")) return undefined;
  const main = program.findFunction("main");
  return hasBody(main) ? main : scMain;
}

/** Undefined where the program has no `sc_main`. */
export function elaborate(program: Program, options: ElaborationOptions = {}): Design | undefined {
  const entry = entryOf(program);
  if (!entry) return undefined;
  return pastUnseenCalls(options.assumptions, options.steps ?? ELABORATION_STEPS, (assumptions) => {
    const simulation = createSimulation(program, { ...options, assumptions });
    const main = {
      entry: simulation.library.function("run_program"),
      args: [entry.id, Number(entry.simpleName === "main")],
    };
    return run(simulation, main, options, undefined);
  });
}

interface ModuleOptions extends ElaborationOptions {
  /** As an `OpenModule`'s. */
  readonly hasEnvironment?: boolean | undefined;
}

/** One of `program.moduleClasses()`. Its simulation ends only once nothing wakes any process. */
export function elaborateModule(program: Program, moduleClass: ModuleClass, options: ModuleOptions = {}): Design {
  const { hasEnvironment = false, assumptions: asked } = options;
  const { construct } = moduleClass;
  const build = (first: Assumptions | undefined) =>
    pastUnseenCalls(first, options.steps ?? ELABORATION_STEPS, (assumptions) => {
      const simulation = createSimulation(program, { ...options, assumptions });
      setGlobals(simulation.machine, construct, assumptions?.given ?? []);
      const main = {
        entry: simulation.library.function("run_open_module"),
        args: [construct.id, Number(hasEnvironment)],
      };
      return run(simulation, main, options, new OpenModule(simulation, moduleClass, hasEnvironment));
    });
  const design = build(asked);
  if (design.elaborated || !hasEnvironment || !design.machine.observed) return design;
  const globals = unsetGlobals(design.machine, construct, asked?.others === "varied");
  const again = globals.length > 0 ? build({ ...asked, given: [...globals, ...(asked?.given ?? [])] }) : design;
  return again.elaborated ? again : design;
}

function createSimulation(
  program: Program,
  {
    mode = "observed",
    host,
    poll,
    args = [],
    memoryBytes,
    forWebAssembly,
    recycles,
    assumptions,
    prepare,
  }: ElaborationOptions,
): Simulation {
  const machine = new Machine(program, { mode, host, poll, memoryBytes, forWebAssembly, recycles, assumptions });
  installLibc(machine);
  const simulation = new Simulation(machine);
  simulation.arguments = ["model", ...args];
  if (machine.observed) outsideStateOf(simulation).install();
  prepare?.(machine, simulation);
  return simulation;
}

function run(
  simulation: Simulation,
  main: MainCall,
  options: ElaborationOptions,
  open: OpenModule | undefined,
): Design {
  const { machine } = simulation;
  machine.stepLimit = options.steps ?? ELABORATION_STEPS;
  const elaborated = runToFirstStart(simulation, machine.program.startUp(), main);
  machine.stepLimit = Infinity;
  machine.unknown.isElaborated = true;
  if (elaborated) open?.connectInputs();
  const builders = new Set(machine.linker.functionsRun().filter(({ library }) => !library));
  return { program: machine.program, machine, simulation, elaborated, builders, open };
}
