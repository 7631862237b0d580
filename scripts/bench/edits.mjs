// Measures all the CPU time that an edit costs the server, beside that of opening the design.
import { readFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { startServer } from "./server.mjs";
import { quantile } from "./typing.mjs";

const EDITS = 5;
/** V8 goes on compiling and collecting for a moment after the server has said that it is idle. */
const AFTERMATH_MS = 1000;

/** From starting the server, with this file open, to the first fault that it shows. */
export async function timeToFault(tool, folder, file) {
  const started = performance.now();
  const server = await startServer(folder, tool);
  server.write(file, readFileSync(file, "utf8"));
  await server.next("textDocument/publishDiagnostics", ({ diagnostics }) => diagnostics.some(tool.isFault));
  const time = performance.now() - started;
  server.stop();
  return time;
}

/** Replaces `old` in `file` by `text`, in which `#` stands for a new number each time. */
export async function costOfEdit(tool, folder, { file, old, text }) {
  const original = readFileSync(file, "utf8");
  if (!original.includes(old)) throw new Error(`${file} does not hold "${old}".`);
  const server = await startServer(folder, tool);
  let spent = 0;
  const costOf = async (contents) => {
    const before = spent;
    server.write(file, contents);
    await server.idle();
    await setTimeout(AFTERMATH_MS);
    spent = server.cpuMs();
    return spent - before;
  };
  const cold = await costOf(original);
  const costs = [];
  for (let number = 2; costs.length < EDITS; number++)
    costs.push(await costOf(original.replace(old, () => text.replaceAll("#", number))));
  server.stop();
  return { cold, edit: quantile(costs, 0.5) };
}
