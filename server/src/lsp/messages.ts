// What the protocol's thread and the workers say to each other.
import type { WorkspaceSettings } from "../editor/open-designs";
import type { Change, Result } from "../editor/workspace";
import type { Overview } from "../pipeline/report";
import type { DocumentsState } from "./documents";
import type { Landmarks } from "./landmarks";
import type { Job, JobResult, ViewDesign } from "./protocol";

export type AnalysisResult =
  | Exclude<Result, { kind: "overview" }>
  /** A large design has many objects, which are left out where they are as they were last sent. */
  | {
      readonly kind: "overview";
      readonly design: string;
      readonly overview: Omit<Overview, "objects">;
      readonly objects?: Overview["objects"] | undefined;
    }
  | { readonly kind: "landmarks"; readonly design: string; readonly landmarks: Landmarks };

export interface WorkerStart {
  /** One cell, which holds the newest revision. A busy worker reads it to learn that its work is outdated. */
  readonly newestRevision: Int32Array;
}

export type Question =
  | { readonly about: "lastEdit" }
  /** The fixes come in a report, and the answer after it. */
  | { readonly about: "fixes"; readonly keys: readonly string[] };

export type ToWorker =
  | ({ readonly kind: "change"; readonly revision: number } & Change)
  | ({ readonly kind: "question"; readonly id: number } & Question);

export type FromWorker =
  | ({ readonly revision: number } & AnalysisResult)
  | { readonly kind: "answer"; readonly id: number; readonly text: string | null }
  /** The worker has taken in a change. */
  | { readonly kind: "alive" }
  /** Something that the analysis has read is no longer so. The worker waits to be told of it as a change. */
  | { readonly kind: "changedOnDisk"; readonly paths: readonly string[] }
  | { readonly kind: "log"; readonly text: string };

/** The editor's open documents and settings. */
export interface EditorState {
  readonly texts: readonly (readonly [file: string, text: string])[];
  readonly settings: WorkspaceSettings;
}

export interface JobStart {
  readonly job: Job;
  readonly design: ViewDesign;
  readonly documents: DocumentsState;
  readonly settings: WorkspaceSettings;
}

export type FromJob = JobResult | { readonly kind: "progress"; readonly text: string };

export const DESIGN_CLOSED: JobResult = { kind: "refusal", reason: "No open file belongs to this design any more." };
