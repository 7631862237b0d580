// Joins long runs of literals in a braced list into single tokens, so that a ROM image is not millions of objects.
import { MID_LINE, type Token } from "./token";

/** No macro takes this many arguments, and a run's tokens are still garbage that is cheap to collect. */
export const TOKENS_IN_A_RUN = 2048;
const NO_RUN = -1;

/** An open bracket, or the file, which may be included in the middle of a list. */
interface Level {
  /** False where a comma may separate something else than the elements of a list. */
  isList: boolean;
  /** The index of the token with which the present run of elements starts. */
  start: number;
}

export class LiteralRuns {
  private readonly levels: Level[] = [{ isList: true, start: 0 }];
  /** The index of the latest token that can be no part of a run. */
  private obstacle = NO_RUN;
  private inDirective = false;

  constructor(
    private readonly text: string,
    private readonly tokens: Token[],
  ) {}

  /** Takes the token that has just been added. A `literals` token holds whole elements, without the comma after them. */
  add({ kind, text, indent }: Token): void {
    const { levels, tokens } = this;
    const level = levels.at(-1)!;
    if (indent !== MID_LINE) this.inDirective = text === "#";
    if (this.inDirective) this.obstacle = tokens.length - 1;
    else if (kind === "number" || kind === "character" || kind === "string" || text === "-" || text === "+") return;
    else if (text === ",") this.endElement(level);
    else if (text === "{") levels.push({ isList: true, start: tokens.length });
    else if (text === "}") this.close();
    else {
      this.obstacle = tokens.length - 1;
      if (text === "(") levels.push({ isList: false, start: NO_RUN });
      else if (text === ")") this.close();
      else if (text === "<" || text === ";") level.isList = false;
    }
  }

  private close(): void {
    if (this.levels.length > 1) this.levels.pop();
    else this.obstacle = this.tokens.length - 1;
  }

  private endElement(level: Level): void {
    const { tokens } = this;
    if (level.isList && level.start > this.obstacle) {
      if (tokens.length - level.start < TOKENS_IN_A_RUN) return;
      const [first, last] = [tokens[level.start]!, tokens.at(-2)!];
      const run: Token = { ...first, kind: "literals", text: this.text.slice(first.start, last.end), end: last.end };
      tokens.splice(level.start, tokens.length - 1 - level.start, run);
    }
    level.start = tokens.length;
  }
}
