// Watches the pointer arithmetic of elaboration, since an address alone does not say which array it was meant for.
import type { Site, Value } from "../../ir/ir";
import type { Gap } from "../pairs/model";
import type { Machine } from "../../execution/machine";
import { arrayOfStep, type Element, type ObjectFinder } from "../../execution/symbolic/bounds";
import { stepsOf, valuesOf } from "../../ir/visitors";
import { globalOrBlockAt, MachineObjects } from "../../execution/symbolic/machine-objects";

interface Step {
  readonly base: number;
  readonly to: number;
  readonly element: Element;
  readonly site: Site | undefined;
  /** The site of the first access to where it led, soon after. A loop that runs one element too far makes one. */
  nextAccess?: number | undefined;
}

/** Whether an access goes by a pointer that its own function moves, and not by a variable that happens to lie there. */
function goesByPointer(site: Site, element: Element): boolean {
  const steps = stepsOf(site.owner);
  const parts = [...steps, ...steps.flatMap(valuesOf)];
  const isPointer = ({ op }: Value) => op === "register" || op === "load" || op === "element";
  return (
    parts.includes(element) && parts.some((part) => "address" in part && part.site === site && isPointer(part.address))
  );
}

export class ElaborationSteps {
  /** By each end of an array to which a pointer has come, the size of its elements. */
  readonly ends = new Map<number, number>();
  private doubt: Gap | undefined;
  /** The types of locals are known only once their thread waits. */
  private readonly onStack = new Map<string, Step>();
  /** The latest two, since `*p++` moves on before it uses what the step before has given. */
  private recent: Step[] = [];
  private readonly atEnd = new Map<string, Step>();

  constructor(private readonly machine: Machine) {
    machine.define({ __dl_track_missing: () => this.noteDoubt(machine.site) });
  }

  step(base: number, index: number, element: Element): void {
    const { machine } = this;
    const { stride, length = 0 } = element;
    if (stride > 0 && index >= 0 && index < length) return;
    const step = { base, to: base + index * stride, element, site: machine.site };
    const isLocal = length === 0 && machine.space.regionAt(base)?.owner.kind === "stack";
    if (!isLocal && !this.leadsToEnd(step, (address) => globalOrBlockAt(machine, address))) return;
    const steps = isLocal ? this.onStack : this.atEnd;
    const key = `${base} ${index} ${stride} ${element.reach}`;
    if (!steps.has(key)) steps.set(key, step);
    this.recent = [steps.get(key)!, ...this.recent.slice(0, 1)];
  }

  access(address: number, site: number): void {
    for (const step of this.recent) if (step.to === address) step.nextAccess ??= site;
  }

  /** Once elaboration has ended: the first pointer that was seen to leave its array. */
  finish(): Gap | undefined {
    const objects = new MachineObjects(this.machine);
    const locals = [...this.onStack.values()].filter((step) => this.leadsToEnd(step, (address) => objects.at(address)));
    for (const { nextAccess, element } of [...this.atEnd.values(), ...locals]) {
      const site = nextAccess ? this.machine.program.siteById(nextAccess) : undefined;
      if (site && goesByPointer(site, element)) this.noteDoubt(site);
    }
    return this.doubt;
  }

  /** Doubts a step that leads further than it may. */
  private leadsToEnd({ base, to, element, site }: Step, objectAt: ObjectFinder): boolean {
    const array = arrayOfStep(objectAt, { base, to, isAtEnd: to < base && this.ends.has(base) }, element);
    if (!array || (array.start <= to && to < array.end)) return false;
    if (to === array.end && element.reach === "end") this.ends.set(to, Math.abs(element.stride));
    else this.noteDoubt(site);
    return to === array.end;
  }

  private noteDoubt(site: Site | undefined): void {
    this.doubt ??= { reason: "elaboration goes outside an array", node: site?.node };
  }
}
