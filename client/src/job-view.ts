// Runs the job of a lens, and shows its result.
import * as vscode from "vscode";
import type { Job, SearchResult, WaveformsJob, WitnessFormat } from "../../server/src/lsp/protocol";
import type { AutomatonView } from "./automata/automaton-view";
import { Panel } from "./panel";
import { saveRun } from "./saved-runs";
import { searchPage } from "./search-page";
import styleSheet from "./search.css";
import type { Server } from "./server";

const TITLES = { explore: "Explore", verify: "Verify", automata: "Automaton" };

export type LensJob = Exclude<Job, WaveformsJob>;

export class JobViewer implements vscode.Disposable {
  private readonly trace = new Panel("deltalens.trace", { styleSheet });
  private shown: SearchResult | undefined;

  constructor(
    private readonly server: Server,
    private readonly automata: AutomatonView,
  ) {}

  async run(job: LensJob): Promise<void> {
    const title = TITLES[job.kind];
    const result = await this.server.runJob(title, job);
    if (result?.kind === "automata") await this.automata.show(result);
    if (result?.kind !== "search") return;
    this.shown = result;
    this.trace.show(`${title}: ${result.design.name}`, searchPage(title, result, vscode.workspace.isTrusted));
  }

  async saveCounterexample(index: number, format: WitnessFormat): Promise<void> {
    const counterexample = this.shown?.counterexamples[index];
    if (!this.shown || !counterexample) return;
    const { witness, waveforms } = counterexample;
    await saveRun(format, { design: this.shown.design, witness, waveforms: () => Promise.resolve(waveforms) });
  }

  dispose(): void {
    this.trace.dispose();
  }
}
