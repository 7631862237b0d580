// Integers of any length: sc_signed and sc_unsigned, and sc_bigint<W> and sc_biguint<W> on top of them.
#pragma once

#include "small.h"
#include "wide_selects.h"

namespace sc_dt {

template <class T> inline dl_choose<__dl_is_signed<T>, sc_signed, sc_unsigned> dl_widen_native(T x) {
  dl_choose<__dl_is_signed<T>, sc_signed, sc_unsigned> wide(8 * (int)sizeof(T));
  wide.m_words[0] = (unsigned)x;
  if constexpr (sizeof(T) > 4) wide.m_words[1] = (unsigned)(x >> 32);
  if constexpr (sizeof(T) > 8) wide.m_words[2] = (unsigned)(x >> 64), wide.m_words[3] = (unsigned)(x >> 96);
  return wide;
}

// An integer operand as a wide one of its own length and signedness.
template <class T> inline decltype(auto) dl_widen(const T& x) {
  if constexpr (dl_is<T, __DL_WIDE>) {
    return x;
  } else if constexpr (!dl_is<T, __DL_ANY>) {
    if constexpr (dl_like<T, __DL_WIDE>) return dl_open(x);
    else return dl_widen(dl_open(x));
  } else if constexpr (dl_is<T, __DL_SMALL | __DL_WIDE_PART | __DL_CONCAT>) {
    return dl_choose<T::dl_signed, sc_signed, sc_unsigned>(x);
  } else if constexpr (dl_is<T, __DL_SMALL_PART | __DL_INTEGER_BIT>) {
    return dl_widen((uint64)x);
  } else {
    return dl_widen_native(+x);
  }
}

// A negative count shifts nothing.
template <class T> inline int dl_shift_count(const T& count) {
  const int64 bits = (int64)dl_low64(count, 64);
  return bits < 0 ? 0 : bits > 0x3fffffff ? 0x3fffffff : (int)bits;
}

template <class Self, bool Signed>
class dl_wide : public dl_integer<Self>, public dl_wide_operators::dl_wide_operand, public dl_wide_value {
 public:
  static constexpr int dl_kind = __DL_WIDE;
  static constexpr bool dl_signed = Signed;

  dl_wide(int length, unsigned* room) : dl_wide_value(length, Signed, room) {}

  dl_wide_bit<Self> operator[](int index) const {
    if ((unsigned)index >= (unsigned)m_len) dl_bit_out_of_bounds(dl_name(), index, m_len);
    return dl_wide_bit<Self>(static_cast<const Self*>(this), index);
  }
  dl_wide_bit<Self> bit(int index) const { return (*this)[index]; }

  dl_wide_part<Self> range(int left, int right) const {
    if ((unsigned)left >= (unsigned)m_len || (unsigned)right >= (unsigned)m_len)
      dl_fail("out of bounds", dl_name(),
              " part selection: left = %, right = %\n  violates either (% >= left >= 0) or (% >= right >= 0)", left,
              right, m_len - 1, m_len - 1);
    return dl_wide_part<Self>(static_cast<const Self*>(this), left, right);
  }
  dl_wide_part<Self> operator()(int left, int right) const { return range(left, right); }

  bool test(int index) const { return dl_word_at(index) & 1; }
  void set(int index, bool bit = true) {
    if (index >= 0 && index < m_len) dl_put(index, 1, bit);
  }
  void clear(int index) { set(index, false); }
  void invert(int index) { set(index, !test(index)); }
  void reverse() { *static_cast<Self*>(this) = Self(range(0, m_len - 1)); }

  sc_digit* get_raw() const { return m_words; }
  void get_packed_rep(sc_digit* words) const {
    for (int i = 0; i < m_count; ++i) words[i] = m_words[i];
  }
  void set_packed_rep(const sc_digit* words) {
    for (int i = 0; i < m_count; ++i) m_words[i] = words[i];
    dl_extend();
  }

