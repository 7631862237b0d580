// sc_int<W> and sc_uint<W>. Each operation is spelt out with W as a constant, so that it is one call at run time and
// one term for the solver.
#pragma once

#include "small.h"

namespace sc_dt {

// Besides native integers and those of the same signedness. More would make `c ? a : b` ambiguous in valid programs.
constexpr int __DL_IMPLICIT_TO_SMALL = __DL_FLOATING | __DL_TEXT | __DL_SMALL_PART | __DL_INTEGER_BIT | __DL_WIDE | __DL_WIDE_PART |
                                     __DL_CONCAT | __DL_GENERIC | __DL_VECTOR;

template <int W> class [[deltalens::integer, deltalens::fixed_width]] sc_int : public sc_int_base {
  static constexpr int SPARE = (64 - W) & 63;
  template <class T> static constexpr bool implicit = dl_is<T, __DL_IMPLICIT_TO_SMALL> || __dl_is_base_of<sc_int_base, T>;

 public:
  sc_int() : sc_int_base(0, W, __DL_EXACT) {
    if constexpr (W < 1 || W > 64) dl_initialise(W, 0);
  }
  sc_int(const sc_int&) = default;
  template <class T, dl_if<dl_is<T, __DL_NATIVE>> = 0>
  sc_int(T value) : sc_int_base((int64)((uint64)value << SPARE) >> SPARE, W, __DL_EXACT) {}
  template <class T, dl_if<implicit<T>> = 0>
  sc_int(const T& value) : sc_int_base((int64)(dl_low64(value, W) << SPARE) >> SPARE, W, __DL_EXACT) {}
  template <class T, dl_if<dl_like<T, __DL_ANY> && !dl_is<T, __DL_NATIVE> && !implicit<T>> = 0, class = void>
  explicit sc_int(const T& value) : sc_int_base((int64)(dl_low64(value, W) << SPARE) >> SPARE, W, __DL_EXACT) {}

  sc_int& operator=(const sc_int& other) {
    m_val = other.m_val;
    return *this;
  }
  template <class T, dl_if<dl_is<T, __DL_NATIVE>> = 0> sc_int& operator=(T value) {
    m_val = (int64)((uint64)value << SPARE) >> SPARE;
    return *this;
  }
  template <class T, dl_if<dl_like<T, __DL_ANY> && !dl_is<T, __DL_NATIVE>> = 0> sc_int& operator=(const T& value) {
    if constexpr (dl_is<T, __DL_SMALL>) m_val = (int64)((uint64)value.m_val << SPARE) >> SPARE;
    else m_val = (int64)(dl_low64(value, W) << SPARE) >> SPARE;
    return *this;
  }

  sc_int& operator+=(int64 other) {
    m_val = (int64)(((uint64)m_val + other) << SPARE) >> SPARE;
    return *this;
  }
  sc_int& operator-=(int64 other) {
    m_val = (int64)(((uint64)m_val - other) << SPARE) >> SPARE;
    return *this;
  }
  sc_int& operator*=(int64 other) {
    m_val = (int64)(((uint64)m_val * other) << SPARE) >> SPARE;
    return *this;
  }
  sc_int& operator<<=(int64 other) {
    m_val = (int64)(((uint64)m_val << other) << SPARE) >> SPARE;
    return *this;
  }
  sc_int& operator|=(int64 other) {
    m_val = (int64)(((uint64)m_val | other) << SPARE) >> SPARE;
    return *this;
  }
  sc_int& operator^=(int64 other) {
    m_val = (int64)(((uint64)m_val ^ other) << SPARE) >> SPARE;
    return *this;
  }
  sc_int& operator/=(int64 other) {
    m_val = (int64)((uint64)(m_val / other) << SPARE) >> SPARE;
    return *this;
  }
  sc_int& operator%=(int64 other) {
    m_val %= other;
    return *this;
  }
  sc_int& operator&=(int64 other) {
    m_val = (int64)(((uint64)m_val & other) << SPARE) >> SPARE;
    return *this;
  }
  sc_int& operator>>=(int64 other) {
    m_val >>= other;
    return *this;
  }
  sc_int& operator++() {
    m_val = (int64)(((uint64)m_val + 1) << SPARE) >> SPARE;
    return *this;
  }
  sc_int operator++(int) {
    const sc_int before(*this);
    m_val = (int64)(((uint64)m_val + 1) << SPARE) >> SPARE;
    return before;
  }
  sc_int& operator--() {
    m_val = (int64)(((uint64)m_val - 1) << SPARE) >> SPARE;
    return *this;
  }
  sc_int operator--(int) {
    const sc_int before(*this);
    m_val = (int64)(((uint64)m_val - 1) << SPARE) >> SPARE;
    return before;
  }
};

template <int W> class [[deltalens::integer, deltalens::fixed_width]] sc_uint : public sc_uint_base {
  static constexpr uint64 MASK = ~0ULL >> ((64 - W) & 63);
  template <class T>
  static constexpr bool implicit = dl_is<T, __DL_IMPLICIT_TO_SMALL> || __dl_is_base_of<sc_uint_base, T>;

 public:
  sc_uint() : sc_uint_base(0, W, __DL_EXACT) {
    if constexpr (W < 1 || W > 64) dl_initialise(W, 0);
  }
  sc_uint(const sc_uint&) = default;
  template <class T, dl_if<dl_is<T, __DL_NATIVE>> = 0>
  sc_uint(T value) : sc_uint_base((uint64)value & MASK, W, __DL_EXACT) {}
  template <class T, dl_if<implicit<T>> = 0>
  sc_uint(const T& value) : sc_uint_base(dl_low64(value, W) & MASK, W, __DL_EXACT) {}
  template <class T, dl_if<dl_like<T, __DL_ANY> && !dl_is<T, __DL_NATIVE> && !implicit<T>> = 0, class = void>
  explicit sc_uint(const T& value) : sc_uint_base(dl_low64(value, W) & MASK, W, __DL_EXACT) {}

  sc_uint& operator=(const sc_uint& other) {
    m_val = other.m_val;
    return *this;
  }
  template <class T, dl_if<dl_is<T, __DL_NATIVE>> = 0> sc_uint& operator=(T value) {
    m_val = (uint64)value & MASK;
    return *this;
  }
  template <class T, dl_if<dl_like<T, __DL_ANY> && !dl_is<T, __DL_NATIVE>> = 0> sc_uint& operator=(const T& value) {
    if constexpr (dl_is<T, __DL_SMALL>) m_val = (uint64)value.m_val & MASK;
    else m_val = dl_low64(value, W) & MASK;
    return *this;
  }

  sc_uint& operator+=(uint64 other) {
    m_val = (m_val + other) & MASK;
    return *this;
  }
  sc_uint& operator-=(uint64 other) {
    m_val = (m_val - other) & MASK;
    return *this;
  }
  sc_uint& operator*=(uint64 other) {
    m_val = (m_val * other) & MASK;
    return *this;
  }
  sc_uint& operator<<=(uint64 other) {
    m_val = (m_val << other) & MASK;
    return *this;
  }
  sc_uint& operator|=(uint64 other) {
    m_val = (m_val | other) & MASK;
    return *this;
  }
  sc_uint& operator^=(uint64 other) {
    m_val = (m_val ^ other) & MASK;
    return *this;
  }
  sc_uint& operator/=(uint64 other) {
    m_val = (m_val / other) & MASK;
    return *this;
  }
  sc_uint& operator%=(uint64 other) {
    m_val %= other;
    return *this;
  }
  sc_uint& operator&=(uint64 other) {
    m_val &= other;
    return *this;
  }
  sc_uint& operator>>=(uint64 other) {
    m_val >>= other;
    return *this;
  }
  sc_uint& operator++() {
    m_val = (m_val + 1) & MASK;
    return *this;
  }
  sc_uint operator++(int) {
    const sc_uint before(*this);
    m_val = (m_val + 1) & MASK;
    return before;
  }
  sc_uint& operator--() {
    m_val = (m_val - 1) & MASK;
    return *this;
  }
  sc_uint operator--(int) {
    const sc_uint before(*this);
    m_val = (m_val - 1) & MASK;
    return before;
  }
};

}  // namespace sc_dt
