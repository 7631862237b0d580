// An iterator, reference or pointer to an element that is used after the standard lets it dangle.
import { iteratorChecks } from "./iterators/checks";
import type { Rule } from "./rule";

const module = (container: string) => `#include <systemc.h>
#include <${container}>

SC_MODULE(Dma) {
  std::${container}<int> descriptors = {16, 32, 64};
  int moved = 0;

  void run() {
    for (int bytes : descriptors) {
      wait(10, SC_NS);
      moved += bytes;
    }
  }

  void enqueue() {
    wait(15, SC_NS);
    descriptors.push_back(128);
  }

  SC_CTOR(Dma) {
    SC_THREAD(run);
    SC_THREAD(enqueue);
  }
};
`;

export const invalidIteratorRule: Rule = {
  name: "invalid-iterator",
  severity: "warning",
  summary: "An iterator, or a reference or pointer to an element, is used after the standard lets it dangle.",
  explanation: `The rule goes by what C++17 guarantees, not by what one library happens to do: a \`vector\` may move its
elements at any growth beyond what \`reserve\` has promised, and an unordered container may rehash likewise.

It looks in two ways. It follows the paths of **each function alone** and into the functions that it calls, so it needs no
\`sc_main\`, and a solver confirms that the path can be taken. It is quiet where the fault depends on where an unknown key
or index lies, or on room that other code may have reserved. And it watches **the design's runs**, in the orders that
matter, which shows what another process does to a container during a \`wait()\`. Where the test bench never makes that
change, or there is no test bench, it runs the module alone with made-up inputs. That part finds only what some run brings
about.

Go on from what \`erase\` returns, keep an index or a key across the wait, hold a mutex, or choose a container whose
iterators are stable, such as \`std::list\`.`,
  example: module("vector"),
  corrected: module("list"),
  ...iteratorChecks("invalid-iterator"),
};
