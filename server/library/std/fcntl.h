// Opening files by descriptor.
#pragma once
#include <stdio.h>
#include <sys/stat.h>

#define O_RDONLY 0
#define O_WRONLY 1
#define O_RDWR 2
#define O_ACCMODE 3
#define O_CREAT 0100
#define O_EXCL 0200
#define O_NOCTTY 0400
#define O_TRUNC 01000
#define O_APPEND 02000
#define O_NONBLOCK 04000
#define O_NDELAY 04000
#define O_DSYNC 010000
#define O_ASYNC 020000
#define O_DIRECT 040000
#define O_LARGEFILE 0
#define O_DIRECTORY 0200000
#define O_NOFOLLOW 0400000
#define O_CLOEXEC 02000000
#define O_SYNC 04010000
#define O_PATH 010000000
#define F_DUPFD 0
#define F_GETFD 1
#define F_SETFD 2
#define F_GETFL 3
#define F_SETFL 4
#define F_GETLK 5
#define F_SETLK 6
#define F_SETLKW 7
#define F_DUPFD_CLOEXEC 1030
#define FD_CLOEXEC 1
#define F_RDLCK 0
#define F_WRLCK 1
#define F_UNLCK 2
#define AT_FDCWD (-100)
#define POSIX_FADV_NORMAL 0
#define POSIX_FADV_RANDOM 1
#define POSIX_FADV_SEQUENTIAL 2

struct flock {
  short l_type, l_whence;
  off_t l_start, l_len;
  pid_t l_pid;
};

inline int open(const char* path, int flags, ...) { return __dl_open_descriptor(path, flags); }
inline int open64(const char* path, int flags, ...) { return open(path, flags); }
inline int creat(const char* path, mode_t) { return open(path, O_WRONLY | O_CREAT | O_TRUNC); }
inline int posix_fadvise(int, off_t, off_t, int) { return 0; }

// No other program runs, so a lock is always granted.
inline int fcntl(int descriptor, int command, ...) {
  __dl_opening* opening = __dl_opening_of(descriptor);
  if (!opening) return -1;
  va_list arguments = __dl_variadic_arguments();
  if (command == F_DUPFD || command == F_DUPFD_CLOEXEC) return __dl_add_descriptor(opening, va_arg(arguments, int));
  if (command == F_GETFL) return opening->flags & (O_ACCMODE | O_APPEND | O_NONBLOCK);
  if (command == F_SETFL) opening->flags = (opening->flags & ~O_NONBLOCK) | (va_arg(arguments, int) & O_NONBLOCK);
  if (command == F_GETLK) va_arg(arguments, struct flock*)->l_type = F_UNLCK;
  return 0;
}
