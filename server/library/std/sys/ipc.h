// The keys and flags of System V's shared objects.
#pragma once
#include <sys/stat.h>

#define IPC_PRIVATE 0
#define IPC_CREAT 01000
#define IPC_EXCL 02000
#define IPC_NOWAIT 04000
#define IPC_RMID 0
#define IPC_SET 1
#define IPC_STAT 2

struct ipc_perm {
  key_t __key;
  uid_t uid;
  gid_t gid;
  uid_t cuid;
  gid_t cgid;
  mode_t mode;
  long __reserved[3];
};

inline key_t ftok(const char* path, int project) {
  struct stat status;
  return stat(path, &status) == 0 ? key_t(unsigned(project) << 24 | (status.st_ino & 0xffff)) : -1;
}
