// A first, cheap look for the modules of a design in which code that no run has reached may touch what another process does.
import { groupBy } from "../../base/groups";
import type { Coverage } from "../../execution/linker";
import type { RecordType } from "../../ir/data-type";
import { reachable } from "../../ir/flow";
import { type Body, type IrFunction, isSiteless, type Site, type Value } from "../../ir/ir";
import { hasTag } from "../../ir/layout";
import { type Step, successorsOf, valuesOf } from "../../ir/visitors";
import type { Design } from "../../kernel/elaboration/design";
import type { SimObject } from "../../kernel/model";
import { completeObject, functionOf } from "../../kernel/elaboration/objects";

interface Touch {
  /** The variable's name, or its offset in the module. */
  readonly key: string | number;
  readonly site: Site;
  readonly block: number;
  readonly mayChange: boolean;
}

interface Outline {
  readonly touches: readonly Touch[];
  readonly callees: readonly IrFunction[];
}

const MOST_FUNCTIONS = 200;
const outlines = new WeakMap<Body, Outline>();

/** Of the member of `this` that an address lies in, or is reached from. */
function offsetInThis(address: Value): number | undefined {
  if (address.op === "load") return offsetInThis(address.address);
  if (address.op !== "offset" && address.op !== "element") return undefined;
  const isOfThis = address.op === "offset" && address.base.op === "register" && address.base.index === 0;
  return isOfThis ? address.bytes : offsetInThis(address.base);
}

function touchesIn(step: Step, block: number): Touch[] {
  const touches: Touch[] = [];
  const add = (site: Site | undefined, address: Value, mayChange: boolean, name = site?.name) => {
    const offset = site?.owner.owner && offsetInThis(address);
    for (const key of [name, offset])
      if (site && key !== undefined && key !== "") touches.push({ key, site, block, mayChange });
  };
  for (const value of valuesOf(step)) if (value.op === "load") add(value.site, value.address, false);
  if (step.op === "store" || step.op === "zero") add(step.site, step.address, true);
  if (step.op === "copy") {
    add(step.site, step.to, true);
    add(step.fromSite, step.from, false);
  }
  if (step.op !== "call") return touches;
  const target = step.callee.kind === "direct" ? step.callee.target : undefined;
  // What goes through a port or a signal is no plain sharing, but what is handed to one by reference may be.
  const isOfChannel = hasTag(target?.owner, "object", "interface");
  step.args.forEach((argument, index) => {
    if (index > 0 || (target && !target.owner)) add(step.site, argument, !isOfChannel, "");
    else if (!isOfChannel) add(step.site, argument, !target?.isConst);
  });
  return touches;
}

function outlineOf(fn: IrFunction): Outline {
  const body = fn.body();
  let outline = outlines.get(body);
  if (!outline) {
    const blocks = [...reachable([0], (block) => successorsOf(body.blocks[block]!.terminator))];
    const steps = blocks.flatMap((block) => {
      const { instructions, terminator } = body.blocks[block]!;
      return [...instructions, terminator].map((step) => ({ step, block }));
    });
    outline = {
      touches: steps.flatMap(({ step, block }) => touchesIn(step, block)),
      callees: steps.flatMap(({ step }) =>
        step.op === "call" && step.callee.kind === "direct" ? step.callee.target : [],
      ),
    };
    outlines.set(body, outline);
  }
  return outline;
}

function touchesFrom(entry: IrFunction): Touch[] {
  const functions = new Set([entry]);
  for (const fn of functions) {
    for (const callee of outlineOf(fn).callees)
      if (!isSiteless(callee) && functions.size < MOST_FUNCTIONS) functions.add(callee);
  }
  return [...functions].flatMap((fn) => outlineOf(fn).touches);
}

/** Whether a module has registers: a socket or an export through which others may set what its processes do. */
const isProgrammable = ({ simulation }: Design, module: SimObject): boolean =>
  simulation.hierarchy.exports.some(({ parent }) => parent === module);

/**
 * By class, the accesses that no run has made. Only those classes in which one may conflict with another process.
 * Two processes that `haveMet` with no harm may do harm with other values in the module's registers, so all their accesses count.
 */
export function unrunSharing(
  design: Design,
  coverage: Coverage,
  haveMet: (a: string, b: string) => boolean,
): Map<RecordType, Set<Site>> {
  const found = new Map<RecordType, Set<Site>>();
  const seen = new Set<RecordType>();
  const isUnrun = ({ site, block }: Touch) => !coverage.get(site.owner)?.[block];
  for (const [module, processes] of groupBy(design.simulation.processes, ({ parent }) => parent)) {
    const type = module?.role === "module" && processes.length > 1 ? completeObject(design, module)?.type : undefined;
    if (!type || type.library || seen.has(type)) continue;
    seen.add(type);
    const users = processes.filter((process) => functionOf(process));
    const all = users.map((process) => touchesFrom(functionOf(process)!));
    const hasRegisters = isProgrammable(design, module!);
    const unrun = users.map(({ name }, index) => {
      const isSuspect = hasRegisters && users.some((other) => other.name !== name && haveMet(name, other.name));
      return isSuspect ? all[index]! : all[index]!.filter(isUnrun);
    });
    if (unrun.every(({ length }) => length === 0)) continue;
    const byName = all.map((touches) => groupBy(touches, ({ key }) => key));
    const isShared = ({ key, mayChange }: Touch, own: number) =>
      byName.some((others, index) => index !== own && others.get(key)?.some((other) => mayChange || other.mayChange));
    if (unrun.some((touches, index) => touches.some((touch) => isShared(touch, index))))
      found.set(type, new Set(unrun.flat().map(({ site }) => site)));
  }
  return found;
}
