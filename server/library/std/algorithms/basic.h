// The algorithms that libstdc++ brings along with every container: extremes, comparing, copying and filling.
#pragma once
#include <iterators/traits.h>
#include <string.h>

namespace std {

// The default predicates of the algorithms.
struct __dl_less {
  template <class A, class B> constexpr bool operator()(A&& a, B&& b) const { return a < b; }
};
struct __dl_equal {
  template <class A, class B> constexpr bool operator()(A&& a, B&& b) const { return a == b; }
};

template <class T> constexpr const T& min(const T& a, const T& b) { return b < a ? b : a; }
template <class T> constexpr const T& max(const T& a, const T& b) { return a < b ? b : a; }
template <class T, class Less> constexpr const T& min(const T& a, const T& b, Less less) { return less(b, a) ? b : a; }
template <class T, class Less> constexpr const T& max(const T& a, const T& b, Less less) { return less(a, b) ? b : a; }

template <class A, class B> void iter_swap(A a, B b) { swap(*a, *b); }
template <class A, class B> B swap_ranges(A first, A last, B other) {
  for (; first != last; ++first, ++other) swap(*first, *other);
  return other;
}

// So many elements are filled or copied as a block, which costs far less than a loop. Fewer keep the loop, which proofs follow best.
inline constexpr long __dl_many_elements = 1 << 16;

// Copies the first of `count` elements to all the others.
template <class T> void __dl_repeat_first(T* elements, size_t count) {
  for (size_t done = 1; done < count; done *= 2)
    memcpy((void*)(elements + done), elements, (count - done < done ? count - done : done) * sizeof(T));
}

template <class In, class Out> constexpr Out copy(In first, In last, Out out) {
  if constexpr (__dl_spans_numbers<In> && __dl_spans_numbers<Out>) {
    if constexpr (__dl_is_same<decay_t<decltype(*first)>, decay_t<decltype(*out)>>) {
      if (const long count = last - first; count >= __dl_many_elements) {
        memmove(&out[count - 1] - (count - 1), &*first, count * sizeof(*out));
        return out + count;
      }
    }
  }
  for (; first != last; ++first, ++out) *out = *first;
  return out;
}
template <class In, class Out> Out move(In first, In last, Out out) {
  for (; first != last; ++first, ++out) *out = std::move(*first);
  return out;
}
template <class In, class Out> Out copy_backward(In first, In last, Out out) {
  while (first != last) *--out = *--last;
  return out;
}
template <class In, class Out> Out move_backward(In first, In last, Out out) {
  while (first != last) *--out = std::move(*--last);
  return out;
}
template <class It, class T> constexpr void fill(It first, It last, const T& value) {
  if constexpr (__dl_spans_numbers<It> && is_arithmetic<T>::value) {
    if (last - first >= __dl_many_elements) {
      *first = value;
      return std::__dl_repeat_first(&*first, last - first);
    }
  }
  for (; first != last; ++first) *first = value;
}
template <class It, class Count, class T> It fill_n(It first, Count count, const T& value) {
  if constexpr (__dl_spans_numbers<It>) {
    if (long(count) >= __dl_many_elements) return std::fill(first, first + long(count), value), first + long(count);
  }
  for (long left = count; left > 0; --left, ++first) *first = value;
  return first;
}

template <class It, class T> constexpr It find(It first, It last, const T& value) {
  while (first != last && !(*first == value)) ++first;
  return first;
}
template <class It, class Test> constexpr It find_if(It first, It last, Test test) {
  while (first != last && !test(*first)) ++first;
  return first;
}

template <class A, class B, class Same = __dl_equal> pair<A, B> mismatch(A first, A last, B other, Same same = Same()) {
  for (; first != last && same(*first, *other); ++first) ++other;
  return pair<A, B>(first, other);
}
template <class A, class B, class Same = __dl_equal>
pair<A, B> mismatch(A first, A last, B other, B other_last, Same same = Same()) {
  for (; first != last && other != other_last && same(*first, *other); ++first) ++other;
  return pair<A, B>(first, other);
}
template <class A, class B, class Same = __dl_equal> bool equal(A first, A last, B other, Same same = Same()) {
  for (; first != last; ++first, ++other)
    if (!same(*first, *other)) return false;
  return true;
}
template <class A, class B, class Same = __dl_equal>
bool equal(A first, A last, B other, B other_last, Same same = Same()) {
  for (; first != last && other != other_last; ++first, ++other)
    if (!same(*first, *other)) return false;
  return first == last && other == other_last;
}
template <class A, class B, class Less = __dl_less>
bool lexicographical_compare(A first, A last, B other, B other_last, Less less = Less()) {
  for (; other != other_last; ++first, ++other) {
    if (first == last || less(*first, *other)) return true;
    if (less(*other, *first)) return false;
  }
  return false;
}

template <class It, class Test> It partition_point(It first, It last, Test test) {
  for (int count = (int)std::distance(first, last); count > 0;) {
    int half = count / 2;
    It middle = std::next(first, half);
    if (test(*middle)) {
      first = ++middle;
      count -= half + 1;
    } else {
      count = half;
    }
  }
  return first;
}
template <class It, class T, class Less = __dl_less> It lower_bound(It first, It last, const T& value, Less less = Less()) {
  return std::partition_point(first, last, [&](auto&& element) { return less(element, value); });
}
template <class It, class T, class Less = __dl_less> It upper_bound(It first, It last, const T& value, Less less = Less()) {
  return std::partition_point(first, last, [&](auto&& element) { return !less(value, element); });
}

template <class It> void reverse(It first, It last) {
  for (; first != last && first != --last; ++first) swap(*first, *last);
}
template <class It> It rotate(It first, It middle, It last) {
  if (first == middle) return last;
  It result = std::next(first, std::distance(middle, last));
  std::reverse(first, middle);
  std::reverse(middle, last);
  std::reverse(first, last);
  return result;
}

}  // namespace std
