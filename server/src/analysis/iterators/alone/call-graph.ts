// What is known of the user's functions before any path is followed: who calls whom, and who uses containers.
import type { RecordType } from "../../../ir/data-type";
import type { Body, Call, Instruction, IrFunction, Program } from "../../../ir/ir";
import { successorsOf } from "../../../ir/visitors";
import { entryOf } from "../../../model/intrinsics";
import { reportKind } from "../../../execution/symbolic/library-types";
import { type Facts, factsOf, isUsers, storageOf } from "./facts";

function libraryReturns({ tags, intrinsic }: IrFunction, [first]: Call["args"]): boolean {
  const report = reportKind(tags, first?.op === "const" ? Number(first.value) : undefined);
  if (report) return report === "message";
  const control = intrinsic && entryOf(intrinsic).control;
  return (!control || control === "suspends") && !tags.includes("ends_program") && !tags.includes("stops");
}

/** Code that we could not model, and past which its function cannot be followed. */
const isBeyondUs = (instruction: Instruction): boolean => instruction.op === "unmodelled" && !instruction.skippable;

function withCallees(fn: IrFunction): IrFunction[] {
  const reached = new Set([fn]);
  for (const each of reached) for (const callee of factsOf(each).callees) reached.add(callee);
  return [...reached];
}

export class CallGraph {
  /** In a fixed order. */
  readonly functions: readonly IrFunction[];
  private readonly callers = new Map<IrFunction, Set<IrFunction>>();
  private readonly usingContainers: ReadonlySet<IrFunction>;
  private readonly waiting: ReadonlySet<IrFunction>;
  private readonly reserved: Facts["reserved"];
  private readonly returning = new Map<IrFunction, boolean>();

  /** Of the `roots`, and of all that they call or mention. */
  constructor(
    readonly program: Program,
    roots: readonly IrFunction[],
    checkCancelled: () => void,
  ) {
    const all = new Set(roots);
    for (const fn of all) {
      checkCancelled();
      const { callees, mentioned } = factsOf(fn);
      for (const callee of callees) this.callers.set(callee, (this.callers.get(callee) ?? new Set()).add(fn));
      for (const each of [...callees, ...mentioned.filter(isUsers)]) all.add(each);
    }
    this.functions = [...all];
    this.usingContainers = this.withCallers((facts) => facts.usesContainers);
    this.waiting = this.withCallers((facts) => facts.waits);
    this.reserved = this.functions.flatMap((fn) => factsOf(fn).reserved);
  }

  isWorthChecking(fn: IrFunction): boolean {
    const { isAtRisk, holdsResultOf } = factsOf(fn);
    return !fn.library && (isAtRisk || holdsResultOf.some((callee) => this.usesContainers(callee)));
  }

  /** All that the check of a function rests on. */
  basisOf(fn: IrFunction): unknown[] {
    const reserved = this.reserved.flatMap(({ type, isLocal }) => [type, isLocal]);
    return [this.isCalled(fn), ...reserved, ...withCallees(fn).map((each) => each.body())];
  }

  usesContainers(fn: IrFunction): boolean {
    return this.usingContainers.has(fn);
  }

  mayWait(fn: IrFunction): boolean {
    return this.waiting.has(fn);
  }

  isCalled(fn: IrFunction): boolean {
    return this.callers.has(fn);
  }

  /** Whether any function reserves room in a container of this type. */
  isReserved(type: RecordType, alsoLocals: boolean): boolean {
    return this.reserved.some((each) => each.type === storageOf(type) && (alsoLocals || !each.isLocal));
  }

  /** False where the call surely ends the program, throws, or reports an error. */
  mayReturn({ callee, args }: Call): boolean {
    if (callee.kind !== "direct") return true;
    const { target } = callee;
    if (target.library) return libraryReturns(target, args);
    if (!this.returning.has(target)) {
      this.returning.set(target, true);
      this.returning.set(target, this.reachesReturn(target.body()));
    }
    return this.returning.get(target)!;
  }

  private withCallers(test: (facts: Facts) => boolean): Set<IrFunction> {
    const found = new Set(this.functions.filter((fn) => test(factsOf(fn))));
    for (const fn of found) for (const caller of this.callers.get(fn) ?? []) found.add(caller);
    return found;
  }

  private reachesReturn({ blocks }: Body): boolean {
    const reached = new Set([0]);
    for (const index of reached) {
      const { instructions, terminator } = blocks[index]!;
      if (instructions.some((each) => each.op === "call" && !this.mayReturn(each))) continue;
      if (terminator.op === "return" || instructions.some(isBeyondUs)) return true;
      for (const target of successorsOf(terminator)) reached.add(target);
    }
    return false;
  }
}
