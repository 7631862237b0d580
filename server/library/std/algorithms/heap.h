// Binary heaps, which order equal elements as libstdc++'s do.
#pragma once
#include <algorithms/basic.h>

namespace std {

// Fills the hole at `hole` with `value`, which rises no higher than `top`.
template <class It, class T, class Less> void __dl_sift_up(It first, int hole, int top, T& value, Less& less) {
  for (; hole > top && less(first[(hole - 1) / 2], value); hole = (hole - 1) / 2) first[hole] = std::move(first[(hole - 1) / 2]);
  first[hole] = std::move(value);
}

// Moves the hole down to a leaf, and lets `value` rise from there.
template <class It, class T, class Less> void __dl_sift_down(It first, int top, int count, T& value, Less& less) {
  int hole = top;
  for (int child; (child = 2 * hole + 1) < count; hole = child) {
    if (child + 1 < count && !less(first[child + 1], first[child])) ++child;
    first[hole] = std::move(first[child]);
  }
  std::__dl_sift_up(first, hole, top, value, less);
}

// Moves the top of a heap of `count` elements to `to`, and what was there into the heap.
template <class It, class Less> void __dl_replace_top(It first, int count, It to, Less& less) {
  __dl_value_of<It> value = std::move(*to);
  *to = std::move(*first);
  std::__dl_sift_down(first, 0, count, value, less);
}

template <class It, class Less = __dl_less> void push_heap(It first, It last, Less less = Less()) {
  __dl_value_of<It> value = std::move(*(last - 1));
  std::__dl_sift_up(first, (int)(last - first) - 1, 0, value, less);
}
template <class It, class Less = __dl_less> void pop_heap(It first, It last, Less less = Less()) {
  if (last - first > 1) std::__dl_replace_top(first, (int)(last - first) - 1, last - 1, less);
}
template <class It, class Less = __dl_less> void make_heap(It first, It last, Less less = Less()) {
  int count = (int)(last - first);
  for (int parent = count / 2 - 1; parent >= 0; --parent) {
    __dl_value_of<It> value = std::move(first[parent]);
    std::__dl_sift_down(first, parent, count, value, less);
  }
}
template <class It, class Less = __dl_less> void sort_heap(It first, It last, Less less = Less()) {
  for (; last - first > 1; --last) std::pop_heap(first, last, less);
}
template <class It, class Less = __dl_less> It is_heap_until(It first, It last, Less less = Less()) {
  for (int child = 1; child < last - first; ++child)
    if (less(first[(child - 1) / 2], first[child])) return first + child;
  return last;
}
template <class It, class Less = __dl_less> bool is_heap(It first, It last, Less less = Less()) {
  return std::is_heap_until(first, last, less) == last;
}

}  // namespace std
