// A timed notification that is dropped for another, with the work that it announced.
import { decodeText } from "../../execution/host";
import { breachFindings } from "./monitored/breaches";
import type { Rule } from "./rule";

const program = (type: string, event: string) => `#include <systemc.h>
#include <deque>

SC_MODULE(Wire) {
  std::deque<int> packets;
  ${type} arrival;

  void send() {
    for (int packet : {1, 2}) {
      packets.push_back(packet);
      arrival.notify(10, SC_NS);
      wait(3, SC_NS);
    }
  }

  void receive() {
    for (;; packets.pop_front()) {
      wait(${event});
      cout << packets.front() << endl;
    }
  }

  SC_CTOR(Wire) {
    SC_THREAD(send);
    SC_THREAD(receive);
  }
};

int sc_main(int, char*[]) {
  Wire wire("wire");
  sc_start();
  return 0;
}
`;

export const overriddenNotificationRule: Rule = {
  name: "overridden-notification",
  severity: "information",
  summary: "A timed notification is dropped for another, and the work that it announced is stranded.",
  explanation: `An \`sc_event\` holds one pending notification, the earliest, and drops any other without a word. That is often meant: a time-out is
cut short, or one wake-up serves several requests. So it is reported only where a process still waits for the event at the
end of a run, and further notifications show that it has work left: the first changes something that later ones do not, or
counts down a tally of the notifier's. So a time-out that is moved later without \`cancel()\`, and fires early, is not reported.

Notify the event again for the next entry whenever one is taken, or use an \`sc_event_queue\` or a payload event queue.`,
  example: program("sc_event", "arrival"),
  corrected: program("sc_event_queue", "arrival.default_event()"),
  stage: "schedules",
  check: (context) =>
    breachFindings(context, "overridden-notification", {
      message: ({ event, due, waiter }, { when, time }) =>
        `This notification of '${event}' for ${time(due)}, made ${when}, is dropped: an event keeps only its earliest. Nothing notifies it again, so '${decodeText(waiter)}' waits with work left to do.`,
    }),
};
