// A mutex and a semaphore for the threads of the host.
#pragma once

#include <threads/locks.h>

#include "synchronisation.h"

namespace sc_core {

class sc_host_mutex : public sc_mutex_if {
 public:
  int lock() override {
    lock_.acquire();
    return 0;
  }
  int trylock() override { return lock_.try_acquire() ? 0 : -1; }
  int unlock() override {
    lock_.release();
    return 0;
  }

 private:
  __dl_lock lock_ = {};
};

class sc_host_semaphore : public sc_semaphore_if {
 public:
  explicit sc_host_semaphore(int value = 0) : count_{value} {}

  int wait() override {
    count_.acquire();
    return 0;
  }
  int trywait() override { return count_.acquire(0) ? 0 : -1; }
  int post() override {
    count_.release();
    return 0;
  }
  int get_value() const override { return count_.value; }

 private:
  __dl_semaphore count_;
};

}  // namespace sc_core