  void dump(std::ostream& os = std::cout) const {
    os << "width = " << std::to_string(m_len) << "\nvalue = " << this->to_string() << "\nbits  = ";
    for (int i = m_len - 1; i >= 0; --i) os << "01"[test(i)] << (i % 4 ? "" : " ");
    os << std::endl;
  }

  template <class T> Self& operator+=(const T& other) {
    dl_add(*this, dl_widen(other));
    return *static_cast<Self*>(this);
  }
  template <class T> Self& operator-=(const T& other) {
    dl_subtract(*this, dl_widen(other));
    return *static_cast<Self*>(this);
  }
  template <class T> Self& operator*=(const T& other) {
    dl_multiply(*this, dl_widen(other));
    return *static_cast<Self*>(this);
  }
  template <class T> Self& operator/=(const T& other) {
    dl_divide(*this, dl_widen(other));
    return *static_cast<Self*>(this);
  }
  template <class T> Self& operator%=(const T& other) {
    dl_remainder(*this, dl_widen(other));
    return *static_cast<Self*>(this);
  }
  template <class T> Self& operator&=(const T& other) {
    dl_and(*this, dl_widen(other));
    return *static_cast<Self*>(this);
  }
  template <class T> Self& operator|=(const T& other) {
    dl_or(*this, dl_widen(other));
    return *static_cast<Self*>(this);
  }
  template <class T> Self& operator^=(const T& other) {
    dl_xor(*this, dl_widen(other));
    return *static_cast<Self*>(this);
  }
  template <class T> Self& operator<<=(const T& count) {
    dl_shift_left(*this, dl_shift_count(count));
    return *static_cast<Self*>(this);
  }
  template <class T> Self& operator>>=(const T& count) {
    dl_shift_right(*this, dl_shift_count(count));
    return *static_cast<Self*>(this);
  }
  Self& operator++() { return *this += 1; }
  Self& operator--() { return *this -= 1; }
  Self operator++(int) {
    const Self before(this->dl_self());
    *this += 1;
    return before;
  }
  Self operator--(int) {
    const Self before(this->dl_self());
    *this -= 1;
    return before;
  }

  template <class T> void dl_assign(const T& value) {
    if constexpr (dl_is<T, __DL_WIDE>) {
      dl_copy(value);
    } else if constexpr (dl_is<T, __DL_GENERIC> && Signed) {
      value->to_sc_signed(*static_cast<Self*>(this));
    } else if constexpr (dl_is<T, __DL_WIDE_PART | __DL_CONCAT>) {
      // These may be made of this very number, so all is read before anything is written.
      if (m_count <= 2) return dl_set64(dl_low64(value, m_len));
      dl_wide_value copy(m_len, Signed, nullptr);
      for (int i = 0; i < m_count; ++i) copy.m_words[i] = value.dl_word(i);
      dl_copy(copy);
    } else {
      const auto& source = dl_as_integer(value, m_len);
      for (int i = 0; i < m_count; ++i) m_words[i] = dl_word_of(source, i);
      dl_extend();
    }
  }

 private:
  static const char* dl_name() { return Signed ? "sc_bigint" : "sc_biguint/sc_unsigned"; }
};

class [[deltalens::signed]] sc_signed : public dl_wide<sc_signed, true> {
 public:
  explicit sc_signed(int length = sc_length_param().len()) : dl_wide(length, nullptr) {}
  sc_signed(const sc_signed& other) : dl_wide(other.m_len, nullptr) { dl_copy(other); }
  template <class T, dl_if<dl_is<T, __DL_WIDE>> = 0>
  sc_signed(const T& other) : dl_wide(other.m_len + !T::dl_signed, nullptr) {
    dl_copy(other);
  }
  template <class T, dl_if<dl_is<T, __DL_SIZED & ~__DL_WIDE>> = 0, class = void>
  explicit sc_signed(const T& value) : dl_wide(dl_length_of(value), nullptr) {
    dl_assign(value);
  }

