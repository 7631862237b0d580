// The operators of vectors. An operand that is no vector first takes the length of the other.
#pragma once

#include "selects.h"

namespace sc_dt {

template <class A, class B> inline sc_lv_base dl_vector_beside(const A& x, const B& other) {
  if constexpr (dl_is<A, __DL_VECTOR>) {
    return sc_lv_base(x.back_cast());
  } else if constexpr (dl_like<A, __DL_VECTOR>) {
    return sc_lv_base(dl_open(x));
  } else {
    sc_lv_base vector(dl_vector_beside(other, x).length());
    dl_assign_vector(vector, x);
    return vector;
  }
}

// The left operand of a bitwise operator. Of two vectors, the shorter one is extended by zeros.
template <class A, class B> inline sc_lv_base dl_bitwise_operand(const A& x, const B& other) {
  if constexpr (dl_is<A, __DL_VECTOR> && dl_is<B, __DL_VECTOR>)
    return sc_lv_base(x.back_cast(), sc_max(x.back_cast().length(), other.back_cast().length()), __DL_EXACT);
  else return dl_vector_beside(x, other);
}

template <class A, class B> inline bool dl_same_bits(const A& a, const B& b) {
  const int length = a.length();
  if (length != b.length()) return false;
  unsigned difference = 0;
  for (int low = 0; low < length; low += 32) {
    const dl_logic_word x = a.dl_get(low, dl_chunk(length, low)), y = b.dl_get(low, dl_chunk(length, low));
    difference |= (x.data ^ y.data) | (x.control ^ y.control);
  }
  return difference == 0;
}

namespace dl_vector_operators {

template <class A, class B>
constexpr bool dl_vector_pair = dl_pair<A, B, __DL_VECTOR, __DL_INTEGER | __DL_TEXT> ||
                                (dl_is<A, __DL_VECTOR> && dl_is_bit_array<B>) ||
                                (dl_is<B, __DL_VECTOR> && dl_is_bit_array<A>);

template <class A, class B, dl_if<dl_vector_pair<A, B>> = 0> inline sc_lv_base operator&(const A& a, const B& b) {
  return dl_bitwise_operand(a, b) &= b;
}
template <class A, class B, dl_if<dl_vector_pair<A, B>> = 0> inline sc_lv_base operator|(const A& a, const B& b) {
  return dl_bitwise_operand(a, b) |= b;
}
template <class A, class B, dl_if<dl_vector_pair<A, B>> = 0> inline sc_lv_base operator^(const A& a, const B& b) {
  return dl_bitwise_operand(a, b) ^= b;
}
template <class X> inline sc_lv_base operator~(const sc_proxy<X>& x) { return sc_lv_base(x).b_not(); }

// A shift to the left loses no bits.
template <class X> inline sc_lv_base operator<<(const sc_proxy<X>& x, int bits) {
  return sc_lv_base(x.back_cast(), x.back_cast().length() + sc_max(bits, 0), __DL_EXACT) <<= bits;
}
template <class X> inline sc_lv_base operator>>(const sc_proxy<X>& x, int bits) { return sc_lv_base(x) >>= bits; }

template <class A, class B, dl_if<dl_vector_pair<A, B>> = 0> inline bool operator==(const A& a, const B& b) {
  if constexpr (dl_is<A, __DL_VECTOR> && dl_is<B, __DL_VECTOR>) return dl_same_bits(a.back_cast(), b.back_cast());
  else return dl_same_bits(dl_vector_beside(a, b), dl_vector_beside(b, a));
}
template <class A, class B, dl_if<dl_vector_pair<A, B>> = 0> inline bool operator!=(const A& a, const B& b) {
  return !(a == b);
}

}  // namespace dl_vector_operators

template <class X> inline sc_lv_base lrotate(const sc_proxy<X>& x, int bits) { return sc_lv_base(x).lrotate(bits); }
template <class X> inline sc_lv_base rrotate(const sc_proxy<X>& x, int bits) { return sc_lv_base(x).rrotate(bits); }
template <class X> inline sc_lv_base reverse(const sc_proxy<X>& x) { return sc_lv_base(x).reverse(); }

}  // namespace sc_dt
