import { describe, expect, test } from "vitest";
import { expectFault, findingsOf, messagesOf } from "./platform";

const program = (members: string, constructor: string, limit = "100, SC_NS") => `#include <systemc.h>
#include <deque>
#include <thread>
SC_MODULE(Top) {
  ${members}
  SC_CTOR(Top) { ${constructor} }
};
int sc_main(int, char*[]) { Top top("top"); sc_start(${limit}); return 0; }
`;

describe("clock-skew", () => {
  const design = (driver: string, edge: string, declared = "SC_METHOD(drive); sensitive << clk.posedge_event();") =>
    program(
      `sc_clock clk{"clk", 10, SC_NS}; sc_signal<bool> derived{"derived"}, enable{"enable"}; sc_signal<int> d{"d"}, q{"q"};
      void drive() { ${driver} }
      void gate() { enable = clk.read() && d.read() >= 0; }
      void sample() { q = d.read(); }`,
      `${declared} SC_METHOD(gate); sensitive << clk; SC_METHOD(sample); sensitive << ${edge}_event();`,
    );
  const COUNTS = "d = d + 1;";
  const stimulus = (pause: string) =>
    design(`for (;;) { wait(${pause}); ${COUNTS} }`, "clk.posedge", "SC_THREAD(drive);");

  test.each([
    [
      "a divided clock",
      design(`${COUNTS} derived = !derived;`, "derived.posedge"),
      design(`${COUNTS} derived = d % 4 == 1;`, "derived.posedge"),
      "comes a delta cycle late",
    ],
    ["a gated clock", design(COUNTS, "enable.posedge"), design(COUNTS, "enable.negedge"), "the edge of 'top.enable'"],
    [
      "a stimulus that waits for a time",
      stimulus("10, SC_NS"),
      stimulus("clk.posedge_event()"),
      "driven along with the edge",
    ],
  ])("%s", async (_, source, twin, message) => {
    expect((await expectFault(source, twin, "clock-skew", message)).text).toBe("q = d.read()");
  });
});

describe("overridden-notification", () => {
  const design = (announce: string, serve: string) =>
    program(
      `sc_event due; std::deque<int> work; int pending = 0, wakeUps = 0;
      void post() { for (int i = 0; i < 3; i++) { ${announce} wait(1, SC_NS); } }
      void take() { ++wakeUps; ${serve} }`,
      "SC_THREAD(post); SC_METHOD(take); sensitive << due; dont_initialize();",
    );
  const POSTS = "work.push_back(i); due.notify(10, SC_NS);";

  test.each([
    ["a queue", design(POSTS, "if (!work.empty()) work.pop_front();"), design(POSTS, "work.clear();")],
    [
      "a count that each wake-up trusts",
      design("++pending; due.notify(10, SC_NS);", "--pending;"),
      design("++pending; due.notify(10, SC_NS);", "if (--pending) due.notify(1, SC_NS);"),
    ],
    [
      "a count",
      design("++pending; due.notify(10, SC_NS);", "if (pending > 0) --pending;"),
      design("++pending; due.notify(10, SC_NS);", "if (--pending > 0) due.notify(1, SC_NS);"),
    ],
  ])("%s", async (_, source, twin) => {
    const finding = await expectFault(source, twin, "overridden-notification", "'top.take' waits with work left to do");
    expect(finding.text).toBe("due.notify(10, SC_NS)");
  });

  test("a time-out that is cut short strands nothing", async () => {
    expect(await messagesOf(design("due.notify(50 - 20 * i, SC_NS);", 'cout << "over";'))).toEqual([]);
  });
});

describe("zero-time-loop", () => {
  const rulesOf = async (body: string, pause = "if (ready) wait(1, SC_NS);") => {
    const members = `bool ready = false; unsigned long polls = 0, warnings = 0;
      void log() { if (polls % 50000000) return; cout << "at " << sc_time_stamp() << endl; }
      void run() { for (;;) { ${body} ${pause} } }`;
    return (await findingsOf(program(members, "SC_THREAD(run);"))).map(({ rule }) => rule);
  };

  test.each([
    [
      'if (++polls % 100000000 == 0) { printf("%lu\\n", polls); SC_REPORT_WARNING("top", "slow"); ++warnings; }',
      undefined,
    ],
    ["++polls; log();", undefined],
    ['if (++polls == 100000000) { polls = 0; cout << "slow"; }', "wait(SC_ZERO_TIME);"],
  ])("is found where it counts or logs: %s", async (body, pause) => {
    expect(await rulesOf(body, pause)).toEqual(["zero-time-loop"]);
  });

  test.each(["ready = true;", "sc_stop(), wait(1, SC_NS);", 'SC_REPORT_ERROR("top", "stuck");', "return;"])(
    "is not claimed where the count ends it: %s",
    async (action) => {
      expect(await rulesOf(`if (++polls == 4000000000) ${action}`)).not.toContain("zero-time-loop");
    },
  );
});

test("a wait on a thread of the host is wait-in-method", async () => {
  const design = (work: string) =>
    program(`int done = 0; void run() { std::thread worker([this] { ${work} }); worker.join(); }`, "SC_THREAD(run);");
  const waitsIn = async (work: string) =>
    (await findingsOf(design(work))).filter(({ rule }) => rule !== "not-analysed");
  const message = expect.stringContaining("A thread of the host waits");
  expect(await waitsIn("wait(1, SC_NS);")).toMatchObject([{ rule: "wait-in-method", text: "wait(1, SC_NS)", message }]);
  expect(await waitsIn("done = 1;")).toEqual([]);
});
