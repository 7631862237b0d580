// Mathematical functions. The engine computes each in `double`. GCC allows them in constant expressions.
#pragma once
#include <stdlib.h>

#define M_E 2.718281828459045
#define M_LOG2E 1.4426950408889634
#define M_LOG10E 0.4342944819032518
#define M_LN2 0.6931471805599453
#define M_LN10 2.302585092994046
#define M_PI 3.141592653589793
#define M_PI_2 1.5707963267948966
#define M_PI_4 0.7853981633974483
#define M_1_PI 0.3183098861837907
#define M_2_PI 0.6366197723675814
#define M_2_SQRTPI 1.1283791670955126
#define M_SQRT2 1.4142135623730951
#define M_SQRT1_2 0.7071067811865476
#define HUGE_VAL (1.0 / 0.0)
#define HUGE_VALF (1.0F / 0.0F)
#define HUGE_VALL ((long double)HUGE_VAL)
#define MAXFLOAT 3.40282346638528860e+38F
#define M_PIl ((long double)M_PI)
#define M_PIf ((float)M_PI)
#define FP_ILOGB0 (-2147483647 - 1)
#define FP_ILOGBNAN (-2147483647 - 1)
#define INFINITY HUGE_VALF
#define NAN (0.0F / 0.0F)
#define FP_NAN 0
#define FP_INFINITE 1
#define FP_ZERO 2
#define FP_SUBNORMAL 3
#define FP_NORMAL 4

typedef float float_t;
typedef double double_t;

// The overload for `float` is a template so that an integer argument picks `double` without ambiguity.
template <class T, bool = __dl_is_same<T, float>> struct __dl_only_float {};
template <class T> struct __dl_only_float<T, true> { typedef float type; };

#define __DL_UNARY(name)                                                                                   \
  extern "C" constexpr double name(double x);                                                              \
  constexpr float name##f(float x) { return (float)name((double)x); }                                      \
  constexpr long double name##l(long double x) { return name((double)x); }                                 \
  template <class T> constexpr typename __dl_only_float<T>::type name(T x) { return (float)name((double)x); } \
  namespace std {                                                                                          \
  using ::name;                                                                                            \
  using ::name##f;                                                                                         \
  using ::name##l;                                                                                         \
  }
