// A long simulation runs as WebAssembly. It must do what it does in JavaScript.
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { expression, functionsOf } from "../execution/random-expressions";
import { link } from "../semantics/run";
import { kernelPrograms, linkSource, runOnFastPath, runProgram } from "./programs";

const withMain = (module: string, before = "") =>
  linkSource(
    `${before}\nSC_MODULE(Top) { ${module} };\nint sc_main(int, char*[]) { Top top("top"); sc_start(); return 0; }`,
  );

/** A run that is being recorded never takes the fast path. */
const runSlowly = (program) => runProgram(program, { vcd: () => undefined });

function expectTheSame(program, leastActivations: number) {
  const [slow, fast] = [runSlowly(program), runOnFastPath(program)];
  expect(fast.output).toBe(slow.output);
  expect([fast.status, fast.problem]).toEqual([slow.status, slow.problem]);
  expect(fast.activations).toBeGreaterThanOrEqual(leastActivations);
  return fast;
}

test.each(kernelPrograms)("%s prints what it prints on Accellera's kernel", async (_, source, expected) => {
  expect(runOnFastPath(await link([source])).output).toBe(readFileSync(expected, "latin1"));
});

test.each(["queries.cpp", "stepping.cpp"])("%s seldom leaves the fast path", async (name) => {
  const [, source] = kernelPrograms.find(([each]) => each === name)!;
  const { activations, stays } = runOnFastPath(await link([source]));
  expect(activations / stays).toBeGreaterThan(10);
});

test("stage callbacks come as ever, also where the fast path is left in one", async () => {
  const program = await linkSource(`
    unsigned long order = 0;
    sc_event doomed("doomed");
    struct Watcher : sc_stage_callback_if {
      int id, calls = 0;
      Watcher(int id, int stages) : id(id) { sc_register_stage_callback(*this, stages); }
      void stage_callback(const sc_stage& stage) override {
        order = order * 31 + id + stage + sc_time_stamp().value() + sc_delta_count() + sc_get_curr_simcontext()->update_phase();
        if (++calls % (50 + id) == 0) try { throw id; } catch (int) { order++; }
        if (calls % 97 == 0) doomed.cancel();
        if (calls % 401 == 0) doomed.notify(1, SC_NS);
        if (calls == 700 && id < 3) new Watcher(id + 3, SC_PRE_TIMESTEP);
        if (calls == 900 && id == 1) sc_unregister_stage_callback(*this, SC_PRE_TIMESTEP);
      }
    };
    SC_MODULE(Top) {
      sc_clock clk{"clk", 10, SC_NS};
      void tick() { doomed.notify(3, SC_NS); }
      void hear() { order = order * 7 + sc_time_stamp().value(); }
      SC_CTOR(Top) { SC_METHOD(tick); sensitive << clk; SC_METHOD(hear); sensitive << doomed; }
    };
    int sc_main(int, char*[]) {
      Top top("top");
      sc_start(300, SC_NS);
      Watcher first(1, SC_PRE_TIMESTEP | SC_POST_UPDATE), second(2, SC_PRE_TIMESTEP);
      for (int i = 0; i < 1500; i++) sc_start(1 + i % 13, SC_NS);
      cout << order;
      return 0;
    }`);
  expectTheSame(program, 4000);
});

test("a thread with large locals and deep calls seldom leaves the fast path", async () => {
  const program = await withMain(
    `
    long sum = 0;
    long buffered(int i) { char buffer[50000] = {}; buffer[i] = i; wait(1, SC_NS); return buffer[i % 7]; }
    long descend(int depth, int i) { return depth ? descend(depth - 1, i) + depth * i : buffered(i); }
    void run() { for (int i = 0; i < 500; i++) sum += descend(200, i); cout << sum << to_string(-sum); }
    SC_CTOR(Top) { SC_THREAD(run); }`,
    "using std::to_string;",
  );
  expect(expectTheSame(program, 400).stays).toBeLessThan(20);
});

