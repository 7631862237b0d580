// Decides before which statements a function must say where it is, so that a fault keeps its place.
import type { Body, Site, Value } from "../../ir/ir";
import { assignedBy, operandsOf, partsOf, type Step } from "../../ir/visitors";
import type { Unit } from "./planner";

/** What holds at a point, whichever way leads there. */
interface Known {
  /** What the `site` cell holds. */
  site: Site | undefined;
  /** The parameters through which an access has succeeded. */
  readonly followed: Set<number>;
}

const nothingKnown = (): Known => ({ site: undefined, followed: new Set() });

/** The site of something in it that can fault. */
export function riskySiteOf(statement: Step, isSafe: (base: Value) => boolean = () => false): Site | undefined {
  const canFault = (address: Value): boolean =>
    address.op === "offset"
      ? canFault(address.base)
      : address.op !== "slot" && address.op !== "global" && !isSafe(address);
  let found: Site | undefined;
  const search = (value: Value) => {
    partsOf(value).forEach(search);
    if (value.op === "load" && canFault(value.address)) found = value.site ?? found;
    if (value.op === "binary" && (value.operator === "div" || value.operator === "rem")) found = value.site ?? found;
  };
  operandsOf(statement).forEach(search);
  if (statement.op === "store" && canFault(statement.address)) return statement.site ?? found;
  return statement.op === "copy" || statement.op === "call" ? (statement.site ?? found) : found;
}

/** `body` is the unit's, or one with the same blocks. */
export function announcementsOf(unit: Unit, body: Body): ReadonlyMap<Step, Site> {
  const announcements = new Map<Step, Site>();
  if (unit.target.library) return announcements;
  const parameterOf = parametersBehind(body);
  const atEntry = new Map<number, Known>();
  // Every cycle has an edge that does not lead to a later block, and a thread may come from JavaScript.
  const isOpen = new Set([0, ...Array.from(unit.waits, (block) => unit.after(block))]);
  const loops = new Set(body.blocks.flatMap((_, block) => unit.successorsOf(block).filter((next) => next <= block)));
  body.blocks.forEach(({ instructions, terminator }, block) => {
    const plan = unit.plans[block];
    if (!plan || plan.kind === "leaves") return;
    const known = (isOpen.has(block) || loops.has(block) ? undefined : atEntry.get(block)) ?? nothingKnown();
    for (const statement of [...instructions, terminator]) {
      const isSafe = (base: Value) => known.followed.has(parameterOf(base) ?? -1);
      // The same site as JavaScript would name.
      const site = riskySiteOf(statement, isSafe) && riskySiteOf(statement);
      if (site && site !== known.site) announcements.set(statement, (known.site = site));
      if (statement.op === "call" && plan.kind === "model") known.site = undefined;
      for (const address of accessesOf(statement)) {
        const parameter = parameterOf(address);
        if (parameter !== undefined) known.followed.add(parameter);
      }
    }
    for (const next of unit.successorsOf(block)) atEntry.set(next, common(known, atEntry.get(next) ?? known));
  });
  return announcements;
}

function common(a: Known, b: Known): Known {
  const followed = new Set([...a.followed].filter((parameter) => b.followed.has(parameter)));
  return { site: a.site === b.site ? a.site : undefined, followed };
}

/** The addresses that it reads or writes whatever its conditions say. */
function accessesOf(statement: Step): Value[] {
  const addresses = statement.op === "store" ? [statement.address] : [];
  const search = (value: Value) => {
    if (value.op === "load") addresses.push(value.address);
    if (value.op === "select") search(value.condition);
    else partsOf(value).forEach(search);
  };
  operandsOf(statement).forEach(search);
  return addresses;
}

/** Finds the parameter that an address is always a fixed offset from, such as `this`. */
function parametersBehind({ blocks, parameterCount }: Body): (address: Value) => number | undefined {
  /** Undefined for a register that has more than one, or the result of a call. */
  const definitions = new Map<number, Value | undefined>();
  for (const instruction of blocks.flatMap(({ instructions }) => instructions)) {
    const register = assignedBy(instruction);
    if (register === undefined) continue;
    const isOnly = instruction.op === "assign" && register >= parameterCount && !definitions.has(register);
    definitions.set(register, isOnly ? instruction.value : undefined);
  }
  const parameterOf = (address: Value | undefined, within = Infinity): number | undefined => {
    if (address?.op === "offset") return parameterOf(address.base, within);
    if (address?.op !== "register" || address.index >= within) return undefined;
    if (definitions.has(address.index)) return parameterOf(definitions.get(address.index), address.index);
    return address.index < parameterCount ? address.index : undefined;
  };
  return parameterOf;
}
