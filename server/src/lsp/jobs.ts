// What the lenses' jobs do with a design, and their results as the views show them.
import { EXPLORE_STEPS } from "../analysis/explore/exhaustive";
import type { Witness } from "../analysis/explore/witness";
import { scopeText } from "../analysis/verify/scope";
import type { Verdict } from "../analysis/verify/verify";
import type { Node } from "../frontend/syntax/ast";
import type { Program } from "../ir/ir";
import type { LiveDesign } from "../pipeline/live-design";
import { countsOf, exploreDesign, verifyDesign } from "../pipeline/searches";
import { variablesOfRace, waveformsOf } from "../pipeline/waveforms";
import { counted } from "../pipeline/wording";
import { automata } from "./automata";
import { counterexampleOf, noteAt, tail } from "./counterexamples";
import type { Documents } from "./documents";
import type { Job, JobResult, ViewDesign, ViewNote, WaveformsJob } from "./protocol";

const MOST_OUTPUTS = 20;

export class DesignJobs {
  constructor(
    private readonly live: LiveDesign,
    private readonly design: ViewDesign,
    private readonly documents: Documents,
    private readonly progress: (text: string) => void,
  ) {}

  run(job: Job): JobResult | Promise<JobResult> {
    if (job.kind === "automata") return automata(this.live, this.documents, job.processes);
    this.live.update();
    if (job.kind === "waveforms") return this.waveforms(job);
    const { program } = this.live;
    return job.kind === "explore" ? this.explore(program) : this.verify(program);
  }

  private waveforms(job: WaveformsJob): JobResult {
    const witness = job.witness as Witness;
    const variables = variablesOfRace(this.live, witness, job.meeting);
    return {
      kind: "waveforms",
      ...waveformsOf(this.live, witness, variables, (time) => this.progress(`up to ${time}`)),
    };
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
      design: this.design,
      verdict: failures.length > 0 ? "fails" : complete ? "complete" : "incomplete",
      summary: `${countsOf(explored)}.`,
      notes,
      outputs: outputs.some((output) => output !== "") ? outputs.slice(0, MOST_OUTPUTS).map(tail) : [],
      counterexamples: failures.map(({ ending, witness }) =>
        counterexampleOf(this.live, this.documents, ending, witness),
      ),
    };
  }

  private async verify(program: Program): Promise<JobResult> {
    const verdicts = await verifyDesign(this.live, program, { progress: this.progress });
    if (verdicts.length === 0) return { kind: "refusal", reason: "There is no sc_main and no module to verify." };
    const notes = verdicts.flatMap((verdict) => this.notesOn(verdict));
    const counterexamples = verdicts.flatMap((each) =>
      each.verdict === "unsafe" && !("property" in each.fault)
        ? counterexampleOf(this.live, this.documents, each.fault, each.witness)
        : [],
    );
    const found = { kind: "search", design: this.design, notes, outputs: [], counterexamples } as const;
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

  private note(text: string, node: Node | undefined): ViewNote {
    return noteAt(this.documents, text, node);
  }
}
