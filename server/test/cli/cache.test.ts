// `check` with its cache: whatever changes between two runs, the second prints what a fresh one would.
import { execFile } from "node:child_process";
import { existsSync, readdirSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { BOILER, COMMAND, deltalens, folderWith, writeFiles } from "./command";

const asserting = (condition: string, before = "") => `#include <systemc.h>
#include <fstream>
${before}
SC_MODULE(Top) { void run() { sc_assert(${condition}); } SC_CTOR(Top) { SC_THREAD(run); } };
int sc_main(int, char*[]) { Top top("top"); sc_start(); return 0; }
`;

function projectWith(files: Record<string, string>) {
  const [folder, cache] = [folderWith(files), folderWith({})];
  const paths = () => readdirSync(cache, { recursive: true }).map((name) => join(cache, String(name)));
  const entries = () => paths().filter((path) => statSync(path).isFile());
  return {
    folder,
    cache,
    entries,
    /** Each write makes a new file. */
    identities: () => entries().map((path) => statSync(path, { bigint: true }).ino),
    check: (args: string[] = [], env = {}) => {
      const { status, stdout, stderr } = deltalens(folder, ["check", ...args], {
        DELTALENS_CACHE: "",
        XDG_CACHE_HOME: cache,
        ...env,
      });
      return { status, stdout, stderr };
    },
  };
}

test("a second check prints the same and computes nothing, and a damaged cache is rebuilt in silence", () => {
  const { check, folder, entries, identities } = projectWith({ "boiler.cpp": BOILER });
  const fresh = check(["--no-cache"]);
  expect([fresh.status, entries()]).toEqual([1, []]);
  expect(check()).toEqual(fresh);
  const written = identities();
  expect(written).toHaveLength(2);
  writeFiles(folder, { "findings.json": "{}", ".boiler.cpp.swp": "" });
  expect(check()).toEqual(fresh);
  expect(identities()).toEqual(written);
  for (const entry of entries()) writeFileSync(entry, "rubbish");
  expect(check()).toEqual(fresh);
  expect(entries().every((entry) => statSync(entry).size > 100)).toBe(true);
});

test("other content of the same size and time is a miss", () => {
  const { check, folder } = projectWith({ "top.cpp": asserting("1") });
  utimesSync(join(folder, "top.cpp"), 1000, 1000);
  expect(check().status).toBe(0);
  writeFiles(folder, { "top.cpp": asserting("0") });
  utimesSync(join(folder, "top.cpp"), 1000, 1000);
  expect(check().status).toBe(1);
});

const WITH_HEADER = { "top.cpp": asserting("OK", "#include <ok.h>"), "late/ok.h": "#define OK 1", "early/other.h": "" };
const WITH_FLAG = { "top.cpp": asserting("OK", "#ifndef OK\n#define OK 1\n#endif") };
const cmake = (more: string) => `project(p)\nadd_executable(top top.cpp)\n${more}`;
const reading = (body: string) => asserting("ok()", `bool ok() { std::ifstream in("data.txt"); ${body} }`);

test.each<[string, Record<string, string>, Record<string, string>]>([
  [
    "a header that shadows another",
    { ...WITH_HEADER, "deltalens.json": '{ "includes": ["early", "late"] }' },
    { "early/ok.h": "#define OK 0" },
  ],
  ["a new program", { "top.cpp": asserting("1") }, { "deep/other.cpp": asserting("0") }],
  ["a new deltalens.json", WITH_FLAG, { "deltalens.json": '{ "defines": ["OK=0"] }' }],
  [
    "a build file",
    { ...WITH_FLAG, "CMakeLists.txt": cmake("") },
    { "CMakeLists.txt": cmake("target_compile_definitions(top PRIVATE OK=0)") },
  ],
  [
    "a file that the model reads",
    { "top.cpp": reading("return in.get() == 'y';"), "data.txt": "y" },
    { "data.txt": "n" },
  ],
  ["a file that the model found missing", { "top.cpp": reading("return !in;") }, { "data.txt": "" }],
  ["a line number", { "top.cpp": asserting("__LINE__ == 4") }, { "top.cpp": `\n${asserting("__LINE__ == 4")}` }],
  [
    "a comment that no longer silences",
    { "top.cpp": asserting("0", "// deltalens-ignore assertion: known") },
    { "top.cpp": asserting("0", "// known") },
  ],
])("%s is noticed", (_, files, changes) => {
  const { check, folder } = projectWith(files);
  expect(check().status).toBe(0);
  writeFiles(folder, changes);
  expect(check().status).toBe(1);
});

test("a model that looks at its folder is not checked again for another file there", () => {
  const looking = asserting('stat(".", &status) == 0', "#include <sys/stat.h>\nstruct stat status;");
  const { check, folder, identities } = projectWith({ "top.cpp": looking });
  expect(check().status).toBe(0);
  const written = identities();
  writeFiles(folder, { "check.log": "" });
  expect([check().status, identities()]).toEqual([0, written]);
});

test("flags and the environment are part of the key", () => {
  const { check, folder } = projectWith({ ...WITH_HEADER, "early/ok.h": "#define OK (!FAIL)" });
  const withPath = (name: string, define: string) => check([define], { CPATH: join(folder, name) }).status;
  expect([withPath("early", "-DFAIL=0"), withPath("late", "-DFAIL=1"), withPath("early", "-DFAIL=1")]).toEqual([
    0, 0, 1,
  ]);
});

test("a race gets its fixes when the design that had them is gone", () => {
  const main = BOILER.indexOf("int sc_main");
  const program = `#include "boiler.h"\n${BOILER.slice(main)}`;
  const { check, folder } = projectWith({ "boiler.h": BOILER.slice(0, main), "a.cpp": program, "b.cpp": program });
  // With a.cpp still there, b.cpp shares the same files as before.
  check();
  writeFiles(folder, { "a.cpp": '#include "boiler.h"\nint sc_main(int, char*[]) { sc_start(); return 0; }' });
  const cached = check(["--format", "json"]);
  expect(JSON.parse(cached.stdout).findings[0].fixes).not.toEqual([]);
  expect(cached).toEqual(check(["--format", "json", "--no-cache"]));
});

test("a cache that cannot be written does no harm", () => {
  const { check, cache } = projectWith({ "top.cpp": asserting("0") });
  rmSync(cache, { recursive: true });
  writeFileSync(cache, "a file");
  expect(check()).toMatchObject({ status: 1, stderr: "" });
});

test("checks at the same time share a cache", async () => {
  const { check, folder, cache, entries } = projectWith({ "top.cpp": asserting("0") });
  const options = { cwd: folder, env: { ...process.env, FORCE_COLOR: "", DELTALENS_CACHE: join(cache, "deltalens") } };
  const start = () =>
    new Promise((resolve) => execFile(process.execPath, [COMMAND, "check"], options, (_, ...text) => resolve(text)));
  const outputs = await Promise.all([start(), start(), start()]);
  expect(outputs).toEqual(Array(3).fill([check().stdout, ""]));
  expect(entries()).toHaveLength(2);
});

test("a result that a full heap cut short is not kept", () => {
  const hungry = asserting("1").replace("Top top", 'for (;;) new sc_signal<int>(sc_gen_unique_name("s")); Top top');
  const { check, cache } = projectWith({
    "top.cpp": hungry,
    "deltalens.json": '{ "budgets": { "elaboration": 1e15 } }',
  });
  expect(check([], { NODE_OPTIONS: "--max-old-space-size=200" }).stdout).toContain("out of memory");
  expect(existsSync(join(cache, "deltalens"))).toBe(false);
});
