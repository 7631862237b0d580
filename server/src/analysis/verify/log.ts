// What one step of the search did beside changing memory, on whichever paths.
import type { Label, Site } from "../../ir/ir";
import type { Process } from "../../kernel/model";
import type { Diagram } from "../../execution/symbolic/conditions/diagram";
import type { Term } from "../../execution/symbolic/terms/term";
import type { Action, Choice } from "./moves";

export class Log {
  readonly actions: (Action<Term> & { readonly when: Diagram })[] = [];
  readonly choices: Choice[] = [];
  readonly truths: Term[] = [];
  /** Where its behaviour is undefined. */
  readonly hazards: { readonly reason: string; readonly when: Diagram; readonly site: Site | undefined }[] = [];
  readonly rewrites: { readonly signal: number; readonly when: Diagram }[] = [];
  /** When it ran in each labelled statement that is watched. */
  readonly visits = new Map<Label, Diagram>();

  constructor(readonly process: Process | undefined) {}
}
