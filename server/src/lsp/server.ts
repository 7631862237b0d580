// The language server: it keeps the documents, hands changes to the worker, and takes in its results.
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
import { Documents, fileOf, type Encoding } from "./documents";
import { Knowledge } from "./knowledge";
import type { AnalysisResult, EditorState } from "./messages";
import type { EditorSettings, InitializationOptions } from "./protocol";
import { Publisher } from "./publisher";
import { overridesOf } from "./settings";

const ENCODINGS: readonly Encoding[] = ["utf-8", "utf-16", "utf-32"];
const WATCHED = [
  "**/*.{c,cc,cpp,cxx,c++,h,hh,hpp,hxx,h++,inc,inl,ipp,tpp}",
  "**/{deltalens.json,compile_commands.json,CMakeLists.txt,*.cmake,Makefile}",
];

class Server implements AnalyserListener, Editor {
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
    new Answers(connection, this.knowledge, this.publisher, analyser, this);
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

  settingsOf(): EditorSettings {
    return this.settings;
  }

  show(type: 2 | 3, message: string): void {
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
        ...PROVIDERS,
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
}

/** Serves standard input and output, or the channel that the command line names, until the editor leaves. */
export function serve(analyser: Analyser): void {
  const connection = process.argv.includes("--node-ipc")
    ? createConnection()
    : createConnection(process.stdin, process.stdout);
  new Server(connection, analyser);
  connection.listen();
}
