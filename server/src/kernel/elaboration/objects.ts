// What users are told about a design's objects: their kinds, classes, places, channels and sensitivities.
import type { RecordType } from "../../ir/data-type";
import { type IrFunction, isSiteless } from "../../ir/ir";
import { hasTag } from "../../ir/layout";
import { Port, Process, type Sensitivity, type SimEvent, type SimObject } from "../model";
import { decodeText } from "../../execution/host";
import { partsAt } from "../../execution/inspect/places";
import { QUIET } from "../../execution/memory";
import type { Node } from "../../frontend/syntax/ast";
import type { Design } from "./design";

export interface ObjectDescription {
  readonly object: SimObject;
  /** As `sc_object::name()` and `kind()` give them. */
  readonly name: string;
  readonly kind: string;
  readonly parent: string | undefined;
  readonly className: string | undefined;
  /** Its declaration, or else where it or the nearest of its parents was constructed. */
  readonly node: Node | undefined;
  readonly direction: "in" | "out" | undefined;
  /** For a port or an export, what it is bound to in the end. */
  readonly channels: readonly string[];
  /** For a process: `top.clk.pos()`, `top.in`, `top.done`. */
  readonly sensitivity: readonly string[];
}

/** Parents come before their children. The methods with which a clock toggles itself are left out, and so are stand-ins. */
export function describeObjects(design: Design): ObjectDescription[] {
  const { bindings, hierarchy, library } = design.simulation;
  const objects = [...hierarchy.walk()].filter(
    (object) => !(object instanceof Process && (object.isClock || object.isStandIn)),
  );
  return objects.map((object) => {
    const kind = decodeText(library.kindOf(object));
    return {
      object,
      kind,
      name: decodeText(object.name),
      parent: object.parent && decodeText(object.parent.name),
      className: object instanceof Process ? undefined : completeObject(design, object)?.type.name,
      node: placeOf(design, object),
      direction: object instanceof Port ? directionOf(completeObject(design, object)?.type) : undefined,
      channels: object instanceof Port ? bindings.channelsOf(object).map(({ name }) => decodeText(name)) : [],
      sensitivity: object instanceof Process ? object.sensitivities.map(describeSensitivity) : [],
    };
  });
}

function directionOf(type: RecordType | undefined): "in" | "out" | undefined {
  const carried = hasTag(type, "socket")
    ? type
    : type
        ?.bases()
        .find((base) => base.type.tags.includes("port"))
        ?.type.typeArguments()[0];
  if (hasTag(carried, "output")) return "out";
  return hasTag(carried, "input") ? "in" : undefined;
}

const EDGES: Partial<Record<SimEvent["origin"], string>> = { changed: "", posedge: ".pos()", negedge: ".neg()" };

function describeSensitivity({ port, events: [event] }: Sensitivity): string {
  const edge = event && EDGES[event.origin];
  if (port) return decodeText(port.name) + (edge ?? "");
  return decodeText(edge === undefined ? (event?.name ?? "") : event!.parent!.name + edge);
}

/** The most derived object around an `sc_object`. */
export function completeObject(
  { machine }: Pick<Design, "machine">,
  object: SimObject,
): { type: RecordType; start: number } | undefined {
  const table = machine.program.tableById(machine.memory.pointer(object.address, QUIET));
  return table && { type: table.dynamicType, start: object.address + (table.offsetOf(table.dynamicType) ?? 0) };
}

/** The member of its module that holds an object or an event, where one does. */
export function memberOf(
  design: Design,
  { address, parent }: Pick<SimObject, "address" | "parent">,
): { declaration: Node; path: string } | undefined {
  const owner = parent && completeObject(design, parent);
  if (!owner || address < owner.start) return undefined;
  const { type, start } = owner;
  const root = {
    kind: "heap",
    identity: parent,
    start,
    size: type.size,
    type,
    name: undefined,
    declaration: undefined,
    quiet: false,
  } as const;
  let path = "";
  let declaration: Node | undefined;
  for (const { member, index } of partsAt(root, address).slice(1)) {
    if (member?.field.declaration.at.library) break;
    path += member ? `${path && "."}${member.field.name}` : `[${index!}]`;
    declaration = member?.field.declaration ?? declaration;
  }
  return declaration && { declaration, path };
}

/** Where the user would look for it. */
export function placeOf(design: Design, object: SimObject): Node | undefined {
  const own =
    object instanceof Process ? object.site?.node : (memberOf(design, object)?.declaration ?? object.site?.node);
  return own ?? (object.parent ? placeOf(design, object.parent) : design.open?.moduleClass.type.declaration);
}

/** How far into the library's wrappers of a spawned callable the user's function may lie. */
const WRAPPER_DEPTH = 6;

/** The user's function that a process runs. For a spawned one it is known only where no pointer hides it. */
export function functionOf(process: Process): IrFunction | undefined {
  let level = [process.entry];
  for (let depth = 0; depth < WRAPPER_DEPTH && !process.isClock; depth++) {
    const found = level.find((candidate) => !isSiteless(candidate));
    if (found) return found;
    level = level.flatMap(directCallees);
  }
  return undefined;
}

function directCallees(caller: IrFunction): IrFunction[] {
  if (caller.intrinsic !== undefined) return [];
  return caller
    .body()
    .blocks.flatMap(({ instructions }) =>
      instructions.flatMap((step) => (step.op === "call" && step.callee.kind === "direct" ? step.callee.target : [])),
    );
}
