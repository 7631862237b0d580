// File descriptors, each of which stands for a stream of <stdio.h> or an end of a pipe.
#pragma once
#include <stdio.h>
#include <sys/types.h>
#include <threads/host.h>

// Has room for all that is written.
struct __dl_pipe {
  char* bytes;
  size_t start, end, room;
  bool has_reader, has_writer;

  void push(const void* from, size_t count) {
    if (end + count > room) {
      room = 2 * (end - start + count);
      char* larger = new char[room];
      if (bytes) memcpy(larger, bytes + start, end - start);
      delete[] bytes;
      bytes = larger, end -= start, start = 0;
    }
    memcpy(bytes + end, from, count);
    end += count;
    __dl_wake(this);
  }
  size_t pop(void* to, size_t count) {
    if (count > end - start) count = end - start;
    if (count) memcpy(to, bytes + start, count);
    start += count;
    return count;
  }
};

// What the descriptors that `dup` has made of each other share. It has a file or a pipe.
struct __dl_opening {
  FILE* file;
  __dl_pipe* pipe;
  int flags, users;
  long identity;

  bool reads() const { return (flags & 3) != 1; }
  bool writes() const { return (flags & 3) != 0; }
};

constexpr int __dl_most_descriptors = 1024;
inline __dl_opening __dl_standard_openings[3] = {
    {&__dl_standard_input, nullptr, 0, 1}, {&__dl_standard_output, nullptr, 1, 1}, {&__dl_standard_error, nullptr, 1, 1}};
[[deltalens::quiet]] inline __dl_opening* __dl_descriptors[__dl_most_descriptors] = {
    __dl_standard_openings, __dl_standard_openings + 1, __dl_standard_openings + 2};

// Under analysis, whether a call that we cannot see, such as `socket`, may have given the model a descriptor.
bool __dl_host_has_unseen_descriptors();
// Stands for each of those. It has nothing to read, and what is written to it is output.
inline __dl_opening __dl_unseen_opening = {&__dl_standard_output, nullptr, 2, 1};

// Null where it is not open, having set `errno`.
[[deltalens::quiet]] inline __dl_opening* __dl_opening_of(int descriptor) {
  __dl_opening* opening = descriptor >= 0 && descriptor < __dl_most_descriptors ? __dl_descriptors[descriptor] : nullptr;
  if (opening) return opening;
  if (descriptor >= 0 && __dl_host_has_unseen_descriptors()) return &__dl_unseen_opening;
  return errno = EBADF, nullptr;
}
inline FILE* __dl_file_of(int descriptor) {
  const __dl_opening* opening = __dl_opening_of(descriptor);
  if (opening && !opening->file) errno = ESPIPE;
  return opening ? opening->file : nullptr;
}

[[deltalens::quiet]] inline int __dl_add_descriptor(__dl_opening* opening, int lowest = 0) {
  for (int descriptor = lowest; descriptor < __dl_most_descriptors; ++descriptor) {
    if (__dl_descriptors[descriptor]) continue;
    __dl_descriptors[descriptor] = opening;
    ++opening->users;
    return descriptor;
  }
  return __dl_fail(EMFILE);
}

[[deltalens::quiet]] inline int __dl_drop_descriptor(int descriptor) {
  __dl_opening* opening = __dl_opening_of(descriptor);
  if (!opening) return -1;
  if (descriptor < __dl_most_descriptors) __dl_descriptors[descriptor] = nullptr;
  if (opening == &__dl_unseen_opening) return 0;
  if (--opening->users > 0 || (opening >= __dl_standard_openings && opening < __dl_standard_openings + 3)) return 0;
  if (__dl_pipe* pipe = opening->pipe) {
    (opening->reads() ? pipe->has_reader : pipe->has_writer) = false;
    __dl_wake(pipe);
    if (!pipe->has_reader && !pipe->has_writer) delete[] pipe->bytes, delete pipe;
  } else __dl_release_file(opening->file);
  delete opening;
  return 0;
}

inline ssize_t __dl_write(int descriptor, const void* from, size_t count) {
  const __dl_opening* opening = descriptor == 0 && __dl_host_has_unseen_descriptors() ? &__dl_unseen_opening : __dl_opening_of(descriptor);
  if (!opening || !opening->writes()) return __dl_fail(EBADF);
  if (count == 0) return 0;
  if (!opening->pipe) return fwrite(from, 1, count, opening->file) == count ? ssize_t(count) : __dl_fail(EIO);
  if (!opening->pipe->has_reader) return __dl_fail(EPIPE);
  opening->pipe->push(from, count);
  return count;
}

inline int __dl_open_descriptor(const char* path, int flags) {
  const bool creates = flags & 0100, is_exclusive = flags & 0200, truncates = flags & 01000, appends = flags & 02000;
  __dl_file_facts facts = {};
  const int absence = __dl_file_status(path, true, &facts);
  if (!absence && creates && is_exclusive) return __dl_fail(EEXIST);
  if (!absence && facts.mode >> 12 == 4 && (flags & 3)) return __dl_fail(EISDIR);
  const char* mode = absence ? (!creates ? "r" : appends ? "a+" : "w+") : !(flags & 3) ? "r" : truncates ? "w+" : appends ? "a+" : "r+";
  FILE* file = fopen(path, mode);
  if (!file) return -1;
  if (absence) __dl_file_status(path, true, &facts);
  return __dl_add_descriptor(new __dl_opening{file, nullptr, flags, 0, facts.identity});
}

inline long __dl_size_of(FILE* file) {
  const long position = ftell(file);
  if (fseek(file, 0, SEEK_END) != 0) return 0;
  const long size = ftell(file);
  fseek(file, position, SEEK_SET);
  return size;
}

// A stream has no descriptor until one is asked for.
[[deltalens::quiet]] inline int fileno(FILE* file) {
  if (file->number) return file->number;
  if (file == &__dl_standard_input || file == &__dl_standard_output || file == &__dl_standard_error)
    return file == &__dl_standard_input ? 0 : file == &__dl_standard_output ? 1 : 2;
  return file->number = __dl_add_descriptor(new __dl_opening{file, nullptr, 2, 0}, 3);
}

inline FILE* fdopen(int descriptor, const char*) {
  const __dl_opening* opening = __dl_opening_of(descriptor);
  if (!opening) return nullptr;
  if (opening->pipe) __dl_unsupported("a stream over a pipe (fdopen)");
  if (descriptor > 2) opening->file->number = descriptor;
  return opening->file;
}

inline int vdprintf(int descriptor, const char* format, va_list arguments) {
  FILE* file = __dl_file_of(descriptor);
  return file ? vfprintf(file, format, arguments) : -1;
}
inline int dprintf(int descriptor, const char* format, ...) { return vdprintf(descriptor, format, __dl_variadic_arguments()); }
