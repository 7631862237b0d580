// A loop in which simulated time can never advance.
import type { EndlessLoop } from "../../analysis/explore/endless";
import { decodeText } from "../../execution/host";
import { spanOf } from "../../frontend/syntax/ast";
import type { Related } from "./finding";
import type { Rule } from "./rule";
import { runOutcomes, when } from "./schedules/exploration";

const program = (body: string) => `#include <systemc.h>

SC_MODULE(Driver) {
  sc_signal<bool> ready;

  void device() { wait(20, SC_NS); ready.write(true); }
  void poll() {
    while (!ready.read()) {${body}}
  }

  SC_CTOR(Driver) {
    SC_THREAD(device);
    SC_THREAD(poll);
  }
};

int sc_main(int, char*[]) {
  Driver driver("driver");
  sc_start();
  return 0;
}
`;

const MOST_NAMED = 4;

function causeOf({ kind, spinners }: EndlessLoop): string {
  const names = spinners.map(({ process }) => `'${decodeText(process)}'`);
  const who = names.length > MOST_NAMED ? `${names.slice(0, MOST_NAMED).join(", ")} and others` : names.join(" and ");
  if (kind === "activation") return `${who} loops here without waiting, and nothing in the loop can end it`;
  const verb = names.length === 1 ? "wakes itself" : "wake each other";
  return `${who} ${verb} ${kind === "phase" ? "with immediate notifications, without end" : "in every delta cycle"}`;
}

function placesOf({ kind, spinners }: EndlessLoop): Related[] {
  return spinners.flatMap(({ process, entry, sites }) => {
    const message = kind === "activation" ? "called from here" : `'${decodeText(process)}' keeps the loop going here`;
    const nodes = sites.length > 0 ? sites.map(({ node }) => node) : [entry?.declaration?.name ?? []].flat();
    // Of a loop statement, its keyword is enough.
    return nodes.map((node, index) => ({
      message,
      span: spanOf(kind === "activation" && index === 0 ? { ...node, last: node.first } : node),
    }));
  });
}

export const zeroTimeLoopRule: Rule = {
  name: "zero-time-loop",
  severity: "warning",
  summary: "Simulated time can never advance.",
  explanation: `No process is ever pre-empted, and time moves on only when none is runnable. So a loop that polls without a
\`wait\`, a combinational loop that oscillates, and processes that notify each other without delay all hang the simulator.

A long computation is no such loop: deltalens reports one only where the state comes back, apart from values, such as a
count of polls, that decide
nothing but whether to count or to log. Wait for an event or for some time in the loop, or break a combinational loop
with a register.`,
  example: program(""),
  corrected: program(" wait(ready.value_changed_event()); "),
  stage: "schedules",
  *check(context) {
    const { loops, obstacles } = context.get(runOutcomes);
    // Code that we went past may be what ends the loop.
    for (const loop of obstacles.length > 0 ? [] : loops) {
      const [place, ...related] = placesOf(loop);
      const message = `Time stops ${when(loop)}: ${causeOf(loop)}.`;
      if (place) yield { rule: "zero-time-loop", message, span: place.span, related, witness: loop.witness };
    }
  },
};
