// A damaged witness is replayed or refused, and nothing else happens.
import fc from "fast-check";
import { expect, test } from "vitest";
import { WitnessError } from "../../src/analysis/explore/witness";
import { damaged } from "../damage";
import { design, examine } from "./designs";

const settings = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 60), unbiased: true };

const WHOLE = design("int x = 0; void a() { TICK; x = rand(); TICK; } void b() { TICK; x = 2; }", "thread a b", {
  show: "t.x",
});
const ALONE = `#include <systemc.h>
SC_MODULE(Top) {
  sc_in<bool> clk;
  sc_in<sc_uint<4>> step;
  sc_fifo_in<int> queue;
  sc_out<int> out;
  int x = 0;
  void a() { x += step.read(); queue.nb_read(x); }
  void b() { out = x; }
  SC_CTOR(Top) { SC_METHOD(a); sensitive << clk.pos(); SC_METHOD(b); sensitive << clk.pos(); }
};`;

/** What only `verify` writes. */
const CHOICES = {
  draws: [3],
  results: ["1"],
  initial: [{ object: "t", offset: 4096, size: 1, value: "0" }],
  delays: [{ step: 0, advances: true, late: [] }],
};

test.each([
  ["a whole design", WHOLE, CHOICES],
  ["a module alone", ALONE, {}],
])("a damaged witness of %s", async (_, source, more) => {
  const { findings, replayed } = await examine(source);
  const good = { ...findings.find(({ rule }) => rule === "race")!.witness, ...more };
  expect(replayed(good).problem).toBeUndefined();
  const property = fc.property(damaged(good), (text) => {
    try {
      replayed(text, { steps: 20_000 });
    } catch (error) {
      if (!(error instanceof WitnessError)) throw error;
    }
  });
  fc.assert(property, settings);
});
