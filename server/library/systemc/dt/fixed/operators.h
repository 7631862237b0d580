// The operators of the fixed-point types. Arithmetic is in doubles where every fixed-point operand is a fast one.
#pragma once

#include "types.h"

namespace sc_dt {
namespace dl_fixed_operators {

template <class A, class B> constexpr bool dl_fixed_pair = dl_pair<A, B, __DL_FIXED, __DL_FIXED_PARTNER>;
template <class T>
constexpr bool dl_is_exact = __dl_is_base_of<sc_fxnum, dl_bare<T>> || __dl_is_base_of<sc_fxval, dl_bare<T>>;
template <class A, class B = A> using dl_rep = dl_choose<dl_is_exact<A> || dl_is_exact<B>, dl_real, double>;
template <class A, class B = A> using dl_result = dl_choose<dl_is_exact<A> || dl_is_exact<B>, sc_fxval, sc_fxval_fast>;

template <class A, class B> inline dl_result<A, B> dl_apply(char operation, const A& a, const B& b) {
  return dl_result<A, B>(__DL_EXACT, dl_calculate(operation, dl_as_fixed<dl_rep<A, B>>(a), dl_as_fixed<dl_rep<A, B>>(b)));
}

template <class A, class B> inline int dl_order(const A& a, const B& b) {
  return dl_compare(dl_as_fixed<dl_rep<A, B>>(a), dl_as_fixed<dl_rep<A, B>>(b));
}

// The result has room for the bits of both.
template <class A, class B, bool Signed>
inline auto dl_bitwise(char operation, const dl_fix<A, Signed>& a, const dl_fix<B, Signed>& b) {
  const int integer_length = sc_max(a.iwl(), b.iwl()), fraction_length = sc_max(a.wl() - a.iwl(), b.wl() - b.iwl());
  dl_fix<dl_choose<A::dl_fast, B, A>, Signed> result(integer_length + fraction_length, integer_length);
  result.dl_combine(operation, a, b);
  return result;
}

template <class A, class B, dl_if<dl_fixed_pair<A, B>> = 0> inline dl_result<A, B> operator+(const A& a, const B& b) {
  return dl_apply('+', a, b);
}
template <class A, class B, dl_if<dl_fixed_pair<A, B>> = 0> inline dl_result<A, B> operator-(const A& a, const B& b) {
  return dl_apply('-', a, b);
}
template <class A, class B, dl_if<dl_fixed_pair<A, B>> = 0> inline dl_result<A, B> operator*(const A& a, const B& b) {
  return dl_apply('*', a, b);
}
template <class A, class B, dl_if<dl_fixed_pair<A, B>> = 0> inline dl_result<A, B> operator/(const A& a, const B& b) {
  return dl_apply('/', a, b);
}

template <class A, class B, dl_if<dl_fixed_pair<A, B>> = 0> inline bool operator==(const A& a, const B& b) {
  return dl_order(a, b) == 0;
}
template <class A, class B, dl_if<dl_fixed_pair<A, B>> = 0> inline bool operator!=(const A& a, const B& b) {
  return dl_order(a, b) != 0;
}
template <class A, class B, dl_if<dl_fixed_pair<A, B>> = 0> inline bool operator<(const A& a, const B& b) {
  return dl_order(a, b) == -1;
}
template <class A, class B, dl_if<dl_fixed_pair<A, B>> = 0> inline bool operator>(const A& a, const B& b) {
  return dl_order(a, b) == 1;
}
template <class A, class B, dl_if<dl_fixed_pair<A, B>> = 0> inline bool operator<=(const A& a, const B& b) {
  return dl_order(a, b) <= 0;
}
template <class A, class B, dl_if<dl_fixed_pair<A, B>> = 0> inline bool operator>=(const A& a, const B& b) {
  return dl_order(b, a) <= 0;
}

template <class A, dl_if<dl_like<A, __DL_FIXED>> = 0> inline dl_result<A> operator+(const A& a) {
  return dl_result<A>(a);
}
template <class A, dl_if<dl_like<A, __DL_FIXED>> = 0> inline dl_result<A> operator-(const A& a) {
  return dl_result<A>(__DL_EXACT, dl_negated(dl_as_fixed<dl_rep<A>>(a)));
}
template <class A, dl_if<dl_like<A, __DL_FIXED>> = 0> inline dl_result<A> operator<<(const A& a, int places) {
  return dl_result<A>(__DL_EXACT, dl_scaled(dl_as_fixed<dl_rep<A>>(a), places));
}
template <class A, dl_if<dl_like<A, __DL_FIXED>> = 0> inline dl_result<A> operator>>(const A& a, int places) {
  return a << -places;
}

template <class A, class B, bool Signed> inline auto operator&(const dl_fix<A, Signed>& a, const dl_fix<B, Signed>& b) {
  return dl_bitwise('&', a, b);
}
template <class A, class B, bool Signed> inline auto operator|(const dl_fix<A, Signed>& a, const dl_fix<B, Signed>& b) {
  return dl_bitwise('|', a, b);
}
template <class A, class B, bool Signed> inline auto operator^(const dl_fix<A, Signed>& a, const dl_fix<B, Signed>& b) {
  return dl_bitwise('^', a, b);
}

// The same by name, with the result first.
template <class R, class A, class B, dl_if<dl_is<R, __DL_FIXED>> = 0> inline void add(R& result, const A& a, const B& b) {
  result = a + b;
}
template <class R, class A, class B, dl_if<dl_is<R, __DL_FIXED>> = 0> inline void sub(R& result, const A& a, const B& b) {
  result = a - b;
}
template <class R, class A, class B, dl_if<dl_is<R, __DL_FIXED>> = 0>
inline void mult(R& result, const A& a, const B& b) {
  result = a * b;
}
template <class R, class A, class B, dl_if<dl_is<R, __DL_FIXED>> = 0> inline void div(R& result, const A& a, const B& b) {
  result = a / b;
}
template <class R, class A, class B, dl_if<dl_is<R, __DL_FIXED>> = 0>
inline void b_and(R& result, const A& a, const B& b) {
  result = a & b;
}
template <class R, class A, class B, dl_if<dl_is<R, __DL_FIXED>> = 0>
inline void b_or(R& result, const A& a, const B& b) {
  result = a | b;
}
template <class R, class A, class B, dl_if<dl_is<R, __DL_FIXED>> = 0>
inline void b_xor(R& result, const A& a, const B& b) {
  result = a ^ b;
}
template <class R, class A, dl_if<dl_is<R, __DL_FIXED>> = 0> inline void lshift(R& result, const A& a, int places) {
  result = a << places;
}
template <class R, class A, dl_if<dl_is<R, __DL_FIXED>> = 0> inline void rshift(R& result, const A& a, int places) {
  result = a >> places;
}
template <class R, class A, dl_if<dl_is<R, __DL_FIXED>> = 0> inline void neg(R& result, const A& a) { result = -a; }
template <class R, class A, dl_if<dl_is<R, __DL_FIXED>> = 0> inline void b_not(R& result, const A& a) { result = ~a; }

}  // namespace dl_fixed_operators
}  // namespace sc_dt
