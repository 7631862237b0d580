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
import { codeActions, remediesOf } from "./code-actions";
import { diagnosticsByFile } from "./diagnostics";
import { workspaceEdit } from "./edits";
import { hover } from "./hover";
import { jobLenses } from "./job-lenses";
import { runJob } from "./job-runner";
import type { Knowledge, Known } from "./knowledge";
import { EXPLAIN, lenses } from "./lenses";
import { DESIGN_CLOSED, type EditorState } from "./messages";
import { references, servers, sources } from "./navigation";
import type { EditorSettings, Requests } from "./protocol";
import type { Publisher } from "./publisher";
import { RaceViews } from "./race-view";
import { coverage } from "./status";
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
  definitionProvider: true,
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

  /** Waits until they are those of the present text, and have their fixes. */
  private async awaitFixes(findings: () => readonly Known<ReportedFinding>[]): Promise<void> {
    const { documents } = this.knowledge;
    await this.publisher.settled(FIX_WAIT_MS, () => findings().every(({ then }) => then === documents.snapshot));
    await this.findFixes(findings(), FIX_WAIT_MS);
  }

  private answerRequests(): void {
    const { connection, knowledge, publisher } = this;
    connection.onHover(async ({ textDocument, position }) => {
      await this.findFixes(knowledge.findingsAt(this.place(textDocument, position)), GLANCE_WAIT_MS);
      return hover(knowledge, this.place(textDocument, position), publisher.views);
    });
    connection.onImplementation(({ textDocument, position }) => sources(knowledge, this.place(textDocument, position)));
    connection.onDefinition(({ textDocument, position }) => servers(knowledge, this.place(textDocument, position)));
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
      await this.awaitFixes(() => knowledge.findingsAt(place));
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
    const races = new RaceViews(knowledge);
    const found = (id: string) => [races.find(id) ?? []].flat();
    on("deltalens/race", async ({ id, among = [] }) => {
      await this.findFixes(found(id), GLANCE_WAIT_MS);
      return races.answer(id, among, this.publisher.state === "ready");
    });
    on("deltalens/applyFix", async ({ id, title }) => {
      await this.awaitFixes(() => found(id));
      const { documents } = knowledge;
      const fix = found(id)
        .flatMap((race) => remediesOf(race, documents))
        .find((each) => each.title === title);
      if (!fix) return false;
      return (await this.connection.workspace.applyEdit({ label: title, edit: workspaceEdit(fix.edits, documents) }))
        .applied;
    });
    on("deltalens/coverage", ({ uri }) =>
      coverage(knowledge, this.publisher.state, {
        file: uri && knowledge.documents.fileOf(uri),
        roots: [...this.editor.everything().settings.roots.keys()],
        runChosenFor: (file) => this.editor.settingsOf(file).run,
      }),
    );
    on("deltalens/job", ({ job, token }, cancellation) => {
      const progress = (text: string) => void this.connection.sendProgress(new ProgressType<string>(), token, text);
      const design = knowledge.designs.find(({ id }) => id === job.design);
      if (!design) return DESIGN_CLOSED;
      return runJob(
        { job, design, documents: knowledge.documents.state(), settings: this.editor.everything().settings },
        progress,
        cancellation,
      );
    });
    on("deltalens/lastEdit", async () => (await analyser.ask({ about: "lastEdit" })) ?? "");
  }
}
