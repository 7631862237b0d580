// Times `smc` beside as many unmonitored runs of the compiled model on the real kernel, and prints a Markdown table.
//
//   node scripts/bench/statistics.mjs
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, cpus, loadavg, tmpdir } from "node:os";
import path from "node:path";

const CAUSES = ["sensor", "actuator", "io", "main"].map((cause) => `ecs.${cause}_failure`);
const STUDIES = [
  {
    model: "producer-consumer",
    goal: 15,
    // The compiled model stops where the property does.
    flags: ["-DHORIZON=5025"],
    properties: ["G<=5000ns (consumer.c_read == '&' -> F<=25ns consumer.c_read == '@')"],
  },
  {
    model: "control-system",
    goal: 120,
    flags: ["-DDAYS=30"],
    properties: [
      ...CAUSES.map((cause) => `!ecs.shutdown U<=86400ns ${cause}`),
      ...CAUSES.map((cause) => `F<=86400ns ${cause}`),
      "F<=28800ns ecs.shutdown",
    ],
  },
];

const scratch = mkdtempSync(path.join(tmpdir(), "deltalens-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));

function timed(command, args, options = {}) {
  const started = performance.now();
  const output = execFileSync(command, args, { encoding: "utf8", ...options });
  return { output, seconds: (performance.now() - started) / 1000 };
}

console.log(`${cpus().length} cores of ${cpus()[0].model}, load ${loadavg()[0].toFixed(1)}, Node ${process.version}\n`);
console.log(
  "| Model | Properties | Runs | `smc` | Goal | `g++ -O2` and the runs |\n| --- | --- | --- | --- | --- | --- |",
);
for (const { model, goal, flags, properties } of STUDIES) {
  const source = `test-fixtures/statistics/${model}.cpp`;
  const asked = properties.flatMap((property) => ["--property", property]);
  const ours = timed(process.execPath, ["dist/cli.js", "smc", source, ...asked, "--format", "json"]);
  const { runs } = JSON.parse(ours.output);

  const program = path.join(scratch, model);
  const build = timed("g++", ["-std=c++17", "-O2", ...flags, source, "-lsystemc", "-o", program]);
  const batch = { input: "run\n".repeat(runs), stdio: ["pipe", "ignore", "ignore"] };
  const native = timed("xargs", ["-n1", `-P${availableParallelism()}`, program], batch);
  const peer = `${build.seconds.toFixed(0)} s + ${native.seconds.toFixed(0)} s`;
  console.log(`| \`${model}\` | ${properties.length} | ${runs} | ${ours.seconds.toFixed(1)} s | ${goal} s | ${peer} |`);
}
