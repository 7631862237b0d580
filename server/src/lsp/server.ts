// The language server: it keeps the documents, hands changes to the worker, and answers from what is known.
import { setTimeout as delay } from "node:timers/promises";
import {
  createConnection,
  DidChangeWatchedFilesNotification,
  ProgressType,
  TextDocumentSyncKind,
  type CancellationToken,
  type Connection,
  type InitializeParams,
  type InitializeResult,
  type Position,
  type TextDocumentIdentifier,
} from "vscode-languageserver/node";
import { disk } from "../base/source/disk";
import type { Span } from "../base/source/span";
import type { ReportedFinding } from "../pipeline/report";
import type { Change } from "../editor/workspace";
import type { Analyser, AnalyserListener } from "./analyser";
import { codeActions, diagnosticsByFile } from "./diagnostics";
import { Documents, fileOf, type Encoding } from "./documents";
import { hover } from "./hover";
import { jobLenses } from "./job-lenses";
import { runJob } from "./job-runner";
import { Knowledge, type Known } from "./knowledge";
import { EXPLAIN, lenses } from "./lenses";
import type { AnalysisResult, EditorState } from "./messages";
import { references, sources } from "./navigation";
import type { EditorSettings, InitializationOptions, Requests } from "./protocol";
import { Publisher } from "./publisher";
import { overridesOf } from "./settings";
import { hierarchy, raceView } from "./views";

const ENCODINGS: readonly Encoding[] = ["utf-8", "utf-16", "utf-32"];
const WATCHED = [
  "**/*.{c,cc,cpp,cxx,c++,h,hh,hpp,hxx,h++,inc,inl,ipp,tpp}",
  "**/{deltalens.json,compile_commands.json,CMakeLists.txt,*.cmake,Makefile}",
];
/** How long a request for something that is still being computed waits before it takes what there is. */
const FIX_WAIT_MS = 60_000;
/** A hover or a view has more to show than fixes. This is enough for those of a small design. */
const GLANCE_WAIT_MS = 1000;
const PULL_WAIT_MS = 5_000;

class Server implements AnalyserListener {
  private readonly documents = new Documents(disk);
  private readonly knowledge = new Knowledge(this.documents);
  private readonly publisher: Publisher;
  private roots: string[] = [];
  private settings: EditorSettings = {};

  constructor(
    private readonly connection: Connection,
    private readonly analyser: Analyser,
  ) {
    this.publisher = new Publisher(connection, this.knowledge);
    analyser.listen(this);
    connection.onInitialize((params) => this.initialize(params));
    connection.onInitialized(() => this.watchWorkspace());
    connection.onShutdown(() => analyser.stop());
    this.followDocuments();
    this.answerRequests();
    this.answerViews();
  }

  result(result: AnalysisResult): void {
    const shown = new Set(this.knowledge.problems.map(({ message }) => message));
    this.knowledge.learn(result);
    if (result.kind === "designs") {
      for (const { message } of result.problems) if (!shown.has(message)) this.show(2, `deltalens: ${message}`);
      return;
    }
    // They follow the overview, of which the other lenses are made.
    if (result.kind === "landmarks") return this.publisher.refreshLenses();
    this.publisher.pushDiagnostics();
    if (result.kind === "settled") this.publisher.setState("ready");
  }

  failed(): void {
    this.publisher.setState("failed");
    if (!this.publisher.views)
      this.show(2, "deltalens: the analysis has stopped, and will try again after the next edit. See the log.");
  }

  log(text: string): void {
    this.connection.console.log(text);
  }

  everything(): EditorState {
    const texts = [...this.documents.snapshot].map(([file, { lines }]) => [file, lines.text] as const);
    return { texts, settings: { roots: this.roots, overrides: overridesOf(this.settings, this.roots) } };
  }

  private show(type: 2 | 3, message: string): void {
    void this.connection.sendNotification("window/showMessage", { type, message });
  }

  private change(change: Change): void {
    this.analyser.change(change);
    this.publisher.setState("working");
  }

