// Where the names of a condition have their meaning, for one that says more than the state in which two segments meet.

/** A local, or a question that the source asks, whose meaning the condition's text alone does not give. */
export interface BorrowedName {
  /** As the condition writes it. */
  readonly name: string;
  /** As the source writes it. */
  readonly written: string;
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

const joined = (items: readonly string[]): string => [...new Set(items)].join(" and ");

const wordsIn = (text: string): string => ` ${text.split(/\W+/).join(" ").trim()} `;

/** A phrase about the names that a text of the condition uses. Undefined where there is nothing to say. */
export function scopeText({ calls, names }: ConditionScope, text: string): string | undefined {
  const meanings = names
    .filter(({ name }) => wordsIn(text).includes(wordsIn(name)))
    .map(({ name, written, owner }) => `${name} ${name === written ? "as" : `for ${written}`} in '${owner}'`);
  const parts = [
    ...(calls.length > 0 ? [`in each call of ${joined(calls.map((name) => `'${name}'`))}`] : []),
    ...(meanings.length > 0 ? [`with ${joined(meanings)}`] : []),
  ];
  return parts.length > 0 ? parts.join(", ") : undefined;
}
