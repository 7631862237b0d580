// The threads of the host, which take turns. Until a model starts one, none of the intrinsics here is called.
#pragma once
#include <stddef.h>

// Threads are numbered from 1; the simulation's own is 0. Times are in microseconds.
int __dl_host_start(void (*entry)(void*), void* argument);
int __dl_host_self();
// Until the address is woken, or for a time that is not negative. Says whether it was woken.
bool __dl_host_wait(const void* address, long time);
void __dl_host_wake(const void* address, int count);
void __dl_host_yield();
// As `__dl_host_yield`, but the simulation's thread may put that off.
void __dl_host_poll();
void __dl_host_join(int thread);
void __dl_host_cancel(int thread);
// Moves only while threads sleep or take turns.
long __dl_host_clock();

constexpr long __dl_for_ever = -1;
constexpr int __dl_processors = 4;
[[deltalens::quiet]] inline bool __dl_has_threads;
// It decides only when the other threads run, which every result with threads assumes.
[[deltalens::quiet]] [[deltalens::unobservable]] inline unsigned char __dl_looks;

inline int __dl_start_thread(void (*entry)(void*), void* argument) {
  __dl_has_threads = true;
  return __dl_host_start(entry, argument);
}
inline int __dl_this_thread() { return __dl_has_threads ? __dl_host_self() : 0; }
inline void __dl_sleep(long time) {
  if (__dl_has_threads) __dl_host_wait(nullptr, time < 0 ? 0 : time);
}
inline void __dl_yield() {
  if (__dl_has_threads) __dl_host_yield();
}
inline void __dl_wake(const void* address, int count = 0x7fffffff) {
  if (__dl_has_threads) __dl_host_wake(address, count);
}
// Before a look at what another thread could change, so that a loop which waits by looking lets that thread run.
[[deltalens::unobservable]] inline void __dl_look() {
  if (__dl_has_threads && ++__dl_looks == 0) __dl_host_poll();
}
inline bool __dl_await(const void* address, long time) {
  if (__dl_has_threads) return __dl_host_wait(address, time);
  if (time == __dl_for_ever) __dl_unsupported("a wait that no other thread of the host will end");
  return false;
}

// The time that several waits in a row have between them.
class __dl_deadline {
 public:
  explicit __dl_deadline(long time) : end_(time == __dl_for_ever ? time : now() + time) {}
  long left() const { return end_ == __dl_for_ever ? end_ : end_ > now() ? end_ - now() : 0; }
  bool await(const void* address) const { return left() != 0 && __dl_await(address, left()); }

 private:
  static long now() { return __dl_has_threads ? __dl_host_clock() : 0; }
  long end_;
};
