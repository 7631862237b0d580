// Reads SystemC's string literals for numbers: a sign, a prefix for the representation, digits, a point, an exponent.
#pragma once

#include "real.h"

namespace sc_dt {

// The significant bits that a decimal fraction keeps.
constexpr int SC_DEFAULT_CTE_WL_ = 64;

class dl_number_parser {
 public:
  explicit dl_number_parser(const char* text) : m_next(text) {}

  // Not a number, where the text is no literal.
  dl_real parse() {
    const dl_real invalid(dl_real::NOT_A_NUMBER);
    if (!m_next || !*m_next) return invalid;
    const bool has_sign = *m_next == '-' || *m_next == '+';
    const bool minus = *m_next == '-';
    m_next += has_sign;
    if (accept("Infinity") || accept("Inf")) return *m_next ? invalid : dl_real(dl_real::INFINITE, minus);
    read_prefix();
    if (has_sign && m_form != MAGNITUDE) return invalid;
    if (!read_digits() || !read_exponent() || *m_next) return invalid;
    dl_real value = scaled(signed_digits());
    if (minus) value.negative = true;
    return value;
  }

 private:
  enum form_type { MAGNITUDE, TWOS_COMPLEMENT, UNSIGNED, SIGNED_DIGITS };

  bool accept(const char* word, int case_bit = 0) {
    int length = 0;
    for (; word[length]; ++length)
      if ((m_next[length] | case_bit) != word[length]) return false;
    m_next += length;
    return true;
  }
  bool accept_any_case(const char* word) { return accept(word, 0x20); }

  void read_prefix() {
    if (*m_next != '0' || accept_any_case("0d")) return;
    if (accept_any_case("0csd")) {
      m_radix = 2;
      m_form = SIGNED_DIGITS;
      return;
    }
    m_radix = accept_any_case("0b") ? 2 : accept_any_case("0o") ? 8 : accept_any_case("0x") ? 16 : 10;
    if (m_radix != 10) m_form = accept_any_case("us") ? UNSIGNED : accept_any_case("sm") ? MAGNITUDE : TWOS_COMPLEMENT;
  }

  static int digit_value(char c) {
    if (c >= '0' && c <= '9') return c - '0';
    return (c | 0x20) >= 'a' && (c | 0x20) <= 'f' ? (c | 0x20) - 'a' + 10 : 16;
  }

  // A sign must follow, since `e` is also a digit.
  bool at_exponent() const { return (*m_next | 0x20) == 'e' && (m_next[1] == '+' || m_next[1] == '-'); }

  bool read_digits() {
    bool after_point = false;
    for (; *m_next && !at_exponent(); ++m_next) {
      if (*m_next == '.' && !after_point) {
        after_point = true;
        continue;
      }
      const bool minus_one = m_form == SIGNED_DIGITS && *m_next == '-';
      const int digit = minus_one ? 0 : digit_value(*m_next);
      if (digit >= m_radix) return false;
      m_positive.multiply_add(m_radix, digit);
      // The leading digit of a two's complement number has a negative weight where its top bit is set.
      const bool sign_digit = m_form == TWOS_COMPLEMENT && !m_count && 2 * digit >= m_radix;
      m_negative.multiply_add(m_radix, sign_digit ? m_radix : minus_one);
      ++m_count;
      m_power -= after_point;
    }
    return m_count > 0;
  }

  bool read_exponent() {
    if (!at_exponent()) return true;
    const bool minus = m_next[1] == '-';
    m_next += 2;
    if (!*m_next) return false;
    int exponent = 0;
    for (; *m_next >= '0' && *m_next <= '9' && exponent < 1000000; ++m_next) exponent = 10 * exponent + (*m_next - '0');
    m_power += minus ? -exponent : exponent;
    return true;
  }

  dl_real signed_digits() const {
    dl_real value;
    value.negative = m_positive.compare(m_negative) < 0;
    value.mantissa = value.negative ? m_negative : m_positive;
    value.mantissa.subtract(value.negative ? m_positive : m_negative);
    return value;
  }

  dl_real scaled(dl_real value) const {
    if (m_radix != 10) value.exponent = m_power * (m_radix == 2 ? 1 : m_radix == 8 ? 3 : 4);
    else
      for (int i = 0; i < m_power; ++i) value.mantissa.multiply_add(10, 0);
    value.normalise();
    if (m_radix != 10 || m_power >= 0) return value;
    dl_real divisor(1, false, -m_power);
    for (int i = 0; i > m_power; --i) divisor.mantissa.multiply_add(5, 0);
    return dl_quotient(value, divisor, SC_DEFAULT_CTE_WL_);
  }

  const char* m_next;
  int m_radix = 10;
  form_type m_form = MAGNITUDE;
  // The digits with a positive and with a negative weight, as integers; the value is their difference * radix^power.
  dl_natural m_positive, m_negative;
  int m_count = 0;
  int m_power = 0;
};

inline dl_real dl_parse(const char* text) { return dl_number_parser(text).parse(); }

}  // namespace sc_dt
