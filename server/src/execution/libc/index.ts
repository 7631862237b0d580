// Installs the intrinsics that the model of the C and C++ libraries stands on.
import type { Machine } from "../machine";
import { installFiles } from "./files";
import { installHostThreads } from "./host-threads";
import { installMath } from "./math";
import { installProcess } from "./process";
import { installRandom } from "./random";
import { installStdio } from "./stdio";
import { installStreams } from "./streams";
import { installStrings } from "./strings";
import { installTime } from "./time";
import { installTypeInfo } from "./type-info";

/** Compiled code leaves out the calls of an intrinsic that is this. */
export const nothing = (): number => 0;

/** With these in place no iterator gets a ticket. The iterator checker replaces them. */
const UNTRACKED = {
  __dl_track_slots: nothing,
  __dl_track_change: nothing,
  __dl_track_step: nothing,
  __dl_track_nodes: nothing,
  __dl_track_departure: nothing,
  __dl_track_rehash: nothing,
  __dl_track_use: nothing,
  __dl_track_pair: nothing,
  __dl_track_argument: nothing,
  __dl_track_missing: nothing,
  __dl_track_swap: nothing,
  __dl_track_destruction: nothing,
  __dl_track_release: nothing,
};

export type TrackingIntrinsic = keyof typeof UNTRACKED;

/** What a constant expression may call. */
export function installPureLibc(machine: Machine): void {
  installStrings(machine);
  installMath(machine);
  machine.define(UNTRACKED);
}

export function installLibc(machine: Machine): void {
  const files = installFiles(machine);
  installStdio(machine, files);
  installStreams(machine, files);
  installPureLibc(machine);
  installRandom(machine);
  installTime(machine);
  installProcess(machine);
  installHostThreads(machine);
  installTypeInfo(machine);
}
