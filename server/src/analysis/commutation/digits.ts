// Lets a fixed-point number be assigned without following what becomes of its old digits, which no program can see.
import type { Request } from "../../execution/symbolic/environment";
import type { SymbolicMemory } from "../../execution/symbolic/memory";
import { addConstant } from "../../execution/symbolic/terms/arithmetic";
import { isConstant } from "../../execution/symbolic/terms/term";
import { membersOf, memberTagged } from "../../ir/layout";
import { isMadeUp } from "../effects/objects";

/** Before a call that replaces a number's digits: makes it as its constructor leaves it. */
export function forgetDigits(
  { target: { owner }, args: [self, source], state }: Request,
  memory: SymbolicMemory,
): void {
  const inline = owner && memberTagged(owner, "inline_elements");
  if (inline?.field.type.kind !== "array" || !self || !source) return;
  if (!isConstant(self) || isMadeUp(Number(self.value)) || !isConstant(source) || self === source) return;
  const capacity = inline.field.type.length;
  for (const { field, offset } of membersOf(owner!)) {
    const isCapacity = field.tags.length === 0;
    const value = field.tags.includes("elements")
      ? addConstant(self, inline.offset)
      : self.table.constant(isCapacity ? capacity : 0, field.type.size * 8);
    memory.store(state, addConstant(self, offset), value);
  }
}
