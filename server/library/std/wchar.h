// Wide characters and their strings, in the "C" locale.
#pragma once
#include <ctype.h>
#include <stdlib.h>

#define WEOF 0xffffffffu
typedef unsigned wint_t;
struct __mbstate_t {
  int __count, __value;
};
typedef __mbstate_t mbstate_t;

inline wchar_t* wmemcpy(wchar_t* to, const wchar_t* from, size_t count) { return (wchar_t*)memcpy(to, from, count * sizeof *to); }
inline wchar_t* wmemmove(wchar_t* to, const wchar_t* from, size_t count) { return (wchar_t*)memmove(to, from, count * sizeof *to); }
inline wchar_t* wmemset(wchar_t* to, wchar_t character, size_t count) {
  while (count > 0) to[--count] = character;
  return to;
}
inline int wmemcmp(const wchar_t* a, const wchar_t* b, size_t count) {
  for (size_t i = 0; i < count; ++i)
    if (a[i] != b[i]) return a[i] < b[i] ? -1 : 1;
  return 0;
}
inline wchar_t* wmemchr(const wchar_t* text, wchar_t character, size_t count) {
  for (size_t i = 0; i < count; ++i)
    if (text[i] == character) return (wchar_t*)text + i;
  return nullptr;
}

inline size_t wcsnlen(const wchar_t* text, size_t limit) {
  size_t length = 0;
  while (length < limit && text[length]) ++length;
  return length;
}
inline size_t wcslen(const wchar_t* text) { return wcsnlen(text, ~0ul); }
inline wchar_t* wcscpy(wchar_t* to, const wchar_t* from) { return wmemcpy(to, from, wcslen(from) + 1); }
inline wchar_t* wcsncpy(wchar_t* to, const wchar_t* from, size_t count) { return wmemcpy(wmemset(to, 0, count), from, wcsnlen(from, count)); }
inline wchar_t* wcscat(wchar_t* to, const wchar_t* from) { return wcscpy(to + wcslen(to), from), to; }
inline int wcsncmp(const wchar_t* a, const wchar_t* b, size_t limit) {
  const size_t length = wcsnlen(a, limit);
  return wmemcmp(a, b, length < limit ? length + 1 : limit);
}
inline int wcscmp(const wchar_t* a, const wchar_t* b) { return wcsncmp(a, b, ~0ul); }
inline int wcscasecmp(const wchar_t* a, const wchar_t* b) {
  while (*a && tolower(*a) == tolower(*b)) ++a, ++b;
  return tolower(*a) - tolower(*b);
}
inline int wcscoll(const wchar_t* a, const wchar_t* b) { return wcscmp(a, b); }
inline wchar_t* wcschr(const wchar_t* text, wchar_t character) { return wmemchr(text, character, wcslen(text) + 1); }
inline wchar_t* wcsrchr(const wchar_t* text, wchar_t character) {
  for (size_t i = wcslen(text) + 1; i-- > 0;)
    if (text[i] == character) return (wchar_t*)text + i;
  return nullptr;
}
inline wchar_t* wcsstr(const wchar_t* text, const wchar_t* part) {
  for (const size_t length = wcslen(part); wcsncmp(text, part, length) != 0; ++text)
    if (!*text) return nullptr;
  return (wchar_t*)text;
}

inline wint_t btowc(int byte) { return byte >= 0 && byte < 128 ? byte : WEOF; }
inline int wctob(wint_t character) { return character < 128 ? character : EOF; }
inline int mbsinit(const mbstate_t*) { return 1; }
inline size_t mbrtowc(wchar_t* to, const char* from, size_t count, mbstate_t*) { return from && count == 0 ? -2 : mbtowc(to, from, count); }
inline size_t mbrlen(const char* from, size_t count, mbstate_t* state) { return mbrtowc(nullptr, from, count, state); }
inline size_t wcrtomb(char* to, wchar_t character, mbstate_t*) { return to ? wctomb(to, character) : 1; }

extern "C" {
[[deltalens::unseen]] int wprintf(const wchar_t* format, ...);
[[deltalens::unseen]] int fwprintf(FILE* file, const wchar_t* format, ...);
[[deltalens::unseen]] int swprintf(wchar_t* to, size_t room, const wchar_t* format, ...);
[[deltalens::unseen]] int vswprintf(wchar_t* to, size_t room, const wchar_t* format, va_list arguments);
[[deltalens::unseen]] int fputws(const wchar_t* text, FILE* file);
}

namespace std {
using ::wint_t; using ::mbstate_t; using ::wmemcpy; using ::wmemmove; using ::wmemset; using ::wmemcmp; using ::wmemchr;
using ::wcslen; using ::wcscpy; using ::wcsncpy; using ::wcscat; using ::wcsncmp; using ::wcscmp; using ::wcscoll;
using ::wcschr; using ::wcsrchr; using ::wcsstr; using ::btowc; using ::wctob; using ::mbsinit; using ::mbrtowc;
using ::mbrlen; using ::wcrtomb; using ::wprintf; using ::fwprintf; using ::swprintf; using ::vswprintf; using ::fputws;
}  // namespace std
