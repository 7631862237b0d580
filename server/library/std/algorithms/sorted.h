// The algorithms over ranges that are already sorted.
#pragma once
#include <algorithms/basic.h>

namespace std {

template <class It, class T, class Less = __dl_less> bool binary_search(It first, It last, const T& value, Less less = Less()) {
  first = std::lower_bound(first, last, value, less);
  return first != last && !less(value, *first);
}
template <class It, class T, class Less = __dl_less>
pair<It, It> equal_range(It first, It last, const T& value, Less less = Less()) {
  return pair<It, It>(std::lower_bound(first, last, value, less), std::upper_bound(first, last, value, less));
}

template <class A, class B, class Out, class Less = __dl_less> Out merge(A a, A a_last, B b, B b_last, Out out, Less less = Less()) {
  for (; a != a_last && b != b_last; ++out)
    if (less(*b, *a)) *out = *b, ++b;
    else *out = *a, ++a;
  return std::copy(b, b_last, std::copy(a, a_last, out));
}
template <class A, class B, class Less = __dl_less> bool includes(A a, A a_last, B b, B b_last, Less less = Less()) {
  for (; b != b_last; ++a) {
    if (a == a_last || less(*b, *a)) return false;
    if (!less(*a, *b)) ++b;
  }
  return true;
}

// Defines the operation that keeps elements found only in the first range, only in the second, or in both.
#define __DL_SET_OPERATION(name, only_a, only_b, both)              \
  template <class A, class B, class Out, class Less = __dl_less>    \
  Out name(A a, A a_last, B b, B b_last, Out out, Less less = Less()) { \
    while (a != a_last && b != b_last) {                            \
      if (less(*a, *b)) {                                           \
        if constexpr (only_a) *out = *a, ++out;                     \
        ++a;                                                        \
      } else if (less(*b, *a)) {                                    \
        if constexpr (only_b) *out = *b, ++out;                     \
        ++b;                                                        \
      } else {                                                      \
        if constexpr (both) *out = *a, ++out;                       \
        ++a, ++b;                                                   \
      }                                                             \
    }                                                               \
    if constexpr (only_a) out = std::copy(a, a_last, out);          \
    if constexpr (only_b) out = std::copy(b, b_last, out);          \
    return out;                                                     \
  }
__DL_SET_OPERATION(set_union, true, true, true)
__DL_SET_OPERATION(set_intersection, false, false, true)
__DL_SET_OPERATION(set_difference, true, false, false)
__DL_SET_OPERATION(set_symmetric_difference, true, true, false)
#undef __DL_SET_OPERATION

}  // namespace std
