// What a computation asked of the world outside, and what it was told. Its result holds while the answers are the same.
import { digestOfBytes } from "./digest";

/** By a method's name and arguments, its answer or the digest of that. Plain data. */
export type Reads = Map<string, string>;

/** For a question that was answered in two ways, as when a file is saved during a check. No answer equals it. */
const UNSTEADY = "";
const LONGEST_KEPT_ANSWER = 64;

type Methods = Partial<Record<string, (...args: unknown[]) => unknown>>;

interface Pattern {
  readonly pattern: readonly [source: string, flags: string];
}

const withPatterns = (_key: string, value: unknown): unknown =>
  value instanceof RegExp ? ({ pattern: [value.source, value.flags] } satisfies Pattern) : value;

function revivePatterns(_key: string, value: unknown): unknown {
  const pattern = (value as Partial<Pattern> | null)?.pattern;
  return pattern ? new RegExp(...pattern) : value;
}

function describe(answer: unknown): string {
  if (answer instanceof Uint8Array) return digestOfBytes(answer);
  if (typeof answer === "string" && answer.length > LONGEST_KEPT_ANSWER) return `text ${digestOfBytes(answer)}`;
  const json = JSON.stringify([answer]);
  return json.length > LONGEST_KEPT_ANSWER ? digestOfBytes(json) : json;
}

const describeFailure = (error: unknown): string => `failed: ${String(error)}`;

function note(reads: Reads, question: string, answer: string): void {
  const earlier = reads.get(question) ?? answer;
  reads.set(question, earlier === answer ? answer : UNSTEADY);
}

export function addReads(reads: Reads, more: Reads): void {
  for (const [question, answer] of more) note(reads, question, answer);
}

export const areSteady = (reads: Reads): boolean => ![...reads.values()].includes(UNSTEADY);

/** Stands for `reader`, and notes each call of a method in `reads`. Their arguments must be JSON, or patterns. */
export function recorded<T extends object>(reader: T, reads: Reads): T {
  const recording =
    (method: string) =>
    (...args: unknown[]): unknown => {
      const question = JSON.stringify([method, ...args], withPatterns);
      try {
        const answer = (reader as Methods)[method]!(...args);
        note(reads, question, describe(answer));
        return answer;
      } catch (error) {
        note(reads, question, describeFailure(error));
        throw error;
      }
    };
  return new Proxy(reader, {
    get(_, name) {
      const member: unknown = Reflect.get(reader, name);
      return typeof member === "function" && typeof name === "string" ? recording(name) : member;
    },
  });
}

function answerTo(question: string, reader: object): string {
  const [method, ...args] = JSON.parse(question, revivePatterns) as [string, ...unknown[]];
  try {
    return describe((reader as Methods)[method]!(...args.map((arg) => arg ?? undefined)));
  } catch (error) {
    return describeFailure(error);
  }
}

/** Asks everything again. A file is known by its content, and never by its size or time. */
export function stillHold(reads: Reads, reader: object): boolean {
  for (const [question, answer] of reads) if (answerTo(question, reader) !== answer) return false;
  return true;
}
