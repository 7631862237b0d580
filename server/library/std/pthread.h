// The threads of POSIX and their locks. Attributes that only tune the host's scheduler are accepted and change nothing.
#pragma once
#include <sched.h>
#include <threads/locks.h>

#define PTHREAD_CREATE_JOINABLE 0
#define PTHREAD_CREATE_DETACHED 1
#define PTHREAD_MUTEX_NORMAL 0
#define PTHREAD_MUTEX_DEFAULT 0
#define PTHREAD_MUTEX_RECURSIVE 1
#define PTHREAD_MUTEX_RECURSIVE_NP 1
#define PTHREAD_MUTEX_ERRORCHECK 2
#define PTHREAD_PROCESS_PRIVATE 0
#define PTHREAD_PROCESS_SHARED 1
#define PTHREAD_CANCEL_ENABLE 0
#define PTHREAD_CANCEL_DISABLE 1
#define PTHREAD_CANCEL_DEFERRED 0
#define PTHREAD_CANCEL_ASYNCHRONOUS 1
#define PTHREAD_BARRIER_SERIAL_THREAD (-1)
#define PTHREAD_STACK_MIN 16384
#define PTHREAD_CANCELED ((void*)-1)
#define PTHREAD_MUTEX_INITIALIZER {}
#define PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP {{}, PTHREAD_MUTEX_RECURSIVE}
#define PTHREAD_COND_INITIALIZER {}
#define PTHREAD_RWLOCK_INITIALIZER {}
#define PTHREAD_ONCE_INIT {}

typedef unsigned long pthread_t;
typedef unsigned pthread_key_t;
typedef __dl_once pthread_once_t;
typedef __dl_lock pthread_spinlock_t;
union pthread_attr_t {
  int detach_state;
  long __size[7];
};
struct pthread_mutexattr_t {
  int kind;
};
struct pthread_condattr_t {
  clockid_t clock;
};
struct pthread_rwlockattr_t {
  long __size;
};
struct pthread_barrierattr_t {
  int __size;
};
struct pthread_mutex_t {
  __dl_lock lock;
  int kind;
  long __size[3];
};
struct pthread_cond_t {
  clockid_t clock;
  long __size[5];
};
struct pthread_rwlock_t {
  __dl_shared_lock lock;
  long __size[6];
};
struct pthread_barrier_t {
  unsigned count, arrived, round;
  long __size[2];
};

// ---- Threads --------------------------------------------------------------------------------------------------

// What a thread keeps for itself: its values of the keys, and under these two its result and its name.
enum { __DL_RESULT_KEY = -1, __DL_NAME_KEY = -2 };
struct __dl_thread_value {
  pthread_t thread;
  int key;
  void* value;
  __dl_thread_value* next;
};
[[deltalens::quiet]] inline __dl_thread_value* __dl_thread_values;
inline void (*__dl_key_destructors[128])(void*);
inline pthread_key_t __dl_key_count;

inline void*& __dl_value_of(pthread_t thread, int key) {
  for (__dl_thread_value* each = __dl_thread_values; each; each = each->next)
    if (each->thread == thread && each->key == key) return each->value;
  __dl_thread_values = new __dl_thread_value{thread, key, nullptr, __dl_thread_values};
  return __dl_thread_values->value;
}

// No handle is 0.
inline pthread_t __dl_handle_of(int thread) { return thread + 1; }
inline pthread_t pthread_self() { return __dl_handle_of(__dl_this_thread()); }
inline int pthread_equal(pthread_t a, pthread_t b) { return a == b; }

struct __dl_thread_exit {
  void* result;
};
struct __dl_thread_call {
  void* (*entry)(void*);
  void* argument;

  static void run(void* given) {
    const __dl_thread_call call = *static_cast<__dl_thread_call*>(given);
    delete static_cast<__dl_thread_call*>(given);
    void*& result = __dl_value_of(pthread_self(), __DL_RESULT_KEY);
    try {
      result = call.entry(call.argument);
    } catch (const __dl_thread_exit& exit) {
      result = exit.result;
    }
    for (pthread_key_t key = 0; key < __dl_key_count; ++key) {
      void* value = __dl_value_of(pthread_self(), key);
      if (value && __dl_key_destructors[key]) __dl_key_destructors[key](value);
    }
  }
};

