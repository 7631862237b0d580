// Measures the editor beside clangd and `check` beside g++, and prints a Markdown table. It needs Linux and GNU time.
//
//   npm run bench [-- open editor edits cache scale check memory pairs verify simulation spin statistics]
//   npm run bench -- edit FOLDER FILE OLD NEW      (an edit to a project of your own; `#` in NEW is a new number each time)
//   npm run bench -- simulator FOLDER PROGRAM --long=ARGUMENTS --short=ARGUMENTS [--sim=OPTIONS] [--rounds=N]
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { cpus, loadavg, tmpdir } from "node:os";
import path from "node:path";
import { costOfEdit, timeToFault } from "./edits.mjs";
import { mediansInTurn } from "./medians.mjs";
import { EDITED, writePipeline } from "./pipeline.mjs";
import { simulationParts, timeSimulator } from "./simulation.mjs";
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

function row(measure, unit, ours, peer, theirs) {
  const figure = (value) => `${Math.round(value).toLocaleString("en")} ${unit}`;
  const against = peer ? [`${peer}: ${figure(theirs)}`, (ours / theirs).toFixed(2)] : ["", ""];
  console.log(`| ${[measure, figure(ours), ...against].join(" | ")} |`);
}

function exampleFolder(name) {
  const installed = execFileSync("dpkg", ["-L", "libsystemc-doc"], { encoding: "utf8" }).split("\n");
  return installed.find((file) => file.endsWith(`/${name}`));
}

const TLM_TARGET = "common/src/at_target_4_phase.cpp";

/** One of Accellera's TLM examples, apart from the others that share its sources. */
function tlmExample() {
  const folder = path.join(scratch, "tlm");
  for (const name of ["at_4_phase", "common"])
    cpSync(path.join(exampleFolder("at_4_phase"), "..", name), path.join(folder, name), { recursive: true });
  return folder;
}

async function editRow(measure, folder, file, old, text) {
  const { cold, edit } = await costOfEdit(DELTALENS, folder, { file: path.resolve(folder, file), old, text });
  row(`CPU time of an edit, ${measure}`, "ms", edit, "opening it", cold);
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
  async open() {
    const folder = tlmExample();
    const times = [];
    while (times.length < 5) times.push(await timeToFault(DELTALENS, folder, path.join(folder, TLM_TARGET)));
    row("Start to a race with its witness, Accellera's at_4_phase", "ms", quantile(times, 0.5));
  },

  async editor() {
    const theirs = await timeTyping(pipeline(130), CLANGD, 40);
    const ours = await timeTyping(pipeline(130), DELTALENS, 40);
    row("Start to first squiggle, 130 modules", "ms", ours.first, "clangd", theirs.first);
    for (const [pace, suffix] of PACES) {
      const [own, other] = [ours[pace], theirs[pace]];
      row(`Edit to squiggle${suffix}, 130 modules, median`, "ms", own.median, "clangd", other.median);
      row(`Edit to squiggle${suffix}, 130 modules, 95th percentile`, "ms", own.p95, "clangd", other.p95);
    }
    row("Edit to no squiggle, 130 modules, median", "ms", ours.steady.cleared, "clangd", theirs.steady.cleared);
    const large = await timeTyping(pipeline(1300), DELTALENS, 40);
    for (const [pace, suffix] of PACES)
      row(
        `Edit to squiggle${suffix}, 1,300 modules, median`,
        "ms",
        large[pace].median,
        "130 modules",
        ours[pace].median,
      );
  },

  async edits() {
    const { file, statement } = EDITED;
    await editRow("130 modules, a constant", pipeline(130), file, statement, "energy += #;");
    await editRow("130 modules, a new member", pipeline(130), "cell0.h", "ticks = 0;", "ticks = 0, spare# = 0;");
    await editRow("130 modules, a new race", pipeline(130), file, statement, "if (sample.read() == 0) energy *= #;");
    await editRow("1,300 modules, a constant", pipeline(1300), file, statement, "energy += #;");
    const [bus, master] = [exampleFolder("simple_bus"), "simple_bus_master_non_blocking.cpp"];
    await editRow("Accellera's simple_bus", bus, master, "mydata += cnt;", "mydata += cnt + #;");
    const delay = "delay                   = sc_core::SC_ZERO_TIME;";
    await editRow(
      "Accellera's at_4_phase",
      tlmExample(),
      TLM_TARGET,
      delay,
      "delay = sc_core::sc_time(#, sc_core::SC_NS);",
    );
  },

  cache() {
    const folder = pipeline(130);
    const check = () => timeCommand(["env", `DELTALENS_CACHE=${scratch}/cache`, ...COMMAND, "check", "."], folder).time;
    const first = check();
    row("A second `check`, 130 modules", "ms", check(), "the first", first);
    const file = path.join(folder, EDITED.file);
    writeFileSync(file, readFileSync(file, "utf8").replace(EDITED.statement, "energy += 2;"));
    row("`check` after an edit to a process, 130 modules", "ms", check(), "the first", first);
  },

  scale() {
    const [small, large] = [130, 1300].map((length) =>
      timeCommand([...COMMAND, "check", "--no-cache", "."], pipeline(length)),
    );
    row("`check`, 1,300 modules, time", "ms", large.time, "130 modules", small.time);
    row("`check`, 1,300 modules, memory", "MiB", large.memory, "130 modules", small.memory);
  },

  check() {
    for (const name of ["risc_cpu", "simple_fifo"]) {
      const folder = exampleFolder(name);
      const sources = readdirSync(folder).filter((file) => file.endsWith(".cpp"));
      const commands = [
        [...COMMAND, "check", "--no-cache", ...sources],
        ["g++", "-std=c++17", "-fsyntax-only", "-w", ...sources],
      ];
      const [ours, theirs] = mediansInTurn(commands, 5, (command) => timeCommand(command, folder).time);
      row(`\`check\`, Accellera's ${name}`, "ms", ours, "g++ -fsyntax-only", theirs);
    }
  },

  async memory() {
    const { samples, peak } = await memoryWhileTyping(pipeline(130), DELTALENS, 2000);
    row("Server memory, 130 modules, Z3 loaded, peak of 2,000 edits", "MiB", peak);
    const [early, late] = [samples.slice(200, 600), samples.slice(-400)].map((part) => quantile(part, 0.5));
    row("Server memory, the last 400 of those edits", "MiB", late, "edits 200 to 600", early);
  },

  pairs: () => timePairs(COMMAND, row),
  verify: () => timeVerify(COMMAND, row),
  ...simulationParts({ command: COMMAND, scratch, row }),
  statistics: () => timeStatistics({ command: COMMAND, scratch, row }),
};

const [first, ...rest] = process.argv.slice(2);
const chosen = first === "edit" || first === "simulator" ? [] : first ? [first, ...rest] : Object.keys(PARTS);
const unknown = chosen.find((part) => !(part in PARTS));
if (unknown) throw new Error(`There is no benchmark "${unknown}". Choose from: ${Object.keys(PARTS).join(", ")}.`);

console.log(`${cpus().length} cores of ${cpus()[0].model}, load ${loadavg()[0].toFixed(1)}, Node ${process.version}\n`);
console.log("| Measure | deltalens | Against | Ratio |\n| --- | --- | --- | --- |");
for (const part of chosen) await PARTS[part]();
if (first === "edit") await editRow(path.basename(rest[0]), path.resolve(rest[0]), ...rest.slice(1));
if (first === "simulator") timeSimulator({ command: COMMAND, row }, rest);