test("random expressions give the same values", async () => {
  const expressions = fc.sample(expression, { seed: 2, numRuns: 80 });
  const program = await withMain(
    `u64 sums[${expressions.length}] = {};
    int turn = 0;
    void run() {
      const u64& a = VALUES[turn % 13];
      const u64 b = VALUES[turn / 13 % 13];
      ${expressions.map((_, index) => `sums[${index}] = sums[${index}] * 31 + f${index}(a, b, &a);`).join("\n")}
      if (++turn < 4 * 169) next_trigger(1, SC_NS);
    }
    ~Top() { for (u64 sum : sums) cout << sum << "\\n"; }
    SC_CTOR(Top) { SC_METHOD(run); }`,
    functionsOf(expressions),
  );
  expectTheSame(program, 3 * 169);
});

test("floating point, virtual calls, the heap and the C library work as ever", async () => {
  const program = await withMain(
    `void run() {
      std::vector<std::unique_ptr<Shape>> shapes;
      std::map<int, std::string> names;
      double area = 0; float drift = 1;
      for (int i = 0; i < 300; i++) {
        if (i % 2) shapes.emplace_back(new Square(i)); else shapes.emplace_back(new Disc(i));
        for (auto& shape : shapes) area += std::sqrt(shape->area()) + (dynamic_cast<Disc*>(shape.get()) != nullptr);
        if (shapes.size() > 5) shapes.erase(shapes.begin());
        names[rand() % 7] += char('a' + i % 26);
        drift = drift * 1.01f + (unsigned)area % 3;
        switch (i % 5) { case 0: wait(1.5, SC_NS); break; case 3: wait(SC_ZERO_TIME); default: wait(2, SC_PS); }
      }
      printf("%.17g %.9g %s ", area, drift, names[3].c_str());
      cout << sc_time_stamp() << sc_delta_count();
    }
    SC_CTOR(Top) { SC_THREAD(run); }`,
    `struct Named { int id = 1; virtual ~Named() {} };
    struct Shape { virtual double area() const = 0; virtual ~Shape() {} };
    struct Square : Shape { int side; Square(int s) : side(s) {} double area() const override { return side * side; } };
    struct Disc : Named, Shape { float r; Disc(int s) : r(s) {} double area() const override { return 3.14 * r * r; } };`,
  );
  expectTheSame(program, 200);
});

test("the functions of <string.h> give the same for every size and overlap", async () => {
  const program = await withMain(
    `
    char text[6000];
    unsigned long sum = 0;
    void note(long value) { sum = sum * 31 + value; }
    void run() {
      for (int i = 0; i < 3000; i++) {
        const size_t size = i % 97 ? i % 41 : 2 * i % 5000;
        char *a = text + rand() % 24, *b = text + rand() % 24;
        for (int j = 0; j < 64; j++) text[j] = rand() % 16 ? 126 + rand() % 3 : 0;
        note(memcmp(a, b, size)), note(strcmp(a, b)), note(strncmp(a, b, size)), note(strlen(a));
        const char* found = (const char*)memchr(a, 128, size);
        note(found ? found - a : -1);
        note((char*)(i % 3 ? memmove(a, b, size) : memset(a, i, size)) - text);
        note(std::hash<std::string_view>()({text, size + 24}));
        std::ostringstream digits;
        digits << std::setw(i % 4) << (i % 5 ? std::dec : std::hex) << i / 8 << ' ' << sum << ' ' << (long)sum << short(-i);
        note(std::hash<std::string>()(digits.str()));
        long local = i;
        memcpy(&local, a, 1 + i % 8);
        note(local);
        const double x = (i - 1500) / 4.0;
        note(8 * (floor(x) + 2 * ceil(x) + 3 * trunc(x) + sqrt(fabs(x))));
        wait(1, SC_NS);
      }
      cout << sum;
    }
    SC_CTOR(Top) { SC_THREAD(run); }`,
    "#include <iomanip>\n#include <sstream>",
  );
  expectTheSame(program, 2000);
});

