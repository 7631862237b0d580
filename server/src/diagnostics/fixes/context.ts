// What the search for fixes needs of the workspace: the design as it is, and a way to analyse it with other text.
import type { Design } from "../../kernel/elaboration/design";
import type { Finding } from "../rules/finding";
import type { TranslationUnit } from "../../frontend/syntax/ast";
import type { FixCache } from "./fix-cache";

/** The same design (from `sc_main`, or the same module class alone), built from patched text. */
export interface Trial {
  /** Stands at the end of elaboration. */
  readonly design: Design;
  /** Of the same rules as `FixContext.findings`. */
  findings(): Promise<readonly Finding[]>;
}

export interface FixContext {
  /** Stands at the end of elaboration, and is left there. */
  readonly design: Design;
  /** What its program was linked from. */
  readonly units: readonly TranslationUnit[];
  /** All that the rules which need no solver found in it, before any is merged or silenced. */
  readonly findings: readonly Finding[];
  /** The user's budget for running the design, in steps. */
  readonly scheduleSteps: number | undefined;
  /** The same for as long as the design's code is. */
  readonly cache: FixCache;
  sourceText(file: string): string;
  checkCancelled(): void;
  /**
   * `texts` are whole files by path. It must not move the nodes of `units`. A trial is used only until the next one is
   * asked for. Undefined where the patched program no longer has this design.
   */
  tryOut(texts: ReadonlyMap<string, string>): Promise<Trial | undefined>;
}
