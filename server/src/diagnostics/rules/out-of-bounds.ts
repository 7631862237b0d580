// An access leaves its array or object.
import { memoryCheck } from "./memory/checks";
import type { Rule } from "./rule";

const program = (comparison: string) => `#include <systemc.h>

SC_MODULE(Timer) {
  unsigned compare[4] = {};
  unsigned control = 1;

  void reset() {
    for (int i = 0; i ${comparison} 4; i++) compare[i] = 0;
  }

  SC_CTOR(Timer) { SC_THREAD(reset); }
};

int sc_main(int, char*[]) {
  Timer timer("timer");
  sc_start();
  return 0;
}
`;

export const outOfBoundsRule: Rule = {
  name: "out-of-bounds",
  severity: "warning",
  summary: "An access leaves its array or object, also into the next member.",
  explanation: `A run of the design has read or written through an index or a pointer that has left its array, or has given
\`memcpy\` or the like more bytes than the object has. That includes an index which lands in the next member or in another
variable, where AddressSanitizer sees nothing wrong. The witness replays up to the access.

Forming an address outside an array is no fault, and neither is walking a plain struct as bytes or words, going from a
member back to its object, or a last member of one element that stands for more. An index beyond a \`vector\` or a \`deque\`
is an \`iterator-range\`. [Memory faults](memory.md) has the limits.

Check the index or the length before the access. In a TLM target, answer with \`TLM_ADDRESS_ERROR_RESPONSE\`.`,
  example: program("<="),
  corrected: program("<"),
  ...memoryCheck("out-of-bounds"),
};
