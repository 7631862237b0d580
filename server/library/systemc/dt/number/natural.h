// Natural numbers of any size: the long arithmetic behind wide integers, fixed-point values and radix conversion.
#pragma once

#include "../basics.h"

namespace sc_dt {

// Digits have 16 bits, so that every step fits 32-bit arithmetic, which all engines do fastest.
// The top digit is never zero, and the unused ones always are: equal numbers are equal in memory.
class dl_natural {
  typedef unsigned short digit_type;
  static constexpr int INLINE_DIGITS = 16;

 public:
  dl_natural() : m_digits(m_inline), m_size(0), m_capacity(INLINE_DIGITS), m_inline() {}
  explicit dl_natural(uint64 value) : dl_natural() {
    m_size = 4;
    set_word(0, (unsigned)value);
    set_word(1, (unsigned)(value >> 32));
    trim();
  }
  dl_natural(const dl_natural& other) : dl_natural() { *this = other; }
  ~dl_natural() {
    if (m_digits != m_inline) delete[] m_digits;
  }

  [[deltalens::replaces_digits]] dl_natural& operator=(const dl_natural& other) {
    resize(other.m_size);
    for (int i = 0; i < m_size; ++i) m_digits[i] = other.m_digits[i];
    return *this;
  }

  // Becomes the magnitude of a two's complement number.
  void assign_words(const unsigned* words, int count, bool negative) {
    resize(2 * count);
    bool carry = negative;
    for (int i = 0; i < count; ++i) {
      const unsigned word = negative ? ~words[i] + carry : words[i];
      carry = carry && word == 0;
      set_word(i, word);
    }
    trim();
  }

  bool is_zero() const { return m_size == 0; }
  unsigned digit(int index) const { return index >= 0 && index < m_size ? m_digits[index] : 0; }
  bool bit(int index) const { return digit(index >> 4) >> (index & 15) & 1; }

  // The 32 bits from bit `low` on, which may be negative.
  unsigned word_at(int low) const {
    const int index = low >> 4, shift = low & 15;
    const unsigned word = digit(index) | digit(index + 1) << 16;
    return shift ? word >> shift | digit(index + 2) << (32 - shift) : word;
  }

  int bit_length() const {
    if (!m_size) return 0;
    int length = 16 * (m_size - 1);
    for (unsigned top = m_digits[m_size - 1]; top; top >>= 1) ++length;
    return length;
  }

  // The number must not be zero.
  int trailing_zeros() const {
    int index = 0;
    while (!m_digits[index]) ++index;
    int zeros = 16 * index;
    for (unsigned low = m_digits[index]; !(low & 1); low >>= 1) ++zeros;
    return zeros;
  }

  int compare(const dl_natural& other) const {
    if (m_size != other.m_size) return m_size < other.m_size ? -1 : 1;
    for (int i = m_size - 1; i >= 0; --i)
      if (m_digits[i] != other.m_digits[i]) return m_digits[i] < other.m_digits[i] ? -1 : 1;
    return 0;
  }

  void add(const dl_natural& other) {
    if (m_size < other.m_size) resize(other.m_size);
    unsigned carry = 0;
    for (int i = 0; i < m_size; ++i) {
      carry += m_digits[i] + (i < other.m_size ? other.m_digits[i] : 0);
      m_digits[i] = (digit_type)carry;
      carry >>= 16;
    }
    append(carry);
  }

  // `other` must not be greater.
  void subtract(const dl_natural& other) {
    int borrow = 0;
    for (int i = 0; i < m_size; ++i) {
      borrow += m_digits[i] - (i < other.m_size ? other.m_digits[i] : 0);
      m_digits[i] = (digit_type)borrow;
      borrow >>= 16;
    }
    trim();
  }

  // Both arguments are below 2^16, and the factor is not zero.
  void multiply_add(unsigned factor, unsigned addend) {
    for (int i = 0; i < m_size; ++i) {
      addend += m_digits[i] * factor;
      m_digits[i] = (digit_type)addend;
      addend >>= 16;
    }
    append(addend);
  }

  // Divides by a number below 2^16 and returns the remainder.
  unsigned divide_short(unsigned divisor) {
    unsigned rest = 0;
    for (int i = m_size - 1; i >= 0; --i) {
      rest = rest << 16 | m_digits[i];
      m_digits[i] = (digit_type)(rest / divisor);
      rest %= divisor;
    }
    trim();
    return rest;
  }

  // This number must be zero beforehand.
  void assign_product(const dl_natural& a, const dl_natural& b) {
    resize(a.m_size + b.m_size);
    const digit_type* factors = b.m_digits;
    const int count = b.m_size;
    for (int i = 0; i < a.m_size; ++i) {
      const unsigned factor = a.m_digits[i];
      digit_type* row = m_digits + i;
      unsigned carry = 0;
      for (int j = 0; j < count; ++j) {
        carry += row[j] + factor * factors[j];
        row[j] = (digit_type)carry;
        carry >>= 16;
      }
      row[count] = (digit_type)carry;
    }
    trim();
  }

