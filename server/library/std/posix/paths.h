// What the engine knows of files by their paths. Under analysis a change goes no further than the run.
#pragma once
#include <errno.h>
#include <stddef.h>

struct __dl_file_facts {
  long mode, size, modified, identity;
};
enum { __DL_MAKE_FOLDER, __DL_REMOVE_FILE, __DL_REMOVE_FOLDER, __DL_RENAME, __DL_ENTER_FOLDER };
enum { __DL_REAL_PATH, __DL_LINK_TARGET, __DL_FOLDER_NAMES };

// These two return 0 or an error number.
int __dl_file_status(const char* path, bool follows_links, __dl_file_facts* facts);
int __dl_file_change(int what, const char* path, const char* new_path);
// Stores what fits of the text, and returns its whole length or a negated error number. A zero ends each name.
long __dl_file_text(int what, const char* path, char* to, long room);

// That text on the heap, with one more zero; or null, having set `errno`.
inline char* __dl_new_file_text(int what, const char* path) {
  const long length = __dl_file_text(what, path, nullptr, 0);
  if (length < 0) return errno = -length, nullptr;
  char* text = (char*)__dl_allocate(length + 1, __dl_type_of<char>(), length + 1);
  __dl_file_text(what, path, text, length);
  return text;
}

// Fills the six characters at `letters` so that nothing has the name.
inline bool __dl_make_unique(const char* name, char* letters, unsigned long seed) {
  for (int i = 0; i < 6; ++i)
    if (letters[i] != 'X') return errno = EINVAL, false;
  __dl_file_facts facts;
  do {
    seed = seed * 6364136223846793005ul + 1442695040888963407ul;
    for (int i = 0; i < 6; ++i) letters[i] = 'a' + (seed >> (16 + 8 * i)) % 26;
  } while (__dl_file_status(name, false, &facts) == 0);
  return true;
}
