// GCC's built-in functions, which need no header.
#pragma once

constexpr long __builtin_expect(long value, long) { return value; }
constexpr long __builtin_expect_with_probability(long value, long, double) { return value; }
constexpr bool __builtin_is_constant_evaluated() { return false; }
template <class T> constexpr bool __builtin_constant_p(const T&) { return false; }
template <class T> constexpr T* __builtin_addressof(T& object) { return (T*)&(char&)object; }
template <class T> constexpr T* __builtin_launder(T* pointer) { return pointer; }
inline void* __builtin_assume_aligned(const void* pointer, unsigned long, unsigned long = 0) { return (void*)pointer; }
inline void __builtin_prefetch(const void*, int = 0, int = 0) {}

constexpr int __builtin_popcountll(unsigned long long bits) {
  bits -= (bits >> 1) & 0x5555555555555555ull;
  bits = (bits & 0x3333333333333333ull) + ((bits >> 2) & 0x3333333333333333ull);
  return (((bits + (bits >> 4)) & 0x0f0f0f0f0f0f0f0full) * 0x0101010101010101ull) >> 56;
}
constexpr int __builtin_popcountl(unsigned long bits) { return __builtin_popcountll(bits); }
constexpr int __builtin_popcount(unsigned bits) { return __builtin_popcountll(bits); }
constexpr int __builtin_parityll(unsigned long long bits) { return __builtin_popcountll(bits) & 1; }
constexpr int __builtin_parityl(unsigned long bits) { return __builtin_parityll(bits); }
constexpr int __builtin_parity(unsigned bits) { return __builtin_parityll(bits); }

constexpr int __builtin_ctzll(unsigned long long bits) { return __builtin_popcountll(~bits & (bits - 1)); }
constexpr int __builtin_ctzl(unsigned long bits) { return __builtin_ctzll(bits); }
constexpr int __builtin_ctz(unsigned bits) { return __builtin_popcount(~bits & (bits - 1)); }
constexpr int __builtin_ffsll(long long bits) { return bits ? __builtin_ctzll(bits) + 1 : 0; }
constexpr int __builtin_ffsl(long bits) { return __builtin_ffsll(bits); }
constexpr int __builtin_ffs(int bits) { return __builtin_ffsll(bits); }

constexpr int __builtin_clzll(unsigned long long bits) {
  for (int shift = 1; shift < 64; shift *= 2) bits |= bits >> shift;
  return __builtin_popcountll(~bits);
}
constexpr int __builtin_clzl(unsigned long bits) { return __builtin_clzll(bits); }
constexpr int __builtin_clz(unsigned bits) { return __builtin_clzll(bits) - 32; }

constexpr int __builtin_clrsbll(long long bits) { return __builtin_clzll(bits < 0 ? ~bits : bits) - 1; }
constexpr int __builtin_clrsb(int bits) { return __builtin_clrsbll(bits) - 32; }

constexpr unsigned short __builtin_bswap16(unsigned short bits) { return bits << 8 | bits >> 8; }
constexpr unsigned __builtin_bswap32(unsigned bits) {
  return (unsigned)__builtin_bswap16(bits) << 16 | __builtin_bswap16(bits >> 16);
}
constexpr unsigned long __builtin_bswap64(unsigned long bits) {
  return (unsigned long)__builtin_bswap32(bits) << 32 | __builtin_bswap32(bits >> 32);
}

template <class A, class B, class R> constexpr bool __builtin_add_overflow(A a, B b, R* result) {
  return (*result = R((__int128)a + b)) != (__int128)a + b;
}
template <class A, class B, class R> constexpr bool __builtin_sub_overflow(A a, B b, R* result) {
  return (*result = R((__int128)a - b)) != (__int128)a - b;
}
template <class A, class B, class R> constexpr bool __builtin_mul_overflow(A a, B b, R* result) {
  return (*result = R((__int128)a * b)) != (__int128)a * b;
}
#define __DL_TYPED_OVERFLOW(name, suffix, T)                                                                              \
  constexpr bool __builtin_s##name##suffix(T a, T b, T* result) { return __builtin_##name##_overflow(a, b, result); }     \
  constexpr bool __builtin_u##name##suffix(unsigned T a, unsigned T b, unsigned T* result) { return __builtin_##name##_overflow(a, b, result); }
#define __DL_TYPED_OVERFLOWS(name) \
  __DL_TYPED_OVERFLOW(name, _overflow, int) __DL_TYPED_OVERFLOW(name, l_overflow, long) __DL_TYPED_OVERFLOW(name, ll_overflow, long long)