inline int pthread_create(pthread_t* thread, const pthread_attr_t*, void* (*entry)(void*), void* argument) {
  *thread = __dl_handle_of(__dl_start_thread(&__dl_thread_call::run, new __dl_thread_call{entry, argument}));
  __dl_value_of(*thread, __DL_RESULT_KEY) = PTHREAD_CANCELED;
  return 0;
}
inline int pthread_join(pthread_t thread, void** result) {
  if (thread == pthread_self()) return EDEADLK;
  if (!__dl_has_threads) return ESRCH;
  __dl_host_join(thread - 1);
  if (result) *result = __dl_value_of(thread, __DL_RESULT_KEY);
  return 0;
}
inline int pthread_detach(pthread_t) { return 0; }
[[noreturn]] inline void pthread_exit(void* result) {
  if (__dl_this_thread() == 0) __dl_unsupported("pthread_exit in the simulation's own thread");
  throw __dl_thread_exit{result};
}
inline int pthread_cancel(pthread_t thread) {
  if (!__dl_has_threads) return ESRCH;
  __dl_host_cancel(thread - 1);
  return 0;
}
inline int pthread_setcancelstate(int, int* old) { return old ? *old = PTHREAD_CANCEL_ENABLE : 0; }
inline int pthread_setcanceltype(int, int* old) { return old ? *old = PTHREAD_CANCEL_DEFERRED : 0; }
inline void pthread_testcancel() { __dl_yield(); }
inline int pthread_yield() { return sched_yield(); }
inline int pthread_once(pthread_once_t* once, void (*work)()) { return once->run(work), 0; }
inline int pthread_atfork(void (*)(), void (*)(), void (*)()) { return 0; }

inline int pthread_setname_np(pthread_t thread, const char* name) {
  if (strlen(name) > 15) return ERANGE;
  __dl_value_of(thread, __DL_NAME_KEY) = strdup(name);
  return 0;
}
inline int pthread_getname_np(pthread_t thread, char* to, size_t room) {
  const char* name = static_cast<char*>(__dl_value_of(thread, __DL_NAME_KEY));
  return room < 16 ? ERANGE : (strcpy(to, name ? name : "model"), 0);
}
inline int pthread_setaffinity_np(pthread_t, size_t, const cpu_set_t*) { return 0; }
inline int pthread_getaffinity_np(pthread_t, size_t size, cpu_set_t* set) { return sched_getaffinity(0, size, set); }
inline int pthread_setschedparam(pthread_t, int, const sched_param*) { return 0; }

inline int pthread_key_create(pthread_key_t* key, void (*destroy)(void*)) {
  if (__dl_key_count == sizeof __dl_key_destructors / sizeof *__dl_key_destructors) return EAGAIN;
  __dl_key_destructors[*key = __dl_key_count++] = destroy;
  return 0;
}
inline int pthread_key_delete(pthread_key_t key) { return __dl_key_destructors[key] = nullptr, 0; }
inline void* pthread_getspecific(pthread_key_t key) { return __dl_value_of(pthread_self(), key); }
inline int pthread_setspecific(pthread_key_t key, const void* value) { return __dl_value_of(pthread_self(), key) = (void*)value, 0; }

inline int pthread_attr_init(pthread_attr_t* attributes) { return attributes->detach_state = PTHREAD_CREATE_JOINABLE; }
inline int pthread_attr_destroy(pthread_attr_t*) { return 0; }
inline int pthread_attr_setdetachstate(pthread_attr_t* attributes, int state) { return attributes->detach_state = state, 0; }
inline int pthread_attr_getdetachstate(const pthread_attr_t* attributes, int* state) { return *state = attributes->detach_state, 0; }
inline int pthread_attr_setstacksize(pthread_attr_t*, size_t) { return 0; }
inline int pthread_attr_setschedpolicy(pthread_attr_t*, int) { return 0; }
inline int pthread_attr_setschedparam(pthread_attr_t*, const sched_param*) { return 0; }

// ---- Locks ----------------------------------------------------------------------------------------------------

inline int pthread_mutexattr_init(pthread_mutexattr_t* attributes) { return attributes->kind = PTHREAD_MUTEX_DEFAULT; }
inline int pthread_mutexattr_destroy(pthread_mutexattr_t*) { return 0; }
inline int pthread_mutexattr_settype(pthread_mutexattr_t* attributes, int kind) { return attributes->kind = kind, 0; }
inline int pthread_mutexattr_setpshared(pthread_mutexattr_t*, int) { return 0; }
inline int pthread_mutex_init(pthread_mutex_t* mutex, const pthread_mutexattr_t* attributes) {
  *mutex = {{}, attributes ? attributes->kind : PTHREAD_MUTEX_DEFAULT};
  return 0;
}
inline int pthread_mutex_destroy(pthread_mutex_t* mutex) { return mutex->lock.depth ? EBUSY : 0; }
inline int __dl_lock_mutex(pthread_mutex_t* mutex, long time) {
  if (mutex->kind == PTHREAD_MUTEX_ERRORCHECK && mutex->lock.is_mine()) return EDEADLK;
  return mutex->lock.acquire(mutex->kind == PTHREAD_MUTEX_RECURSIVE, time) ? 0 : ETIMEDOUT;
}
inline int pthread_mutex_lock(pthread_mutex_t* mutex) { return __dl_lock_mutex(mutex, __dl_for_ever); }
inline int pthread_mutex_trylock(pthread_mutex_t* mutex) { return __dl_lock_mutex(mutex, 0) ? EBUSY : 0; }
inline int pthread_mutex_timedlock(pthread_mutex_t* mutex, const timespec* end) { return __dl_lock_mutex(mutex, __dl_time_until(end)); }
inline int pthread_mutex_unlock(pthread_mutex_t* mutex) {
  if (mutex->kind != PTHREAD_MUTEX_NORMAL && !mutex->lock.is_mine()) return EPERM;
  return mutex->lock.release(), 0;
}

