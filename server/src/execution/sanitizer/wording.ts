// Names what a misuse of memory is about, and says it in a clause that needs no source text.
import { type Expression, type Node, spanOf, textOf } from "../../frontend/syntax/ast";
import type { RecordType } from "../../ir/data-type";
import type { Site } from "../../ir/ir";
import { type Extent, membersOf } from "../../ir/layout";
import { nameOf, type Part, partsAt, type Root, visiblePart } from "../inspect/places";
import { type Cause, type MemoryFault, type Misuse, type Storage, type Use } from "./faults";

/** A variable, a member or a block, as its author knows it. */
export interface Subject {
  /** `header.crc`. Undefined for a block or a temporary as a whole. */
  readonly name: string | undefined;
  readonly declaration: Node | undefined;
  /** The innermost member, where it is one. */
  readonly part: Part | undefined;
  /** The innermost object around it that has virtual functions, such as its module. */
  readonly holder?: RecordType | undefined;
}

/** What lies at an address, down to the first part that is no larger than `size`. Only its name tells one bit-field from the next. */
function subjectAt(storage: Storage | undefined, address: number, size = 0, bitField?: string): Subject {
  if (!storage) return { name: undefined, declaration: undefined, part: undefined };
  const root: Root = { ...storage, identity: storage, quiet: false };
  const all = storage.size <= size ? [] : partsAt(root, address);
  const [record, last] = [all.at(-2)?.type, all.at(-1)];
  const named =
    last?.member?.field.bits &&
    record?.kind === "record" &&
    membersOf(record).find(({ field }) => field.bits && field.name === bitField);
  if (named) all[all.length - 1] = { ...last, member: named };
  const fitting = all.findIndex(({ type }) => type.size <= size);
  const { parts } = visiblePart({ root, parts: fitting < 0 ? all : all.slice(0, fitting + 1) });
  // Within a module, its code knows a member without the path that leads there.
  const module = parts.findLastIndex(
    ({ type }, index) => type.kind === "record" && type.tables().length > 0 && index < parts.length - 1,
  );
  const first = module >= 0 ? module + 1 : root.name === undefined ? parts.findIndex(({ member }) => member) : -1;
  const name =
    first < 0
      ? nameOf({ root, parts })
      : nameOf({ root: { ...root, name: parts[first]!.member?.field.name }, parts: parts.slice(first + 1) });
  const part = parts.findLast(({ member }) => member);
  const declaration = part?.member?.field.declaration ?? storage.declaration;
  return { name, declaration, part, holder: parts[module]?.type as RecordType | undefined };
}

export function subjectOf(cause: Cause): Subject {
  const { storage } = cause;
  if (cause.kind === "unwritten") return subjectAt(storage, cause.address, 0, cause.read?.site?.name);
  if (cause.kind === "outside") return subjectAt(storage, cause.room.start, cause.room.end - cause.room.start);
  return subjectAt(storage, storage?.start ?? 0, storage?.size);
}

/** Alike for all that one repair would mend. */
export function identityOf(cause: Cause, used: Site): string {
  const { file, start } = spanOf(culpritOf(cause) ?? used.node);
  return `${cause.kind} ${file}:${start}`;
}

function culpritOf(cause: Cause): Node | undefined {
  const { storage } = cause;
  switch (cause.kind) {
    case "unwritten":
      return subjectOf(cause).declaration ?? storage?.allocated?.site?.node ?? cause.read?.site?.node;
    case "outside":
      return cause.step?.site?.statement;
    case "dead":
      return storage?.kind === "heap" ? cause.released?.site?.node : storage?.declaration;
  }
}

/** How a witness knows it: by names, which outlive edits. */
export const placeOfMisuse = ({ rule, used: { site } }: { rule: string; used: { site: Site } }): string =>
  `${rule} in ${site.owner.name}: ${textOf(site.node)}`;

/** A sentence without its full stop. */
export const describeMisuse = ({ rule, text }: Misuse): string => `Memory is misused (${rule}): ${text}`;

export const DECIDES: Record<Use, string> = {
  branch: "decides a branch",
  address: "decides an address",
  read: "decides an address",
  write: "decides an address",
  free: "decides an address",
  divisor: "is a divisor",
  signal: "is written to a signal",
  output: "is printed",
  argument: "decides what a call does",
};

const count = (number: number, unit: string): string => `${number} ${unit}${number === 1 ? "" : "s"}`;

/** `'regs'`, or `a block of 16 bytes`. */
export function nameOfSubject(cause: Cause): string {
  const { name } = subjectOf(cause);
  const { storage } = cause;
  if (name !== undefined) return `'${name}'`;
  if (!storage) return cause.kind === "outside" ? "an array" : cause.kind === "dead" ? "a local" : "a temporary";
  if (storage.kind !== "heap") return storage.kind === "global" ? "a string literal" : "a temporary";
  const pointer = cause.kind === "unwritten" && !cause.copied ? cause.read?.site?.name : undefined;
  if (pointer) return `this element of '${pointer}'`;
  const { type, allocated } = storage;
  // What the library allocates for itself has a class that no user knows.
  const isOfNew = (allocated?.site?.node as Expression | undefined)?.kind === "new";
  const isKnown = type?.kind === "record" && type.size === storage.size && (isOfNew || !type.library);
  return isKnown ? `a '${type.simpleName}'` : `a block of ${count(storage.size, "byte")}`;
}

/** `element 8 of 'regs', which has 8`, or `bytes 4 to 11 of 'word', which has 8`. */
export function describeOverrun(cause: Cause & { kind: "outside" }, bytes: Extent | undefined): string {
  const { room, step } = cause;
  const [subject, size] = [nameOfSubject(cause), room.end - room.start];
  if (step && size % step.stride === 0 && step.offset % step.stride === 0)
    return `element ${step.offset / step.stride} of ${subject.endsWith("bytes") ? "a block" : subject}, which has ${count(size / step.stride, "element")}`;
  const first = bytes ? bytes.start - room.start : (step?.offset ?? size);
  const last = bytes ? bytes.end - 1 - room.start : first;
  const which = first === last ? `byte ${first}` : `bytes ${first} to ${last}`;
  return `${which} of ${subject}${subject.endsWith("bytes") ? "" : `, which has ${count(size, "byte")}`}`;
}

export const VERBS: Partial<Record<Use, string>> = { read: "reads", write: "writes", free: "frees" };

export function describeFault({ cause, use, bytes }: MemoryFault): string {
  const verb = VERBS[use] ?? "uses";
  const subject = nameOfSubject(cause);
  return cause.kind === "unwritten"
    ? `nothing has written ${subject}, and its value ${DECIDES[use]}`
    : cause.kind === "outside"
      ? `it ${verb} ${describeOverrun(cause, bytes)}`
      : `it ${verb} ${subject} ${cause.storage?.kind === "heap" ? "that has been freed" : "of a function that has returned"}`;
}