test("casts, typeid and constructors follow classes that come late", async () => {
  const program = await withMain(
    `unsigned long sum = 0;
    void run() {
      for (int i = 0; i < 3000; i++) {
        std::unique_ptr<Left> left(i % 5 == 0 ? nullptr : i > 100 && i % 2 ? new Both<3> : i > 2000 ? new Both<9> : new Left);
        const Base* base = left.get();
        const Right* right = dynamic_cast<const Right*>(base);
        sum = sum * 31 + (base ? base->id + strlen(typeid(*base).name()) : 0) + (right ? right->side : 0);
        wait(1, SC_NS);
      }
      cout << sum;
    }
    SC_CTOR(Top) { SC_THREAD(run); }`,
    `struct Base { int id = 1; virtual int kind() const { return 1; } virtual ~Base() {} };
    struct Left : virtual Base { Left() { id += kind(); } int kind() const override { return 2; } };
    struct Right : virtual Base { int side = 7; };
    template <int N> struct Both : Right, Left { long pad[N]; Both() { id *= kind(); } int kind() const override { return N; } };`,
  );
  expectTheSame(program, 2000);
});

test("the heap gives the same addresses, sizes and counts", async () => {
  const program = await withMain(
    `void* raw[40] = {};
    Counted* arrays[8] = {};
    Second* objects[8] = {};
    void note(const void* address) { sum = sum * 31 + (unsigned long)address; }
    void run() {
      for (int i = 0; i < 4000; i++) {
        void*& block = raw[rand() % 40];
        const int size = 1 + rand() % (i % 9 ? 70 : 1200);
        if (i % 301 == 0) block = realloc(block, size);
        else free(block), block = malloc(size);
        note(block);
        for (int j = 0; j < size; j++) sum += ((char*)block)[j]++;
        const int at = rand() % 8;
        delete[] arrays[at];
        note(arrays[at] = new Counted[rand() % 12]);
        delete objects[at];
        note(objects[at] = new Both);
        if (i % 700 == 699) try { throw i; } catch (int) {}
        wait(1, SC_NS);
      }
    }
    ~Top() { for (Counted* each : arrays) delete[] each; cout << sum; }
    SC_CTOR(Top) { SC_THREAD(run); }`,
    `unsigned long sum = 0;
    struct Counted { int value = 1; ~Counted() { sum += value; } };
    struct First { long pad[3]; virtual ~First() {} };
    struct Second { virtual ~Second() {} };
    struct Both : First, Second {};`,
  );
  expectTheSame(program, 3000);
});

test("a virtual call reaches an overrider that first runs late", async () => {
  const program = await withMain(`
    sc_signal<int> signal;
    sc_buffer<int> buffer;
    int changes = 0;
    void run() {
      for (int i = 0; i < 3000; i++) {
        sc_signal<int>& target = i > 100 && i % 2 ? buffer : signal;
        target.write(i / 8);
        wait(1, SC_NS);
      }
      cout << changes;
    }
    void count() { changes++; }
    SC_CTOR(Top) { SC_THREAD(run); SC_METHOD(count); sensitive << signal << buffer; }`);
  expectTheSame(program, 2000);
});

test.each([
  ["through a pointer from elsewhere", "int a = 1, b = 2; kept = i % 2 ? &a : &b; *kept = i; sum += a * 3 + b;"],
  ["through one of two pointers", "int a = 1, b = 2, *p = &a; if (i % 3) p = &b; *p = i; sum += a * 3 + b;"],
  ["in a loop", "int a = 1, b = 2, *p = &a; for (int j = 0; j < i % 4; j++) { *p += a; p = &b; } sum += a * 3 + b;"],
  ["by index", "int a[2] = {1, 2}; a[i % 2] = i; sum += a[0] * 3 + a[1];"],
  [
    "in part",
    "union { long all; short part[4]; } u; u.all = -1; u.part[2] = i; sum += u.all; u.all = i; sum += u.part[2];",
  ],
  ["by a copy", "struct { int x, y; } a = {1, 2}, b = {i, 3}; if (i % 2) a = b; sum += a.x * a.y;"],
  ["by a callee", "int a = 1; bump(a); sum += a; a = 2; memset(&a, i, 2); sum += a;"],
  ["by another process", "int a = i; kept = &a; poke.notify(); wait(SC_ZERO_TIME); sum += a;"],
  [
    "by a part select",
    "sc_uint<40> a = i; for (int j = 0; j < 32; j += 4) a(j + 7, j + 4) = a(j + 3, j) + j; sum += a;",
  ],
])("a local that is overwritten %s is read anew", async (_, statements) => {
  const program = await withMain(`
    unsigned long sum = 0;
    int* kept;
    sc_event poke;
    void bump(int& value) { value += sum % 5; }
    void poked() { bump(*kept); }
    void run() { for (int i = 0; i < 200; i++) { sum *= 31; { ${statements} } wait(1, SC_NS); } cout << sum; }
    SC_CTOR(Top) { SC_THREAD(run); SC_METHOD(poked); sensitive << poke; dont_initialize(); }`);
  expectTheSame(program, 100);
});

