// Orders the instances of one thread by a member that tells them apart: `if (id == 1) wait(SC_ZERO_TIME);`.
import { printScalar } from "../../execution/inspect/print-value";
import { MachineState } from "../../execution/inspect/state";
import { membersOf } from "../../ir/layout";
import { isFloat } from "../../ir/scalars";
import { completeObject, functionOf } from "../../kernel/elaboration/objects";
import type { Candidate, Goal, InstanceDelays, Obstacle } from "./candidate";
import { delayThread } from "./delay-thread";

/** More waits in a row would be no repair that anyone wants. */
const MOST_INSTANCES = 4;
/** Each costs a trial. The first that differs is mostly the one that is meant to. */
const MOST_MEMBERS = 2;

function* delaysFor({ first, second, design }: Goal): Generator<InstanceDelays> {
  const { entry } = second;
  const processes = design.simulation.processes.filter((each) => functionOf(each) === entry);
  const objects = processes.flatMap(({ module }) => (module && completeObject(design, module)) ?? []);
  const type = objects[0]?.type;
  const [ahead, behind] = [first, second].map(({ name }) => processes.findIndex((each) => each.name === name));
  if (!type || objects.length !== processes.length || objects.length > MOST_INSTANCES || ahead! < 0 || behind! < 0)
    return;
  if (objects.some((each) => each.type !== type)) return;

  const state = new MachineState(design.machine);
  const members = membersOf(type).filter(({ owner, field }) => owner === entry!.owner && !field.bits);
  for (const { field, offset } of members.toSorted((a, b) => Number(b.field.isConst) - Number(a.field.isConst))) {
    const number = field.type;
    if (number.kind !== "scalar" || number.scalar === "ptr" || isFloat(number.scalar)) continue;
    const values = objects.map(({ start }) => BigInt(state.load(number.scalar, start + offset)));
    if (new Set(values).size < values.length) continue;
    const ascends = values[ahead!]! < values[behind!]!;
    const [, ...later] = values.toSorted((a, b) => (a < b === ascends ? -1 : 1));
    const guards = later.map((value, rank) => {
      const operator = rank === later.length - 1 ? "==" : ascends ? ">=" : "<=";
      if (number.scalar === "bool") return `${value ? "" : "!"}${field.name}`;
      return `${field.name} ${operator} ${printScalar(number, value)}`;
    });
    yield { guards, owner: entry!.owner!, field };
  }
}

export function* delayInstances(goal: Goal): Generator<Candidate | Obstacle> {
  let members = 0;
  for (const instances of delaysFor(goal)) {
    yield* delayThread({ ...goal, instances });
    if (++members === MOST_MEMBERS) return;
  }
}
