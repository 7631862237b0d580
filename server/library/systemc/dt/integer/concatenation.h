// Concatenation of integers, their selects and bools.
#pragma once

#include "wide.h"

namespace sc_dt {

class sc_concatref;

// One side of a concatenation: a run of bits in some variable, a constant, or another concatenation.
class dl_piece {
  enum source_type { CONSTANT, SMALL_SIGNED, SMALL_UNSIGNED, WIDE, NESTED };

 public:
  template <class T> explicit dl_piece(const T& x) {
    if constexpr (dl_is<T, __DL_SMALL_PART | __DL_WIDE_PART>) {
      refer(x.m_obj_p, x.m_left, x.m_right);
    } else if constexpr (dl_is<T, __DL_INTEGER_BIT>) {
      refer(x.m_obj_p, x.m_index, x.m_index);
    } else if constexpr (dl_like<T, __DL_SMALL | __DL_WIDE | __DL_CONCAT>) {
      const dl_bare<T>& whole = x;
      refer(&whole, whole.length() - 1, 0);
    } else {
      m_source = CONSTANT;
      m_object = nullptr;
      m_left = m_right = 0;
      m_length = 1;
      m_constant = (bool)x;
    }
  }

  int length() const { return m_length; }
  unsigned get(int low, int count) const;
  void put(int low, int count, unsigned bits) const;

 private:
  template <class T> void refer(const T* object, int left, int right) {
    if constexpr (dl_is<T, __DL_CONCAT>) {
      m_source = NESTED;
      m_object = const_cast<T*>(object);
    } else if constexpr (dl_is<T, __DL_WIDE>) {
      m_source = WIDE;
      m_object = static_cast<dl_wide_value*>(const_cast<T*>(object));
    } else {
      m_source = T::dl_signed ? SMALL_SIGNED : SMALL_UNSIGNED;
      m_object = static_cast<dl_choose<T::dl_signed, sc_int_base, sc_uint_base>*>(const_cast<T*>(object));
    }
    m_left = left;
    m_right = right;
    m_length = (left >= right ? left - right : right - left) + 1;
    m_constant = false;
  }

  void* m_object;
  source_type m_source;
  int m_left, m_right, m_length;
  bool m_constant;
};

// It refers to its operands, so it lasts only as long as the full expression that made it.
class [[deltalens::select]] sc_concatref : public dl_integer<sc_concatref>, public dl_wide_operators::dl_wide_operand {
 public:
  static constexpr int dl_kind = __DL_CONCAT;
  static constexpr bool dl_signed = false;

  template <class A, class B> sc_concatref(const A& high, const B& low) : m_high(high), m_low(low) {}
  sc_concatref(const sc_concatref&) = default;

  template <class T, dl_if<dl_like<T, __DL_ANY>> = 0> sc_concatref& operator=(const T& value) {
    dl_assign_bits(*this, value);
    return *this;
  }
  sc_concatref& operator=(const sc_concatref& other) {
    dl_assign_bits(*this, other);
    return *this;
  }

  int length() const { return m_high.length() + m_low.length(); }
  operator uint64() const { return to_uint64(); }
  sc_unsigned value() const { return sc_unsigned(*this); }

  unsigned dl_word(int index) const {
    const int count = dl_chunk(length(), 32 * index);
    return count > 0 ? dl_get(32 * index, count) : 0;
  }

  unsigned dl_get(int low, int count) const {
    const int below = m_low.length() - low;
    if (below >= count) return m_low.get(low, count);
    if (below <= 0) return m_high.get(-below, count);
    return m_high.get(0, count - below) << below | m_low.get(low, below);
  }

  void dl_put(int low, int count, unsigned bits) const {
    const int below = m_low.length() - low;
    if (below >= count) return m_low.put(low, count, bits);
    if (below <= 0) return m_high.put(-below, count, bits);
    m_low.put(low, below, bits);
    m_high.put(0, count - below, bits >> below);
  }

 private:
  dl_piece m_high, m_low;
};

inline unsigned dl_piece::get(int low, int count) const {
  switch (m_source) {
    case SMALL_SIGNED:
      return (unsigned)(static_cast<sc_int_base*>(m_object)->m_val >> (m_right + low)) & dl_mask(count);
    case SMALL_UNSIGNED:
      return (unsigned)(static_cast<sc_uint_base*>(m_object)->m_val >> (m_right + low)) & dl_mask(count);
    case WIDE: return dl_read_part(*static_cast<dl_wide_value*>(m_object), m_left, m_right, low, count);
    case NESTED: return static_cast<sc_concatref*>(m_object)->dl_get(low, count);
    default: return m_constant;
  }
}

inline void dl_piece::put(int low, int count, unsigned bits) const {
  switch (m_source) {
    case SMALL_SIGNED: return static_cast<sc_int_base*>(m_object)->dl_insert(m_right + low, count, bits);
    case SMALL_UNSIGNED: return static_cast<sc_uint_base*>(m_object)->dl_insert(m_right + low, count, bits);
    case WIDE: return dl_write_part(*static_cast<dl_wide_value*>(m_object), m_left, m_right, low, count, bits);
    case NESTED: return static_cast<sc_concatref*>(m_object)->dl_put(low, count, bits);
    default: return dl_error("assignment failed", "a bool in a concatenation cannot be assigned");
  }
}

// Whatever is no SystemC integer joins as one bit.
template <class A, class B>
constexpr bool dl_integer_concatenation = dl_pair<A, B, __DL_SYSTEMC_INTEGER, __DL_NATIVE | __DL_BIT>;

template <class A, class B, dl_if<dl_integer_concatenation<A, B>> = 0>
inline sc_concatref operator,(const A& high, const B& low) {
  return sc_concatref(high, low);
}
template <class A, class B, dl_if<dl_integer_concatenation<A, B>> = 0>
inline sc_concatref concat(const A& high, const B& low) {
  return sc_concatref(high, low);
}

}  // namespace sc_dt
