// The misuses of memory that no run need show, since the bytes are still there: they stand in the way of a proof.
import type { Call } from "../../ir/ir";
import { TRUE, type Diagram } from "../../execution/symbolic/conditions/diagram";
import { allocatedFact, freedFact } from "../../execution/symbolic/builtins";
import type { Executor } from "../../execution/symbolic/executor";
import type { SymbolicMemory } from "../../execution/symbolic/memory";
import { callAt, stackOf, waitsAt, type Frame } from "../../execution/symbolic/frames";
import { FIRST_BLOCK } from "../../execution/symbolic/memory";
import type { Leaf, State } from "../../execution/symbolic/state";
import type { Request } from "../../execution/symbolic/environment";
import { arrayAt, liesInOnePart, type Extent } from "../../ir/layout";
import type { MachineObject } from "../../execution/symbolic/machine-objects";
import { not } from "../../execution/symbolic/terms/logic";
import { isConstant, isZero, type Term } from "../../execution/symbolic/terms/term";

const BAD_FREE = "memory that is not allocated is freed";

export class MemoryChecks {
  /** Of the latest call that the user's code made to a free function of the library's, whose arithmetic is trusted. */
  private algorithm:
    { readonly call: Call; readonly arrays: readonly Extent[]; readonly others: readonly number[] } | undefined;

  /** `note` hears what can go wrong, and on which of a state's paths. */
  constructor(
    private readonly executor: Executor<SymbolicMemory>,
    private readonly note: (reason: string, when: Diagram, state: State) => void,
  ) {}

  access({ family, address }: Leaf, writes: boolean, state: State, within: Diagram): void {
    const object: MachineObject = family.object;
    const frame = this.executor.frames.frameAt(object.start);
    if (frame && !this.isUnderWay(frame, state))
      this.note("a local is used after its function has returned", within, state);
    if (writes && object.global?.bytes) this.note("a string literal is written to", within, state);
    if (!frame) this.noteIfFreed(object, "freed memory is used", state, within);
    if (address !== undefined && this.isPastArgument(address))
      this.note("an algorithm runs past an array", within, state);
  }

  /** Before a function of the library's runs. */
  enter({ target, args, caller, call }: Request): void {
    if (caller.target.library || target.owner) return;
    const [arrays, others]: [Extent[], number[]] = [[], []];
    target.declaration?.type.parameters.forEach(({ type }, index, { length }) => {
      const arg = args.at(index - length);
      const address = arg && isConstant(arg) && call.args.at(index - length)!.type === "ptr" ? Number(arg.value) : 0;
      const object = this.executor.memory.objectAt(address);
      const array = object && type.kind !== "reference" ? arrayAt(object, address) : undefined;
      if (array) arrays.push(array);
      else others.push(address);
    });
    this.algorithm = { call, arrays, others };
  }

  /** Before an intrinsic is carried out. */
  call({ target, args, state, caller }: Request): void {
    const { memory } = this.executor;
    const [first, second, third] = args as [Term, Term, Term];
    const eachObject = (pointer: Term, check: (object: MachineObject, address: number, when: Diagram) => void) => {
      for (const { term, when } of memory.alternatives(state, pointer, TRUE)) {
        const object = isConstant(term) ? memory.objectAt(Number(term.value)) : undefined;
        if (object) check(object, Number(term.value), when);
        else if (target.intrinsic === "__dl_free" && !isZero(term)) this.note(BAD_FREE, when, state);
      }
    };
    const checkRange = (pointer: Term) => {
      if (caller.target.library || !isConstant(third)) return;
      eachObject(pointer, (object, address, when) => {
        if (!liesInOnePart(object, address, Number(third.value)))
          this.note(`${target.name} runs past an array`, when, state);
      });
    };
    switch (target.intrinsic) {
      case "__dl_track_missing":
        return this.note("a container can lack the element that is asked for", TRUE, state);
      case "__dl_free":
        return eachObject(first, (object, _, when) => {
          if (object.global || object.local || this.executor.frames.frameAt(object.start))
            this.note(BAD_FREE, when, state);
          else this.noteIfFreed(object, "memory is freed twice", state, when);
        });
      case "memcpy":
      case "memmove":
      case "memcmp":
        return [first, second].forEach(checkRange);
      case "memset":
        return checkRange(first);
      case "puts":
      case "fputs":
        return void memory.load(state, first, 1);
    }
  }

  private isPastArgument(address: number): boolean {
    const { algorithm } = this;
    if (!algorithm?.arrays.some(({ end }) => end === address) || algorithm.others.includes(address)) return false;
    const { running } = this.executor;
    const byUser = stackOf(running?.caller).find(({ frame }) => !frame.target.library);
    const isInAlgorithm = running?.target.library === true && byUser !== undefined && callAt(byUser) === algorithm.call;
    return isInAlgorithm && !algorithm.arrays.some(({ start, end }) => start <= address && address < end);
  }

  private noteIfFreed({ start }: MachineObject, reason: string, state: State, within: Diagram): void {
    const { diagrams } = this.executor;
    const isOwn = start >= FIRST_BLOCK;
    const fact = state.facts.get(isOwn ? allocatedFact(start) : freedFact(start)) ?? diagrams.table.false;
    const isFreed = isOwn ? not(fact) : fact;
    if (!isZero(isFreed)) this.note(reason, diagrams.and(within, diagrams.of(isFreed)), state);
  }

  private isUnderWay(frame: Frame, state: State): boolean {
    const { frames, running } = this.executor;
    if (!running || frame === running) return true;
    const id = state.facts.get(waitsAt(frame.owner));
    const innermost = frame.owner === running.owner ? running.caller : id && frames.position(Number(id.value));
    return stackOf(innermost).some((position) => position.frame === frame);
  }
}
