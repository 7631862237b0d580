// System V's shared memory, which here is the model's alone.
#pragma once
#include <stdlib.h>
#include <sys/ipc.h>

#define SHM_RDONLY 010000
#define SHM_RND 020000

typedef unsigned long shmatt_t;
struct shmid_ds {
  ipc_perm shm_perm;
  size_t shm_segsz;
  time_t shm_atime, shm_dtime, shm_ctime;
  pid_t shm_cpid, shm_lpid;
  shmatt_t shm_nattch;
  long __reserved[2];
};

struct __dl_segment {
  int id;
  key_t key;
  size_t size;
  void* start;
  __dl_segment* earlier;
};
inline __dl_segment* __dl_segments;

inline __dl_segment* __dl_segment_of(int id) {
  __dl_segment* segment = __dl_segments;
  while (segment && segment->id != id) segment = segment->earlier;
  if (!segment) errno = EINVAL;
  return segment;
}

inline int shmget(key_t key, size_t size, int flags) {
  if (key != IPC_PRIVATE) {
    __dl_assume("no other program uses the shared memory");
    for (const __dl_segment* known = __dl_segments; known; known = known->earlier)
      if (known->key == key) return flags & IPC_CREAT && flags & IPC_EXCL ? __dl_fail(EEXIST) : known->id;
    if (!(flags & IPC_CREAT)) return __dl_fail(ENOENT);
  }
  __dl_segments = new __dl_segment{__dl_segments ? __dl_segments->id + 1 : 1, key, size, valloc(size), __dl_segments};
  return __dl_segments->id;
}
inline void* shmat(int id, const void* address, int) {
  if (address) __dl_unsupported("attaching shared memory at a given address");
  const __dl_segment* segment = __dl_segment_of(id);
  return segment ? segment->start : (void*)-1;
}
inline int shmdt(const void*) { return 0; }
inline int shmctl(int id, int command, shmid_ds* status) {
  __dl_segment* segment = __dl_segment_of(id);
  if (segment && command == IPC_RMID) segment->key = IPC_PRIVATE;
  if (segment && command == IPC_STAT) *status = {{segment->key}, segment->size};
  return segment ? 0 : -1;
}
