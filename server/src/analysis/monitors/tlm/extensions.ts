// Says what the user did, where a payload is about to delete an extension that `new` has not made.
import type { Machine } from "../../../execution/machine";
import type { IrFunction } from "../../../ir/ir";

/** `free` is the extension's own, which unless the user has overridden it deletes the object. */
export function checkExtension(machine: Machine, free: IrFunction, extension: number): void {
  if (!free.library) return;
  const { dynamicType } = machine.linker.tableOf(extension);
  const start = machine.linker.cast(extension, dynamicType);
  const block = machine.heap.blockAt(extension);
  // Where it has been deleted already, that is the fault.
  if (block && (block.start === start || !block.allocation)) return;
  const owner = machine.space.regionAt(extension)?.owner.kind;
  const what =
    owner === "global"
      ? "a global extension"
      : block
        ? "an extension inside another object"
        : "an extension on the stack";
  machine.fault(
    "invalid-free",
    `${what} was left in a payload, which now deletes it: take it out with clear_extension() first`,
  );
}
