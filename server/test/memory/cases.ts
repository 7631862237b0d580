// Small models that misuse memory, and look-alikes that do not. A line that ends in `// RULE` is where a finding is due.

export interface Case {
  /** Declarations at namespace scope. */
  before?: string;
  members?: string;
  /** Of the module's thread. */
  run: string;
  /** Of a second thread. */
  other?: string;
  /** Whether neither AddressSanitizer nor Valgrind can see the fault, or whether they object to a clean case. */
  differs?: true;
}

export const sourceOf = ({ before = "", members = "", run, other }: Case) => `#include <systemc.h>
#include <algorithm>
#include <array>
#include <cstddef>
#include <cstring>
#include <memory>
#include <optional>
#include <sstream>
#include <vector>
${before}
SC_MODULE(Top) {
  sc_signal<int> out;
  int one = 1;
  ${members}
  void run() {
    ${run}
  }
  ${other === undefined ? "" : `void other() {\n    ${other}\n  }`}
  SC_CTOR(Top) { SC_THREAD(run); ${other === undefined ? "" : "SC_THREAD(other);"} }
};
int sc_main(int, char*[]) {
  auto top = std::make_unique<Top>("top");
  sc_start();
  return 0;
}
`;

const PACKET = "struct Packet { char kind; int size; unsigned char data[4]; short crc; };";
const FLAGS = "struct Flags { unsigned ready : 1, error : 1, code : 5; };";

