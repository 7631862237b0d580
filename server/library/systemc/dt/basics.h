// The native types, enumerations and small functions that all of SystemC's data types share.
#pragma once

#define SC_INTWIDTH 64
#define BITS_PER_DIGIT 32
#define DIV_CEIL(bits) (((bits) + 31) / 32)

namespace sc_dt {

typedef long long int64;
typedef unsigned long long uint64;
typedef int64 int_type;
typedef uint64 uint_type;
typedef unsigned int sc_digit;
typedef unsigned char uchar;

constexpr uint64 UINT_ZERO = 0;
constexpr uint64 UINT_ONE = 1;
constexpr uint64 UINT64_ZERO = 0;
constexpr uint64 UINT64_ONE = 1;
constexpr uint64 UINT64_32ONES = 0xffffffffULL;

enum sc_numrep {
  SC_NOBASE = 0,
  SC_BIN = 2,
  SC_OCT = 8,
  SC_DEC = 10,
  SC_HEX = 16,
  SC_BIN_US,
  SC_BIN_SM,
  SC_OCT_US,
  SC_OCT_SM,
  SC_HEX_US,
  SC_HEX_SM,
  SC_CSD
};

// Fixed or exponent notation.
enum sc_fmt { SC_F, SC_E };

template <class T> inline const T sc_min(const T& a, const T& b) { return a <= b ? a : b; }
template <class T> inline const T sc_max(const T& a, const T& b) { return a >= b ? a : b; }
template <class T> inline const T sc_abs(const T& a) {
  T zero(a);
  zero = 0;
  if (a >= zero) return a;
  T negated(a);
  negated = -a;
  return negated;
}

// The low `count` bits, for a count from 1 to 32.
constexpr unsigned dl_mask(int count) { return ~0u >> (32 - count); }
constexpr int dl_word_count(int bits) { return (bits + 31) >> 5; }
// How many of `length` bits lie in the word that starts at bit `low`.
constexpr int dl_chunk(int length, int low) { return length - low < 32 ? length - low : 32; }

inline bool dl_parity(unsigned word) {
  word ^= word >> 16;
  word ^= word >> 8;
  word ^= word >> 4;
  word ^= word >> 2;
  return (word ^ (word >> 1)) & 1;
}

// The low `count` bits of a word in the opposite order.
inline unsigned dl_mirror(unsigned word, int count) {
  word = (word >> 1 & 0x55555555u) | (word & 0x55555555u) << 1;
  word = (word >> 2 & 0x33333333u) | (word & 0x33333333u) << 2;
  word = (word >> 4 & 0x0f0f0f0fu) | (word & 0x0f0f0f0fu) << 4;
  word = (word >> 8 & 0x00ff00ffu) | (word & 0x00ff00ffu) << 8;
  return (word >> 16 | word << 16) >> (32 - count);
}

}  // namespace sc_dt
