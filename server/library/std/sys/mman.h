// Mapped memory, which is a block of the heap. A shared mapping reaches its file when it is synchronised or ends.
// Two shared mappings of the same part of a file are one block.
#pragma once
#include <unistd.h>

#define PROT_NONE 0
#define PROT_READ 1
#define PROT_WRITE 2
#define PROT_EXEC 4
#define MAP_FILE 0
#define MAP_SHARED 1
#define MAP_PRIVATE 2
#define MAP_FIXED 0x10
#define MAP_ANONYMOUS 0x20
#define MAP_ANON 0x20
#define MAP_32BIT 0x40
#define MAP_LOCKED 0x2000
#define MAP_NORESERVE 0x4000
#define MAP_POPULATE 0x8000
#define MAP_STACK 0x20000
#define MAP_HUGETLB 0x40000
#define MAP_FIXED_NOREPLACE 0x100000
#define MS_ASYNC 1
#define MS_INVALIDATE 2
#define MS_SYNC 4
#define MADV_NORMAL 0
#define MADV_RANDOM 1
#define MADV_SEQUENTIAL 2
#define MADV_WILLNEED 3
#define MADV_DONTNEED 4
#define MADV_MERGEABLE 0xc
#define MADV_HUGEPAGE 0xe
#define MADV_NOHUGEPAGE 0xf
#define MADV_DONTDUMP 0x10
#define MCL_CURRENT 1
#define MCL_FUTURE 2
#define MAP_FAILED ((void*)-1)

struct __dl_mapping {
  char* start;
  size_t length;
  // A descriptor of its own for the file that it writes, or -1.
  int descriptor;
  off_t offset;
  bool is_anonymous;
  // Of its file where it is shared, and else 0.
  long identity;
  int users;
  __dl_mapping* next;

  void write_back() const {
    if (descriptor < 0) return;
    const long in_file = __dl_size_of(__dl_file_of(descriptor)) - offset;
    if (in_file > 0) pwrite(descriptor, start, size_t(in_file) < length ? in_file : length, offset);
  }
};
[[deltalens::quiet]] inline __dl_mapping* __dl_mappings;

// The link to the mapping around an address, which holds null where there is none.
inline __dl_mapping*& __dl_mapping_at(const void* address) {
  __dl_mapping** link = &__dl_mappings;
  while (*link && (address < (*link)->start || address >= (*link)->start + (*link)->length)) link = &(*link)->next;
  return *link;
}

inline int msync(void* address, size_t, int) {
  const __dl_mapping* mapping = __dl_mapping_at(address);
  if (mapping) mapping->write_back();
  return mapping ? 0 : __dl_fail(ENOMEM);
}

inline void* mmap(void*, size_t length, int protection, int flags, int descriptor, off_t offset) {
  if (flags & (MAP_FIXED | MAP_FIXED_NOREPLACE)) __dl_unsupported("mapping memory at a given address (MAP_FIXED)");
  if (length == 0 || offset % getpagesize() != 0) return errno = EINVAL, MAP_FAILED;
  const bool is_anonymous = flags & MAP_ANONYMOUS;
  const bool writes_file = !is_anonymous && (flags & MAP_SHARED) && (protection & PROT_WRITE);
  if (!is_anonymous && !__dl_file_of(descriptor)) return MAP_FAILED;
  if (writes_file && !__dl_opening_of(descriptor)->writes()) return errno = EACCES, MAP_FAILED;
  const long identity = !is_anonymous && (flags & MAP_SHARED) ? __dl_opening_of(descriptor)->identity : 0;
  for (__dl_mapping* other = __dl_mappings; identity && other; other = other->next) {
    if (other->identity != identity || offset >= other->offset + long(other->length) || other->offset >= offset + long(length)) continue;
    if (other->offset != offset || other->length != length || (writes_file && other->descriptor < 0))
      __dl_unsupported("shared mappings of one file that overlap and differ");
    return ++other->users, other->start;
  }
  char* start = (char*)valloc((length + 4095) & ~4095ul);
  if (!is_anonymous) pread(descriptor, start, length, offset);
  __dl_mappings = new __dl_mapping{start, length, writes_file ? __dl_add_descriptor(__dl_opening_of(descriptor), 512) : -1, offset, is_anonymous, identity, 1, __dl_mappings};
  if (writes_file) __dl_at_exit([](void* address) { msync(address, 0, MS_SYNC); }, start);
  return start;
}
inline void* mmap64(void* hint, size_t length, int protection, int flags, int descriptor, off_t offset) {
  return mmap(hint, length, protection, flags, descriptor, offset);
}

// A part of a mapping stays until the whole is unmapped.
inline int munmap(void* address, size_t length) {
  __dl_mapping*& link = __dl_mapping_at(address);
  __dl_mapping* mapping = link;
  if (!mapping) return 0;
  mapping->write_back();
  if (address != mapping->start || length < mapping->length || --mapping->users > 0) return 0;
  link = mapping->next;
  if (mapping->descriptor >= 0) close(mapping->descriptor);
  free(address);
  delete mapping;
  return 0;
}

inline int madvise(void* address, size_t length, int advice) {
  const __dl_mapping* mapping = __dl_mapping_at(address);
  if (mapping && mapping->is_anonymous && advice == MADV_DONTNEED) memset(address, 0, length);
  return 0;
}
inline int mprotect(void*, size_t, int) { return 0; }
inline int mlock(const void*, size_t) { return 0; }
inline int munlock(const void*, size_t) { return 0; }
inline int mlockall(int) { return 0; }

struct __dl_shared_path {
  explicit __dl_shared_path(const char* name) { snprintf(text, sizeof text, "/dev/shm/%s", name + strspn(name, "/")); }
  char text[272];
};
inline int shm_open(const char* name, int flags, mode_t) { return __dl_open_descriptor(__dl_shared_path(name).text, flags); }
inline int shm_unlink(const char* name) { return unlink(__dl_shared_path(name).text); }

extern "C" {
[[deltalens::unseen]] int memfd_create(const char* name, unsigned flags);
[[deltalens::unseen]] void* mremap(void* address, size_t length, size_t new_length, int flags, ...);
}
