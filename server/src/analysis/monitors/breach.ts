// What a monitor finds in a run. Unlike a failure, it does not end the run.
import type { IrFunction, Site } from "../../ir/ir";
import type { Ticks } from "../../kernel/time";
import type { Attribute, SocketCall } from "../../model/monitored";

/** A statement of the user's, or a whole function. */
export type Place = Site | IrFunction;

export const isSite = (place: Place): place is Site => "node" in place;

/** Something that the model did. It has no place where only the library was running. */
export interface Deed {
  readonly place: Place | undefined;
  /** Of a function that has returned: the last thing that it did. */
  readonly lastSite?: Site | undefined;
  readonly process: string | undefined;
  readonly time: Ticks;
}

export interface Note {
  /** `sends the request`. */
  readonly text: string;
  readonly deed: Deed | undefined;
}

/** Both ends belong to it. */
export interface AddressRange {
  readonly start: bigint;
  readonly end: bigint;
}

/** How far a transaction has come on one hop. */
export type Stage = "request" | "accepted" | "response" | "done";

export type ProtocolProblem =
  | { readonly kind: "no status"; readonly isBlocking: boolean }
  | { readonly kind: "stale status"; readonly status: number }
  | { readonly kind: "status overwritten"; readonly from: number; readonly to: number }
  | { readonly kind: "stale address"; readonly address: bigint; readonly sent: bigint }
  | { readonly kind: "invalid attribute"; readonly attribute: Attribute }
  | { readonly kind: "attribute changed"; readonly attribute: Attribute }
  | { readonly kind: "attribute ignored"; readonly attribute: Attribute }
  | {
      readonly kind: "data changed";
      readonly isWrite: boolean;
      /** Nobody was seen to do it. */ readonly isInFlight?: true;
    }
  | { readonly kind: "payload in use" }
  | { readonly kind: "payload freed"; readonly wasHeld: boolean }
  | { readonly kind: "wrong path"; readonly phase: number; readonly isForward: boolean }
  | { readonly kind: "phase out of order"; readonly phase: number; readonly stage: Stage | undefined }
  | { readonly kind: "wrong update"; readonly phase: number; readonly answer: number }
  | { readonly kind: "accepted with a change"; readonly phase: number; readonly answer: number }
  | { readonly kind: "exclusion"; readonly phase: number }
  | { readonly kind: "delay shortened"; readonly by: Ticks; readonly isBlocking: boolean }
  | { readonly kind: "phase too early"; readonly phase: number; readonly by: Ticks }
  | { readonly kind: "waits"; readonly call: SocketCall }
  | { readonly kind: "debug count"; readonly count: number; readonly length: number }
  | { readonly kind: "unfinished"; readonly stage: Stage; readonly followsCompletion: boolean };

export type DmiProblem =
  | { readonly kind: "no pointer" }
  | { readonly kind: "no access" }
  | { readonly kind: "empty range"; readonly range: AddressRange }
  | { readonly kind: "address outside"; readonly range: AddressRange; readonly address: bigint }
  | { readonly kind: "beyond the memory"; readonly range: AddressRange; readonly bytes: number }
  | { readonly kind: "shifted"; readonly range: AddressRange; readonly by: bigint }
  | { readonly kind: "widened"; readonly range: AddressRange; readonly given: AddressRange }
  | { readonly kind: "beyond the window"; readonly range: AddressRange; readonly address: bigint }
  | { readonly kind: "other memory"; readonly range: AddressRange; readonly address: bigint }
  | { readonly kind: "not invalidated"; readonly range: AddressRange; readonly address: bigint }
  | { readonly kind: "read-only"; readonly address: bigint }
  | { readonly kind: "empty invalidation"; readonly range: AddressRange }
  | {
      readonly kind: "invalidation lost";
      readonly range: AddressRange;
      readonly passed: AddressRange | undefined;
      readonly holder: string | undefined;
    }
  | { readonly kind: "used after invalidation"; readonly address: bigint };

export interface Leak {
  readonly kind: "leak";
  readonly payloads: number;
}

export interface Skew {
  readonly kind: "skew";
  readonly signal: string;
  readonly clock: string;
  /** How many delta cycles the edge is late by; 0 where the signal changes too early. */
  readonly lag: number;
}

export interface Stranding {
  readonly kind: "stranded";
  readonly event: string;
  readonly due: Ticks;
  readonly waiter: string;
}

export interface Problems {
  "tlm-protocol": ProtocolProblem;
  "tlm-dmi": DmiProblem;
  "tlm-payload-leak": Leak;
  "clock-skew": Skew;
  "overridden-notification": Stranding;
}

export interface BreachOf<Rule extends keyof Problems> {
  readonly rule: Rule;
  readonly problem: Problems[Rule];
  /** The hierarchical name of the module that is to blame, where that is known. */
  readonly party: string | undefined;
  readonly culprit: Deed & { readonly place: Place };
  /** For a module alone: how many ticks of inputs it had had. */
  readonly ticks: number;
  /** What led to it. */
  readonly notes: readonly Note[];
}

export type Breach = BreachOf<keyof Problems>;

/** Alike for one fault, however a run comes to it. */
export const identityOfBreach = ({ problem, culprit: { place } }: Breach): string =>
  `${problem.kind} ${isSite(place) ? "site" : "function"} ${place.id}`;

export const processesOfBreach = ({ culprit, notes }: Breach): string[] =>
  [culprit, ...notes.map(({ deed }) => deed)].flatMap((deed) => deed?.process ?? []);

/** These say that something was not done, which code that we cannot see may well do. */
const OMISSIONS: readonly Breach["problem"]["kind"][] = [
  "no status",
  "stale status",
  "attribute ignored",
  "unfinished",
  "leak",
  "invalidation lost",
  "stranded",
];

export const isOmission = ({ problem }: Breach): boolean => OMISSIONS.includes(problem.kind);
