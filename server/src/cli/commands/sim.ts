// `deltalens sim`: runs the model, whose output and exit status become the command's.
import { simulate } from "../../design/simulate";
import type { ByteString } from "../../runtime/host";
import type { Machine } from "../../runtime/machine";
import { seedRandomness } from "../../statistics/randomness";
import { readText, writingTo } from "../files";
import type { Invocation } from "../invocation";
import { ModelHost } from "../model-host";
import { UsageError } from "../terminal";

export interface Options {
  readonly seed?: number;
  readonly randomSeed?: number;
  readonly replay?: string;
  readonly vcd?: string;
  readonly native?: boolean;
}

/** What `simulate` is for the default order. */
async function replayer(file: string): Promise<typeof simulate> {
  const { replay } = await import("../../explore/replay");
  const { parseWitness, WitnessError } = await import("../../explore/witness");
  return (program, options) => {
    try {
      return replay(program, parseWitness(readText(file)), options);
    } catch (error) {
      throw error instanceof WitnessError ? new UsageError(`cannot replay ${file}. ${error.message}`) : error;
    }
  };
}

export async function run(
  invocation: Invocation,
  { seed, randomSeed, replay, vcd: vcdFile, native }: Options,
): Promise<number> {
  if (native) return (await import("../native")).runNatively(invocation);
  const runModel = replay === undefined ? simulate : await replayer(replay);
  const program = invocation.program();
  const host = new ModelHost(invocation.terminal);
  const args = invocation.project.configuration.arguments;
  const prepare = randomSeed === undefined ? undefined : (machine: Machine) => seedRandomness(machine, randomSeed);
  const start = (vcd?: (text: ByteString) => void) => {
    try {
      return runModel(program, { host, args, seed, vcd, prepare });
    } finally {
      host.flush();
    }
  };
  const result = vcdFile === undefined ? start() : writingTo(vcdFile, start);
  if (!result) throw new UsageError("there is no sc_main to run");
  if (result.problem) invocation.explain(result.problem);
  return result.status;
}
