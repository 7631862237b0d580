// Tells glibc's own headers that there are no further floating-point types.
#pragma once

#define __HAVE_FLOAT16 0
#define __HAVE_DISTINCT_FLOAT16 0
#define __HAVE_FLOAT32 0
#define __HAVE_DISTINCT_FLOAT32 0
#define __HAVE_FLOAT64 0
#define __HAVE_DISTINCT_FLOAT64 0
#define __HAVE_FLOAT128 0
#define __HAVE_DISTINCT_FLOAT128 0
#define __HAVE_FLOAT32X 0
#define __HAVE_DISTINCT_FLOAT32X 0
#define __HAVE_FLOAT64X 0
#define __HAVE_DISTINCT_FLOAT64X 0
#define __HAVE_FLOAT128X 0
#define __HAVE_DISTINCT_FLOAT128X 0
