import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { afterAll, expect, test } from "vitest";
import { languagePrograms, link, run } from "../semantics/run";

const folder = mkdtempSync(path.join(tmpdir(), "deltalens-"));
afterAll(() => rmSync(folder, { recursive: true }));

test.each(languagePrograms)("%s prints what it prints when g++ compiles it", async (name, file, standard) => {
  const binary = path.join(folder, `${name}.out`);
  execFileSync(name.endsWith(".c") ? "gcc" : "g++", [`-std=${standard}`, "-w", file, "-o", binary]);
  expect(run(await link([file], {}, { standard }))).toBe(execFileSync(binary, { encoding: "latin1" }));
});
