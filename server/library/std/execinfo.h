// The addresses of the calls that are under way. The model's code has none, as if its frames could not be walked.
#pragma once
#include <stdlib.h>

inline int backtrace(void**, int) { return 0; }
inline char** backtrace_symbols(void* const*, int) { return (char**)malloc(0); }
inline void backtrace_symbols_fd(void* const*, int, int) {}
