// What one function's own code does with containers, which says whether following its paths could show anything.
import type { RecordType } from "../../../ir/data-type";
import type { Body, Call, IrFunction } from "../../../ir/ir";
import { type Step, valuesOf } from "../../../ir/visitors";
import { familyOf } from "./containers";
import { isConstructor, standardName } from "./library-call";
import { isIterator } from "./memory";

const GIVING_REFERENCE = new Set(["operator[]", "at", "data", "c_str", "emplace_back", "emplace_front"]);
const RESERVING = new Set(["reserve", "rehash", "capacity", "bucket_count"]);

export interface Facts {
  readonly callees: readonly IrFunction[];
  /** The functions whose address it takes. */
  readonly mentioned: readonly IrFunction[];
  /** It uses an iterator or a container, but for strings that it only reads or keeps to itself. */
  readonly usesContainers: boolean;
  readonly waits: boolean;
  /** It holds an iterator or a reference to an element, or needs an element. */
  readonly isAtRisk: boolean;
  /** The user's functions from which it gets a reference or a pointer that it holds on to. */
  readonly holdsResultOf: readonly IrFunction[];
  /** The types of the containers in which it reserves room, and whether those are its own locals. */
  readonly reserved: readonly { readonly type: RecordType; readonly isLocal: boolean }[];
}

/** The user's own, or made by the compiler for a class of the user's. A dependency keeps invariants that no path shows. */
export const isUsers = (fn: IrFunction): boolean => !fn.dependency && (!fn.library || fn.owner?.library === false);

/** Whether it is one of the library's functions that may let other processes run. */
export const isWaiting = ({ tags }: IrFunction): boolean => tags.includes("waits") || tags.includes("blocks");

/** A map's members are partly those of its base. */
export const storageOf = (type: RecordType): RecordType =>
  type.bases().find((base) => familyOf(base.type))?.type ?? type;

const targetOf = (step: Step) => (step.op === "call" && step.callee.kind === "direct" ? step.callee.target : undefined);
const isMember = ({ owner }: IrFunction) => familyOf(owner) !== undefined || owner?.tags.includes("adaptor") === true;
const givesReference = (member: IrFunction) => GIVING_REFERENCE.has(standardName(member));
/** The constructor of an unordered container takes a number of buckets. */
const mayReserve = (member: IrFunction) =>
  RESERVING.has(standardName(member)) || (isConstructor(member) && member.owner!.tags.includes("hashed"));

/** The registers whose pointers are kept, passed to the user's code, or used after code that may change a container. */
function heldPointers({ blocks }: Body): Set<number> {
  const held = new Set<number>();
  for (const { instructions, terminator } of blocks) {
    const fresh = new Set<number | undefined>();
    for (const step of [...instructions, terminator]) {
      const target = targetOf(step);
      const callsUser = step.op === "call" && (!target || isUsers(target));
      const keeps = callsUser || ("value" in step && step.value?.type === "ptr" && step.value.op !== "load");
      for (const value of valuesOf(step))
        if (value.op === "register" && (keeps || !fresh.has(value.index))) held.add(value.index);
      if (callsUser || (target && isMember(target) && !target.isConst && !givesReference(target))) fresh.clear();
      if (step.op === "call") fresh.add(step.result);
    }
  }
  return held;
}

function gather(body: Body): Facts {
  const steps = body.blocks.flatMap(({ instructions, terminator }) => [...instructions, terminator]);
  const calls = steps.flatMap((step) => (targetOf(step) ? [{ ...(step as Call), target: targetOf(step)! }] : []));
  const members = calls.filter(({ target }) => isMember(target));
  const ofUsers = calls.filter(({ target }) => isUsers(target));
  const held = heldPointers(body);
  const isHeld = ({ target, result }: (typeof calls)[number]) =>
    result !== undefined && target.returns === "ptr" && held.has(result);
  const ofSequences = members.flatMap(({ target }) =>
    ["vector", "deque"].includes(familyOf(target.owner) ?? "") ? standardName(target) : [],
  );
  const isAtRisk =
    body.slots.some(({ type }) => isIterator(type)) ||
    calls.some(({ target }) => isIterator(target.owner) || target.owner?.tags.includes("reverse_iterator")) ||
    members.some((call) => (givesReference(call.target) ? isHeld(call) : call.target.tags.includes("needs_element"))) ||
    (ofSequences.includes("operator[]") && ofSequences.some((name) => name === "size" || name === "reserve"));
  const keepsToItself = ({ target, args }: (typeof calls)[number]) =>
    familyOf(target.owner) === "string" && (target.isConst || args[0]?.op === "slot");
  return {
    callees: ofUsers.map(({ target }) => target),
    mentioned: steps.flatMap(valuesOf).flatMap((value) => (value.op === "function" ? [value.target] : [])),
    usesContainers: isAtRisk || !members.every(keepsToItself),
    waits: calls.some(({ target }) => isWaiting(target)),
    isAtRisk,
    holdsResultOf: ofUsers.filter(isHeld).map(({ target }) => target),
    reserved: members
      .filter(({ target, args }) => mayReserve(target) && (target.returns ?? args.length > 1))
      .map(({ target, args }) => ({ type: storageOf(target.owner!), isLocal: args[0]?.op === "slot" })),
  };
}

const known = new WeakMap<Body, Facts>();

export function factsOf(fn: IrFunction): Facts {
  const body = fn.body();
  if (!known.has(body)) known.set(body, gather(body));
  return known.get(body)!;
}
