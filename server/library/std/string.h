// C strings and raw memory.
#pragma once
#include <stddef.h>

extern "C" {
void* memcpy(void* to, const void* from, size_t bytes);
void* memmove(void* to, const void* from, size_t bytes);
void* memset(void* to, int value, size_t bytes);
int memcmp(const void* a, const void* b, size_t bytes);
void* memchr(const void* bytes, int value, size_t count);
constexpr size_t strlen(const char* text);
size_t strnlen(const char* text, size_t limit);
char* strcpy(char* to, const char* from);
char* strncpy(char* to, const char* from, size_t count);
char* strcat(char* to, const char* from);
char* strncat(char* to, const char* from, size_t limit);
int strcmp(const char* a, const char* b);
int strncmp(const char* a, const char* b, size_t limit);
int strcasecmp(const char* a, const char* b);
int strncasecmp(const char* a, const char* b, size_t limit);
char* strchr(const char* text, int character);
char* strrchr(const char* text, int character);
char* strstr(const char* text, const char* part);
size_t strspn(const char* text, const char* accepted);
size_t strcspn(const char* text, const char* rejected);
}

inline int strcoll(const char* a, const char* b) { return strcmp(a, b); }
inline void bzero(void* to, size_t bytes) { memset(to, 0, bytes); }
inline void bcopy(const void* from, void* to, size_t bytes) { memmove(to, from, bytes); }
inline char* stpcpy(char* to, const char* from) { return strcpy(to, from) + strlen(from); }

inline int ffsll(long long bits) {
  for (int position = 0; position != 64; ++position)
    if (bits >> position & 1) return position + 1;
  return 0;
}
inline int ffs(int bits) { return ffsll(bits); }

inline char* strpbrk(const char* text, const char* wanted) {
  text += strcspn(text, wanted);
  return *text ? (char*)text : nullptr;
}

inline char* strndup(const char* text, size_t limit) {
  size_t length = strnlen(text, limit);
  return (char*)memcpy(__dl_allocate(length + 1, __dl_type_of<char>(), length + 1), text, length);
}
inline char* strdup(const char* text) { return strndup(text, strlen(text)); }

inline char* strsep(char** rest, const char* separators) {
  char* token = *rest;
  if (!token) return nullptr;
  char* end = token + strcspn(token, separators);
  *rest = *end ? end + 1 : nullptr;
  *end = 0;
  return token;
}

inline char* strtok_r(char* text, const char* separators, char** rest) {
  if (!text) text = *rest;
  if (!text) return nullptr;
  *rest = text + strspn(text, separators);
  return **rest ? strsep(rest, separators) : nullptr;
}

inline char* __dl_strtok_rest;
inline char* strtok(char* text, const char* separators) { return strtok_r(text, separators, &__dl_strtok_rest); }

inline char* strerror(int number) {
  switch (number) {
    case 0: return (char*)"Success";
    case 1: return (char*)"Operation not permitted";
    case 2: return (char*)"No such file or directory";
    case 4: return (char*)"Interrupted system call";
    case 5: return (char*)"Input/output error";
    case 9: return (char*)"Bad file descriptor";
    case 11: return (char*)"Resource temporarily unavailable";
    case 12: return (char*)"Cannot allocate memory";
    case 13: return (char*)"Permission denied";
    case 17: return (char*)"File exists";
    case 22: return (char*)"Invalid argument";
    case 33: return (char*)"Numerical argument out of domain";
    case 34: return (char*)"Numerical result out of range";
    default: return (char*)"Unknown error";
  }
}

namespace std {
using ::memcpy; using ::memmove; using ::memset; using ::memcmp; using ::memchr; using ::strlen; using ::strcpy;
using ::strncpy; using ::strcat; using ::strncat; using ::strcmp; using ::strncmp; using ::strcoll; using ::strchr;
using ::strrchr; using ::strstr; using ::strspn; using ::strcspn; using ::strpbrk; using ::strtok; using ::strerror;
}  // namespace std

#define __builtin_memcpy ::memcpy
#define __builtin_memmove ::memmove
#define __builtin_memset ::memset
#define __builtin_memcmp ::memcmp
#define __builtin_strlen ::strlen
#define __builtin_strcmp ::strcmp
