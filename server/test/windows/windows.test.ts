// The command and the server on an imitation of Windows, where editor, build tool and source each spell a path their way.
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { BOILER, deltalens, folderWith } from "../cli/command";
import { startEditor } from "../lsp/session";

const imitating = (root: string, cwd: string) => ({
  NODE_OPTIONS: `--require ${JSON.stringify(resolve("server/test/windows/imitation.cjs"))}`,
  IMITATED_ROOT: root,
  IMITATED_CWD: cwd,
});

function machineWith(files: Record<string, string>) {
  const root = folderWith(files);
  return { root, run: (cwd: string, ...args: string[]) => deltalens(root, args, imitating(root, cwd)) };
}

const [MODULE, MAIN] = BOILER.split(/(?=int sc_main)/).map((text) => text.replaceAll("\n", "\r\n"));
const PARAMETERISED = MODULE.replace("PMAX = 10", "PMAX = LIMIT").replace("<systemc.h>", "<SystemC.h>");

const placesOf = (result) => result.json().findings.map(({ rule, location }) => `${rule} ${location.file}`);

test.each([
  ["c:\\my models", "C/My Models"],
  ["\\\\server\\share\\my models", "UNC/server/share/My Models"],
])("in %s, a header that is included in two spellings is one file", (cwd, folder) => {
  const { run } = machineWith({
    [`${folder}/Parts/Boiler.h`]: MODULE,
    [`${folder}/one.cpp`]: `#include "parts\\boiler.h"\r\n${MAIN}`,
    [`${folder}/two.cpp`]: `#include "BOILER.H"\r\n${MAIN}`,
  });
  const result = run(cwd, "check", ".", "--format", "json");
  expect(placesOf(result)).toEqual(["race Parts/Boiler.h"]);
  expect(result.json().processes).toEqual({ total: 4, analysed: 4 });
});

test.each([
  String.raw`C:\VS\bin\CL.exe /nologo -external:I\\server\share\O'Brien\ /FIlimit.h /c ..\main.cpp`,
  String.raw`sccache clang-cl /imsvc "\\server\share\O'Brien\\" /D LIMIT=4 /c ..\main.cpp`,
  String.raw`"C:\Program Files\g++.exe" -I//server/share/O'Brien "-DLIMIT=sizeof(\"a c\")" -c ../main.cpp`,
])("flags come from %s", (command) => {
  const { run } = machineWith({
    "C/Models/boiler.h": PARAMETERISED,
    "UNC/server/share/O'Brien/limit.h": "#define LIMIT 4",
    "C/Models/main.cpp": `#include "boiler.h"\r\n${MAIN}`,
    "C/Models/build/compile_commands.json": JSON.stringify([
      { directory: "c:/models/build", file: "c:/models/aside.cpp", command: "cl /c aside.cpp" },
      { directory: "c:/models/build", file: "c:/models/MAIN.cpp", command },
    ]),
  });
  expect(placesOf(run("C:\\Models", "check", "--format", "json"))).toEqual(["race boiler.h"]);
});

test("SARIF names a file of this drive from the working folder, and one of another by its URI", () => {
  const { run } = machineWith({ "C/My Models/src/a b.cpp": BOILER, "D/other/a b.cpp": BOILER });
  const [log] = run("C:\\My Models", "check", "src", "d:\\other", "--format", "sarif").json().runs;
  expect(log.originalUriBaseIds).toEqual({ SRCROOT: { uri: "file:///C:/My%20Models/" } });
  expect(log.results.map(({ locations }) => locations[0].physicalLocation.artifactLocation)).toEqual([
    { uri: "src/a%20b.cpp", uriBaseId: "SRCROOT" },
    { uri: "file:///D:/other/a%20b.cpp" },
  ]);
});

test("a baseline that was written on Linux holds, and deltalens.json may use backslashes", () => {
  const { root, run } = machineWith({ "C/Models/src/boiler.cpp": BOILER });
  deltalens(join(root, "C/Models"), ["check", "--write-baseline", "known.json"]);
  const windows = machineWith({
    "C/Models/known.json": readFileSync(join(root, "C/Models/known.json"), "utf8"),
    "C/Models/src/boiler.cpp": BOILER.replaceAll("\n", "\r\n"),
    "C/Models/src/Old/boiler.cpp": BOILER,
    "C/Models/deltalens.json": JSON.stringify({ sources: ["SRC\\"], exclude: ["src\\old\\"] }),
  });
  expect(run("C:\\Models", "check").status).toBe(1);
  expect(windows.run("c:\\models", "check", "--baseline", ".\\known.json")).toMatchObject({ status: 0, stderr: "" });
});

test("sim reads and writes files by Windows paths", () => {
  const { root, run } = machineWith({
    "C/Models/data/in.txt": "41",
    "C/Models/main.cpp": String.raw`#include <systemc.h>
int sc_main(int, char*[]) { int n; std::ifstream("data\\in.txt") >> n; std::ofstream("c:\\models\\out.txt") << n + 1; return 0; }`,
  });
  expect(run("C:\\Models", "sim")).toMatchObject({ status: 0, stderr: "" });
  expect(readFileSync(join(root, "C/Models/out.txt"), "utf8")).toBe("42");
});

test("the server sees unsaved edits to a header, however its URI and its #include are spelled", async () => {
  const HEADER = "C/My Models/Boiler.h";
  const editor = await startEditor(
    { [HEADER]: MODULE, "C/My Models/main.cpp": `#include "boiler.H"\r\n${MAIN}` },
    {
      environment: (root) => imitating(root, "C:\\"),
      uriOf: (file) => `file:///c%3A/my%20models/${file.replace("C/My Models/", "")}`,
    },
  );
  await editor.open(HEADER);
  await editor.settled();
  expect(editor.underlined(HEADER)).toEqual(Array(3).fill("race pressure"));
  expect(editor.all("deltalens/status").at(-1)).toMatchObject({ total: 2, analysed: 2 });
  await editor.replace(HEADER, "pressure++", "");
  await editor.settled();
  expect(editor.diagnostics(HEADER)).toEqual([]);
});
