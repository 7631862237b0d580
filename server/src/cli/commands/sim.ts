// `deltalens sim`: runs the model, whose output and exit status become the command's.
import { simulate } from "../../design/simulate";
import type { ByteString } from "../../runtime/host";
import type { Machine } from "../../runtime/machine";
import { seedRandomness } from "../../statistics/randomness";
import type { Invocation } from "../invocation";
import { ModelHost, writingTo } from "../model-host";
import { UsageError } from "../terminal";

export interface Options {
  readonly seed?: number;
  readonly randomSeed?: number;
  readonly vcd?: string;
}

export function run(invocation: Invocation, { seed, randomSeed, vcd: vcdFile }: Options): number {
  const program = invocation.program();
  const host = new ModelHost(invocation.terminal);
  const args = invocation.project.configuration.arguments;
  const prepare = randomSeed === undefined ? undefined : (machine: Machine) => seedRandomness(machine, randomSeed);
  const start = (vcd?: (text: ByteString) => void) => {
    try {
      return simulate(program, { host, args, seed, vcd, prepare });
    } finally {
      host.flush();
    }
  };
  const result = vcdFile === undefined ? start() : writingTo(vcdFile, start);
  if (!result) throw new UsageError("there is no sc_main to run");
  if (result.problem) invocation.explain(result.problem);
  return result.status;
}
