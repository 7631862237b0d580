// What every integer, select and concatenation offers: explicit conversions, reductions and streaming.
#pragma once

#include "../number/format.h"
#include "conversion.h"

namespace sc_dt {

class sc_value_base : public dl_datatype {};

// `Self` provides length(), dl_signed, and dl_word(index) as dl_word_of() defines it.
template <class Self> class dl_integer : public sc_value_base {
 public:
  const Self& dl_self() const { return *static_cast<const Self*>(this); }

  int to_int() const { return (int)static_cast<const Self*>(this)->dl_word(0); }
  unsigned to_uint() const { return static_cast<const Self*>(this)->dl_word(0); }
  long to_long() const { return (long)dl_low64(dl_self(), 64); }
  unsigned long to_ulong() const { return dl_low64(dl_self(), 64); }
  int64 to_int64() const { return (int64)dl_low64(dl_self(), 64); }
  uint64 to_uint64() const { return dl_low64(dl_self(), 64); }
  double to_double() const {
    if (dl_self().length() > 64) return dl_integer_value(dl_self()).to_double();
    return Self::dl_signed ? (double)to_int64() : (double)to_uint64();
  }

  bool and_reduce() const {
    bool all = true;
    for (int low = 0, length = dl_self().length(); low < length; low += 32)
      all &= dl_used_bits(low) == dl_mask(dl_chunk(length, low));
    return all;
  }
  bool or_reduce() const {
    unsigned any = 0;
    for (int low = 0; low < dl_self().length(); low += 32) any |= dl_used_bits(low);
    return any != 0;
  }
  bool xor_reduce() const {
    unsigned folded = 0;
    for (int low = 0; low < dl_self().length(); low += 32) folded ^= dl_used_bits(low);
    return dl_parity(folded);
  }
  bool nand_reduce() const { return !and_reduce(); }
  bool nor_reduce() const { return !or_reduce(); }
  bool xnor_reduce() const { return !xor_reduce(); }

  std::string to_string(sc_numrep numrep = SC_DEC) const { return dl_text(numrep, __DL_USUAL_PREFIX); }
  std::string to_string(sc_numrep numrep, bool prefix) const {
    return dl_text(numrep, prefix ? __DL_PREFIX : __DL_NO_PREFIX);
  }

  void print(std::ostream& os = std::cout) const {
    // Most printing is plain decimal, which the stream does by itself.
    const auto style =
        os.flags() & (std::ios::hex | std::ios::oct | std::ios::showbase | std::ios::showpos | std::ios::internal);
    if (style || dl_self().length() > 64) os << to_string(sc_io_base(os, SC_DEC), sc_io_show_base(os));
    else if constexpr (Self::dl_signed) os << to_int64();
    else os << to_uint64();
  }

  void scan(std::istream& is = std::cin) {
    std::string text;
    is >> text;
    *static_cast<Self*>(this) = text.c_str();
  }

  int concat_length(bool* = nullptr) const { return dl_self().length(); }
  uint64 concat_get_uint64() const {
    return dl_self().length() >= 64 ? to_uint64() : to_uint64() & ~(~0ULL << dl_self().length());
  }

 private:
  unsigned dl_used_bits(int low) const {
    return dl_self().dl_word(low >> 5) & dl_mask(dl_chunk(dl_self().length(), low));
  }

  std::string dl_text(sc_numrep numrep, dl_prefix prefix) const {
    const int length = dl_self().length();
    return dl_format(dl_integer_value(dl_self()), numrep, prefix, SC_F, dl_layout{length, length, Self::dl_signed});
  }
};

// What a bit select of any integer offers. `Self` converts to uint64.
template <class Self> class dl_integer_bit : public dl_integer<Self> {
 public:
  static constexpr int dl_kind = __DL_INTEGER_BIT;
  static constexpr bool dl_signed = false;

  int length() const { return 1; }
  bool to_bool() const { return (uint64) * static_cast<const Self*>(this) != 0; }
  bool operator!() const { return !to_bool(); }
  bool operator~() const { return !to_bool(); }
  unsigned dl_word(int index) const { return index == 0 && to_bool(); }
  void print(std::ostream& os = std::cout) const { os << to_bool(); }
};

template <class Self> inline std::ostream& operator<<(std::ostream& os, const dl_integer<Self>& x) {
  x.dl_self().print(os);
  return os;
}

template <class T, dl_if<dl_is<T, __DL_SYSTEMC_INTEGER | __DL_VECTOR | __DL_LOGIC | __DL_BIT | __DL_FIXED | __DL_FIXED_BIT>> = 0>
inline std::istream& operator>>(std::istream& is, const T& x) {
  // Selects are temporaries, so one signature takes them and variables alike.
  const_cast<T&>(x).scan(is);
  return is;
}

template <class T> inline auto and_reduce(const T& x) -> decltype(x.and_reduce()) { return x.and_reduce(); }
template <class T> inline auto nand_reduce(const T& x) -> decltype(x.nand_reduce()) { return x.nand_reduce(); }
template <class T> inline auto or_reduce(const T& x) -> decltype(x.or_reduce()) { return x.or_reduce(); }
template <class T> inline auto nor_reduce(const T& x) -> decltype(x.nor_reduce()) { return x.nor_reduce(); }
template <class T> inline auto xor_reduce(const T& x) -> decltype(x.xor_reduce()) { return x.xor_reduce(); }
template <class T> inline auto xnor_reduce(const T& x) -> decltype(x.xnor_reduce()) { return x.xnor_reduce(); }

}  // namespace sc_dt
