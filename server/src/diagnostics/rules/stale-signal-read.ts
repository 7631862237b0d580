// Unclocked code that reads a signal which it has just written.
import { spanOf } from "../../frontend/syntax/ast";
import { relatedSite, signalName } from "./design/naming";
import { allSignalUsers, checkComponents, type SignalUses } from "./design/signal-uses";
import { insertion, isWrittenOut, separatorBefore, standsInBlock } from "./design/source-edits";
import { type StaleRead, staleReadsOf } from "./design/stale-reads";
import type { Finding, Fix } from "./finding";
import type { Rule, RuleContext } from "./rule";

const module = (delay: string) => `#include <systemc.h>

SC_MODULE(Loader) {
  sc_signal<int> length;

  void load() {
    length.write(64);${delay}
    cout << length.read() << endl;
  }

  SC_CTOR(Loader) { SC_THREAD(load); }
};
`;

function delayFixes(context: RuleContext, { read, write }: StaleRead): Fix[] {
  const { statement, owner } = read;
  const inMethod = allSignalUsers(context).some(
    ({ process, uses }) => process.kind !== "thread" && uses.some(({ site }) => site === read),
  );
  if (
    inMethod ||
    statement === write.statement ||
    !isWrittenOut(context, statement) ||
    !standsInBlock(owner, statement)
  )
    return [];
  const span = spanOf(statement);
  const text = context.deltaWait(owner, statement) + separatorBefore(context, span);
  return [
    {
      title: "Insert wait(SC_ZERO_TIME) before the read",
      edits: [insertion(span.file, span.start, text)],
      preferred: true,
    },
  ];
}

function* staleReads(context: RuleContext, uses: SignalUses): Iterable<Finding> {
  for (const user of uses.users) {
    const { process, triggers } = user;
    if (process.kind === "cthread" || [...triggers].some((event) => uses.isClockEvent(event))) continue;
    for (const stale of staleReadsOf(uses, user)) {
      const { signal, read, write } = stale;
      if (process.kind === "method" && triggers.has(signal.changed)) continue;
      const name = signalName(context.design, process, signal);
      yield {
        rule: "stale-signal-read",
        message: `This reads the old value of '${name}': what was just written takes effect only in the next delta cycle.`,
        span: spanOf(read.subject),
        related: relatedSite(write, `'${name}' is written here`),
        fixes: delayFixes(context, stale),
      };
    }
  }
}

export const staleSignalReadRule: Rule = {
  name: "stale-signal-read",
  severity: "information",
  summary: "Unclocked code reads a signal that it has just written, and gets the old value.",
  explanation: `A signal takes a written value only in the update phase, after the process has waited or returned. In a
clocked process that is how a register works, and the rule is quiet. So it is in a method that is sensitive to the signal,
and so runs again with the new value.

Keep the value in a variable, or in a thread put \`wait(SC_ZERO_TIME)\` between the write and the read.`,
  example: module(""),
  corrected: module("\n    wait(SC_ZERO_TIME);"),
  stage: "design",
  check: (context) => checkComponents(context, staleReads),
};
