// The algorithms that copy, replace, remove and shuffle elements.
#pragma once
#include <algorithms/searching.h>
#include <randomness/integers.h>
#include <stdlib.h>

namespace std {

template <class In, class Out, class Test> Out copy_if(In first, In last, Out out, Test test) {
  for (; first != last; ++first)
    if (test(*first)) *out = *first, ++out;
  return out;
}
template <class In, class Count, class Out> Out copy_n(In first, Count count, Out out) {
  for (long left = count; left > 0; ++out) {
    *out = *first;
    if (--left) ++first;
  }
  return out;
}
template <class In, class Out, class Map> Out transform(In first, In last, Out out, Map map) {
  for (; first != last; ++first, ++out) *out = map(*first);
  return out;
}
template <class A, class B, class Out, class Map> Out transform(A first, A last, B other, Out out, Map map) {
  for (; first != last; ++first, ++other, ++out) *out = map(*first, *other);
  return out;
}
template <class It, class Make> void generate(It first, It last, Make make) {
  for (; first != last; ++first) *first = make();
}
template <class It, class Count, class Make> It generate_n(It first, Count count, Make make) {
  for (long left = count; left > 0; --left, ++first) *first = make();
  return first;
}

template <class It, class T> void replace(It first, It last, const T& old, const T& value) {
  for (; first != last; ++first)
    if (*first == old) *first = value;
}
template <class It, class Test, class T> void replace_if(It first, It last, Test test, const T& value) {
  for (; first != last; ++first)
    if (test(*first)) *first = value;
}
template <class In, class Out, class Test, class T> Out replace_copy_if(In first, In last, Out out, Test test, const T& value) {
  for (; first != last; ++first, ++out)
    if (test(*first)) *out = value;
    else *out = *first;
  return out;
}
template <class In, class Out, class T> Out replace_copy(In first, In last, Out out, const T& old, const T& value) {
  return std::replace_copy_if(first, last, out, [&](auto&& element) { return element == old; }, value);
}

template <class It, class Test> It remove_if(It first, It last, Test test) {
  first = std::find_if(first, last, test);
  if (first == last) return first;
  for (It each = first; ++each != last;)
    if (!test(*each)) *first = std::move(*each), ++first;
  return first;
}
template <class It, class T> It remove(It first, It last, const T& value) {
  return std::remove_if(first, last, [&](auto&& element) { return element == value; });
}
template <class In, class Out, class Test> Out remove_copy_if(In first, In last, Out out, Test test) {
  return std::copy_if(first, last, out, [&](auto&& element) { return !test(element); });
}
template <class In, class Out, class T> Out remove_copy(In first, In last, Out out, const T& value) {
  return std::copy_if(first, last, out, [&](auto&& element) { return !(element == value); });
}

template <class It, class Same = __dl_equal> It unique(It first, It last, Same same = Same()) {
  if (first == last) return last;
  for (It each = first; ++each != last;)
    if (!same(*first, *each) && ++first != each) *first = std::move(*each);
  return ++first;
}
template <class In, class Out, class Same = __dl_equal> Out unique_copy(In first, In last, Out out, Same same = Same()) {
  while (first != last) {
    __dl_value_of<In> value = *first;
    *out = value, ++out;
    while (++first != last && same(value, *first)) {}
  }
  return out;
}
template <class In, class Out> Out reverse_copy(In first, In last, Out out) {
  for (; first != last; ++out) *out = *--last;
  return out;
}
template <class In, class Out> Out rotate_copy(In first, In middle, In last, Out out) {
  return std::copy(first, middle, std::copy(middle, last, out));
}

template <class It, class Test> It partition(It first, It last, Test test) {
  for (;; ++first) {
    first = std::find_if_not(first, last, test);
    do {
      if (first == last || first == --last) return first;
    } while (!test(*last));
    std::iter_swap(first, last);
  }
}
template <class It, class Test> It stable_partition(It first, It last, Test test) {
  ptrdiff_t count = std::distance(first, last);
  if (count <= 1) return count && test(*first) ? last : first;
  It middle = std::next(first, count / 2);
  It left = std::stable_partition(first, middle, test);
  return std::rotate(left, middle, std::stable_partition(middle, last, test));
}
template <class In, class Yes, class No, class Test> pair<Yes, No> partition_copy(In first, In last, Yes yes, No no, Test test) {
  for (; first != last; ++first)
    if (test(*first)) *yes = *first, ++yes;
    else *no = *first, ++no;
  return pair<Yes, No>(yes, no);
}

template <class It, class Draw> void random_shuffle(It first, It last, Draw&& draw) {
  for (long i = 1; i < last - first; ++i) std::iter_swap(first + i, first + draw(i + 1));
}
template <class It> void random_shuffle(It first, It last) {
  std::random_shuffle(first, last, [](long bound) { return rand() % bound; });
}

// As libstdc++ does, takes two positions from one draw where the engine's range allows.
template <class It, class Engine> void shuffle(It first, It last, Engine&& engine) {
  size_t count = last - first, i = 1;
  if (count == 0) return;
  bool paired = (engine.max() - engine.min()) / count >= count;
  for (; i != count && (!paired || (count - i) % 2); ++i) std::iter_swap(first + i, first + std::__dl_draw_up_to(engine, i));
  for (; i != count; i += 2) {
    size_t both = std::__dl_draw_up_to(engine, (i + 1) * (i + 2) - 1);
    std::iter_swap(first + i, first + both / (i + 2));
    std::iter_swap(first + (i + 1), first + both % (i + 2));
  }
}

}  // namespace std