__DL_TYPED_OVERFLOWS(add)
__DL_TYPED_OVERFLOWS(sub)
__DL_TYPED_OVERFLOWS(mul)
#undef __DL_TYPED_OVERFLOWS
#undef __DL_TYPED_OVERFLOW

// Processes never interrupt each other, so the atomic operations are plain ones.
#define __ATOMIC_RELAXED 0
#define __ATOMIC_CONSUME 1
#define __ATOMIC_ACQUIRE 2
#define __ATOMIC_RELEASE 3
#define __ATOMIC_ACQ_REL 4
#define __ATOMIC_SEQ_CST 5
inline void __sync_synchronize() {}
inline void __atomic_thread_fence(int) {}
inline void __atomic_signal_fence(int) {}
constexpr bool __atomic_always_lock_free(unsigned long bytes, const volatile void*) { return bytes <= 8; }
constexpr bool __atomic_is_lock_free(unsigned long bytes, const volatile void*) { return bytes <= 8; }
template <class T> T __atomic_load_n(const volatile T* at, int) { return *at; }
template <class T, class U> void __atomic_store_n(T* at, U value, int) { *at = value; }
template <class T, class U> T __atomic_exchange_n(volatile T* at, U value, int = 0) {
  T old = *at;
  *at = value;
  return old;
}
template <class T, class U> bool __atomic_compare_exchange_n(volatile T* at, T* expected, U value, bool, int, int) {
  return *at == *expected ? (*at = value, true) : (*expected = *at, false);
}
template <class T> void __atomic_load(const volatile T* at, T* result, int) { *result = *(const T*)at; }
template <class T> void __atomic_store(volatile T* at, const T* value, int) { *(T*)at = *value; }
template <class T> void __atomic_exchange(volatile T* at, const T* value, T* old, int) { *old = __atomic_exchange_n(at, *value); }
template <class T> bool __atomic_compare_exchange(volatile T* at, T* expected, const T* value, bool, int, int) {
  return __atomic_compare_exchange_n(at, expected, *value, false, 0, 0);
}
inline bool __atomic_test_and_set(volatile void* at, int) { return __atomic_exchange_n((volatile char*)at, 1); }
inline void __atomic_clear(volatile void* at, int) { *(volatile char*)at = 0; }
#define __DL_ATOMIC_UPDATE(name, op)                                                                                    \
  template <class T, class U> T __atomic_fetch_##name(volatile T* at, U value, int) { return __atomic_exchange_n(at, *at op value); } \
  template <class T, class U> T __atomic_##name##_fetch(volatile T* at, U value, int) { return *at op##= value; }       \
  template <class T, class U> T __sync_fetch_and_##name(volatile T* at, U value) { return __atomic_fetch_##name(at, value, 0); } \
  template <class T, class U> T __sync_##name##_and_fetch(volatile T* at, U value) { return *at op##= value; }
__DL_ATOMIC_UPDATE(add, +)
__DL_ATOMIC_UPDATE(sub, -)
__DL_ATOMIC_UPDATE(and, &)
__DL_ATOMIC_UPDATE(or, |)
__DL_ATOMIC_UPDATE(xor, ^)
template <class T, class U> T __atomic_fetch_nand(volatile T* at, U value, int) { return __atomic_exchange_n(at, ~(*at & value)); }
#undef __DL_ATOMIC_UPDATE
template <class T, class U, class V> bool __sync_bool_compare_and_swap(T* at, U expected, V value) {
  return *at == expected && (*at = value, true);
}
template <class T, class U, class V> T __sync_val_compare_and_swap(volatile T* at, U expected, V value) {
  return *at == expected ? __atomic_exchange_n(at, value) : *at;
}
template <class T, class U> T __sync_lock_test_and_set(volatile T* at, U value) { return __atomic_exchange_n(at, value); }
template <class T> void __sync_lock_release(T* at) { *at = 0; }

constexpr double __builtin_inf() { return 1e308 * 10; }
constexpr float __builtin_inff() { return __builtin_inf(); }
constexpr long double __builtin_infl() { return __builtin_inf(); }
constexpr double __builtin_huge_val() { return __builtin_inf(); }
constexpr float __builtin_huge_valf() { return __builtin_inf(); }
constexpr long double __builtin_huge_vall() { return __builtin_inf(); }
constexpr bool __builtin_isnan(double value) { return value != value; }
constexpr bool __builtin_isinf(double value) { return value == __builtin_inf() || value == -__builtin_inf(); }
constexpr bool __builtin_isfinite(double value) { return value - value == 0; }

// The front end turns a call of this into the end of a path.
[[deltalens::unreachable]] void __builtin_unreachable();
inline void __builtin_trap() { __builtin_unreachable(); }
