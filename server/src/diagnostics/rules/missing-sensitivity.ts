// A combinational method that reads a signal which does not trigger it.
import { hasTag } from "../../ir/layout";
import { completeObject } from "../../kernel/elaboration/objects";
import type { Design } from "../../kernel/elaboration/design";
import type { Channel, Process, Signal } from "../../kernel/model";
import type { Effect } from "../../analysis/pairs/model";
import type { AnalysedSegment } from "../../analysis/pairs/processes";
import { decodeText } from "../../execution/host";
import { type Expression, spanOf } from "../../frontend/syntax/ast";
import { certainCalls } from "./design/certainty";
import { relatedSite, signalName, spellingOf } from "./design/naming";
import { isOnlyShown } from "./design/only-shown";
import { checkComponents, type SignalUse, type SignalUser, type SignalUses } from "./design/signal-uses";
import { insertion, isWrittenOut } from "./design/source-edits";
import { staleReadsOf } from "./design/stale-reads";
import type { Finding, Fix } from "./finding";
import type { Rule, RuleContext } from "./rule";

const module = (list: string) => `#include <systemc.h>

SC_MODULE(Gate) {
  sc_in<bool> data, enable;
  sc_out<bool> out;

  void gate() { out.write(data.read() && enable.read()); }

  SC_CTOR(Gate) {
    SC_METHOD(gate);
    sensitive << ${list};
  }
};
`;

/** Far more than combinational logic takes. */
const TRIAL_STEPS = 200_000;
/** A message names no more signals than this. */
const MOST_NAMES = 3;

/** It sets variables, and neither prints nor reads any of them back, as a monitor or a counter would. */
function computesVariables({ effects, stretch }: AnalysedSegment): boolean {
  const [reads, writes] = ["read", "write"].map((wanted) => effects.filter(({ kind }) => kind === wanted));
  const isReadBack = ({ start, end }: Effect) => reads!.some((read) => read.start < end && start < read.end);
  return !stretch.summary.prints && writes!.length > 0 && !writes!.some(isReadBack);
}

/** Alone, `sensitive << clk` with `if (clk.read())` around the writes cannot be told from a register on a clock. */
function mayBeOnClockLevel(uses: SignalUses, { triggers, analysed }: SignalUser): boolean {
  const [trigger, other] = triggers;
  if (other || !(trigger!.parent as Channel).signal!.posedge) return false;
  const writes = certainCalls(analysed.entry, (facts) => uses.touchedBy(facts).writes.size > 0);
  return !writes.some(({ facts }) => facts.callees[0]!.target.library);
}

/** It has outputs, and only changes of value trigger it. Every write to a buffer is an event of its own. */
function isCombinational(design: Design, uses: SignalUses, user: SignalUser): boolean {
  const { process, analysed, triggers, writes } = user;
  if (process.kind !== "method" || process.resets.length > 0 || triggers.size === 0) return false;
  const segment = analysed.segments[0]!;
  const { effects, stretch } = segment;
  if (writes.size === 0 && !computesVariables(segment)) return false;
  if (stretch.summary.triggers.some(({ isTimed }) => isTimed) || effects.some(({ kind }) => kind === "poll"))
    return false;
  return [...triggers].every(
    (event) =>
      event.origin === "changed" &&
      !uses.isClockEvent(event) &&
      !hasTag(completeObject(design, event.parent!)?.type, "buffer"),
  );
}

/** The addresses that one run of a method reads, from the end of elaboration. */
function trialReads({ machine, simulation }: Design, process: Process): Set<number> {
  const { memory, journal, stepLimit } = machine;
  const { observer } = memory;
  const addresses = new Set<number>();
  memory.observer = {
    read: (address, size) => void addresses.add(address).add(address + size - 1),
    write: () => undefined,
  };
  machine.stepLimit = machine.steps + TRIAL_STEPS;
  try {
    journal.attempt(() => simulation.activations.run(process));
  } finally {
    memory.observer = observer;
    machine.stepLimit = stepLimit;
  }
  return addresses;
}

