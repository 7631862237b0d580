// Two cores store to one word of RAM after a boot of thirty instructions.
#include <systemc.h>
#include <map>
#define BOOT 30
unsigned char* ram = new unsigned char[1 << 20]();
SC_MODULE(Core) {
  int id = 0; std::map<int, int> tlb;
  void store(unsigned at, unsigned size) { memcpy(ram + tlb[at >> 12] + at, &id, size); }
  void run() { for (int pc = 0; pc <= BOOT; pc++) { store(pc < BOOT ? 8 * id : 0, 1 + pc % 4); wait(10, SC_NS); } }
  SC_CTOR(Core) { SC_THREAD(run); }
};
int sc_main(int, char*[]) {
  Core a("a"), b("b");
  a.id = 1, b.id = 2;
  sc_start();
  cout << int(ram[0]) << endl;
  return 0;
}
