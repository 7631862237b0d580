// `hierarchy`, `pairs`, `sim` and `ir`, and the flags that all commands share.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { BOILER, deltalens, folderWith } from "./command";

const onBoiler = (...args: string[]) => deltalens(folderWith({ "boiler.cpp": BOILER }), args);

test("hierarchy gives each object's kind, channel and place, and a graph", () => {
  expect(onBoiler("hierarchy", "--format", "json").json().objects).toContainEqual({
    name: "boiler.clk",
    kind: "sc_in",
    channel: "clk",
    location: { file: "boiler.cpp", line: 8, column: 15, endLine: 8, endColumn: 18 },
  });
  expect(onBoiler("hierarchy", "--format", "dot").stdout).toContain('"clk" -> "boiler.clk";');
});

test("pairs gives the condition, and where each segment starts", () => {
  expect(onBoiler("pairs", "--format", "json").json().pairs).toMatchObject([
    {
      processes: ["boiler.guard", "boiler.increment"],
      segments: [{ line: 11 }, { line: 15 }],
      commutesWhen: "pressure != PMAX - 1 && pressure != PMAX",
      exact: true,
    },
  ]);
});

test("ir prints the function that is asked for", () => {
  expect(onBoiler("ir", "--function", "guard").stdout.match(/^function \S+?\(/gm)).toEqual(["function Boiler::guard("]);
});

test("sim takes flags as a compiler does, and gives the model its arguments, files, streams and exit status", () => {
  const folder = folderWith({
    "include/greeting.h": '#define GREETING "hello "',
    "main.cpp": `#include <systemc.h>
#include <greeting.h>
int sc_main(int argc, char* argv[]) {
  sc_clock clk("clk", 10, SC_NS);
  sc_start(20, SC_NS);
  cout << GREETING << argv[argc - 1] << endl;
  cerr << "aside" << endl;
  std::ofstream("log.txt") << "logged";
  return STATUS;
}`,
  });
  const result = deltalens(folder, ["sim", "main.cpp", "-Iinclude", "-DSTATUS=7", "--vcd", "run.vcd", "--", "--seed"]);
  expect(result).toMatchObject({ status: 7, stdout: "hello --seed\n", stderr: "aside\n" });
  expect(readFileSync(join(folder, "log.txt"), "utf8")).toBe("logged");
  expect(readFileSync(join(folder, "run.vcd"), "utf8")).toMatch(/\$var wire 1 \S+ clk /);
});

test("a command that runs one model asks which, where there are two", () => {
  const { status, stderr } = deltalens(folderWith({ "a.cpp": BOILER, "b.cpp": BOILER }), ["sim", "."]);
  expect({ status, stderr }).toEqual({
    status: 2,
    stderr: "deltalens: these paths hold 2 designs; name one of a.cpp, b.cpp\n",
  });
});

test("code that cannot be modelled leaves sim, hierarchy and pairs undecided, at its line", () => {
  const folder = folderWith({ "boiler.cpp": BOILER.replace('clk("clk", 10', 'clk("clk", vendor::period()') });
  for (const command of ["sim", "hierarchy", "pairs"]) {
    expect(deltalens(folder, [command])).toMatchObject({
      status: 3,
      stderr: expect.stringMatching(/^boiler\.cpp:28:.*vendor::period/),
    });
  }
});

test("a statement that cannot be modelled is not taken for harmless by pairs, and verify gives its line", () => {
  const folder = folderWith({ "boiler.cpp": BOILER.replace("pressure++;", "asm(;") });
  expect(deltalens(folder, ["pairs"]).stdout).toContain("in the code that could be followed");
  expect(deltalens(folder, ["verify"]).stdout).toMatch(/^boiler\.cpp:15:.*No proof is possible/);
});
