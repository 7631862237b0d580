// Measures the editor beside clangd and `check` beside g++, and prints a Markdown table. It needs Linux and GNU time.
//
//   npm run bench [-- editor scale check memory pairs verify simulation spin statistics]
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { cpus, loadavg, tmpdir } from "node:os";
import path from "node:path";
import { mediansInTurn } from "./medians.mjs";
import { writePipeline } from "./pipeline.mjs";
import { simulationParts } from "./simulation.mjs";
import { timeStatistics } from "./statistics.mjs";
import { timePairs, timeVerify } from "./symbolic.mjs";
import { memoryWhileTyping, quantile, timeTyping } from "./typing.mjs";

const COMMAND = [process.execPath, path.resolve("dist/cli.js")];
const DELTALENS = {
  command: [...COMMAND, "lsp", "--stdio"],
  fault: (n) => `energy *= ${n + 2};`,
  isFault: ({ code }) => code === "race",
  hasStatus: true,
};
const CLANGD = {
  command: ["clangd", "--background-index=false", "--log=error"],
  fault: (n) => `energy *= unknown${n};`,
  isFault: ({ severity }) => severity === 1,
};

const PACES = [
  ["steady", ""],
  ["halting", " after a rest"],
];

const scratch = mkdtempSync(path.join(tmpdir(), "deltalens-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));
const pipeline = (length) => writePipeline(path.join(scratch, String(length)), length);

function row(measure, unit, ours, peer, theirs, limit) {
  const figure = (value) => `${Math.round(value).toLocaleString("en")} ${unit}`;
  const ratio = ours / theirs;
  const cells = [
    measure,
    figure(ours),
    `${peer}: ${figure(theirs)}`,
    ratio.toFixed(2),
    limit,
    ratio <= limit ? "yes" : "no",
  ];
  console.log(`| ${cells.join(" | ")} |`);
}

/** In milliseconds and peak MiB. */
function timeCommand(command, cwd) {
  const started = performance.now();
  const { status, stderr, error } = spawnSync("time", ["-f", "%M", ...command], {
    cwd,
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
  if (error || status > 1) throw new Error(`${command.join(" ")} failed: ${error?.message ?? stderr}`);
  return { time: performance.now() - started, memory: Number(stderr.trim().split("\n").at(-1)) / 1024 };
}

const PARTS = {
  async editor() {
    const theirs = await timeTyping(pipeline(130), CLANGD, 40);
    const ours = await timeTyping(pipeline(130), DELTALENS, 40);
    row("Start to first squiggle, 130 modules", "ms", ours.first, "clangd", theirs.first, 1);
    for (const [pace, suffix] of PACES) {
      const [own, other] = [ours[pace], theirs[pace]];
      row(`Edit to squiggle${suffix}, 130 modules, median`, "ms", own.median, "clangd", other.median, 0.5);
      row(`Edit to squiggle${suffix}, 130 modules, 95th percentile`, "ms", own.p95, "clangd", other.p95, 1);
    }
    row("Edit to no squiggle, 130 modules, median", "ms", ours.steady.cleared, "clangd", theirs.steady.cleared, 1);
    const large = await timeTyping(pipeline(1300), DELTALENS, 40);
    for (const [pace, suffix] of PACES)
      row(
        `Edit to squiggle${suffix}, 1,300 modules, median`,
        "ms",
        large[pace].median,
        "130 modules",
        ours[pace].median,
        2,
      );
  },

  scale() {
    const [small, large] = [130, 1300].map((length) =>
      timeCommand([...COMMAND, "check", "--no-cache", "."], pipeline(length)),
    );
    row("`check`, 1,300 modules, time", "ms", large.time, "130 modules", small.time, 12);
    row("`check`, 1,300 modules, memory", "MiB", large.memory, "130 modules", small.memory, 10);
  },

  check() {
    const installed = execFileSync("dpkg", ["-L", "libsystemc-doc"], { encoding: "utf8" }).split("\n");
    for (const [name, limit] of [
      ["risc_cpu", 0.1],
      ["simple_fifo", 0.5],
    ]) {
      const folder = installed.find((file) => file.endsWith(`/${name}`));
      const sources = readdirSync(folder).filter((file) => file.endsWith(".cpp"));
      const commands = [
        [...COMMAND, "check", "--no-cache", ...sources],
        ["g++", "-std=c++17", "-fsyntax-only", "-w", ...sources],
      ];
      const [ours, theirs] = mediansInTurn(commands, 5, (command) => timeCommand(command, folder).time);
      row(`\`check\`, Accellera's ${name}`, "ms", ours, "g++ -fsyntax-only", theirs, limit);
    }
  },

  async memory() {
    const { samples, peak } = await memoryWhileTyping(pipeline(130), DELTALENS, 2000);
    row("Server memory, 130 modules, Z3 loaded, peak of 2,000 edits", "MiB", peak, "limit", 500, 1);
    const [early, late] = [samples.slice(200, 600), samples.slice(-400)].map((part) => quantile(part, 0.5));
    row("Server memory, the last 400 of those edits", "MiB", late, "edits 200 to 600", early, 1.1);
  },

  pairs: () => timePairs(COMMAND, row),
  verify: () => timeVerify(COMMAND, row),
  ...simulationParts({ command: COMMAND, scratch, row }),
  statistics: () => timeStatistics({ command: COMMAND, scratch, row }),
};

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
const unknown = chosen.find((part) => !(part in PARTS));
if (unknown) throw new Error(`There is no benchmark "${unknown}". Choose from: ${Object.keys(PARTS).join(", ")}.`);

console.log(`${cpus().length} cores of ${cpus()[0].model}, load ${loadavg()[0].toFixed(1)}, Node ${process.version}\n`);
console.log("| Measure | deltalens | Against | Ratio | Goal | Met |\n| --- | --- | --- | --- | --- | --- |");
for (const part of chosen) await PARTS[part]();