/** Each signal that it lacks, at its first read. */
function missingReads(
  { design, components }: RuleContext,
  uses: SignalUses,
  user: SignalUser,
): Map<SignalUse, Signal[]> {
  const { process, triggers, writes } = user;
  const intermediate = new Set(staleReadsOf(uses, user).map(({ signal }) => signal));
  const isDriven = (signal: Signal) =>
    uses.writers.has(signal) || components.all().some((other) => other.drives(decodeText(signal.channel.name)));
  // Reading back its own output is how a method keeps state, and a signal of its module's that nothing writes is a constant.
  const isInput = (signal: Signal) =>
    writes.has(signal) ? intermediate.has(signal) : signal.channel.parent !== process.module || isDriven(signal);
  let trial: number[] | undefined;
  const isReadInTrial = ({ current, type }: Signal) =>
    (trial ??= [...trialReads(design, process)]).some((address) => address >= current && address < current + type.size);

  const seen = new Set<Signal>();
  const missing = new Map<SignalUse, Signal[]>();
  for (const use of user.uses) {
    const reads = [...use.reads];
    // Where an index is unknown, the method may well keep to the elements that it is sensitive to.
    const isDoubtful = reads.some((signal) => triggers.has(signal.changed));
    const lacking = reads.filter(
      (signal) =>
        !triggers.has(signal.changed) && !seen.has(signal) && isInput(signal) && (!isDoubtful || isReadInTrial(signal)),
    );
    if (lacking.length === 0 || isOnlyShown(uses, use)) continue;
    for (const signal of lacking) seen.add(signal);
    missing.set(use, lacking);
  }
  return missing;
}

function listFixes(context: RuleContext, process: Process, signals: readonly Signal[]): Fix[] {
  const names = signals.map((signal) => spellingOf(context.design, process, signal));
  const sites = process.sensitivities.flatMap(({ site }) => site ?? []);
  const list = sites.findLast(({ statement }) => statement === sites[0]!.statement)?.node as Expression | undefined;
  if (list?.kind !== "binary" || names.includes(undefined) || !isWrittenOut(context, list)) return [];
  if (sites[0]!.owner !== process.site?.owner) return [];
  const { file, end } = spanOf(list);
  const edits = [insertion(file, end, names.map((name) => ` << ${name!}`).join(""))];
  return [{ title: `Add ${listOf(names as string[])} to the sensitivity list`, edits, preferred: true }];
}

function listOf(names: readonly string[]): string {
  const shown = names.slice(0, MOST_NAMES).map((name) => `'${name}'`);
  if (names.length > MOST_NAMES) shown.push(`${names.length - MOST_NAMES} more`);
  return shown.length === 1 ? shown[0]! : `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)!}`;
}

function findingOf(context: RuleContext, process: Process, { site }: SignalUse, signals: readonly Signal[]): Finding {
  const names = listOf(signals.map((signal) => signalName(context.design, process, signal)));
  return {
    rule: "missing-sensitivity",
    message: `The combinational method '${decodeText(process.name)}' reads ${names} but is not sensitive to ${signals.length === 1 ? "it" : "them"}, so its outputs can go stale.`,
    span: spanOf(site.subject),
    related: relatedSite(process.sensitivities.at(-1)?.site ?? process.site, "its sensitivity is given here"),
    fixes: listFixes(context, process, signals),
  };
}

function* missingSensitivities(context: RuleContext, uses: SignalUses): Iterable<Finding> {
  for (const user of uses.users) {
    if (!isCombinational(context.design, uses, user)) continue;
    if (context.design.open && mayBeOnClockLevel(uses, user)) continue;
    for (const [use, signals] of missingReads(context, uses, user))
      yield findingOf(context, user.process, use, signals);
  }
}

export const missingSensitivityRule: Rule = {
  name: "missing-sensitivity",
  severity: "warning",
  summary: "A combinational method reads a signal that does not trigger it.",
  explanation: `When only that signal changes, the method does not run and its outputs keep their old values, unlike the
hardware that it describes.

A method is combinational where only changes of value trigger it, in its sensitivity list or through
\`next_trigger\`. One that an edge, an \`sc_clock\`, a buffer, an event or time triggers is left alone, as is one that has a
reset, asks \`event()\` or \`posedge()\`, or only prints, counts or logs. A method may read back its own outputs, read signals of its module that
nothing writes, and print any signal.`,
  example: module("data"),
  corrected: module("data << enable"),
  stage: "design",
  check: (context) => checkComponents(context, missingSensitivities),
};
