// Puts a misuse of an iterator into words: the message, and the trace from where it was made to where it is used.
import type { Site } from "../../../ir/ir";
import { type Cause, DESTRUCTOR, type Moment, type Use, type Violation } from "../../../analysis/iterators/violation";
import type { TimeScale } from "../../../kernel/time";
import { decodeText } from "../../../execution/host";
import { type Expression, type Node, spanOf, type Statement } from "../../../frontend/syntax/ast";
import { sourceOf } from "../design/source-edits";
import type { Finding, Step } from "../finding";
import type { SourceContext } from "../rule";

const LONGEST_QUOTE = 40;

const VERBS: Record<Use, string> = {
  dereference: "dereferences",
  increment: "increments",
  decrement: "decrements",
  move: "moves",
  compare: "compares",
  erase: "erases through",
  pass: "uses",
};

const OUTSIDE: Partial<Record<Use, string>> = {
  increment: "moves an iterator past the end of its container",
  move: "moves an iterator past the end of its container",
  decrement: "moves an iterator before the beginning of its container",
};

/** Whether the site is one of the hidden steps of a range-for. */
export function isRangeFor({ statement, node }: Site): boolean {
  const loop = statement as Statement;
  return loop.kind === "rangeFor" && (node === loop.range || node === loop || node === loop.variable);
}

/** Undefined where it is too long, also without its arguments. */
export function quoteOf(context: SourceContext, node: Node): string | undefined {
  const text = sourceOf(context, spanOf(node)).replace(/\s+/g, " ");
  const short = text.length > LONGEST_QUOTE && text.includes("(") ? `${text.slice(0, text.indexOf("("))}(…)` : text;
  return short.length <= LONGEST_QUOTE ? `'${short}'` : undefined;
}

export class Wording {
  constructor(
    private readonly context: SourceContext,
    private readonly violation: Violation,
    private readonly site: Site,
    private readonly timeScale: TimeScale | undefined,
  ) {}

  message(): string {
    const { problem, made } = this.violation;
    const { site } = this;
    const call = isRangeFor(site) ? "This loop" : (this.quote(site.node) ?? "This");
    switch (problem.kind) {
      case "invalidated":
        return `${call} ${isRangeFor(site) ? "goes on with" : VERBS[problem.use]} an iterator ${this.fate(problem.cause)}.`;
      case "dangling":
        return `${call} uses a reference or pointer ${this.fate(problem.cause)}.`;
      case "singular":
        return `${call} uses an iterator that has never been given a position.`;
      case "outside":
        return `${call} ${OUTSIDE[problem.use] ?? `${VERBS[problem.use]} the end of a container, where there is no element`}.`;
      case "empty":
        return `${call} needs an element, but ${site.name ? `'${site.name}'` : "the container"} is empty.`;
      case "index":
        return problem.seen
          ? `${call} asks for element ${problem.seen.index}, but the size is ${problem.seen.size}.`
          : `${call} asks for an element beyond the last.`;
      case "backwards":
        return `${call} is given a range that ends before it begins.`;
      case "foreign":
        return `${call} is given an iterator of ${this.containerOf(made)}.`;
      case "unrelated": {
        const [first, second] = [this.containerOf(made, "one container"), this.containerOf(problem.other)];
        return `An iterator of ${first} is used together with one of ${first === second ? "another copy" : second}.`;
      }
    }
  }

  trace(): Pick<Finding, "steps" | "related"> {
    const { problem, made, used } = this.violation;
    const thing = problem.kind === "dangling" ? "the reference" : "the iterator";
    const earlier: Step[] = [];
    if (made?.site) earlier.push(this.step(made, `makes ${thing}`));
    if (problem.kind === "unrelated" && problem.other.site) earlier.push(this.step(problem.other, "makes the other"));
    if ("cause" in problem) {
      const { cause } = problem;
      // Leaving a scope has no place of its own.
      earlier.push(
        cause.operation === DESTRUCTOR
          ? this.step({ ...cause, site: undefined }, "destroys the container")
          : this.step(cause, `invalidates ${thing}`),
      );
    }
    return {
      steps: earlier.length > 0 ? [...earlier, this.step(used, `uses ${thing}`)] : undefined,
      related: earlier.flatMap(({ process, text, span }) =>
        span ? { message: process ? `'${process}' ${text}` : `this ${text}`, span } : [],
      ),
    };
  }

  private step({ site, process, time }: Moment, action: string): Step {
    const quote = site && this.quote(site.node);
    const when = process && time !== undefined && this.timeScale ? ` at ${this.timeScale.format(time)}` : "";
    return {
      process: process && decodeText(process),
      text: `${action}${quote ? ` in ${quote}` : ""}${when}`,
      span: site && spanOf(site.node),
    };
  }

  private fate({ site, operation, process }: Cause): string {
    const elsewhere = process && process !== this.violation.used.process ? ` in '${decodeText(process)}'` : "";
    if (operation === DESTRUCTOR) return `whose container has been destroyed${elsewhere}`;
    return `that ${(site && this.quote(site.node)) ?? `'${operation}'`}${elsewhere} has invalidated`;
  }

  private containerOf(made: Moment | undefined, otherwise = "another container"): string {
    const call = made?.site?.node as Expression | undefined;
    const object = call?.kind === "call" && call.callee.kind === "member" ? call.callee.object : undefined;
    const quote = object && this.quote(object);
    return quote === undefined ? otherwise : object?.kind === "call" ? `what ${quote} returns` : quote;
  }

  private quote(node: Node): string | undefined {
    return quoteOf(this.context, node);
  }
}
