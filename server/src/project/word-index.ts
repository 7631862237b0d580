// Finds the sources in whose text a word stands.
import { addTo } from "../base/groups";

/** Reading all texts through once for an index costs about as much as this many searches. */
const SEARCHES_WITHOUT_INDEX = 30;

export class WordIndex {
  private searches = 0;
  private byWord: Map<string, string[]> | undefined;

  constructor(
    private readonly paths: readonly string[],
    private readonly textOf: (path: string) => string,
  ) {}

  pathsWith(word: string): readonly string[] {
    if (++this.searches > SEARCHES_WITHOUT_INDEX) return (this.byWord ??= this.index()).get(word) ?? [];
    return this.paths.filter((path) => occurrences(word, this.textOf(path), 1) > 0);
  }

  private index(): Map<string, string[]> {
    const byWord = new Map<string, string[]>();
    for (const path of this.paths)
      for (const word of new Set(this.textOf(path).match(/\w+/g))) addTo(byWord, word, path);
    return byWord;
  }
}

/** How often `word` stands in `text` as a whole word, counted up to `most`. */
export function occurrences(word: string, text: string, most: number): number {
  let count = 0;
  for (let at = text.indexOf(word); at >= 0 && count < most; at = text.indexOf(word, at + 1)) {
    if (!/\w/.test((text[at - 1] ?? "") + (text[at + word.length] ?? ""))) count++;
  }
  return count;
}
