// The entries of a folder, which come in the order of their names.
#pragma once
#include <stdlib.h>

#define DT_UNKNOWN 0
#define DT_FIFO 1
#define DT_CHR 2
#define DT_DIR 4
#define DT_BLK 6
#define DT_REG 8
#define DT_LNK 10
#define DT_SOCK 12

struct dirent {
  ino_t d_ino;
  off_t d_off;
  unsigned short d_reclen;
  unsigned char d_type;
  char d_name[256];
};

struct DIR {
  char *path, *names, *next;
  dirent entry;
};

inline DIR* opendir(const char* path) {
  char* names = __dl_new_file_text(__DL_FOLDER_NAMES, path);
  return names ? new DIR{strdup(path), names, names} : nullptr;
}
inline dirent* readdir(DIR* folder) {
  if (!*folder->next) return nullptr;
  dirent& entry = folder->entry;
  snprintf(entry.d_name, sizeof entry.d_name, "%s", folder->next);
  folder->next += strlen(folder->next) + 1;
  char* path;
  asprintf(&path, "%s/%s", folder->path, entry.d_name);
  __dl_file_facts facts = {};
  __dl_file_status(path, false, &facts);
  free(path);
  entry.d_ino = facts.identity;
  entry.d_reclen = sizeof entry;
  entry.d_type = facts.mode >> 12;
  return &entry;
}
inline void rewinddir(DIR* folder) { folder->next = folder->names; }
inline int closedir(DIR* folder) {
  free(folder->path);
  free(folder->names);
  delete folder;
  return 0;
}

inline int alphasort(const dirent** a, const dirent** b) { return strcmp((*a)->d_name, (*b)->d_name); }
inline int scandir(const char* path, dirent*** list, int (*is_wanted)(const dirent*), int (*compare)(const dirent**, const dirent**)) {
  DIR* folder = opendir(path);
  if (!folder) return -1;
  int count = 0;
  *list = nullptr;
  while (const dirent* entry = readdir(folder)) {
    if (is_wanted && !is_wanted(entry)) continue;
    *list = (dirent**)reallocarray(*list, count + 1, sizeof(dirent*));
    (*list)[count++] = new dirent(*entry);
  }
  closedir(folder);
  if (compare) qsort(*list, count, sizeof(dirent*), (int (*)(const void*, const void*))compare);
  return count;
}
