// Sorts the accesses to plain memory by the variables that the user would see in them.
import { isMadeUp } from "../../analysis/effects/objects";
import { shownAt } from "../../analysis/explore/heap-names";
import { qualifiedName } from "../../analysis/explore/variables";
import type { DesignPairs } from "../../analysis/pairs/design-pairs";
import { groupBy } from "../../base/groups";
import { MachineState } from "../../execution/inspect/state";
import { hasTag, leafAt, type PathStep } from "../../ir/layout";
import type { Access, Variable } from "./access";

type Loose = Omit<Access, "about">;

/** The part of a path that the user would call one variable: a container or an array is one, whatever it holds. */
function namedPart(path: readonly PathStep[]): PathStep[] {
  const inModule = path.findLastIndex((step) => step.kind === "field" && hasTag(step.record, "module"));
  const end = path.findIndex((step, at) => (step.kind === "field" ? step.owner.library : at > inModule));
  return path.slice(0, end < 0 ? undefined : end);
}

function placeAt({ analysed }: DesignPairs, address: number, isEvent: boolean) {
  const object = analysed.analysis.objects.at(address);
  const path = object ? namedPart(leafAt(object, address - object.start).path) : [];
  const member = path.findLast((step) => step.kind === "field");
  const steps = path.map((step) => (step.kind === "field" ? step.field.name : step.index));
  const global = object && analysed.design.objects.at(address)?.global;
  return { id: isEvent ? String(address) : [object?.start ?? address, ...steps].join(), member, global };
}

/** As a FIFO's buffer is not. */
export function isUsersObject(pairs: DesignPairs, address: number): boolean {
  const { member, global } = placeAt(pairs, address, false);
  return member !== undefined || global !== undefined;
}

const isOnEvent = ({ role }: Loose) => role !== "reads" && role !== "writes";

/** A block of the heap, by the member that points to it. */
function blockAt({ design: { simulation, machine } }: DesignPairs, address: number): Variable | undefined {
  const element = isMadeUp(address) ? undefined : shownAt(simulation, new MachineState(machine), address, undefined);
  if (!element?.declaration) return undefined;
  const whole = { ...element, name: element.name.slice(0, element.name.lastIndexOf("[")) };
  const name = qualifiedName(whole, undefined);
  return { key: `variable ${name}`, name, identifier: whole.name.split(".").at(-1), declaration: whole.declaration };
}

/** Undefined for the storage of a container, and whatever else only the code that reaches it can name. */
function variableOf(
  pairs: DesignPairs,
  first: Loose,
  { id, member, global }: ReturnType<typeof placeAt>,
): Variable | undefined {
  const own = pairs.nameOf(first.sign.start);
  const name = own ?? member?.field.name ?? (isOnEvent(first) ? first.site.name : "");
  if (!name) return blockAt(pairs, first.sign.start);
  return {
    key: isOnEvent(first) ? `event ${id}` : `variable ${own ?? `${member?.owner.name ?? ""}::${name}`}`,
    name,
    identifier: member?.field.name ?? global?.name.split("::").at(-1),
    declaration: member?.field.declaration ?? global?.declaration,
  };
}

/** Those that more than one process touches, and every event that is made during simulation. */
export function variableAccesses(pairs: DesignPairs, loose: readonly Loose[]): Access[] {
  const byStart = [...groupBy(loose, (access) => `${access.sign.start} ${isOnEvent(access)}`).values()];
  const placed = byStart.map((alike) => ({ alike, ...placeAt(pairs, alike[0]!.sign.start, isOnEvent(alike[0]!)) }));
  const named: (Loose & { about: Variable })[] = [];
  const nameless: Loose[] = [];
  for (const group of groupBy(placed, ({ id }) => id).values()) {
    const accesses = group.flatMap(({ alike }) => alike);
    const first = accesses.find(({ site }) => site.name) ?? accesses[0]!;
    if (!isOnEvent(first) && new Set(accesses.map(({ process }) => process)).size < 2) continue;
    const about = variableOf(pairs, first, group[0]!);
    for (const access of accesses) {
      if (about) named.push({ ...access, about });
      else if (access.site.name) nameless.push(access);
    }
  }

  // `queue[i] = 0` touches the container and its storage, which are one variable to the user.
  const turnOf = ({ process, site }: Loose) => `${process.name} ${site.statement.first} ${site.owner.id} ${site.name}`;
  const containers = new Map(
    named.filter(({ about, site }) => about.identifier === site.name).map((each) => [turnOf(each), each.about]),
  );
  const byName = ({ site: { name, owner } }: Loose): Variable => ({
    key: `variable ${owner.owner?.name ?? ""}::${name}`,
    name,
    identifier: name,
    declaration: undefined,
  });
  return [
    ...named,
    ...nameless.map((access) => ({ ...access, about: containers.get(turnOf(access)) ?? byName(access) })),
  ];
}
