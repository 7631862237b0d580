// `deltalens sim`: runs the model, whose output and exit status become the command's.
import { CheckedStart } from "../../kernel/elaboration/checked-start";
import { simulate } from "../../kernel/elaboration/simulate";
import type { ByteString } from "../../execution/host";
import type { Machine } from "../../execution/machine";
import { seedRandomness } from "../../analysis/statistics/randomness";
import { accessOf } from "../../pipeline/read-only-host";
import { readText } from "../files";
import type { Invocation } from "../invocation";
import { ModelHost } from "../model-host";
import { inputsOf, Output } from "../outputs";
import { UsageError } from "../terminal";
import { ToldMisuses } from "../told-misuses";

export interface Options {
  readonly seed?: number;
  readonly randomSeed?: number;
  readonly replay?: string;
  readonly vcd?: string;
  readonly checkMemory?: boolean;
  readonly native?: boolean;
}

/** What `simulate` is for the default order. */
async function replayer(file: string): Promise<typeof simulate> {
  const { replay } = await import("../../analysis/explore/replay");
  const { parseWitness, WitnessError } = await import("../../analysis/explore/witness");
  return (program, options) => {
    try {
      return replay(program, parseWitness(readText(file)), options);
    } catch (error) {
      throw error instanceof WitnessError ? new UsageError(`cannot replay ${file}. ${error.message}`) : error;
    }
  };
}

/** Only the run shows which files the model reads, such as a dump that holds its stimulus. */
function spareWhatIsRead(host: ModelHost, trace: Output): void {
  const readFile = host.readFile.bind(host);
  host.readFile = (path) => {
    trace.spare(host.locate(path));
    return readFile(path);
  };
}

export async function run(
  invocation: Invocation,
  { seed, randomSeed, replay, vcd: vcdFile, checkMemory = false, native }: Options,
): Promise<number> {
  if (native) return (await import("../native")).runNatively(invocation);
  const runModel = replay === undefined ? simulate : await replayer(replay);
  const { project } = invocation;
  const trace = vcdFile === undefined ? undefined : new Output(vcdFile, "trace", inputsOf(project));
  if (replay !== undefined) trace?.spare(replay);
  const program = invocation.program();
  // A witness fits only the files that the analysis found.
  const searched = replay === undefined ? [] : accessOf(invocation.design(), project.configuration).folders;
  const host = new ModelHost(invocation.modelTerminal, searched);
  if (trace) spareWhatIsRead(host, trace);
  const args = project.configuration.arguments;
  const prepare = randomSeed === undefined ? undefined : (machine: Machine) => seedRandomness(machine, randomSeed);
  const vcd = trace && ((text: ByteString) => trace.append(Buffer.from(text, "latin1")));
  const misuses = new ToldMisuses(invocation, program, () => host.flush());
  const checked = new CheckedStart((misuse) => misuses.tell(misuse), checkMemory);
  let result;
  try {
    result = runModel(program, { host, args, seed, vcd, prepare, checked });
  } finally {
    host.flush();
  }
  if (!result) throw new UsageError("there is no sc_main to run");
  // A run that ends in a failure of the model's is whole, and its trace is what the user is after.
  if (result.ending.kind !== "unmodelled" && result.ending.kind !== "budget") trace?.commit();
  if (result.problem) invocation.explain(result.problem);
  return result.status || misuses.status;
}
