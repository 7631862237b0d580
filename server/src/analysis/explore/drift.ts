// Says whether values that keep changing, such as a counter's, can ever change the way that code takes.
import type { BasicBlock, Instruction, IrFunction, Site, Slot, Value } from "../../ir/ir";
import { assignedBy, callsIn, operandsOf, partsOf } from "../../ir/visitors";
import { addNew } from "../../base/sets";
import type { IntrinsicName } from "../../model/intrinsics";
import { asideOf, onlyLogs, slotOf } from "./asides";

/** What drifts within one function. */
type Carrier = number | Slot;

/** Intrinsics that answer alike for as long as simulated time stands still and the same processes run. */
const STEADY: ReadonlySet<IntrinsicName> = new Set(["__dl_now", "__dl_triggered", "__dl_time_ticks"]);
/** How far into the library's wrappers an intrinsic such as `rand` or `fgetc` may lie. */
const WRAPPER_DEPTH = 3;

function asksOutside(target: IrFunction, depth = WRAPPER_DEPTH): boolean {
  if (target.returns === undefined || target.returns === "ptr") return false;
  if (target.intrinsic !== undefined) return !STEADY.has(target.intrinsic);
  return (
    depth > 0 &&
    callsIn(target.body().blocks).some(
      ({ callee }) => callee.kind === "direct" && asksOutside(callee.target, depth - 1),
    )
  );
}

function registersIn(value: Value): number[] {
  return value.op === "register" ? [value.index] : partsOf(value).flatMap(registersIn);
}

/** The registers that the blocks compute from their own earlier values. */
export function carriedRegisters(blocks: readonly BasicBlock[]): number[] {
  const sources = new Map<number, number[]>();
  for (const step of blocks.flatMap(({ instructions }) => instructions)) {
    const target = assignedBy(step);
    if (target !== undefined)
      sources.set(target, [...(sources.get(target) ?? []), ...operandsOf(step).flatMap(registersIn)]);
  }
  return [...sources].flatMap(([register, direct]) => {
    const reached = new Set(direct);
    for (const source of reached) for (const next of sources.get(source) ?? []) reached.add(next);
    return reached.has(register) ? register : [];
  });
}

export class Drift {
  private readonly followed = new Set<string>();

  /** `sites` are those at which a run has read memory that drifts, and `readers` those at which it has read any. */
  constructor(
    private readonly sites: ReadonlySet<Site>,
    private readonly readers?: ReadonlySet<Site>,
  ) {}

  /**
   * Errs towards yes: a drifting value that is returned, or compared for anything but a branch, counts as a decision.
   * So does a branch, unless all that it decides is whether to count or to log. `blocks` are some of `owner`'s.
   */
  decidesIn(owner: IrFunction, blocks: readonly BasicBlock[], registers: Iterable<number>): boolean {
    const drifting = new Set<Carrier>(registers);
    let compares = false;
    const drifts = (value: Value): boolean => {
      const own =
        value.op === "register"
          ? drifting.has(value.index)
          : value.op === "slot"
            ? drifting.has(value.slot)
            : value.op === "load" && value.site !== undefined && this.sites.has(value.site);
      const found = partsOf(value).filter(drifts).length > 0 || own;
      compares ||= found && value.type === "bool";
      return found;
    };
    for (let known = -1; known < drifting.size;) {
      known = drifting.size;
      for (const block of blocks) {
        for (const step of block.instructions) {
          compares = false;
          const inputs = operandsOf(step).map(drifts);
          if (compares && step.op !== "assign") return true;
          if (step.op === "call" && step.callee.kind === "direct" && this.decidesInCall(step.callee.target, inputs))
            return true;
          if (inputs.includes(true) || this.readsDrift(step))
            for (const carrier of outputsOf(step)) drifting.add(carrier);
        }
        if (!operandsOf(block.terminator).some(drifts)) continue;
        const aside = asideOf(owner, block)?.flatMap((each) => (blocks.includes(each) ? each.instructions : undefined));
        if (!aside?.every((step) => step && onlyLogs(step, (site) => this.isCounter(site)))) return true;
        for (const carrier of aside.flatMap((step) => outputsOf(step!))) drifting.add(carrier);
      }
    }
    return false;
  }

  /** Whether a write there changes only what drifts anyway, or what the run never reads. */
  private isCounter({ name }: Site): boolean {
    const isRead = (sites: Iterable<Site>) => [...sites].some((site) => site.name === name);
    return name !== "" && (isRead(this.sites) || (this.readers !== undefined && !isRead(this.readers)));
  }

  /** In any function of the user's, but these, that has read drifting memory. */
  decidesElsewhere(except: ReadonlySet<IrFunction>): boolean {
    return [...this.sites].some(({ owner }) => !except.has(owner) && this.decidesInCall(owner, []));
  }

  private decidesInCall(target: IrFunction, inputs: readonly boolean[]): boolean {
    if (target.library) return false;
    const parameters = inputs.flatMap((drifts, index) => (drifts ? index : []));
    if (!addNew(this.followed, `${target.id} ${parameters.join()}`)) return false;
    return this.decidesIn(target, target.body().blocks, parameters);
  }

  private readsDrift(step: Instruction): boolean {
    if (step.op === "copy") return step.fromSite !== undefined && this.sites.has(step.fromSite);
    if (step.op !== "call") return false;
    const { callee, site } = step;
    return (
      (site !== undefined && this.sites.has(site)) ||
      (callee.kind === "direct" && callee.target.library && asksOutside(callee.target))
    );
  }
}

function outputsOf(step: Instruction): Carrier[] {
  switch (step.op) {
    case "assign":
      return [step.register];
    case "call":
      return [step.result ?? [], step.args.flatMap((argument) => slotOf(argument) ?? [])].flat();
    case "store":
      return [slotOf(step.address) ?? []].flat();
    case "copy":
      return [slotOf(step.to) ?? []].flat();
    default:
      return [];
  }
}