test("integers of 128 bits pass through calls, waits and conversions", async () => {
  const program = await withMain(`
    typedef unsigned __int128 Wide;
    Wide next(Wide value) { const Wide kept = ~value; wait(1, SC_NS); return kept * 0x9E3779B97F4A7C15 + (value >> 70); }
    static int sign(__int128 value) { switch (value) { case 0: return 0; default: return value < 0 ? -1 : 1; } }
    void run() {
      Wide sum = 1;
      for (int i = 0; i < 200; i++) {
        sum += next(sum) + (Wide)((double)sum / 3) + (__int128)(float)-i;
        if (i % 20 == 0) sum += sign(sum);
      }
      cout << (unsigned long)(sum >> 64) << ' ' << (unsigned long)sum;
    }
    SC_CTOR(Top) { SC_THREAD(run); }`);
  expectTheSame(program, 150);
});

test("a thread waits deep in a recursion, and keeps its handlers and destructors through a reset", async () => {
  const program = await withMain(`
    sc_fifo<long long> fifo{1};
    sc_process_handle consumer;
    int starts = 0;
    long long descend(int depth) { const long long mine[2] = {depth, starts}; return depth ? descend(depth - 1) + mine[depth & 1] : fifo.read(); }
    void produce() {
      for (long long i = 1; i <= 600; i++) {
        fifo.write(i << 36);
        if (i == 300) { wait(1, SC_NS); consumer.reset(); }
      }
    }
    void consume() {
      struct Tally { long long sum = 0; int refused = 0; ~Tally() { cout << sum << ' ' << refused << ' '; } } tally;
      const std::vector<int> one(1);
      for (int i = 300 * starts++; i < 600; i++) {
        tally.sum += descend(i % 50 ? i % 4 : 400);
        try { one.at(i % 7 == 0); } catch (const std::out_of_range&) { tally.refused++; }
      }
    }
    SC_CTOR(Top) { SC_THREAD(produce); SC_THREAD(consume); consumer = sc_get_current_process_handle(); }`);
  expectTheSame(program, 600);
});

test("processes, events and waiters that come late are served", async () => {
  const program = await withMain(`
    sc_event tick;
    int woken = 0;
    void sleeper(int n) { sc_event own; for (int i = 0; i < n; i++) { own.notify(3, SC_NS); wait(tick | own); woken += i; } }
    void run() {
      for (int i = 0; i < 200; i++) {
        if (i % 5 == 0) sc_spawn(sc_bind(&Top::sleeper, this, i));
        wait(1 + i % 4, SC_NS);
        tick.notify();
      }
    }
    ~Top() { cout << woken << ' ' << sc_time_stamp(); }
    SC_CTOR(Top) { SC_THREAD(run); }`);
  expectTheSame(program, 1000);
});

