// The two parts of a path. Both functions may change their argument.
#pragma once
#include <string.h>

inline void __dl_trim_slashes(char* path) {
  for (size_t end = strlen(path); end > 1 && path[end - 1] == '/';) path[--end] = 0;
}
#define basename __xpg_basename
inline char* __xpg_basename(char* path) {
  if (!path || !*path) return (char*)".";
  __dl_trim_slashes(path);
  char* slash = strrchr(path, '/');
  return slash && slash[1] ? slash + 1 : path;
}
inline char* dirname(char* path) {
  if (path) __dl_trim_slashes(path);
  char* slash = path ? strrchr(path, '/') : nullptr;
  if (!slash) return (char*)".";
  slash[1] = 0;
  __dl_trim_slashes(path);
  return path;
}
