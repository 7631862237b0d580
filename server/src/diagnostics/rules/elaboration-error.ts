// Any other error that the kernel raises before simulation starts.
import type { Design } from "../../kernel/elaboration/design";
import { describeError, type KernelError } from "../../kernel/ending";
import { Message } from "../../kernel/messages";
import { Port } from "../../kernel/model";
import { spanOf } from "../../frontend/syntax/ast";
import { errorsOf } from "./design/errors";
import { nameOf, relatedCalls, relatedObject, relatedSite, spanOfObject } from "./design/naming";
import type { Finding } from "./finding";
import type { Rule } from "./rule";

const program = (statement: string) => `#include <systemc.h>

SC_MODULE(Source) {
  sc_out<int> out;

  SC_CTOR(Source) { ${statement} }
};

int sc_main(int, char*[]) {
  sc_signal<int> level;
  Source source("source");
  source.out(level);
  sc_start(SC_ZERO_TIME);
  return 0;
}
`;

const ADVICE: Readonly<Record<number, string>> = {
  [Message.getInterface]:
    "A port can be used from end_of_elaboration() on; initialize() gives an output its first value.",
  [Message.immediateNotification]: "Use notify(SC_ZERO_TIME).",
  [Message.moduleNameRequired]: "Give the constructor a parameter of type sc_module_name.",
  [Message.portOutsideModule]: "Only a module can have ports.",
};

function findingOf(design: Design, error: KernelError): Finding | undefined {
  const [object] = error.objects;
  const bindings =
    object instanceof Port && error.number !== Message.getInterface
      ? object.bindings.flatMap(({ site }) => site ?? [])
      : [];
  // The binding is completed in sc_start, far from the cause.
  const site = (error.completingBinding ? bindings.pop() : undefined) ?? error.site;
  const span = site ? spanOf(site.node) : object && spanOfObject(design, object);
  if (!span) return undefined;
  const text = describeError(error).trimEnd();
  const named = object ? text.replace(`'${object.name}'`, () => `'${nameOf(design, object)}'`) : text;
  const advice = ADVICE[error.number];
  return {
    rule: "elaboration-error",
    message: `Elaboration ends with the error ${named.replace(/\.$/, "")}.${advice ? ` ${advice}` : ""}`,
    span,
    related: [
      ...bindings.flatMap((earlier) => relatedSite(earlier, "bound here")),
      ...(object ? relatedObject(design, object, `'${nameOf(design, object)}' is declared here`) : []),
      ...relatedCalls(site === error.site ? error.callSites.slice(1) : []),
    ],
  };
}

export const elaborationErrorRule: Rule = {
  name: "elaboration-error",
  severity: "error",
  summary: "The kernel raises an error before simulation starts.",
  explanation: `A port that is used before it is bound (E112), an immediate notification in a constructor (E521), a port
that is bound twice (E107, E109), a second reader of a FIFO (E104), a clock without a period (E101), a time resolution
that comes too late (E514), an \`SC_REPORT_ERROR\` of your own: any error that nothing catches before the first process
runs. The message has the kernel's number and words, and stands at the line that causes it.

The rule is quiet where a \`catch\` or \`sc_report_handler::set_actions\` lets elaboration go on.`,
  example: program("out.write(1);"),
  corrected: program("out.initialize(1);"),
  stage: "design",
  check: (context) =>
    errorsOf(context, "elaboration-error").flatMap(({ error }) => findingOf(context.design, error) ?? []),
};
