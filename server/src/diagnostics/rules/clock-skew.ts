// A register that samples what the same instant's edge has launched.
import { breachFindings } from "./monitored/breaches";
import type { Rule } from "./rule";

const program = (clock: string) => `#include <systemc.h>

SC_MODULE(Pipeline) {
  sc_clock clk{"clk", 10, SC_NS};
  sc_signal<bool> buffered{"buffered"};
  sc_signal<int> first{"first"}, second{"second"};

  void buffer() { buffered.write(clk.read()); }
  void count() { first.write(first.read() + 1); }
  void follow() { second.write(first.read()); }

  SC_CTOR(Pipeline) {
    SC_METHOD(buffer);
    sensitive << clk;
    SC_METHOD(count);
    sensitive << clk.posedge_event();
    SC_METHOD(follow);
    sensitive << ${clock}.posedge_event();
  }
};

int sc_main(int, char*[]) {
  Pipeline pipeline("pipeline");
  sc_start(50, SC_NS);
  return 0;
}
`;

export const clockSkewRule: Rule = {
  name: "clock-skew",
  severity: "information",
  summary:
    "A register samples what the same instant's edge launched, because its clock or its stimulus is a delta off.",
  explanation: `A clock that passes through a signal, as in a divider, a buffer or a gate, has its edge a delta cycle late. By then the registers
of the original clock have their new values, so data goes through two stages in one cycle. The same happens where a thread that
waits for a time drives an input at the very time of an edge. No order of the processes changes that, so it is no race.

A clock is an \`sc_clock\`, a signal that changes at even intervals, or one that follows either. So data that comes with a
strobe is not reported, nor are an asynchronous reset, first values at time zero, and what \`sc_main\` writes between its starts.

Use one clock with an enable, give all clocks the same depth, and drive inputs after waiting for an edge.`,
  example: program("buffered"),
  corrected: program("clk"),
  stage: "schedules",
  check: (context) =>
    breachFindings(context, "clock-skew", {
      message: ({ signal, clock, lag }, { when }) =>
        lag === 0
          ? `This samples the value that '${signal}' takes at the very edge of '${clock}', ${when}, and not that of the cycle before: it is driven along with the edge, and not after it.`
          : `This samples the value that '${signal}' has only just taken, ${when}, and not that of the cycle before: the edge of '${clock}' comes ${lag === 1 ? "a delta cycle" : `${lag} delta cycles`} late.`,
    }),
};
