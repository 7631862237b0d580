// Types into a language server, and measures the time to each squiggle and the memory that it takes.
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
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
/** At some rests there is a race, whose fixes are verified on a second copy of the design. */
const EDITS_BETWEEN_FIXES = 400;
/** Rests up to this long let an edit come in the middle of the run of the whole design. */
const LONGEST_REST_MS = 1000;

/** `isFault` recognises the diagnostic of a statement that `type` is given in place of the original. */
async function startServer(folder, { command, isFault, hasStatus }) {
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
    idle: () => hasStatus && next("deltalens/status", ({ state }) => state === "ready"),
    memoryMiB: (field) => parseInt(readFileSync(`/proc/${server.pid}/status`, "utf8").split(`${field}:`)[1]) / 1024,
    stop() {
      connection.dispose();
      server.kill();
    },
  };
}

/** The times to show and to clear a squiggle, over `rounds` faults. The typist rests for `restMs(round)` before each. */
async function timeRounds(server, tool, rounds, restMs) {
  const timed = async (statement) => {
    const typed = performance.now();
    await server.type(statement);
    return performance.now() - typed;
  };
  const [shown, cleared] = [[], []];
  for (let round = 1; round <= rounds; round++) {
    if (restMs) await setTimeout(restMs(round));
    shown.push(await timed(tool.fault(round)));
    cleared.push(await timed(EDITED.statement));
  }
  return { median: quantile(shown, 0.5), p95: quantile(shown, 0.95), cleared: quantile(cleared, 0.5) };
}

/** Opens the first stage with a fault in it and repairs that. Once the server is idle, it types faults and repairs them. */
export async function timeTyping(folder, tool, rounds) {
  const started = performance.now();
  const server = await startServer(folder, tool);
  await server.type(tool.fault(0));
  const first = performance.now() - started;
  await Promise.all([server.type(EDITED.statement), server.idle()]);
  const steady = await timeRounds(server, tool, rounds);
  const halting = await timeRounds(server, tool, rounds, (round) => (LONGEST_REST_MS * round) / rounds);
  server.stop();
  return { first, steady, halting };
}

/** The resident memory of deltalens after each edit, with Z3 loaded, and the most that it ever had. */
export async function memoryWhileTyping(folder, tool, edits) {
  const server = await startServer(folder, tool);
  server.open(pathToFileURL(path.join(folder, "../elsewhere/hash.cpp")).href, NEEDS_Z3);
  await server.next("window/logMessage", ({ message }) => message.includes("Z3"));
  await server.idle();
  const samples = [];
  for (let edit = 0; edit < edits; edit++) {
    const rests = edit % EDITS_BETWEEN_RESTS === 0;
    const isRepaired = rests && edit % EDITS_BETWEEN_FIXES !== EDITS_BETWEEN_RESTS;
    await Promise.all([server.type(isRepaired ? EDITED.statement : tool.fault(edit)), rests && server.idle()]);
    samples.push(server.memoryMiB("VmRSS"));
  }
  const peak = server.memoryMiB("VmHWM");
  server.stop();
  return { samples, peak };
}
