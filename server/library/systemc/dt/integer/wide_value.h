// The value of a wide integer, and the arithmetic on it that signed and unsigned ones share.
#pragma once

#include "../errors.h"
#include "../number/natural.h"
#include "../words.h"

namespace sc_dt {

// Two's complement. The top word is always extended, by the sign or by zeros.
class dl_wide_value : public dl_words {
 public:
  dl_wide_value(int length, bool is_signed, unsigned* room)
      : dl_words(length, (length + 31) >> 5, room), m_count((length + 31) >> 5), m_signed(is_signed) {
    if (length <= 0)
      dl_fail("initialization failed", is_signed ? "sc_signed" : "sc_unsigned", "( int nb ) : nb = % is not valid",
              length);
  }

  int length() const { return m_len; }
  bool sign() const { return m_signed && (int)m_words[m_count - 1] < 0; }
  bool iszero() const {
    unsigned any = 0;
    for (int i = 0; i < m_count; ++i) any |= m_words[i];
    return any == 0;
  }

  unsigned dl_word(int index) const {
    if (index < m_count) return m_words[index];
    return m_signed ? (unsigned)((int)m_words[m_count - 1] >> 31) : 0;
  }

  // The 32 bits from bit `low` on, which may lie outside the number.
  unsigned dl_word_at(int low) const {
    const int index = low >> 5, shift = low & 31;
    const unsigned word = index < 0 ? 0 : dl_word(index);
    return shift == 0 ? word : word >> shift | (index < -1 ? 0 : dl_word(index + 1)) << (32 - shift);
  }

  void dl_extend() {
    const int spare = -m_len & 31;
    unsigned& top = m_words[m_count - 1];
    top = m_signed ? (unsigned)((int)(top << spare) >> spare) : top << spare >> spare;
  }

  void dl_put(int low, int count, unsigned bits) {
    dl_deposit(m_words, low, count, bits);
    if (low + count == m_len) dl_extend();
  }

  // Each of these sets this number to a result, cut to its length. An operand may be this number itself.

  void dl_copy(const dl_wide_value& a) {
    for (int i = 0; i < m_count; ++i) m_words[i] = i < a.m_count ? a.m_words[i] : a.dl_word(i);
    dl_extend();
  }

  void dl_add(const dl_wide_value& a, const dl_wide_value& b) { dl_add_words(a, b, 0); }
  void dl_subtract(const dl_wide_value& a, const dl_wide_value& b) { dl_add_words(a, b, ~0u); }

  void dl_multiply(const dl_wide_value& a, const dl_wide_value& b) {
    if (m_count <= 2) return dl_set64(a.dl_low64() * b.dl_low64());
    dl_natural product;
    product.assign_product(a.dl_magnitude(), b.dl_magnitude());
    dl_set_magnitude(product, a.sign() != b.sign());
  }

  void dl_divide(const dl_wide_value& a, const dl_wide_value& b) { dl_long_division(a, b, false); }
  void dl_remainder(const dl_wide_value& a, const dl_wide_value& b) { dl_long_division(a, b, true); }

  void dl_and(const dl_wide_value& a, const dl_wide_value& b) {
    for (int i = 0; i < m_count; ++i) m_words[i] = a.dl_word(i) & b.dl_word(i);
    dl_extend();
  }
  void dl_or(const dl_wide_value& a, const dl_wide_value& b) {
    for (int i = 0; i < m_count; ++i) m_words[i] = a.dl_word(i) | b.dl_word(i);
    dl_extend();
  }
  void dl_xor(const dl_wide_value& a, const dl_wide_value& b) {
    for (int i = 0; i < m_count; ++i) m_words[i] = a.dl_word(i) ^ b.dl_word(i);
    dl_extend();
  }

  // The complement, plus one for a negation.
  void dl_invert(const dl_wide_value& a, bool carry) {
    for (int i = 0; i < m_count; ++i) {
      m_words[i] = ~a.dl_word(i) + carry;
      carry &= m_words[i] == 0;
    }
    dl_extend();
  }

  void dl_shift_left(const dl_wide_value& a, int bits) {
    for (int i = m_count - 1; i >= 0; --i) m_words[i] = a.dl_word_at(32 * i - bits);
    dl_extend();
  }
  void dl_shift_right(const dl_wide_value& a, int bits) {
    for (int i = 0; i < m_count; ++i) m_words[i] = a.dl_word_at(32 * i + sc_min(bits, a.m_len));
    dl_extend();
  }

  // These two compare without branching on the values, which keeps the solver's terms small.
  bool dl_equals(const dl_wide_value& other) const {
    unsigned difference = 0;
    for (int i = m_count > other.m_count ? m_count : other.m_count; i >= 0; --i)
      difference |= dl_word(i) ^ other.dl_word(i);
    return difference == 0;
  }
  bool dl_less(const dl_wide_value& other) const {
    const int count = m_count > other.m_count ? m_count : other.m_count;
    bool less = false;
    for (int i = 0; i < count; ++i) {
      const unsigned x = dl_word(i), y = other.dl_word(i);
      less = (x < y) | ((x == y) & less);
    }
    const int x = (int)dl_word(count), y = (int)other.dl_word(count);
    return (x < y) | ((x == y) & less);
  }

  int m_count;
  bool m_signed;

 private:
  uint64 dl_low64() const { return (uint64)dl_word(1) << 32 | m_words[0]; }

  // The number has at most two words.
  void dl_set64(uint64 bits) {
    m_words[0] = (unsigned)bits;
    if (m_count > 1) m_words[1] = (unsigned)(bits >> 32);
    dl_extend();
  }

  dl_natural dl_magnitude() const {
    dl_natural magnitude;
    magnitude.assign_words(m_words, m_count, sign());
    return magnitude;
  }

  void dl_set_magnitude(const dl_natural& magnitude, bool negative) {
    for (int i = 0; i < m_count; ++i) m_words[i] = magnitude.digit(2 * i) | magnitude.digit(2 * i + 1) << 16;
    if (negative) dl_invert(*this, true);
    else dl_extend();
  }

  // a + b where `flip` is zero, and a - b where it is all ones.
  void dl_add_words(const dl_wide_value& a, const dl_wide_value& b, unsigned flip) {
    unsigned carry = flip & 1;
    for (int i = 0; i < m_count; ++i) {
      const unsigned x = a.dl_word(i), y = b.dl_word(i) ^ flip, sum = x + y + carry;
      carry = ((x & y) | ((x | y) & ~sum)) >> 31;
      m_words[i] = sum;
    }
    dl_extend();
  }

  void dl_long_division(const dl_wide_value& a, const dl_wide_value& b, bool wants_remainder) {
    if (b.iszero()) dl_fail("operation failed", "div_by_zero<Type>( Type ) : division by zero");
    if (a.m_len < 64 && b.m_len < 64 && m_count <= 2) {
      const int64 x = (int64)a.dl_low64(), y = (int64)b.dl_low64();
      return dl_set64(wants_remainder ? x % y : x / y);
    }
    dl_natural rest = a.dl_magnitude(), quotient;
    rest.divide(b.dl_magnitude(), quotient);
    if (wants_remainder) dl_set_magnitude(rest, a.sign());
    else dl_set_magnitude(quotient, a.sign() != b.sign());
  }
};

}  // namespace sc_dt