  sc_signed& operator=(const sc_signed& other) {
    dl_copy(other);
    return *this;
  }
  template <class T, dl_if<dl_like<T, __DL_ANY>> = 0> sc_signed& operator=(const T& value) {
    dl_assign(value);
    return *this;
  }

 protected:
  sc_signed(int length, unsigned* room) : dl_wide(length, room) {}
};

class sc_unsigned : public dl_wide<sc_unsigned, false> {
 public:
  explicit sc_unsigned(int length = sc_length_param().len()) : dl_wide(length, nullptr) {}
  sc_unsigned(const sc_unsigned& other) : dl_wide(other.m_len, nullptr) { dl_copy(other); }
  template <class T, dl_if<dl_is<T, __DL_WIDE | __DL_WIDE_PART | __DL_CONCAT>> = 0>
  sc_unsigned(const T& value) : dl_wide(value.length(), nullptr) {
    dl_assign(value);
  }
  template <class T, dl_if<dl_is<T, __DL_SIZED & ~(__DL_WIDE | __DL_WIDE_PART | __DL_CONCAT)>> = 0, class = void>
  explicit sc_unsigned(const T& value) : dl_wide(dl_length_of(value), nullptr) {
    dl_assign(value);
  }

  sc_unsigned& operator=(const sc_unsigned& other) {
    dl_copy(other);
    return *this;
  }
  template <class T, dl_if<dl_like<T, __DL_ANY>> = 0> sc_unsigned& operator=(const T& value) {
    dl_assign(value);
    return *this;
  }

 protected:
  sc_unsigned(int length, unsigned* room) : dl_wide(length, room) {}
};

constexpr int __DL_IMPLICIT_TO_WIDE = __DL_NATIVE | __DL_FLOATING | __DL_TEXT | __DL_SIZED;

template <int W> class sc_bigint : public sc_signed {
  unsigned m_room[dl_room<(W + 31) / 32>];

 public:
  sc_bigint() : sc_signed(W, m_room) {}
  sc_bigint(const sc_bigint& other) : sc_signed(W, m_room) { dl_copy(other); }
  template <class T, dl_if<dl_is<T, __DL_IMPLICIT_TO_WIDE>> = 0> sc_bigint(const T& value) : sc_signed(W, m_room) {
    dl_assign(value);
  }
  template <class T, dl_if<dl_like<T, __DL_ANY> && !dl_is<T, __DL_IMPLICIT_TO_WIDE>> = 0, class = void>
  explicit sc_bigint(const T& value) : sc_signed(W, m_room) {
    dl_assign(value);
  }

  sc_bigint& operator=(const sc_bigint& other) {
    dl_copy(other);
    return *this;
  }
  template <class T, dl_if<dl_like<T, __DL_ANY>> = 0> sc_bigint& operator=(const T& value) {
    dl_assign(value);
    return *this;
  }
};

template <int W> class sc_biguint : public sc_unsigned {
  unsigned m_room[dl_room<(W + 31) / 32>];

 public:
  sc_biguint() : sc_unsigned(W, m_room) {}
  sc_biguint(const sc_biguint& other) : sc_unsigned(W, m_room) { dl_copy(other); }
  template <class T, dl_if<dl_is<T, __DL_IMPLICIT_TO_WIDE>> = 0> sc_biguint(const T& value) : sc_unsigned(W, m_room) {
    dl_assign(value);
  }
  template <class T, dl_if<dl_like<T, __DL_ANY> && !dl_is<T, __DL_IMPLICIT_TO_WIDE>> = 0, class = void>
  explicit sc_biguint(const T& value) : sc_unsigned(W, m_room) {
    dl_assign(value);
  }

  sc_biguint& operator=(const sc_biguint& other) {
    dl_copy(other);
    return *this;
  }
  template <class T, dl_if<dl_like<T, __DL_ANY>> = 0> sc_biguint& operator=(const T& value) {
    dl_assign(value);
    return *this;
  }
};

}  // namespace sc_dt