export const FAULTY: Record<string, Case> = {
  "a read after delete": { run: "int* p = new int(3);\n delete p;\n cout << *p; // use-after-free" },
  "a write after free, and after other allocations": {
    run: "int* p = (int*)malloc(4);\n free(p);\n int* q = (int*)malloc(4);\n *p = 1; // use-after-free\n free(q);",
  },
  "a second delete": { run: "int* p = new int(3);\n delete p;\n delete p; // use-after-free" },
  "a virtual call on a deleted object": {
    before: "struct Base { virtual int id() { return 1; } virtual ~Base() {} };",
    run: "Base* p = new Base;\n delete p;\n cout << p->id(); // use-after-free",
  },
  "the old block of realloc": {
    run: "char* p = (char*)calloc(4, 1);\n char* q = (char*)realloc(p, 400);\n cout << +p[0]; // use-after-free\n free(q);",
  },
  "what a unique_ptr has let go": {
    run: "auto owner = std::make_unique<int>(2);\n int* p = owner.get();\n owner.reset();\n cout << *p; // use-after-free",
  },
  "a block that another process frees during a wait": {
    members: "int* shared = new int(4);",
    run: "int* p = shared;\n wait(10, SC_NS);\n cout << *p; // use-after-free",
    other: "wait(5, SC_NS);\n delete shared;",
  },
  "a block that is freed first only in another order": {
    members: "int* shared = new int(4);",
    run: "out = *shared; // use-after-free",
    other: "delete shared;",
    differs: true,
  },
  "an event in a request that its client has given up": {
    before: "struct Request { sc_event done; };",
    members: "Request* request = new Request;",
    run: "wait(sc_time(5, SC_NS), request->done);\n delete request;",
    other: "wait(9, SC_NS);\n request->done.notify(); // use-after-free",
  },
  "a local whose frame is in use again": {
    members:
      "int* kept = nullptr;\n void keep(int x) { int local = x; kept = &local; }\n int use() { int a[8] = {}; return a[one] + *kept; } // use-after-free",
    run: "keep(3);\n cout << use();",
  },
  "a local that another process reads after the return": {
    members: 'const char* data = nullptr;\n void post() { char text[8] = "abc"; data = text; wait(1, SC_NS); }',
    run: "post();\n wait(10, SC_NS);",
    other: "wait(5, SC_NS);\n char copy[4];\n memcpy(copy, data, 4); // use-after-free\n cout << copy;",
  },
  "a returned pointer to a local": {
    before: "int* pass(int* p) { return p; }\nint* make() { int x = 4; return pass(&x); }",
    run: 'int* p = make();\n cout << "is " << *p; // use-after-free',
  },
  "a local in a struct that is queued": {
    before: "struct Job { int id; int* result; };",
    members: "std::vector<Job> jobs;\n void submit() { int result = 0; Job job{1, &result}; jobs.push_back(job); }",
    run: "submit();\n wait(1, SC_NS);\n *jobs[0].result = 1; // use-after-free",
    differs: true,
  },
  "a local that an exception has left": {
    members: "int* kept = nullptr;\n void fail() { int local = 1; kept = &local; throw 1; }",
    run: "try { fail(); } catch (int) {}\n cout << *kept; // use-after-free",
  },

  "an index into the next member": {
    members: "int regs[4] = {}; int next = 0;",
    run: "for (int i = 0; i <= 4; i++) regs[i] = i; // out-of-bounds",
    differs: true,
  },
  "an index into the next member of a struct": {
    before: PACKET,
    run: "Packet p = {};\n p.data[3 + one] = 1; // out-of-bounds",
    differs: true,
  },
  "a negative index": { run: "int a[4] = {};\n cout << a[-one]; // out-of-bounds" },
  "a far index in a block": {
    run: "int* a = new int[4]();\n int* b = new int[99]();\n a[4 + one] = 1; // out-of-bounds\n delete[] a; delete[] b;",
  },
  "the next row": { members: "int m[2][3] = {};", run: "m[0][2 + one] = 1; // out-of-bounds", differs: true },
  "a pointer that walks into the next member": {
    before: "void clear(int* p, int n) { while (n--) *p++ = 0; } // out-of-bounds",
    members: "int regs[4] = {}; int next = 0;",
    run: "clear(regs, 5);",
    differs: true,
  },
  "a pointer to an element past the end, followed later": {
    before: PACKET,
    members: "Packet table[2] = {}; long after[4] = {};",
    run: "Packet* p = &table[1 + one]; // out-of-bounds\n wait(1, SC_NS);\n p->size = 1;",
    differs: true,
  },
  "a method of an element past the end": {
    members: "sc_uint<8> regs[2]; sc_uint<8> after;",
    run: "regs[1 + one] = 3; // out-of-bounds",
    differs: true,
  },
  "an index beyond a std::array": { run: "std::array<int, 3> a{};\n a[2 + one] = 1; // out-of-bounds" },
  "an index beyond an sc_vector": {
    members: 'sc_vector<sc_signal<bool>> lines{"lines", 2};',
    run: "for (int i = 0; i <= 2; i++) lines[i].write(true); // out-of-bounds",
  },
  "an event beyond its array": {
    members: "sc_event ready[2], other;",
    run: "ready[1 + one].notify(); // out-of-bounds",
    differs: true,
  },
  "an index beyond a global": { before: "int table[3] = {1, 2, 3};", run: "cout << table[2 + one]; // out-of-bounds" },
  "a memcpy into the next member": {
    before: PACKET,
    run: 'Packet p = {};\n memcpy(p.data, "abcdef", 5 + one); // out-of-bounds',
    differs: true,
  },
  "a memcpy across the end of a memory": {
    members: "unsigned char mem[16] = {}; int size = 16;",
    run: "int word = 1;\n memcpy(&mem[13 + one], &word, 4); // out-of-bounds",
    differs: true,
  },
  "a memset of a block by its count of bytes too many": {
    run: "char* p = new char[8];\n memset(p, 0, 8 + one); // out-of-bounds\n delete[] p;",
  },
  "a text without room for its terminator": { run: 'char name[4];\n sprintf(name, "id%d", 9 + one); // out-of-bounds' },
  "a byte offset added to a word's address": {
    run: 'unsigned word = 0;\n memcpy(&word + one, "a", 1); // out-of-bounds',
  },
  "a word read from a byte": { run: "unsigned char byte = 1;\n cout << *(unsigned*)&byte; // out-of-bounds" },
  "an algorithm past a local array": { run: "int a[4];\n std::fill_n(a, 4 + one, 0); // out-of-bounds" },
  "a long loop that fills one element too many": {
    run: "int* a = new int[5000];\n for (int i = 0; i <= 5000; i++) a[i] = 0; // out-of-bounds\n delete[] a;",
  },

  "a flag": { members: "bool busy;", run: "if (!busy) cout << 1; // uninitialised-read" },
  "a counter that is printed": {
    members: "int count;",
    run: "count++; // uninitialised-read\n wait(1, SC_NS);\n cout << count;",
  },
  "a member that is written to a signal": { members: "int level;", run: "out.write(level); // uninitialised-read" },
  "a local that one path leaves unset": {
    run: "int x;\n if (one > 1) x = 2;\n if (x) cout << 1; // uninitialised-read",
  },
  "a local that is held across a wait": {
    run: 'int x;\n int y = x + 1;\n wait(1, SC_NS);\n printf("%d", y); // uninitialised-read',
  },
  "a local in a second turn of its loop": {
    run: "for (int i = 0; i < 2; i++) {\n int a[2];\n if (i == 0) a[0] = 1;\n if (a[0]) cout << i; // uninitialised-read\n }",
    differs: true,
  },
  "a value through calls and back": {
    before: "int twice(int x) { return 2 * x; }",
    members: "int gain; int get() { return gain; } // uninitialised-read",
    run: "switch (twice(get())) { case 4: cout << 1; }",
  },
  "an index": { members: "unsigned head; int ring[4] = {};", run: "ring[head % 4] = 1; // uninitialised-read" },
  "a pointer": { members: "int* target;", run: "*target = 1; // uninitialised-read" },
  "a divisor": { members: "int count;", run: "cout << 8 / count; // uninitialised-read" },
  "a delay": { members: "double period;", run: "wait(period, SC_NS); // uninitialised-read" },
  "an element from new": {
    run: "int* a = new int[3];\n a[0] = 1;\n cout << a[one]; // uninitialised-read\n delete[] a;",
  },
  "a field of a struct that went through a FIFO": {
    before: `${PACKET}\nostream& operator<<(ostream& to, const Packet&) { return to; }`,
    members: "sc_fifo<Packet> queue;",
    run: "Packet p;\n p.size = 1;\n queue.write(p);",
    other: "Packet p = queue.read();\n if (p.size == 1 && p.crc == 0) cout << 1; // uninitialised-read",
  },
  "a member that a constructor leaves out, in a vector": {
    before: "struct Line { int tag; bool valid; Line() : tag(0) {} };",
    run: "std::vector<Line> lines(4);\n if (lines[2].valid) cout << 1; // uninitialised-read",
  },
  "a bit-field beside one that is set": {
    before: FLAGS,
    run: "Flags f;\n f.ready = 1;\n if (f.error) cout << 1; // uninitialised-read",
  },
  "the upper half of a word": {
    run: "unsigned word;\n short half = 1;\n memcpy(&word, &half, 2);\n cout << word; // uninitialised-read",
  },
  "a buffer that is appended to": {
    run: 'char* text = (char*)malloc(8);\n strcat(text, "a"); // uninitialised-read\n free(text);',
  },
  "a value that went into an sc_uint": {
    members: "int raw;",
    run: "sc_uint<8> x = raw; // uninitialised-read\n if (x == 3) cout << 1;",
  },
  "a flag that only the start of work sets": {
    members:
      "bool busy; sc_signal<bool> start;\n void tick() {\n if (start.read()) busy = true;\n else if (busy) cout << 1; // uninitialised-read\n }",
    run: "tick();\n start = true;\n wait(1, SC_NS);\n tick();",
  },
};

