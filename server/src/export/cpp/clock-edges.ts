// Writes `take_edge`, through which an edge of a clock passes by the scheduler's lists.
import type { Design } from "../../kernel/elaboration/design";
import type { Call } from "../../ir/ir";
import type { IntrinsicName } from "../../model/intrinsics";
import type { Channel, Process } from "../../kernel/model";
import { stemOf } from "../escaping";
import { addressIn } from "./settled-values";
import { targetOf, type Routine } from "./routine";
import type { Symbols } from "./symbols";

/** A method of a clock whose update is the library's. Nothing else can wait for the clock's private events. */
export interface Edge {
  readonly process: Process;
  readonly clock: Channel;
  readonly action: Routine;
  /** The statements that run the method, and that update the clock. */
  readonly start: string;
  readonly update: string;
}

const callOf = (routine: Routine, intrinsic: IntrinsicName): Call | undefined =>
  [...routine.calls()].find((call) => targetOf(call).intrinsic === intrinsic);

export function clockOf({ simulation }: Design, action: Routine): Channel | undefined {
  const address = addressIn(callOf(action, "__dl_request_update")?.args[0]);
  return simulation.hierarchy.at(address ?? 0) as Channel | undefined;
}

const nameOf = ({ process }: Edge) => `edge_${stemOf(process.name)}_p${process.id}`;
const eventOf = ({ process }: Edge, symbols: Symbols) => symbols.record("event", process.staticEvents[0]!.address);

function definition(edge: Edge, symbols: Symbols): string {
  const steps = [
    `begin_edge(${eventOf(edge, symbols)});`,
    edge.start,
    `begin_edge_update(${symbols.channelNumber(edge.clock)});`,
    edge.update,
    "end_edge();",
  ];
  return `HOT void ${nameOf(edge)}() {${steps.map((step) => `\n  ${step}`).join("")}\n}`;
}

/** Most designs use one edge only. The other can then go straight on to the next. */
function skipping(edge: Edge, symbols: Symbols): string | undefined {
  const { changed, posedge, negedge, current, resets } = edge.clock.signal!;
  const [next, delay] = callOf(edge.action, "__dl_notify_after")!.args;
  const level = edge.action.body().blocks[0]!.instructions.find((step) => step.op === "store")?.value;
  if (level?.op !== "const" || delay?.op !== "load" || resets.length > 0) return undefined;
  if ([changed, level.value ? posedge! : negedge!].some((event) => symbols.wiring.isNoticed(event))) return undefined;
  const skips = `skip_edge(*event, load<u64>(${symbols.address(addressIn(delay.address)!)}), until)`;
  const moving = `store<bool>(${symbols.address(current)}, ${Boolean(level.value)}), event = &${symbols.record("event", addressIn(next)!)};`;
  return `if (event == &${eventOf(edge, symbols)} && ${skips})\n    ${moving}`;
}

export function edgeTexts(edges: readonly Edge[], symbols: Symbols): string[] {
  const steps = [
    ...edges.flatMap((edge) => skipping(edge, symbols) ?? []),
    ...edges.map((edge) => `if (event == &${eventOf(edge, symbols)}) return ${nameOf(edge)}(), true;`),
  ];
  return [
    ...edges.map((edge) => definition(edge, symbols)),
    `HOT bool take_edge(Event* event, u64 until) {\n${steps.map((step) => `  ${step}\n`).join("")}  return false;\n}`,
  ];
}
