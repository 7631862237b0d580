// A fix holds beyond what the test bench shows, and its title claims no more than was compared.
import { expect, test } from "vitest";
import { clocked, repairsOf } from "./repair";

const withThread = (members: string, step: string) =>
  clocked(
    `int ticks = 0, seen = 0;
  sc_signal<int> pc;
  sc_signal<bool> mode;
  ${members}
  void tick() { ++ticks; pc.write(pc.read() + 4); }
  void run() {
    for (;;) {
      wait();
      ${step}
    }
  }
  SC_CTOR(M) { SC_METHOD(tick); sensitive << clk.pos(); dont_initialize(); SC_THREAD(run); sensitive << clk.pos(); }`,
    "m.seen",
  );

test("no thread is delayed whose helper reads a signal in a mode that is never set", async () => {
  const isDelay = (title: string) => title.includes("wait(SC_ZERO_TIME) in 'run'");
  const helping = (helper: string) =>
    repairsOf(withThread(`bool on = false; int extra() { ${helper} }`, "seen += ticks + extra();"));
  expect((await helping("return on ? 1 : 0;")).titles.filter(isDelay)).toHaveLength(1);
  expect((await helping("return on ? pc.read() : 0;")).titles.filter(isDelay)).toEqual([]);
});

test("the wait also comes before an access that no run makes", async () => {
  const { textWith } = await repairsOf(withThread("bool on = false;", "if (on) seen -= ticks;\n      seen += ticks;"));
  const text = textWith("wait(SC_ZERO_TIME) in 'run'");
  expect(text.indexOf("wait(SC_ZERO_TIME)")).toBeLessThan(text.indexOf("if (on)"));
});

test("no variable becomes a signal that its writer reads back in a helper", async () => {
  const offers = async (more: string) => {
    const source = withThread("bool on = false; int last = 0; void note() { last = ticks; }", "seen += ticks;");
    return (await repairsOf(source.replace("++ticks;", `++ticks; ${more}`))).titles.some((title) =>
      title.includes("sc_signal"),
    );
  };
  expect([await offers(""), await offers("if (on) note();")]).toEqual([true, false]);
});

test("the result is the same as today only where whole runs were compared", async () => {
  const source = withThread("", "seen += ticks;");
  const marked = async (text: string) =>
    (await repairsOf(text)).titles.filter((title) => title.includes("same result"));
  expect(await marked(source)).toHaveLength(1);
  expect(await marked(source.replace("sc_start(65, SC_NS)", "sc_start()"))).toEqual([]);
});
