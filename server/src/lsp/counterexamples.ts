// A failing run, as the trace view shows it.
import { DEFAULT_STEPS } from "../analysis/explore/budgets";
import type { ModelFailure } from "../analysis/explore/failures";
import { replay } from "../analysis/explore/replay";
import { DEFAULT_SCHEDULE } from "../analysis/explore/schedule";
import type { Witness } from "../analysis/explore/witness";
import { readerOf } from "../execution/file-reader";
import { decodeText } from "../execution/host";
import type { Node } from "../frontend/syntax/ast";
import { problemOf } from "../kernel/elaboration/simulate";
import { tellFailingRun } from "../pipeline/failing-run";
import type { LiveDesign } from "../pipeline/live-design";
import { userSpan } from "../pipeline/places";
import { waveformsOf } from "../pipeline/waveforms";
import type { Documents } from "./documents";
import type { Counterexample, ViewNote } from "./protocol";

/** Of a longer output the end is kept, which is nearest to the failure. */
const LONGEST_OUTPUT = 4000;

export const tail = (text: string): string => (text.length > LONGEST_OUTPUT ? `…${text.slice(-LONGEST_OUTPUT)}` : text);

export function noteAt(documents: Documents, text: string, node: Node | undefined): ViewNote {
  const span = userSpan(node);
  return { text, location: span && documents.location(span, documents.snapshot) };
}

function outputOf({ program, host, configuration }: LiveDesign, witness: Witness): string {
  let output = "";
  const write = (_stream: unknown, text: string) => void (output = (output + text).slice(-2 * LONGEST_OUTPUT));
  replay(program, witness, { host: { ...readerOf(host), write }, args: configuration.arguments });
  return tail(decodeText(output));
}

/** A search may have left the default order for no reason, which would send the reader looking for a race. */
function simplified({ program, host, configuration }: LiveDesign, failure: ModelFailure, witness: Witness): Witness {
  if (witness.schedule.phases.length === 0 || witness.delays) return witness;
  const plain = { ...witness, schedule: DEFAULT_SCHEDULE };
  const options = {
    host: { ...readerOf(host), write: () => undefined },
    args: configuration.arguments,
    steps: DEFAULT_STEPS,
  };
  const [found, wanted] = [replay(program, plain, options)?.problem, problemOf(failure)];
  return found && found.node === wanted?.node && found.message === wanted?.message ? plain : witness;
}

export function counterexampleOf(
  live: LiveDesign,
  documents: Documents,
  failure: ModelFailure,
  found: Witness,
): Counterexample {
  const witness = simplified(live, failure, found);
  const located = <T>({ node, ...rest }: T & { node: Node | undefined }) => ({
    ...rest,
    location: noteAt(documents, "", node).location,
  });
  const { message, node } = problemOf(failure)!;
  const { callSites, process } = failure.kind === "error" ? failure.error : failure;
  const output = outputOf(live, witness);
  const { inputs, inputsLeftOut, steps, endsAt, variables } = tellFailingRun(live, witness);
  const last = { ...endsAt, process: decodeText(process?.name ?? "sc_main"), text: "fails here", fails: true, node };
  return {
    module: witness.module,
    failure: noteAt(documents, message, node),
    callers: [...new Set(callSites)]
      .slice(1)
      .map((site) => noteAt(documents, `called from ${site.owner.name}`, site.node)),
    inputs: inputs.map(located),
    inputsLeftOut,
    steps: [...steps.map(located), located(last)],
    phases: witness.schedule.phases,
    output,
    witness,
    waveforms: waveformsOf(live, witness, variables, () => undefined),
  };
}
