// What the search for fixes has learnt about a design. It goes by tokens, and so outlives edits of comments and layout.
import { createHash } from "node:crypto";
import { tokenize } from "../../frontend/preprocess/lexer";
import type { Racer } from "../rules/finding";
import type { Span } from "../../base/source/span";
import type { Goal, Rejection } from "./candidate";
import type { Patch } from "./patch";
import type { OriginalRun } from "./original-run";
import type { Verified } from "./verification";

export type Verdict = Verified | Rejection;

export function withPlaces(verdict: Verdict, move: (span: Span) => Span): Verdict {
  if (!("why" in verdict) || !verdict.left) return verdict;
  const left = verdict.left.map((racer): Racer => {
    const { definition, segment, accesses } = racer;
    return { ...racer, definition: move(definition), segment: move(segment), accesses: accesses.map(move) };
  });
  return { ...verdict, left };
}

export class FixCache {
  originalRun: OriginalRun | undefined;
  /** Their spans count tokens, not characters. */
  private readonly verdicts = new Map<string, Verdict>();

  /** A verdict's places are in the patched text. */
  async verdict(
    { first, second, race }: Goal,
    patch: Patch,
    sourceText: (file: string) => string,
    verify: () => Promise<Verdict>,
  ): Promise<Verdict> {
    const lexed = new Map([...patch.texts].map(([file, text]) => [file, tokenize(text, file)]));
    const words = [...lexed].map(([file, tokens]) => [file, tokens.map(({ text }) => text)]);
    const key = createHash("sha256")
      .update(JSON.stringify([first.name, second.name, race.variables, words]))
      .digest("base64");
    const tokensOf = (file: string) => lexed.get(file) ?? lexed.set(file, tokenize(sourceText(file), file)).get(file)!;
    const toTokens = ({ file, start, end }: Span): Span => ({
      file,
      start: tokensOf(file).findLastIndex((token) => token.start <= start),
      end: tokensOf(file).findLastIndex((token) => token.start < end),
    });
    const toCharacters = ({ file, start, end }: Span): Span => ({
      file,
      start: tokensOf(file)[start]?.start ?? 0,
      end: tokensOf(file)[end]?.end ?? 0,
    });
    if (!this.verdicts.has(key)) this.verdicts.set(key, withPlaces(await verify(), toTokens));
    return withPlaces(this.verdicts.get(key)!, toCharacters);
  }
}
