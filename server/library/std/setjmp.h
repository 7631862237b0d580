// A place to jump back to. The jump itself is not modelled.
#pragma once
#include <stddef.h>

struct __jmp_buf_tag {
  long __size[25];
};
typedef __jmp_buf_tag jmp_buf[1], sigjmp_buf[1];

inline int setjmp(jmp_buf) { return 0; }
inline int _setjmp(jmp_buf) { return 0; }
inline int sigsetjmp(sigjmp_buf, int) { return 0; }
[[noreturn]] inline void longjmp(jmp_buf, int) { __dl_unsupported("longjmp"); }
[[noreturn]] inline void _longjmp(jmp_buf place, int value) { longjmp(place, value); }
[[noreturn]] inline void siglongjmp(sigjmp_buf place, int value) { longjmp(place, value); }

namespace std {
using ::jmp_buf; using ::longjmp;
}  // namespace std
