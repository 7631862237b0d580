// Shows the automata of a process's instances.
import type { JobResult } from "../../../server/src/lsp/protocol";
import { baseName } from "../../../server/src/pipeline/wording";
import type { Viewer } from "../drawing/viewer";
import { automatonSheet } from "./state-chart";

type Automata = Extract<JobResult, { kind: "automata" }>;

export class AutomatonView {
  private shown: Automata | undefined;

  constructor(private readonly viewer: Viewer) {}

  show(automata: Automata): Promise<void> {
    this.shown = automata;
    this.viewer.open("Automaton");
    return this.showInstance(0);
  }

  async showInstance(index: number): Promise<void> {
    if (!this.shown) return;
    const { design, automata } = this.shown;
    await this.viewer.draw(`Automaton: ${baseName(automata[0]?.process ?? "")}`, (layOut) =>
      automatonSheet(design, automata, index, layOut),
    );
  }
}
