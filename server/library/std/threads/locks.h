// What the locks of C++, POSIX and SystemC are made of. Each starts as zeros. All processes share one thread.
#pragma once
#include <threads/host.h>

struct __dl_lock {
  // Without `is_recursive` its owner too must wait.
  bool try_acquire(bool is_recursive = false) {
    __dl_look();
    if (depth != 0 && !(is_recursive && is_mine())) return false;
    owner = __dl_this_thread();
    ++depth;
    return true;
  }
  bool acquire(bool is_recursive = false, long time = __dl_for_ever) {
    // Spelt out, so that an export sees that one thread alone never waits for a recursive lock.
    if (is_recursive && !__dl_has_threads) return try_acquire(true);
    return try_acquire(is_recursive) || contend(time);
  }
  void release() {
    if (depth != 0 && --depth == 0 && is_contended) is_contended = false, __dl_wake(this);
  }
  bool is_mine() const { return depth != 0 && owner == __dl_this_thread(); }

  bool contend(long time) {
    if (time == __dl_for_ever && is_mine()) __dl_unsupported("locking a std::mutex that is held, which stops the whole simulation");
    const __dl_deadline deadline(time);
    while (!try_acquire()) {
      is_contended = true;
      if (!deadline.await(this)) return false;
    }
    return true;
  }

  [[deltalens::quiet]] short depth;
  [[deltalens::quiet]] bool is_contended;
  [[deltalens::quiet]] int owner;
};

// For one writer or many readers.
struct __dl_shared_lock {
  bool acquire(bool to_write, long time = __dl_for_ever) {
    __dl_look();
    const __dl_deadline deadline(time);
    while (to_write ? holders != 0 : holders < 0)
      if (!deadline.await(this)) return false;
    holders = to_write ? -1 : holders + 1;
    return true;
  }
  void release() {
    holders = holders > 0 ? holders - 1 : 0;
    __dl_wake(this);
  }

  // -1 for a writer.
  [[deltalens::quiet]] int holders;
};

struct __dl_semaphore {
  bool acquire(long time = __dl_for_ever) {
    __dl_look();
    const __dl_deadline deadline(time);
    while (value <= 0)
      if (!deadline.await(this)) return false;
    --value;
    return true;
  }
  void release(int count = 1) {
    value += count;
    __dl_wake(this);
  }

  int value;
};

struct __dl_once {
  // A call that throws does not count.
  template <class Work> void run(Work work) {
    if (is_done) return;
    struct Turn {
      __dl_lock& lock;
      ~Turn() { lock.release(); }
    };
    lock.acquire();
    const Turn turn{lock};
    if (!is_done) work();
    is_done = true;
  }

  bool is_done;
  __dl_lock lock;
};
