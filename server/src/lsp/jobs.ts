// What the lenses' jobs do with a design, and their results as the views show them.
import { problemOf } from "../kernel/elaboration/simulate";
import { EXPLORE_STEPS } from "../analysis/explore/exhaustive";
import type { ModelFailure } from "../analysis/explore/failures";
import { replay } from "../analysis/explore/replay";
import type { Witness } from "../analysis/explore/witness";
import type { Program } from "../ir/ir";
import { readerOf } from "../execution/file-reader";
import { decodeText } from "../execution/host";
import type { Node } from "../frontend/syntax/ast";
import { scopeText } from "../analysis/verify/scope";
import type { Verdict } from "../analysis/verify/verify";
import type { LiveDesign } from "../pipeline/live-design";
import { userSpan } from "../pipeline/places";
import { countsOf, exploreDesign, verifyDesign } from "../pipeline/searches";
import { witnessJson, witnessVcd } from "../pipeline/witness-text";
import { counted } from "../pipeline/wording";
import { automata } from "./automata";
import type { Documents } from "./documents";
import type { Counterexample, Job, JobResult, ViewNote, ViewValue } from "./protocol";

const MOST_OUTPUTS = 20;
/** Of a longer output the end is kept, which is nearest to the failure. */
const LONGEST_OUTPUT = 4000;

const tail = (text: string) => (text.length > LONGEST_OUTPUT ? `…${text.slice(-LONGEST_OUTPUT)}` : text);

function inputsOf({ draws = [], results = [], initial = [], inputs = [] }: Witness): ViewValue[] {
  return [
    ...initial.map(({ object, offset, value }) => ({ name: `member at byte ${offset} of ${object}`, value })),
    ...draws.map((value, index) => ({ name: `rand() #${index + 1}`, value: String(value) })),
    ...results.map((value, index) => ({ name: `undefined function, call #${index + 1}`, value })),
    ...inputs.map(({ tick, port, value }) => ({ name: `${port} from tick ${tick}`, value })),
  ];
}

export class DesignJobs {
  constructor(
    private readonly live: LiveDesign,
    private readonly documents: Documents,
    private readonly progress: (text: string) => void,
  ) {}

  run(job: Job): JobResult | Promise<JobResult> {
    if (job.kind === "automata") return automata(this.live, this.documents, job.processes);
    this.live.update();
    const { program } = this.live;
    return job.kind === "explore" ? this.explore(program) : this.verify(program);
  }

  private explore(program: Program): JobResult {
    const explored = exploreDesign(this.live, program, {
      reduction: "predicates",
      steps: EXPLORE_STEPS,
      poll: (count) => this.progress(counted(count, "schedule")),
    });
    if (!explored) return { kind: "refusal", reason: "There is no sc_main to run." };
    const { outputs, failures, obstacles, complete, drew } = explored;
    const notes = obstacles.map(({ process, reason, node }) =>
      this.note(`Cannot follow '${process ?? "sc_main"}': ${reason}.`, node),
    );
    if (!complete && obstacles.length === 0)
      notes.push({ text: "Stopped at a run that does not end, or at the budget of steps." });
    if (drew) notes.push({ text: "The random numbers are those of one seed." });
    if (outputs.length > MOST_OUTPUTS) notes.push({ text: `${MOST_OUTPUTS} of ${outputs.length} outputs are shown.` });
    return {
      kind: "search",
      verdict: failures.length > 0 ? "fails" : complete ? "complete" : "incomplete",
      summary: `${countsOf(explored)}.`,
      notes,
      outputs: outputs.some((output) => output !== "") ? outputs.slice(0, MOST_OUTPUTS).map(tail) : [],
      counterexamples: failures.map(({ ending, witness }) => this.counterexample(program, ending, witness)),
    };
  }

  private async verify(program: Program): Promise<JobResult> {
    const verdicts = await verifyDesign(this.live, program, { progress: this.progress });
    if (verdicts.length === 0) return { kind: "refusal", reason: "There is no sc_main and no module to verify." };
    const notes = verdicts.flatMap((verdict) => this.notesOn(verdict));
    const counterexamples = verdicts.flatMap((each) =>
      each.verdict === "unsafe" && !("property" in each.fault)
        ? this.counterexample(program, each.fault, each.witness)
        : [],
    );
    const found = { kind: "search", notes, outputs: [], counterexamples } as const;
    if (verdicts.some(({ verdict }) => verdict === "unsafe"))
      return { ...found, verdict: "unsafe", summary: "Some schedule or input makes the model fail." };
    const scopes = verdicts.flatMap((each) => (each.verdict === "safe" ? each.scope : []));
    if (scopes.length === verdicts.length) {
      const summary = "No schedule and no input makes the model fail.";
      return { ...found, verdict: "safe", summary, notes: scopeText(scopes).map((text) => ({ text })) };
    }
    return { ...found, verdict: "unknown", summary: "There is neither a proof nor a failing run." };
  }

  private notesOn(verdict: Verdict): ViewNote[] {
    if (verdict.verdict !== "unknown") return [];
    const { bound, obstacles } = verdict;
    return [
      { text: `No run fails in the first ${bound.delta} delta cycles (up to ${bound.time}).` },
      ...obstacles.map(({ reason, node }) => this.note(`No proof is possible: ${reason}.`, node)),
      ...(obstacles.length === 0 ? [{ text: "The budget ran out; deltalens verify --steps raises it." }] : []),
    ];
  }

  private counterexample(program: Program, failure: ModelFailure, witness: Witness): Counterexample {
    const { host, configuration } = this.live;
    const { message, node } = problemOf(failure)!;
    const { callSites } = failure.kind === "error" ? failure.error : failure;
    let output = "";
    const write = (_stream: unknown, text: string) => void (output = (output + text).slice(-2 * LONGEST_OUTPUT));
    replay(program, witness, { host: { ...readerOf(host), write }, args: configuration.arguments });
    return {
      failure: this.note(message, node),
      callers: [...new Set(callSites)].slice(1).map((site) => this.note(`called from ${site.owner.name}`, site.node)),
      inputs: inputsOf(witness),
      phases: witness.schedule.phases,
      output: tail(decodeText(output)),
      files: { json: witnessJson(witness), vcd: witnessVcd(this.live, witness) },
    };
  }

  private note(text: string, node: Node | undefined): ViewNote {
    const span = userSpan(node);
    return { text, location: span && this.documents.location(span, this.documents.snapshot) };
  }
}
