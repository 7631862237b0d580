// Making and destroying objects in raw memory.
#pragma once
#include <pointers/allocator-traits.h>

namespace std {

template <class T> void destroy_at(T* object) { object->~T(); }
template <class It> void destroy(It first, It last) {
  for (; first != last; ++first) std::destroy_at(std::addressof(*first));
}
template <class In, class Out> Out uninitialized_copy(In first, In last, Out out) {
  for (; first != last; ++first, ++out) ::new ((void*)std::addressof(*out)) __dl_value_of<Out>(*first);
  return out;
}
template <class It, class T> void uninitialized_fill(It first, It last, const T& value) {
  for (; first != last; ++first) ::new ((void*)std::addressof(*first)) __dl_value_of<It>(value);
}
template <class It, class Count, class T> It uninitialized_fill_n(It first, Count count, const T& value) {
  It last = std::next(first, count);
  std::uninitialized_fill(first, last, value);
  return last;
}

template <class It, class Count> It destroy_n(It first, Count count) {
  for (; count > 0; --count, ++first) std::destroy_at(std::addressof(*first));
  return first;
}
template <class In, class Count, class Out> Out uninitialized_copy_n(In first, Count count, Out out) {
  return std::uninitialized_copy(first, std::next(first, count), out);
}
template <class In, class Out> Out uninitialized_move(In first, In last, Out out) {
  return std::uninitialized_copy(std::make_move_iterator(first), std::make_move_iterator(last), out);
}
template <class It> void uninitialized_default_construct(It first, It last) {
  for (; first != last; ++first) ::new ((void*)std::addressof(*first)) __dl_value_of<It>;
}
template <class It> void uninitialized_value_construct(It first, It last) {
  for (; first != last; ++first) ::new ((void*)std::addressof(*first)) __dl_value_of<It>();
}
template <class T, class... Args> T* construct_at(T* at, Args&&... args) {
  return ::new ((void*)at) T(static_cast<Args&&>(args)...);
}
template <class In, class Count, class Out> pair<In, Out> uninitialized_move_n(In first, Count count, Out out) {
  In last = std::next(first, count);
  return {last, std::uninitialized_move(first, last, out)};
}
template <class It, class Count> It uninitialized_default_construct_n(It first, Count count) {
  return std::uninitialized_default_construct(first, std::next(first, count)), std::next(first, count);
}
template <class It, class Count> It uninitialized_value_construct_n(It first, Count count) {
  return std::uninitialized_value_construct(first, std::next(first, count)), std::next(first, count);
}

}  // namespace std