#define __DL_BINARY(name)                                                                                  \
  extern "C" constexpr double name(double x, double y);                                                    \
  constexpr float name##f(float x, float y) { return (float)name((double)x, (double)y); }                  \
  constexpr long double name##l(long double x, long double y) { return name((double)x, (double)y); }       \
  template <class T> constexpr typename __dl_only_float<T>::type name(T x, T y) { return name##f(x, y); } \
  namespace std {                                                                                          \
  using ::name;                                                                                            \
  using ::name##f;                                                                                         \
  using ::name##l;                                                                                         \
  }

__DL_UNARY(sqrt)
__DL_UNARY(cbrt)
__DL_UNARY(exp)
__DL_UNARY(exp2)
__DL_UNARY(expm1)
__DL_UNARY(log)
__DL_UNARY(log2)
__DL_UNARY(log10)
__DL_UNARY(log1p)
__DL_UNARY(sin)
__DL_UNARY(cos)
__DL_UNARY(tan)
__DL_UNARY(asin)
__DL_UNARY(acos)
__DL_UNARY(atan)
__DL_UNARY(sinh)
__DL_UNARY(cosh)
__DL_UNARY(tanh)
__DL_UNARY(asinh)
__DL_UNARY(acosh)
__DL_UNARY(atanh)
__DL_UNARY(erf)
__DL_UNARY(erfc)
__DL_UNARY(tgamma)
__DL_UNARY(lgamma)
__DL_UNARY(floor)
__DL_UNARY(ceil)
__DL_UNARY(trunc)
__DL_UNARY(round)
__DL_UNARY(rint)
__DL_UNARY(nearbyint)
__DL_UNARY(fabs)
__DL_UNARY(logb)
__DL_BINARY(pow)
__DL_BINARY(atan2)
__DL_BINARY(hypot)
__DL_BINARY(fmod)
__DL_BINARY(remainder)
__DL_BINARY(copysign)
__DL_BINARY(fmin)
__DL_BINARY(fmax)
__DL_BINARY(fdim)
__DL_BINARY(nextafter)

#undef __DL_UNARY
#undef __DL_BINARY

extern "C" {
double ldexp(double x, int exponent);
double frexp(double x, int* exponent);
}

inline double scalbn(double x, int exponent) { return ldexp(x, exponent); }
inline float ldexpf(float x, int exponent) { return (float)ldexp(x, exponent); }
inline float frexpf(float x, int* exponent) { return (float)frexp(x, exponent); }
inline int ilogb(double x) { return (int)logb(x); }
inline double exp10(double x) { return pow(10.0, x); }
inline double fma(double x, double y, double z) { return x * y + z; }
inline double hypot(double x, double y, double z) { return hypot(hypot(x, y), z); }
inline double nan(const char*) { return NAN; }
constexpr long lround(double x) { return (long)round(x); }
constexpr long lroundf(float x) { return (long)round(x); }
constexpr long long llround(double x) { return (long long)round(x); }
inline long lrint(double x) { return (long)rint(x); }
inline long long llrint(double x) { return (long long)rint(x); }

inline float fmaf(float x, float y, float z) { return (float)((double)x * y + z); }
inline long lrintf(float x) { return lrint(x); }
inline long long llroundf(float x) { return llround(x); }
inline long long llrintf(float x) { return llrint(x); }
inline long lroundl(long double x) { return lround(x); }
inline long long llroundl(long double x) { return llround(x); }
inline long lrintl(long double x) { return lrint(x); }
inline long long llrintl(long double x) { return llrint(x); }
inline float scalbnf(float x, int exponent) { return ldexpf(x, exponent); }
inline long double ldexpl(long double x, int exponent) { return ldexp(x, exponent); }
inline long double frexpl(long double x, int* exponent) { return frexp(x, exponent); }
inline double nexttoward(double x, long double y) { return nextafter(x, (double)y); }
inline int ilogbf(float x) { return ilogb(x); }
inline float nanf(const char*) { return NAN; }
inline float exp10f(float x) { return (float)exp10(x); }
inline void sincos(double x, double* sine, double* cosine) { *sine = sin(x), *cosine = cos(x); }
inline double remquo(double x, double y, int* quotient) {
  double rest = remainder(x, y);
  *quotient = (int)fmod(round((x - rest) / y), 8.0);
  return rest;
}

constexpr bool isgreater(double x, double y) { return x > y; }
constexpr bool isgreaterequal(double x, double y) { return x >= y; }
constexpr bool isless(double x, double y) { return x < y; }
constexpr bool islessequal(double x, double y) { return x <= y; }
constexpr bool islessgreater(double x, double y) { return x < y || x > y; }
constexpr bool isnan(double x) { return x != x; }
constexpr bool isinf(double x) { return x == HUGE_VAL || x == -HUGE_VAL; }
constexpr bool isfinite(double x) { return x - x == 0; }
constexpr bool isunordered(double x, double y) { return x != x || y != y; }
inline bool signbit(double x) { return copysign(1.0, x) < 0; }

template <class T> int fpclassify(T x) {
  if (!isfinite(x)) return isnan(x) ? FP_NAN : FP_INFINITE;
  if (x == 0) return FP_ZERO;
  return logb((double)x) < (__dl_is_same<T, float> ? -126 : -1022) ? FP_SUBNORMAL : FP_NORMAL;
}
template <class T> bool isnormal(T x) { return fpclassify(x) == FP_NORMAL; }

inline double modf(double x, double* whole) {
  *whole = trunc(x);
  return copysign(isinf(x) ? 0.0 : x - *whole, x);
}
inline float modf(float x, float* whole) {
  *whole = truncf(x);
  return copysignf(isinf(x) ? 0.0F : x - *whole, x);
}
inline float modff(float x, float* whole) { return modf(x, whole); }

namespace std {
using ::float_t; using ::double_t; using ::ldexp; using ::frexp; using ::scalbn; using ::ilogb; using ::fma;
using ::hypot; using ::nan; using ::lround; using ::llround; using ::lrint; using ::llrint; using ::isnan; using ::isinf;
using ::remquo; using ::isgreater; using ::isgreaterequal; using ::isless; using ::islessequal;
using ::isfinite; using ::isunordered; using ::signbit; using ::fpclassify; using ::isnormal; using ::modf;
using ::islessgreater; using ::nexttoward; using ::nanf; using ::ldexpf; using ::frexpf; using ::modff; using ::fmaf;
using ::lroundf; using ::llroundf; using ::lrintf; using ::scalbnf;
}  // namespace std
