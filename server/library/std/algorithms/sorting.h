// Sorting, which leaves equal elements in the order that libstdc++ does.
#pragma once
#include <algorithms/heap.h>

namespace std {

template <class It, class Less> void __dl_insertion_sort(It first, int count, Less& less) {
  for (int i = 1; i < count; ++i) {
    __dl_value_of<It> value = std::move(first[i]);
    int hole = i;
    for (; hole > 0 && less(value, first[hole - 1]); --hole) first[hole] = std::move(first[hole - 1]);
    first[hole] = std::move(value);
  }
}

// Partitions around the median of three, and returns where the upper part starts.
template <class It, class Less> int __dl_split(It first, int count, Less& less) {
  int a = 1, b = count / 2, c = count - 1, median;
  if (less(first[a], first[b])) median = less(first[b], first[c]) ? b : less(first[a], first[c]) ? c : a;
  else median = less(first[a], first[c]) ? a : less(first[b], first[c]) ? c : b;
  std::iter_swap(first, first + median);
  for (int low = 1, high = count - 1;; ++low, --high) {
    while (less(first[low], *first)) ++low;
    while (less(*first, first[high])) --high;
    if (low >= high) return low;
    std::iter_swap(first + low, first + high);
  }
}

template <class It, class Less = __dl_less> void partial_sort(It first, It middle, It last, Less less = Less()) {
  if (first == middle) return;
  std::make_heap(first, middle, less);
  for (It each = middle; each != last; ++each)
    if (less(*each, *first)) std::__dl_replace_top(first, (int)(middle - first), each, less);
  std::sort_heap(first, middle, less);
}

// Leaves runs of up to 16 elements unsorted, and turns to a heap sort where `depth` splits were not enough.
template <class It, class Less> void __dl_sort_roughly(It first, int count, int depth, Less& less) {
  for (; count > 16; --depth) {
    if (depth == 0) return std::partial_sort(first, first + count, first + count, less);
    int cut = std::__dl_split(first, count, less);
    std::__dl_sort_roughly(first + cut, count - cut, depth - 1, less);
    count = cut;
  }
}

template <class It, class Less = __dl_less> void sort(It first, It last, Less less = Less()) {
  int count = (int)(last - first), depth = 0;
  for (int rest = count; rest > 1; rest /= 2) depth += 2;
  std::__dl_sort_roughly(first, count, depth, less);
  std::__dl_insertion_sort(first, count, less);
}

template <class It, class Less = __dl_less> void nth_element(It first, It nth, It last, Less less = Less()) {
  if (nth == last) return;
  while (last - first > 3) {
    It cut = first + std::__dl_split(first, (int)(last - first), less);
    if (cut <= nth) first = cut;
    else last = cut;
  }
  std::__dl_insertion_sort(first, (int)(last - first), less);
}

template <class It, class Less = __dl_less> void inplace_merge(It first, It middle, It last, Less less = Less()) {
  typedef __dl_value_of<It> T;
  int count = (int)std::distance(first, middle), next = 0;
  if (count == 0) return;
  T* left = (T*)__dl_allocate(count * sizeof(T), __dl_type_of<T>(), count);
  for (It each = first; each != middle; ++each) ::new ((void*)(left + next++)) T(std::move(*each));
  for (next = 0; next != count; ++first) {
    if (middle != last && less(*middle, left[next])) *first = std::move(*middle), ++middle;
    else *first = std::move(left[next]), left[next++].~T();
  }
  __dl_free(left);
}

template <class It, class Less = __dl_less> void stable_sort(It first, It last, Less less = Less()) {
  int count = (int)(last - first);
  if (count <= 8) return std::__dl_insertion_sort(first, count, less);
  std::stable_sort(first, first + count / 2, less);
  std::stable_sort(first + count / 2, last, less);
  std::inplace_merge(first, first + count / 2, last, less);
}

template <class It, class Less = __dl_less> It is_sorted_until(It first, It last, Less less = Less()) {
  if (first == last) return last;
  It next = first;
  while (++next != last && !less(*next, *first)) ++first;
  return next;
}
template <class It, class Less = __dl_less> bool is_sorted(It first, It last, Less less = Less()) {
  return std::is_sorted_until(first, last, less) == last;
}

template <class It, class Less = __dl_less> bool next_permutation(It first, It last, Less less = Less()) {
  if (first == last) return false;
  It tail = std::prev(last);
  while (tail != first && !less(*std::prev(tail), *tail)) --tail;
  if (tail != first) {
    It pivot = std::prev(tail), greater = std::prev(last);
    while (!less(*pivot, *greater)) --greater;
    std::iter_swap(pivot, greater);
  }
  std::reverse(tail, last);
  return tail != first;
}
template <class It, class Less = __dl_less> bool prev_permutation(It first, It last, Less less = Less()) {
  return std::next_permutation(first, last, [&](auto&& a, auto&& b) { return less(b, a); });
}

template <class In, class It, class Less = __dl_less> It partial_sort_copy(In first, In last, It out, It limit, Less less = Less()) {
  It end = out;
  for (; first != last && end != limit; ++first, ++end) *end = *first;
  if (end == out) return end;
  std::make_heap(out, end, less);
  for (; first != last; ++first) {
    __dl_value_of<It> value = *first;
    if (less(value, *out)) std::__dl_replace_top(out, (int)(end - out), &value, less);
  }
  std::sort_heap(out, end, less);
  return end;
}

}  // namespace std
