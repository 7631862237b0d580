// The global settings that a module's constructor reads, and that the `sc_main` of its platform would have set.
import type { Global, IrFunction } from "../../ir/ir";
import { coerce } from "../../ir/scalars";
import { stepsOf, valuesOf } from "../../ir/visitors";
import type { Machine } from "../../execution/machine";
import { QUIET } from "../../execution/memory";
import type { Assumption } from "../../execution/unknown-values";

const MOST_FUNCTIONS = 200;

/** The numbers that this code and its callees read, and never write or take the address of. */
function settingsOf(construct: IrFunction): Global[] {
  const functions = new Set([construct]);
  const uses = new Map<Global, number>();
  const count = (global: Global, change: number) => uses.set(global, (uses.get(global) ?? 0) + change);
  for (const fn of functions) {
    for (const step of stepsOf(fn)) {
      const callee = step.op === "call" && step.callee.kind === "direct" ? step.callee.target : undefined;
      if (callee && !callee.library && functions.size < MOST_FUNCTIONS) functions.add(callee);
      for (const value of valuesOf(step)) {
        if (value.op === "global") count(value.global, 1);
        else if (value.op === "load" && value.address.op === "global") count(value.address.global, -1);
      }
    }
  }
  return [...uses].flatMap(([global, otherUses]) =>
    otherUses === 0 && !global.library && !global.isConst ? global : [],
  );
}

/** No parameter has such a name. */
const nameOf = ({ name }: Global): string => `::${name}`;

function numbersOf(machine: Machine, construct: IrFunction) {
  return settingsOf(construct).flatMap((global) =>
    global.type.kind === "scalar" && global.type.scalar !== "bool"
      ? { name: nameOf(global), scalar: global.type.scalar, address: () => machine.linker.addressOf(global) }
      : [],
  );
}

/** A value for each that is still zero in a machine whose elaboration is over. */
export function unsetGlobals(machine: Machine, construct: IrFunction, areVaried: boolean): Assumption[] {
  return numbersOf(machine, construct)
    .filter(({ scalar, address }) => Number(machine.memory.load(scalar, address(), QUIET)) === 0)
    .map(({ name }, index) => ({ function: name, caller: "", call: 0, result: String(areVaried ? 2 + index : 1) }));
}

/** Before anything runs, sets those that the assumptions name. */
export function setGlobals(machine: Machine, construct: IrFunction, given: readonly Assumption[]): void {
  const names = new Set(given.map((each) => each.function));
  if (![...names].some((name) => name.startsWith("::"))) return;
  for (const { name, scalar, address } of numbersOf(machine, construct))
    if (names.has(name)) machine.memory.store(scalar, address(), coerce(scalar, machine.unknown.argument(name)), QUIET);
}
