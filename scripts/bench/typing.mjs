// Types into a language server, and measures the time to each squiggle and the memory that it takes.
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { createMessageConnection } from "vscode-languageserver/node";
import { EDITED } from "./pipeline.mjs";

export const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1];

/** A race whose condition is not linear, so that Z3 is asked about it. */
const NEEDS_Z3 = `#include <systemc.h>
SC_MODULE(Hash) {
  unsigned state = 1;
  void fold() { if (state * 7 % 13 == 7) state = state / 3 + 7; }
  void stir() { if (state % 5 < 3) state = state * state + 5; }
  SC_CTOR(Hash) { SC_METHOD(fold); SC_METHOD(stir); }
};
int sc_main(int, char*[]) { Hash hash("hash"); sc_start(); cout << hash.state; return 0; }
`;
/** Every so many edits, the typist waits until all stages have run. */
const EDITS_BETWEEN_RESTS = 100;

/** `isFault` recognises the diagnostic of a statement that `type` is given in place of the original. */
async function startServer(folder, { command, isFault }, initializationOptions) {
  const server = spawn(command[0], command.slice(1), { stdio: ["pipe", "pipe", "ignore"] });
  const connection = createMessageConnection(server.stdout, server.stdin);
  const stopped = new Promise((_, reject) => server.on("exit", () => reject(new Error(`${command[0]} stopped`))));
  connection.onRequest(() => null);
  connection.listen();
  const capabilities = { textDocument: { publishDiagnostics: { versionSupport: true } } };
  const rootUri = pathToFileURL(folder).href;
  await connection.sendRequest("initialize", { processId: process.pid, rootUri, capabilities, initializationOptions });
  connection.sendNotification("initialized", {});

  const next = (method, matches) =>
    Promise.race([
      stopped,
      new Promise((resolve) => connection.onNotification(method, (params) => matches(params) && resolve())),
    ]);
  const open = (uri, text) =>
    connection.sendNotification("textDocument/didOpen", { textDocument: { uri, version: 1, languageId: "cpp", text } });
  const uri = pathToFileURL(path.join(folder, EDITED.file)).href;
  const original = readFileSync(path.join(folder, EDITED.file), "utf8");
  let version = 0;
  return {
    next,
    open,
    type(statement) {
      const text = original.replace(EDITED.statement, statement);
      if (++version === 1) open(uri, text);
      else
        connection.sendNotification("textDocument/didChange", {
          textDocument: { uri, version },
          contentChanges: [{ text }],
        });
      return next(
        "textDocument/publishDiagnostics",
        (params) =>
          params.uri === uri &&
          params.version === version &&
          params.diagnostics.some(isFault) === (statement !== EDITED.statement),
      );
    },
    residentMiB: () => Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${server.pid}/status`, "utf8"))[1]) / 1024,
    stop() {
      connection.dispose();
      server.kill();
    },
  };
}

/** Opens the first stage with `tool.fault(0)` in it, then `rounds` times repairs it and types another. */
export async function timeTyping(folder, tool, rounds) {
  const started = performance.now();
  const server = await startServer(folder, tool);
  await server.type(tool.fault(0));
  const first = performance.now() - started;
  const times = [];
  for (let round = 1; round <= rounds; round++) {
    await server.type(EDITED.statement);
    const typed = performance.now();
    await server.type(tool.fault(round));
    times.push(performance.now() - typed);
  }
  server.stop();
  return { first, median: quantile(times, 0.5), p95: quantile(times, 0.95) };
}

/** The resident memory of deltalens after each edit, with Z3 loaded. */
export async function memoryWhileTyping(folder, tool, edits) {
  const server = await startServer(folder, tool, { views: true });
  const ready = () => server.next("deltalens/status", ({ state }) => state === "ready");
  server.open(pathToFileURL(path.join(folder, "../elsewhere/hash.cpp")).href, NEEDS_Z3);
  await server.next("window/logMessage", ({ message }) => message.includes("Z3"));
  await ready();
  const samples = [];
  for (let edit = 0; edit < edits; edit++) {
    const rests = edit % EDITS_BETWEEN_RESTS === 0;
    await Promise.all([server.type(rests ? EDITED.statement : tool.fault(edit)), rests && ready()]);
    samples.push(server.residentMiB());
  }
  server.stop();
  return samples;
}
