// What the server says beyond the Language Server Protocol. The VS Code extension draws its views from these.
import type { Location } from "vscode-languageserver";
import type { Automaton } from "../export/automata/automaton";
import type { ObjectSummary, ProcessUses } from "../pipeline/structure/summaries";

/** Commands that lenses and hovers name. An editor that sets `views` implements them. */
export const SHOW_RACE = "deltalens.showRace";
export const REVEAL = "deltalens.reveal";
export const RUN_JOB = "deltalens.runJob";

export interface InitializationOptions {
  readonly views?: boolean;
  readonly settings?: EditorSettings;
}

/** The `deltalens` section of the editor's settings. */
export interface EditorSettings {
  readonly includePath?: readonly string[];
  readonly defines?: readonly string[];
  readonly compileCommands?: string;
  readonly lenses?: "all" | "races" | "none";
  readonly actionLenses?: boolean;
}

export interface Status {
  readonly state: "working" | "ready" | "failed";
  readonly total: number;
  readonly analysed: number;
  /** For each design, a sentence on how far it was searched. */
  readonly reach: readonly string[];
  readonly obstacles: readonly { readonly message: string; readonly location: Location }[];
}

export interface DesignChoice {
  readonly id: string;
  readonly name: string;
}

export interface ListedDesign extends DesignChoice {
  /** The URIs of the open documents that are part of it. None until it has been elaborated. */
  readonly documents: readonly string[];
}

export interface HierarchyEntry extends Omit<ObjectSummary, "span" | "definition"> {
  /** An object's declaration, and a process's function. */
  readonly location: Location;
  /** A module's class. */
  readonly classLocation?: Location | undefined;
  readonly uses?: Omit<ProcessUses, "name" | "definition"> | undefined;
  /** The messages of the warnings and errors about this very object. */
  readonly findings: readonly string[];
}

export interface Hierarchy {
  /** Modules first. */
  readonly entries: readonly HierarchyEntry[];
  /** A sentence, where the entries are not all that `sc_main` builds. */
  readonly note?: string | undefined;
  readonly races: readonly {
    readonly id: string;
    readonly processes: readonly [string, string];
    readonly variables: readonly string[];
  }[];
}

export interface ViewValue {
  readonly name: string;
  readonly value: string;
}

export interface ViewStep {
  readonly process?: string | undefined;
  readonly text: string;
  readonly location?: Location | undefined;
  readonly writes?: ViewValue | undefined;
}

export interface ViewOrder {
  readonly first: string;
  readonly steps: readonly ViewStep[];
  readonly after: readonly ViewValue[];
}

export interface RaceView {
  readonly id: string;
  readonly message: string;
  readonly variables: readonly string[];
  readonly processes: readonly { readonly name: string; readonly location: Location }[];
  /** A sentence, which `predicate` completes where there is one. */
  readonly condition: string;
  readonly predicate?: string | undefined;
  /** In a race of more than two processes, the condition of each two. */
  readonly pairs?: readonly { readonly words: string; readonly predicate?: string }[] | undefined;
  /** The exact condition, where `predicate` is a shorter one that suffices. */
  readonly exactlyWhen?: string | undefined;
  readonly trace?:
    | {
        readonly time: string;
        readonly delta: number;
        readonly inputs: readonly ViewValue[];
        readonly before: readonly ViewValue[];
        readonly orders: readonly ViewOrder[];
        readonly consequence?: string | undefined;
      }
    | undefined;
  readonly fixes: readonly string[];
  readonly whyNoFix?: string | undefined;
  readonly hasWitness: boolean;
}

export type WitnessFormat = "json" | "vcd";

/** Work that a lens starts. */
export type Job =
  | { readonly kind: "explore" | "verify"; readonly design: string }
  | { readonly kind: "automata"; readonly design: string; readonly processes: readonly string[] };

export interface ViewNote {
  readonly text: string;
  readonly location?: Location | undefined;
}

export interface Counterexample {
  readonly failure: ViewNote;
  /** Innermost first. */
  readonly callers: readonly ViewNote[];
  readonly inputs: readonly ViewValue[];
  /** The evaluation phases that leave the default order. */
  readonly phases: readonly { readonly delta: number; readonly order: readonly string[] }[];
  readonly output: string;
  readonly files: Readonly<Record<WitnessFormat, string>>;
}

export interface SearchResult {
  readonly kind: "search";
  readonly verdict: "safe" | "unsafe" | "unknown" | "complete" | "incomplete" | "fails";
  readonly summary: string;
  readonly notes: readonly ViewNote[];
  /** The distinct texts that `sc_main` prints in the explored runs. */
  readonly outputs: readonly string[];
  readonly counterexamples: readonly Counterexample[];
}

export interface ViewAutomaton extends Omit<Automaton, "states"> {
  /** The first is where the process starts. */
  readonly states: readonly { readonly label: string; readonly location?: Location | undefined }[];
}

export type JobResult =
  | SearchResult
  | { readonly kind: "automata"; readonly design: string; readonly automata: readonly ViewAutomaton[] }
  | { readonly kind: "refusal"; readonly reason: string };

/** By method: the parameters and the result. */
export interface Requests {
  "deltalens/designs": [object, ListedDesign[]];
  "deltalens/hierarchy": [{ design: string }, Hierarchy | null];
  "deltalens/race": [{ id: string }, RaceView | null];
  "deltalens/witness": [{ id: string; format: WitnessFormat }, string | null];
  /** It can be cancelled. Until it ends, `$/progress` brings lines of text under the `token`. */
  "deltalens/job": [{ job: Job; token: string }, JobResult];
  "deltalens/lastEdit": [object, string];
}

/** A design has a new hierarchy. It comes well before the server is ready. */
export const HIERARCHY_NOTIFICATION = "deltalens/hierarchyChanged";
export const STATUS_NOTIFICATION = "deltalens/status";
