// Times the conditions of the models in test-fixtures/commute, and `verify` on those in test-fixtures/verify.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";

const SIZES = [
  ["token-ring.cpp", 13],
  ["token-ring-rare-bug.cpp", 13],
  ["transmitter.cpp", 13],
  ["mem-slave-tlm.cpp", 5],
];

/** The whole command, from its start to its exit. */
function timeJson(command, args) {
  const started = performance.now();
  const { stdout } = spawnSync(command[0], [...command.slice(1), ...args, "--format", "json"], { encoding: "utf8" });
  return { time: performance.now() - started, result: JSON.parse(stdout) };
}

/** No pair of a model takes longer than all of them, with the start of the command. */
export function timePairs(command, row) {
  for (const name of readdirSync("test-fixtures/commute")) {
    const { time, result } = timeJson(command, ["pairs", path.join("test-fixtures/commute", name)]);
    if (result.pairs.some(({ exact }) => !exact)) throw new Error(`A condition of ${name} is not exact.`);
    row(`\`pairs\`, all ${result.pairs.length} of ${name}`, "ms", time);
  }
}

export function timeVerify(command, row) {
  for (const [name, count] of [...readdirSync("test-fixtures/verify").map((each) => [each]), ...SIZES]) {
    const file = path.join("test-fixtures/verify", name);
    const flags = count ? [`-DCOUNT=${count}`] : [];
    const { time, result } = timeJson(command, ["verify", file, ...flags]);
    const isRight = readFileSync(file, "utf8").startsWith(`// verdict: ${result.verdict}\n`);
    if (!isRight) throw new Error(`The verdict on ${name} is ${result.verdict}.`);
    row(`\`verify ${[name, ...flags].join(" ")}\`, ${result.verdict}`, "ms", time);
  }
}
