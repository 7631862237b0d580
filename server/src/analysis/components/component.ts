// Processes that share state only among themselves, with what has been found out about them. An edit to their code ends it.
import type { IrFunction } from "../../ir/ir";
import type { DesignPairs } from "../pairs/design-pairs";
import type { ProcessSummary } from "../pairs/model";

/**
 * A question to one component's static pass. Define it once, at the top of a module. Its answer outlives edits to other
 * code, and even a new elaboration, so it holds names, nodes and sites, and never an address or a span.
 */
export type Question<T> = (pairs: DesignPairs) => T;

export class Component {
  /** The names of those that elaboration made. */
  readonly processes: readonly string[];
  /** All that they can reach. */
  readonly functions: ReadonlySet<IrFunction>;
  private readonly answers = new Map<Question<unknown>, unknown>();
  /** The checks that have found nothing. */
  private readonly passed = new Set<object>();
  private analyse: () => DesignPairs;

  constructor(pairs: DesignPairs) {
    this.processes = pairs.analysed.all.flatMap(({ view }) => view?.process.name ?? []);
    this.functions = pairs.analysed.analysis.functions;
    this.analyse = () => pairs;
  }

  /** After a new elaboration this repeats the static pass, so prefer `get` and `findings`. */
  get pairs(): DesignPairs {
    return this.analyse();
  }

  get<T>(question: Question<T>): T {
    if (!this.answers.has(question)) this.answers.set(question, question(this.pairs));
    return this.answers.get(question) as T;
  }

  /** What a check finds, which is known by `key`. Findings hold spans, so only their absence is remembered. */
  findings<T>(key: object, check: (pairs: DesignPairs) => Iterable<T>): T[] {
    const found = this.passed.has(key) ? [] : [...check(this.pairs)];
    if (found.length === 0) this.passed.add(key);
    return found;
  }

  /** Whether it writes a signal that other components can read. */
  drives(_signal: string): boolean {
    return false;
  }

  /** For when something outside it has changed on which a check may depend. */
  forgetChecks(): void {
    this.passed.clear();
  }

  /** It is the same in another elaboration. */
  protected moveTo(analyse: () => DesignPairs): void {
    let pairs: DesignPairs | undefined;
    this.analyse = () => (pairs ??= analyse());
  }
}

/** With those that they may spawn. */
export const processesIn: Question<Pick<ProcessSummary, "name" | "isStatic" | "definition" | "gaps">[]> = (pairs) =>
  pairs.processes.map(({ name, isStatic, definition, gaps }) => ({ name, isStatic, definition, gaps }));

/** Whether no two of its processes can race, in any state. */
export const isProvedSafe: Question<boolean> = (pairs) =>
  !pairs.some((pair) => (!pair.isPlain && pair.apartBecause === undefined) || pairs.whySafe(pair) === undefined);
