// The functions through which the runtime calls the design: its processes, its updates and the library's services.
import type { Design } from "../../design/design";
import type { Value } from "../../ir/ir";
import type { Channel, Process } from "../../kernel/model";
import { Status } from "../../kernel/protocol";
import { stemOf } from "../escaping";
import { updateOf } from "../scheduler-calls";
import { restOfProgram } from "./continuation";
import { placed } from "./folding";
import type { Routine } from "./routine";
import type { Specialiser } from "./specialiser";
import type { Symbols } from "./symbols";

/** The runtime declares each as `library_NAME`, with these parameters. */
const LIBRARY_CALLS = {
  raise: ["i32", "i32", "ptr"],
  kind_of: ["ptr"],
  absorb_exception: ["ptr", "ptr"],
  throw_unwind: ["bool"],
  throw_report: ["ptr"],
  delete_process: ["ptr"],
  report_stop: [],
  run_stage_callback: ["ptr", "i32"],
  find_event: ["ptr", "ptr"],
};

interface Entry {
  readonly routine: Routine;
  /** Once the routines' effects are known. */
  text(symbols: Symbols): string;
}

/** A function that runs the routine to its end. */
function finishing(routine: Routine, head: string, args: string): string {
  const call = `${routine.simpleName}(${args})`;
  const { returns } = routine;
  const body = routine.hasFrame
    ? `run_to_end([=] { ${call}; });${returns ? ` return load<${returns}>(result);` : ""}`
    : `return ${call};`;
  return `${returns ?? "void"} ${head} { ${body} }`;
}

export class Entries {
  readonly all: Entry[] = [];
  readonly starts = new Map<Process, string>();
  readonly updates = new Map<Channel, string>();

  constructor(
    private readonly design: Design,
    private readonly specialiser: Specialiser,
  ) {
    const { library, processes, hierarchy } = design.simulation;
    for (const process of processes) this.addProcess(process);
    this.addUpdates(hierarchy.channels.filter(({ destroyed }) => !destroyed));

    const main = restOfProgram(design, specialiser);
    this.all.push({ routine: main, text: () => finishing(main, "finish_program()", "") });

    const byPointer = specialiser.dispatcher(undefined, ["ptr", "ptr"], undefined);
    const start = `void start_pointer(ptr function, ptr argument) { ${byPointer.simpleName}(function, argument); }`;
    this.all.push({ routine: byPointer, text: () => start });

    const ending: Value = { op: "const", type: "i32", value: Status.endOfSimulation };
    const callback = specialiser.routineFor(library.function("run_callback"), [undefined, ending], undefined);
    this.all.push({
      routine: callback,
      text: () => finishing(callback, "library_end_of_simulation(ptr object)", "object, 0"),
    });

    for (const [name, types] of Object.entries(LIBRARY_CALLS)) this.addLibraryCall(name, types);
  }

  private addProcess(process: Process): void {
    const { entry, argument, site, id, name } = process;
    const routine = this.specialiser.routineFor(entry, [placed(argument)], site?.node);
    const own = `start_${stemOf(name)}_p${id}`;
    this.starts.set(process, own);
    this.all.push({
      routine,
      text: (symbols) => `void ${own}(Process&) { ${routine.simpleName}(${symbols.address(argument)}); }`,
    });
  }

  /** Channels of one type share their function, which keeps the update phase's calls predictable. */
  private addUpdates(channels: readonly Channel[]): void {
    const made = new Set<string>();
    for (const channel of channels) {
      const { entry, argument } = updateOf(this.design, channel);
      const routine = this.specialiser.routineFor(entry, [], channel.site?.node);
      const adjust = argument - channel.address;
      const own = `update_${routine.simpleName}_${Math.abs(adjust)}`;
      this.updates.set(channel, own);
      if (made.has(own)) continue;
      made.add(own);
      this.all.push({ routine, text: () => finishing(routine, `${own}(ptr channel)`, `channel + ${adjust}`) });
    }
  }

  private addLibraryCall(name: string, types: readonly string[]): void {
    const source = this.design.simulation.library.function(name);
    const routine = this.specialiser.routineFor(source, [], undefined);
    const args = types.map((_, index) => `a${index}`);
    const parameters = args.map((arg, index) => `${types[index]} ${arg}`);
    this.all.push({
      routine,
      text: () => finishing(routine, `library_${name}(${parameters.join(", ")})`, args.join(", ")),
    });
  }
}
