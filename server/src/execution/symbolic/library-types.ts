// What the engines may take for granted about the library's own classes.
import type { DataType, RecordType } from "../../ir/data-type";
import { baseTagged, hasTag, type Member, membersOf } from "../../ir/layout";
import type { FunctionRole } from "../../model/roles";

/** Whether a field of an `sc_int` or a wider type says how it is laid out, which no assignment changes. */
export const isShapeField = (record: RecordType, { field }: Member): boolean =>
  (field.tags.includes("length") || field.type.kind === "pointer") && hasTag(record, "integer", "wide");

/** The width and signedness of an `sc_int<W>`, an `sc_uint<W>` or a class derived from one. */
export function smallInteger(record: RecordType): { width: number; signed: boolean } | undefined {
  const sized = record.tags.includes("fixed_width") ? record : baseTagged(record, "fixed_width")?.type;
  return sized && { width: Number(sized.numberArguments[0]), signed: hasTag(sized, "signed") };
}

/** The stretches of an object that assigning to it can change, as offsets. */
export function valueRanges(type: DataType): (readonly [number, number])[] {
  if (type.kind !== "record") return [[0, type.size]];
  return membersOf(type).flatMap((member) =>
    isShapeField(type, member)
      ? []
      : valueRanges(member.field.type).map(([from, to]) => [member.offset + from, member.offset + to] as const),
  );
}

/** What a call of a function tagged `report` or `assertion` comes to. `severity` is its first argument, if a number. */
export function reportKind(
  tags: readonly FunctionRole[],
  severity: number | undefined,
): "message" | "error" | "assertion" | undefined {
  if (tags.includes("assertion")) return "assertion";
  if (!tags.includes("report")) return undefined;
  const SC_ERROR = 2;
  return severity !== undefined && severity < SC_ERROR ? "message" : "error";
}
