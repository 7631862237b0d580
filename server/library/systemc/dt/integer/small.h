// sc_int_base and sc_uint_base: integers of up to 64 bits whose length is known at run time.
#pragma once

#include "../context.h"
#include "small_selects.h"

namespace sc_dt {

// `Value` is int64 or uint64. The value is always extended to 64 bits, so reading it costs nothing.
template <class Self, class Value> class dl_small : public dl_integer<Self> {
 public:
  static constexpr int dl_kind = __DL_SMALL;
  static constexpr bool dl_signed = __dl_is_signed<Value>;

  operator Value() const { return m_val; }
  Value value() const { return m_val; }
  int length() const { return m_len; }

  int to_int() const { return (int)m_val; }
  unsigned to_uint() const { return (unsigned)m_val; }
  long to_long() const { return (long)m_val; }
  unsigned long to_ulong() const { return (unsigned long)m_val; }
  int64 to_int64() const { return (int64)m_val; }
  uint64 to_uint64() const { return (uint64)m_val; }
  double to_double() const { return (double)m_val; }
  long long_low() const { return (long)(m_val & UINT64_32ONES); }
  long long_high() const { return (long)(m_val >> 32 & UINT64_32ONES); }

  bool test(int index) const { return m_val >> index & 1; }
  void set(int index, bool bit = true) { dl_insert(index, 1, bit); }

  dl_small_bit<Self> operator[](int index) const {
    if ((unsigned)index >= (unsigned)m_len) dl_bit_out_of_bounds(dl_name(), index, m_len);
    return dl_small_bit<Self>(static_cast<const Self*>(this), index);
  }
  dl_small_bit<Self> bit(int index) const { return (*this)[index]; }

  dl_small_part<Self> range(int left, int right) const {
    if (right < 0 || left >= m_len || left < right)
      dl_fail("out of bounds", dl_name(), " part selection: left = %, right = % violates % >= left >= right >= 0", left,
              right, m_len - 1);
    return dl_small_part<Self>(static_cast<const Self*>(this), left, right);
  }
  dl_small_part<Self> operator()(int left, int right) const { return range(left, right); }

  Self& operator+=(Value other) { return dl_assign((uint64)m_val + other); }
  Self& operator-=(Value other) { return dl_assign((uint64)m_val - other); }
  Self& operator*=(Value other) { return dl_assign((uint64)m_val * other); }
  Self& operator/=(Value other) { return dl_assign(m_val / other); }
  Self& operator%=(Value other) { return dl_assign(m_val % other); }
  Self& operator&=(Value other) { return dl_assign(m_val & other); }
  Self& operator|=(Value other) { return dl_assign(m_val | other); }
  Self& operator^=(Value other) { return dl_assign(m_val ^ other); }
  Self& operator<<=(Value other) { return dl_assign((uint64)m_val << other); }
  Self& operator>>=(Value other) { return dl_assign(m_val >> other); }
  Self& operator++() { return dl_assign((uint64)m_val + 1); }
  Self& operator--() { return dl_assign((uint64)m_val - 1); }
  Self operator++(int) {
    const Self before(this->dl_self());
    ++*this;
    return before;
  }
  Self operator--(int) {
    const Self before(this->dl_self());
    --*this;
    return before;
  }

  unsigned dl_word(int index) const { return index == 0 ? (unsigned)m_val : dl_word_of(m_val, index); }

  Self& dl_assign(uint64 bits) {
    m_val = (Value)(bits << (64 - m_len)) >> (64 - m_len);
    return *static_cast<Self*>(this);
  }

  void dl_insert(int low, int count, uint64 bits) {
    const uint64 mask = ~0ULL >> (64 - count) << low;
    bits = ((uint64)m_val & ~mask) | (bits << low & mask);
    if constexpr (dl_signed) m_val = (Value)(bits << (64 - m_len)) >> (64 - m_len);
    else m_val = bits;
  }

  [[deltalens::value]] Value m_val;
  [[deltalens::length]] int m_len;

 protected:
  static const char* dl_name() { return dl_signed ? "sc_int[_base]" : "sc_uint[_base]"; }

  void dl_initialise(int length, uint64 bits) {
    if (length < 1 || length > 64)
      dl_fail("out of bounds", dl_name(), " initialization: length = % violates 1 <= length <= 64", length);
    m_len = length;
    dl_assign(bits);
  }
};

// The kinds that have a length of their own.
constexpr int __DL_SIZED = __DL_SYSTEMC_INTEGER | __DL_VECTOR | __DL_GENERIC;

template <class T> inline int dl_length_of(const T& x) {
  if constexpr (dl_is<T, __DL_GENERIC>) return x->length();
  else return x.length();
}

class [[deltalens::integer, deltalens::signed]] sc_int_base : public dl_small<sc_int_base, int64> {
 public:
  explicit sc_int_base(int length = sc_length_param().len()) { dl_initialise(length, 0); }
  sc_int_base(int64 value, int length) { dl_initialise(length, value); }
  sc_int_base(const sc_int_base&) = default;
  template <class T, dl_if<dl_is<T, __DL_SIZED>> = 0> explicit sc_int_base(const T& value) {
    dl_initialise(dl_length_of(value), dl_low64(value, dl_length_of(value)));
  }

  sc_int_base& operator=(const sc_int_base& other) { return dl_assign(other.m_val); }
  template <class T, dl_if<dl_like<T, __DL_ANY>> = 0> sc_int_base& operator=(const T& value) {
    return dl_assign(dl_low64(value, m_len));
  }

 protected:
  sc_int_base(int64 value, int length, dl_exact_tag) {
    m_val = value;
    m_len = length;
  }
};

class [[deltalens::integer]] sc_uint_base : public dl_small<sc_uint_base, uint64> {
 public:
  explicit sc_uint_base(int length = sc_length_param().len()) { dl_initialise(length, 0); }
  sc_uint_base(uint64 value, int length) { dl_initialise(length, value); }
  sc_uint_base(const sc_uint_base&) = default;
  template <class T, dl_if<dl_is<T, __DL_SIZED>> = 0> explicit sc_uint_base(const T& value) {
    dl_initialise(dl_length_of(value), dl_low64(value, dl_length_of(value)));
  }

  sc_uint_base& operator=(const sc_uint_base& other) { return dl_assign(other.m_val); }
  template <class T, dl_if<dl_like<T, __DL_ANY>> = 0> sc_uint_base& operator=(const T& value) {
    return dl_assign(dl_low64(value, m_len));
  }

 protected:
  sc_uint_base(uint64 value, int length, dl_exact_tag) {
    m_val = value;
    m_len = length;
  }
};

// A signal or a port reaches these in one conversion, where the built-in comparisons would take two.
#define __DL_SMALL_COMPARISON(op)                                                                        \
  inline bool operator op(const sc_int_base& a, const sc_int_base& b) { return a.m_val op b.m_val; }   \
  inline bool operator op(const sc_uint_base& a, const sc_uint_base& b) { return a.m_val op b.m_val; }

__DL_SMALL_COMPARISON(==)
__DL_SMALL_COMPARISON(!=)
__DL_SMALL_COMPARISON(<)
__DL_SMALL_COMPARISON(<=)
__DL_SMALL_COMPARISON(>)
__DL_SMALL_COMPARISON(>=)

#undef __DL_SMALL_COMPARISON

}  // namespace sc_dt
