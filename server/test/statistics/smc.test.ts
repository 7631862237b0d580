// The smc and merge commands, on models whose answers are known exactly.
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { deltalens, folderWith, writeFiles } from "../cli/command";

const FIXTURES = resolve("test-fixtures/statistics");
const asking = (...properties) => properties.flatMap((property) => ["--property", property]);

const COUNTER = `#include <systemc.h>
#define LIMIT 3
SC_MODULE(Counter) {
  enum Phase { LOW, HIGH };
  sc_in<bool> clk{"clk"};
  sc_signal<int> count{"count"};
  sc_event full;
  int* none = nullptr;
  void tick() { count = count + 1; if (count == LIMIT) { phase = HIGH; full.notify(); } }
  void rest() { wait(15, SC_NS); }
  void glitch() { spike = true; wait(SC_ZERO_TIME); spike = false; wait(5, SC_NS); rest(); }
  SC_CTOR(Counter) { SC_METHOD(tick); sensitive << clk.pos(); dont_initialize(); SC_THREAD(glitch); }
 private:
  Phase phase = LOW;
  bool spike = false;
};
int sc_main(int, char*[]) {
  sc_clock clk("clk", 10, SC_NS);
  (new Counter("top"))->clk(clk);
  for (int i = 0; i < 10; ++i) sc_start(10, SC_NS);
  return 0;
}`;

const withMain = (members) => `#include <systemc.h>
#include <ctime>
#include <random>
#include <gsl/gsl_randist.h>
SC_MODULE(M) { int x = 0; ${members} };
int sc_main(int, char*[]) { M m("m"); sc_start(); return 0; }`;
const thread = (body) => withMain(`void run() { ${body} } SC_CTOR(M) { SC_THREAD(run); }`);

const smc = (source, ...args) => deltalens(folderWith({ "model.cpp": source }), ["smc", "model.cpp", ...args]);

function expectValues(source, expected, ...args) {
  const { results } = smc(
    source,
    ...asking(...Object.keys(expected)),
    "--runs",
    "2",
    "--format",
    "json",
    ...args,
  ).json();
  expect(Object.fromEntries(results.map((each) => [each.property, each.probability ?? each.mean]))).toEqual(expected);
}

test("properties see signals, private members, macros, events and calls", () => {
  expectValues(COUNTER, {
    "F<=20ns top.count == LIMIT": 1,
    "F<=19ns top.count == LIMIT": 0,
    "top.phase == Counter::LOW U<=30ns notified(top.full)": 1,
    "X<=30ns (notified(top.full) && X !notified(top.full))": 1,
    "X<=5ns entered(Counter::rest) && !F<=19ns left(rest) && F<=20ns left(rest)": 1,
    "G<=50ns !top.spike": 1,
    "X<=#2 top.count.read() == 2": 1,
    "E=25ns top.count": 3,
    "E<=40ns top.count": 2.5,
  });
});

test("samples can be taken each delta, or at an event", () => {
  expectValues(COUNTER, { "G<=50ns !top.spike": 0 }, "--sample", "delta");
  expectValues(COUNTER, { "X<=#2 top.count == 3": 1, "G<=#5 top.clk": 1 }, "--sample", "clk.posedge_event()");
});

test("a verdict that is open at the end is taken before the design is destroyed", () => {
  const source = withMain('sc_signal<int> level{"level", 4}; SC_CTOR(M) {}').replace(
    "sc_start()",
    "sc_start(5, SC_NS)",
  );
  expectValues(source, { "E=9ns m.level.read()": 4, "G<=9ns m.level.read() == 4": 1 });
});

test("a model that ends before a verdict is said to", () => {
  expect(smc(COUNTER, ...asking("G<=1us top.count < 20"), "--runs", "2").stderr).toContain(
    "in 2 runs sc_main ended before",
  );
  expect(smc(thread("x = 1;"), ...asking("G<=1us m.x"), "--runs", "2")).toMatchObject({ stderr: "", status: 0 });
});

