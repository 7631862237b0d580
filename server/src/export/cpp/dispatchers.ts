// Replaces virtual and indirect calls by functions that choose among all the targets that the program has.
import type { Scalar, VirtualMethod, VirtualTable } from "../../ir/data-type";
import type { BasicBlock, Body, IrFunction, Value } from "../../ir/ir";
import { moved } from "./settled-values";
import { directCall, type Routine } from "./routine";

export interface Dispatcher {
  readonly routine: Routine;
  /** Undefined for calls through a pointer, which comes before their arguments. */
  readonly method: VirtualMethod | undefined;
  readonly parameters: readonly Scalar[];
}

export interface Choice {
  /** The tables, or the function pointer, that lead to it. */
  readonly ids: number[];
  readonly target: IrFunction;
  readonly adjust: number;
}

export function overridersOf(
  method: VirtualMethod,
  tables: readonly VirtualTable[],
  functionById: (id: number) => IrFunction,
): Choice[] {
  const choices = new Map<string, Choice>();
  for (const table of tables) {
    const found = table.dispatch(method);
    if (!found || found.isAbstract) continue;
    const key = `${found.target} ${found.adjust}`;
    if (!choices.has(key)) choices.set(key, { ids: [], target: functionById(found.target), adjust: found.adjust });
    choices.get(key)!.ids.push(table.id);
  }
  return [...choices.values()];
}

/** Those of the functions that a call with these arguments, after the pointer, can mean. */
export function pointeesOf({ parameters, routine }: Dispatcher, functions: Iterable<IrFunction>): Choice[] {
  const fits = (target: IrFunction) => {
    if (routine.returns !== undefined && target.returns !== routine.returns) return false;
    return parameters.slice(1).join() === parametersOf(target).join();
  };
  return [...functions].filter(fits).map((target) => ({ ids: [target.id], target, adjust: 0 }));
}

function parametersOf(target: IrFunction): readonly Scalar[] {
  if (target.parameters) return target.parameters;
  const { registers, parameterCount } = target.body();
  return registers.slice(0, parameterCount).map(({ type }) => type);
}

export function dispatcherBody({ method, parameters, routine }: Dispatcher, choices: readonly Choice[]): Body {
  const registers = [...parameters, ...(routine.returns ? [routine.returns] : [])].map((type) => ({ type }));
  const [first, ...rest] = registers.map(({ type }, index): Value => ({ op: "register", type, index }));
  const result = routine.returns && rest.pop();
  const arms = choices.map(({ target, adjust }): BasicBlock => ({
    instructions: [directCall(target, method ? [moved(first!, adjust), ...rest] : rest, result && parameters.length)],
    terminator: { op: "return", value: result },
  }));
  const choose: BasicBlock = {
    instructions: [],
    terminator: {
      op: "switch",
      value: method ? { op: "load", type: "u64", address: first! } : { op: "convert", type: "u64", operand: first! },
      cases: choices.flatMap(({ ids }, index) => ids.map((value) => ({ value, target: index + 1 }))),
      otherwise: arms.length + 1,
    },
  };
  const blocks: BasicBlock[] =
    method && arms.length === 1 ? arms : [choose, ...arms, { instructions: [], terminator: { op: "unreachable" } }];
  return { parameterCount: parameters.length, registers, slots: [], frameSize: 0, blocks };
}
