// Locales, of which only "C" exists.
#pragma once

#define LC_CTYPE 0
#define LC_NUMERIC 1
#define LC_ALL 6

inline char* setlocale(int, const char* name) {
  return !name || !name[0] || (name[0] == 'C' && !name[1]) ? (char*)"C" : nullptr;
}
struct lconv {
  char *decimal_point, *thousands_sep, *grouping;
};
inline lconv __dl_conventions = {(char*)".", (char*)"", (char*)""};
inline lconv* localeconv() { return &__dl_conventions; }

namespace std {
using ::lconv;
using ::localeconv;
using ::setlocale;
}
