// Says which variable, field and element an address lies in.
import type { DataType } from "../../ir/data-type";
import type { Global } from "../../ir/ir";
import type { Node } from "../../frontend/syntax/ast";
import { NOT_STARTED } from "../thread";
import { type Member, membersOf } from "../../ir/layout";
import { isSequence } from "./shapes";
import type { MachineState } from "./state";

/** A global, a local of a stopped thread, or a live block of the heap. */
export interface Root {
  readonly kind: "global" | "local" | "heap";
  /** The same for one life of one object. */
  readonly identity: object;
  readonly start: number;
  readonly size: number;
  /** Of each element, where a block holds several; undefined for raw bytes. */
  readonly type: DataType | undefined;
  readonly name: string | undefined;
  readonly declaration: Node | undefined;
  readonly quiet: boolean;
}

/** An object within a root. */
export interface Part {
  readonly type: DataType;
  readonly start: number;
  /** Its place in the part before it. */
  readonly member?: Member;
  readonly index?: number;
}

export interface Place {
  readonly root: Root;
  /** Outermost first, down to a scalar, a pointer, a sequence, a union or a record's padding. */
  readonly parts: readonly Part[];
}

export function rootAt(state: MachineState, address: number): Root | undefined {
  const region = state.machine.space.regionAt(address);
  switch (region?.owner.kind) {
    case "global": {
      const { global } = region.owner;
      const { type, name, declaration } = global;
      const quiet = global.tags.includes("quiet");
      return { kind: "global", identity: global, start: region.start, size: type.size, type, name, declaration, quiet };
    }
    case "heap": {
      const block = state.blockAt(address);
      if (!block) return undefined;
      const { start, allocation } = block;
      const { size, type } = allocation;
      return {
        kind: "heap",
        identity: allocation,
        start,
        size,
        type,
        name: undefined,
        declaration: undefined,
        quiet: false,
      };
    }
    case "stack":
      return localAt(state, region.owner.threadId, address);
    default:
      return undefined;
  }
}

function localAt(state: MachineState, threadId: number, address: number): Root | undefined {
  for (let frame = state.frameOf(threadId); frame; frame = frame.caller) {
    const { base, routine } = frame;
    if (frame.point === NOT_STARTED || base === 0 || address < base) continue;
    const slot = routine.body?.slots.findLast(
      ({ offset, type }) => base + offset <= address && address < base + offset + type.size,
    );
    if (!slot) return undefined;
    const { type, name, declaration } = slot;
    return {
      kind: "local",
      identity: slot,
      start: base + slot.offset,
      size: type.size,
      type,
      name,
      declaration,
      quiet: false,
    };
  }
  return undefined;
}

export function placeAt(state: MachineState, address: number): Place | undefined {
  const root = rootAt(state, address);
  return root && { root, parts: partsAt(root, address) };
}

export function partsAt({ type, start, size }: Root, address: number): Part[] {
  if (!type || type.size === 0 || address >= start + size) return [];
  const index = Math.floor((address - start) / type.size);
  const parts: Part[] = [size >= 2 * type.size ? { type, start: start + index * type.size, index } : { type, start }];
  for (let part = innerPart(parts[0]!, address); part; part = innerPart(part, address)) parts.push(part);
  return parts;
}

function innerPart({ type, start }: Part, address: number): Part | undefined {
  const offset = address - start;
  if (type.kind === "array" && type.element.size > 0) {
    const index = Math.floor(offset / type.element.size);
    return { type: type.element, start: start + index * type.element.size, index };
  }
  if (type.kind !== "record" || type.isUnion || isSequence(type)) return undefined;
  const member = membersOf(type).findLast(
    (each) => each.offset <= offset && offset < each.offset + each.field.type.size,
  );
  return member && { type: member.field.type, start: start + member.offset, member };
}

/** Whether no program can tell what lies there, so that two equal states need not agree on it. */
export function isUnobservable({ root, parts }: Place): boolean {
  const ofRoot = root.kind === "global" ? (root.identity as Global).tags : [];
  return ofRoot.includes("unobservable") || parts.some(({ member }) => member?.field.tags.includes("unobservable"));
}

export const isQuiet = ({ root, parts }: Place): boolean => root.quiet || parts.some((part) => part.member?.quiet);

/** The place without the insides of the library's classes: `count` and not `count.m_val`. */
export function visiblePart(place: Place): Place {
  const inLibrary = place.parts.findIndex(({ type }) => type.kind === "record" && type.library);
  return inLibrary < 0 ? place : { root: place.root, parts: place.parts.slice(0, inLibrary + 1) };
}

/**
 * `top.cpu.regs[3]`. `objectName` names the objects of the design, which restart the name. Undefined in a block of
 * the heap that is no such object.
 */
export function nameOf(place: Place, objectName?: (part: Part) => string | undefined): string | undefined {
  let { name } = place.root;
  for (const part of place.parts) {
    const own = objectName?.(part);
    if (own !== undefined) name = own;
    else if (name !== undefined && part.index !== undefined) name += `[${part.index}]`;
    else if (name !== undefined && part.member?.field.name) name += `.${part.member.field.name}`;
  }
  return name;
}
