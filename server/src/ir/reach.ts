// The functions that running some others can lead to, among those whose bodies are at hand.
import type { VirtualMethod } from "./data-type";
import type { Body, IrFunction } from "./ir";
import { visitValues } from "./visitors";

export interface KnownCode {
  bodyOf(fn: IrFunction): Body | undefined;
  overridersOf(method: VirtualMethod): readonly IrFunction[];
}

interface References {
  /** Called, pointed to, or the initialiser of a global that is used. */
  readonly functions: ReadonlySet<IrFunction>;
  readonly methods: ReadonlySet<VirtualMethod>;
}

const known = new WeakMap<Body, References>();

function referencesOf(body: Body): References {
  const found = known.get(body);
  if (found) return found;
  const functions = new Set<IrFunction>();
  const methods = new Set<VirtualMethod>();
  for (const step of body.blocks.flatMap(({ instructions, terminator }) => [...instructions, terminator])) {
    if (step.op === "call" && step.callee.kind === "direct") functions.add(step.callee.target);
    if (step.op === "call" && step.callee.kind === "virtual") methods.add(step.callee.method);
    visitValues(step, (value) => {
      if (value.op === "function") functions.add(value.target);
      if (value.op === "global" && value.global.initializer) functions.add(value.global.initializer);
    });
  }
  known.set(body, { functions, methods });
  return { functions, methods };
}

export function reachedFrom(entries: Iterable<IrFunction>, code: KnownCode): Set<IrFunction> {
  const reached = new Set(entries);
  for (const fn of reached) {
    const body = code.bodyOf(fn);
    if (!body) continue;
    const { functions, methods } = referencesOf(body);
    for (const target of functions) reached.add(target);
    for (const method of methods) for (const target of code.overridersOf(method)) reached.add(target);
  }
  return reached;
}
