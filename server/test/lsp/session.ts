// An editor for tests: it starts the built server on a folder of files, and speaks the protocol to it.
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { onTestFinished, vi } from "vitest";
import { createMessageConnection } from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { COMMAND, folderWith } from "../cli/command";

interface EditorOptions {
  readonly capabilities?: object;
  readonly views?: boolean;
  readonly settings?: object;
  /** The workspace's folders, each with the settings that the editor gives for it. By default the whole folder is one. */
  readonly roots?: Record<string, object>;
  readonly environment?: (folder: string) => Record<string, string>;
  readonly uriOf?: (file: string) => string;
}

export async function startEditor(
  files: Record<string, string>,
  { capabilities = {}, views = true, settings = {}, roots, environment, uriOf }: EditorOptions = {},
) {
  const folder = folderWith(files);
  const child = spawn(process.execPath, [COMMAND, "lsp", "--stdio"], {
    stdio: ["pipe", "pipe", "inherit"],
    env: { ...process.env, ...environment?.(folder) },
  });
  const exited = new Promise((resolve) => child.on("exit", resolve));
  onTestFinished(() => void child.kill());
  const connection = createMessageConnection(child.stdout, child.stdin);
  const received: { method: string; params: any }[] = [];
  connection.onNotification((method, params) => void received.push({ method, params }));
  connection.onRequest(() => null);
  connection.onRequest("workspace/configuration", ({ items }) =>
    items.map(({ scopeUri }) => Object.entries(roots ?? {}).find(([name]) => uri(name) === scopeUri)?.[1] ?? null),
  );
  connection.listen();

  const uri = (file: string) => uriOf?.(file) ?? pathToFileURL(join(folder, file)).href;
  const documents = new Map<string, TextDocument>();
  const request = (method: string, params: object = {}): Promise<any> => connection.sendRequest(method, params);
  const all = (method: string) => received.filter((message) => message.method === method).map(({ params }) => params);

  const initialized = await request("initialize", {
    processId: process.pid,
    rootUri: uri(""),
    workspaceFolders: roots && Object.keys(roots).map((name) => ({ name, uri: uri(name) })),
    capabilities,
    initializationOptions: { views, settings },
  });
  await connection.sendNotification("initialized", {});

  const editor = {
    folder,
    child,
    connection,
    exited,
    initialized,
    uri,
    request,
    all,
    notify: (method: string, params: object = {}) => connection.sendNotification(method, params),
    text: (file: string) => documents.get(file)!.getText(),
    published: (file: string) => all("textDocument/publishDiagnostics").filter((params) => params.uri === uri(file)),
    diagnostics: (file: string): any[] => editor.published(file).at(-1)?.diagnostics ?? [],
    underlined: (file: string) =>
      editor.diagnostics(file).map(({ code, range }) => `${code} ${documents.get(file)!.getText(range)}`),

    /** The answer to a request shows that the server has seen all that was sent before it. */
    async settled() {
      await request("deltalens/designs");
      await vi.waitUntil(() => all("deltalens/status").at(-1)?.state === "ready", { timeout: 100_000, interval: 10 });
    },

    async open(file: string, text = readFileSync(join(folder, file), "utf8")) {
      documents.set(file, TextDocument.create(uri(file), "cpp", 1, text));
      await editor.notify("textDocument/didOpen", {
        textDocument: { uri: uri(file), languageId: "cpp", version: 1, text },
      });
    },

    rangeOf(file: string, text: string) {
      const document = documents.get(file)!;
      const start = document.getText().indexOf(text);
      if (start < 0) throw new Error(`${file} has no ${text}`);
      return { start: document.positionAt(start), end: document.positionAt(start + text.length) };
    },

    /** Parameters for any request about the first `text` in a file. */
    at(file: string, text: string) {
      const range = editor.rangeOf(file, text);
      return { textDocument: { uri: uri(file) }, position: range.start, range, context: { diagnostics: [] } };
    },

    async change(file: string, contentChanges: any[]) {
      const document = documents.get(file)!;
      const { version } = TextDocument.update(document, contentChanges, document.version + 1);
      await editor.notify("textDocument/didChange", { textDocument: { uri: uri(file), version }, contentChanges });
    },

    replace: (file: string, old: string, text: string) =>
      editor.change(file, [{ range: editor.rangeOf(file, old), text }]),

    apply: (file: string, action: any) =>
      editor.change(file, [{ text: TextDocument.applyEdits(documents.get(file)!, action.edit.changes[uri(file)]) }]),
  };
  return editor;
}
