// Notes where a value that nothing wrote can decide something. Like any hazard, that is a fault once a replay shows it.
import type { Use } from "../../execution/sanitizer/faults";
import { unwrittenPartsOf } from "../../execution/sanitizer/unwritten-parts";
import { type Diagram, TRUE } from "../../execution/symbolic/conditions/diagram";
import type { Path, Request } from "../../execution/symbolic/environment";
import type { Executor } from "../../execution/symbolic/executor";
import { valueRanges } from "../../execution/symbolic/library-types";
import type { SymbolicMemory } from "../../execution/symbolic/memory";
import { widthOf } from "../../execution/symbolic/scalars";
import type { State } from "../../execution/symbolic/state";
import { addConstant } from "../../execution/symbolic/terms/arithmetic";
import { isConstant, type Term } from "../../execution/symbolic/terms/term";
import type { Fresh } from "../../ir/ir";
import { hasTag, leafAt } from "../../ir/layout";
import { type IntrinsicName, isOfKind } from "../../model/intrinsics";
import type { UnwrittenValues } from "./unwritten-values";

const REASON = "a value that nothing wrote can decide a branch, an address, a signal or output";
/** In `printf`'s list. */
const ARGUMENT_BYTES = 8;

export class UnwrittenChecks {
  constructor(
    private readonly executor: Executor<SymbolicMemory>,
    private readonly values: UnwrittenValues,
    private readonly note: (reason: string, when: Diagram, state: State) => void,
  ) {}

  begins(fresh: Fresh, { frame, state, registers }: Path, address: Term | undefined): void {
    const { values, executor } = this;
    const start = Number(address?.value);
    if (fresh.kind === "register")
      registers[fresh.register] = values.named(`${frame.id} r${fresh.register}`, widthOf(fresh.type));
    else if (fresh.kind === "block") values.noteBlock(start, fresh.isZeroed);
    else if (fresh.address.op === "slot") executor.memory.forget(state, start, start + fresh.type.size);
    else {
      // A named result is built in its caller's place.
      for (const part of unwrittenPartsOf(fresh.type, true)) {
        const value = values.named(`${frame.id} result ${part.start}`, 8 * (part.end - part.start));
        executor.memory.store(state, addConstant(address!, part.start), value, { quiet: true });
      }
    }
  }

  reliesOn(value: Term, use: Use, state: State, within = TRUE): void {
    const { diagrams } = this.executor;
    const matters = this.values.decides(value, use);
    if (matters) this.note(REASON, diagrams.and(within, diagrams.of(matters)), state);
  }

  /** Before an intrinsic is carried out. */
  call(name: IntrinsicName, { args, state }: Request): void {
    if (!isOfKind(name, "tracking", "math")) for (const arg of args) this.reliesOn(arg, "argument", state);
  }

  /** Printing is not followed, so this looks at what it is given: a number, one of SystemC's, or the start of a text. */
  prints(value: Term, state: State): void {
    const { memory } = this.executor;
    this.reliesOn(value, "output", state);
    const address = isConstant(value) && value.width === 64 ? Number(value.value) : 0;
    const object = memory.objectAt(address);
    if (!object?.type) return;
    const { path, type } = leafAt(object, address - object.start);
    const types = [object.type, ...path.flatMap((step) => (step.kind === "field" ? step.field.type : []))];
    const number = types.findLast((each) => hasTag(each, "integer"));
    const isText = type?.kind === "scalar" && type.size === 1 && path.at(-1)?.kind === "index";
    const offsets = number ? valueRanges(number).map(([from]) => from) : isText ? [0] : [];
    for (const offset of offsets) this.reliesOn(memory.read(state, memory.leafAt(address + offset)), "output", state);
  }

  printsList(list: Term, state: State): void {
    const { memory } = this.executor;
    const area = isConstant(list) ? memory.objectAt(Number(list.value)) : undefined;
    for (let at = 0; area && at < area.size; at += ARGUMENT_BYTES)
      this.prints(memory.read(state, memory.leafAt(area.start + at)), state);
  }
}
