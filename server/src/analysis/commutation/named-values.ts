// Names a value that we cannot write out after the local that holds it, or the question that the source asks for it.
//
// An unknown takes the value's place, the same one wherever it is the same value. Its name means what the process
// finds when it runs first, and so is taken back if it finds more than one thing.
import type { Holding } from "../../execution/symbolic/environment";
import { isWritable } from "../../execution/symbolic/conditions/simplify";
import { isResultOfObstacle } from "../../execution/symbolic/executor";
import type { Frame } from "../../execution/symbolic/frames";
import { isConstant, type Term, type Variable } from "../../execution/symbolic/terms/term";
import { textOf, type Expression, type Node } from "../../frontend/syntax/ast";
import type { DataType } from "../../ir/data-type";
import { membersOf } from "../../ir/layout";
import type { LocalNames } from "./local-names";
import { shapeOf, type Unknowns } from "./unknowns";

type StandIn = Omit<Variable, "spelling"> & { spelling: readonly string[] | undefined };

/** A call that changes nothing, and reads only what is still as it was at the start. */
export interface Question {
  readonly node: Node;
  /** Its `this` is the module of both processes. */
  readonly isAtHome: boolean;
}

const COMPARISONS = ["==", "!=", "<", "<=", ">", ">="];

/** The variables that an operand names. Undefined unless it can be evaluated again without effect. */
function variablesIn(node: Expression): string[] | undefined {
  if (node.kind === "name") return [textOf(node)];
  if (node.kind === "member") return variablesIn(node.object);
  if (node.kind === "parenthesized") return variablesIn(node.inner);
  if (node.kind === "subscript") return variablesInAll([node.object, node.index]);
  if (node.kind === "prefix") return node.operator === "-" ? variablesIn(node.operand) : undefined;
  return ["number", "string", "character", "boolean", "this"].includes(node.kind) ? [] : undefined;
}

function variablesInAll(nodes: readonly Expression[]): string[] | undefined {
  const parts = nodes.map(variablesIn);
  return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
}

function operandsOf(node: Expression): readonly Expression[] | undefined {
  if (node.kind === "binary") return COMPARISONS.includes(node.operator) ? [node.left, node.right] : undefined;
  if (node.kind !== "call") return undefined;
  return node.callee.kind === "member" ? [node.callee.object, ...node.args] : node.args;
}

export class NamedValues {
  /** By what determines their answers. */
  readonly questions = new Map<Term, Question>();
  private readonly standIns = new Map<Term, StandIn>();
  /** For each name of each function of each process: the first value, or null once there has been another. */
  private readonly found = new Map<string, Term | null>();

  constructor(
    private readonly locals: LocalNames,
    private readonly unknowns: Unknowns,
  ) {}

  /** What the run goes on with. */
  replace(value: Term, { frame, name, type }: Holding, runsFirst: boolean): Term {
    if (type.kind !== "scalar" || type.scalar === "ptr" || isConstant(value)) return value;
    const question = isResultOfObstacle(value) ? this.questions.get(value.args[0]!) : undefined;
    const written = name ?? (question && textOf(question.node));
    if (written === undefined) return value;
    const standIn = isWritable(value, (variable) => this.isStandIn(variable)) ? undefined : this.standIn(value, type);
    if (
      runsFirst &&
      this.isOnly(value, `${frame.owner} ${frame.target.id} ${written}`) &&
      standIn &&
      !standIn.spelling
    ) {
      const text = name === undefined ? this.ask(frame, question!) : this.locals.borrow(frame, name);
      if (text !== undefined && this.unknowns.claim(text)) standIn.spelling = [text];
    }
    return standIn ? value.table.variable(standIn) : value;
  }

  private isStandIn(variable: Variable): boolean {
    return [...this.standIns.values()].some((each) => each === variable);
  }

  private standIn(value: Term, type: DataType): StandIn {
    const key = `value ${this.standIns.size}`;
    const standIn = this.standIns.get(value) ?? { ...shapeOf(type, type.size), key, spelling: undefined };
    this.standIns.set(value, standIn);
    return standIn;
  }

  private isOnly(value: Term, place: string): boolean {
    const first = this.found.get(place);
    if (first === null) return false;
    const isOnly = first === undefined || first === value || this.standIns.get(first) === (value.variable ?? null);
    if (!isOnly && this.standIns.has(first)) this.standIns.get(first)!.spelling = undefined;
    this.found.set(place, isOnly ? (first ?? value) : null);
    return isOnly;
  }

  private ask(frame: Frame, { node, isAtHome }: Question): string | undefined {
    const expression = node as Expression;
    const operands = operandsOf(expression);
    const variables = operands && variablesInAll(operands);
    if (!variables) return undefined;
    const text = expression.kind === "binary" ? `(${textOf(node)})` : textOf(node);
    const members = frame.target.owner ? membersOf(frame.target.owner).map(({ field }) => field.name) : [];
    if (!isAtHome || !variables.every((each) => members.includes(each))) this.locals.explain(frame, text);
    return text;
  }
}