test("signals of every kind change, and wake their readers, in the same order", async () => {
  const program = await withMain(
    `sc_signal<bool> flag, reset;
    sc_signal<unsigned> word;
    sc_signal<long> wide;
    sc_signal<short> half;
    sc_signal<double> real;
    sc_signal<sc_int<40>> bits;
    sc_signal<Mode> mode;
    sc_buffer<int> buffer;
    Doubling doubling;
    unsigned long order = 0;
    void note(long value) { order = order * 31 + value; }
    void drive() {
      for (long i = 0; i < 300; i++) {
        word = i / 2; flag = i % 3 == 0; half = i / 4; wide = i / 3 << 32; real = i % 8 < 4 ? 0.0 : -0.0;
        doubling.write(i / 5); bits = -i / 2; mode = Mode(i % 4); buffer = 1; reset = i % 50 == 49;
        if (i % 7 == 0) word = word.read(), mode = Mode(mode.read() ^ 1);
        wait(1, SC_NS);
      }
      cout << order;
    }
    void restart() { for (note(-1);;) wait(); }
    template <class Read> void watch(const sc_event& event, Read read) {
      sc_spawn([=, &event] { for (;;) { wait(event); note(read()); note(flag.posedge() + 2 * word.event()); } });
    }
    SC_CTOR(Top) {
      SC_THREAD(drive);
      SC_THREAD(restart); sensitive << flag; async_reset_signal_is(reset, true);
      watch(flag.posedge_event(), [] { return 1; });
      watch(flag.negedge_event(), [] { return 2; });
      watch(word.default_event(), [this] { return word.read(); });
      watch(wide.default_event(), [this] { return wide.read(); });
      watch(half.default_event(), [this] { return half.read(); });
      watch(real.default_event(), [] { return 3; });
      watch(bits.default_event(), [this] { return bits.read().to_long(); });
      watch(mode.default_event(), [this] { return mode.read(); });
      watch(buffer.default_event(), [] { return 4; });
      watch(doubling.default_event(), [this] { return doubling.read(); });
    }`,
    `enum Mode { A, B, C, D };
    bool operator==(Mode a, Mode b) { return a / 2 == b / 2; }
    struct Doubling : sc_signal<int> { void update() override { m_new_val *= 2; sc_signal<int>::update(); } };`,
  );
  expectTheSame(program, 1000);
});

test("updates keep their order when the fast path is left among them, or a channel goes with its request", async () => {
  const program = await withMain(
    `Logger a{1}, b{2}, c{3};
    Logger* doomed = new Logger(4);
    void run() {
      for (int i = 0; i < 200; i++) {
        (i % 2 ? a : c).request_update();
        if (i <= 150) doomed->request_update();
        if (i == 150) delete doomed;
        b.request_update();
        wait(SC_ZERO_TIME);
        if (i % 3) (i % 2 ? c : a).request_update();
      }
      cout << order;
    }
    SC_CTOR(Top) { SC_THREAD(run); }`,
    `unsigned order = 0, updates = 0;
    struct Logger : sc_prim_channel {
      int id;
      Logger(int id) : id(id) {}
      void update() override {
        order = order * 5 + id;
        if (++updates % 7 == 0) request_update();
        if (updates % 11 == 0) try { throw id; } catch (int thrown) { order += thrown; }
      }
    };`,
  );
  expectTheSame(program, 100);
});

test.each([
  "total += 7 / left;",
  "sc_int<20> x = 7; x /= left; total += x;",
  "int* p = left ? &total : nullptr; ++*p;",
  "int own, &alias = own, *p = left ? &total : nullptr; alias = *p; total += own;",
  "memcpy(left ? &total : nullptr, &left, sizeof left);",
  'total += strlen(left ? "a" : nullptr);',
  "int* p = new int; delete p; if (!left) delete p;",
  "total += deep(left ? 2 : 1 << 30);",
  "sc_assert(left != 0);",
  'if (!left) throw std::runtime_error("lost");',
  "if (!left) level.write(3);",
])("the failure of `%s` keeps its message and its place", async (statement) => {
  for (const process of ["SC_THREAD(thread)", "SC_METHOD(method)"]) {
    const program = await withMain(`
      int total = 0, left = 100;
      sc_signal<int> level;
      int deep(int n) { volatile int pad[4] = {n}; return n ? deep(n - 1) + pad[0] : 0; }
      void work() { --left; ${statement} }
      void thread() { while (left) { work(); wait(1, SC_NS); } }
      void method() { work(); if (left) next_trigger(1, SC_NS); }
      void drive() { level.write(1); }
      SC_CTOR(Top) { SC_METHOD(drive); ${process}; }`);
    expect(expectTheSame(program, 50).problem).toBeDefined();
  }
});
