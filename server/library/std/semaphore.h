// The semaphores of the host's threads.
#pragma once
#include <threads/locks.h>
#include <time.h>

#define SEM_FAILED ((sem_t*)0)

union sem_t {
  __dl_semaphore count;
  long __size[4];
};

inline int sem_init(sem_t* semaphore, int, unsigned value) { return semaphore->count.value = value, 0; }
inline int sem_destroy(sem_t*) { return 0; }
inline int sem_wait(sem_t* semaphore) { return semaphore->count.acquire(), 0; }
inline int sem_trywait(sem_t* semaphore) { return semaphore->count.acquire(0) ? 0 : __dl_fail(EAGAIN); }
inline int sem_timedwait(sem_t* semaphore, const timespec* end) {
  return semaphore->count.acquire(__dl_time_until(end)) ? 0 : __dl_fail(ETIMEDOUT);
}
inline int sem_post(sem_t* semaphore) { return semaphore->count.release(), 0; }
inline int sem_getvalue(sem_t* semaphore, int* value) { return *value = semaphore->count.value, 0; }

extern "C" {
[[deltalens::unseen]] sem_t* sem_open(const char* name, int flags, ...);
[[deltalens::unseen]] int sem_close(sem_t* semaphore);
[[deltalens::unseen]] int sem_unlink(const char* name);
}
