// Fits a value to a fixed-point type: first quantisation, then overflow.
#pragma once

#include "../integer/conversion.h"
#include "../integer/wide_value.h"
#include "parameters.h"

namespace sc_dt {

// Returns whether any bit was lost.
inline bool dl_quantise(dl_real& value, int last_place, sc_q_mode mode) {
  if (value.exponent >= last_place || value.mantissa.is_zero()) return false;
  const int dropped = last_place - value.exponent;
  const bool half = value.mantissa.bit(dropped - 1);
  // The mantissa is odd, so what is dropped is exactly a half only where it is one bit.
  const bool tie = dropped == 1;
  bool away_from_zero = false;
  switch (mode) {
    case SC_TRN: away_from_zero = value.negative; break;
    case SC_TRN_ZERO: break;
    case SC_RND: away_from_zero = tie ? !value.negative : half; break;
    case SC_RND_ZERO: away_from_zero = half && !tie; break;
    case SC_RND_MIN_INF: away_from_zero = tie ? value.negative : half; break;
    case SC_RND_INF: away_from_zero = half; break;
    case SC_RND_CONV: away_from_zero = tie ? value.mantissa.bit(1) : half; break;
  }
  value.mantissa.shift_right(dropped);
  value.mantissa.multiply_add(1, away_from_zero);
  value.exponent = last_place;
  value.normalise();
  return true;
}

// The bits that a type keeps of a value, as an integer.
class dl_fixed_bits : public dl_wide_value {
 public:
  dl_fixed_bits(const dl_real& value, const sc_fxtype_params& type, bool is_signed)
      : dl_wide_value(type.wl(), is_signed, nullptr), m_last_place(type.iwl() - type.wl()) {
    for (int i = 0; i < m_count; ++i) m_words[i] = value.word_at(m_last_place + 32 * i);
    dl_extend();
  }

  // Gives the top `count` bits the values that they have in the type's least or greatest number.
  void saturate(int count, bool least) {
    for (int i = sc_max(m_len - count, 0); i < m_len; ++i) dl_put(i, 1, least == (m_signed && i == m_len - 1));
  }

  dl_real value() const {
    dl_real result = dl_integer_value(*this);
    if (!result.is_zero()) result.exponent += m_last_place;
    return result;
  }

 private:
  int m_last_place;
};

inline bool dl_overflows(const dl_real& value, const sc_fxtype_params& type, bool is_signed) {
  if (value.is_zero()) return false;
  if (!is_signed) return value.negative || value.top() > type.iwl();
  const bool is_least = value.negative && value.exponent == type.iwl() - 1 && value.top() == type.iwl();
  return is_least ? type.o_mode() == SC_SAT_SYM : value.top() >= type.iwl();
}

// Sign-magnitude wrapping reflects the value: it inverts the bits where the first one kept differs from its guide.
inline bool dl_is_reflected(const dl_real& value, const sc_fxtype_params& type) {
  const int sign_place = type.iwl() - 1, saturated = type.n_bits();
  if (saturated == 0) return value.bit(sign_place + 1) != value.bit(sign_place);
  if (saturated == 1) return value.negative != value.bit(sign_place);
  return value.negative == value.bit(type.iwl() - saturated);
}

inline dl_real dl_resolve_overflow(const dl_real& value, const sc_fxtype_params& type, bool is_signed) {
  const sc_o_mode mode = type.o_mode();
  if (mode == SC_SAT_ZERO) return dl_real();
  if (mode == SC_WRAP_SM && !is_signed)
    dl_error("invalid overflow mode", "SC_WRAP_SM not defined for unsigned numbers");
  dl_fixed_bits bits(value, type, is_signed);
  if (mode == SC_WRAP_SM && dl_is_reflected(value, type)) bits.dl_invert(bits, false);
  bits.saturate(mode == SC_WRAP || mode == SC_WRAP_SM ? type.n_bits() : type.wl(), value.negative);
  if (mode == SC_SAT_SYM && is_signed && value.negative) bits.dl_put(0, 1, 1);
  return bits.value();
}

}  // namespace sc_dt
