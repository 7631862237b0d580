// The calls of POSIX on descriptors, paths and the process itself.
#pragma once
#include <getopt.h>
#include <stdlib.h>
#include <sys/select.h>

#define _POSIX_VERSION 200809L
#define _XOPEN_VERSION 700
#define _POSIX_PRIORITY_SCHEDULING 200809L
#define _POSIX_THREAD_SAFE_FUNCTIONS 200809L
#define _POSIX_THREADS 200809L
#define _POSIX_TIMERS 200809L
#define _POSIX_MONOTONIC_CLOCK 0
#define STDIN_FILENO 0
#define STDOUT_FILENO 1
#define STDERR_FILENO 2
#define F_OK 0
#define X_OK 1
#define W_OK 2
#define R_OK 4
#define _SC_CLK_TCK 2
#define _SC_OPEN_MAX 4
#define _SC_PAGESIZE 30
#define _SC_PAGE_SIZE 30
#define _SC_NPROCESSORS_CONF 83
#define _SC_NPROCESSORS_ONLN 84
#define _SC_PHYS_PAGES 85
#define _SC_AVPHYS_PAGES 86
#define _SC_LEVEL1_DCACHE_LINESIZE 190
#define TEMP_FAILURE_RETRY(call) (call)

typedef unsigned socklen_t;

inline ssize_t read(int descriptor, void* to, size_t count) {
  const __dl_opening* opening = __dl_opening_of(descriptor);
  if (!opening || !opening->reads()) return __dl_fail(EBADF);
  __dl_pipe* pipe = opening->pipe;
  if (!pipe) return fread(to, 1, count, opening->file);
  while (count > 0 && pipe->start == pipe->end && pipe->has_writer) {
    __dl_look();
    if (opening->flags & 04000) return __dl_fail(EAGAIN);
    if (pipe->start == pipe->end && pipe->has_writer) __dl_await(pipe, __dl_for_ever);
  }
  return pipe->pop(to, count);
}
inline ssize_t write(int descriptor, const void* from, size_t count) { return __dl_write(descriptor, from, count); }
inline off_t lseek(int descriptor, off_t offset, int origin) {
  FILE* file = __dl_file_of(descriptor);
  if (!file) return -1;
  return fseek(file, offset, origin) == 0 ? ftell(file) : __dl_fail(EINVAL);
}
inline off_t lseek64(int descriptor, off_t offset, int origin) { return lseek(descriptor, offset, origin); }

template <class Transfer> ssize_t __dl_at_offset(int descriptor, off_t offset, Transfer transfer) {
  const off_t position = lseek(descriptor, 0, SEEK_CUR);
  if (position < 0 || lseek(descriptor, offset, SEEK_SET) < 0) return -1;
  const ssize_t count = transfer();
  lseek(descriptor, position, SEEK_SET);
  return count;
}
inline ssize_t pread(int descriptor, void* to, size_t count, off_t offset) {
  return __dl_at_offset(descriptor, offset, [&] { return read(descriptor, to, count); });
}
inline ssize_t pwrite(int descriptor, const void* from, size_t count, off_t offset) {
  return __dl_at_offset(descriptor, offset, [&] { return write(descriptor, from, count); });
}

inline int close(int descriptor) { return __dl_drop_descriptor(descriptor); }
inline int dup(int descriptor) {
  __dl_opening* opening = __dl_opening_of(descriptor);
  return opening ? __dl_add_descriptor(opening) : -1;
}
inline int dup2(int descriptor, int copy) {
  __dl_opening* opening = __dl_opening_of(descriptor);
  if (!opening || copy < 0 || copy >= __dl_most_descriptors) return __dl_fail(EBADF);
  if (__dl_descriptors[copy] == opening) return copy;
  if (copy <= STDERR_FILENO) __dl_unsupported("redirecting a standard stream (dup2)");
  if (__dl_descriptors[copy]) close(copy);
  return __dl_add_descriptor(opening, copy);
}
inline int pipe2(int ends[2], int flags) {
  __dl_pipe* made = new __dl_pipe{nullptr, 0, 0, 0, true, true};
  for (int end = 0; end < 2; ++end) ends[end] = __dl_add_descriptor(new __dl_opening{nullptr, made, flags | end});
  return ends[1] < 0 ? -1 : 0;
}
inline int pipe(int ends[2]) { return pipe2(ends, 0); }
inline int fsync(int descriptor) { return __dl_opening_of(descriptor) ? 0 : -1; }
inline int fdatasync(int descriptor) { return fsync(descriptor); }
inline int isatty(int) { return errno = ENOTTY, 0; }
inline int ftruncate(int descriptor, off_t size) {
  FILE* file = __dl_file_of(descriptor);
  if (!file) return -1;
  return size >= 0 && __dl_opening_of(descriptor)->writes() && __dl_truncate(file, size) ? 0 : __dl_fail(EINVAL);
}

