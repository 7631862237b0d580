// Which of a design's objects are its user's, and their classes, places and functions.
import type { RecordType } from "../../ir/data-type";
import { type IrFunction, isSiteless } from "../../ir/ir";
import { Process, type SimObject } from "../model";
import { partsAt } from "../../execution/inspect/places";
import { QUIET } from "../../execution/memory";
import type { Node } from "../../frontend/syntax/ast";
import type { Design } from "./design";

/**
 * Parents come before their children. The methods with which a clock toggles itself are left out, and so is all that
 * we have made up around a module that stands alone.
 */
export function ownObjects({ simulation: { hierarchy }, machine, open }: Design): SimObject[] {
  const isGlobal = ({ address }: SimObject) => machine.space.regionAt(address)?.owner.kind === "global";
  const module = open?.module;
  return hierarchy.root.children
    .filter((object) => !open || object === module || isGlobal(object))
    .flatMap((object) => [object, ...hierarchy.walk(object)])
    .filter((object) => !(object instanceof Process && (object.isClock || object.isStandIn)));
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
