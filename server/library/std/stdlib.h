// C's general utilities: memory, numbers from text, random numbers, sorting and leaving the program.
#pragma once
#include <errno.h>
#include <string.h>
#include <sys/types.h>

#define EXIT_SUCCESS 0
#define EXIT_FAILURE 1
#define RAND_MAX 2147483647

// These set `*error` to ERANGE where the number does not fit.
unsigned long __dl_parse_integer(const char* text, char** end, int base, bool is_signed, int* error);
double __dl_parse_float(const char* text, char** end, int* error);
[[noreturn]] void __dl_exit(int status);

extern "C" {
void* malloc(size_t bytes);
void* realloc(void* block, size_t bytes);
int rand();
void srand(unsigned seed);
double drand48();
long lrand48();
long mrand48();
void srand48(long seed);
[[noreturn]] void abort();
[[noreturn]] void exit(int status);
}

inline void* calloc(size_t count, size_t size) { return malloc(count * size); }
inline void free(void* block) { __dl_free(block); }
inline void* aligned_alloc(size_t, size_t bytes) { return malloc(bytes); }
inline void* alloca(size_t bytes) { return malloc(bytes); }
inline int posix_memalign(void** block, size_t, size_t bytes) {
  *block = malloc(bytes);
  return 0;
}

inline long random() { return rand(); }
inline void srandom(unsigned seed) { srand(seed); }
inline int rand_r(unsigned* seed) {
  unsigned result = 0;
  for (int round = 0; round != 3; ++round) {
    *seed = *seed * 1103515245u + 12345u;
    result = result << 10 ^ (*seed >> 16 & (round ? 1023u : 2047u));
  }
  return (int)result;
}

[[noreturn]] inline void _Exit(int status) { __dl_exit(status); }
[[noreturn]] inline void quick_exit(int status) { __dl_exit(status); }
inline void __dl_call_exit_handler(void* handler) { reinterpret_cast<void (*)()>(handler)(); }
inline int atexit(void (*handler)()) {
  __dl_at_exit(__dl_call_exit_handler, (void*)handler);
  return 0;
}

// The model starts in an empty environment, so that it behaves alike on every machine. The latest setting is first.
struct __dl_setting {
  char *name, *value;
  __dl_setting* earlier;
};
inline __dl_setting* __dl_environment;
inline int __dl_set_variable(char* name, char* value) {
  __dl_environment = new __dl_setting{name, value, __dl_environment};
  return 0;
}
inline char* getenv(const char* name) {
  for (__dl_setting* each = __dl_environment; each; each = each->earlier)
    if (strcmp(each->name, name) == 0) return each->value;
  return nullptr;
}
inline int setenv(const char* name, const char* value, int replace) {
  return replace || !getenv(name) ? __dl_set_variable(strdup(name), strdup(value)) : 0;
}
inline int unsetenv(const char* name) { return __dl_set_variable(strdup(name), nullptr); }
inline int putenv(char* setting) {
  char* mark = strchr(setting, '=');
  return mark ? __dl_set_variable(strndup(setting, mark - setting), mark + 1) : unsetenv(setting);
}
inline int system(const char*) { __dl_unsupported("running another program (system)"); }

inline long strtol(const char* text, char** end, int base) { return __dl_parse_integer(text, end, base, true, &errno); }
inline unsigned long strtoul(const char* text, char** end, int base) {
  return __dl_parse_integer(text, end, base, false, &errno);
}
inline long long strtoll(const char* text, char** end, int base) { return strtol(text, end, base); }
inline unsigned long long strtoull(const char* text, char** end, int base) { return strtoul(text, end, base); }
inline double strtod(const char* text, char** end) { return __dl_parse_float(text, end, &errno); }
inline float strtof(const char* text, char** end) { return (float)strtod(text, end); }
inline long double strtold(const char* text, char** end) { return strtod(text, end); }
inline int atoi(const char* text) { return (int)strtol(text, nullptr, 10); }
inline long atol(const char* text) { return strtol(text, nullptr, 10); }
inline long long atoll(const char* text) { return strtol(text, nullptr, 10); }
inline double atof(const char* text) { return strtod(text, nullptr); }

constexpr int abs(int x) { return x < 0 ? -x : x; }
constexpr long abs(long x) { return x < 0 ? -x : x; }
constexpr long long abs(long long x) { return x < 0 ? -x : x; }
constexpr float abs(float x) { return x <= 0 ? 0 - x : x; }
constexpr double abs(double x) { return x <= 0 ? 0 - x : x; }
constexpr long double abs(long double x) { return x <= 0 ? 0 - x : x; }
constexpr long labs(long x) { return x < 0 ? -x : x; }
constexpr long long llabs(long long x) { return x < 0 ? -x : x; }

struct div_t {
  int quot, rem;
};
struct ldiv_t {
  long quot, rem;
};
struct lldiv_t {
  long long quot, rem;
};
inline div_t div(int a, int b) { return {a / b, a % b}; }
inline ldiv_t div(long a, long b) { return {a / b, a % b}; }
inline ldiv_t ldiv(long a, long b) { return {a / b, a % b}; }
inline lldiv_t lldiv(long long a, long long b) { return {a / b, a % b}; }

// A merge sort, so that equal elements keep their order as they do under glibc.
inline void qsort(void* base, size_t count, size_t size, int (*compare)(const void*, const void*)) {
  if (count < 2) return;
  char* left = (char*)base;
  char* middle = left + count / 2 * size;
  char* end = left + count * size;
  qsort(left, count / 2, size, compare);
  qsort(middle, count - count / 2, size, compare);
  char* merged = (char*)malloc(count * size);
  char* out = merged;
  for (char* right = middle; left != middle; out += size) {
    char*& next = right == end || compare(left, right) <= 0 ? left : right;
    memcpy(out, next, size);
    next += size;
  }
  memcpy(base, merged, out - merged);
  free(merged);
}

inline void* bsearch(const void* key, const void* base, size_t count, size_t size,
                     int (*compare)(const void*, const void*)) {
  for (size_t low = 0, high = count; low != high;) {
    size_t middle = (low + high) / 2;
    char* element = (char*)base + middle * size;
    int order = compare(key, element);
    if (order == 0) return element;
    if (order < 0) high = middle;
    else low = middle + 1;
  }
  return nullptr;
}

namespace std {
using ::malloc; using ::calloc; using ::realloc; using ::free; using ::aligned_alloc; using ::rand; using ::srand;
using ::abort; using ::exit; using ::_Exit; using ::quick_exit; using ::atexit; using ::getenv; using ::system;
using ::strtol; using ::strtoul; using ::strtoll; using ::strtoull; using ::strtod; using ::strtof; using ::strtold;
using ::atoi; using ::atol; using ::atoll; using ::atof; using ::abs; using ::labs; using ::llabs; using ::div_t;
using ::ldiv_t; using ::lldiv_t; using ::div; using ::ldiv; using ::lldiv; using ::qsort; using ::bsearch;
}  // namespace std
