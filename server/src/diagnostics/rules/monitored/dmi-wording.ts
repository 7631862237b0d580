// The messages of `tlm-dmi`.
import type { AddressRange, DmiProblem } from "../../../analysis/monitors/breach";
import { overlap } from "../../../analysis/monitors/tlm/grants";
import { decodeText } from "../../../execution/host";
import type { Words } from "./breaches";
import { hex } from "./protocol-wording";

const rangeText = ({ start, end }: AddressRange): string => `${hex(start)} to ${hex(end)}`;

export function dmiMessage(problem: DmiProblem, { who, when }: Words): string {
  const grants = "range" in problem ? `${who} grants DMI for ${rangeText(problem.range)} ${when}` : "";
  switch (problem.kind) {
    case "no pointer":
      return `${who} grants DMI with a null pointer, ${when}.`;
    case "no access":
      return `${who} grants DMI and allows neither reading nor writing, ${when}.`;
    case "empty range":
      return `${grants}, a range that ends before it starts.`;
    case "address outside":
      return `${grants}, which leaves out the address that was asked for, ${hex(problem.address)}. A range must be in the caller's addresses.`;
    case "beyond the memory":
      return `${grants}, but only ${problem.bytes} bytes lie behind its pointer. The end address is that of the last byte.`;
    case "shifted":
      return `${grants}, which is ${problem.by < 0n ? -problem.by : problem.by} bytes off the region that it was given. An interconnect must translate the range back as it has translated the address, and move the pointer where it clips the start.`;
    case "widened":
      return `${grants}, which is more than the ${rangeText(problem.given)} that it was given. An interconnect may only narrow a range.`;
    case "beyond the window":
      return `${grants}, but does not route ${hex(problem.address)} to that place in the target. An interconnect must clip the range to the target's window.`;
    case "other memory":
      return `${grants}, but at ${hex(problem.address)} the pointer leads to other bytes than transport reads. It must point to the byte at the start address.`;
    case "empty invalidation":
      return `${who} invalidates DMI for ${rangeText(problem.range)} ${when}, a range that ends before it starts.`;
    case "not invalidated":
      return `${who} leaves its DMI region ${rangeText(problem.range)} in force, although ${when} transport reads other memory at ${hex(problem.address)}. It must call invalidate_direct_mem_ptr when its mapping changes.`;
    case "read-only":
      return `${who} writes to ${hex(problem.address)} through a DMI region that allows only reading, ${when}. It must ask is_write_allowed() first.`;
    case "invalidation lost": {
      const { passed, range, holder } = problem;
      const left = `${holder === undefined ? "an initiator" : `'${decodeText(holder)}'`} keeps the region ${rangeText(range)}`;
      if (passed && !overlap(passed, range))
        return `${who} passes an invalidation on as ${rangeText(passed)} ${when}, so ${left}. It must translate the range back.`;
      return `${who} does not pass on the invalidation that it gets ${when}${passed ? " to every initiator" : ""}, so ${left}.`;
    }
    case "used after invalidation":
      return `${who} uses a DMI pointer for ${hex(problem.address)} after its invalidation, ${when}. It must drop the region in invalidate_direct_mem_ptr, and ask again.`;
  }
}
