// A design's structure as plain data, which the views and `hierarchy` show.
import type { Span } from "../../base/source/span";
import type { Flow } from "../../kernel/elaboration/connections";

export interface PortSummary extends Flow {
  /** What its author bound it to: ports further out, exports, sockets or channels. A target leaves out its initiators. */
  readonly links: readonly string[];
  /** The channels behind those, or the sockets at the far end. */
  readonly ends: readonly string[];
  /** It is `open` where its module is checked alone, and `unknown` where elaboration stopped before it was bound. */
  readonly state: "bound" | "unbound" | "open" | "unknown";
  /** Its ends lie behind it, within its module. */
  readonly isExport: boolean;
}

/** One item of a process's static sensitivity. */
export interface Trigger {
  /** `clk.pos()`. */
  readonly text: string;
  /** The port or channel. */
  readonly source?: string | undefined;
}

export interface Mark {
  readonly text: "checked alone" | "not built";
  /** A sentence. */
  readonly reason: string;
}

/** An `sc_object`. Others are referred to by their `name`. */
export interface ObjectSummary {
  /** As `sc_object::name()` gives it. */
  readonly name: string;
  readonly parent?: string | undefined;
  /** What the source calls it, within its parent. */
  readonly label: string;
  /** Exports and sockets are ports too. */
  readonly role: "module" | "port" | "signal" | "channel" | "process" | "other";
  /** `sc_signal<bool>`, or `SC_THREAD`. */
  readonly type: string;
  /** Its declaration. */
  readonly span: Span;
  /** A module's class, or a process's function. */
  readonly definition?: Span | undefined;
  /** Of a signal, or of a port that is bound to one. */
  readonly duty?: "clock" | "reset" | undefined;
  readonly port?: PortSummary | undefined;
  readonly triggers?: readonly Trigger[] | undefined;
  readonly mark?: Mark | undefined;
}

/** What a process's code may do with the design's objects. */
export interface ProcessUses {
  readonly name: string;
  readonly definition: Span | undefined;
  /** The name of its function, where it was spawned without one of its own. */
  readonly label: string | undefined;
  /** These two are signals, or the ports through which it sees them. */
  readonly reads: readonly string[];
  readonly drives: readonly string[];
  /** The ports and channels of its own module whose functions it calls. */
  readonly calls: readonly string[];
}

/** What changes with any edit, while the objects stay. */
export interface StructureNotes {
  /** Those of the design that are open. */
  readonly files: readonly string[];
  readonly note: string | undefined;
  readonly uses: readonly ProcessUses[];
}
