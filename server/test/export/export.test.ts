// The export command, as far as no compiler or model checker is needed to judge it.
import { expect, test } from "vitest";
import { deltalens, folderWith } from "../cli/command";

/** The thread's body is on line 4, and what follows `sc_start` on line 7. */
const design = (body: string, members = "", afterwards = "") => `#include <systemc.h>
SC_MODULE(Top) { SC_CTOR(Top) { SC_THREAD(run); } ${members}
  void run() {
    ${body}
  } };
int sc_main(int, char*[]) { Top top("top"); sc_start();
  ${afterwards}
  return 0; }`;

const exported = (source: string, ...args: string[]) =>
  deltalens(folderWith({ "main.cpp": source }), ["export", "main.cpp", "--to", ...args]);

test.each([
  ["cpp", 4, "process control", design("sc_get_current_process_handle().kill();")],
  ["cpp", 4, "'unknown' is not declared", design("unknown();")],
  ["c", 4, "allocating memory", design("items.push_back(rand());", "std::vector<int> items;")],
  ["c", 2, "the recursion of Top::f", design("f(rand());", "int f(int n) { return n ? f(n - 1) : 0; }")],
  ["c", 4, "a time that is not one of a few constants", design("wait(rand(), SC_NS);")],
  ["c", 7, "an assertion after sc_start", design("n = 1;", "int n = 0;", "sc_assert(top.n == 1);")],
  ["c", 7, "a second sc_start", design("", "", "sc_start();")],
  ["promela", 4, "a floating-point number", design("sc_assert(rand() * 0.5 < 3);")],
])("%s refuses, at line %i, %s", (target, line, construct, source) => {
  const { status, stdout, stderr } = exported(source, target);
  expect({ status, stdout }).toEqual({ status: 3, stdout: "" });
  expect(stderr).toMatch(new RegExp(`^main.cpp:${line}:\\d+: Cannot export to ${target}: `));
  expect(stderr).toContain(construct);
});

test("Promela states its inputs, and the user's text cannot end a comment", () => {
  const { stdout } = exported(design('sc_assert(rand() != 1 && "*/ oops");'), "promela", "--inputs", "1,0x10");
  expect(stdout).toContain("rand() returns one of: 1, 16.");
  expect(stdout).toContain('assert(false); /* main.cpp:4: rand() != 1 && "_/ oops" */');
});

test("an automaton has a state for each wait, through calls too", () => {
  const source = design(
    'if (rand()) pause(); n = 1; wait("\\""[0] & 2, SC_NS);',
    "int n; void pause() { wait(go); } sc_event go;",
  );
  const { stdout } = exported(source, "dot");
  const lines = stdout.split("\n").map((line) => line.trim());
  const idOf = (label: string) => lines.find((line) => line.includes(`[label="${label}`))?.split(" ")[0];
  const [start, go, timed, end] = ["start", "wait(go)\\nline 2", 'wait(\\"\\\\\\"\\"[0] & 2', "end"].map(idOf);
  expect(lines.filter((line) => line.includes("->")).sort()).toEqual(
    [
      `${start} -> ${go} [label="[rand()]"];`,
      `${start} -> ${timed} [label="[!rand()]\\nwrites n"];`,
      `${go} -> ${timed} [label="writes n"];`,
      `${timed} -> ${end} [label=""];`,
    ].sort(),
  );
});

test("options that do not fit are bad usage", () => {
  expect(exported(design(""), "c", "--inputs", "1")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("promela"),
  });
  expect(exported(design(""), "promela", "--inputs", "1,x").status).toBe(2);
});

test("sim --native says so where there is no compiler", () => {
  const { status, stderr } = deltalens(folderWith({ "main.cpp": design("") }), ["sim", "--native", "."], {
    CXX: "",
    PATH: "",
  });
  expect(status).toBe(2);
  expect(stderr).toContain("--native needs a C++ compiler");
});
