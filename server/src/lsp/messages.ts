// What the protocol's thread and the analysis worker say to each other.
import type { Change, Result } from "../workspace/workspace";
import type { WitnessFormat } from "./protocol";

export interface WorkerStart {
  /** One cell, which holds the newest revision. A busy worker reads it to learn that its work is outdated. */
  readonly newestRevision: Int32Array;
}

export type Question =
  | { readonly about: "lastEdit" }
  | { readonly about: "witness"; readonly design: string; readonly witness: object; readonly format: WitnessFormat };

export type ToWorker =
  | ({ readonly kind: "change"; readonly revision: number } & Change)
  | ({ readonly kind: "question"; readonly id: number } & Question);

export type FromWorker =
  | ({ readonly revision: number } & Result)
  | { readonly kind: "answer"; readonly id: number; readonly text: string | null }
  /** The worker has taken in a change. */
  | { readonly kind: "alive" }
  | { readonly kind: "log"; readonly text: string };
