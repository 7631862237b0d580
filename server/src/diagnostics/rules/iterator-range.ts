// An iterator outside its container's elements, or an element of an empty container.
import { iteratorChecks } from "./iterators/checks";
import type { Rule } from "./rule";

const program = (latest: string) => `#include <systemc.h>
#include <vector>

sc_time duration_of(const std::vector<sc_time>& stamps) {
  if (stamps.empty()) return SC_ZERO_TIME;
  return ${latest} - stamps.front();
}
`;

export const iteratorRangeRule: Rule = {
  name: "iterator-range",
  severity: "warning",
  summary: "`end()` is dereferenced, or `front`, `back` or `pop` is used on an empty container.",
  explanation: `It also finds an iterator that is moved out of its container, and an index beyond
the size of a \`vector\` or \`deque\`. One beyond a \`std::array\` or a built-in array is \`out-of-bounds\`.

A function may leave it to its callers that a container is not empty or that a key is there. So in a function alone the
rule speaks only where every path to the place is at fault, or where an \`if\` has just tested for the very case. In a run of
the design it reports what happens, such as a queue that another process empties between the test and the \`pop\`.

Test for emptiness after the last \`wait()\`, and compare what \`find\` returns with \`end()\`.`,
  example: program("*stamps.end()"),
  corrected: program("stamps.back()"),
  ...iteratorChecks("iterator-range"),
};