test.each([
  ["F<=1ns top.cuont > 1", "the nearest name is 'top.count'\n  F<=1ns top.cuont > 1\n             ^~~~~\n"],
  ["F<=1ns phase", "the nearest name is 'top.phase'"],
  ["F<=1ns entered(tock)", "the nearest name is 'Counter::tick'"],
  ["F<=1ns notified(top.count)", "expected an sc_event"],
  ["F<=1ns top.count +", "expected an expression"],
])("%s is a mistake", (property, message) => {
  expect(smc(COUNTER, ...asking(property))).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

test("an expression that crashes is named", () => {
  expect(smc(COUNTER, ...asking("*top.none")).stderr).toMatch(/'\*top.none' cannot be evaluated: a null/);
});

test("each source of randomness differs between runs, however it is seeded", () => {
  const source = withMain(`
    bool plain = rand() & 64, timed = (srand(time(0)), rand() & 64), wide = drand48() < 0.5;
    bool fixed = std::mt19937(42)() & 1, device = std::random_device()() & 1, small = std::minstd_rand()() & 64;
    bool gsl = gsl_ran_bernoulli(gsl_rng_alloc(gsl_rng_default), 0.5);
    bool alike = std::mt19937(1)() == std::mt19937(1)();
    SC_CTOR(M) {}`);
  const names = ["alike", "plain", "timed", "wide", "fixed", "device", "small", "gsl"].map((name) => `m.${name}`);
  const [alike, ...coins] = smc(source, ...asking(...names), "--runs", "200", "--format", "json").json().results;
  expect(alike.probability).toBe(1);
  for (const { property, probability } of coins) expect(probability, property).toBeCloseTo(0.5, 0.6);
});

test("GSL's generator and distributions give what GSL's give", () => {
  expect(deltalens(FIXTURES, ["sim", "gsl.cpp"]).stdout).toBe(readFileSync(join(FIXTURES, "gsl.txt"), "utf8"));
});

test("schedules are the kernel's, or shuffled on request", () => {
  const source = withMain("void a() { x = 1; } void b() { x = 2; } SC_CTOR(M) { SC_THREAD(a); SC_THREAD(b); }");
  const chance = (...args) =>
    smc(source, ...asking("m.x == 2"), "--runs", "100", "--format", "json", ...args).json().probability;
  expect(chance()).toBe(1);
  expect(chance("--shuffle")).toBeCloseTo(0.5, 0.5);
});

test("a run that fails can be repeated with sim", () => {
  const folder = folderWith({ "model.cpp": thread("wait(1, SC_NS); sc_assert(rand() % 10 != 0);") });
  const { status, stderr } = deltalens(folder, ["smc", ...asking("G<=5ns m.x == 0")]);
  expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringMatching(/^model.cpp:5:.*assertion/) });
  const flags = /sim with (.*)/.exec(stderr)[1].split(" ");
  expect(deltalens(folder, ["sim", ...flags]).stderr).toContain("assertion");
  expect(deltalens(folder, ["sim"]).status).toBe(0);
});

test("a refuted threshold gives status 1", () => {
  const { status, stdout } = deltalens(FIXTURES, ["smc", "coin.cpp", ...asking("P>=0.9 F<=3ns coin.heads")]);
  expect({ status, stdout }).toEqual({ status: 1, stdout: expect.stringContaining("does not hold") });
});

test("sweeps of a macro and of a bound, from deltalens.json, give CSV and a plot", () => {
  const folder = folderWith({
    "model.cpp": thread("wait(DELAY, SC_NS); x = 1;"),
    "deltalens.json": JSON.stringify({
      defines: ["DELAY=2"],
      smc: { properties: ["F<=T m.x && 0 < 1"], sweep: "T=1ns..3ns" },
    }),
  });
  const column = (...args) =>
    deltalens(folder, ["smc", "--runs", "9", "--format", "csv", ...args])
      .stdout.trim()
      .split("\n")
      .map((line) => line.split(",").slice(1, 3).join());
  expect(column("--plot", "plot.svg")).toEqual(["T,estimate", "1ns,0", "2ns,1", "3ns,1"]);
  expect(readFileSync(join(folder, "plot.svg"), "utf8")).toMatch(/<polygon .*F&#60;=T m.x &#38;&#38; 0/s);
  expect(column(...asking("F<=2ns m.x"), "--sweep", "DELAY=2,3")).toEqual(["DELAY,estimate", "2,1", "3,0"]);
});

test("merge refuses shards that are missing, repeated, damaged or of another job", () => {
  const folder = folderWith({ "model.cpp": thread("x = rand() & 1;") });
  const shard = (name, ...args) =>
    writeFiles(folder, {
      [name]: deltalens(folder, ["smc", ...asking("m.x"), "--runs", "5", "--shard", ...args]).stdout,
    });
  shard("a", "1/2");
  shard("seed", "2/2", "--seed", "2");
  shard("macro", "2/2", "-DOTHER");
  const text = readFileSync(join(folder, "a"), "utf8");
  writeFiles(folder, { cut: text.slice(0, -9), renamed: text.replace('"index":1', '"index":2'), old: "{}" });
  const other = JSON.parse(deltalens(folder, ["smc", ...asking("m.x"), "--runs", "5", "--shard", "2/2"]).stdout);
  const settings = Object.fromEntries(Object.entries(other.settings).reverse());
  writeFiles(folder, { reordered: JSON.stringify({ ...other, settings }) });
  const refusal = (...names) => deltalens(folder, ["merge", ...names]).stderr;
  expect(refusal("a", "reordered")).toBe("");
  expect(refusal("a")).toContain("shard 2/2 is missing");
  expect(refusal("a", "a")).toContain("shard 1/2 is repeated");
  expect(refusal("a", "seed")).toContain("seed is made with other options than a");
  expect(refusal("a", "macro")).toContain("macro is of another design than a");
  expect(refusal("a", "cut")).toContain("cut is no complete shard");
  expect(refusal("a", "renamed")).toContain("renamed does not hold the runs of its shard");
  expect(refusal("old")).toContain("no shard of this version");
});
