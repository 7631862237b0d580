// Freed memory, or a local of a function that has returned, is used or freed.
import { memoryCheck } from "./memory/checks";
import type { Rule } from "./rule";

const program = (send: string, receive: string) => `#include <systemc.h>

struct Packet {
  int address;
};

SC_MODULE(Link) {
  sc_fifo<Packet*> queue;

  void send() {
    Packet* packet = new Packet{64};
    queue.write(packet);${send}
  }

  void receive() {
    Packet* packet = queue.read();
    cout << packet->address << endl;${receive}
  }

  SC_CTOR(Link) {
    SC_THREAD(send);
    SC_THREAD(receive);
  }
};

int sc_main(int, char*[]) {
  Link link("link");
  sc_start();
  return 0;
}
`;

const DELETE = "\n    delete packet;";

export const useAfterFreeRule: Rule = {
  name: "use-after-free",
  severity: "warning",
  summary: "Freed memory, or a local of a function that has returned, is used or freed.",
  explanation: `A run of the design has read, written or freed a block after its \`delete\` or \`free\`, or has followed a pointer to a
local whose function has returned, such as a payload's data pointer. The finding names the allocation, the release, the use
and their processes, and its witness replays up to the use.

Holding, copying or comparing such a pointer is no fault. An element that its container has freed is an
\`invalid-iterator\`. [Memory faults](memory.md) has the limits.

Let the last user free the block, or share it with \`std::shared_ptr\` or a payload's memory manager. Keep data that
outlives a call in a member.`,
  example: program(DELETE, ""),
  corrected: program("", DELETE),
  ...memoryCheck("use-after-free"),
};
