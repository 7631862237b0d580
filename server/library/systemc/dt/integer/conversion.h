// Reads any operand as an integer.
#pragma once

#include "../errors.h"
#include "../number/parse.h"

namespace sc_dt {

inline dl_real dl_parse_integer(const char* text) {
  if (!dl_check_text(text, "conversion failed")) return dl_real();
  const dl_real value = dl_parse(text);
  if (value.is_finite()) return value;
  dl_invalid_text(text, "conversion failed");
  return dl_real();
}

inline dl_real dl_truncate(double number) {
  dl_real value(number);
  if (!value.is_finite()) dl_error("value is not valid", "is_bad_double( double v ) : v is not finite - NaN or Inf");
  if (value.exponent < 0) {
    value.mantissa.shift_right(-value.exponent);
    value.exponent = 0;
    value.normalise();
  }
  return value;
}

// Word `index` of an integer that is extended without end, by its sign or by zeros.
template <class T> inline unsigned dl_word_of(const T& x, int index) {
  if constexpr (__dl_is_class<T>) {
    return x.dl_word(index);
  } else {
    if (index == 0) return (unsigned)x;
    if constexpr (sizeof(T) > 4)
      if (index == 1) return (unsigned)((uint64)x >> 32);
    if constexpr (__dl_is_signed<T>) return (int64)x < 0 ? ~0u : 0u;
    else return 0;
  }
}

// An operand in a form that dl_word_of() takes. Only its low `length` bits will be used.
template <class T> inline decltype(auto) dl_as_integer(const T& x, int length) {
  if constexpr (dl_is<T, __DL_TEXT>) return dl_parse_integer(x);
  else if constexpr (dl_is<T, __DL_FLOATING>) return dl_truncate(x);
  else if constexpr (dl_is<T, __DL_FIXED | __DL_VECTOR | __DL_LOGIC>) return x.dl_as_integer(length);
  else if constexpr (dl_is<T, __DL_GENERIC>) {
    dl_later<sc_unsigned, T> value(x->length());
    x->to_sc_unsigned(value);
    return value;
  } else if constexpr (dl_is<T, __DL_ANY>) return x;
  else if constexpr (dl_like<T, __DL_INTEGER>) return dl_open(x);
  else if constexpr (dl_like<T, __DL_VECTOR>) return dl_later<sc_unsigned, T>(dl_open(x));
  else return dl_as_integer(dl_open(x), length);
}

// The low 64 bits of any operand, of which `length` will be used.
template <class T> inline uint64 dl_low64(const T& x, int length) {
  if constexpr (dl_is<T, __DL_NATIVE | __DL_SMALL_PART | __DL_INTEGER_BIT | __DL_BIT | __DL_FIXED_BIT>) return (uint64)x;
  else if constexpr (dl_is<T, __DL_SMALL>) return (uint64)x.m_val;
  else if constexpr (dl_is<T, __DL_FLOATING>) return x < 0 ? (uint64)(int64)x : (uint64)x;
  else if constexpr (dl_is<T, __DL_GENERIC>) return x->to_uint64();
  else if constexpr (dl_is<T, __DL_VECTOR>) return length <= 32 ? x.to_uint() : x.to_uint64();
  else if constexpr (!dl_is<T, __DL_ANY>) return dl_low64(dl_open(x), length);
  else {
    const auto& value = dl_as_integer(x, length);
    const unsigned low = value.dl_word(0);
    return length <= 32 ? low : (uint64)value.dl_word(1) << 32 | low;
  }
}

// The exact value of one of SystemC's integers, or of a vector without X and Z.
template <class T> inline dl_real dl_integer_value(const T& x) {
  // One word more than the bits need holds the sign.
  const int count = dl_word_count(x.length()) + 1;
  dl_real value;
  value.negative = x.dl_word(count - 1) != 0;
  value.mantissa.resize(2 * count);
  bool carry = value.negative;
  for (int i = 0; i < count; ++i) {
    const unsigned word = value.negative ? ~x.dl_word(i) + carry : x.dl_word(i);
    carry = carry && word == 0;
    value.mantissa.set_word(i, word);
  }
  value.mantissa.trim();
  value.normalise();
  return value;
}

}  // namespace sc_dt
