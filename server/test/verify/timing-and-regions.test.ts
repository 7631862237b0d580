import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { Z3Solver } from "../../src/execution/symbolic/solver/z3";
import { verify, type VerifyOptions } from "../../src/analysis/verify/verify";
import { deltalens, folderWith } from "../cli/command";
import { linkText } from "../pairs/designs";

const solver = new Z3Solver();
afterAll(() => solver.close());

const threads = (members: string, bodies: string[], main = "sc_start();") => `#include <systemc.h>
SC_MODULE(Top) {
  ${members}
  ${bodies.map((body, i) => `void t${i}() { ${body} }`).join("\n")}
  SC_CTOR(Top) { ${bodies.map((_, i) => `SC_THREAD(t${i});`).join(" ")} }
};
int sc_main(int, char**) { Top top("top"); ${main} return 0; }
`;

async function verdictOf(source: string, options: Partial<VerifyOptions> = {}) {
  return (await verify(await linkText(source), { solver, ...options }))!;
}

describe("loose timing", () => {
  const LUCKY = threads("bool ready = false;", [
    "wait(10, SC_NS); ready = true;",
    "wait(20, SC_NS); sc_assert(ready);",
  ]);

  test.each([
    ["a longer wait that stands in for an event", LUCKY],
    [
      "a wait that is overtaken several times",
      threads("int n = 0;", ["for (;;) { wait(10, SC_NS); n = (n + 1) % 8; }", "wait(5, SC_NS); sc_assert(n < 5);"]),
    ],
    [
      "a wait that counts on a clock",
      threads('sc_clock clock{"clock", 10, SC_NS}; bool ready = false;', [
        "wait(1, SC_NS); ready = true;",
        "wait(clock.negedge_event()); sc_assert(ready);",
      ]),
    ],
    [
      "a time-out that is to come before its event",
      threads("sc_event e; bool sent = false;", [
        "wait(9, SC_NS); sent = true; e.notify();",
        "wait(sc_time(1, SC_NS), e); sc_assert(!sent);",
      ]),
    ],
    [
      "waits that end together only when one is late",
      threads("bool busy = false;", [
        "wait(1, SC_NS); busy = true; wait(SC_ZERO_TIME); busy = false;",
        "wait(2, SC_NS); sc_assert(!busy);",
      ]),
    ],
  ])("exposes %s", async (_, source) => {
    expect(await verdictOf(source)).toMatchObject({ verdict: "safe" });
    expect(await verdictOf(source, { looseTiming: true })).toMatchObject({
      verdict: "unsafe",
      fault: { kind: "assertion" },
    });
  });

  test.each([
    [
      "an endless handshake",
      threads("bool full = false; sc_event put, got;", [
        "for (;;) { wait(3, SC_NS); while (full) wait(got); full = true; put.notify(); }",
        "for (;;) { while (!full) wait(put); wait(5, SC_NS); sc_assert(full); full = false; got.notify(); }",
      ]),
    ],
    [
      "that no wait ends early",
      threads("", ["wait(1, SC_NS);", "wait(5, SC_NS); sc_assert(sc_time_stamp() >= sc_time(5, SC_NS));"]),
    ],
    [
      "that an overdue wait ends before sc_start does",
      threads(
        "bool done = false;",
        ["wait(1, SC_NS); done = true;", "for (;;) wait(5, SC_NS);"],
        "sc_start(10, SC_NS); sc_assert(top.done);",
      ),
    ],
  ])("proves %s", async (_, source) => {
    expect(await verdictOf(source, { looseTiming: true })).toMatchObject({ verdict: "safe" });
  });

  test("does not call processes free of races that only their timing keeps apart", async () => {
    const source = threads("int x = 0;", ["wait(1, SC_NS); x = 1;", "wait(2, SC_NS); cout << x;"]);
    expect(await verdictOf(source, { properties: ["no-race"] })).toMatchObject({ verdict: "safe" });
    expect(await verdictOf(source, { properties: ["no-race"], looseTiming: true })).toMatchObject({
      verdict: "unknown",
      obstacles: [{ reason: expect.stringContaining("may race") }],
    });
  });

  test("gives a witness that sim replays, and refuses where it does not fit", () => {
    const folder = folderWith({ "lucky.cpp": LUCKY });
    const { witness } = deltalens(folder, ["verify", "--loose-timing", "--format", "json"]).json().findings[0];
    const replay = (text: string) => {
      writeFileSync(join(folder, "witness.json"), text);
      return deltalens(folder, ["sim", "--replay", "witness.json"]);
    };
    expect(replay(JSON.stringify(witness)).status).toBe(134);
    expect(
      replay(JSON.stringify({ ...witness, delays: [{ step: 0, advances: true, late: ["top.t1"] }] })),
    ).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("no wait of 'top.t1' is due"),
    });
  });
});

describe("exclusive regions", () => {
  const exclusions = [["reading", "writing"]] as const;
  const LOCKED = threads("sc_mutex m; void pause() { wait(2, SC_NS); }", [
    "for (;;) { m.lock(); writing: { pause(); } m.unlock(); wait(1, SC_NS); }",
    "for (;;) { m.lock(); [[maybe_unused]] reading: {} m.unlock(); wait(1, SC_NS); }",
  ]);

  test.each([
    ["a lock", LOCKED, "m.lock(); [[maybe_unused]] reading: {} m.unlock();", "reading: {}"],
    [
      "a wait that ends just before the other begins",
      threads("", ["writing: wait(2, SC_NS); wait(5, SC_NS);", "wait(3, SC_NS); reading: wait(1, SC_NS);"]),
      "wait(3,",
      "wait(2,",
    ],
    [
      "a condition on an input",
      threads("bool busy = false;", [
        "busy = true; writing: wait(2, SC_NS); busy = false;",
        "for (;;) { wait(1, SC_NS); if (rand() == 77 && !busy) reading: cout << 1; }",
      ]),
      " && !busy",
      "",
    ],
    [
      "a jump that stays outside",
      threads("", [
        "writing: wait(2, SC_NS);",
        "wait(1, SC_NS); goto out; reading: { in:; } out:; wait(5, SC_NS); if (rand() == 1) goto in;",
      ]),
      "goto out",
      "goto in",
    ],
  ])("hold with %s, and not without", async (_, source, right, wrong) => {
    expect(await verdictOf(source, { exclusions })).toMatchObject({ verdict: "safe" });
    expect(await verdictOf(source.replace(right, wrong), { exclusions })).toMatchObject({
      verdict: "unsafe",
      fault: { property: "exclusive", reason: "'top.t1' enters 'reading' while 'top.t0' is in 'writing'" },
    });
  });

  test("one label admits one process, which loose timing can refute", async () => {
    const source = threads("void use() { bus: wait(1, SC_NS); }", ["use();", "wait(5, SC_NS); use();"]);
    const options = { exclusions: [["bus", "bus"]] } as const;
    expect(await verdictOf(source, options)).toMatchObject({ verdict: "safe" });
    expect(await verdictOf(source, { ...options, looseTiming: true })).toMatchObject({ verdict: "unsafe" });
  });

  test.each([
    ["exclusive=reading,writing", 0, ""],
    ["exclusive=reading,writng", 2, "no process reaches a statement labelled 'writng'"],
    ["exclusive", 2, "must name one or two labels"],
  ])("--property %s exits with %i", (property, status, message) => {
    expect(deltalens(folderWith({ "locked.cpp": LOCKED }), ["verify", "--property", property])).toMatchObject({
      status,
      stderr: expect.stringContaining(message),
    });
  });
});
