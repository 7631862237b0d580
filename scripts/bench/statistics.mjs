// Times `smc` beside compiling the model and running it as often on the real kernel, with no monitor.
import { execFileSync } from "node:child_process";
import { availableParallelism } from "node:os";
import path from "node:path";

const CAUSES = ["sensor", "actuator", "io", "main"].map((cause) => `ecs.${cause}_failure`);
const STUDIES = [
  {
    model: "producer-consumer",
    // The compiled model stops where the property does.
    flags: ["-DHORIZON=5025"],
    properties: ["G<=5000ns (consumer.c_read == '&' -> F<=25ns consumer.c_read == '@')"],
  },
  {
    model: "control-system",
    flags: ["-DDAYS=30"],
    properties: [
      ...CAUSES.map((cause) => `!ecs.shutdown U<=86400ns ${cause}`),
      ...CAUSES.map((cause) => `F<=86400ns ${cause}`),
      "F<=28800ns ecs.shutdown",
    ],
  },
];

function timed([program, ...args], options = {}) {
  const started = performance.now();
  const output = execFileSync(program, args, { encoding: "utf8", ...options });
  return { output, time: performance.now() - started };
}

export function timeStatistics({ command, scratch, row }) {
  for (const { model, flags, properties } of STUDIES) {
    const source = `test-fixtures/statistics/${model}.cpp`;
    const asked = properties.flatMap((property) => ["--property", property]);
    const ours = timed([...command, "smc", source, ...asked, "--format", "json"]);
    const { runs } = JSON.parse(ours.output);

    const program = path.join(scratch, model);
    const build = timed(["g++", "-std=c++17", "-O2", ...flags, source, "-lsystemc", "-o", program]);
    const batch = { input: "run\n".repeat(runs), stdio: ["pipe", "ignore", "ignore"] };
    const native = timed(["xargs", "-n1", `-P${availableParallelism()}`, program], batch);
    const measure = `\`smc\`, ${model}`;
    row(measure, "ms", ours.time, `g++ and ${runs} runs`, build.time + native.time);
  }
}
