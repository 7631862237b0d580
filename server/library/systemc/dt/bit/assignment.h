// Assigns any operand to a vector, or to a select or concatenation of vectors.
//
// Each of those provides length(), dl_four_valued, and dl_get(low, count) and dl_put(low, count, word) for up to 32 of
// its bits.
#pragma once

#include "../integer/conversion.h"
#include "../number/format.h"
#include "logic.h"

namespace sc_dt {

// A string literal as one character a bit, most significant first.
struct dl_bit_text {
  std::string bits;
  // A number with a prefix is extended by its first bit; a plain string of bits by zeros.
  bool is_number = false;

  explicit dl_bit_text(const char* text) {
    if (!dl_check_text(text, "cannot perform conversion")) return;
    bits = text;
    const char* body = text + (*text == '-' || *text == '+');
    if (body[0] != '0' || !body[1] || !body[2]) return;
    const char letter = body[1] | 0x20;
    is_number = letter == 'b' || letter == 'c' || letter == 'd' || letter == 'o' || letter == 'x';
    if (is_number && !(letter == 'b' && body == text && is_logic(body[2]))) {
      convert(text);
      return;
    }
    if (is_number) bits = body + 2;
  }

  bool is_valid() const {
    for (unsigned i = 0; i < bits.size(); ++i)
      if (!is_logic(bits[i])) return false;
    return true;
  }

  dl_logic_word word(int low, int count) const {
    dl_logic_word result = {0, 0};
    for (int i = 0, place = (int)bits.size() - 1 - low; i < count; ++i, --place) {
      const unsigned value = dl_logic_of_char(place >= 0 ? bits[place] : is_number ? bits[0] : '0');
      result.data |= (value & 1) << i;
      result.control |= (value >> 1) << i;
    }
    return result;
  }

 private:
  static bool is_logic(char c) { return c == '0' || c == '1' || (c | 0x20) == 'x' || (c | 0x20) == 'z'; }

  void convert(const char* text) {
    const dl_real value = dl_parse(text);
    if (!value.is_finite()) dl_invalid_text(text, "cannot perform conversion");
    int sign = sc_max(value.top(), 0);
    while (sign > 0 && value.bit(sign) == value.bit(sign - 1)) --sign;
    bits.clear();
    for (int place = sign; place >= 0; --place) bits += value.bit(place) ? '1' : '0';
  }
};

template <class Target, class Source> inline void dl_copy_vector(Target& target, const Source& source) {
  const int length = target.length(), available = source.length();
  for (int low = 0; low < length; low += 32) {
    const int count = dl_chunk(length, low), present = available - low < count ? available - low : count;
    target.dl_put(low, count, present > 0 ? source.dl_get(low, present) : dl_logic_word{0, 0});
  }
}

template <class Target> inline void dl_assign_text(Target& target, const char* text) {
  const dl_bit_text source(text);
  if (Target::dl_four_valued && !source.is_valid()) return dl_invalid_text(text, "cannot perform conversion");
  for (int low = 0, length = target.length(); low < length; low += 32) {
    const dl_logic_word word = source.word(low, dl_chunk(length, low));
    if (word.control && __dl_is_same<Target, sc_bv_base>)
      return dl_error("cannot perform conversion", "string can contain only '0' and '1' characters");
    target.dl_put(low, dl_chunk(length, low), word);
  }
}

// Arrays of bool and of sc_logic are as long as the vector, and start at bit 0.
template <class T>
constexpr bool dl_is_bit_array =
    !__dl_is_class<T> && (__dl_is_convertible<const T&, const bool*> || __dl_is_convertible<const T&, const sc_logic*>);
template <class T> constexpr bool dl_fits_vector = dl_like<T, __DL_ANY> || dl_is_bit_array<T>;
template <class T> constexpr bool dl_is_whole_vector = __dl_is_base_of<sc_bv_base, T> || __dl_is_base_of<sc_lv_base, T>;

template <class Target, class T> inline void dl_assign_vector(Target& target, const T& value) {
  const int length = target.length();
  if constexpr (dl_is<T, __DL_VECTOR | __DL_LOGIC>) {
    // A select may overlap its source, which matters once there is more than one word.
    if (length <= 32 || (dl_is_whole_vector<Target> && dl_is_whole_vector<T>)) dl_copy_vector(target, value);
    else dl_copy_vector(target, dl_later<sc_lv_base, T>(value, length, __DL_EXACT));
  } else if constexpr (dl_like<T, __DL_VECTOR | __DL_LOGIC>) {
    dl_copy_vector(target, dl_open(value));
  } else if constexpr (dl_like<T, __DL_TEXT>) {
    dl_assign_text(target, value);
  } else if constexpr (dl_is_bit_array<T>) {
    for (int i = 0; i < length; ++i) target.dl_put(i, 1, dl_spread(dl_logic_of(value[i])));
  } else {
    const auto& source = dl_as_integer(value, length);
    for (int low = 0; low < length; low += 32)
      target.dl_put(low, dl_chunk(length, low), dl_logic_word{dl_word_of(source, low >> 5), 0});
  }
}

}  // namespace sc_dt
