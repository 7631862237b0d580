// The whole scheduler's intrinsics that the fast path calls without being left, and when it may.
//
// To such a call all that the fast path keeps is out of date, and no code of the model's may run.
import type { Intrinsic } from "../../execution/machine";
import type { IntrinsicName } from "../../model/intrinsics";
import { Process } from "../model";
import { type Fact, FACTS, PROCESS_FACTS, SETTINGS } from "../protocol";
import type { Handover } from "./handover";

interface KernelCall {
  /** Changes nothing where it says no. The call is then made again, off the fast path. */
  admits(handover: Handover, ...args: never[]): boolean;
  /** It needs the time, the status and the running process as they are. */
  readonly looks?: true;
  afterwards?(handover: Handover, ...args: never[]): void;
}

const ALWAYS: KernelCall = { admits: () => true };
const FACTS_OF_QUEUES: readonly Fact[] = ["pendingNow", "pendingLater", "ticksToPending", "nextTime"];

const KERNEL_CALLS: Partial<Record<IntrinsicName, KernelCall>> = {
  __dl_bind_count: ALWAYS,
  __dl_child: ALWAYS,
  __dl_current_scope: { ...ALWAYS, looks: true },
  __dl_enter_scope: ALWAYS,
  __dl_find: ALWAYS,
  __dl_leave_scope: ALWAYS,
  __dl_static_event: ALWAYS,
  __dl_simulation_fact: { looks: true, admits: (_, what: number) => !FACTS_OF_QUEUES.includes(FACTS[what]!) },
  __dl_process_fact: { admits: (_, __, what: number) => PROCESS_FACTS[what] !== "timedOut" },
  __dl_configure: { admits: (_, what: number) => SETTINGS[what] === "fixResolution" },
  __dl_unique_name: { looks: true, admits: ({ simulation: { library } }, stem: number) => library.text(stem) !== "" },
  __dl_deprecated: {
    admits: ({ simulation: { library } }, message: number) => library.deprecations.has(library.text(message)),
  },
  __dl_hold_process: {
    // The last handle of a process that has ended deletes it.
    admits({ simulation: { hierarchy } }, address: number, change: number) {
      const process = hierarchy.at(address);
      return !(process instanceof Process && process.terminated && process.handles + change <= 0);
    },
  },
  __dl_create_event: {
    // A name may be reported.
    admits: ({ simulation: { library }, hasRoomForEvent }, _, name: number, owner: number) =>
      owner === 0 && library.text(name) === "" && hasRoomForEvent,
    afterwards: (handover, address: number) => handover.adopt(handover.simulation.events.at(address)),
  },
  __dl_destroy_event: { admits: (handover, address: number) => handover.releases(address) },
};

/** What the fast path asks the heap where no loan serves. */
const PAST_LOANS: readonly IntrinsicName[] = ["__dl_allocate", "malloc", "__dl_allocated_count"];

export const isKernelCall = (name: IntrinsicName): boolean => name in KERNEL_CALLS;

/** What the fast path calls for an intrinsic, whose own implementation is `work`. */
export function onFastPath(name: IntrinsicName, work: Intrinsic, present: () => Handover): Intrinsic {
  if (name === "__dl_free") return (address: number) => present().loans.free(address);
  if (PAST_LOANS.includes(name)) return (...args) => present().loans.bypassing(work, args);
  const call = KERNEL_CALLS[name];
  if (!call) return work;
  return (...args) => {
    const handover = present();
    if (!call.admits(handover, ...args)) return handover.refuse();
    const result = call.looks ? handover.showing(work, args) : work(...args);
    call.afterwards?.(handover, ...args);
    return result;
  };
}
