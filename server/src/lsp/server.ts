// The language server: it follows the editor's documents, folders and settings, and hands each change to the worker.
import {
  createConnection,
  DidChangeWatchedFilesNotification,
  TextDocumentSyncKind,
  type Connection,
  type InitializeParams,
  type InitializeResult,
  type TextDocumentIdentifier,
} from "vscode-languageserver/node";
import { disk } from "../base/source/disk";
import type { Change } from "../editor/workspace";
import type { Analyser, AnalyserListener } from "./analyser";
import { Answers, PROVIDERS, type Editor } from "./answers";
import { Documents, pathOf, type Encoding } from "./documents";
import { Knowledge } from "./knowledge";
import { notificationText } from "./markdown";
import type { AnalysisResult, EditorState } from "./messages";
import type { EditorSettings, InitializationOptions } from "./protocol";
import { Publisher } from "./publisher";
import { SECTION, Settings } from "./settings";

const ENCODINGS: readonly Encoding[] = ["utf-8", "utf-16", "utf-32"];
/** The worker finds every change by itself, within a second or so. An editor that watches these tells of them sooner. */
const WATCHED = [
  "**/*.{c,cc,cpp,cxx,c++,h,hh,hpp,hxx,h++,inc,inl,ipp,tpp}",
  "**/{deltalens.json,compile_commands.json,CMakeLists.txt,*.cmake,Makefile}",
];

class Server implements AnalyserListener, Editor {
  private readonly documents = new Documents(disk);
  private readonly knowledge = new Knowledge(this.documents);
  private readonly settings = new Settings();
  private readonly publisher: Publisher;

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
    new Answers(connection, this.knowledge, this.publisher, analyser, this);
  }

  result(result: AnalysisResult): void {
    const shown = new Set(this.knowledge.problems.map(({ message }) => message));
    this.knowledge.learn(result);
    if (result.kind === "designs") {
      for (const { message } of result.problems) if (!shown.has(message)) this.show(2, `deltalens: ${message}`);
      return;
    }
    if (result.kind === "overview") this.publisher.announceHierarchy();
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
    return { texts, settings: this.settings.forAnalysis() };
  }

  settingsOf(file: string): EditorSettings {
    return this.settings.of(file);
  }

  show(type: 2 | 3, message: string): void {
    void this.connection.sendNotification("window/showMessage", { type, message: notificationText(message) });
  }

  changedOnDisk(paths: readonly string[]): void {
    const files = paths.filter((file) => !this.documents.snapshot.has(file));
    if (files.length === 0) return;
    this.documents.changedOnDisk(files);
    this.change({ changedOnDisk: files });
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
    this.settings.general = options.settings ?? {};
    this.publisher.capabilities = capabilities;
    this.publisher.views = options.views === true;
    this.settings.changeRoots(workspaceFolders ?? (rootUri ? [{ uri: rootUri }] : []));
    const edits = capabilities.workspace?.workspaceEdit;
    // Neovim announces only the second, which the protocol takes to imply the first.
    this.documents.takesVersionedEdits = edits?.documentChanges ?? edits?.resourceOperations !== undefined;
    const offered = (capabilities.general?.positionEncodings ?? []) as Encoding[];
    this.documents.encoding = offered.find((encoding) => ENCODINGS.includes(encoding)) ?? "utf-16";
    // Our extension is better served by pushes, which show each race as soon as it is found.
    const mayPull = capabilities.textDocument?.diagnostic !== undefined && !this.publisher.views;
    return {
      serverInfo: { name: "deltalens" },
      capabilities: {
        ...PROVIDERS,
        positionEncoding: this.documents.encoding,
        textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
        diagnosticProvider: mayPull ? { interFileDependencies: true, workspaceDiagnostics: false } : undefined,
        workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
      },
    };
  }

  private watchWorkspace(): void {
    const { connection } = this;
    const { workspace } = this.publisher.capabilities;
    void this.readSettings();
    if (workspace?.didChangeWatchedFiles?.dynamicRegistration) {
      const watchers = WATCHED.map((globPattern) => ({ globPattern }));
      connection.client
        .register(DidChangeWatchedFilesNotification.type, { watchers })
        .catch(() => this.log("The editor watches no files."));
    }
    if (workspace?.workspaceFolders) {
      connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
        this.settings.changeRoots(added, removed);
        void this.readSettings();
      });
    }
  }

  /** The analysis starts on what is known, and does not wait for the editor to give each root's own settings. */
  private async readSettings(): Promise<void> {
    const { connection, settings } = this;
    this.change({ settings: settings.forAnalysis() });
    if (!this.publisher.capabilities.workspace?.configuration) return;
    const ask = (scopeUri: string) => connection.workspace.getConfiguration({ scopeUri, section: SECTION });
    if (await settings.readRoots(ask)) this.change({ settings: settings.forAnalysis() });
  }

  private followDocuments(): void {
    const { connection, documents, settings } = this;
    const update = (file: string | undefined, apply: (file: string) => void) => {
      if (file === undefined) return;
      apply(file);
      this.change({ texts: [[file, documents.snapshot.get(file)?.lines.text ?? null]] });
    };
    const fileOf = ({ uri }: TextDocumentIdentifier) => documents.fileOf(uri);
    connection.onDidOpenTextDocument(({ textDocument }) =>
      update(fileOf(textDocument) ?? documents.nameUntitled(textDocument.uri, settings.roots[0]), (file) =>
        documents.set(file, textDocument),
      ),
    );
    connection.onDidCloseTextDocument(({ textDocument }) =>
      update(fileOf(textDocument), (file) => documents.set(file)),
    );
    connection.onDidChangeTextDocument(({ textDocument, contentChanges }) =>
      update(fileOf(textDocument), (file) => documents.edit(file, textDocument.version, contentChanges)),
    );
    connection.onDidChangeWatchedFiles(({ changes }) =>
      this.changedOnDisk(changes.flatMap(({ uri }) => pathOf(uri) ?? [])),
    );
    connection.onDidChangeConfiguration((params) => {
      settings.general = (params.settings as { [SECTION]?: object } | null)?.[SECTION] ?? settings.general;
      void this.readSettings();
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
