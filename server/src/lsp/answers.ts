// Answers the editor's requests from what is known, and waits only for what a request cannot do without.
import { setTimeout as delay } from "node:timers/promises";
import {
  ProgressType,
  type CancellationToken,
  type Connection,
  type Position,
  type ServerCapabilities,
  type TextDocumentIdentifier,
} from "vscode-languageserver/node";
import type { Span } from "../base/source/span";
import type { ReportedFinding } from "../pipeline/report";
import type { Analyser } from "./analyser";
import { codeActions } from "./code-actions";
import { diagnosticsByFile } from "./diagnostics";
import { hover } from "./hover";
import { jobLenses } from "./job-lenses";
import { runJob } from "./job-runner";
import type { Knowledge, Known } from "./knowledge";
import { EXPLAIN, lenses } from "./lenses";
import type { EditorState } from "./messages";
import { references, sources } from "./navigation";
import type { EditorSettings, Requests } from "./protocol";
import type { Publisher } from "./publisher";
import { raceView } from "./race-view";
import { hierarchy, listedDesigns } from "./hierarchy";

/** How long a request for something that is still being computed waits before it takes what there is. */
const FIX_WAIT_MS = 60_000;
/** A hover or a view has more to show than fixes. This is enough for those of a small design. */
const GLANCE_WAIT_MS = 1000;
const PULL_WAIT_MS = 5_000;

export const PROVIDERS: ServerCapabilities = {
  hoverProvider: true,
  codeLensProvider: {},
  codeActionProvider: { codeActionKinds: ["quickfix"] },
  implementationProvider: true,
  referencesProvider: true,
  executeCommandProvider: { commands: [EXPLAIN] },
};

export interface Editor {
  everything(): EditorState;
  settingsOf(file: string): EditorSettings;
  show(type: 2 | 3, message: string): void;
}

export class Answers {
  constructor(
    private readonly connection: Connection,
    private readonly knowledge: Knowledge,
    private readonly publisher: Publisher,
    private readonly analyser: Analyser,
    private readonly editor: Editor,
  ) {
    this.answerRequests();
    this.answerViews();
  }

  private place({ uri }: TextDocumentIdentifier, start: Position, end = start): Span {
    const file = this.knowledge.documents.fileOf(uri) ?? "";
    return {
      file,
      start: this.knowledge.documents.offsetAt(file, start),
      end: this.knowledge.documents.offsetAt(file, end),
    };
  }

  /** Has the fixes of races searched for, and waits for them up to a limit. Other findings bring theirs along. */
  private async findFixes(findings: readonly Known<ReportedFinding>[], limitMs: number): Promise<void> {
    const { snapshot } = this.knowledge.documents;
    const lacking = findings.filter(({ value, then }) => then === snapshot && value.rule === "race" && !value.fixes);
    if (lacking.length === 0) return;
    const keys = lacking.map(({ value }) => value.key);
    const search = this.analyser.ask({ about: "fixes", keys }).then(() => "ended");
    if (await Promise.race([search, delay(limitMs, undefined, { ref: false })])) return;
    void search.then(() => this.publisher.refreshViews());
  }

  private answerRequests(): void {
    const { connection, knowledge, publisher } = this;
    connection.onHover(async ({ textDocument, position }) => {
      await this.findFixes(knowledge.findingsAt(this.place(textDocument, position)), GLANCE_WAIT_MS);
      return hover(knowledge, this.place(textDocument, position), publisher.views);
    });
    connection.onImplementation(({ textDocument, position }) => sources(knowledge, this.place(textDocument, position)));
    connection.onReferences(({ textDocument, position }) => references(knowledge, this.place(textDocument, position)));
    connection.onCodeLens(({ textDocument }) => {
      const file = knowledge.documents.fileOf(textDocument.uri) ?? "";
      const { lenses: wanted = "all", actionLenses } = this.editor.settingsOf(file);
      const offersJobs = publisher.views && actionLenses === true && wanted === "all";
      return [...(offersJobs ? jobLenses(knowledge, file) : []), ...lenses(knowledge, file, wanted, publisher.views)];
    });
    connection.onExecuteCommand((params) => this.editor.show(3, String(params.arguments?.[0])));
    connection.onCodeAction(async ({ textDocument, range }) => {
      const place = this.place(textDocument, range.start, range.end);
      const findings = () => knowledge.findingsAt(place);
      await publisher.settled(FIX_WAIT_MS, () =>
        findings().every(({ then }) => then === this.knowledge.documents.snapshot),
      );
      await this.findFixes(findings(), FIX_WAIT_MS);
      return codeActions(knowledge, place, publisher.capabilities.textDocument?.codeAction?.disabledSupport === true);
    });
    connection.languages.diagnostics.on(async ({ textDocument }) => {
      publisher.switchToPulling();
      await publisher.settled(
        publisher.capabilities.workspace?.diagnostics?.refreshSupport ? PULL_WAIT_MS : 60 * PULL_WAIT_MS,
      );
      return {
        kind: "full",
        items: diagnosticsByFile(knowledge).get(knowledge.documents.fileOf(textDocument.uri) ?? "") ?? [],
      };
    });
  }

  private answerViews(): void {
    const { knowledge, analyser } = this;
    const on = <Method extends keyof Requests>(
      method: Method,
      answer: (
        params: Requests[Method][0],
        cancellation: CancellationToken,
      ) => Requests[Method][1] | Promise<Requests[Method][1]>,
    ) =>
      this.connection.onRequest(
        method,
        (params: Requests[Method][0], cancellation: CancellationToken): Promise<unknown> =>
          Promise.resolve(answer(params, cancellation)),
      );
    on("deltalens/designs", () => listedDesigns(knowledge));
    on("deltalens/hierarchy", ({ design }) => hierarchy(knowledge, design));
    on("deltalens/race", async ({ id }) => {
      const known = knowledge.finding(id);
      await this.findFixes(known ? [known] : [], GLANCE_WAIT_MS);
      return raceView(knowledge, id);
    });
    on("deltalens/job", ({ job, token }, cancellation) => {
      const progress = (text: string) => void this.connection.sendProgress(new ProgressType<string>(), token, text);
      return runJob(
        { job, documents: knowledge.documents.state(), settings: this.editor.everything().settings },
        progress,
        cancellation,
      );
    });
    on("deltalens/lastEdit", async () => (await analyser.ask({ about: "lastEdit" })) ?? "");
    on("deltalens/witness", ({ id, format }) => {
      const known = knowledge.finding(id);
      return known?.value.witness
        ? analyser.ask({ about: "witness", design: known.design, witness: known.value.witness, format })
        : null;
    });
  }
}
