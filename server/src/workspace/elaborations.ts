// Elaborates a program as far as it goes: from `sc_main`, and failing that each module class alone.
import { elaborate, elaborateModule, type Design, type ElaborationOptions } from "../design/design";
import { describeObjects } from "../design/objects";
import type { Program } from "../ir/ir";
import { Channel, Module, Port, Process, type SimObject } from "../kernel/model";
import type { Span } from "../source/span";
import { spanOf } from "../syntax/ast";
import type { ObjectSummary } from "./report";

/** A class of which another's elaboration has already built an instance is not elaborated again. */
export function elaborateAll(program: Program, options: ElaborationOptions): Design[] {
  const whole = elaborate(program, options);
  if (whole?.elaborated) return [whole];
  return whole ? [whole] : program.moduleClasses().map((moduleClass) => elaborateModule(program, moduleClass, options));
}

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
