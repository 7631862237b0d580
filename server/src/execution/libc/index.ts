// Installs the intrinsics that the model of the C and C++ libraries stands on.
import { type IntrinsicName, type KernelKind, namesOfKind, type OfKind } from "../../model/intrinsics";
import type { BuiltinName } from "../builtins";
import { yamlIntrinsics } from "../libraries/yaml";
import type { Implementations, Machine } from "../machine";
import { fileTreeIntrinsics, installFileTree } from "./file-tree";
import { fileIntrinsics, installFiles } from "./files";
import { hostThreadIntrinsics } from "./host-threads";
import { mathIntrinsics } from "./math";
import { processIntrinsics } from "./process";
import { randomIntrinsics } from "./random";
import { stdioIntrinsics } from "./stdio";
import { streamIntrinsics } from "./streams";
import { stringIntrinsics } from "./strings";
import { timeIntrinsics } from "./time";
import { typeInfoIntrinsics } from "./type-info";

/** Compiled code leaves out the calls of an intrinsic that is this. */
export const nothing = (): number => 0;

/** With these in place no iterator gets a ticket. The iterator checker replaces them. */
const UNTRACKED = Object.fromEntries(namesOfKind("tracking").map((name) => [name, nothing])) as Record<
  OfKind<"tracking">,
  typeof nothing
>;

/** What a constant expression may call. */
export function pureIntrinsics(machine: Machine): Implementations<OfKind<"math" | "bytes" | "tracking">> {
  return { ...stringIntrinsics(machine), ...mathIntrinsics(machine), ...UNTRACKED };
}

type LibcName = Exclude<IntrinsicName, BuiltinName | OfKind<KernelKind | "fast path">>;

export function installLibc(machine: Machine): void {
  const tree = installFileTree(machine);
  const files = installFiles(machine, tree);
  machine.define({
    ...pureIntrinsics(machine),
    ...fileTreeIntrinsics(machine, tree),
    ...fileIntrinsics(machine, files),
    ...stdioIntrinsics(machine, files),
    ...streamIntrinsics(machine, files),
    ...randomIntrinsics(machine),
    ...timeIntrinsics(machine),
    ...processIntrinsics(machine),
    ...hostThreadIntrinsics(machine),
    ...typeInfoIntrinsics(machine),
    ...yamlIntrinsics(machine),
  } satisfies Implementations<LibcName>);
}
