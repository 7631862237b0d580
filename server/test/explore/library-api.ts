// The state of the library and the kernel, each part with ways to change it and ways to look at it.

export interface Family {
  /** Members of the module, and what comes before it. */
  readonly members?: string;
  readonly globals?: string;
  readonly setUp?: string;
  readonly changes: readonly string[];
  /** Integer expressions. The first tells whether the first change has come before it. */
  readonly looks: readonly string[];
}

export const FAMILIES: Record<string, Family> = {
  variable: { members: "int x = 0;", changes: ["x++;", "x *= 2;", "x = 0;"], looks: ["x", "x++"] },
  "payload's references": {
    members: `struct Pool : tlm::tlm_mm_interface { int freed = 0; void free(tlm::tlm_generic_payload*) override { freed++; } } pool;
      tlm::tlm_generic_payload payload{&pool}; int held[3] = {};`,
    changes: [
      "payload.acquire(); held[ME]++;",
      "if (held[ME]) held[ME]--, payload.release();",
      "payload.acquire(); payload.release();",
    ],
    looks: ["payload.get_ref_count()", "pool.freed"],
  },
  "payload's extensions": {
    globals:
      "struct Tag : tlm::tlm_extension<Tag> { tlm::tlm_extension_base* clone() const override { return 0; } void copy_from(const tlm::tlm_extension_base&) override {} void free() override {} } tag;",
    members: "tlm::tlm_generic_payload tagged;",
    changes: ["tagged.set_extension(&tag);", "tagged.clear_extension<Tag>();"],
    looks: ["tlm::max_num_extensions() > 0", "tagged.get_extension<Tag>() != 0"],
  },
  shared_ptr: {
    members: "std::shared_ptr<int> shared = std::make_shared<int>(1), copies[3]; std::weak_ptr<int> weak = shared;",
    changes: ["copies[ME] = shared;", "copies[ME].reset();", "shared.reset();", "{ auto brief = shared; }"],
    looks: ["shared.use_count()", "weak.expired()", "weak.use_count()", "bool(weak.lock())"],
  },
  vector: {
    members: "std::vector<int> vec;",
    changes: [
      "vec.reserve(8);",
      "vec.push_back(ME);",
      "vec.clear();",
      "vec.shrink_to_fit();",
      "vec.push_back(1); vec.pop_back();",
    ],
    looks: ["vec.capacity()", "vec.size()", "vec.empty() ? 5 : vec[0]"],
  },
  string: {
    members: "std::string text;",
    changes: ["text.reserve(40);", "text += char('a' + ME);", "text.clear();"],
    looks: ["text.capacity() > 20", "text.size()", "text[0] & 3"],
  },
  "unordered set": {
    members: "std::unordered_set<int> hashed;",
    changes: ["hashed.rehash(50);", "hashed.insert(ME);", "hashed.erase(0);"],
    looks: ["hashed.bucket_count() > 40", "hashed.empty() ? 5 : *hashed.begin()"],
  },
  "map and deque": {
    members: "std::map<int, int> ordered; std::deque<int> line;",
    changes: ["ordered[ME] = 1;", "ordered.erase(1);", "line.push_front(ME);", "if (!line.empty()) line.pop_back();"],
    looks: ["ordered.size()", "ordered.empty() ? 5 : ordered.begin()->first", "line.empty() ? 5 : line.back()"],
  },
  "std::mutex": {
    members: "std::mutex lock; bool holds[3] = {};",
    changes: ["holds[ME] = holds[ME] || lock.try_lock();", "if (holds[ME]) holds[ME] = false, lock.unlock();"],
    looks: ["lock.try_lock() && (lock.unlock(), true)"],
  },
  "std::shared_mutex": {
    members: "std::shared_mutex readers;",
    changes: ["readers.try_lock_shared();"],
    looks: ["readers.try_lock() && (readers.unlock(), true)"],
  },
  "a stream's format": {
    members: "std::ostringstream stream;",
    changes: [
      "stream << std::hex;",
      "stream << std::dec;",
      "stream.width(3);",
      "stream.setstate(ios::failbit);",
      "stream << 17;",
      "stream.fill('x');",
      "stream.precision(2);",
    ],
    looks: [
      "(stream.flags() & ios::hex) != 0",
      "stream.width()",
      "stream.good()",
      "stream.str().size()",
      "stream.fill() == 'x'",
      "stream.precision()",
    ],
  },
  cout: {
    changes: ["cout.precision(3);", "cout << std::setw(2) << '.';"],
    looks: ["cout.precision()", "cout.width()"],
  },
  errno: { changes: ['strtol("99999999999999999999", 0, 10);', "errno = 0;"], looks: ["errno != 0"] },
  "a static local": {
    globals:
      "int firstCaller; struct Note { Note(int who) { firstCaller = who + 1; } }; void once(int who) { static Note note(who); }",
    changes: ["once(ME);"],
    looks: ["(once(ME), firstCaller)"],
  },
  environment: { changes: ['setenv("MODE", "1", 1);', 'unsetenv("MODE");'], looks: ['getenv("MODE") != 0'] },
  files: {
    globals: `int firstByte() { FILE* file = fopen("scratch.txt", "r"); int byte = file ? fgetc(file) : 4; if (file) fclose(file); return byte & 7; }
      void append(int byte) { FILE* file = fopen("scratch.txt", "a"); fputc(byte, file); fclose(file); }`,
    changes: ["append(ME);", 'remove("scratch.txt");'],
    looks: ["firstByte()"],
  },
  "rand()": { changes: ["rand();", "srand(ME);"], looks: ["rand() % 7"] },
  reports: {
    changes: [
      'SC_REPORT_WARNING("kind", "");',
      'sc_report_handler::set_actions("kind", SC_DO_NOTHING);',
      'SC_REPORT_INFO("kind", "");',
    ],
    looks: [
      "sc_report_handler::get_count(SC_WARNING)",
      'sc_report_handler::get_count("kind")',
      'sc_report_handler::set_actions("kind", SC_DISPLAY) & 7',
    ],
  },
  "global quantum": {
    changes: ["tlm::tlm_global_quantum::instance().set(sc_time(ME + 1, SC_NS));"],
    looks: ["tlm::tlm_global_quantum::instance().get().value() / 1000"],
  },
  "a process's end": {
    changes: [
      "return;",
      "handles[(ME + 1) % 3].kill();",
      "handles[(ME + 1) % 3].suspend();",
      "handles[(ME + 1) % 3].resume();",
      "handles[(ME + 1) % 3].disable();",
    ],
    looks: ["handles[0].terminated()", "handles[1].terminated()"],
  },
  events: {
    members: "sc_event event;",
    changes: [
      "event.notify();",
      "event.notify(SC_ZERO_TIME);",
      "event.notify(1, SC_NS);",
      "event.cancel();",
      "wait(2, SC_NS, event);",
    ],
    looks: ["event.triggered()", "(wait(2, SC_NS, event), sc_time_stamp().value() / 1000)", "sc_delta_count()"],
  },
  "pending activity": {
    members: "sc_event later;",
    changes: ["later.notify(5, SC_NS);", "later.cancel();"],
    looks: ["sc_pending_activity_at_future_time()", "sc_pending_activity_at_current_time()"],
  },
  hierarchy: {
    changes: [
      'new sc_event("made");',
      "sc_spawn([] {});",
      'sc_register_hierarchical_name("taken");',
      'sc_gen_unique_name("stem");',
    ],
    looks: [
      'sc_find_event("top.p0.made") != 0',
      "handles[0].get_child_objects().size()",
      'sc_hierarchical_name_exists("taken")',
      'sc_gen_unique_name("stem")[5] & 7',
    ],
  },
  "event queue": {
    members: "sc_event_queue queue;",
    changes: ["queue.cancel_all();", "queue.notify(1, SC_NS);", "queue.notify(SC_ZERO_TIME);"],
    looks: ["(queue.notify(1, SC_NS), wait(3, SC_NS, queue.default_event()), sc_time_stamp().value() / 1000)"],
  },
  signals: {
    members: "sc_signal<int, SC_UNCHECKED_WRITERS> signal; sc_signal_resolved wire;",
    changes: ["signal.write(7);", "signal.write(0);", "wire.write(sc_logic(ME == 1));"],
    looks: ["(signal.write(ME), wait(SC_ZERO_TIME), signal.read())", "signal.event()", "wire.read().value()"],
  },
  "mutex, semaphore and FIFOs": {
    members: "sc_mutex mutex; sc_semaphore semaphore{1}; sc_fifo<int> fifo{2}; tlm::tlm_fifo<int> channel{2};",
    changes: [
      "mutex.trylock();",
      "mutex.unlock();",
      "semaphore.trywait();",
      "semaphore.post();",
      "fifo.nb_write(ME);",
      "channel.nb_put(ME);",
    ],
    looks: [
      "mutex.trylock() + 1",
      "semaphore.get_value()",
      "fifo.num_free()",
      "fifo.num_available() ? fifo.read() : 5",
      "channel.nb_can_get() ? channel.get() : 5",
    ],
  },
  "order of updates": {
    globals:
      "int updated; struct Own : sc_prim_channel { int id; Own(int i) : id(i) {} void put() { request_update(); } void update() override { updated = updated * 2 % 8 + id; } };",
    members: "Own left{0}, right{1};",
    changes: ["left.put();", "right.put();"],
    looks: ["(right.put(), wait(SC_ZERO_TIME), updated)", "updated"],
  },
  "updates that notify and cancel": {
    globals: `sc_event* alarm_event;
      struct Alarm : sc_prim_channel { bool rings; Alarm(bool r) : rings(r) {} void put() { request_update(); }
        void update() override { if (rings) alarm_event->notify(1, SC_NS); else alarm_event->cancel(); } };`,
    members: "sc_event bell; Alarm ring{true}, hush{false}; bool isWired = (alarm_event = &bell);",
    changes: ["hush.put();", "ring.put();"],
    looks: ["(ring.put(), wait(2, SC_NS, bell), sc_time_stamp().value() / 1000)"],
  },
  "immediate stop": { setUp: "sc_set_stop_mode(SC_STOP_IMMEDIATE);", changes: ["sc_stop(); return;"], looks: ["1"] },
  "length context": {
    changes: ["sc_fxtype_context* context = new sc_fxtype_context(sc_fxtype_params(8, 4)); (void)context;"],
    looks: ["sc_fxtype_params().wl() == 8"],
  },
};

