// Bit and part selects of wide integers. `Owner` is sc_signed or sc_unsigned.
#pragma once

#include "interface.h"
#include "wide_value.h"

namespace sc_dt {

// Argument-dependent look-up finds the wide operators through this base, so other expressions never weigh them.
namespace dl_wide_operators {
struct dl_wide_operand {};
}  // namespace dl_wide_operators

// Bits `low` to `low + count` of a part that runs from `right` to `left`, which is backwards where left < right.
inline unsigned dl_read_part(const dl_wide_value& owner, int left, int right, int low, int count) {
  if (left >= right) return dl_extract(owner.m_words, right + low, count);
  return dl_mirror(dl_extract(owner.m_words, right - low - count + 1, count), count);
}

inline void dl_write_part(dl_wide_value& owner, int left, int right, int low, int count, unsigned bits) {
  if (left >= right) owner.dl_put(right + low, count, bits);
  else owner.dl_put(right - low - count + 1, count, dl_mirror(bits, count));
}

// Assigns to a part select or a concatenation. All of the value is read first, since the two may overlap.
template <class Target, class T> inline void dl_assign_bits(Target& target, const T& value) {
  const int length = target.length();
  if (length <= 64) {
    const uint64 bits = dl_low64(value, length);
    target.dl_put(0, dl_chunk(length, 0), (unsigned)bits);
    if (length > 32) target.dl_put(32, length - 32, (unsigned)(bits >> 32));
    return;
  }
  dl_later<sc_unsigned, T> copy(length);
  copy = value;
  for (int low = 0; low < length; low += 32) target.dl_put(low, dl_chunk(length, low), copy.m_words[low >> 5]);
}

template <class Owner> class dl_wide_bit_r : public dl_integer_bit<dl_wide_bit_r<Owner>> {
 public:
  dl_wide_bit_r(const Owner* owner, int index) : m_obj_p(const_cast<Owner*>(owner)), m_index(index) {}
  operator uint64() const { return m_obj_p->m_words[m_index >> 5] >> (m_index & 31) & 1; }

  Owner* m_obj_p;
  int m_index;
};

template <class Owner> class [[deltalens::select]] dl_wide_bit : public dl_wide_bit_r<Owner> {
 public:
  dl_wide_bit(const Owner* owner, int index) : dl_wide_bit_r<Owner>(owner, index) {}
  dl_wide_bit(const dl_wide_bit&) = default;

  dl_wide_bit& operator=(bool bit) {
    this->m_obj_p->dl_put(this->m_index, 1, bit);
    return *this;
  }
  dl_wide_bit& operator=(const dl_wide_bit& other) { return *this = other.to_bool(); }
  dl_wide_bit& operator&=(bool bit) { return *this = this->to_bool() & bit; }
  dl_wide_bit& operator|=(bool bit) { return *this = this->to_bool() | bit; }
  dl_wide_bit& operator^=(bool bit) { return *this = this->to_bool() != bit; }

  void scan(std::istream& is = std::cin) {
    bool bit;
    is >> bit;
    *this = bit;
  }
};

template <class Owner>
class dl_wide_part_r : public dl_integer<dl_wide_part_r<Owner>>, public dl_wide_operators::dl_wide_operand {
 public:
  static constexpr int dl_kind = __DL_WIDE_PART;
  static constexpr bool dl_signed = false;

  dl_wide_part_r(const Owner* owner, int left, int right)
      : m_obj_p(const_cast<Owner*>(owner)), m_left(left), m_right(right) {}

  int length() const { return (m_left >= m_right ? m_left - m_right : m_right - m_left) + 1; }
  unsigned dl_word(int index) const {
    const int count = dl_chunk(length(), 32 * index);
    return count > 0 ? dl_read_part(*m_obj_p, m_left, m_right, 32 * index, count) : 0;
  }

  Owner* m_obj_p;
  int m_left;
  int m_right;
};

template <class Owner> class [[deltalens::select]] dl_wide_part : public dl_wide_part_r<Owner> {
 public:
  dl_wide_part(const Owner* owner, int left, int right) : dl_wide_part_r<Owner>(owner, left, right) {}
  dl_wide_part(const dl_wide_part&) = default;

  template <class T, dl_if<dl_like<T, __DL_ANY>> = 0> dl_wide_part& operator=(const T& value) {
    dl_assign_bits(*this, value);
    return *this;
  }
  dl_wide_part& operator=(const dl_wide_part& other) {
    dl_assign_bits(*this, other);
    return *this;
  }

  void dl_put(int low, int count, unsigned bits) {
    dl_write_part(*this->m_obj_p, this->m_left, this->m_right, low, count, bits);
  }

  void scan(std::istream& is = std::cin) {
    std::string text;
    is >> text;
    *this = text.c_str();
  }
};

typedef dl_wide_bit_r<sc_signed> sc_signed_bitref_r;
typedef dl_wide_bit<sc_signed> sc_signed_bitref;
typedef dl_wide_part_r<sc_signed> sc_signed_subref_r;
typedef dl_wide_part<sc_signed> sc_signed_subref;
typedef dl_wide_bit_r<sc_unsigned> sc_unsigned_bitref_r;
typedef dl_wide_bit<sc_unsigned> sc_unsigned_bitref;
typedef dl_wide_part_r<sc_unsigned> sc_unsigned_subref_r;
typedef dl_wide_part<sc_unsigned> sc_unsigned_subref;

}  // namespace sc_dt
