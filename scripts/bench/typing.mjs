// Types into a language server, and measures the time to each squiggle and the memory that it takes.
import { readFileSync } from "node:fs";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { EDITED } from "./pipeline.mjs";
import { startServer } from "./server.mjs";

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
/** At some rests there is a race, for which the whole design is searched. */
const EDITS_BETWEEN_RACES = 400;
/** Rests up to this long let an edit come in the middle of the run of the whole design. */
const LONGEST_REST_MS = 1000;

/** `tool.isFault` recognises the diagnostic of a statement that `type` is given in place of the original. */
async function startTyping(folder, tool) {
  const server = await startServer(folder, tool);
  const file = path.join(folder, EDITED.file);
  const original = readFileSync(file, "utf8");
  return {
    ...server,
    type(statement) {
      const { uri, version } = server.write(file, original.replace(EDITED.statement, statement));
      return server.next(
        "textDocument/publishDiagnostics",
        (params) =>
          params.uri === uri &&
          params.version === version &&
          params.diagnostics.some(tool.isFault) === (statement !== EDITED.statement),
      );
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
  const server = await startTyping(folder, tool);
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
  const server = await startTyping(folder, tool);
  server.write(path.join(folder, "../elsewhere/hash.cpp"), NEEDS_Z3);
  await server.next("window/logMessage", ({ message }) => message.includes("Z3"));
  await server.idle();
  const samples = [];
  for (let edit = 0; edit < edits; edit++) {
    const rests = edit % EDITS_BETWEEN_RESTS === 0;
    const isRepaired = rests && edit % EDITS_BETWEEN_RACES !== EDITS_BETWEEN_RESTS;
    await Promise.all([server.type(isRepaired ? EDITED.statement : tool.fault(edit)), rests && server.idle()]);
    samples.push(server.memoryMiB("VmRSS"));
  }
  const peak = server.memoryMiB("VmHWM");
  server.stop();
  return { samples, peak };
}
