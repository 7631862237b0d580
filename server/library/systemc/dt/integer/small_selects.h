// Bit and part selects of sc_int and sc_uint. `Owner` is sc_int_base or sc_uint_base.
#pragma once

#include "interface.h"

namespace sc_dt {

template <class Owner> class dl_small_bit_r : public dl_integer_bit<dl_small_bit_r<Owner>> {
 public:
  dl_small_bit_r(const Owner* owner, int index) : m_obj_p(const_cast<Owner*>(owner)), m_index(index) {}
  operator uint64() const { return (uint64)m_obj_p->m_val >> m_index & 1; }

  Owner* m_obj_p;
  int m_index;
};

template <class Owner> class [[deltalens::select]] dl_small_bit : public dl_small_bit_r<Owner> {
 public:
  dl_small_bit(const Owner* owner, int index) : dl_small_bit_r<Owner>(owner, index) {}
  dl_small_bit(const dl_small_bit&) = default;

  dl_small_bit& operator=(bool bit) {
    this->m_obj_p->dl_insert(this->m_index, 1, bit);
    return *this;
  }
  dl_small_bit& operator=(const dl_small_bit& other) { return *this = other.to_bool(); }
  dl_small_bit& operator&=(bool bit) { return *this = this->to_bool() & bit; }
  dl_small_bit& operator|=(bool bit) { return *this = this->to_bool() | bit; }
  dl_small_bit& operator^=(bool bit) { return *this = this->to_bool() != bit; }

  void scan(std::istream& is = std::cin) {
    bool bit;
    is >> bit;
    *this = bit;
  }
};

// A part select is unsigned, whatever its owner is.
template <class Owner> class dl_small_part_r : public dl_integer<dl_small_part_r<Owner>> {
 public:
  static constexpr int dl_kind = __DL_SMALL_PART;
  static constexpr bool dl_signed = false;

  dl_small_part_r(const Owner* owner, int left, int right)
      : m_obj_p(const_cast<Owner*>(owner)), m_left(left), m_right(right) {}

  operator uint64() const { return (uint64)m_obj_p->m_val >> m_right & ~0ULL >> (63 - m_left + m_right); }
  int length() const { return m_left - m_right + 1; }
  unsigned dl_word(int index) const { return index < 2 ? (unsigned)((uint64) * this >> 32 * index) : 0; }

  Owner* m_obj_p;
  int m_left;
  int m_right;
};

template <class Owner> class [[deltalens::select]] dl_small_part : public dl_small_part_r<Owner> {
 public:
  dl_small_part(const Owner* owner, int left, int right) : dl_small_part_r<Owner>(owner, left, right) {}
  dl_small_part(const dl_small_part&) = default;

  template <class T, dl_if<dl_like<T, __DL_ANY>> = 0> dl_small_part& operator=(const T& value) {
    const int length = this->m_left - this->m_right + 1;
    this->m_obj_p->dl_insert(this->m_right, length, dl_low64(value, length));
    return *this;
  }
  dl_small_part& operator=(const dl_small_part& other) { return *this = (uint64)other; }

  void scan(std::istream& is = std::cin) {
    std::string text;
    is >> text;
    *this = text.c_str();
  }
};

typedef dl_small_bit_r<sc_int_base> sc_int_bitref_r;
typedef dl_small_bit<sc_int_base> sc_int_bitref;
typedef dl_small_part_r<sc_int_base> sc_int_subref_r;
typedef dl_small_part<sc_int_base> sc_int_subref;
typedef dl_small_bit_r<sc_uint_base> sc_uint_bitref_r;
typedef dl_small_bit<sc_uint_base> sc_uint_bitref;
typedef dl_small_part_r<sc_uint_base> sc_uint_subref_r;
typedef dl_small_part<sc_uint_base> sc_uint_subref;

}  // namespace sc_dt