/** These change what only the process that changes them sees. */
export const PRIVATE_FAMILIES = ["length context"];

const HEADERS = [
  "systemc.h",
  "tlm.h",
  "cerrno",
  "deque",
  "iomanip",
  "map",
  "memory",
  "mutex",
  "shared_mutex",
  "sstream",
  "unordered_set",
];

export const noting = (look: string): string => `note(ME, ${look});`;

/**
 * Up to three threads, which all begin in one evaluation phase. It prints all that they have seen as one number, and
 * asserts that this is not its argument.
 */
export function designOver(names: readonly string[], scripts: readonly (readonly string[])[]): string {
  const all = (part: "globals" | "members" | "setUp") =>
    [...new Set(names)].map((name) => FAMILIES[name]![part] ?? "").join("\n");
  const threads = [0, 1, 2].map(
    (id) => `void p${id}() { enum { ME = ${id} }; ${(scripts[id] ?? []).map((step) => `{ ${step} }`).join(" ")} }`,
  );
  return `#define SC_INCLUDE_DYNAMIC_PROCESSES
#define SC_INCLUDE_FX
${HEADERS.map((header) => `#include <${header}>`).join("\n")}
${all("globals")}
SC_MODULE(Top) {
  ${all("members")}
  sc_process_handle handles[3];
  int seen[3] = {};
  void note(int who, int value) { seen[who] = (seen[who] * 9 + value + 1) % 1000; }
  ${threads.join("\n  ")}
  SC_CTOR(Top) { ${[0, 1, 2].map((id) => `SC_THREAD(p${id}); handles[${id}] = sc_get_current_process_handle();`).join(" ")} }
};
int sc_main(int argc, char* argv[]) {
  ${all("setUp")}
  const int refused = argc > 1 ? atoi(argv[1]) : -1;
  Top top("top");
  sc_start();
  const int result = top.seen[0] + 1000 * top.seen[1] + 1000000 * top.seen[2];
  printf("result %d", result);
  sc_assert(result != refused);
  return 0;
}
`;
}
