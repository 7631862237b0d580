// An iterator that is used with another container than its own.
import { iteratorChecks } from "./iterators/checks";
import type { Rule } from "./rule";

const module = (list: string) => `#include <systemc.h>
#include <algorithm>
#include <list>

struct Outstanding {
  std::list<int> reads, writes;

  void complete_read(int id) {
    auto it = std::find(reads.begin(), reads.end(), id);
    if (it != reads.end()) ${list}.erase(it);
  }
};
`;

export const mismatchedIteratorRule: Rule = {
  name: "mismatched-iterator",
  severity: "warning",
  summary: "An iterator is used with another container than its own.",
  explanation: `It is handed to a member of another container, or is compared or makes a range with an iterator of one.
A common cause is a function that returns a container by value and is called twice, as in \`all().begin(), all().end()\`.

Iterators follow their elements through \`swap\`, \`splice\` and a move, and the rule knows that.`,
  example: module("writes"),
  corrected: module("reads"),
  ...iteratorChecks("mismatched-iterator"),
};
