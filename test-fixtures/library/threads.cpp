// Threads of the host, in programs whose output no order changes.
#include <pthread.h>
#include <semaphore.h>
#include <unistd.h>

#include <atomic>
#include <condition_variable>
#include <future>
#include <iostream>
#include <mutex>
#include <queue>
#include <shared_mutex>
#include <thread>
#include <vector>

using namespace std;
using namespace std::chrono_literals;

struct Pool {
  mutex guard;
  condition_variable changed;
  queue<packaged_task<int()>> jobs;
  bool stopping = false;
  vector<thread> workers;

  explicit Pool(int count) {
    while (count-- > 0) workers.emplace_back(&Pool::work, this);
  }
  ~Pool() {
    {
      scoped_lock lock(guard);
      stopping = true;
    }
    changed.notify_all();
    for (thread& worker : workers) worker.join();
  }
  future<int> submit(function<int()> job) {
    lock_guard<mutex> lock(guard);
    jobs.emplace(job);
    changed.notify_one();
    return jobs.back().get_future();
  }
  void work() {
    for (;;) {
      unique_lock lock(guard);
      changed.wait(lock, [this] { return stopping || !jobs.empty(); });
      if (jobs.empty()) return;
      auto job = std::move(jobs.front());
      jobs.pop();
      lock.unlock();
      job();
    }
  }
};

void threads() {
  int sum = 0;
  thread adder([](int& to, unique_ptr<int> more) { to += *more; }, ref(sum), make_unique<int>(7));
  cout << adder.joinable() << (adder.get_id() != this_thread::get_id());
  adder.join();
  cout << adder.joinable() << ' ' << sum << '\n';
  try {
    adder.join();
  } catch (const system_error& error) {
    cout << (error.code() == errc::invalid_argument) << error.what() << '\n';
  }

  mutex a, b;
  once_flag once;
  vector<thread> team;
  for (int id = 0; id < 4; ++id)
    team.emplace_back([&, id] {
      call_once(once, [&] { this_thread::sleep_for(1ms), sum = 0; });
      for (int turn = 0; turn < 300; ++turn) {
        scoped_lock both(id % 2 ? a : b, id % 2 ? b : a);
        const int seen = sum;
        this_thread::yield();
        sum = seen + 1;
      }
    });
  for (thread& member : team) member.join();
  cout << sum << '\n';
}

void waiting() {
  atomic<bool> stop{false}, seen{false};
  thread poller([&] {
    while (!stop) seen = true, this_thread::sleep_for(1ms);
  });
  while (!seen) {
  }
  thread([] {
    for (;;) this_thread::sleep_for(1h);
  }).detach();

  timed_mutex held;
  shared_mutex shared;
  {
    lock_guard<timed_mutex> lock(held);
    shared_lock reader(shared);
    thread([&] {
      cout << held.try_lock_for(1ms) << shared.try_lock() << shared_lock(shared, try_to_lock).owns_lock();
    }).join();
  }
  mutex guard;
  unique_lock lock(guard);
  condition_variable never;
  cout << never.wait_for(lock, 3ms, [] { return false; }) << '\n';
  stop = true;
  poller.join();
}

void futures() {
  Pool pool(3);
  vector<future<int>> squares;
  for (int n = 1; n <= 5; ++n) squares.push_back(pool.submit([n] { return n * n; }));
  for (auto& square : squares) cout << square.get() << ' ';

  promise<void> go;
  shared_future<void> gate = go.get_future().share();
  auto late = async(launch::async, [gate](string text) { return gate.get(), text + "!"; }, "late");
  cout << (late.wait_for(1ms) == future_status::timeout);
  go.set_value();
  cout << late.get() << late.valid() << ' ';
  auto lazy = async(launch::deferred, [] { throw runtime_error("thrown"); });
  cout << (lazy.wait_for(0s) == future_status::deferred);
  try {
    lazy.get();
  } catch (const exception& error) {
    cout << error.what() << ' ';
  }
  try {
    future<int> orphan = promise<int>().get_future();
    orphan.get();
  } catch (const future_error& error) {
    cout << error.what() << (error.code() == future_errc::broken_promise) << '\n';
  }
}

thread_local int depth = 5;
thread_local string label = "a text that is too long to lie in its object";

int next_ticket() {
  thread_local vector<int> drawn;
  drawn.push_back(0);
  return drawn.size();
}

void locals() {
  depth = 1;
  label += '!';
  for (int round = 0; round < 2; ++round) {
    thread([] {
      ++depth, next_ticket();
      this_thread::yield();
      cout << depth << next_ticket() << label.back() << ' ';
      label.clear();
    }).join();
    cout << depth << next_ticket() << label.back() << '\n';
  }
}

pthread_mutex_t turn_guard = PTHREAD_MUTEX_INITIALIZER;
pthread_cond_t turn_changed = PTHREAD_COND_INITIALIZER;
pthread_key_t own;
sem_t done;
long turn;
int pipe_ends[2];

void* take_turn(void* id) {
  pthread_setspecific(own, id);
  pthread_mutex_lock(&turn_guard);
  while (turn != (long)id) pthread_cond_wait(&turn_changed, &turn_guard);
  const char letter = 'a' + (long)pthread_getspecific(own);
  write(pipe_ends[1], &letter, 1);
  ++turn;
  pthread_cond_broadcast(&turn_changed);
  pthread_mutex_unlock(&turn_guard);
  sem_post(&done);
  pthread_exit((char*)id + 10);
}

void posix() {
  pipe(pipe_ends);
  sem_init(&done, 0, 0);
  pthread_key_create(&own, nullptr);
  pthread_t team[3], sleeper;
  for (long id = 2; id >= 0; --id) pthread_create(&team[id], nullptr, take_turn, (void*)id);
  for (char letter = 0; letter != 'c' && read(pipe_ends[0], &letter, 1) == 1;) cout << letter;
  for (pthread_t member : team) {
    void* result;
    sem_wait(&done);
    pthread_join(member, &result);
    cout << ' ' << (long)result;
  }
  pthread_create(&sleeper, nullptr, [](void*) -> void* { return sem_wait(&done), nullptr; }, nullptr);
  usleep(1000);
  void* result;
  pthread_cancel(sleeper);
  pthread_join(sleeper, &result);
  cout << ' ' << (result == PTHREAD_CANCELED) << sem_trywait(&done) << '\n';
}

int main() {
  threads();
  waiting();
  futures();
  locals();
  posix();
}
