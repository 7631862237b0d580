// Shows the automata of a process's instances.
import type { JobResult } from "../../../server/src/lsp/protocol";
import { baseName } from "../../../server/src/pipeline/wording";
import type { Viewer } from "../drawing/viewer";
import type { Server } from "../server";
import { automatonSheet } from "./state-chart";

type Automata = Extract<JobResult, { kind: "automata" }>;

export class AutomatonView {
  private shown: Automata | undefined;

  constructor(
    private readonly server: Server,
    private readonly viewer: Viewer,
  ) {}

  async show(automata: Automata): Promise<void> {
    const designs = await this.server.request("deltalens/designs", {});
    this.shown = { ...automata, design: designs.find(({ id }) => id === automata.design)?.name ?? automata.design };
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
