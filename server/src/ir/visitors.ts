// Walks the IR: the parts of a value, the values of a statement, the successors of a block.
import type { BasicBlock, Call, Instruction, IrFunction, Terminator, Value } from "./ir";

export type Step = Instruction | Terminator;

const NONE: readonly never[] = [];

export function partsOf(value: Value): readonly Value[] {
  switch (value.op) {
    case "load":
      return [value.address];
    case "offset":
      return [value.base];
    case "element":
      return [value.base, value.index];
    case "unary":
    case "convert":
      return [value.operand];
    case "binary":
    case "compare":
      return [value.left, value.right];
    case "select":
      return [value.condition, value.whenTrue, value.whenFalse];
    case "dynamicCast":
    case "dynamicType":
      return [value.object];
    default:
      return NONE;
  }
}

/** The same operation on other parts. */
export function withParts(value: Value, change: (part: Value) => Value): Value {
  switch (value.op) {
    case "load":
      return { ...value, address: change(value.address) };
    case "offset":
      return { ...value, base: change(value.base) };
    case "element":
      return { ...value, base: change(value.base), index: change(value.index) };
    case "unary":
    case "convert":
      return { ...value, operand: change(value.operand) };
    case "binary":
    case "compare":
      return { ...value, left: change(value.left), right: change(value.right) };
    case "select": {
      const { condition, whenTrue, whenFalse } = value;
      return { ...value, condition: change(condition), whenTrue: change(whenTrue), whenFalse: change(whenFalse) };
    }
    case "dynamicCast":
    case "dynamicType":
      return { ...value, object: change(value.object) };
    default:
      return value;
  }
}

/** The same statement with other operands. A call keeps its callee. */
export function withOperands<Statement extends Step>(
  statement: Statement,
  change: (operand: Value) => Value,
): Statement {
  switch (statement.op) {
    case "call":
      return { ...statement, args: statement.args.map(change) };
    case "assign":
    case "switch":
    case "return":
      return { ...statement, value: statement.value && change(statement.value) };
    case "store":
      return { ...statement, address: change(statement.address), value: change(statement.value) };
    case "copy":
      return { ...statement, to: change(statement.to), from: change(statement.from) };
    case "zero":
      return { ...statement, address: change(statement.address) };
    case "tables":
      return { ...statement, object: change(statement.object) };
    case "branch":
      return { ...statement, condition: change(statement.condition) };
    default:
      return statement;
  }
}

export function operandsOf(statement: Step): readonly Value[] {
  switch (statement.op) {
    case "call":
      return statement.callee.kind === "indirect" ? [statement.callee.pointer, ...statement.args] : statement.args;
    case "assign":
    case "switch":
      return [statement.value];
    case "store":
      return [statement.address, statement.value];
    case "copy":
      return [statement.to, statement.from];
    case "zero":
      return [statement.address];
    case "tables":
      return [statement.object];
    case "branch":
      return [statement.condition];
    case "return":
      return statement.value ? [statement.value] : NONE;
    default:
      return NONE;
  }
}

/** The register that a statement writes. */
export const assignedBy = (statement: Step): number | undefined =>
  statement.op === "assign" ? statement.register : statement.op === "call" ? statement.result : undefined;

/** Visits every value that a statement evaluates, parts included. */
export function visitValues(statement: Step, visit: (value: Value) => void): void {
  const walk = (value: Value) => {
    visit(value);
    for (const part of partsOf(value)) walk(part);
  };
  for (const operand of operandsOf(statement)) walk(operand);
}

/** Every value in a step's trees, outermost first. */
export function valuesOf(step: Step): Value[] {
  const values = [...operandsOf(step)];
  for (const value of values) values.push(...partsOf(value));
  return values;
}

export const stepsOf = (target: IrFunction): Step[] =>
  target.body().blocks.flatMap(({ instructions, terminator }) => [...instructions, terminator]);

/** One entry for each edge. Handlers of exceptions are not among them. */
export function successorsOf(terminator: Terminator): readonly number[] {
  switch (terminator.op) {
    case "jump":
      return [terminator.target];
    case "branch":
      return [terminator.whenTrue, terminator.whenFalse];
    case "switch":
      return [...terminator.cases.map(({ target }) => target), terminator.otherwise];
    default:
      return NONE;
  }
}

/** The successors, and then the handlers of the block's calls. */
export function nextBlocksOf({ instructions, terminator }: BasicBlock): number[] {
  const handlers = instructions.flatMap((each) => (each.op === "call" ? (each.unwind ?? []) : []));
  return [...successorsOf(terminator), ...handlers];
}

/** The same terminator with other targets. */
export function retargeted(terminator: Terminator, moved: (target: number) => number): Terminator {
  switch (terminator.op) {
    case "jump":
      return { ...terminator, target: moved(terminator.target) };
    case "branch":
      return { ...terminator, whenTrue: moved(terminator.whenTrue), whenFalse: moved(terminator.whenFalse) };
    case "switch": {
      const cases = terminator.cases.map((arm) => ({ ...arm, target: moved(arm.target) }));
      return { ...terminator, cases, otherwise: moved(terminator.otherwise) };
    }
    default:
      return terminator;
  }
}

export const callsIn = (blocks: readonly BasicBlock[]): Call[] =>
  blocks.flatMap(({ instructions }) => instructions.filter((step) => step.op === "call"));
