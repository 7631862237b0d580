// The signals, ports and channels that each process uses, by which the diagram wires it.
import type { Question } from "../../analysis/components/component";
import type { DesignPairs } from "../../analysis/pairs/design-pairs";
import type { EffectKind } from "../../analysis/pairs/model";
import type { AnalysedProcess } from "../../analysis/pairs/processes";
import { decodeText } from "../../execution/host";
import type { Node } from "../../frontend/syntax/ast";
import { hasTag } from "../../ir/layout";
import { Connections } from "../../kernel/elaboration/connections";
import { completeObject } from "../../kernel/elaboration/objects";
import { Channel, type SimEvent, type SimObject } from "../../kernel/model";
import { Endpoints } from "../uses/endpoints";
import { PortCalls } from "../uses/port-calls";
import type { ProcessUses } from "./summaries";

function calledBy(pairs: DesignPairs, { entry, module: view }: AnalysedProcess): string[] {
  const module = view && pairs.design.simulation.hierarchy.at(view.address);
  const type = module && completeObject(pairs.design, module)?.type;
  if (!type) return [];
  const ownClasses = new Set([type, ...type.bases().map((base) => base.type)]);
  const portCalls = new PortCalls(Endpoints.of(pairs.design));
  const called = new Set<SimObject>();
  const reached = new Set([entry]);
  for (const context of reached) {
    const { library, owner } = context.target;
    const receivers = library ? portCalls.holdersOf(context) : [];
    for (const { object } of receivers) called.add(object);
    const isElsewhere = library ? context !== entry : owner && hasTag(owner, "module") && !ownClasses.has(owner);
    if (isElsewhere) continue;
    for (const { callees } of context.steps.values()) for (const callee of callees) reached.add(callee);
  }
  return [...called]
    .filter((object) => object.parent === module && !(object instanceof Channel && object.signal))
    .map(({ name }) => decodeText(name));
}

/** A queue of the library's names the method that it spawns for its callback. */
function isNamedByUser({ design }: DesignPairs, { view }: AnalysedProcess): boolean {
  const isOfQueue = (event: SimEvent) => Connections.of(design).wholeOf(event)?.role === "object";
  return (
    view !== undefined &&
    view.process.isNamed &&
    (view.process.module !== undefined || !view.process.staticEvents.some(isOfQueue))
  );
}

export const usesOfProcesses: Question<(Omit<ProcessUses, "definition"> & { definition: Node | undefined })[]> = (
  pairs,
) =>
  pairs.analysed.all
    .filter(({ isStatic }) => isStatic)
    .map((process) => {
      const { design } = pairs.analysed;
      const signals = (wanted: EffectKind) => {
        const effects = process.segments.flatMap(({ effects }) => effects.filter(({ kind }) => kind === wanted));
        const found = new Set(effects.flatMap(({ start }) => design.signalAt(start) ?? []));
        return [
          ...new Set(
            [...found].map((signal) => ((process.module && design.portOf(process.module, signal)) ?? signal).name),
          ),
        ];
      };
      const drives = signals("signal-write");
      return {
        name: process.name,
        definition: process.definition?.name,
        label: isNamedByUser(pairs, process) ? undefined : process.definition?.name.parts.at(-1)?.id,
        // A write compares the new value with the old.
        reads: signals("signal-read").filter((signal) => !drives.includes(signal)),
        drives,
        calls: calledBy(pairs, process),
      };
    });