  // Leaves the remainder here, and the quotient in `quotient`, which must be zero beforehand. Knuth's algorithm D.
  void divide(dl_natural divisor, dl_natural& quotient) {
    if (compare(divisor) < 0) return;
    const int count = divisor.m_size;
    const int scale = 16 * count - divisor.bit_length();
    const int size = m_size;
    divisor.shift_left(scale);
    shift_left(scale);
    resize(size + 1);
    quotient.resize(size - count + 1);
    const unsigned top = divisor.m_digits[count - 1];
    for (int i = size - count; i >= 0; --i) {
      digit_type* window = m_digits + i;
      unsigned guess = ((unsigned)window[count] << 16 | window[count - 1]) / top;
      if (guess > 0xffff) guess = 0xffff;
      // The guess is at most two too high.
      for (int excess = subtract_multiple(window, divisor, guess); excess < 0; --guess)
        excess = add_back(window, divisor, excess);
      window[count] = 0;
      quotient.m_digits[i] = (digit_type)guess;
    }
    quotient.trim();
    trim();
    shift_right(scale);
  }

  void shift_left(int bits) {
    if (!m_size || !bits) return;
    const int whole = bits >> 4, part = bits & 15;
    resize(m_size + whole + 1);
    for (int i = m_size - 1; i >= 0; --i) {
      const unsigned high = i >= whole ? m_digits[i - whole] : 0, low = i > whole ? m_digits[i - whole - 1] : 0;
      m_digits[i] = (digit_type)(high << part | low >> (16 - part));
    }
    trim();
  }

  void shift_right(int bits) {
    if (!bits) return;
    const int whole = bits >> 4, part = bits & 15;
    for (int i = 0; i < m_size; ++i) {
      const unsigned low = i + whole < m_size ? m_digits[i + whole] : 0,
                     high = i + whole + 1 < m_size ? m_digits[i + whole + 1] : 0;
      m_digits[i] = (digit_type)((high << 16 | low) >> part);
    }
    trim();
  }

  // Reduces the number modulo 2^bits.
  void keep_low(int bits) {
    if (bits >= 16 * m_size) return;
    resize((bits >> 4) + 1);
    m_digits[bits >> 4] &= (1u << (bits & 15)) - 1;
    trim();
  }

  void resize(int size) {
    if (size > m_capacity) grow(2 * size);
    while (m_size > size) m_digits[--m_size] = 0;
    m_size = size;
  }

  // Building word by word: resize(), set_word() for each, then trim().
  void set_word(int index, unsigned word) {
    m_digits[2 * index] = (digit_type)word;
    m_digits[2 * index + 1] = (digit_type)(word >> 16);
  }

  void trim() {
    while (m_size && !m_digits[m_size - 1]) --m_size;
  }

 private:
  void grow(int capacity) {
    digit_type* digits = new digit_type[capacity]();
    for (int i = 0; i < m_size; ++i) {
      digits[i] = m_digits[i];
      m_digits[i] = 0;
    }
    if (m_digits != m_inline) delete[] m_digits;
    m_digits = digits;
    m_capacity = capacity;
  }

  void append(unsigned top) {
    if (!top) return;
    resize(m_size + 1);
    m_digits[m_size - 1] = (digit_type)top;
  }

  // Both return what is left of the digit above the divisor's length, which is negative after too much was taken.
  static int subtract_multiple(digit_type* window, const dl_natural& divisor, unsigned factor) {
    const digit_type* digits = divisor.m_digits;
    const int count = divisor.m_size;
    unsigned carry = 0;
    int borrow = 0;
    for (int j = 0; j < count; ++j) {
      carry += factor * digits[j];
      borrow += window[j] - (int)(carry & 0xffff);
      window[j] = (digit_type)borrow;
      carry >>= 16;
      borrow >>= 16;
    }
    return window[count] - (int)carry + borrow;
  }

  static int add_back(digit_type* window, const dl_natural& divisor, int excess) {
    int carry = 0;
    for (int j = 0; j < divisor.m_size; ++j) {
      carry += window[j] + divisor.m_digits[j];
      window[j] = (digit_type)carry;
      carry >>= 16;
    }
    return excess + carry;
  }

  [[deltalens::elements]] digit_type* m_digits;
  [[deltalens::size]] int m_size;
  int m_capacity;
  [[deltalens::inline_elements]] digit_type m_inline[INLINE_DIGITS];
};

}  // namespace sc_dt
