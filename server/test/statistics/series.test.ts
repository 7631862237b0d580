// The runs of a study share one memory and one WebAssembly module. Each must come out as if it were the only one.
import { expect, test } from "vitest";
import { disk } from "../../src/base/source/disk";
import { parseProperty } from "../../src/analysis/statistics/property-parser";
import { Sampler } from "../../src/analysis/statistics/sampler";
import { parseExpression } from "../../src/frontend/syntax/lone-expression";
import { UnitParser } from "../../src/frontend/syntax/unit-parser";
import { linkSource } from "../kernel/programs";

const model = (rarely: string) => `#include <random>
constexpr int ODD[] = {1, 3, 5}, EVEN[] = {2, 4, 6};
int calls;
struct Job { virtual int cost(int i) = 0; virtual ~Job() {} };
struct Light : Job { int cost(int i) override { static int uses = 7; return ODD[i % 3] + uses++; } };
struct Heavy : Job { int cost(int i) override { calls++; return EVEN[i % 3]; } };
SC_MODULE(M) {
  sc_signal<int> level{"level"};
  sc_event alarm;
  std::mt19937 engine{1};
  const unsigned odds = 2 + engine() % 400;
  long sum = 0;
  int placed = 0, turn = 0;
  void work() {
    // What a fresh heap holds, and where it puts things, shows in the sum.
    int* fresh = (int*)malloc(4000);
    for (;; turn++) {
      Job* job = engine() % odds ? (Job*)new Heavy : new Light;
      sum += job->cost(turn) + fresh[turn % 1000]++ + calls;
      placed = (long)malloc(24) % 1009;
      delete job;
      level = engine() % 10;
      if (engine() % 200 == 0) alarm.notify(SC_ZERO_TIME);
      if (turn == 900 && odds % 8 == 0) { ${rarely} }
      wait(1 + engine() % 2, SC_NS);
    }
  }
  void follow() { sum ^= level; }
  SC_CTOR(M) { SC_THREAD(work); SC_METHOD(follow); sensitive << level; }
};
int sc_main(int, char*[]) { M m("m"); sc_start(1, SC_US); sc_start(1, SC_US); return 0; }`;

const PROPERTIES = [
  "E=1900ns m.sum",
  "E<=1500ns m.placed + m.level.read()",
  "E=1700ns sc_time_stamp().to_double() + sc_delta_count()",
  "G<=1us (notified(m.alarm) -> F<=12ns m.level == 3)",
  "F<=3us m.sum == 1",
];

async function samplers(rarely: string, properties = PROPERTIES, sampling = "time") {
  const [program, { grammar }] = [await linkSource(model(rarely)), await UnitParser.create(disk)];
  const reader = { expandMacros: (tokens) => [...tokens], parse: (tokens) => parseExpression(grammar, tokens) };
  const settings = { seed: 1, shuffle: false, sampling, arguments: [] };
  return () => new Sampler(program, reader, properties.map(parseProperty), settings);
}

function outcome(sampler: Sampler, run: number) {
  try {
    return Array.from(sampler.run(run));
  } catch (error) {
    return `${error.message} ${error.seed}`;
  }
}

test.each([
  ["a rare path", "sum += std::to_string(sum).size();", "time"],
  ["a rare path, sampled at an event", "sum++;", "m.alarm"],
  ["a crash", "sum /= turn - 900;", "time"],
])("a series of runs with %s gives what each run gives alone", async (_, rarely, sampling) => {
  const sampler = await samplers(rarely, PROPERTIES, sampling);
  const series = sampler();
  for (let run = 0; run < 40; run++) {
    const alone = sampler();
    expect(outcome(series, run), `run ${run}`).toEqual(outcome(alone, run));
    expect(alone.fastPath!.activations).toBe(0);
  }
  expect(series.fastPath!.obstacle).toBeUndefined();
  expect(series.fastPath!.activations).toBeGreaterThan(40_000);
});

test("samples that the fast path passes over change no verdict", async () => {
  const properties = [
    "G<=1900ns ((m.sum & 255) == 0 -> F<=20ns (m.sum & 7) == 1)",
    "G<=300ns ((m.sum & 127) == 0 -> F<=#9 (m.sum & 7) == 2)",
    "(m.sum & 511) != 77 U<=700ns (m.sum & 511) == 500",
    "F<=1500ns G<=24ns m.sum & 1024",
    "G<=900ns (m.turn == 400 -> X<=7ns m.sum & 1)",
    "F<=1200ns m.turn == 800",
  ];
  const sampler = await samplers("", properties);
  const series = sampler();
  const rows = Array.from({ length: 60 }, (_, run) => outcome(series, run));
  expect(rows).toEqual(rows.map((_, run) => outcome(sampler(), run)));
  expect(series.fastPath!["testsAtoms"]).toBe(true);
  properties.forEach((property, index) => expect(new Set(rows.map((row) => row[index])).size, property).toBe(2));
});

test("an endless loop in a late run is reported", async () => {
  const series = (await samplers("while (odds) sum++;"))();
  let [run, result] = [0, outcome(series, 0)];
  while (typeof result !== "string" || series.fastPath!.activations === 0) result = outcome(series, ++run);
  expect(result).toContain("perhaps in an endless loop");
});

test.each(["E<=2us m.alarm.triggered()", "G<=1us (entered(Light::cost) -> m.level != 3)"])(
  "%s is left to the whole scheduler",
  async (property) => {
    const sampler = await samplers("", [property]);
    const series = sampler();
    for (let run = 0; run < 10; run++) expect(outcome(series, run)).toEqual(outcome(sampler(), run));
    expect(series.fastPath).toBeUndefined();
  },
);
