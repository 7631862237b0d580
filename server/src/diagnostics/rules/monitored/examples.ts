// The frame of the TLM rules' examples in the manual.

/** A program that binds the socket `out` of a `Cpu` to the socket `in` of a `Memory`. */
export const platform = (modules: string): string => `#include <systemc.h>
#include <tlm_utils/simple_initiator_socket.h>
#include <tlm_utils/simple_target_socket.h>
using namespace tlm;

${modules}

int sc_main(int, char*[]) {
  Cpu cpu("cpu");
  Memory memory("memory");
  cpu.out.bind(memory.in);
  sc_start();
  return 0;
}
`;
