// Writes a number in each of SystemC's representations.
#pragma once

#include <iostream>
#include <string>

#include "real.h"

namespace sc_dt {

inline sc_numrep sc_io_base(std::ostream& os, sc_numrep fallback) {
  const auto base = os.flags() & std::ios::basefield;
  return base & std::ios::dec ? SC_DEC : base & std::ios::hex ? SC_HEX : base & std::ios::oct ? SC_OCT : fallback;
}

inline bool sc_io_show_base(std::ostream& os) { return (os.flags() & std::ios::showbase) != 0; }

struct dl_representation {
  const char* name;
  const char* prefix;
  int digit_bits;  // 0 for decimal
  bool is_unsigned;
  bool is_magnitude;
};

inline dl_representation dl_describe(sc_numrep numrep) {
  switch (numrep) {
    case SC_BIN: return {"SC_BIN", "0b", 1, false, false};
    case SC_BIN_US: return {"SC_BIN_US", "0bus", 1, true, false};
    case SC_BIN_SM: return {"SC_BIN_SM", "0bsm", 1, false, true};
    case SC_OCT: return {"SC_OCT", "0o", 3, false, false};
    case SC_OCT_US: return {"SC_OCT_US", "0ous", 3, true, false};
    case SC_OCT_SM: return {"SC_OCT_SM", "0osm", 3, false, true};
    case SC_HEX: return {"SC_HEX", "0x", 4, false, false};
    case SC_HEX_US: return {"SC_HEX_US", "0xus", 4, true, false};
    case SC_HEX_SM: return {"SC_HEX_SM", "0xsm", 4, false, true};
    case SC_CSD: return {"SC_CSD", "0csd", 1, false, false};
    case SC_DEC: return {"SC_DEC", "0d", 0, false, true};
    default: return {"unknown", "0d", 0, false, true};
  }
}

inline std::string to_string(sc_numrep numrep) { return dl_describe(numrep).name; }
inline std::ostream& operator<<(std::ostream& os, sc_numrep numrep) { return os << dl_describe(numrep).name; }

// Whether a text gets its prefix. Unless it is asked for, a decimal has none and all others have one.
enum dl_prefix { __DL_NO_PREFIX, __DL_PREFIX, __DL_USUAL_PREFIX };

// The bits of a type: `length` of them, of which `integer_length` lie before the point. A length of 0 means as many as
// the value needs.
struct dl_layout {
  int length;
  int integer_length;
  bool is_signed;
};

inline void dl_append_exponent(std::string& text, int exponent) {
  if (!exponent) return;
  text += exponent < 0 ? "e-" : "e+";
  text += std::to_string(exponent < 0 ? -exponent : exponent);
}

inline std::string dl_decimal_digits(dl_natural number) {
  std::string digits(number.bit_length() / 3 + 4, '0');
  int start = (int)digits.size();
  while (!number.is_zero()) {
    unsigned group = number.divide_short(10000);
    for (int i = 0; i < 4 && (group || !number.is_zero()); ++i, group /= 10) digits[--start] = (char)('0' + group % 10);
  }
  return digits.substr(start);
}

inline void dl_append_decimal(std::string& text, const dl_real& value, sc_fmt format) {
  if (value.is_zero()) {
    text += '0';
    return;
  }
  // A binary fraction of n places is a decimal one of n places: multiply by 10^n.
  const int places = value.exponent < 0 ? -value.exponent : 0;
  dl_natural scaled(value.mantissa);
  scaled.shift_left(value.exponent + places);
  for (int i = 0; i < places; ++i) scaled.multiply_add(5, 0);
  std::string digits = dl_decimal_digits(scaled);
  const int whole = (int)digits.size() - places;
  int exponent = 0;
  if (whole <= 0) {
    text += '.';
    if (format == SC_F) text.append(-whole, '0');
    else exponent = whole;
  } else if (places) {
    digits.insert(whole, ".");
  } else if (format == SC_E) {
    for (; digits.back() == '0'; ++exponent) digits.pop_back();
  }
  text += digits;
  dl_append_exponent(text, exponent);
}

// Recodes two's complement digits so that no two neighbours are both other than zero.
inline void dl_recode_signed_digits(std::string& digits) {
  const int first = digits[0] == '.';
  bool carry = false;
  for (int i = (int)digits.size() - 1; i >= first; --i) {
    if (digits[i] == '.') continue;
    const int above = i == first ? i : digits[i - 1] == '.' ? i - 2 : i - 1;
    const bool one = digits[i] == '1', one_above = digits[above] == '1';
    digits[i] = one == carry ? '0' : one_above ? '-' : '1';
    if (one != carry) carry = one_above;
  }
}

inline int dl_floor_divide(int a, int b) { return a >= 0 ? a / b : -((b - 1 - a) / b); }

inline void dl_append_binary(std::string& text, const dl_real& value, sc_numrep numrep, sc_fmt format,
                             dl_layout layout) {
  const dl_representation style = dl_describe(numrep);
  int high = 0, low = 0;
  if (layout.length) {
    high = layout.integer_length - 1;
    low = layout.integer_length - layout.length;
    if (layout.is_signed && style.is_unsigned && layout.length > 1) --high;
    if (!layout.is_signed && !style.is_unsigned && !style.is_magnitude) ++high;
  } else if (!value.is_zero()) {
    high = value.top();
    if (value.bit(high) == value.bit(high - 1)) --high;
    if (style.is_unsigned || style.is_magnitude) --high;
    low = value.exponent;
  }
  // From here on, places count whole digits.
  high = dl_floor_divide(high, style.digit_bits);
  low = dl_floor_divide(low, style.digit_bits);
  const int exponent = format == SC_F ? 0 : high < 0 ? high + 1 : low > 0 ? low : 0;
  if (format == SC_F) {
    high = sc_max(high, -1);
    low = sc_min(low, 0);
  }
  const bool has_point = high < 0 || low < 0;
  std::string digits(high - low + 1 + has_point, '.');
  char* next = &digits[0] + digits.size();
  const unsigned mask = dl_mask(style.digit_bits);
  unsigned word = 0;
  for (int place = low, left = 0; place <= high; ++place) {
    if (left < style.digit_bits) word = value.word_at(place * style.digit_bits), left = 32;
    if (place == 0 && low < 0) --next;
    *--next = "0123456789abcdef"[word & mask];
    word >>= style.digit_bits;
    left -= style.digit_bits;
  }
  if (numrep == SC_CSD) dl_recode_signed_digits(digits);
  text += digits;
  dl_append_exponent(text, exponent);
}

inline std::string dl_format(dl_real value, sc_numrep numrep, dl_prefix prefix, sc_fmt format, dl_layout layout) {
  if (value.state == dl_real::NOT_A_NUMBER) return "NaN";
  if (value.state == dl_real::INFINITE) return value.negative ? "-Inf" : "Inf";
  const dl_representation style = dl_describe(numrep);
  if (style.is_unsigned && value.below_zero()) return "negative";
  std::string text;
  if (style.is_magnitude && value.negative) {
    text += '-';
    value.negative = false;
  }
  if (prefix == __DL_PREFIX || (prefix == __DL_USUAL_PREFIX && style.digit_bits)) text += style.prefix;
  if (style.digit_bits) dl_append_binary(text, value, numrep, format, layout);
  else dl_append_decimal(text, value, format);
  return text;
}

}  // namespace sc_dt
