// What is known of the user's functions before any path is followed: who calls whom, and who uses containers.
import type { RecordType } from "../../ir/data-type";
import type { Body, Call, Instruction, IrFunction, Program } from "../../ir/ir";
import { targetsOf, valuesOf } from "../../symbolic/flow";
import { familyOf } from "./containers";
import { isIterator } from "./memory";

/** The members that give an iterator or a reference, or that need an element. */
const HANDING_OUT = new Set(
  `begin end cbegin cend rbegin rend crbegin crend find lower_bound upper_bound equal_range insert emplace erase
  emplace_back emplace_front try_emplace front back top pop pop_back pop_front operator[] at data c_str`.split(/\s+/),
);
const RESERVING = new Set(["reserve", "rehash", "capacity", "bucket_count", "__dl_hashed"]);

/** The library's functions after which a path does not go on. */
const ENDINGS = new Set(
  `abort exit _exit _Exit quick_exit err errx __dl_throw __dl_rethrow __dl_resume __dl_assert_fail std::terminate
  sc_core::sc_abort sc_core::sc_assertion_failed sc_core::sc_stop`.split(/\s+/),
);
const SC_ERROR = 2;

interface Facts {
  readonly callees: readonly IrFunction[];
  /** The functions whose address it takes. */
  readonly mentioned: readonly IrFunction[];
  readonly usesContainers: boolean;
  readonly handsOut: boolean;
  /** The types of the containers in which it reserves room, and whether those are its own locals. */
  readonly reserved: readonly { readonly type: RecordType; readonly isLocal: boolean }[];
}

const isAdaptor = ({ owner }: IrFunction) => owner?.tags.includes("adaptor") === true;

/** The user's own, or made by the compiler for a class of the user's. */
export const isUsers = (fn: IrFunction): boolean => !fn.library || fn.owner?.library === false;

/** Code that we could not model, and past which its function cannot be followed. */
export const isBeyondUs = (instruction: Instruction): boolean =>
  instruction.op === "unmodelled" && !instruction.skippable;

const knownFacts = new WeakMap<Body, Facts>();

function factsOf(fn: IrFunction): Facts {
  const body = fn.body();
  let facts = knownFacts.get(body);
  if (facts) return facts;
  const steps = body.blocks.flatMap(({ instructions, terminator }) => [...instructions, terminator]);
  const calls = steps.flatMap((step) =>
    step.op === "call" && step.callee.kind === "direct" ? [{ target: step.callee.target, args: step.args }] : [],
  );
  const members = calls.filter(({ target }) => familyOf(target.owner) ?? isAdaptor(target));
  const usesIterators = calls.some(({ target }) => isIterator(target.owner));
  facts = {
    callees: calls.map(({ target }) => target).filter(isUsers),
    mentioned: steps.flatMap(valuesOf).flatMap((value) => (value.op === "function" ? [value.target] : [])),
    usesContainers: usesIterators || members.length > 0,
    handsOut: usesIterators || members.some(({ target }) => HANDING_OUT.has(target.simpleName)),
    reserved: members
      .filter(({ target, args }) => RESERVING.has(target.simpleName) && (target.returns ?? args.length > 1))
      .map(({ target, args }) => ({ type: storageOf(target.owner!), isLocal: args[0]?.op === "slot" })),
  };
  knownFacts.set(body, facts);
  return facts;
}

/** A map's members are partly those of its base. */
const storageOf = (type: RecordType): RecordType => type.bases().find((base) => familyOf(base.type))?.type ?? type;

export class Survey {
  /** In a fixed order. */
  readonly functions: readonly IrFunction[];
  private readonly callers = new Map<IrFunction, IrFunction[]>();
  private readonly usingContainers: ReadonlySet<IrFunction>;
  private readonly handingOut: ReadonlySet<IrFunction>;
  private readonly reserved: Facts["reserved"];
  private readonly returning = new Map<IrFunction, boolean>();

  constructor(program: Program, checkCancelled: () => void) {
    const all = new Set([...program.userFunctions(), ...program.moduleClasses().map(({ construct }) => construct)]);
    for (const fn of all) {
      checkCancelled();
      const { callees, mentioned } = factsOf(fn);
      for (const callee of callees) this.callers.set(callee, [...(this.callers.get(callee) ?? []), fn]);
      for (const each of [...callees, ...mentioned.filter(isUsers)]) all.add(each);
    }
    this.functions = [...all];
    this.usingContainers = this.withCallers((facts) => facts.usesContainers);
    this.handingOut = this.withCallers((facts) => facts.handsOut);
    this.reserved = this.functions.flatMap((fn) => factsOf(fn).reserved);
  }

  /** Whether it, or what it calls, could misuse a container at all. */
  isWorthChecking(fn: IrFunction): boolean {
    return !fn.library && fn.declaration !== undefined && this.handingOut.has(fn);
  }

  /** All that the check of a function rests on. */
  basisOf(fn: IrFunction): unknown[] {
    const reached = new Set([fn]);
    for (const each of reached) for (const callee of factsOf(each).callees) reached.add(callee);
    const reserved = this.reserved.flatMap(({ type, isLocal }) => [type, isLocal]);
    return [this.isCalled(fn), ...reserved, ...[...reached].map((each) => each.body())];
  }

  usesContainers(fn: IrFunction): boolean {
    return this.usingContainers.has(fn);
  }

  isCalled(fn: IrFunction): boolean {
    return this.callers.has(fn);
  }

  /** Whether any function reserves room in a container of this type. */
  isReserved(type: RecordType, alsoLocals: boolean): boolean {
    return this.reserved.some((each) => each.type === storageOf(type) && (alsoLocals || !each.isLocal));
  }

  /** False where the call surely ends the program, throws, or reports an error. */
  mayReturn({ callee, args: [first] }: Call): boolean {
    if (callee.kind !== "direct") return true;
    const { target } = callee;
    if (target.name === "sc_core::sc_report_handler::report") return first?.op === "const" && first.value < SC_ERROR;
    if (target.library) return !ENDINGS.has(target.name);
    if (!this.returning.has(target)) {
      this.returning.set(target, true);
      this.returning.set(target, this.reachesReturn(target.body()));
    }
    return this.returning.get(target)!;
  }

  private reachesReturn({ blocks }: Body): boolean {
    const reached = new Set([0]);
    for (const index of reached) {
      const { instructions, terminator } = blocks[index]!;
      if (instructions.some((each) => each.op === "call" && !this.mayReturn(each))) continue;
      if (terminator.op === "return" || instructions.some(isBeyondUs)) return true;
      for (const target of targetsOf(terminator)) reached.add(target);
    }
    return false;
  }

  private withCallers(test: (facts: Facts) => boolean): Set<IrFunction> {
    const found = new Set(this.functions.filter((fn) => test(factsOf(fn))));
    for (const fn of found) for (const caller of this.callers.get(fn) ?? []) found.add(caller);
    return found;
  }
}
