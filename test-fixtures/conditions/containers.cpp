// Pairs of methods `a` and `b` that share a container or a smart pointer. `stir` takes each through many states.
#include <systemc.h>
#include <deque>
#include <map>
#include <memory>
#include <queue>
#include <set>
#include <unordered_map>
#include <vector>

#define PAIR(M)                                            \
  sc_in<bool> clk;                                         \
  SC_CTOR(M) {                                             \
    SC_METHOD(a); sensitive << clk.pos();                  \
    SC_METHOD(b); sensitive << clk.pos();                  \
    SC_METHOD(stir); sensitive << clk.neg();               \
  }

int below(int limit) { return rand() / 16 % limit; }
struct Job { int id = 0; bool urgent = false; };

SC_MODULE(Deque) {
  std::deque<int> queue;
  int next = 0, got = 0;
  void a() { queue.push_back(next++); }
  void b() { if (!queue.empty()) { got = queue.front(); queue.pop_front(); } }
  void stir() { queue.resize(below(3)); }
  PAIR(Deque)
};

SC_MODULE(Queue) {
  std::queue<Job> jobs;
  bool urgent = false;
  int got = 0;
  void a() { if (jobs.size() < 2) jobs.push({1, urgent}); }
  void b() { if (!jobs.empty() && jobs.front().urgent) { got += jobs.front().id; jobs.pop(); } }
  void stir() { urgent = below(2); while (!jobs.empty() && below(2)) jobs.pop(); }
  PAIR(Queue)
};

SC_MODULE(Vector) {
  std::vector<int> values;
  unsigned at = 0;
  int next = 0, got = 0;
  void a() { values.push_back(next); }
  void b() { if (at < values.size()) got = values[at]; }
  void stir() { values.resize(below(3)); at = below(4); next = below(3); }
  PAIR(Vector)
};

// `first` points to an element past the vector's back.
SC_MODULE(Alias) {
  std::vector<int> values{1, 2};
  int* first = nullptr;
  int next = 0, got = 0;
  void end_of_elaboration() override { values.reserve(64); first = &values[0]; }
  void a() { if (next) *first = next; }
  void b() { got = values[0]; if (values.size() < 8) values.push_back(got); }
  void stir() { next = below(3); }
  PAIR(Alias)
};

SC_MODULE(Map) {
  std::map<int, int> table;
  int id = 0, asked = 0;
  bool hit = false;
  void a() { table[id] = 1; }
  void b() { hit = table.count(asked); }
  void stir() { id = below(3) - 1; asked = below(3) - 1; table.erase(below(3) - 1); }
  PAIR(Map)
};

SC_MODULE(Hashed) {
  std::unordered_map<unsigned, int> uses;
  unsigned id = 0, asked = 0;
  int hot = 0;
  void a() { uses[id]++; }
  void b() { auto found = uses.find(asked); if (found != uses.end() && found->second > 2) hot++; }
  void stir() { id = below(2); asked = below(2); if (!below(4)) uses.erase(below(2)); }
  PAIR(Hashed)
};

SC_MODULE(Set) {
  std::set<int> busy;
  int id = 0, done = 0;
  void a() { busy.insert(id); }
  void b() { busy.erase(done); }
  void stir() { id = below(3); done = below(3); }
  PAIR(Set)
};

SC_MODULE(Unique) {
  std::unique_ptr<Job> job;
  int got = 0;
  void a() { if (job) job->id++; }
  void b() { if (job && job->urgent) got = job->id; }
  void stir() { job.reset(below(3) ? new Job{below(4), below(2) == 0} : nullptr); }
  PAIR(Unique)
};

// Both pointers may lead to one job.
SC_MODULE(Shared) {
  std::shared_ptr<Job> mine, yours;
  int got = 0;
  void a() { if (mine) mine->id++; }
  void b() { if (yours) got = yours->id; }
  void stir() {
    mine = below(3) ? std::make_shared<Job>() : nullptr;
    yours = below(2) ? mine : std::make_shared<Job>();
  }
  PAIR(Shared)
};

int sc_main(int, char*[]) {
  sc_clock clk("clk", 10, SC_NS);
  Deque deque("deque"); Queue queue("queue"); Vector vector("vector"); Alias alias("alias"); Map map("map");
  Hashed hashed("hashed"); Set set("set"); Unique unique("unique"); Shared shared("shared");
  deque.clk(clk); queue.clk(clk); vector.clk(clk); alias.clk(clk); map.clk(clk);
  hashed.clk(clk); set.clk(clk); unique.clk(clk); shared.clk(clk);
  sc_start(2, SC_US);
  return 0;
}
