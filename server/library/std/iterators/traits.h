// Iterator categories, and moving any iterator.
#pragma once
#include <utility>

namespace std {

// Whether the elements that an iterator goes through are numbers which lie side by side.
template <class It> inline constexpr bool __dl_spans_numbers = false;
template <class T> inline constexpr bool __dl_spans_numbers<T*> = is_arithmetic<T>::value && !is_volatile<T>::value;

struct input_iterator_tag {};
struct output_iterator_tag {};
struct forward_iterator_tag : input_iterator_tag {};
struct bidirectional_iterator_tag : forward_iterator_tag {};
struct random_access_iterator_tag : bidirectional_iterator_tag {};

template <class Category, class T, class Distance = ptrdiff_t, class Pointer = T*, class Reference = T&>
struct iterator {
  typedef Category iterator_category;
  typedef T value_type;
  typedef Distance difference_type;
  typedef Pointer pointer;
  typedef Reference reference;
};

template <class It, class = void> struct __dl_iterator_members {};
template <class It> struct __dl_iterator_members<It, void_t<typename It::iterator_category, typename It::value_type, typename It::difference_type,
                                                            typename It::pointer, typename It::reference>> {
  typedef typename It::iterator_category iterator_category;
  typedef typename It::value_type value_type;
  typedef typename It::difference_type difference_type;
  typedef typename It::pointer pointer;
  typedef typename It::reference reference;
};
template <class It> struct iterator_traits : __dl_iterator_members<It> {};
template <class T> struct iterator_traits<T*> : iterator<random_access_iterator_tag, remove_cv_t<T>, ptrdiff_t, T*, T&> {};

template <class It> using __dl_value_of = typename iterator_traits<It>::value_type;
template <class It, class Category>
inline constexpr bool __dl_iterator_is = __dl_is_convertible<typename iterator_traits<It>::iterator_category, Category>;
// Keeps `(count, value)` from being taken for a range.
template <class It> using __dl_if_iterator = typename iterator_traits<It>::iterator_category;

template <class It> constexpr typename iterator_traits<It>::difference_type distance(It first, It last) {
  if constexpr (__dl_iterator_is<It, random_access_iterator_tag>) {
    return last - first;
  } else {
    int count = 0;
    for (; first != last; ++first) ++count;
    return count;
  }
}

template <class It, class Distance> constexpr void advance(It& it, Distance distance) {
  ptrdiff_t steps = distance;
  if constexpr (__dl_iterator_is<It, random_access_iterator_tag>) {
    it += steps;
  } else {
    for (; steps > 0; --steps) ++it;
    if constexpr (__dl_iterator_is<It, bidirectional_iterator_tag>)
      for (; steps < 0; ++steps) --it;
  }
}
template <class It> constexpr It next(It it, typename iterator_traits<It>::difference_type steps = 1) {
  std::advance(it, steps);
  return it;
}
template <class It> constexpr It prev(It it, typename iterator_traits<It>::difference_type steps = 1) {
  std::advance(it, -steps);
  return it;
}

template <class It> class [[deltalens::reverse_iterator, deltalens::wrapper]] reverse_iterator {
 public:
  typedef It iterator_type;
  typedef typename iterator_traits<It>::iterator_category iterator_category;
  typedef typename iterator_traits<It>::value_type value_type;
  typedef typename iterator_traits<It>::pointer pointer;
  typedef typename iterator_traits<It>::reference reference;
  typedef ptrdiff_t difference_type;

  reverse_iterator() : current() {}
  explicit reverse_iterator(It base) : current(base) {}
  template <class Other> reverse_iterator(const reverse_iterator<Other>& other) : current(other.current) {}

  It base() const { return current; }
  reference operator*() const {
    It element = current;
    return *--element;
  }
  pointer operator->() const { return std::addressof(**this); }
  reference operator[](ptrdiff_t steps) const { return *(current - (steps + 1)); }
  reverse_iterator& operator++() { return --current, *this; }
  reverse_iterator& operator--() { return ++current, *this; }
  reverse_iterator operator++(int) { return reverse_iterator(current--); }
  reverse_iterator operator--(int) { return reverse_iterator(current++); }
  reverse_iterator& operator+=(ptrdiff_t steps) { return current -= steps, *this; }
  reverse_iterator& operator-=(ptrdiff_t steps) { return current += steps, *this; }
  reverse_iterator operator+(ptrdiff_t steps) const { return reverse_iterator(current - steps); }
  reverse_iterator operator-(ptrdiff_t steps) const { return reverse_iterator(current + steps); }
  template <class Other> ptrdiff_t operator-(const reverse_iterator<Other>& other) const { return other.current - current; }
  template <class Other> bool operator==(const reverse_iterator<Other>& other) const { return current == other.current; }
  template <class Other> bool operator!=(const reverse_iterator<Other>& other) const { return current != other.current; }
  template <class Other> bool operator<(const reverse_iterator<Other>& other) const { return current > other.current; }
  template <class Other> bool operator>(const reverse_iterator<Other>& other) const { return current < other.current; }
  template <class Other> bool operator<=(const reverse_iterator<Other>& other) const { return current >= other.current; }
  template <class Other> bool operator>=(const reverse_iterator<Other>& other) const { return current <= other.current; }

  It current;
};
template <class It> reverse_iterator<It> make_reverse_iterator(It it) { return reverse_iterator<It>(it); }

template <class C> constexpr auto begin(C& range) -> decltype(range.begin()) { return range.begin(); }
template <class C> constexpr auto begin(const C& range) -> decltype(range.begin()) { return range.begin(); }
template <class C> constexpr auto end(C& range) -> decltype(range.end()) { return range.end(); }
template <class C> constexpr auto end(const C& range) -> decltype(range.end()) { return range.end(); }
template <class T, size_t N> constexpr T* begin(T (&array)[N]) { return array; }
template <class T, size_t N> constexpr T* end(T (&array)[N]) { return array + N; }
template <class C> constexpr auto cbegin(const C& range) -> decltype(std::begin(range)) { return std::begin(range); }
template <class C> constexpr auto cend(const C& range) -> decltype(std::end(range)) { return std::end(range); }
template <class C> auto rbegin(C& range) -> decltype(range.rbegin()) { return range.rbegin(); }
template <class C> auto rend(C& range) -> decltype(range.rend()) { return range.rend(); }
template <class C> auto rbegin(const C& range) -> decltype(range.rbegin()) { return range.rbegin(); }
template <class C> auto rend(const C& range) -> decltype(range.rend()) { return range.rend(); }
template <class T, size_t N> reverse_iterator<T*> rbegin(T (&array)[N]) { return reverse_iterator<T*>(array + N); }
template <class T, size_t N> reverse_iterator<T*> rend(T (&array)[N]) { return reverse_iterator<T*>(array); }
template <class T> reverse_iterator<const T*> rbegin(initializer_list<T> list) { return reverse_iterator<const T*>(list.end()); }
template <class T> reverse_iterator<const T*> rend(initializer_list<T> list) { return reverse_iterator<const T*>(list.begin()); }
template <class C> auto crbegin(const C& range) -> decltype(std::rbegin(range)) { return std::rbegin(range); }
template <class C> auto crend(const C& range) -> decltype(std::rend(range)) { return std::rend(range); }
template <class C> constexpr auto ssize(const C& range) -> decltype(ptrdiff_t(range.size())) { return range.size(); }
template <class C> constexpr auto data(const C& range) -> decltype(range.data()) { return range.data(); }
template <class T> constexpr const T* data(initializer_list<T> list) { return list.begin(); }
template <class T, size_t N> constexpr bool empty(const T (&)[N]) { return false; }
template <class C> constexpr auto size(const C& range) -> decltype(range.size()) { return range.size(); }
template <class T, size_t N> constexpr size_t size(const T (&)[N]) { return N; }
template <class C> constexpr auto empty(const C& range) -> decltype(range.empty()) { return range.empty(); }
template <class C> constexpr auto data(C& range) -> decltype(range.data()) { return range.data(); }
template <class T, size_t N> constexpr T* data(T (&array)[N]) { return array; }

}  // namespace std
