// The operators of wide integers. A result is long enough to be exact, and signed unless both operands are unsigned.
#pragma once

#include "wide.h"

namespace sc_dt {
namespace dl_wide_operators {

constexpr int __DL_WIDE_OPERAND = __DL_WIDE | __DL_WIDE_PART | __DL_CONCAT;

template <class A, class B> constexpr bool dl_wide_pair = dl_pair<A, B, __DL_WIDE_OPERAND, __DL_INTEGER>;

// As in C++, what is narrower than an int counts as one.
template <class T>
constexpr bool dl_counts_as_signed =
    dl_operand<T>::is_signed ||
    (dl_like<T, __DL_NATIVE> && sizeof(dl_bare<T>) < sizeof(int)) || dl_like<T, __DL_BIT | __DL_FIXED_BIT>;
template <class T> using dl_wide_like = dl_choose<dl_counts_as_signed<T>, sc_signed, sc_unsigned>;
template <class A, class B>
using dl_wide_result = dl_choose<dl_counts_as_signed<A> || dl_counts_as_signed<B>, sc_signed, sc_unsigned>;

// An unsigned operand needs one bit more beside a signed one.
inline int dl_length_beside(const dl_wide_value& x, const dl_wide_value& other) {
  return x.m_len + (other.m_signed && !x.m_signed);
}
inline int dl_common_length(const dl_wide_value& x, const dl_wide_value& y) {
  return sc_max(dl_length_beside(x, y), dl_length_beside(y, x));
}

template <class A, class B, dl_if<dl_wide_pair<A, B>> = 0>
inline dl_wide_result<A, B> operator+(const A& a, const B& b) {
  const dl_wide_value &x = dl_widen(a), &y = dl_widen(b);
  dl_wide_result<A, B> result(dl_common_length(x, y) + 1);
  result.dl_add(x, y);
  return result;
}

template <class A, class B, dl_if<dl_wide_pair<A, B>> = 0> inline sc_signed operator-(const A& a, const B& b) {
  const dl_wide_value &x = dl_widen(a), &y = dl_widen(b);
  sc_signed result(dl_common_length(x, y) + 1);
  result.dl_subtract(x, y);
  return result;
}

template <class A, class B, dl_if<dl_wide_pair<A, B>> = 0>
inline dl_wide_result<A, B> operator*(const A& a, const B& b) {
  const dl_wide_value &x = dl_widen(a), &y = dl_widen(b);
  dl_wide_result<A, B> result(x.m_len + y.m_len);
  result.dl_multiply(x, y);
  return result;
}

template <class A, class B, dl_if<dl_wide_pair<A, B>> = 0>
inline dl_wide_result<A, B> operator/(const A& a, const B& b) {
  const dl_wide_value &x = dl_widen(a), &y = dl_widen(b);
  dl_wide_result<A, B> result(x.m_len + y.m_signed);
  result.dl_divide(x, y);
  return result;
}

template <class A, class B, dl_if<dl_wide_pair<A, B>> = 0>
inline dl_wide_result<A, B> operator%(const A& a, const B& b) {
  const dl_wide_value &x = dl_widen(a), &y = dl_widen(b);
  dl_wide_result<A, B> result(dl_length_beside(y, x));
  result.dl_remainder(x, y);
  return result;
}

template <class A, class B, dl_if<dl_wide_pair<A, B>> = 0>
inline dl_wide_result<A, B> operator&(const A& a, const B& b) {
  const dl_wide_value &x = dl_widen(a), &y = dl_widen(b);
  dl_wide_result<A, B> result(dl_common_length(x, y));
  result.dl_and(x, y);
  return result;
}

template <class A, class B, dl_if<dl_wide_pair<A, B>> = 0>
inline dl_wide_result<A, B> operator|(const A& a, const B& b) {
  const dl_wide_value &x = dl_widen(a), &y = dl_widen(b);
  dl_wide_result<A, B> result(dl_common_length(x, y));
  result.dl_or(x, y);
  return result;
}

template <class A, class B, dl_if<dl_wide_pair<A, B>> = 0>
inline dl_wide_result<A, B> operator^(const A& a, const B& b) {
  const dl_wide_value &x = dl_widen(a), &y = dl_widen(b);
  dl_wide_result<A, B> result(dl_common_length(x, y));
  result.dl_xor(x, y);
  return result;
}

template <class A, class B> constexpr bool dl_wide_shift = dl_like<A, __DL_WIDE_OPERAND>&& dl_like<B, __DL_INTEGER>;

template <class A, class B, dl_if<dl_wide_shift<A, B>> = 0>
inline dl_wide_like<A> operator<<(const A& a, const B& count) {
  const dl_wide_value& x = dl_widen(a);
  const int bits = dl_shift_count(count);
  dl_wide_like<A> result(x.m_len + bits);
  result.dl_shift_left(x, bits);
  return result;
}

template <class A, class B, dl_if<dl_wide_shift<A, B>> = 0>
inline dl_wide_like<A> operator>>(const A& a, const B& count) {
  dl_wide_like<A> result(dl_widen(a));
  result.dl_shift_right(result, dl_shift_count(count));
  return result;
}

template <class A, dl_if<dl_like<A, __DL_WIDE_OPERAND>> = 0> inline dl_wide_like<A> operator+(const A& a) {
  return dl_wide_like<A>(dl_widen(a));
}

template <class A, dl_if<dl_like<A, __DL_WIDE_OPERAND>> = 0> inline sc_signed operator-(const A& a) {
  const dl_wide_value& x = dl_widen(a);
  sc_signed result(x.m_len + 1);
  result.dl_invert(x, true);
  return result;
}

template <class A, dl_if<dl_like<A, __DL_WIDE_OPERAND>> = 0> inline dl_wide_like<A> operator~(const A& a) {
  dl_wide_like<A> result(dl_widen(a));
  result.dl_invert(result, false);
  return result;
}

template <class A, class B, dl_if<dl_wide_pair<A, B>> = 0> inline bool operator==(const A& a, const B& b) {
  return dl_widen(a).dl_equals(dl_widen(b));
}
template <class A, class B, dl_if<dl_wide_pair<A, B>> = 0> inline bool operator!=(const A& a, const B& b) {
  return !dl_widen(a).dl_equals(dl_widen(b));
}
template <class A, class B, dl_if<dl_wide_pair<A, B>> = 0> inline bool operator<(const A& a, const B& b) {
  return dl_widen(a).dl_less(dl_widen(b));
}
template <class A, class B, dl_if<dl_wide_pair<A, B>> = 0> inline bool operator>(const A& a, const B& b) {
  return dl_widen(b).dl_less(dl_widen(a));
}
template <class A, class B, dl_if<dl_wide_pair<A, B>> = 0> inline bool operator<=(const A& a, const B& b) {
  return !dl_widen(b).dl_less(dl_widen(a));
}
template <class A, class B, dl_if<dl_wide_pair<A, B>> = 0> inline bool operator>=(const A& a, const B& b) {
  return !dl_widen(a).dl_less(dl_widen(b));
}

}  // namespace dl_wide_operators
}  // namespace sc_dt
