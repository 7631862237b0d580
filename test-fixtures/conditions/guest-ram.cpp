// Two cores store to one word of a RAM, through a pointer that they were lent.
#include <systemc.h>
struct Ram : sc_module {
  unsigned char* data = new unsigned char[4096]();
  SC_CTOR(Ram) {}
};
struct Core : sc_module {
  unsigned char* dmi;
  int id;
  SC_HAS_PROCESS(Core);
  Core(sc_module_name, Ram& ram, int id) : dmi(ram.data), id(id) { SC_THREAD(run); }
  void run() { memcpy(dmi + 0x120, &id, 4); }
};
int sc_main(int, char*[]) {
  Ram ram("ram");
  Core a("a", ram, 1), b("b", ram, 2);
  sc_start();
  cout << int(ram.data[0x120]) << endl;
  return 0;
}
