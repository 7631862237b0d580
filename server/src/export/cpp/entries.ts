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

/** A function that the runtime declares, and that only calls a routine. */
interface Service {
  readonly routine: Routine;
  readonly head: string;
  readonly args: string;
}

interface Bound {
  readonly routine: Routine;
  readonly argument: number;
}

/** A statement that runs the routine to its end. */
function finishing(routine: Routine, args: string): string {
  const call = `${routine.simpleName}(${args});`;
  return routine.hasFrame ? `run_to_end([=] { ${call} });` : call;
}

function serviceText({ routine, head, args }: Service): string {
  const { returns, hasFrame } = routine;
  const body =
    hasFrame && returns
      ? `${finishing(routine, args)} return load<${returns}>(result);`
      : `return ${finishing(routine, args)}`;
  return `${returns ?? "void"} ${head} { ${body} }`;
}

export class Entries {
  private readonly processes = new Map<Process, Bound>();
  private readonly channels = new Map<Channel, Bound>();
  private readonly services: Service[] = [];
  private readonly byPointer: Routine;

  constructor(
    private readonly design: Design,
    private readonly specialiser: Specialiser,
  ) {
    const { library, processes, hierarchy } = design.simulation;
    for (const process of processes) {
      const { entry, argument, site } = process;
      this.processes.set(process, { routine: specialiser.routineFor(entry, [placed(argument)], site?.node), argument });
    }
    for (const channel of hierarchy.channels) if (!channel.destroyed) this.addUpdate(channel);
    this.byPointer = specialiser.dispatcher(undefined, ["ptr", "ptr"], undefined);

    const ending: Value = { op: "const", type: "i32", value: Status.endOfSimulation };
    const callback = specialiser.routineFor(library.function("run_callback"), [undefined, ending], undefined);
    this.services.push(
      { routine: restOfProgram(design, specialiser), head: "finish_program()", args: "" },
      { routine: callback, head: "library_end_of_simulation(ptr object)", args: `object, ${ending.value}` },
    );
    for (const [name, types] of Object.entries(LIBRARY_CALLS)) {
      this.services.push({
        routine: specialiser.routineFor(library.function(name), [], undefined),
        head: `library_${name}(${types.map((type, index) => `${type} a${index}`).join(", ")})`,
        args: types.map((_, index) => `a${index}`).join(", "),
      });
    }
  }

  get routines(): Routine[] {
    return [
      this.byPointer,
      ...[...this.processes.values(), ...this.channels.values(), ...this.services].map(({ routine }) => routine),
    ];
  }

  /** Whether a method may reach a wait, which is an error that a run must still report. */
  hasFramedMethods(): boolean {
    return [...this.processes].some(([{ kind }, { routine }]) => kind === "method" && routine.hasFrame);
  }

  startName({ name, id }: Process): string {
    return `start_${stemOf(name)}_p${id}`;
  }

  updateName(channel: Channel): string {
    const { routine, argument } = this.channels.get(channel)!;
    return channel.signal
      ? `update_${stemOf(channel.name)}_c${channel.address}`
      : `update_${routine.simpleName}_${Math.abs(argument - channel.address)}`;
  }

  texts(symbols: Symbols): string[] {
    const starts = [...this.processes].map(
      ([process, { routine, argument }]) =>
        `void ${this.startName(process)}(Process&) { ${routine.simpleName}(${symbols.address(argument)}); }`,
    );
    const updates = [...this.channels.keys()].map(
      (channel) => `void ${this.updateName(channel)}(ptr channel) { ${this.updateCall(channel, symbols)} }`,
    );
    return [
      `void start_pointer(ptr function, ptr argument) { ${this.byPointer.simpleName}(function, argument); }`,
      ...this.services.map(serviceText),
      ...starts,
      ...new Set(updates),
    ];
  }

  /** A signal has a function of its own, which knows whom to wake. Other channels of one type share theirs. */
  private addUpdate(channel: Channel): void {
    const { specialiser } = this;
    const { entry, argument } = updateOf(this.design, channel);
    const cause = channel.site?.node;
    const routine = channel.signal
      ? specialiser.routineFor(entry, [placed(argument)], cause)
      : specialiser.sharedBy(entry, argument, cause);
    this.channels.set(channel, { routine, argument });
  }

  private updateCall(channel: Channel, symbols: Symbols): string {
    const { routine, argument } = this.channels.get(channel)!;
    if (!channel.signal) return finishing(routine, `channel + ${argument - channel.address}`);
    const members = (symbols.wiring.groups.get(channel) ?? [channel]).map((member) => this.channels.get(member)!);
    return members.map((member) => finishing(member.routine, symbols.address(member.argument))).join(" ");
  }
}