inline int pthread_condattr_init(pthread_condattr_t* attributes) { return attributes->clock = CLOCK_REALTIME; }
inline int pthread_condattr_destroy(pthread_condattr_t*) { return 0; }
inline int pthread_condattr_setclock(pthread_condattr_t* attributes, clockid_t which) { return attributes->clock = which, 0; }
inline int pthread_condattr_setpshared(pthread_condattr_t*, int) { return 0; }
inline int pthread_cond_init(pthread_cond_t* condition, const pthread_condattr_t* attributes) {
  return condition->clock = attributes ? attributes->clock : CLOCK_REALTIME, 0;
}
inline int pthread_cond_destroy(pthread_cond_t*) { return 0; }
inline int pthread_cond_signal(pthread_cond_t* condition) { return __dl_wake(condition, 1), 0; }
inline int pthread_cond_broadcast(pthread_cond_t* condition) { return __dl_wake(condition), 0; }
inline int __dl_await_condition(pthread_cond_t* condition, pthread_mutex_t* mutex, long time) {
  pthread_mutex_unlock(mutex);
  const bool woken = __dl_await(condition, time);
  pthread_mutex_lock(mutex);
  return woken ? 0 : ETIMEDOUT;
}
inline int pthread_cond_wait(pthread_cond_t* condition, pthread_mutex_t* mutex) { return __dl_await_condition(condition, mutex, __dl_for_ever); }
inline int pthread_cond_timedwait(pthread_cond_t* condition, pthread_mutex_t* mutex, const timespec* end) {
  return __dl_await_condition(condition, mutex, __dl_time_until(end, condition->clock));
}

inline int pthread_rwlock_init(pthread_rwlock_t* lock, const pthread_rwlockattr_t*) { return *lock = {}, 0; }
inline int pthread_rwlock_destroy(pthread_rwlock_t*) { return 0; }
inline int pthread_rwlock_rdlock(pthread_rwlock_t* lock) { return lock->lock.acquire(false), 0; }
inline int pthread_rwlock_wrlock(pthread_rwlock_t* lock) { return lock->lock.acquire(true), 0; }
inline int pthread_rwlock_tryrdlock(pthread_rwlock_t* lock) { return lock->lock.acquire(false, 0) ? 0 : EBUSY; }
inline int pthread_rwlock_trywrlock(pthread_rwlock_t* lock) { return lock->lock.acquire(true, 0) ? 0 : EBUSY; }
inline int pthread_rwlock_unlock(pthread_rwlock_t* lock) { return lock->lock.release(), 0; }

inline int pthread_spin_init(pthread_spinlock_t* lock, int) { return *lock = {}, 0; }
inline int pthread_spin_destroy(pthread_spinlock_t*) { return 0; }
inline int pthread_spin_lock(pthread_spinlock_t* lock) { return lock->acquire(), 0; }
inline int pthread_spin_trylock(pthread_spinlock_t* lock) { return lock->try_acquire() ? 0 : EBUSY; }
inline int pthread_spin_unlock(pthread_spinlock_t* lock) { return lock->release(), 0; }

inline int pthread_barrier_init(pthread_barrier_t* barrier, const pthread_barrierattr_t*, unsigned count) {
  *barrier = {count};
  return count ? 0 : EINVAL;
}
inline int pthread_barrier_destroy(pthread_barrier_t*) { return 0; }
inline int pthread_barrier_wait(pthread_barrier_t* barrier) {
  if (++barrier->arrived == barrier->count) {
    barrier->arrived = 0;
    ++barrier->round;
    __dl_wake(barrier);
    return PTHREAD_BARRIER_SERIAL_THREAD;
  }
  for (const unsigned round = barrier->round; round == barrier->round;) __dl_await(barrier, __dl_for_ever);
  return 0;
}
