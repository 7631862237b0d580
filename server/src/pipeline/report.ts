// What the workspace tells its adapters about a design. All of it is plain data.
import type { Finding, RaceDetails, RuleName, Severity } from "../diagnostics/rules/finding";
import type { Span } from "../base/source/span";
import type { ObjectSummary, StructureNotes } from "./structure/summaries";

export interface ReportedFinding extends Finding {
  readonly severity: Severity;
  /** Tells it from the design's other findings, and stays the same when its line moves. */
  readonly key: string;
  /** Where it stands for a race of three processes or more: the finding of each two, its own first. */
  readonly pairs?: readonly ReportedFinding[] | undefined;
}

export interface ProcessCount {
  readonly total: number;
  /** Those that reach nothing unmodelled. */
  readonly analysed: number;
}

/** How far one design was searched. */
export interface DesignSummary {
  readonly root: string;
  /** The run, or the target where one source is built for several. */
  readonly run?: string | undefined;
  readonly hasMain: boolean;
  /** Whether `sc_main` came to `sc_start`. */
  readonly elaborated: boolean;
  /** Those that elaboration made, but for a clock's own. */
  readonly processes: number;
  /** The simulated time searched, as SystemC prints it. */
  readonly reached: string;
  /** Whether the program ended. */
  readonly finished: boolean;
  /** How far a run went on beyond that, which was searched only in windows. */
  readonly sampledUpTo?: string | undefined;
  /** The classes that were checked alone instead. */
  readonly modulesAlone: readonly string[];
  /** Each value that we made up, as a clause. */
  readonly assumptions: readonly string[];
}

/** The findings so far. Each report of one check supersedes the one before it. */
export interface Report {
  readonly findings: readonly ReportedFinding[];
  /** The rules that may still find more. */
  readonly pending: readonly RuleName[];
  /** The processes between which no race is left, though that rule is still pending. */
  readonly cleared?: readonly string[];
  /** The races that a comment or the configuration hides. */
  readonly silenced?: readonly RaceDetails[];
  /** Nothing more will come: the races have their conditions and their fixes. */
  readonly final: boolean;
  /** Undefined until they have been counted. */
  readonly processes: ProcessCount | undefined;
  readonly design?: DesignSummary | undefined;
}

/** Two segments that share state. */
export interface PairSummary {
  readonly processes: readonly [string, string];
  /** The names of the processes' functions, where they are defined. */
  readonly definitions: readonly [Span, Span];
  /** Where each segment starts: its definition, or a wait. */
  readonly segments: readonly [Span, Span];
  readonly variables: readonly string[];
  /** Why their order cannot matter, where that is proved; it completes "Safe: ...". */
  readonly safeBecause?: string | undefined;
}

export type UseRole = "drives" | "writes" | "calls" | "reads" | "notifies" | "cancels" | "waits" | "tests";

export interface Use {
  readonly role: UseRole;
  /** Undefined where the code allows it, and nothing shows that any process does it. */
  readonly process: string | undefined;
  /** The member function that is called. */
  readonly method?: string | undefined;
  /** The words that stand for the thing. */
  readonly span: Span;
  /** The name of what is called. `wait` stands for all that it waits for. */
  readonly verb?: Span | undefined;
  /** A call that is made on another port, and arrives here. */
  readonly isRemote?: boolean | undefined;
}

/** A channel, an event, a variable or an interface's port, with every process that touches it. */
export interface SharedThing {
  readonly name: string;
  readonly declaration?: Span | undefined;
  /** Of a signal, a FIFO or a lock: the declarations of the ports that lead to it. */
  readonly ports: readonly Span[];
  /** Of any other port, or a socket: what is at its far end. */
  readonly boundTo?: readonly { readonly name: string; readonly declaration: Span | undefined }[] | undefined;
  readonly uses: readonly Use[];
}

/** A call through an interface, and the functions that it arrives in. */
export interface ServedCall {
  /** The name after the arrow. */
  readonly span: Span;
  readonly subject: Span;
  readonly servers: readonly {
    readonly name: string;
    readonly definition: Span;
    readonly instances: readonly string[];
  }[];
}

/** What the editor's views, lenses and navigation show beside the findings. */
export interface Overview {
  readonly objects: readonly ObjectSummary[];
  readonly structure: StructureNotes;
  readonly pairs: readonly PairSummary[];
  readonly things: readonly SharedThing[];
  readonly calls: readonly ServedCall[];
}
