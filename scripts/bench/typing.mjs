// Times a language server from a keystroke to its squiggle.
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { createMessageConnection } from "vscode-languageserver/node";
import { EDITED } from "./pipeline.mjs";

const residentMiB = (pid) => Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))[1]) / 1024;

export const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1];

/**
 * Opens the first stage with a fault in it, then `rounds` times repairs it and types another.
 * `fault(n)` gives the statement, and `isFault` recognises its diagnostic.
 */
export async function timeTyping(folder, { command, fault, isFault }, rounds) {
  const started = performance.now();
  const server = spawn(command[0], command.slice(1), { stdio: ["pipe", "pipe", "ignore"] });
  const connection = createMessageConnection(server.stdout, server.stdin);
  const stopped = new Promise((_, reject) => server.on("exit", () => reject(new Error(`${command[0]} stopped`))));
  connection.onRequest(() => null);
  connection.listen();

  const uri = pathToFileURL(path.join(folder, EDITED.file)).href;
  const original = readFileSync(path.join(folder, EDITED.file), "utf8");
  let version = 0;
  function type(statement) {
    const text = original.replace(EDITED.statement, statement);
    const textDocument = { uri, version: ++version };
    const shown = new Promise((resolve) => {
      connection.onNotification("textDocument/publishDiagnostics", (params) => {
        if (params.uri !== uri || params.version !== version) return;
        if (params.diagnostics.some(isFault) === (statement !== EDITED.statement)) resolve();
      });
    });
    if (version > 1)
      connection.sendNotification("textDocument/didChange", { textDocument, contentChanges: [{ text }] });
    else
      connection.sendNotification("textDocument/didOpen", {
        textDocument: { ...textDocument, languageId: "cpp", text },
      });
    return Promise.race([shown, stopped]);
  }

  const capabilities = { textDocument: { publishDiagnostics: { versionSupport: true } } };
  await connection.sendRequest("initialize", {
    processId: process.pid,
    rootUri: pathToFileURL(folder).href,
    capabilities,
  });
  connection.sendNotification("initialized", {});
  await type(fault(0));
  const first = performance.now() - started;

  const [times, memory] = [[], []];
  for (let round = 1; round <= rounds; round++) {
    await type(EDITED.statement);
    const typed = performance.now();
    await type(fault(round));
    times.push(performance.now() - typed);
    memory.push(residentMiB(server.pid));
  }
  connection.dispose();
  server.kill();
  return { first, median: quantile(times, 0.5), p95: quantile(times, 0.95), memory };
}