  private initialize({
    capabilities,
    workspaceFolders,
    rootUri,
    initializationOptions,
  }: InitializeParams): InitializeResult {
    const options = (initializationOptions ?? {}) as InitializationOptions;
    this.settings = options.settings ?? {};
    this.publisher.capabilities = capabilities;
    this.publisher.views = options.views === true;
    this.roots = (workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : [])).flatMap(
      (uri) => fileOf(uri) ?? [],
    );
    const offered = (capabilities.general?.positionEncodings ?? []) as Encoding[];
    this.documents.encoding = offered.find((encoding) => ENCODINGS.includes(encoding)) ?? "utf-16";
    // Our extension is better served by pushes, which show each race as soon as it is found.
    const mayPull = capabilities.textDocument?.diagnostic !== undefined && !this.publisher.views;
    return {
      serverInfo: { name: "deltalens" },
      capabilities: {
        positionEncoding: this.documents.encoding,
        textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
        hoverProvider: true,
        codeLensProvider: {},
        codeActionProvider: { codeActionKinds: ["quickfix"] },
        implementationProvider: true,
        referencesProvider: true,
        executeCommandProvider: { commands: [EXPLAIN] },
        diagnosticProvider: mayPull ? { interFileDependencies: true, workspaceDiagnostics: false } : undefined,
        workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
      },
    };
  }

  private watchWorkspace(): void {
    const { connection } = this;
    const { workspace } = this.publisher.capabilities;
    this.change(this.everything());
    if (workspace?.didChangeWatchedFiles?.dynamicRegistration) {
      const watchers = WATCHED.map((globPattern) => ({ globPattern }));
      connection.client
        .register(DidChangeWatchedFilesNotification.type, { watchers })
        .catch(() => this.log("The editor watches no files."));
    }
    if (workspace?.workspaceFolders) {
      connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
        const kept = this.roots.filter((root) => !removed.some(({ uri }) => fileOf(uri) === root));
        this.roots = [...kept, ...added.flatMap(({ uri }) => fileOf(uri) ?? [])];
        this.change(this.everything());
      });
    }
  }

  private followDocuments(): void {
    const { connection, documents } = this;
    const update = ({ uri }: TextDocumentIdentifier, apply: (file: string) => void) => {
      const file = fileOf(uri);
      if (file === undefined) return;
      apply(file);
      this.change({ texts: [[file, documents.snapshot.get(file)?.lines.text ?? null]] });
    };
    const changedOnDisk = (changes: readonly TextDocumentIdentifier[]) => {
      const files = changes.flatMap(({ uri }) => fileOf(uri) ?? []).filter((file) => !documents.snapshot.has(file));
      for (const file of files) documents.changedOnDisk(file);
      if (files.length > 0) this.change({ changedOnDisk: files });
    };
    connection.onDidOpenTextDocument(({ textDocument }) =>
      update(textDocument, (file) => documents.set(file, textDocument)),
    );
    connection.onDidCloseTextDocument(({ textDocument }) => update(textDocument, (file) => documents.set(file)));
    connection.onDidChangeTextDocument(({ textDocument, contentChanges }) =>
      update(textDocument, (file) => documents.edit(file, textDocument.version, contentChanges)),
    );
    connection.onDidChangeWatchedFiles(({ changes }) => changedOnDisk(changes));
    connection.onDidChangeConfiguration(({ settings }) => {
      this.settings = (settings as { deltalens?: EditorSettings } | null)?.deltalens ?? this.settings;
      this.change(this.everything());
    });
  }

  private place({ uri }: TextDocumentIdentifier, start: Position, end = start): Span {
    const file = fileOf(uri) ?? "";
    return { file, start: this.documents.offsetAt(file, start), end: this.documents.offsetAt(file, end) };
  }

  /** Has the fixes of races searched for, and waits for them up to a limit. Other findings bring theirs along. */
  private async findFixes(findings: readonly Known<ReportedFinding>[], limitMs: number): Promise<void> {
    const { snapshot } = this.documents;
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
      const file = fileOf(textDocument.uri) ?? "";
      const { lenses: wanted = "all", actionLenses } = this.settings;
      const offersJobs = publisher.views && actionLenses === true && wanted === "all";
      return [...(offersJobs ? jobLenses(knowledge, file) : []), ...lenses(knowledge, file, wanted, publisher.views)];
    });
    connection.onExecuteCommand((params) => this.show(3, String(params.arguments?.[0])));
    connection.onCodeAction(async ({ textDocument, range }) => {
      const place = this.place(textDocument, range.start, range.end);
      const findings = () => knowledge.findingsAt(place);
      await publisher.settled(FIX_WAIT_MS, () => findings().every(({ then }) => then === this.documents.snapshot));
      await this.findFixes(findings(), FIX_WAIT_MS);
      return codeActions(knowledge, place, publisher.capabilities.textDocument?.codeAction?.disabledSupport === true);
    });
    connection.languages.diagnostics.on(async ({ textDocument }) => {
      publisher.switchToPulling();
      await publisher.settled(
        publisher.capabilities.workspace?.diagnostics?.refreshSupport ? PULL_WAIT_MS : 60 * PULL_WAIT_MS,
      );
      return { kind: "full", items: diagnosticsByFile(knowledge).get(fileOf(textDocument.uri) ?? "") ?? [] };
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
    on("deltalens/designs", () => [...knowledge.designs]);
    on("deltalens/hierarchy", ({ design }) => hierarchy(knowledge, design));
    on("deltalens/race", async ({ id }) => {
      const known = knowledge.finding(id);
      await this.findFixes(known ? [known] : [], GLANCE_WAIT_MS);
      return raceView(knowledge, id);
    });
    on("deltalens/job", ({ job, token }, cancellation) => {
      const progress = (text: string) => void this.connection.sendProgress(new ProgressType<string>(), token, text);
      return runJob({ ...this.everything(), job, encoding: this.documents.encoding }, progress, cancellation);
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

/** Serves standard input and output, or the channel that the command line names, until the editor leaves. */
export function serve(analyser: Analyser): void {
  const connection = process.argv.includes("--node-ipc")
    ? createConnection()
    : createConnection(process.stdin, process.stdout);
  new Server(connection, analyser);
  connection.listen();
}
