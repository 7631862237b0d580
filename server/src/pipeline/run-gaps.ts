// Says what the runs of an elaborated design left out: code beyond their budget, and what nothing calls in a module alone.
import { hasTag } from "../ir/layout";
import { entryOf } from "../kernel/elaboration/design";
import { completeObject, memberOf, placeOf } from "../kernel/elaboration/objects";
import { Message } from "../kernel/messages";
import type { OpenModule } from "../kernel/elaboration/open-module";
import type { Outcomes } from "../analysis/explore/exploration";
import { unrunCode, type UserBlock } from "../analysis/pairs/unrun-code";
import { codeOfProcesses } from "../diagnostics/rules/schedules/exploration";
import { decodeText } from "../execution/host";
import type { Elaboration } from "./elaboration";
import { MAIN } from "./elaboration-gaps";
import { ALONE, type Obstacle } from "./gaps";
import { counted } from "./wording";

const RUN_FURTHER = { cause: "the budget of the runs", advice: 'Raise "budgets.schedules" in deltalens.json.' };

function unrun(code: readonly UserBlock[], why: string, next: typeof ALONE): Obstacle[] {
  const more = code.length > 1 ? ` and ${counted(code.length - 1, "other place")}` : "";
  const reason = `${why}, and no run has come to this code${more}`;
  return code.map(({ process }) => ({
    reason,
    node: code[0]!.site.node,
    victim: `'${process}'`,
    standsAlone: true,
    ...next,
  }));
}

/** Its target sockets and exports, and the interfaces that it implements itself, where no stand-in can call them. */
function uncalledEntries(elaboration: Elaboration, { module, moduleClass, callers }: OpenModule): Obstacle[] {
  const { design, name } = elaboration;
  const obstacle = (what: string, node = moduleClass.type.declaration): Obstacle => ({
    reason: `it is checked alone, and nothing calls ${what}`,
    node,
    victim: `'${name}'`,
    standsAlone: true,
    ...ALONE,
  });
  const { exports, ports } = design.simulation.hierarchy;
  // An initiator socket is a port with an export in it, which only answers.
  const sockets = ports.flatMap((port) => (port.parent === module && completeObject(design, port)) || []);
  const isBackward = (address: number) =>
    sockets.some(({ start, type }) => address >= start && address < start + type.size);
  const called = new Set(callers.flatMap(({ entrance }) => (entrance.kind === "target" ? [] : entrance.object)));
  const entry = exports.find((each) => each.parent === module && !isBackward(each.address) && !called.has(each));
  if (entry)
    return [obstacle(`'${memberOf(design, entry)?.path ?? decodeText(entry.basename)}'`, placeOf(design, entry))];
  const type = module && completeObject(design, module)?.type;
  // The transport interfaces of a module are called through its sockets.
  const isCalled = called.size > 0 || (callers.length > 0 && hasTag(type, "transport"));
  return hasTag(type, "interface") && !isCalled ? [obstacle("the methods of its interface")] : [];
}

/** What a platform would have set or bound, so that no run gets past its use. */
function missingConnections({ name }: Elaboration, { failures }: Outcomes): Obstacle[] {
  return failures.flatMap(({ ending }) => {
    const isNull = ending.kind === "fault" && ending.fault === "null-pointer";
    const isUnbound = ending.kind === "error" && ending.error.number === Message.getInterface;
    const { site, process } = ending.kind === "error" ? ending.error : ending;
    if (process?.isStandIn || !(isNull || isUnbound)) return [];
    const reason = `it is checked alone, and a run ends at ${isNull ? "a null pointer" : "a binding that it lacks"} here`;
    return { reason, node: site?.node, victim: `'${name}'`, standsAlone: true, ...ALONE };
  });
}

export function obstaclesToRuns(elaboration: Elaboration, outcomes: Outcomes): Obstacle[] {
  const { isCut, far, reached, coverage } = outcomes;
  const { open, program } = elaboration.design;
  const components = elaboration.components.allOrWhyNot();
  if (typeof components === "string") {
    return [
      {
        reason: `${components}. The runs searched it up to ${reached}; races in code that they did not reach, conditions and deadlocks were not looked for`,
        node: open ? open.moduleClass.type.declaration : entryOf(program)?.declaration?.name,
        victim: open ? `'${elaboration.name}'` : `the design of ${MAIN}`,
        standsAlone: true,
        cause: "the budget of the static analysis",
        advice: 'Raise "budgets.static" in deltalens.json, or add "runs" that exercise more of it.',
      },
    ];
  }
  const code = isCut && !far?.finished ? unrunCode(codeOfProcesses(components), coverage) : [];
  const reachable = code.filter(({ isReachable }) => isReachable);
  const cut = `the budget ends the runs at ${far?.reached ?? reached}`;
  if (!open) return unrun(reachable, cut, RUN_FURTHER);
  // No run of a module alone has an end. Its inputs may never bring some code about, which a test bench's may not either.
  const late = reachable.filter(({ waitsForTime }) => waitsForTime);
  const ruledOut = open.moduleClass.takesArguments ? code.filter(({ isReachable }) => !isReachable) : [];
  return [
    ...uncalledEntries(elaboration, open),
    ...missingConnections(elaboration, outcomes),
    ...unrun(late, cut, RUN_FURTHER),
    ...unrun(ruledOut, "it is checked alone, with arguments that were made up", ALONE),
  ];
}
