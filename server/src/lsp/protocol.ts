// What the server says beyond the Language Server Protocol. The VS Code extension draws its views from these.
import type { Location } from "vscode-languageserver";
import type { OpenDesign } from "../editor/design-facts";
import type { Automaton } from "../export/automata/automaton";
import type { ObjectSummary, ProcessUses } from "../pipeline/structure/summaries";
import type { Meeting, Waveforms } from "../pipeline/waveforms";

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
  readonly run?: string;
  readonly lenses?: "all" | "races" | "none";
  readonly actionLenses?: boolean;
}

export interface Status {
  readonly state: "working" | "ready" | "failed";
  readonly total: number;
  readonly analysed: number;
  /** For each design, a sentence on how far it was searched. */
  readonly reach: readonly string[];
  /** How many places could not be analysed. */
  readonly obstacles: number;
}

export interface AnalysedDesign {
  readonly name: string;
  readonly location: Location;
  readonly total: number;
  readonly analysed: number;
  readonly reach: string | undefined;
  readonly sources: number;
  readonly flagsFrom: string;
  readonly modulesAlone: readonly string[];
  readonly assumptions: readonly string[];
}

/** The places that one cause keeps from being analysed. */
export interface Gap {
  readonly first: ViewNote;
  readonly advice: string | undefined;
  readonly others: readonly ViewNote[];
}

/** What the status page shows. */
export interface Coverage {
  readonly state: Status["state"];
  /** `action` is the button that takes it. */
  readonly nextStep: ViewNote & { readonly action?: "configure" | "findings" | "log" };
  readonly designs: readonly AnalysedDesign[];
  readonly gaps: readonly Gap[];
  readonly project?:
    | {
        readonly folder: string;
        readonly configuration: Location | undefined;
        readonly runs: OpenDesign["runs"];
        readonly chosenRun: string | undefined;
      }
    | undefined;
}

/** The `data` of a diagnostic. */
export interface DiagnosticData {
  /** It underlines a further place of a finding that has another diagnostic. */
  readonly isEcho: boolean;
}

/** Enough to name a design on a page, and on a command line. */
export type ViewDesign = Pick<OpenDesign, "name" | "root" | "run">;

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
  readonly uses?: Pick<ProcessUses, "reads" | "drives" | "calls"> | undefined;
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

/** Some lines that a fix changes. */
export interface Hunk {
  readonly location: Location;
  readonly lines: readonly { readonly kind: "same" | "removed" | "added"; readonly text: string }[];
}

export interface ViewFix {
  readonly title: string;
  readonly preferred?: boolean | undefined;
  /** It only hides the finding. */
  readonly silences?: boolean;
  readonly hunks: readonly Hunk[];
}

export interface RaceView {
  readonly id: string;
  readonly rule: string;
  readonly design: ViewDesign;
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
  readonly fixes: readonly ViewFix[];
  readonly isSeekingFixes: boolean;
  readonly whyNoFix?: string | undefined;
  /** Where it has a witness: the job that records its run. */
  readonly waveforms?: WaveformsJob | undefined;
}

/** What has become of a race that is no longer reported. */
export interface RaceFate {
  /** `unfound`: an analysis as good as the one that found it did not, but neither covered the whole design. */
  readonly kind: "gone" | "silenced" | "unfound" | "unknown";
  readonly reason: string;
  readonly location?: Location | undefined;
}

/** The race may have another `id` than was asked for, as after a rename. */
export type RaceAnswer = { readonly among: readonly { readonly id: string; readonly label: string }[] } & (
  { readonly race: RaceView } | { readonly race?: undefined; readonly fate: RaceFate }
);

export type WitnessFormat = "json" | "vcd";

export interface WaveformsJob {
  readonly kind: "waveforms";
  readonly design: string;
  readonly witness: object;
  readonly meeting: Meeting;
}

/** Work that a lens or a button starts. */
export type Job =
  | WaveformsJob
  | { readonly kind: "explore" | "verify"; readonly design: string }
  | { readonly kind: "automata"; readonly design: string; readonly processes: readonly string[] };

export interface ViewNote {
  readonly text: string;
  readonly location?: Location | undefined;
}

export interface TraceStep {
  readonly time: string;
  readonly delta: number;
  readonly process: string;
  readonly text: string;
  readonly value?: string | undefined;
  readonly location?: Location | undefined;
  /** Steps before it are left out. */
  readonly followsGap?: boolean;
  readonly fails?: boolean;
}

export interface Counterexample {
  /** The class that was checked alone. */
  readonly module?: string | undefined;
  readonly failure: ViewNote;
  /** Innermost first. */
  readonly callers: readonly ViewNote[];
  readonly inputs: readonly (ViewValue & { readonly origin: string; readonly location?: Location | undefined })[];
  readonly inputsLeftOut: number;
  readonly steps: readonly TraceStep[];
  /** The evaluation phases that leave the default order. */
  readonly phases: readonly { readonly delta: number; readonly order: readonly string[] }[];
  readonly output: string;
  readonly witness: object;
  readonly waveforms: Waveforms;
}

export interface SearchResult {
  readonly kind: "search";
  readonly design: ViewDesign;
  readonly verdict: "safe" | "unsafe" | "unknown" | "complete" | "incomplete" | "fails";
  readonly summary: string;
  readonly notes: readonly ViewNote[];
  /** The distinct texts that `sc_main` prints in the explored runs. */
  readonly outputs: readonly string[];
  readonly counterexamples: readonly Counterexample[];
}

export type ViewAutomaton = Automaton<Location>;

export type JobResult =
  | SearchResult
  | ({ readonly kind: "waveforms" } & Waveforms)
  | { readonly kind: "automata"; readonly design: string; readonly automata: readonly ViewAutomaton[] }
  | { readonly kind: "refusal"; readonly reason: string };

/** By method: the parameters and the result. */
export interface Requests {
  "deltalens/designs": [object, ListedDesign[]];
  "deltalens/hierarchy": [{ design: string }, Hierarchy | null];
  /** `among` are the other races of the lens that was clicked. */
  "deltalens/race": [{ id: string; among?: readonly string[] }, RaceAnswer];
  /** Has the editor apply one of a race's fixes, and says whether it did. */
  "deltalens/applyFix": [{ id: string; title: string }, boolean];
  /** `uri` is that of the document in front. */
  "deltalens/coverage": [{ uri?: string | undefined }, Coverage];
  /** It can be cancelled. Until it ends, `$/progress` brings lines of text under the `token`. */
  "deltalens/job": [{ job: Job; token: string }, JobResult];
  "deltalens/lastEdit": [object, string];
}

/** A design has a new hierarchy. It comes well before the server is ready. */
export const HIERARCHY_NOTIFICATION = "deltalens/hierarchyChanged";
export const STATUS_NOTIFICATION = "deltalens/status";
