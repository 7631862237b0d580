// Puts a misuse of memory into words: the message, and the places of allocation, release and use.
import { decodeText } from "../../../execution/host";
import { type Cause, type MemoryFault, type Moment, RULE_OF_CAUSE } from "../../../execution/sanitizer/faults";
import { DECIDES, describeOverrun, nameOfSubject, subjectOf, VERBS } from "../../../execution/sanitizer/wording";
import { type Node, spanOf } from "../../../frontend/syntax/ast";
import { hasTag } from "../../../ir/layout";
import type { TimeScale } from "../../../kernel/time";
import type { Finding, Related, Step } from "../finding";
import { quoteOf } from "../iterators/wording";
import type { SourceContext } from "../rule";
import { callersOf } from "../schedules/exploration";
import { repairsOf } from "./repairs";

/** Where the finding stands: at the read of an unwritten value, at the index that is wrong, or else at the use. */
function placeOf({ cause, used }: MemoryFault): Moment {
  const earlier = cause.kind === "unwritten" ? cause.read : cause.kind === "outside" ? cause.step : undefined;
  return earlier?.site ? earlier : used;
}

function eventsOf({ cause, use, used }: MemoryFault): [Moment | undefined, string][] {
  const allocation: [Moment | undefined, string] = [cause.storage?.allocated, "allocates it"];
  switch (cause.kind) {
    case "unwritten":
      return [allocation, [cause.copied, "copies it"], [cause.read, "reads it"], [used, "depends on it"]];
    case "outside":
      return [allocation, [cause.step, "leaves it"], [used, `${VERBS[use] ?? "uses"} outside it`]];
    case "dead": {
      const release = cause.storage?.kind === "heap" ? "frees it" : "returns from its function";
      return [allocation, [cause.released, release], [used, use === "free" ? "frees it again" : "uses it"]];
    }
  }
}

function declarationOf(cause: Cause): Related[] {
  const { declaration } = subjectOf(cause);
  if (!declaration || declaration.at.library) return [];
  const lacking = cause.kind === "unwritten" ? " without a value" : "";
  return [{ message: `${nameOfSubject(cause)} is declared here${lacking}`, span: spanOf(declaration) }];
}

export function tell(context: SourceContext, fault: MemoryFault, timeScale: TimeScale): Finding {
  const { cause, use, used, bytes, callSites } = fault;
  const place = placeOf(fault);
  const node = place.site!.node;
  const quote = (of: Node | undefined) => of && quoteOf(context, of);
  const during = ({ process, time = 0 }: Moment) =>
    process ? ` in '${decodeText(process)}' at ${timeScale.format(time)}` : "";
  const [subject, verb] = [nameOfSubject(cause), VERBS[use] ?? "uses"];

  let message: string;
  if (cause.kind === "unwritten")
    message = `Nothing has written ${subject}, and its value ${DECIDES[use]}${during(used)}.`;
  else if (cause.kind === "outside")
    message = `${quote(node) ?? "This"} ${verb} ${describeOverrun(cause, bytes)}${during(used) && ","}${during(used)}.`;
  else {
    const { storage, released } = cause;
    const ending =
      storage?.kind === "heap"
        ? `${quote(released?.site?.node) ?? "other code"} has freed it`
        : `${storage?.owner ? `'${storage.owner.name}'` : "its function"} has returned`;
    const earlier = released && during(released) !== during(used) ? during(released) : "";
    message = `${(quote(node) === subject ? undefined : quote(node)) ?? "This"} ${verb} ${subject}${during(used)}, after ${ending}${earlier}.`;
    if (storage?.kind === "local" && hasTag(storage.type, "extension"))
      message += " An extension on the stack was left in a payload: take it out with clear_extension() first.";
  }

  const events = eventsOf(fault).flatMap(([moment, action]) =>
    moment?.site ? { ...moment, node: moment.site.node, action } : [],
  );
  const steps = events.map(({ process, time = 0, node, action }): Step => ({
    process: process && decodeText(process),
    text: `${action}${quote(node) ? ` in ${quote(node)}` : ""}${process ? ` at ${timeScale.format(time)}` : ""}`,
    span: spanOf(node),
  }));
  const elsewhere = steps.flatMap(({ process, text, span }, index) =>
    events[index]!.node === node ? [] : { message: `${process ? `'${process}'` : "this"} ${text}`, span: span! },
  );
  const declared = declarationOf(cause);
  return {
    rule: RULE_OF_CAUSE[cause.kind],
    message,
    span: spanOf(node),
    related: [...declared, ...elsewhere, ...callersOf(callSites)],
    fixes: repairsOf(context, fault),
    steps: steps.length > 1 ? steps : undefined,
    declarations: declared.map(({ span }) => span),
  };
}
