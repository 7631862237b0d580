// Names the inputs of a witness as the source does, and says when each comes.
import { qualifiedName, valueOf, variableAt } from "../analysis/explore/variables";
import type { Witness } from "../analysis/explore/witness";
import { addTo } from "../base/groups";
import { declaredName, encloses, isAssignedBy, pathsIn, settled } from "../diagnostics/fixes/tree";
import { decodeText } from "../execution/host";
import { MachineState } from "../execution/inspect/state";
import type { Machine } from "../execution/machine";
import { describeAssumption } from "../execution/unknown-values";
import { type Node, spanOf } from "../frontend/syntax/ast";
import type { Site } from "../ir/ir";
import type { ScalarValue } from "../ir/scalars";
import type { Simulation } from "../kernel/simulation";
import type { LiveDesign } from "./live-design";
import { ObservedReplay } from "./observed-replay";

export interface RunInput {
  readonly name: string;
  readonly value: string;
  /** Where it comes from, or when. */
  readonly origin: string;
  readonly node: Node | undefined;
}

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

function uninitialised(simulation: Simulation, { initial = [] }: Witness): RunInput[] {
  const state = new MachineState(simulation.machine);
  return initial.map(({ object, offset, value }) => {
    const variable = variableAt(simulation, state, simulation.hierarchy.find(object)!.address + offset);
    return {
      name: variable ? qualifiedName(variable, undefined) : `${object}, byte ${offset}`,
      value: (variable && valueOf(state, variable, simulation.timeScale)) ?? value,
      origin: "never initialised",
      node: variable?.declaration,
    };
  });
}

/** Starts a replay, and notes what it takes in while somebody else drives it. */
export class InputLog {
  readonly run: ObservedReplay;
  /** Elaboration may be tried on several machines. */
  private readonly answers = new Map<Machine, RunInput[]>();
  private readonly members: readonly RunInput[];
  private readonly timesOfTicks = new Map<number, string>();
  private simulation: Simulation | undefined;

  constructor(
    private readonly live: LiveDesign,
    private readonly witness: Witness,
  ) {
    this.run = new ObservedReplay(live, witness, (machine, callee, value) => this.answered(machine, callee, value));
    const { simulation, open } = this.run.design;
    this.simulation = simulation;
    this.members = uninitialised(simulation, witness);
    if (!open) return;
    const { stimulus } = open;
    open.stimulus = (tick) => {
      this.timesOfTicks.set(tick, simulation.timeText);
      stimulus(tick);
    };
  }

  /** Once the run has ended. */
  inputs(): RunInput[] {
    const { machine } = this.run.simulation;
    const assumed = machine.unknown.decisive.map((call) => ({
      name: call.name.function,
      value: call.answer.result,
      origin: `assumed: ${describeAssumption(call)}`,
      node: undefined,
    }));
    return [...this.stimuli(), ...this.members, ...(this.answers.get(machine) ?? []), ...assumed];
  }

  /** Of a module alone. Those that would have come after the failure are left out. */
  private stimuli(): RunInput[] {
    const { inputs = [], calls = [] } = this.witness;
    const timeOf = (tick: number | undefined) => (tick === undefined ? "the start" : this.timesOfTicks.get(tick));
    const ports = inputs.map(({ tick, port, value }) => {
      const object = this.run.simulation.hierarchy.find(port);
      const variable = object && this.run.variables.of(object);
      const name = variable && object.parent ? `${decodeText(object.parent.name)}.${variable.path}` : port;
      return { tick, name, value, node: variable?.declaration };
    });
    const callers = calls.map(({ tick, caller, action, values }) => ({
      tick,
      name: caller,
      value: `${action}(${values.join(", ")})`,
      node: undefined,
    }));
    return [...ports, ...callers].flatMap(({ tick, ...input }) => {
      const time = timeOf(tick);
      return time === undefined ? [] : { ...input, origin: `at ${time}` };
    });
  }

  private answered(machine: Machine, callee: string, value: ScalarValue): void {
    const { simulation } = this;
    const { site } = machine;
    const receiver = site && receiverOf(site, (node) => this.textOf(node));
    const caller = decodeText(simulation?.current?.name ?? "sc_main");
    addTo(this.answers, machine, {
      name: `${callee}()${receiver ? ` for ${receiver}` : ""}`,
      value: String(value),
      origin: simulation ? `in ${caller} at ${simulation.timeText}` : "during elaboration",
      node: site?.node,
    });
  }

  private textOf(node: Node): string {
    const { file, start, end } = spanOf(node);
    return this.live.services.parser.text(file)?.slice(start, end) ?? "";
  }
}
