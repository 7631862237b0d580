// What the static pass needs to know of a function's body, whatever its arguments.
import type { DataType } from "../../ir/data-type";
import type { Body, Call, IrFunction, Program, Slot } from "../../ir/ir";
import { assignedBy } from "../../ir/visitors";
import { livenessOf } from "../../ir/liveness";
import { flowOf } from "../../ir/flow";
import { hasTag } from "../../ir/layout";
import { pointerOffsets } from "./objects";

export interface FunctionFacts {
  /** Read before they are assigned, and so zero. */
  readonly zeroed: readonly number[];
  /** Numbers that a loop may change. Taking them for unknown at once saves a round for each. */
  readonly varying: readonly number[];
  readonly catches: boolean;
}

const known = new WeakMap<Body, FunctionFacts>();

export function factsOf(body: Body): FunctionFacts {
  let facts = known.get(body);
  if (facts) return facts;
  const flow = flowOf(body);
  const assignments = body.registers.map((_, register): number => (register < body.parameterCount ? 1 : 0));
  let catches = false;
  for (const { instructions } of body.blocks) {
    for (const step of instructions) {
      const register = assignedBy(step);
      if (register !== undefined) assignments[register]!++;
      catches ||= step.op === "call" && step.callee.kind === "direct" && step.callee.target.intrinsic === "__dl_catch";
    }
  }
  const varies = (register: number): boolean => assignments[register]! > 1 && body.registers[register]!.type !== "ptr";
  facts = {
    zeroed: livenessOf(body).zeroed,
    varying: flow.loopEnd.size === 0 ? [] : [...assignments.keys()].filter(varies),
    catches,
  };
  known.set(body, facts);
  return facts;
}

/**
 * Whether all locals of this one's type can be one object, so that a function that takes them is analysed once.
 * That is always sound. It loses nothing where they point only to storage of their own and no other process sees them.
 */
export function isInterchangeable({ type, name }: Slot, owner: IrFunction): boolean {
  if (name === undefined || owner.library) return isSelfContained(type);
  return type.kind === "record" && type.library && isSelfContained(type);
}

/** What a pointer to a function or to a method calls, and what it adds to `this`. */
export function functionOf(program: Program, pointer: number): { target: IrFunction | undefined; adjust: number } {
  const adjust = Math.floor(pointer / 2 ** 32);
  return { target: pointer === 0 ? undefined : program.functionById(pointer - adjust * 2 ** 32), adjust };
}

/** Whether a function's declaration lets it write to what an argument of a call points to. */
export function mayWriteThrough({ declaration, isConst }: IrFunction, { args }: Call, index: number): boolean {
  if (args[index]!.type !== "ptr") return false;
  const parameters = declaration?.type.parameters ?? [];
  const type = parameters[index - (args.length - parameters.length)]?.type;
  return !(type ? "inner" in type && type.inner.kind === "const" : index === 0 && isConst);
}

function isSelfContained(type: DataType): boolean {
  if (pointerOffsets(type).length === 0) return true;
  if (type.kind !== "record" || !type.library) return false;
  return hasTag(type, "string", "string_stream", "wide");
}
