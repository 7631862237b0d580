// Remembers how the source writes the constants that it compares with, or stores in, each variable.
import { subterms, type Term } from "../terms/term";

/** `PMAX - 2` still reads as a bound; a name further away would only puzzle. */
const FARTHEST_NEIGHBOUR = 2n;

export class Spellings {
  /** By variable, then by value. An empty spelling says that the source writes the number itself. */
  private readonly known = new Map<string, Map<bigint, string>>();

  /** `value` is the constant's mathematical value. */
  note(partner: Term, value: bigint, spelling: string | undefined): void {
    for (const key of variablesOf(partner)) {
      let names = this.known.get(key);
      if (!names) this.known.set(key, (names = new Map<bigint, string>()));
      if (!names.get(value)) names.set(value, spelling ?? "");
    }
  }

  /** How to write a value that is compared with `subject`; undefined where the number says it best. */
  spell(subject: Term, value: bigint): string | undefined {
    const tables = variablesOf(subject).flatMap((key) => this.known.get(key) ?? []);
    const written = tables.map((names) => names.get(value));
    const enumerators = subject.variable?.enumerators;
    const exact = written.find((name) => name) ?? enumerators?.find((each) => each.value === value)?.name;
    if (exact !== undefined || enumerators || value === 0n || written.includes("")) return exact;
    for (let distance = 1n; distance <= FARTHEST_NEIGHBOUR; distance++) {
      for (const names of tables) {
        const [above, below] = [names.get(value + distance), names.get(value - distance)];
        if (above && isName(above)) return `${above} - ${distance}`;
        if (below && isName(below)) return `${below} + ${distance}`;
      }
    }
    return undefined;
  }

  /** The source's own name for just this value. */
  exactly(subject: Term, value: bigint): string | undefined {
    return variablesOf(subject)
      .map((key) => this.known.get(key)?.get(value))
      .find((name) => name);
  }

  /** Whether the source itself writes this value beside the subject. */
  isWritten(subject: Term, value: bigint): boolean {
    return variablesOf(subject).some((key) => this.known.get(key)?.has(value));
  }

  /** All that it knows, for use in a key. */
  describe(): string {
    return JSON.stringify([...this.known].map(([key, names]) => [key, [...names].join()]));
  }
}

export const isName = (text: string): boolean => /^[\w:.']+$/.test(text);

/** A term of more parts than this is about no variable in particular. */
const LARGEST_PARTNER = 12;

function variablesOf(term: Term): string[] {
  if (term.variable) return [term.variable.key];
  if (term.op === "ite") return [...new Set(leaves(term).flatMap(variablesOf))];
  const parts = subterms([term]);
  return parts.length > LARGEST_PARTNER ? [] : parts.flatMap((part) => part.variable?.key ?? []);
}

function leaves(choice: Term): Term[] {
  const reached = new Set([choice]);
  for (const term of reached) if (term.op === "ite") reached.add(term.args[1]!).add(term.args[2]!);
  return [...reached].filter((term) => term.op !== "ite");
}
