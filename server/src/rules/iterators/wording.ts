// Puts a misuse of an iterator into words: the message, and the trace from where it was made to where it is used.
import type { Site } from "../../ir/ir";
import { type Cause, DESTRUCTOR, type Moment, type Use, type Violation } from "../../iterators/violation";
import type { TimeScale } from "../../kernel/time";
import { decodeText } from "../../runtime/host";
import { type Node, spanOf, type Statement } from "../../syntax/ast";
import { sourceOf } from "../design/source-edits";
import type { Finding, Step } from "../finding";
import type { ProgramContext } from "../rule";

const LONGEST_QUOTE = 40;

const PARTICIPLES: Record<Use, string> = {
  dereference: "dereferenced",
  increment: "incremented",
  decrement: "decremented",
  move: "moved",
  compare: "compared",
  erase: "erased",
  pass: "used",
};

const OUTSIDE: Partial<Record<Use, string>> = {
  increment: "is moved past the end of its container",
  move: "is moved past the end of its container",
  decrement: "is moved before the beginning of its container",
};

/** Whether the site is one of the hidden steps of a range-for. */
export function isRangeFor({ statement, node }: Site): boolean {
  const loop = statement as Statement;
  return loop.kind === "rangeFor" && (node === loop.range || node === loop || node === loop.variable);
}

export class Wording {
  constructor(
    private readonly context: ProgramContext,
    private readonly violation: Violation,
    private readonly site: Site,
    private readonly timeScale: TimeScale | undefined,
  ) {}

  message(): string {
    const { problem, made } = this.violation;
    const { site } = this;
    const call = this.quote(site.node) ?? "This";
    const isOwnName = site.name !== "" && site.name !== made?.site?.name && !isRangeFor(site);
    const holder = (noun: string) => (isOwnName ? `'${site.name}'` : `This ${noun}`);
    switch (problem.kind) {
      case "invalidated":
        return isRangeFor(site)
          ? `This loop goes on after ${this.what(problem.cause)} has invalidated its iterators.`
          : `${this.iterator(problem.use)} is ${PARTICIPLES[problem.use]} after ${this.what(problem.cause)} has invalidated it.`;
      case "dangling":
        return `${holder("reference")} refers to an element that ${this.what(problem.cause)} has ${problem.cause.operation === DESTRUCTOR ? "freed" : "moved or freed"}.`;
      case "singular":
        return `${holder("iterator")} is used before it has been given a position.`;
      case "outside":
        return `${this.iterator(problem.use)} ${OUTSIDE[problem.use] ?? `is ${PARTICIPLES[problem.use]} at the end of its container, where there is no element`}.`;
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
      case "unrelated":
        return `An iterator of ${this.containerOf(made, "one container")} is used together with one of ${this.containerOf(problem.other)}.`;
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

  /** Where a container is handed an iterator, the site's own name is the container's. */
  private iterator(use: Use): string {
    const { site } = this;
    const isOwnName = use !== "erase" && use !== "pass" && site.name !== this.violation.made?.site?.name;
    return site.name && isOwnName ? `'${site.name}'` : "The iterator";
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

  private what({ site, operation, process }: Cause): string {
    const change = operation === DESTRUCTOR ? "the destruction of its container" : site && this.quote(site.node);
    const elsewhere = process && process !== this.violation.used.process ? ` in '${decodeText(process)}'` : "";
    return `${change ?? `'${operation}'`}${elsewhere}`;
  }

  private containerOf(made: Moment | undefined, otherwise = "another container"): string {
    return made?.site?.name ? `'${made.site.name}'` : otherwise;
  }

  private quote(node: Node): string | undefined {
    const text = sourceOf(this.context, spanOf(node)).replace(/\s+/g, " ");
    const short = text.length > LONGEST_QUOTE && text.includes("(") ? `${text.slice(0, text.indexOf("("))}(…)` : text;
    return short.length <= LONGEST_QUOTE ? `'${short}'` : undefined;
  }
}
