// C's general utilities: memory, numbers from text, random numbers, sorting and leaving the program.
#pragma once
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/types.h>

#define EXIT_SUCCESS 0
#define EXIT_FAILURE 1
#define WIFEXITED(status) (((status) & 0x7f) == 0)
#define WEXITSTATUS(status) (((status) & 0xff00) >> 8)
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
[[noreturn]] void exit(int status);
}

inline void* calloc(size_t count, size_t size) { return malloc(count * size); }
inline void free(void* block) { __dl_free(block); }
inline void* reallocarray(void* block, size_t count, size_t size) { return realloc(block, count * size); }
// `free` takes any address within a block.
inline void* aligned_alloc(size_t alignment, size_t bytes) {
  if (alignment <= 16) return malloc(bytes);
  char* block = (char*)malloc(bytes + alignment);
  return block + -(uintptr_t)block % alignment;
}
inline void* memalign(size_t alignment, size_t bytes) { return aligned_alloc(alignment, bytes); }
inline void* valloc(size_t bytes) { return aligned_alloc(4096, bytes); }
inline void* alloca(size_t bytes) { return malloc(bytes); }
inline int posix_memalign(void** block, size_t alignment, size_t bytes) {
  *block = aligned_alloc(alignment, bytes);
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

[[deltalens::ends_program]] [[noreturn]] inline void _Exit(int status) { __dl_exit(status); }
[[deltalens::ends_program]] [[noreturn]] inline void quick_exit(int status) { __dl_exit(status); }
[[deltalens::calls_exit_handler]] inline void __dl_call_exit_handler(void* handler) { reinterpret_cast<void (*)()>(handler)(); }
inline int at_quick_exit(void (*)()) { __dl_unsupported("at_quick_exit"); }
inline int atexit(void (*handler)()) {
  __dl_at_exit(__dl_call_exit_handler, (void*)handler);
  return 0;
}

// The user's under `sim`, and under analysis the same on every machine.
char** __dl_first_environment();
inline char** environ = __dl_first_environment();

// Its place in `environ`, which holds null where it is not set.
inline char** __dl_find_variable(const char* name) {
  const size_t length = strcspn(name, "=");
  char** place = environ;
  while (*place && (strncmp(*place, name, length) != 0 || (*place)[length] != '=')) ++place;
  return place;
}
[[deltalens::reads_environment]] inline char* getenv(const char* name) {
  char* setting = *__dl_find_variable(name);
  return setting ? strchr(setting, '=') + 1 : nullptr;
}
inline char* secure_getenv(const char* name) { return getenv(name); }
inline int unsetenv(const char* name) {
  for (char** place = __dl_find_variable(name); *place; ++place) place[0] = place[1];
  return 0;
}
inline int putenv(char* setting) {
  if (!strchr(setting, '=')) return unsetenv(setting);
  const size_t index = __dl_find_variable(setting) - environ;
  if (!environ[index]) environ = (char**)memcpy(new char*[index + 2](), environ, index * sizeof(char*));
  environ[index] = setting;
  return 0;
}
inline int setenv(const char* name, const char* value, int replace) {
  if (!*name || strchr(name, '=')) return __dl_fail(EINVAL);
  if (!replace && getenv(name)) return 0;
  char* setting = new char[strlen(name) + strlen(value) + 2];
  stpcpy(stpcpy(stpcpy(setting, name), "="), value);
  return putenv(setting);
}
inline int clearenv() {
  environ = new char*();
  return 0;
}
extern "C" [[deltalens::unseen]] int system(const char* command);

// Every child that `fork` makes has this id, and never runs.
constexpr pid_t __dl_child_process = 2;
// Has the result say what it rests on, as a clause.
void __dl_assume(const char* assumption);

// Every pseudo-terminal shows what either end writes, and has no input.
inline int posix_openpt(int flags) { return __dl_open_descriptor("/dev/ptmx", flags); }
inline int grantpt(int) { return 0; }
inline int unlockpt(int) { return 0; }
inline char* ptsname(int) { return strdup("/dev/pts/0"); }
inline int ptsname_r(int descriptor, char* to, size_t room) { return snprintf(to, room, "%s", ptsname(descriptor)) < long(room) ? 0 : ERANGE; }

inline char* realpath(const char* path, char* to) {
  char* real = __dl_new_file_text(__DL_REAL_PATH, path);
  if (!real || !to) return real;
  strcpy(to, real);
  free(real);
  return to;
}
inline bool __dl_fill_pattern(char* pattern, size_t suffix) {
  if (strlen(pattern) < suffix + 6) return errno = EINVAL, false;
  return __dl_make_unique(pattern, pattern + strlen(pattern) - suffix - 6, __dl_microseconds(true));
}
inline int mkstemps(char* pattern, int suffix) { return __dl_fill_pattern(pattern, suffix) ? __dl_open_descriptor(pattern, 0302) : -1; }
inline int mkstemp(char* pattern) { return mkstemps(pattern, 0); }
inline char* mkdtemp(char* pattern) {
  return __dl_fill_pattern(pattern, 0) && __dl_result_of(__dl_file_change(__DL_MAKE_FOLDER, pattern, pattern)) == 0 ? pattern : nullptr;
}

// In the "C" locale a character is a byte.
#define MB_CUR_MAX 1ul
inline int mbtowc(wchar_t* to, const char* from, size_t count) {
  if (!from) return 0;
  if (count == 0 || *from < 0) return __dl_fail(EILSEQ);
  if (to) *to = *from;
  return *from != 0;
}
inline int mblen(const char* from, size_t count) { return mbtowc(nullptr, from, count); }
inline int wctomb(char* to, wchar_t character) {
  if (!to) return 0;
  if (character < 0 || character > 127) return __dl_fail(EILSEQ);
  *to = (char)character;
  return 1;
}
template <class To, class From> size_t __dl_convert_text(To* to, const From* from, size_t room) {
  size_t length = 0;
  for (; !to || length < room; ++length) {
    if (from[length] < 0 || from[length] > 127) return __dl_fail(EILSEQ);
    if (to) to[length] = (To)from[length];
    if (!from[length]) break;
  }
  return length;
}
inline size_t mbstowcs(wchar_t* to, const char* from, size_t room) { return __dl_convert_text(to, from, room); }
inline size_t wcstombs(char* to, const wchar_t* from, size_t room) { return __dl_convert_text(to, from, room); }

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
using ::mblen; using ::mbtowc; using ::wctomb; using ::mbstowcs; using ::wcstombs; using ::at_quick_exit;
}  // namespace std
