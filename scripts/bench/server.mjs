// Starts a language server on a folder, as an editor would.
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { createMessageConnection } from "vscode-languageserver/node";

/** Linux counts CPU time in hundredths of a second. */
const MS_PER_TICK = 10;

export async function startServer(folder, { command, hasStatus }) {
  const server = spawn(command[0], command.slice(1), { stdio: ["pipe", "pipe", "ignore"] });
  const connection = createMessageConnection(server.stdout, server.stdin);
  const stopped = new Promise((_, reject) => server.on("exit", () => reject(new Error(`${command[0]} stopped`))));
  connection.onRequest(() => null);
  connection.listen();
  const capabilities = { textDocument: { publishDiagnostics: { versionSupport: true } } };
  const initializationOptions = hasStatus ? { views: true } : {};
  const rootUri = pathToFileURL(folder).href;
  await connection.sendRequest("initialize", { processId: process.pid, rootUri, capabilities, initializationOptions });
  connection.sendNotification("initialized", {});

  const next = (method, matches) =>
    Promise.race([
      stopped,
      new Promise((resolve) => connection.onNotification(method, (params) => matches(params) && resolve())),
    ]);
  const versions = new Map();
  const ofProcess = (name) => readFileSync(`/proc/${server.pid}/${name}`, "utf8");
  return {
    next,
    /** Opens the file, or changes it. Returns the document as diagnostics name it. */
    write(file, text) {
      const textDocument = { uri: pathToFileURL(file).href, version: (versions.get(file) ?? 0) + 1 };
      versions.set(file, textDocument.version);
      if (textDocument.version > 1)
        connection.sendNotification("textDocument/didChange", { textDocument, contentChanges: [{ text }] });
      else
        connection.sendNotification("textDocument/didOpen", {
          textDocument: { ...textDocument, languageId: "cpp", text },
        });
      return textDocument;
    },
    idle: () => hasStatus && next("deltalens/status", ({ state }) => state === "ready"),
    memoryMiB: (field) => parseInt(ofProcess("status").split(`${field}:`)[1]) / 1024,
    /** Of all its threads. */
    cpuMs() {
      const [user, system] = ofProcess("stat").split(") ")[1].split(" ").slice(11).map(Number);
      return (user + system) * MS_PER_TICK;
    },
    stop() {
      connection.dispose();
      server.kill();
    },
  };
}
