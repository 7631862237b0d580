// The floating-point environment. The engine rounds to nearest, and keeps no flags.
#pragma once
#include <stddef.h>

#define FE_INVALID 1
#define FE_DIVBYZERO 4
#define FE_OVERFLOW 8
#define FE_UNDERFLOW 16
#define FE_INEXACT 32
#define FE_ALL_EXCEPT 61
#define FE_TONEAREST 0
#define FE_DOWNWARD 0x400
#define FE_UPWARD 0x800
#define FE_TOWARDZERO 0xc00
#define FE_DFL_ENV ((const fenv_t*)-1)

typedef unsigned short fexcept_t;
struct fenv_t {
  int __size[8];
};

inline int fegetround() { return FE_TONEAREST; }
inline int fesetround(int mode) {
  if (mode != FE_TONEAREST) __dl_unsupported("rounding other than to nearest (fesetround)");
  return 0;
}
inline int feclearexcept(int) { return 0; }
inline int fegetenv(fenv_t*) { return 0; }
inline int fesetenv(const fenv_t*) { return 0; }
inline int feholdexcept(fenv_t*) { return 0; }
inline int feupdateenv(const fenv_t*) { return 0; }

extern "C" {
[[deltalens::unseen]] int fetestexcept(int flags);
[[deltalens::unseen]] int feraiseexcept(int flags);
[[deltalens::unseen]] int feenableexcept(int flags);
[[deltalens::unseen]] int fedisableexcept(int flags);
}

namespace std {
using ::fenv_t; using ::fexcept_t; using ::fegetround; using ::fesetround; using ::feclearexcept; using ::fegetenv;
using ::fesetenv; using ::feholdexcept; using ::feupdateenv; using ::fetestexcept; using ::feraiseexcept;
}  // namespace std
