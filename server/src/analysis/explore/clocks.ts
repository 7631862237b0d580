// Tells an `sc_clock`, which goes on by itself, from the signals that processes drive.
import { QUIET } from "../../execution/memory";
import { hasTag } from "../../ir/layout";
import type { SimObject } from "../../kernel/model";
import type { Simulation } from "../../kernel/simulation";

export const isClock = ({ machine: { program, memory } }: Simulation, { address }: SimObject): boolean =>
  hasTag(program.tableById(memory.pointer(address, QUIET))?.dynamicType, "clock");
