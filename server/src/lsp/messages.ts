// What the protocol's thread and the analysis worker say to each other.
import type { Span } from "../source/span";
import type { Overrides } from "../workspace/configuration";
import type { Overview, Report } from "../workspace/report";
import type { DesignChoice, WitnessFormat } from "./protocol";

export interface WorkerStart {
  /** One cell, which holds the newest revision. A busy worker reads it to learn that its work is outdated. */
  readonly newestRevision: Int32Array;
}

export interface Change {
  /** The texts of open documents; null for one that was closed. */
  readonly texts?: readonly (readonly [file: string, text: string | null])[];
  readonly changedOnDisk?: readonly string[];
  readonly settings?: { readonly roots: readonly string[]; readonly overrides: Overrides };
}

export type Question =
  | { readonly about: "lastEdit" }
  | { readonly about: "witness"; readonly design: string; readonly witness: object; readonly format: WitnessFormat };

export type ToWorker =
  | ({ readonly kind: "change"; readonly revision: number } & Change)
  | ({ readonly kind: "question"; readonly id: number } & Question);

/** A mistake in the project's set-up. */
export interface SetUpProblem {
  readonly message: string;
  readonly span?: Span | undefined;
}

export type Result =
  | { readonly kind: "designs"; readonly designs: readonly DesignChoice[]; readonly problems: readonly SetUpProblem[] }
  | { readonly kind: "report"; readonly design: string; readonly report: Report }
  | { readonly kind: "overview"; readonly design: string; readonly overview: Overview }
  /** `findings` are those about no one design. */
  | { readonly kind: "settled"; readonly findings: Report["findings"] };

export type FromWorker =
  | ({ readonly revision: number } & Result)
  | { readonly kind: "answer"; readonly id: number; readonly text: string | null }
  | { readonly kind: "log"; readonly text: string };
