// Two processes whose order in an evaluation phase changes the result.
import type { Race } from "../../analysis/explore/race";
import type { Rule } from "./rule";
import { racesOf, runOutcomes } from "./schedules/exploration";
import { findingOf } from "./schedules/race-finding";

const program = (member: string, write: string, read: string) => `#include <systemc.h>

SC_MODULE(Timer) {
  sc_in<bool> clk;
  ${member}
  int captured = 0;

  void tick() { ${write} }
  void capture() { captured = ${read}; }

  SC_CTOR(Timer) {
    SC_METHOD(tick);
    sensitive << clk.pos();
    SC_METHOD(capture);
    sensitive << clk.pos();
  }
};

int sc_main(int, char*[]) {
  sc_clock clk("clk", 10, SC_NS);
  Timer timer("timer");
  timer.clk(clk);
  sc_start(45, SC_NS);
  cout << timer.captured << endl;
  return 0;
}
`;

const laterAccesses = ({ sides }: Race) => sides[0].laterAccesses.length + sides[1].laterAccesses.length;

export const raceRule: Rule = {
  name: "race",
  severity: "warning",
  summary: "The result depends on the order in which two processes run.",
  explanation: `SystemC leaves the order of runnable processes open. A kernel picks the same order every time, so the model
passes its tests, and then fails on another simulator or after a harmless edit.

deltalens reports a race only after it has run both orders from one state, and the difference has reached a signal, a
traced variable, an assertion or what the program prints, or has stayed in state that is read again. An immediate \`notify()\` that one
order loses is a race too. The finding's witness replays with \`sim --replay\`.

Sharing a variable is no race by itself. Nothing is reported for updates that commute, accesses that never fall in one
evaluation phase, a handshake whose orders converge, a scratch variable, a list that is filled in either order and served
by priority, or the way in which the lines of two processes interleave, also in a logger's buffer.

The state of the library and of the kernel counts like any variable: a reference count, the flags of \`cout\`, \`errno\`, a file
that is read back, the order of two channels' \`update()\`, or whether a process has its turn before another calls \`exit\`.

Pass the value through an \`sc_signal\`, let one process wait a delta cycle, or call both from one process. For a lost
notification use \`notify(SC_ZERO_TIME)\`.`,
  example: program("int count = 0;", "count = count + 1;", "count"),
  corrected: program("sc_signal<int> count;", "count.write(count.read() + 1);", "count.read()"),
  stage: "schedules",
  *check(context) {
    const { simulation } = context.design;
    const shown = new Map<Race, number>();
    for (const race of racesOf(context)) {
      if (race.arbitrated) continue;
      shown.set(race, laterAccesses(race));
      yield* [findingOf(race, simulation) ?? []].flat();
    }
    for (const race of context.get(runOutcomes).races) {
      if (!race.arbitrated && shown.get(race) !== laterAccesses(race))
        yield* [findingOf(race, simulation) ?? []].flat();
    }
  },
};
