// Wide characters.
#pragma once
#include <stddef.h>

#define WEOF 0xffffffffu
typedef unsigned wint_t;

inline size_t wcslen(const wchar_t* text) {
  size_t length = 0;
  while (text[length]) ++length;
  return length;
}
namespace std {
using ::wint_t; using ::wcslen;
}  // namespace std
