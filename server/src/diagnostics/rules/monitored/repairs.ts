// The quick fixes of the TLM rules, where only one repair is right.
import { phrasesIn } from "../../../analysis/iterators/syntax-around";
import { type BreachOf, isSite } from "../../../analysis/monitors/breach";
import { type Expression, type Node, spanOf, type Statement, textOf } from "../../../frontend/syntax/ast";
import type { IrFunction, Site } from "../../../ir/ir";
import { callsIn } from "../../../ir/visitors";
import {
  insertion,
  isWrittenOut,
  separatorBefore,
  sourceOf,
  standsInBlock,
  statementsOf,
} from "../design/source-edits";
import type { Fix } from "../finding";
import type { ProgramContext } from "../rule";

type Assignment = Expression & { readonly kind: "binary" };

/** Counted from the last, since a tagged callback has one more at the front. */
const parameterOf = ({ declaration }: IrFunction, fromLast: number): string | undefined =>
  declaration?.type.parameters.at(-1 - fromLast)?.name;

/** The statements that give a parameter a new value. */
export function assignmentsTo(callee: IrFunction, fromLast: number): (Statement & { expression: Assignment })[] {
  const name = parameterOf(callee, fromLast);
  return statementsOf(callee).filter((each): each is Statement & { expression: Assignment } => {
    const expression = each.kind === "expression" ? each.expression : undefined;
    return expression?.kind === "binary" && expression.operator === "=" && textOf(expression.left) === name;
  });
}

const fix = (title: string, ...edits: Fix["edits"]): Fix[] => [{ title, edits, preferred: true }];

/** Where `b_transport` has one way out and never sets a status. */
function reportSuccess(context: ProgramContext, callee: IrFunction): Fix[] {
  const payload = parameterOf(callee, 1);
  const last = callee.declaration?.body?.().block.statements.at(-1);
  const setsStatus = callsIn(callee.body().blocks).some(
    ({ callee }) => callee.kind === "direct" && callee.target.tags.includes("response_status"),
  );
  if (!payload || !last || setsStatus || !isWrittenOut(context, last)) return [];
  if (statementsOf(callee).some(({ kind }) => kind === "return")) return [];
  const span = spanOf(last);
  const statement = `${payload}.set_response_status(tlm::TLM_OK_RESPONSE);`;
  return fix(
    `Report success: ${statement}`,
    insertion(span.file, span.end, separatorBefore(context, span) + statement),
  );
}

/** Puts a call of one of the payload's setters before the statement that sends it. */
function setBeforeSending(context: ProgramContext, site: Site, call: (payload: string) => string): Fix[] {
  const node = site.node as Expression;
  const given = node.kind === "call" ? node.args[0] : undefined;
  const isPointer = given?.kind === "prefix" && given.operator === "*";
  const payload = isPointer ? given.operand : given;
  if (payload?.kind !== "name" || !isWrittenOut(context, site.statement) || !standsInBlock(site.owner, site.statement))
    return [];
  const span = spanOf(site.statement);
  const statement = `${call(textOf(payload) + (isPointer ? "->" : "."))};`;
  return fix(
    `Set it first: ${statement}`,
    insertion(span.file, span.start, statement + separatorBefore(context, span)),
  );
}

const lastToken = (context: ProgramContext, node: Node) => {
  const token = { ...node, first: node.last };
  return isWrittenOut(context, token) ? spanOf(token) : undefined;
};

/** Where the callee sets the phase once, and the same block goes on to return. */
function returnUpdated(context: ProgramContext, callee: IrFunction): Fix[] {
  const exits = assignmentsTo(callee, 1).flatMap((assignment) => {
    const block = statementsOf(callee).find((each) => each.kind === "block" && each.statements.includes(assignment));
    const last = block?.kind === "block" ? block.statements.at(-1) : undefined;
    const span = last?.kind === "return" && last.value ? lastToken(context, last.value) : undefined;
    return span && sourceOf(context, span) === "TLM_ACCEPTED" ? span : [];
  });
  return exits.length === 1 ? fix("Return TLM_UPDATED", { span: exits[0]!, text: "TLM_UPDATED" }) : [];
}

/** Where the callee sets the delay once, to a latency of its own. */
function addToDelay(context: ProgramContext, callee: IrFunction): Fix[] {
  const [only, other] = assignmentsTo(callee, 0);
  if (!only || other || !isWrittenOut(context, only)) return [];
  const { left, right } = only.expression;
  const names = [...phrasesIn(right)].flatMap((phrase) => (phrase.kind === "name" ? textOf(phrase) : []));
  const last = lastToken(context, right);
  if (names.includes(textOf(left)) || !last || sourceOf(context, last) === "SC_ZERO_TIME") return [];
  const { file, start } = spanOf({ ...left, first: left.last + 1, last: left.last + 1 });
  return fix(`Add to the delay: ${textOf(left)} += ${sourceOf(context, spanOf(right))}`, insertion(file, start, "+"));
}

export function protocolRepairs(
  context: ProgramContext,
  { problem, culprit: { place } }: BreachOf<"tlm-protocol">,
): Fix[] {
  if (isSite(place)) {
    if (problem.kind === "stale status")
      return setBeforeSending(
        context,
        place,
        (payload) => `${payload}set_response_status(tlm::TLM_INCOMPLETE_RESPONSE)`,
      );
    if (problem.kind === "invalid attribute" && problem.attribute === "streaming_width")
      return setBeforeSending(
        context,
        place,
        (payload) => `${payload}set_streaming_width(${payload}get_data_length())`,
      );
    return [];
  }
  if (problem.kind === "no status" && problem.isBlocking) return reportSuccess(context, place);
  if (problem.kind === "accepted with a change") return returnUpdated(context, place);
  return problem.kind === "delay shortened" ? addToDelay(context, place) : [];
}

/** The size was given where the address of the last byte belongs. */
export function dmiRepairs(context: ProgramContext, { problem, culprit: { place } }: BreachOf<"tlm-dmi">): Fix[] {
  if (problem.kind !== "beyond the memory" || problem.range.end - problem.range.start !== BigInt(problem.bytes))
    return [];
  const call = isSite(place) ? (place.node as Expression) : undefined;
  const end = call?.kind === "call" ? call.args[0] : undefined;
  if (!end || !isWrittenOut(context, call!)) return [];
  const { file, start, end: after } = spanOf(end);
  const bindsLoosely =
    end.kind === "conditional" || (end.kind === "binary" && !["+", "-", "*", "/"].includes(end.operator));
  const edits = bindsLoosely
    ? [insertion(file, start, "("), insertion(file, after, ") - 1")]
    : [insertion(file, after, " - 1")];
  return fix("End the range at its last byte", ...edits);
}
