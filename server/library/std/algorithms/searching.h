// The algorithms that only read a range.
#pragma once
#include <algorithms/basic.h>

namespace std {

template <class It, class Action> Action for_each(It first, It last, Action action) {
  for (; first != last; ++first) action(*first);
  return action;
}
template <class It, class Count, class Action> It for_each_n(It first, Count count, Action action) {
  for (long left = count; left > 0; --left, ++first) action(*first);
  return first;
}

template <class It, class Test> constexpr It find_if_not(It first, It last, Test test) {
  while (first != last && test(*first)) ++first;
  return first;
}
template <class It, class Test> bool all_of(It first, It last, Test test) { return std::find_if_not(first, last, test) == last; }
template <class It, class Test> bool any_of(It first, It last, Test test) { return std::find_if(first, last, test) != last; }
template <class It, class Test> bool none_of(It first, It last, Test test) { return std::find_if(first, last, test) == last; }

template <class It, class T> ptrdiff_t count(It first, It last, const T& value) {
  int found = 0;
  for (; first != last; ++first)
    if (*first == value) ++found;
  return found;
}
template <class It, class Test> ptrdiff_t count_if(It first, It last, Test test) {
  int found = 0;
  for (; first != last; ++first)
    if (test(*first)) ++found;
  return found;
}

template <class It, class Same = __dl_equal> It adjacent_find(It first, It last, Same same = Same()) {
  if (first == last) return last;
  for (It next = first; ++next != last; ++first)
    if (same(*first, *next)) return first;
  return last;
}
template <class A, class B, class Same = __dl_equal>
A find_first_of(A first, A last, B wanted, B wanted_last, Same same = Same()) {
  for (; first != last; ++first)
    for (B each = wanted; each != wanted_last; ++each)
      if (same(*first, *each)) return first;
  return last;
}
template <class A, class B, class Same = __dl_equal> A search(A first, A last, B wanted, B wanted_last, Same same = Same()) {
  while (first != last && std::mismatch(first, last, wanted, wanted_last, same).second != wanted_last) ++first;
  return first;
}
template <class A, class B, class Same = __dl_equal> A find_end(A first, A last, B wanted, B wanted_last, Same same = Same()) {
  A found = last;
  if (wanted == wanted_last) return found;
  for (; (first = std::search(first, last, wanted, wanted_last, same)) != last; ++first) found = first;
  return found;
}
template <class It, class Count, class T, class Same = __dl_equal>
It search_n(It first, It last, Count count, const T& value, Same same = Same()) {
  It start = first;
  for (long run = 0; run < (long)count;) {
    if (first == last) return last;
    run = same(*first, value) ? run + 1 : 0;
    ++first;
    if (run == 0) start = first;
  }
  return start;
}
template <class A, class B> bool is_permutation(A first, A last, B other, B other_last) {
  if (std::distance(first, last) != std::distance(other, other_last)) return false;
  for (A each = first; each != last; ++each)
    if (std::count(first, last, *each) != std::count(other, other_last, *each)) return false;
  return true;
}
template <class A, class B> bool is_permutation(A first, A last, B other) {
  return std::is_permutation(first, last, other, std::next(other, std::distance(first, last)));
}
template <class It, class Test> bool is_partitioned(It first, It last, Test test) {
  return std::none_of(std::find_if_not(first, last, test), last, test);
}

template <class It, class Less = __dl_less> constexpr It min_element(It first, It last, Less less = Less()) {
  It best = first;
  if (first != last)
    while (++first != last)
      if (less(*first, *best)) best = first;
  return best;
}
template <class It, class Less = __dl_less> constexpr It max_element(It first, It last, Less less = Less()) {
  It best = first;
  if (first != last)
    while (++first != last)
      if (less(*best, *first)) best = first;
  return best;
}
// Unlike `max_element`, this gives the last of the greatest.
template <class It, class Less = __dl_less> pair<It, It> minmax_element(It first, It last, Less less = Less()) {
  It greatest = first;
  for (It each = first; each != last; ++each)
    if (!less(*each, *greatest)) greatest = each;
  return pair<It, It>(std::min_element(first, last, less), greatest);
}

template <class T, class Less = __dl_less> constexpr T min(initializer_list<T> values, Less less = Less()) {
  return *std::min_element(values.begin(), values.end(), less);
}
template <class T, class Less = __dl_less> constexpr T max(initializer_list<T> values, Less less = Less()) {
  return *std::max_element(values.begin(), values.end(), less);
}
template <class T> pair<T, T> minmax(initializer_list<T> values) { return pair<T, T>(std::min(values), std::max(values)); }
template <class T, class Less = __dl_less> pair<const T&, const T&> minmax(const T& a, const T& b, Less less = Less()) {
  return less(b, a) ? pair<const T&, const T&>(b, a) : pair<const T&, const T&>(a, b);
}
template <class T, class Less = __dl_less>
constexpr const T& clamp(const T& value, const T& low, const T& high, Less less = Less()) {
  return less(value, low) ? low : less(high, value) ? high : value;
}

}  // namespace std
