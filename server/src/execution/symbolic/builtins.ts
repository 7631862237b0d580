// The intrinsics that act on memory alone, which are the same in every environment.
import { isOfKind } from "../../model/intrinsics";
import { addConstant } from "./terms/arithmetic";
import { concat, extract } from "./terms/bits";
import { equal, less } from "./terms/comparison";
import { ite } from "./terms/logic";
import { isConstant, isZero, type Term } from "./terms/term";
import { FIRST_BLOCK, type SymbolicMemory } from "./memory";
import { widthOf } from "./scalars";
import { Stuck } from "./state";
import type { Reply, Request, Environment } from "./environment";

const LONGEST_RUN = 4096;

/** The names of the facts that a block of the executor's own is in use, and that one of the machine's is no longer. */
export const allocatedFact = (start: number): string => `allocated ${start}`;
export const freedFact = (start: number): string => `freed ${start}`;

export function known(term: Term, what: string): number {
  if (!isConstant(term)) throw new Stuck(`${what} is not known`);
  return Number(term.value);
}

function length(term: Term): number {
  const bytes = known(term, "a length");
  if (bytes > LONGEST_RUN) throw new Stuck("a large stretch of memory is accessed at once");
  return bytes;
}

/** Undefined for a function that is no intrinsic. */
export function callBuiltin(request: Request, memory: SymbolicMemory, environment: Environment): Reply | undefined {
  const { target, args, state, caller } = request;
  const name = target.intrinsic;
  if (name === undefined) return undefined;
  const [a, b, c] = args as [Term, Term, Term];
  const result = (value?: Term): Reply => ({ kind: "return", value });
  const byteAt = (address: Term, index: number): Term => memory.load(state, addConstant(address, index), 1);
  if (isOfKind(name, "tracking")) return result(target.returns && a?.table.constant(0n, widthOf(target.returns)));
  switch (name) {
    case "memcpy":
    case "memmove":
      if (length(c) > 0) memory.store(state, a, memory.load(state, b, length(c)));
      return result(a);
    case "memset":
      if (length(c) > 0) memory.store(state, a, concat(Array<Term>(length(c)).fill(extract(b, 0, 8))));
      return result(a);
    case "memcmp": {
      const sign = (value: number): Term => a.table.constant(value, 32);
      let order = sign(0);
      for (let i = length(c) - 1; i >= 0; i--) {
        const [x, y] = [byteAt(a, i), byteAt(b, i)];
        order = ite(equal(x, y), order, ite(less(x, y, false), sign(-1), sign(1)));
      }
      return result(order);
    }
    case "strlen": {
      let size = 0;
      while (known(byteAt(a, size), "a string") !== 0) size++;
      return result(a.table.constant(size, 64));
    }
    case "__dl_allocate": {
      const size = known(a, "the size of a new block");
      const type = isZero(b) ? undefined : environment.program.typeById(known(b, "a type"));
      // The first block of this call that is free, so that a loop which frees what it allocates comes back to one state.
      for (let ordinal = 0; ; ordinal++) {
        const { start } = memory.allocate(`${caller.id} ${ordinal} ${size} ${type?.id ?? 0}`, size, type);
        if (state.facts.has(allocatedFact(start))) continue;
        state.setFact(allocatedFact(start), a.table.true);
        return result(a.table.constant(start, 64));
      }
    }
    case "__dl_free":
      if (!isZero(a)) {
        const block = memory.objectAt(known(a, "the block that is freed"));
        if (block) memory.forget(state, block.start, block.start + block.size);
        if (block && block.start >= FIRST_BLOCK) state.setFact(allocatedFact(block.start), undefined);
        else state.setFact(freedFact(block?.start ?? Number(a.value)), a.table.true);
      }
      return result();
    case "__dl_allocated_count": {
      const block = memory.objectAt(known(a, "a block"));
      return result(a.table.constant(block?.type?.size ? Math.floor(block.size / block.type.size) : 0, 64));
    }
    default:
      throw new Stuck(`${target.name} is not followed`);
  }
}
