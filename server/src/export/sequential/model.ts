// A design as model checkers take it: named variables, and procedures without calls or pointers to follow.
import type { Scalar } from "../../ir/data-type";
import type { BinaryOperator, Comparison, UnaryOperator } from "../../ir/ir";
import type { ScalarValue } from "../../ir/scalars";
import type { Node } from "../../frontend/syntax/ast";

/** A pointer is the number that the elaborated design has for its address. */
export interface Variable {
  /** As the source has it; not unique. */
  readonly name: string;
  readonly type: Scalar;
  /** One value, or those of an array. */
  readonly initial: readonly ScalarValue[];
  readonly isArray: boolean;
  /** Belongs to one call of one procedure. */
  readonly isLocal: boolean;
  /** The user's code that first used it. */
  readonly node?: Node | undefined;
}

export interface Reference {
  readonly op: "variable";
  readonly type: Scalar;
  readonly variable: Variable;
  readonly index?: Expression | undefined;
}

export type Expression =
  | Reference
  | ({ readonly type: Scalar } & (
      | { readonly op: "const"; readonly value: ScalarValue }
      | { readonly op: "unary"; readonly operator: UnaryOperator; readonly operand: Expression }
      | { readonly op: "convert"; readonly operand: Expression }
      | {
          readonly op: "binary";
          readonly operator: BinaryOperator;
          readonly left: Expression;
          readonly right: Expression;
        }
      | { readonly op: "compare"; readonly operator: Comparison; readonly left: Expression; readonly right: Expression }
      | {
          readonly op: "select";
          readonly condition: Expression;
          readonly whenTrue: Expression;
          readonly whenFalse: Expression;
        }
    ));

/** Its identity is all that counts. */
export type Label = object;

export type Statement =
  | { readonly op: "assign"; readonly target: Reference; readonly value: Expression; readonly node?: Node | undefined }
  /** What `rand()` returns. */
  | { readonly op: "input"; readonly target: Reference }
  | {
      readonly op: "when";
      readonly condition: Expression;
      readonly body: readonly Statement[];
      readonly node?: Node | undefined;
    }
  | { readonly op: "label"; readonly label: Label }
  | { readonly op: "goto"; readonly label: Label }
  | { readonly op: "fail"; readonly message: string; readonly node: Node | undefined }
  /** The thread gives way, and goes on from here when it next runs. */
  | { readonly op: "suspend" };

/** Ends after its last statement. */
export type Procedure = readonly Statement[];

export interface SequentialProcess {
  readonly name: string;
  readonly isRunnable: Expression;
  readonly body: Procedure;
}

export interface SequentialModel {
  readonly variables: readonly Variable[];
  readonly processes: readonly SequentialProcess[];
  readonly updateChannels: Procedure;
  readonly notifyDelta: Procedure;
  /** Makes the earliest timed notifications delta ones, or sets `finished`. */
  readonly advanceTime: Procedure;
  readonly finished: Reference;
  /** As SystemC prints it. */
  readonly timeUnit: string;
}

export const constant = (type: Scalar, value: ScalarValue): Expression => ({ op: "const", type, value });
export const TRUE = constant("bool", 1);
export const FALSE = constant("bool", 0);

export const reference = (variable: Variable, index?: Expression): Reference => ({
  op: "variable",
  type: variable.type,
  variable,
  index,
});

export const scalarVariable = (name: string, type: Scalar, initial: ScalarValue = 0, isLocal = false): Reference =>
  reference({ name, type, initial: [initial], isArray: false, isLocal });

export const compare = (left: Expression, operator: Comparison, right: Expression | ScalarValue): Expression => ({
  op: "compare",
  type: "bool",
  operator,
  left,
  right: typeof right === "object" ? right : constant(left.type, right),
});

export const binary = (left: Expression, operator: BinaryOperator, right: Expression | ScalarValue): Expression => ({
  op: "binary",
  type: left.type,
  operator,
  left,
  right: typeof right === "object" ? right : constant(left.type, right),
});

export const converted = (operand: Expression, type: Scalar): Expression =>
  operand.type === type ? operand : { op: "convert", type, operand };

export function select(condition: Expression, whenTrue: Expression, whenFalse: Expression): Expression {
  if (condition.op === "const") return condition.value ? whenTrue : whenFalse;
  return { op: "select", type: whenTrue.type, condition, whenTrue, whenFalse };
}

export function not(operand: Expression): Expression {
  if (operand.op === "const") return operand.value ? FALSE : TRUE;
  return operand.op === "unary" && operand.operator === "not"
    ? operand.operand
    : { op: "unary", type: "bool", operator: "not", operand };
}

export const both = (a: Expression, b: Expression): Expression =>
  b === TRUE ? a : b === FALSE ? b : select(a, b, FALSE);

export const anyOf = (conditions: readonly Expression[]): Expression =>
  conditions.length === 0 ? FALSE : conditions.reduceRight((rest, first) => select(first, TRUE, rest));

export const assign = (target: Reference, value: Expression | ScalarValue, node?: Node): Statement => ({
  op: "assign",
  target,
  value: typeof value === "object" ? value : constant(target.type, value),
  node,
});

export function when(condition: Expression, body: readonly Statement[], node?: Node): readonly Statement[] {
  if (condition.op === "const") return condition.value ? body : [];
  return body.length === 0 ? [] : [{ op: "when", condition, body, node }];
}

/** Rebuilds an expression from its leaves up. */
function mapReferences(expression: Expression, replace: (reference: Reference) => Expression): Expression {
  const map = (part: Expression) => mapReferences(part, replace);
  switch (expression.op) {
    case "const":
      return expression;
    case "variable":
      return replace(expression.index ? { ...expression, index: map(expression.index) } : expression);
    case "unary":
    case "convert":
      return { ...expression, operand: map(expression.operand) };
    case "binary":
    case "compare":
      return { ...expression, left: map(expression.left), right: map(expression.right) };
    case "select":
      return {
        ...expression,
        condition: map(expression.condition),
        whenTrue: map(expression.whenTrue),
        whenFalse: map(expression.whenFalse),
      };
  }
}

/** Rebuilds all that a statement reads, but not what the statements within it do. */
export function mapReads(statement: Statement, replace: (reference: Reference) => Expression): Statement {
  if (statement.op === "when") return { ...statement, condition: mapReferences(statement.condition, replace) };
  if (statement.op !== "assign") return statement;
  const { target, value } = statement;
  const index = target.index && mapReferences(target.index, replace);
  return { ...statement, target: { ...target, index }, value: mapReferences(value, replace) };
}

/** Once for each time that it is named. */
export function readsOf(statement: Statement): Variable[] {
  const read: Variable[] = [];
  mapReads(statement, (each) => (read.push(each.variable), each));
  return read;
}

export function* everyStatement(procedure: Procedure): Generator<Statement> {
  for (const statement of procedure) {
    yield statement;
    if (statement.op === "when") yield* everyStatement(statement.body);
  }
}
