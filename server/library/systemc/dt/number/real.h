// Exact binary fractions: the value of a fixed-point number, and the common ground of all conversions through text.
#pragma once

#include "../operand.h"
#include "natural.h"

namespace sc_dt {

union dl_double_bits {
  double value;
  uint64 bits;
};

// Plus or minus mantissa * 2^exponent, where the mantissa is odd or zero. Zero has a sign, as a double has.
struct dl_real {
  enum state_type { FINITE, INFINITE, NOT_A_NUMBER };

  [[deltalens::mantissa]] dl_natural mantissa;
  [[deltalens::exponent]] int exponent = 0;
  [[deltalens::negative]] bool negative = false;
  state_type state = FINITE;

  dl_real() {}
  explicit dl_real(state_type special, bool is_negative = false) : negative(is_negative), state(special) {}
  dl_real(uint64 magnitude, bool is_negative, int scale = 0)
      : mantissa(magnitude), exponent(scale), negative(is_negative) {
    normalise();
  }

  explicit dl_real(double value) {
    const uint64 bits = dl_double_bits{value}.bits;
    const int biased = (int)(bits >> 52) & 0x7ff;
    const uint64 fraction = bits & ((1ULL << 52) - 1);
    negative = bits >> 63;
    if (biased == 0x7ff) {
      state = fraction ? NOT_A_NUMBER : INFINITE;
      return;
    }
    mantissa = dl_natural(biased ? fraction | 1ULL << 52 : fraction);
    exponent = (biased ? biased : 1) - 1075;
    normalise();
  }

  void normalise() {
    if (mantissa.is_zero()) {
      exponent = 0;
      return;
    }
    const int zeros = mantissa.trailing_zeros();
    mantissa.shift_right(zeros);
    exponent += zeros;
  }

  bool is_finite() const { return state == FINITE; }
  bool is_zero() const { return state == FINITE && mantissa.is_zero(); }
  bool below_zero() const { return negative && !is_zero(); }
  // The place just above the magnitude's highest one.
  int top() const { return exponent + mantissa.bit_length(); }

  // The 32 bits of the two's complement form from the place of 2^low on.
  unsigned word_at(int low) const {
    const unsigned word = mantissa.word_at(low - exponent);
    if (!negative || mantissa.is_zero()) return word;
    // Negation inverts all that lies above the lowest one.
    const int kept = exponent + 1 - low;
    return kept >= 32 ? word : kept <= 0 ? ~word : word ^ (~0u << kept);
  }
  bool bit(int place) const { return word_at(place) & 1; }
  unsigned dl_word(int index) const { return word_at(32 * index); }

  // Drops the places below 2^place, to nearest with ties to even.
  void round_to_even(int place) {
    if (exponent >= place || mantissa.is_zero()) return;
    const int dropped = place - exponent;
    const bool up = mantissa.bit(dropped - 1) && (dropped > 1 || mantissa.bit(dropped));
    mantissa.shift_right(dropped);
    mantissa.multiply_add(1, up);
    exponent = place;
    normalise();
  }

  void keep_significant(int bits) { round_to_even(top() - bits); }

  double to_double() const {
    dl_double_bits result;
    result.bits = state == NOT_A_NUMBER ? 0x7ff8ULL << 48 : state == INFINITE ? 0x7ffULL << 52 : magnitude_bits();
    return negative && state != NOT_A_NUMBER ? -result.value : result.value;
  }