export const CLEAN: Record<string, Case> = {
  "a freed pointer that is only compared and replaced": {
    members: "int* p = new int(1);",
    run: "int* old = p;\n delete p;\n p = new int(2);\n cout << (old != nullptr) << *p;\n delete p;",
  },
  "a pointer to a local that is set anew at each call": {
    members:
      "int* kept = nullptr;\n int use() { return *kept; }\n int call(int x) { int local = x; kept = &local; wait(1, SC_NS); return use(); }",
    run: "for (int i = 0; i < 40; i++) cout << call(i);\n int* copy = kept;\n cout << (copy == nullptr);",
  },
  "an object that deletes itself last": {
    before: "struct Job { int id = 1; int finish() { int result = id; delete this; return result; } };",
    run: "cout << (new Job)->finish();",
  },
  "a pool with a list through its free slots": {
    before: `${PACKET}\nunion Cell { Cell* next; alignas(Packet) char bytes[sizeof(Packet)]; };`,
    members: "Cell cells[3]; Cell* unused = nullptr;",
    run: `for (Cell& cell : cells) { cell.next = unused; unused = &cell; }
      for (int i = 0; i < 5; i++) {
        Cell* cell = unused; unused = cell->next;
        Packet* p = new (cell) Packet; p->data[3] = i; cout << +p->data[3];
        cell->next = unused; unused = cell;
      }`,
  },
  "the ends of arrays": {
    members: "int a[4] = {4, 2, 3, 1}; int b[4] = {}; int* last = nullptr;",
    run: `std::sort(&a[0], &a[4]);
      last = a + 4;
      for (int* p = a; p != last; p++) cout << *p;
      for (int* p = last; p != a;) cout << *--p;
      cout << last[-1] << std::find(a, a + 4, 9)[-1] << *std::max_element(b, b + 4);
      memcpy(&a[4], b, 1 - one);
      for (int* p = b; p < b + 4; p += 3) cout << *p;`,
  },
  "a pointer that is biased out of its array": {
    members: "long before[8] = {}; long mem[4] = {}; long* base = nullptr;",
    run: "base = mem - 6;\n wait(1, SC_NS);\n for (int i = 6; i < 10; i++) base[i] = i;\n cout << mem[3];",
  },
  "a struct that is walked as words and bytes": {
    before: "struct Regs { unsigned control, status, data[2], mask; };",
    members: "Regs regs = {};",
    run: `unsigned* words = (unsigned*)&regs;
      for (int i = 0; i < 5; i++) words[i] = i;
      for (unsigned char* p = (unsigned char*)&regs; p != (unsigned char*)(&regs + 1); p++) cout << +*p;
      char copy[12];
      memcpy(copy, (char*)&regs + 8, 12);`,
  },
  "rows that are walked as one": {
    members: "int m[2][3] = {};",
    run: "int* p = &m[0][0];\n for (int i = 0; i < 6; i++) p[i] = i;\n memset(m[0], 0, sizeof m);\n std::fill(m[0], m[0] + 6, 1);",
  },
  "rows of SystemC's numbers as a parameter": {
    before: "void fill(sc_uint<8> rows[2][3]) { for (int i = 0; i < 6; i++) rows[i / 3][i % 3] = i; }",
    run: "sc_uint<8> m[2][3];\n fill(m);",
  },
  "a last member that stands for more": {
    before: "struct Message { int size; char text[1]; };\nstruct Open { int size; short items[]; };",
    run: `Message* m = (Message*)malloc(sizeof(Message) + 8);
      strcpy(m->text, "abcdefgh");
      Open* o = (Open*)new char[sizeof(Open) + 8];
      o->items[3] = 2;
      cout << m->text[5 + one] << o->items[2 + one];
      free(m); delete[] (char*)o;`,
  },
  "from a member back to its object": {
    before: 'struct Link { Link* next; };\nstruct Item { std::string name = "a"; int id = 3; Link link{}; };',
    run: "Item item;\n Link* link = &item.link;\n cout << ((Item*)((char*)link - offsetof(Item, link)))->id;",
  },
  "a header before its block": {
    run: "long* block = (long*)calloc(4, 8);\n char* data = (char*)(block + 1);\n cout << ((long*)data)[-1];\n free(block);",
  },
  "a search that stops early": {
    run: "char text[4] = {'a', 'b'};\n cout << (memchr(text, 'b', 99 + one) != nullptr) << strnlen(text, 99);",
  },
  "copies of what is unset": {
    before: PACKET,
    members: "int stage1, stage2; Packet held;",
    run: `for (int i = 0; i < 40; i++) { stage2 = stage1; stage1 = i; }
      Packet p; p.size = 2; held = p;
      std::vector<Packet> all(3, held);
      all.push_back(p);
      std::swap(all[0], all[3]);
      memcpy(&p, &all[1], sizeof p);
      cout << stage2 << p.size;`,
  },
  "arithmetic whose result is dropped": {
    members: "int sum;",
    run: "sum += 3;\n int scaled = sum * 2;\n (void)scaled;\n sum = 1;\n cout << sum;",
  },
  "bit-fields and masks": {
    before: FLAGS,
    members: "unsigned control;",
    run: `for (int i = 0; i < 40; i++) { Flags f; f.ready = 1; f.code = i; if (f.ready && f.code == 3) cout << f.code; }
      control = (control & ~0xf0u) | 0x30;
      control |= 1;
      cout << ((control >> 4) & 15) << (control & 1) << (control != 0);`,
  },
  "bits that are replaced or divided off": {
    run: "unsigned a, b;\n short half = 1;\n memcpy(&a, &half, 2);\n b ^= (b ^ one) & 0xff;\n cout << a % 65536 << (b & 0xff);",
    differs: true,
  },
  "neighbours that are cleared together": {
    before: "struct Counter { unsigned low, high; };",
    run: "Counter c;\n memset(&c.low, 0, 8);\n cout << c.high;",
  },
  "a union": {
    before: "union Word { unsigned all; unsigned char bytes[4]; struct { unsigned short low, high; } half; };",
    run: "Word w;\n w.half.low = 0x102;\n cout << +w.bytes[1];\n w.half.high = 0;\n cout << w.all;",
  },
  padding: {
    before: PACKET,
    run: "Packet a, b;\n a.kind = b.kind = 1; a.size = b.size = 2; a.crc = b.crc = 3;\n memset(a.data, 0, 4); memset(b.data, 0, 4);\n if (memcmp(&a, &b, sizeof a)) cout << 1;",
    differs: true,
  },
  "parts of SystemC's numbers": {
    members: "sc_uint<8> small; sc_bv<70> wide; sc_bigint<80> big; sc_lv<4> logic;",
    run: "small[1] = 1; small.range(7, 4) = 3; wide[69] = 1; big += 2;\n cout << small << wide << big << logic;",
  },
  "what starts as zero": {
    before: `${PACKET}\nint total; Packet spare;\nstruct Pair { int a, b; Pair() = default; };`,
    run: `static int calls;
      int* a = new int[3](); Packet* p = new Packet(); Packet* many = new Packet[2](); int* c = (int*)calloc(2, 4);
      int some[4] = {1}; Pair pair{}; std::vector<Packet> v(2); v.resize(5); std::array<int, 2> r{};
      auto owned = std::make_unique<Packet[]>(2); auto shared = std::make_shared<Pair>(); std::optional<Pair> maybe(std::in_place);
      cout << total << spare.size << calls << a[2] << p->crc << many[1].size << c[1] << some[3] << pair.b << v[1].size << v[4].crc
           << r[1] << owned[1].size << shared->b << maybe->a << Pair().a;
      delete[] a; delete p; delete[] many; free(c);`,
  },
  "outputs of calls": {
    before: "void get(int& x) { x = 1; }",
    members: "sc_fifo<int> queue;",
    run: `int a, b, c, d; char text[16]; char* end;
      get(a); sscanf("4", "%d", &b); queue.write(1); queue.read(c); std::istringstream("7") >> d;
      snprintf(text, sizeof text, "%d", a + b + c + d);
      cout << strtol(text, &end, 10) << (*end == 0);`,
  },
  "a register before its reset": {
    members:
      "int count; sc_signal<bool> reset;\n void tick() {\n if (reset.read()) count = 0;\n else if (count < 9) count++;\n out.write(count);\n }",
    run: "tick();\n reset = true;\n wait(1, SC_NS);\n tick();\n cout << count;",
    differs: true,
  },
};