inline int truncate(const char* path, off_t size) {
  const int descriptor = __dl_open_descriptor(path, 1);
  if (descriptor < 0) return -1;
  const int result = ftruncate(descriptor, size);
  close(descriptor);
  return result;
}
inline int access(const char* path, int use) {
  __dl_file_facts facts;
  const int error = __dl_file_status(path, true, &facts);
  return __dl_result_of(error ? error : (facts.mode >> 6 & use) == use ? 0 : EACCES);
}
inline int unlink(const char* path) { return __dl_result_of(__dl_file_change(__DL_REMOVE_FILE, path, path)); }
inline int rmdir(const char* path) { return __dl_result_of(__dl_file_change(__DL_REMOVE_FOLDER, path, path)); }
inline int chdir(const char* path) { return __dl_result_of(__dl_file_change(__DL_ENTER_FOLDER, path, path)); }
inline char* get_current_dir_name() { return realpath(".", nullptr); }
inline char* getcwd(char* to, size_t room) {
  if (to && size_t(__dl_file_text(__DL_REAL_PATH, ".", nullptr, 0)) >= room) return errno = ERANGE, nullptr;
  return realpath(".", to);
}
inline ssize_t readlink(const char* path, char* to, size_t room) {
  const long length = __dl_file_text(__DL_LINK_TARGET, path, to, room);
  return length < 0 ? __dl_fail(-length) : size_t(length) < room ? length : room;
}

// A pause takes no time, but lets the other threads run.
inline unsigned sleep(unsigned seconds) { return __dl_sleep(seconds * 1000000L), 0; }
inline int usleep(useconds_t time) { return __dl_sleep(time), 0; }
inline int pause() { return __dl_await(nullptr, __dl_for_ever); }

// The model sees the same machine everywhere.
inline pid_t getpid() { return 1; }
inline pid_t getppid() { return 0; }
inline pid_t gettid() { return 1 + __dl_this_thread(); }
inline uid_t getuid() { return 1000; }
inline uid_t geteuid() { return 1000; }
inline gid_t getgid() { return 1000; }
inline gid_t getegid() { return 1000; }
inline int __dl_copy_name(char* to, size_t room, const char* name) {
  return strlen(name) < room ? (strcpy(to, name), 0) : ERANGE;
}
inline char* getlogin() { return (char*)"user"; }
inline int getlogin_r(char* to, size_t room) { return __dl_copy_name(to, room, getlogin()); }
inline int gethostname(char* to, size_t room) { return __dl_result_of(__dl_copy_name(to, room, "localhost")); }
inline int getpagesize() { return 4096; }
inline long sysconf(int what) {
  switch (what) {
    case _SC_CLK_TCK: return 100;
    case _SC_OPEN_MAX: return __dl_most_descriptors;
    case _SC_PAGESIZE: return getpagesize();
    case _SC_NPROCESSORS_CONF:
    case _SC_NPROCESSORS_ONLN: return __dl_processors;
    case _SC_PHYS_PAGES:
    case _SC_AVPHYS_PAGES: return 1 << 18;
    case _SC_LEVEL1_DCACHE_LINESIZE: return 64;
    default: return __dl_fail(EINVAL);
  }
}
inline pid_t fork() {
  __dl_assume("the child of a fork does nothing");
  return __dl_child_process;
}
inline pid_t vfork() { return fork(); }
[[deltalens::ends_program]] [[noreturn]] inline void _exit(int status) { __dl_exit(status); }

extern "C" {
[[deltalens::unseen]] pid_t setsid();
[[deltalens::unseen]] int execl(const char* path, const char* argument, ...);
[[deltalens::unseen]] int execlp(const char* name, const char* argument, ...);
[[deltalens::unseen]] int execv(const char* path, char* const* arguments);
[[deltalens::unseen]] int execvp(const char* name, char* const* arguments);
[[deltalens::unseen]] int execve(const char* path, char* const* arguments, char* const* environment);
[[deltalens::unseen]] unsigned alarm(unsigned seconds);
[[deltalens::unseen]] int link(const char* path, const char* new_path);
[[deltalens::unseen]] int symlink(const char* target, const char* path);
[[deltalens::unseen]] int chown(const char* path, uid_t user, gid_t group);
[[deltalens::unseen]] char* ttyname(int descriptor);
[[deltalens::unseen]] long syscall(long number, ...);
[[deltalens::unseen]] void* sbrk(intptr_t change);
}