 private:
  uint64 magnitude_bits() const {
    dl_real rounded(*this);
    rounded.round_to_even(sc_max(top() - 53, -1074));
    if (rounded.mantissa.is_zero()) return 0;
    if (rounded.top() > 1024) return 0x7ffULL << 52;
    const int unit = sc_max(rounded.top() - 53, -1074), low = unit - rounded.exponent;
    const uint64 significand = (uint64)rounded.mantissa.word_at(low + 32) << 32 | rounded.mantissa.word_at(low);
    // The hidden bit of a normal number adds the one that the biased exponent lacks here.
    return ((uint64)(unit + 1074) << 52) + significand;
  }
};

// -1, 0 or 1; and 2 where one of them is not a number.
inline int dl_compare(const dl_real& a, const dl_real& b) {
  if (a.state == dl_real::NOT_A_NUMBER || b.state == dl_real::NOT_A_NUMBER) return 2;
  const int a_sign = a.is_zero() ? 0 : a.negative ? -1 : 1, b_sign = b.is_zero() ? 0 : b.negative ? -1 : 1;
  if (a_sign != b_sign) return a_sign < b_sign ? -1 : 1;
  if (!a_sign) return 0;
  if (!a.is_finite() || !b.is_finite()) return a_sign * (b.is_finite() - a.is_finite());
  const int top = a.top();
  if (top != b.top()) return top < b.top() ? -a_sign : a_sign;
  for (int low = top - 32; low + 32 > a.exponent || low + 32 > b.exponent; low -= 32) {
    const unsigned x = a.mantissa.word_at(low - a.exponent), y = b.mantissa.word_at(low - b.exponent);
    if (x != y) return x < y ? -a_sign : a_sign;
  }
  return 0;
}

inline dl_real dl_sum(const dl_real& a, const dl_real& b, bool subtract) {
  const bool b_negative = b.negative != subtract;
  if (!a.is_finite() || !b.is_finite()) {
    const bool undefined = a.state == dl_real::NOT_A_NUMBER || b.state == dl_real::NOT_A_NUMBER ||
                           (a.state == b.state && a.negative != b_negative);
    return undefined ? dl_real(dl_real::NOT_A_NUMBER)
                     : dl_real(dl_real::INFINITE, a.is_finite() ? b_negative : a.negative);
  }
  dl_real sum(a);
  dl_natural term(b.mantissa);
  sum.exponent = sc_min(a.exponent, b.exponent);
  sum.mantissa.shift_left(a.exponent - sum.exponent);
  term.shift_left(b.exponent - sum.exponent);
  if (a.negative == b_negative) {
    sum.mantissa.add(term);
  } else if (sum.mantissa.compare(term) >= 0) {
    sum.mantissa.subtract(term);
    sum.negative = a.negative && !sum.mantissa.is_zero();
  } else {
    term.subtract(sum.mantissa);
    sum.mantissa = term;
    sum.negative = b_negative;
  }
  sum.normalise();
  return sum;
}

inline dl_real dl_product(const dl_real& a, const dl_real& b) {
  if (!a.is_finite() || !b.is_finite()) {
    const bool undefined =
        a.state == dl_real::NOT_A_NUMBER || b.state == dl_real::NOT_A_NUMBER || a.is_zero() || b.is_zero();
    return undefined ? dl_real(dl_real::NOT_A_NUMBER) : dl_real(dl_real::INFINITE, a.negative != b.negative);
  }
  dl_real product;
  product.mantissa.assign_product(a.mantissa, b.mantissa);
  product.exponent = product.mantissa.is_zero() ? 0 : a.exponent + b.exponent;
  product.negative = a.negative != b.negative;
  return product;
}

// The quotient to `bits` significant bits.
inline dl_real dl_quotient(const dl_real& a, const dl_real& b, int bits) {
  const bool negative = a.negative != b.negative;
  if (a.state == dl_real::NOT_A_NUMBER || b.state == dl_real::NOT_A_NUMBER || (!a.is_finite() && !b.is_finite()) ||
      (a.is_zero() && b.is_zero()))
    return dl_real(dl_real::NOT_A_NUMBER);
  if (!a.is_finite() || b.is_zero()) return dl_real(dl_real::INFINITE, negative);
  dl_real quotient(dl_real::FINITE, negative);
  if (a.is_zero() || !b.is_finite()) return quotient;
  // The places are counted from where the leading one would be if the dividend's digits were the greater.
  const int scale = bits + b.mantissa.bit_length() - a.mantissa.bit_length();
  dl_natural rest(a.mantissa), divisor(b.mantissa);
  if (scale > 0) rest.shift_left(scale);
  else divisor.shift_left(-scale);
  rest.divide(divisor, quotient.mantissa);
  // One bit more than asked for is kept, and rounded away only where that clears the bit above it too.
  if (!rest.is_zero() && (quotient.mantissa.digit(0) & 3) == 3) quotient.mantissa.multiply_add(1, 1);
  quotient.exponent = a.exponent - b.exponent - scale;
  quotient.normalise();
  return quotient;
}

}  // namespace sc_dt
