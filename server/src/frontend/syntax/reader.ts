// The tokens of one item as the parser sees them, and the ways in which reading them can stop.
import type { Token } from "../preprocess/token";
import type { Ambiguous, Anchor, Expression, Invalid, Name, Node } from "./ast";
import { isOpener, type PairedTokens } from "./brackets";
import { KEYWORDS } from "./keywords";
import type { Grammar } from "./tree-sitter";

/** Of brackets, template arguments and statements. The standard asks compilers for 256. */
const MAX_NESTING = 256;

/** Trying a reading and failing is routine, so no stack trace is captured. */
class Signal extends Error {
  constructor(message: string) {
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 0;
    super(message);
    Error.stackTraceLimit = stackTraceLimit;
  }
}

/** The tokens are not what was asked for. */
export class ParseFailure extends Signal {}

/** No other reading is worth trying. */
export class LimitPassed extends ParseFailure {}

/** Reading cannot go on until it is known what `probe` names. */
class Undecided extends Signal {
  constructor(
    readonly position: number,
    readonly probe: Name,
    readonly test: "type" | "template",
  ) {
    super("only look-up can tell");
  }
}

/** Throughout the parser a range is `from` up to, and not including, `to`. */
export class Reader {
  private nesting = 0;
  readonly tokens: readonly Token[];
  private readonly expressions = new Map<number, Expression | ParseFailure>();

  constructor(
    readonly grammar: Grammar,
    private readonly paired: PairedTokens,
    readonly anchor: Anchor,
    private readonly answers?: ReadonlyMap<number, boolean>,
  ) {
    this.tokens = paired.tokens;
  }

  /** Empty past either end. */
  text(i: number): string {
    return i >= 0 && i < this.tokens.length ? this.tokens[i]!.text : "";
  }

  kind(i: number): Token["kind"] | undefined {
    return this.tokens[i]?.kind;
  }

  isIdentifier(i: number): boolean {
    return this.kind(i) === "identifier" && !KEYWORDS.has(this.text(i));
  }

  closer(opener: number): number {
    return this.paired.partners[opener]!;
  }

  /** The index after the token, or after the whole group that it opens. */
  after(i: number): number {
    return (isOpener(this.text(i)) ? this.closer(i) : i) + 1;
  }

  /** The first `text` outside brackets, or `to`. */
  find(text: string, from: number, to: number): number {
    let i = from;
    while (i < to && this.text(i) !== text) i = this.after(i);
    return Math.min(i, to);
  }

  /** The tags of the attributes that stood just before the tokens `from` to `last`, outside brackets. */
  tags(from: number, last: number): string[] | undefined {
    let tags: string[] | undefined;
    for (let i = from; i <= last; i = this.after(i)) {
      const own = this.tokens[i]?.tags;
      if (own) tags = [...(tags ?? []), ...own];
    }
    return tags;
  }

  place(from: number, to: number): Node {
    return { at: this.anchor, first: from, last: Math.max(from, to - 1) };
  }

  invalid(from: number, to: number, reason: string): Invalid {
    return { kind: "invalid", reason, ...this.place(from, to) };
  }

  fail(i: number, expected: string): never {
    const token = this.tokens[i];
    if (token?.kind === "error") throw new ParseFailure(token.text);
    throw new ParseFailure(`expected ${expected} ${token ? `before '${token.text.slice(0, 40)}'` : "at the end"}`);
  }

  /** The index after token `i`, which must be `text`. */
  expect(i: number, text: string): number {
    return this.text(i) === text ? i + 1 : this.fail(i, `'${text}'`);
  }

  /** The closer of the group at `i`, which must open with `opener`. */
  group(i: number, opener: string): number {
    this.expect(i, opener);
    return this.closer(i);
  }

  identifier(i: number): string {
    return this.isIdentifier(i) ? this.text(i) : this.fail(i, "a name");
  }

  nested<T>(read: () => T): T {
    if (this.nesting >= MAX_NESTING) throw new LimitPassed(`nested deeper than the limit of ${MAX_NESTING}`);
    this.nesting++;
    try {
      return read();
    } finally {
      this.nesting--;
    }
  }

  /** Nothing where the tokens do not have this reading. */
  attempt<T>(read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (error instanceof ParseFailure && !(error instanceof LimitPassed)) return undefined;
      throw error;
    }
  }

  orInvalid<T>(from: number, to: number, read: () => T): T | Invalid {
    try {
      return read();
    } catch (error) {
      return this.failed(from, to, error);
    }
  }

  failed(from: number, to: number, error: unknown): Invalid {
    // Each level of nesting takes several frames, and our caller may itself be deep in the stack.
    if (error instanceof RangeError) return this.invalid(from, to, "nested too deeply");
    if (!(error instanceof ParseFailure)) throw error;
    const marker = this.tokens.slice(from, to).find((token) => token.kind === "error");
    return this.invalid(from, to, marker?.text ?? error.message);
  }

  /** The answer assumed for the question at `position`. Without one, `branching` reads on with each. */
  ask(position: number, test: "type" | "template", probe: () => Name): boolean {
    const answer = this.answers?.get(position);
    if (answer === undefined) throw new Undecided(position, probe(), test);
    return answer;
  }

  /** Tokens are often tried as a type and then as a value; without a memo, nested ones would take exponential time. */
  expression(from: number, to: number, read: (reader: Reader) => Expression): Expression {
    const key = from * (this.tokens.length + 1) + to;
    let outcome = this.expressions.get(key);
    if (!outcome) {
      try {
        outcome = this.branching(from, to, read);
      } catch (error) {
        if (!(error instanceof ParseFailure)) throw error;
        outcome = error;
      }
      this.expressions.set(key, outcome);
    }
    if (outcome instanceof ParseFailure) throw outcome;
    return outcome;
  }

  /** The two readings are made on demand, so `n` questions in one expression cost `n` readings and not 2^n. */
  private branching(from: number, to: number, read: (reader: Reader) => Expression): Expression {
    try {
      return this.nested(() => read(this));
    } catch (error) {
      if (!(error instanceof Undecided)) throw error;
      const { position, probe, test } = error;
      const { nesting } = this;
      const assuming = (answer: boolean): Expression => {
        const reader = new Reader(this.grammar, this.paired, this.anchor, new Map(this.answers).set(position, answer));
        reader.nesting = nesting + 1;
        return reader.orInvalid(from, to, () => reader.branching(from, to, read));
      };
      let yes: Expression | undefined;
      let no: Expression | undefined;
      return {
        kind: "ambiguous",
        probe,
        test,
        get ifYes() {
          return (yes ??= assuming(true));
        },
        get ifNo() {
          return (no ??= assuming(false));
        },
        ...this.place(from, to),
      };
    }
  }
}

/** `ifTypes` where all of `probes` name types, else `otherwise`. */
export function whereTypes<T>(probes: readonly Name[], place: Node, ifTypes: T, otherwise: T): T | Ambiguous<T> {
  return probes.reduceRight<T | Ambiguous<T>>(
    (ifYes, probe) => ({ kind: "ambiguous", probe, test: "type", ifYes: ifYes as T, ifNo: otherwise, ...place }),
    ifTypes,
  );
}
