// The functions through which the runtime calls the design: its processes, its updates and the library's services.
import type { Design } from "../../kernel/elaboration/design";
import type { Value } from "../../ir/ir";
import type { Channel, Process } from "../../kernel/model";
import { Status } from "../../kernel/protocol";
import { stemOf } from "../escaping";
import { updateOf } from "../../kernel/channel-updates";
import { clockOf, edgeTexts, type Edge } from "./clock-edges";
import { restOfProgram } from "./continuation";
import { placed } from "./settled-values";
import { Routine, targetOf } from "./routine";
import type { Specialiser } from "./specialiser";
import type { Symbols } from "./symbols";
import { signalsWithOneWriter } from "./writers";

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

/** Each has a copy of the code that resumes a thread, which takes time to build. */
const MOST_ORDERED_THREADS = 128;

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

const choosing = (head: string, cases: readonly string[]) =>
  `HOT ${head}(u32 id) {\n  switch (id) {${cases.map((text) => `\n    ${text}`).join("")}\n  }\n}`;

export class Entries {
  private readonly processes = new Map<Process, Bound>();
  private readonly channels = new Map<Channel, Bound>();
  private readonly services: Service[] = [];
  private readonly byPointer: Routine;
  private readonly rest: Routine;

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
    this.rest = restOfProgram(design, specialiser);
    this.services.push(
      { routine: this.rest, head: "finish_program()", args: "" },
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

  /** The methods that can neither wait nor be reset. Each has a case in `run_method`. */
  get plainMethods(): Map<Process, Routine> {
    const plain = [...this.processes].filter(([process]) => this.startName(process) === undefined);
    return new Map(plain.map(([process, { routine }]) => [process, routine]));
  }

  signalsWithOneWriter(): Set<number> {
    const services = this.services.filter(({ routine }) => routine !== this.rest).map(({ routine }) => routine);
    return signalsWithOneWriter(
      [...this.processes.values()].map(({ routine }) => routine),
      [this.byPointer, ...services],
    );
  }

  /** Undefined for a method that has a case in `run_method`. */
  startName(process: Process): string | undefined {
    const { name, id, kind, resets } = process;
    const isPlain = kind === "method" && resets.length === 0 && !this.processes.get(process)!.routine.hasFrame;
    return isPlain ? undefined : `start_${stemOf(name)}_p${id}`;
  }

  texts(symbols: Symbols): string[] {
    const processes = [...this.processes.keys()];
    const starts = processes.flatMap((process) => {
      const name = this.startName(process);
      return name === undefined ? [] : [`void ${name}(Process&) { ${this.startCall(process, symbols)} }`];
    });
    const methods = [...this.plainMethods.keys()]
      .filter((method) => !symbols.wiring.isFollower(method))
      .map((method) => this.methodCase(method, symbols));
    const updates = new Map<string, string>();
    for (const [channel, id] of symbols.channels) {
      const code = `requested[${channel.signal ? id : "id"}] = false; ${this.updateCall(channel, symbols)} return;`;
      updates.set(code, `${updates.get(code) ?? ""}case ${id}: `);
    }
    const edges = processes.flatMap((process) => this.edge(process, symbols) ?? []);
    return [
      `void start_pointer(ptr function, ptr argument) { ${this.byPointer.simpleName}(function, argument); }`,
      ...this.services.map(serviceText),
      ...starts,
      choosing("bool run_method", [...methods, "default: return activate_method(id);"]),
      choosing("void update_channel", [
        ...[...updates].map(([code, cases]) => cases + code),
        "default: __builtin_unreachable();",
      ]),
      this.usualThreads(symbols),
      ...edgeTexts(edges, symbols),
    ];
  }

  private methodCase(method: Process, symbols: Symbols): string {
    const followers = (symbols.wiring.methodGroups.get(method)?.slice(1) ?? []).map(
      (next) =>
        `\n      if (!follow_with(processes[${next.id}])) return false;\n      ${this.startCall(next, symbols)}`,
    );
    const first = `begin_activation(processes[${method.id}]); ${this.startCall(method, symbols)}`;
    return `case ${method.id}: ${first}${followers.join("")} return true;`;
  }

  /** The orders in which events wake several threads, the longest first. */
  private usualThreads({ events, wiring }: Symbols): string {
    const lists = wiring.spawns ? [] : [...events.keys()].map(({ staticThreads }) => staticThreads);
    let room = MOST_ORDERED_THREADS;
    const steps = lists
      .filter(({ length }) => length > 1)
      .sort((a, b) => b.length - a.length)
      .flatMap((threads) => {
        const ids = threads
          .map(({ id }) => id)
          .reverse()
          .slice(0, room);
        room -= ids.length;
        return ids.length > 0 ? [`  at = run_in_order<${ids.join(", ")}>(at, last);\n`] : [];
      });
    return `HOT const u32* run_usual_threads(const u32* at, const u32* last) {\n${steps.join("")}  return at;\n}`;
  }

  private startCall(process: Process, symbols: Symbols): string {
    const { routine, argument } = this.processes.get(process)!;
    return `${routine.simpleName}(${symbols.address(argument)});`;
  }

  private edge(process: Process, symbols: Symbols): Edge | undefined {
    const action = this.processes.get(process)!.routine;
    const clock = process.isClock ? clockOf(this.design, action) : undefined;
    const update = clock && this.channels.get(clock)?.routine;
    if (!clock || !update?.library) return undefined;
    action.inlined = update.inlined = true;
    return { process, clock, action, start: this.startCall(process, symbols), update: this.updateCall(clock, symbols) };
  }

  /** A signal has a routine of its own, which knows whom to wake. Other channels of one type share theirs. */
  private addUpdate(channel: Channel): void {
    const { specialiser } = this;
    const { entry, argument } = updateOf(this.design.simulation, channel);
    const cause = channel.site?.node;
    const routine = channel.signal
      ? specialiser.routineFor(entry, [placed(argument)], cause)
      : specialiser.sharedBy(entry, argument, cause);
    this.channels.set(channel, { routine, argument });
  }

  private updateCall(channel: Channel, symbols: Symbols): string {
    const { routine, argument } = this.channels.get(channel)!;
    if (!channel.signal) return finishing(routine, `channels[id].address + ${argument - channel.address}`);
    const members = symbols.wiring.groups.get(channel) ?? [channel];
    return members.map((member) => this.signalUpdateCall(member, symbols)).join(" ");
  }

  private signalUpdateCall(signal: Channel, symbols: Symbols): string {
    const { routine, argument } = this.channels.get(signal)!;
    const commit = symbols.wiring.mayCommitNeedlessly(signal)
      ? [...routine.calls()].map(targetOf).find(({ tags }) => tags.includes("commits"))
      : undefined;
    return finishing(commit instanceof Routine ? commit : routine, symbols.address(argument));
  }
}
