// Keeps simplified conditions by their content, so that instances of a class, and pairs that an edit spares, share them.
import type { Simplified } from "../../execution/symbolic/conditions/simplify";
import { substitute } from "../../execution/symbolic/terms/rewriting";
import { TermTable } from "../../execution/symbolic/terms/term";
import type { Pair } from "./model";

/** Far more than the distinct pairs of a large design; an entry is a few terms. */
const CAPACITY = 4096;

export class ConditionCache {
  private readonly entries = new Map<string, Simplified>();

  constructor(private readonly trace?: (work: string) => void) {}

  get(key: string): Simplified | undefined {
    const entry = this.entries.get(key);
    if (entry && this.entries.delete(key)) this.entries.set(key, entry);
    return entry;
  }

  /** `pair` is the one that it was simplified for. */
  set(key: string, result: Simplified, { segments }: Pair): Simplified {
    this.trace?.(`simplified the condition of ${segments.map(({ process }) => process.name).join(" and ")}`);
    // A table of its own lets the terms of the whole derivation go.
    const [term] = substitute([result.term], () => undefined, new TermTable());
    const entry = { ...result, term: term! };
    this.entries.set(key, entry);
    if (this.entries.size > CAPACITY) this.entries.delete(this.entries.keys().next().value!);
    return entry;
  }
}
