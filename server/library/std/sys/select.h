// Sets of descriptors.
#pragma once
#include <posix/signal-types.h>
#include <time.h>

#define FD_SETSIZE 1024

struct fd_set {
  long fds_bits[FD_SETSIZE / 64];
};
#define FD_ZERO(set) ((void)memset(set, 0, sizeof(fd_set)))
#define FD_SET(descriptor, set) ((void)((set)->fds_bits[(descriptor) / 64] |= 1ul << (descriptor) % 64))
#define FD_CLR(descriptor, set) ((void)((set)->fds_bits[(descriptor) / 64] &= ~(1ul << (descriptor) % 64)))
#define FD_ISSET(descriptor, set) (((set)->fds_bits[(descriptor) / 64] >> (descriptor) % 64 & 1) != 0)

extern "C" {
[[deltalens::unseen]] int select(int count, fd_set* to_read, fd_set* to_write, fd_set* failed, timeval* limit);
[[deltalens::unseen]] int pselect(int count, fd_set* to_read, fd_set* to_write, fd_set* failed, const timespec* limit, const sigset_t* mask);
}
