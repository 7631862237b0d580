// What a range is, and what its elements are.
#pragma once
#include <concepts>
#include <functions/operators.h>
#include <iterators/traits.h>

namespace std::ranges {

using std::begin, std::end, std::cbegin, std::cend, std::rbegin, std::rend, std::size, std::ssize, std::empty, std::data;
using std::next, std::prev, std::advance, std::swap;

template <class R> concept range = requires(R& all) { std::begin(all), std::end(all); };
template <class R> using iterator_t = decltype(std::begin(std::declval<R&>()));
template <class R> using range_value_t = __dl_value_of<iterator_t<R>>;
template <class R> using range_reference_t = decltype(*std::declval<iterator_t<R>>());
template <class R> concept sized_range = range<R> && requires(R& all) { std::size(all); };
template <class R> concept input_range = range<R> && __dl_iterator_is<iterator_t<R>, input_iterator_tag>;
template <class R> concept forward_range = input_range<R> && __dl_iterator_is<iterator_t<R>, forward_iterator_tag>;
template <class R> concept bidirectional_range = forward_range<R> && __dl_iterator_is<iterator_t<R>, bidirectional_iterator_tag>;
template <class R> concept random_access_range = bidirectional_range<R> && __dl_iterator_is<iterator_t<R>, random_access_iterator_tag>;

template <range R> ptrdiff_t distance(R&& all) { return std::distance(std::begin(all), std::end(all)); }
template <class It> ptrdiff_t distance(It first, It last) { return std::distance(first, last); }

typedef std::less<> less;
typedef std::greater<> greater;
typedef std::equal_to<> equal_to;

template <class It, class Test> It __dl_find_if(It first, It last, Test& test) {
  while (first != last && !std::invoke(test, *first)) ++first;
  return first;
}

}  // namespace std::ranges
