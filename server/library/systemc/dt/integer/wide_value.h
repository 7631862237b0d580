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
    if (length <= 0) dl_refuse_length();
  }

  int length() const { return m_len; }
  bool sign() const { return m_signed && (int)m_words[m_count - 1] < 0; }
  bool iszero() const {
    unsigned any = 0;
    for (int i = 0; i < m_count; ++i) any |= m_words[i];
    return any == 0;
  }

  // What every word above the top one would be.
  unsigned dl_filler() const { return (unsigned)((int)m_words[m_count - 1] >> 31) & -(unsigned)m_signed; }
  unsigned dl_word(int index) const { return index < m_count ? m_words[index] : dl_filler(); }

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
    unsigned* to = m_words;
    const unsigned *from = a.m_words, filler = a.dl_filler();
    for (int i = 0, count = m_count, given = a.m_count; i < count; ++i) to[i] = i < given ? from[i] : filler;
    dl_extend();
  }

  // The number has at most two words.
  void dl_set64(uint64 bits) {
    m_words[0] = (unsigned)bits;
    if (m_count > 1) m_words[1] = (unsigned)(bits >> 32);
    dl_extend();
  }

  void dl_add(const dl_wide_value& a, const dl_wide_value& b) { dl_add_words(a, b, 0); }
  void dl_subtract(const dl_wide_value& a, const dl_wide_value& b) { dl_add_words(a, b, ~0u); }

  void dl_multiply(const dl_wide_value& a, const dl_wide_value& b) {
    if (m_count <= 2) return dl_set64(a.dl_first_two() * b.dl_first_two());
    dl_natural product;
    product.assign_product(a.dl_magnitude(), b.dl_magnitude());
    dl_set_magnitude(product, a.sign() != b.sign());
  }

  void dl_divide(const dl_wide_value& a, const dl_wide_value& b) { dl_long_division(a, b, false); }
  void dl_remainder(const dl_wide_value& a, const dl_wide_value& b) { dl_long_division(a, b, true); }

  void dl_and(const dl_wide_value& a, const dl_wide_value& b) { dl_bitwise<'&'>(a, b); }
  void dl_or(const dl_wide_value& a, const dl_wide_value& b) { dl_bitwise<'|'>(a, b); }
  void dl_xor(const dl_wide_value& a, const dl_wide_value& b) { dl_bitwise<'^'>(a, b); }

  // The complement, plus one for a negation.
  void dl_invert(const dl_wide_value& a, bool carry) {
    for (int i = 0; i < m_count; ++i) {
      m_words[i] = ~a.dl_word(i) + carry;
      carry &= m_words[i] == 0;
    }
    dl_extend();
  }

  void dl_shift_left(const dl_wide_value& a, int bits) {
    unsigned* to = m_words;
    const unsigned *from = a.m_words, filler = a.dl_filler();
    const int given = a.m_count, whole = bits >> 5, part = bits & 31;
    for (int i = m_count - 1; i >= 0; --i) {
      const int at = i - whole;
      const unsigned high = at < 0 ? 0 : at < given ? from[at] : filler;
      const unsigned low = at < 1 ? 0 : at <= given ? from[at - 1] : filler;
      to[i] = high << part | low >> 1 >> (31 - part);
    }
    dl_extend();
  }
  void dl_shift_right(const dl_wide_value& a, int bits) {
    for (int i = 0; i < m_count; ++i) m_words[i] = a.dl_word_at(32 * i + sc_min(bits, a.m_len));
    dl_extend();
  }

  // These two compare without branching on the values, which keeps the solver's terms small.
  bool dl_equals(const dl_wide_value& other) const {
    const unsigned *x = m_words, *y = other.m_words, x_filler = dl_filler(), y_filler = other.dl_filler();
    unsigned difference = x_filler ^ y_filler;
    for (int i = 0, x_count = m_count, y_count = other.m_count; i < x_count || i < y_count; ++i)
      difference |= (i < x_count ? x[i] : x_filler) ^ (i < y_count ? y[i] : y_filler);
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
  void dl_refuse_length() const {
    dl_fail("initialization failed", m_signed ? "sc_signed" : "sc_unsigned", "( int nb ) : nb = % is not valid", m_len);
  }

  uint64 dl_first_two() const { return (uint64)dl_word(1) << 32 | m_words[0]; }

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

  template <char Operation> void dl_bitwise(const dl_wide_value& a, const dl_wide_value& b) {
    const unsigned *a_words = a.m_words, *b_words = b.m_words, a_filler = a.dl_filler(), b_filler = b.dl_filler();
    unsigned* to = m_words;
    for (int i = 0, count = m_count, a_count = a.m_count, b_count = b.m_count; i < count; ++i) {
      const unsigned x = i < a_count ? a_words[i] : a_filler, y = i < b_count ? b_words[i] : b_filler;
      if constexpr (Operation == '&') to[i] = x & y;
      else if constexpr (Operation == '|') to[i] = x | y;
      else to[i] = x ^ y;
    }
    dl_extend();
  }

  // a + b where `flip` is zero, and a - b where it is all ones.
  void dl_add_words(const dl_wide_value& a, const dl_wide_value& b, unsigned flip) {
    const unsigned *a_words = a.m_words, *b_words = b.m_words, a_filler = a.dl_filler(), b_filler = b.dl_filler();
    unsigned *to = m_words, carry = flip & 1;
    for (int i = 0, count = m_count, a_count = a.m_count, b_count = b.m_count; i < count; ++i) {
      const unsigned x = i < a_count ? a_words[i] : a_filler, y = (i < b_count ? b_words[i] : b_filler) ^ flip;
      const unsigned sum = x + y + carry;
      carry = ((x & y) | ((x | y) & ~sum)) >> 31;
      to[i] = sum;
    }
    dl_extend();
  }

  void dl_long_division(const dl_wide_value& a, const dl_wide_value& b, bool wants_remainder) {
    if (b.iszero()) dl_fail("operation failed", "div_by_zero<Type>( Type ) : division by zero");
    if (a.m_len < 64 && b.m_len < 64 && m_count <= 2) {
      const int64 x = (int64)a.dl_first_two(), y = (int64)b.dl_first_two();
      return dl_set64(wants_remainder ? x % y : x / y);
    }
    dl_natural rest = a.dl_magnitude(), quotient;
    rest.divide(b.dl_magnitude(), quotient);
    if (wants_remainder) dl_set_magnitude(rest, a.sign());
    else dl_set_magnitude(quotient, a.sign() != b.sign());
  }
};

}  // namespace sc_dt
