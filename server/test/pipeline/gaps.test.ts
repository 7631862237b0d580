// What is said where a design cannot be built whole, and what is still found in it.
import { expect, test } from "vitest";
import { fullMessage } from "../../src/pipeline/wording";
import { BOILER } from "../cli/command";
import { check } from "./check";

const found = async (source: string) => (await check(source)).map(({ rule, line }) => `${rule} at ${line}`);

test("an unbound port does not hide the race in its module", async () => {
  expect(await found(BOILER.replace("boiler.clk(clk);", ""))).toEqual([
    "unbound-port at 8",
    expect.stringMatching(/^race /),
  ]);
});

test("a port that unseen code may bind is not called unbound", async () => {
  expect(await found(BOILER.replace("boiler.clk(clk);", "vendor::connect(boiler, clk);"))).toEqual([
    expect.stringMatching(/^race /),
    "not-analysed at 30",
  ]);
});

test.each(["sensitive <<", "SC_METHOD(", "SC_THREAD(unwritten); sensitive << clk;"])(
  "'%s' at the end of a constructor does not hide the race",
  async (line) => {
    const source = BOILER.replace(/sensitive[^}]*(?=})/, (rest) => `${rest}  ${line}\n  `);
    expect(new Set((await check(source)).map(({ rule }) => rule))).toEqual(new Set(["race", "not-analysed"]));
  },
);

test("a missing header costs one finding, which lists what it spoils", async () => {
  const source = BOILER.replace("const int PMAX = 10;", "#include <limits_of_plant.h>").replace(
    "pressure++",
    "pressure += STEP",
  );
  expect(await check(source)).toMatchObject([{ rule: "not-analysed", line: 5, related: [{}, {}, {}] }]);
});

test("a missing header that nothing needs costs none", async () => {
  expect(await found(`#include <vendor/unused.h>\n${BOILER.replace("pressure++;", "")}`)).toEqual([]);
});

test("an sc_main without modules has no simulation to miss", async () => {
  expect(await found("#include <systemc.h>\nint sc_main(int argc, char*[]) { cout << argc; return 0; }")).toEqual([]);
});

test("an sc_main that wants arguments says so", async () => {
  const findings = await check(BOILER.replace("int, char*[]) {", "int argc, char*[]) { if (argc < 2) return 2;"));
  expect(findings.at(-1)).toMatchObject({
    rule: "not-analysed",
    message: expect.stringContaining("returns 2 before sc_start"),
  });
});

test.each([
  ["int argc, char*[]) { sc_assert(argc == 2);", "not-analysed", "no arguments"],
  ['int, char*[]) { sc_assert(std::ifstream("image.hex").good());', "not-analysed", "image.hex"],
  ["int, char*[]) { sc_assert(PMAX == 2);", "assertion", "PMAX == 2"],
])("an assertion before sc_start, in sc_main(%s is reported once as %s", async (start, rule, cause) => {
  const findings = await check(BOILER.replace("int, char*[]) {", start).replace("pressure++;", ""));
  expect(findings.map((finding) => [finding.rule, fullMessage(finding)])).toEqual([
    [rule, expect.stringContaining(cause)],
  ]);
});

test.each([
  ["an error that made-up arguments cause is not the model's", "N", ["not-analysed"]],
  ["a made-up width holds some bytes", "BITS", []],
])("%s", async (_, parameter, rules) => {
  const source = `#include <systemc.h>
template <int ${parameter}> struct Lane : sc_module {
  sc_lv<${parameter} / 8> strobe;
  Lane(sc_module_name name) : sc_module(name) {}
};`;
  expect((await check(source)).map(({ rule }) => rule)).toEqual(rules);
});
