// A wait in code that cannot be suspended.
import { functionOf } from "../../kernel/elaboration/objects";
import type { Site } from "../../ir/ir";
import { ON_HOST_THREAD } from "../../kernel/activations";
import type { Process } from "../../kernel/model";
import type { StepFacts } from "../../analysis/effects/context";
import { decodeText } from "../../execution/host";
import { type Node, spanOf } from "../../frontend/syntax/ast";
import { certainCalls } from "./design/certainty";
import { errorsOf } from "./design/errors";
import { relatedCalls, relatedSite } from "./design/naming";
import { allSignalUsers, checkComponents, type SignalUses } from "./design/signal-uses";
import { insertion, isWrittenOut, separatorBefore, sourceOf, statementsOf } from "./design/source-edits";
import type { Finding, Fix, TextEdit } from "./finding";
import type { Rule, RuleContext } from "./rule";

const module = (macro: string, body: string) => `#include <systemc.h>

SC_MODULE(Delay) {
  sc_in<int> in;
  sc_out<int> out;

  void pass() {
${body}
  }

  SC_CTOR(Delay) {
    ${macro}(pass);
    sensitive << in;
  }
};
`;

const HOST_THREAD_WAITS =
  "A thread of the host waits here, which only a thread process can do (E519). Hand the work to one with async_request_update().";
const METHOD = "SC_METHOD";

/** Puts a body in a loop that waits for the static sensitivity, and indents it where it has lines of its own. */
function looped(context: RuleContext, block: Node, first: Node): TextEdit[] {
  const { file, start, end } = spanOf(block);
  const inner = separatorBefore(context, spanOf(first));
  const outer = separatorBefore(context, { file, start: end - 1, end });
  if (inner === " " || outer === " ")
    return [insertion(file, start + 1, " while (true) {"), insertion(file, end - 1, "wait(); } ")];
  const indent = inner.slice(outer.length) || "  ";
  const body = context
    .sourceText(file)
    .slice(start + 1, end - 1)
    .trimEnd();
  const text = `${inner}while (true) {${body.replace(/(?<!\\\r?)\n(?=[^\r\n])/g, `\n${indent}`)}${inner}${indent}wait();${inner}}${outer}`;
  return [{ span: { file, start: start + 1, end: end - 1 }, text }];
}

/** A thread runs once, so where the method ran for each trigger its body becomes a loop. */
function threadFixes(context: RuleContext, process: Process): Fix[] {
  const users = allSignalUsers(context);
  const analysed = users.find((user) => user.process === process)?.analysed;
  const body = functionOf(process);
  const macro = process.site && spanOf(process.site.node);
  if (!analysed || !body?.declaration?.body || !macro || !sourceOf(context, macro).startsWith(`${METHOD}(`)) return [];
  if (analysed.segments.some(({ stretch }) => stretch.summary.triggers.length > 0)) return [];
  const edits: TextEdit[] = [{ span: { ...macro, end: macro.start + METHOD.length }, text: "SC_THREAD" }];
  if (analysed.entry.returns && process.sensitivities.length > 0) {
    const { block } = body.declaration.body();
    const hasOtherUse = users.some((user) => user.process.site !== process.site && user.process.entry === body);
    if (hasOtherUse || !isWrittenOut(context, block) || statementsOf(body).some(({ kind }) => kind === "return"))
      return [];
    edits.push(...looped(context, block, block.statements[0]!));
  }
  return [{ title: `Make '${body.simpleName}' an SC_THREAD`, edits, preferred: true }];
}

function findingOf(context: RuleContext, process: Process | undefined, [site, ...calls]: readonly Site[]): Finding[] {
  if (!site) return [];
  const message = process
    ? `The method '${decodeText(process.name)}' waits here, which only a thread can do (E519).`
    : "This waits outside any process, which only a thread can do (E519).";
  const related = [...relatedCalls(calls), ...relatedSite(process?.site, "declared as a method here")];
  return [
    {
      rule: "wait-in-method",
      message,
      span: spanOf(site.node),
      related,
      fixes: process && threadFixes(context, process),
    },
  ];
}

const mayWait = ({ wait, callees }: StepFacts): boolean =>
  wait?.suspends === true || callees.some(({ waits }) => waits);

function* certainWaits(context: RuleContext, { users }: SignalUses): Iterable<Finding> {
  for (const { process, analysed } of users) {
    const { entry } = analysed;
    if (process.kind !== "method" || !entry.waits) continue;
    const isAlsoThread = context.design.simulation.processes.some(
      (each) => each.kind !== "method" && each.entry === entry.target,
    );
    const waits = certainCalls(entry, mayWait, (caller) => caller === entry && !entry.target.library && !isAlsoThread);
    for (const { facts, sites } of waits) if (facts.wait) yield* findingOf(context, process, sites);
  }
}

export const waitInMethodRule: Rule = {
  name: "wait-in-method",
  severity: "error",
  summary: "An `SC_METHOD` waits (E519).",
  explanation: `A method runs to its end and cannot be suspended, so the kernel stops when one calls \`wait()\`: directly,
in a helper, or in a blocking call such as \`sc_fifo::read\` or \`sc_mutex::lock\`. The same holds for constructors,
\`sc_main\` and a thread of the host, such as a \`std::thread\`.

A wait is reported where a schedule gets there, where it stands in the method's own body, and where a function that the
method calls always waits. A blocking call that never has to block is left alone. Make the process an \`SC_THREAD\`, use
\`next_trigger\`, or call the non-blocking form, such as \`nb_read\`.`,
  example: module("SC_METHOD", "    wait(3, SC_NS);\n    out.write(in.read());"),
  corrected: module(
    "SC_THREAD",
    "    while (true) {\n      wait(3, SC_NS);\n      out.write(in.read());\n      wait();\n    }",
  ),
  stage: "design",
  *check(context) {
    for (const { error, witness } of errorsOf(context, "wait-in-method")) {
      const { process, callSites, detail } = error;
      const onHostThread = detail === ON_HOST_THREAD;
      for (const finding of findingOf(context, onHostThread ? undefined : process, callSites))
        yield { ...finding, witness, ...(onHostThread && { message: HOST_THREAD_WAITS }) };
    }
    yield* checkComponents(context, certainWaits);
  },
};
