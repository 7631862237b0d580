// Describes an elaborated design as plain data, for `hierarchy` and for the editor's views.
import type { Design } from "../design/design";
import { describeObjects } from "../design/objects";
import { Channel, Module, Port, Process, type SimObject } from "../kernel/model";
import type { Span } from "../source/span";
import { spanOf } from "../syntax/ast";
import type { ObjectSummary } from "./report";

function roleOf(object: SimObject): ObjectSummary["role"] {
  if (object instanceof Module) return "module";
  if (object instanceof Port) return "port";
  if (object instanceof Process) return "process";
  return object instanceof Channel ? "channel" : "other";
}

/** `fallback` stands for the place of an object that the library made by itself. */
export function summariseObjects(design: Design, fallback: Span): ObjectSummary[] {
  return describeObjects(design).map(({ object, node, ...description }) => ({
    ...description,
    role: roleOf(object),
    span: node && !node.at.library ? spanOf(node) : fallback,
  }));
}
