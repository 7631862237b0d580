// GCC's built-in functions, which need no header.
#pragma once

constexpr long __builtin_expect(long value, long) { return value; }
constexpr long __builtin_expect_with_probability(long value, long, double) { return value; }
constexpr bool __builtin_is_constant_evaluated() { return false; }
constexpr bool __builtin_constant_p(long) { return false; }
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

// Processes never interrupt each other, so the atomic operations are plain ones.
#define __ATOMIC_RELAXED 0
#define __ATOMIC_ACQUIRE 2
#define __ATOMIC_RELEASE 3
#define __ATOMIC_ACQ_REL 4
#define __ATOMIC_SEQ_CST 5
inline void __sync_synchronize() {}
template <class T> T __atomic_load_n(const T* at, int) { return *at; }
template <class T, class U> void __atomic_store_n(T* at, U value, int) { *at = value; }
template <class T, class U> T __atomic_fetch_add(T* at, U value, int) { return (*at += value) - value; }
template <class T, class U> T __atomic_fetch_sub(T* at, U value, int) { return (*at -= value) + value; }
template <class T, class U> T __sync_fetch_and_add(T* at, U value) { return (*at += value) - value; }
template <class T, class U> T __sync_fetch_and_sub(T* at, U value) { return (*at -= value) + value; }
template <class T, class U> T __sync_add_and_fetch(T* at, U value) { return *at += value; }
template <class T, class U> T __sync_sub_and_fetch(T* at, U value) { return *at -= value; }
template <class T, class U, class V> bool __sync_bool_compare_and_swap(T* at, U expected, V value) {
  return *at == expected && (*at = value, true);
}

// The front end turns a call of this into the end of a path.
void __builtin_unreachable();
inline void __builtin_trap() { __builtin_unreachable(); }
