// npm run fuzz -- [MINUTES] [FIRST SEED] [FUZZER]: runs that fuzzer, or all in turn, on one core, each round with the next seed.
import { spawnSync } from "node:child_process";
import { randomInt } from "node:crypto";

/** Each test file with its RUNS, which make a round of about a minute. */
const FUZZERS = {
  "syntax/fuzz": 10_000,
  "syntax/incremental": 600,
  "pipeline/fuzz": 200,
  "pipeline/incremental": 8,
  "pipeline/cache": 40,
  "pipeline/components": 6,
  "explore/fuzz": 600,
  "explore/dependencies": 150,
  "statistics/properties": 50_000,
};
/** Only a hang takes this long, even on a busy machine. */
const TIMEOUT_MS = 20 * 60_000;

const [minutes = 30, firstSeed = randomInt(1e9)] = process.argv.slice(2, 4).map(Number);
const chosen = Object.entries(FUZZERS).filter(([name]) => name === (process.argv[4] ?? name));
if (!(minutes > 0 && Number.isInteger(firstSeed) && firstSeed >= 0 && chosen.length > 0)) {
  console.error(`usage: npm run fuzz -- [MINUTES] [FIRST SEED] [${Object.keys(FUZZERS).join(" | ")}]`);
  process.exit(2);
}

function passes(fuzzer, SEED, RUNS) {
  const args = ["run", "--project=quick", `--testTimeout=${TIMEOUT_MS}`, `server/test/${fuzzer}.test.ts`];
  const { status, stdout, stderr } = spawnSync(process.execPath, ["node_modules/vitest/vitest.mjs", ...args], {
    env: { ...process.env, SEED, RUNS },
    encoding: "utf8",
    timeout: TIMEOUT_MS,
  });
  console.log(`${status === 0 ? "ok    " : "FAILED"} SEED=${SEED} RUNS=${RUNS} npx vitest ${args.join(" ")}`);
  if (status !== 0) console.log(stdout, stderr);
  return status === 0;
}

const end = Date.now() + minutes * 60_000;
let rounds = 0;
let failures = 0;
for (; Date.now() < end; rounds++)
  for (const [fuzzer, runs] of chosen) if (!passes(fuzzer, firstSeed + rounds, runs)) failures++;
console.log(`${rounds} rounds from seed ${firstSeed}, ${failures} failures`);
process.exitCode = failures > 0 ? 1 : 0;
