// An old home of `malloc`.
#pragma once
#include <stdlib.h>

inline int malloc_trim(size_t) { return 0; }
