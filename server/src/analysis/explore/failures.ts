// The endings of a run that are errors of the model's own.
import type { Ending } from "../../kernel/ending";

export type ModelFailure = Extract<Ending, { kind: "error" | "assertion" | "fault" }>;

export const isModelFailure = (ending: Ending): ending is ModelFailure =>
  ending.kind === "error" || ending.kind === "assertion" || ending.kind === "fault";

/** Alike for one fault, however a run comes to it. */
export function identityOf(ending: ModelFailure): (string | number)[] {
  if (ending.kind !== "error") return [ending.kind, ending.site?.id ?? 0, ending.message];
  const { number, site, objects } = ending.error;
  return [number, objects[0]?.name ?? site?.id ?? 0];
}
