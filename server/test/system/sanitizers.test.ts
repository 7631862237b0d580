// What AddressSanitizer or Valgrind traps on Accellera's kernel, we report. On what they pass and we know to be clean, so do we.
import { execFileSync, spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { folderWith } from "../cli/command";
import { type Case, CLEAN, FAULTY, sourceOf } from "../memory/cases";
import { plantedModels } from "../memory/random-models";
import { check } from "../pipeline/check";

const MEMORY_RULES = ["use-after-free", "out-of-bounds", "uninitialised-read"];

/** `theyTrap` is undefined where they cannot be expected to agree. */
const models: { name: string; model: Case; isFaulty: boolean; theyTrap: boolean | undefined }[] = [
  ...Object.entries(FAULTY).map(([name, model]) => ({
    name,
    model,
    isFaulty: true,
    theyTrap: model.differs ? undefined : true,
  })),
  ...Object.entries(CLEAN).map(([name, model]) => ({
    name,
    model,
    isFaulty: false,
    theyTrap: model.differs ? undefined : false,
  })),
  ...plantedModels(Number(process.env.SEED ?? 11), 10).flatMap(({ clean, faulty, isInside }, index) => [
    { name: `random ${index}`, model: clean, isFaulty: false, theyTrap: false },
    { name: `planted ${index}`, model: faulty, isFaulty: true, theyTrap: isInside ? undefined : true },
  ]),
];

/** One program for all, since g++ takes long. It runs each in a process of its own, and prints whether that failed. */
function harness(sources: string[]): string {
  const includes = new Set(sources.flatMap((source) => source.match(/^#include.*/gm)!));
  return `${[...includes].join("\n")}
    #include <sys/wait.h>
    #include <unistd.h>
    ${sources.map((source, i) => `namespace m${i} {\n${source.replace(/^#include.*/gm, "")}\n}`).join("\n")}
    int (*const mains[])(int, char*[]) = {${sources.map((_, i) => `m${i}::sc_main`).join()}};
    int sc_main(int argc, char* argv[]) {
      for (auto main : mains) {
        if (fork() == 0) {
          freopen("/dev/null", "w", stdout);
          main(argc, argv);
          fflush(stdout);
          _exit(0);
        }
        int status;
        waitpid(-1, &status, 0);
        write(1, status == 0 ? "0" : "1", 1);
      }
      _exit(0);
    }`;
}

test("AddressSanitizer and Valgrind agree with us", { timeout: 600_000 }, async () => {
  const sources = models.map(({ model }) => sourceOf(model));
  const cwd = folderWith({ "all.cpp": harness(sources) });
  const build = (name: string, ...flags: string[]) =>
    execFileSync("g++", ["-std=c++17", "-w", ...flags, "all.cpp", "-lsystemc", "-o", name], { cwd });
  const env = {
    ...process.env,
    SC_COPYRIGHT_MESSAGE: "DISABLE",
    // Its frames off the stack do not survive the kernel's switches between threads.
    ASAN_OPTIONS: "detect_stack_use_after_return=0:detect_leaks=0:symbolize=0",
  };
  const trapsOf = (...command: string[]) =>
    [...spawnSync(command[0], command.slice(1), { cwd, env, encoding: "utf8", maxBuffer: 1 << 26 }).stdout].map(Number);
  build("sanitized", "-fsanitize=address");
  build("plain");
  const bySanitizer = trapsOf("./sanitized");
  // A larger move of the stack pointer is a switch to another thread's stack. Without its debugger it makes no pipes.
  const byValgrind = trapsOf("valgrind", "-q", "--vgdb=no", "--error-exitcode=1", "--max-stackframe=30000", "./plain");
  expect([bySanitizer.length, byValgrind.length]).toEqual([models.length, models.length]);

  const disagreements: string[] = [];
  for (const [index, { name, isFaulty, theyTrap }] of models.entries()) {
    const trapped = bySanitizer[index] + byValgrind[index] > 0;
    const reported = (await check(sources[index])).some(({ rule }) => MEMORY_RULES.includes(rule));
    if (reported !== isFaulty || trapped !== (theyTrap ?? trapped))
      disagreements.push(
        `${name}: we ${reported}, AddressSanitizer ${bySanitizer[index]}, Valgrind ${byValgrind[index]}`,
      );
  }
  expect(disagreements).toEqual([]);
});
