// A signal that two processes write, or that two writing ports are bound to.
import type { Design } from "../../kernel/elaboration/design";
import type { DesignPairs } from "../../analysis/pairs/design-pairs";
import type { Site } from "../../ir/ir";
import type { KernelError } from "../../kernel/ending";
import { type Channel, Port, type Signal, type SimObject } from "../../kernel/model";
import { spanOf } from "../../frontend/syntax/ast";
import { certainCalls } from "./design/certainty";
import { errorsOf } from "./design/errors";
import { nameOf, relatedObject, relatedSite, spanOfObject } from "./design/naming";
import { type SignalUser, type SignalUses, signalUsesOf } from "./design/signal-uses";
import type { Finding } from "./finding";
import type { Rule } from "./rule";

const program = (signal: string) => `#include <systemc.h>

SC_MODULE(Lamp) {
  ${signal} lit;

  void turn_on() { wait(10, SC_NS); lit.write(true); }
  void turn_off() { wait(20, SC_NS); lit.write(false); }

  SC_CTOR(Lamp) {
    SC_THREAD(turn_on);
    SC_THREAD(turn_off);
  }
};

int sc_main(int, char*[]) {
  Lamp lamp("lamp");
  sc_start();
  return 0;
}
`;

/** A process with its write, or a port with its binding. */
interface Driver {
  readonly object: SimObject;
  readonly site: Site | undefined;
}

function findingOf(design: Design, signal: Signal, first: Driver, second: Driver): Finding[] {
  const span = second.site ? spanOf(second.site.node) : spanOfObject(design, second.object);
  if (!span) return [];
  const [name, one, other] = [signal.channel, first.object, second.object].map(
    (object) => `'${nameOf(design, object)}'`,
  );
  const ports = first.object instanceof Port;
  const fault = ports
    ? `The output ports ${one} and ${other} are both bound to the signal ${name}`
    : `The processes ${one} and ${other} both write the signal ${name}`;
  const limit = signal.policy === "many" ? "one driver in a delta cycle" : "one driver";
  const related = [
    ...relatedSite(first.site, ports ? `${one} is bound here` : `${one} writes it here`),
    ...relatedObject(design, signal.channel, `${name} is declared here`),
    ...(ports ? relatedObject(design, second.object, `${other} is declared here`) : []),
  ];
  return [{ rule: "multiple-drivers", message: `${fault}, which takes only ${limit} (E115).`, span, related }];
}

function driversOf({ objects: [, first, second], earlierSite, site }: KernelError): [Driver, Driver] {
  if (!(first instanceof Port && second instanceof Port))
    return [
      { object: first!, site: earlierSite },
      { object: second!, site },
    ];
  // The kernel completes the last port first.
  return [
    { object: second, site: second.bindings[0]?.site },
    { object: first, site: first.bindings[0]?.site },
  ];
}

/** A write that the process comes to whatever its inputs are. */
function certainWrite(uses: SignalUses, { process, analysed }: SignalUser, signal: Signal): Driver[] {
  if (!process.initialize && process.staticEvents.length === 0) return [];
  const write = certainCalls(analysed.entry, (facts) => uses.touchedBy(facts).writes.has(signal)).find(
    ({ facts: { callees } }) => uses.signalOf(callees[0]!, "writes_signal").length === 1,
  );
  return write ? [{ object: process, site: write.sites[0] }] : [];
}

function* certainDrivers(pairs: DesignPairs) {
  const uses = signalUsesOf(pairs);
  for (const [signal, writers] of uses.writers) {
    if (writers.length < 2 || !pairs.design.simulation.signals.refusesSecondWriter(signal)) continue;
    const [first, second] = writers.flatMap((writer) => certainWrite(uses, writer, signal));
    if (first && second) yield { signal, first, second };
  }
}

export const multipleDriversRule: Rule = {
  name: "multiple-drivers",
  severity: "error",
  summary: "A signal has two drivers (E115).",
  explanation: `An \`sc_signal\` takes one writing process for the whole simulation, and one \`sc_out\` or \`sc_inout\`
port. With \`SC_MANY_WRITERS\` it takes one process in each delta cycle. The kernel reports a second process only once it
writes; deltalens reports it where a schedule gets there, and also where both writes are unconditional.

Let one process own the signal, declare it with \`SC_MANY_WRITERS\` if the writers take turns, or use a resolved signal
for a tri-state line.`,
  example: program("sc_signal<bool>"),
  corrected: program("sc_signal<bool, SC_MANY_WRITERS>"),
  stage: "design",
  *check(context) {
    const { design } = context;
    const reported = new Set<Signal>();
    for (const { error, witness } of errorsOf(context, "multiple-drivers")) {
      const signal = (error.objects[0] as Channel | undefined)?.signal;
      if (!signal) continue;
      reported.add(signal);
      for (const finding of findingOf(design, signal, ...driversOf(error))) yield { ...finding, witness };
    }
    for (const component of context.components.all()) {
      for (const { signal, first, second } of component.findings(certainDrivers, certainDrivers))
        if (!reported.has(signal)) yield* findingOf(design, signal, first, second);
    }
  },
};
