// Where the names of a condition have their meaning, for one that says more than the state in which two segments meet.
import { groupBy } from "../../base/groups";

/** A local, or a question that the source asks, whose meaning the condition's text alone does not give. */
export interface BorrowedName {
  /** As the condition writes it. */
  readonly name: string;
  /** As the source writes it. Undefined where it stands for the module `owner`. */
  readonly written: string | undefined;
  /** Its process where both have such a local, or else its function. */
  readonly owner: string;
}

export interface ConditionScope {
  /** The functions in each call of which it must hold. */
  readonly calls: readonly string[];
  readonly names: readonly BorrowedName[];
  /** It covers only the accesses to the variables of one race. */
  readonly isPartial: boolean;
}

export interface ScopedText {
  /** A phrase about the names that the text uses. Undefined where there is nothing to say. */
  readonly where: string | undefined;
  /** Writes that text, or a part of it, as the phrase explains it. */
  readonly spelled: (text: string) => string;
}

type Local = BorrowedName & { readonly written: string };

const WORD = /\w+/g;

const joined = (items: readonly string[]): string => [...new Set(items)].join(" and ");
const wordsIn = (text: string): string => ` ${text.match(WORD)?.join(" ")} `;

/** A local that both processes have gets its own name back where the text uses only one of the two. */
export function inScope(scope: ConditionScope | undefined, text: string): ScopedText {
  const { calls = [], names = [] } = scope ?? {};
  const isUsed = (name: string) => wordsIn(text).includes(wordsIn(name));
  const all = names.filter(({ name }) => isUsed(name));
  const used = all.filter((each): each is Local => each.written !== undefined);
  const isAlone = ({ written }: Local) =>
    !isUsed(written) && used.filter((other) => other.written === written).length === 1;
  const restored = new Map(used.filter(isAlone).map(({ name, written }) => [name, written]));
  const isMarked = ({ name, written }: Local) => name !== written && !restored.has(name);
  const marked = used.filter(isMarked);
  const marks = marked.map(({ name, written }) => name.slice(0, -written.length));
  const meanings = [
    ...groupBy(
      used.filter((each) => !isMarked(each)),
      ({ owner }) => owner,
    ),
  ].map(([owner, own]) => `${joined(own.map(({ written }) => written))} as in '${owner}'`);
  if (marked.length > 0)
    meanings.push(`the locals of ${joined(marked.map(({ owner }) => `'${owner}'`))} marked ${joined(marks)}`);
  for (const { name, written, owner } of all) if (written === undefined) meanings.push(`${name} for '${owner}'`);
  const parts = [
    ...(calls.length > 0 ? [`in each call of ${joined(calls.map((name) => `'${name}'`))}`] : []),
    ...(meanings.length > 0 ? [`with ${joined(meanings)}`] : []),
  ];
  return {
    where: parts.length > 0 ? parts.join(", ") : undefined,
    spelled: (part) => part.replace(WORD, (word) => restored.get(word) ?? word),
  };
}
