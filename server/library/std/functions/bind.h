// `bind` and the other adaptors of callables.
#pragma once
#include <tuple>

namespace std {

template <int Number> struct __dl_placeholder {};
namespace placeholders {
inline constexpr __dl_placeholder<1> _1{};
inline constexpr __dl_placeholder<2> _2{};
inline constexpr __dl_placeholder<3> _3{};
inline constexpr __dl_placeholder<4> _4{};
inline constexpr __dl_placeholder<5> _5{};
inline constexpr __dl_placeholder<6> _6{};
inline constexpr __dl_placeholder<7> _7{};
inline constexpr __dl_placeholder<8> _8{};
inline constexpr __dl_placeholder<9> _9{};
}  // namespace placeholders

template <class F, class... Bound> class __dl_bound;
template <class T> struct is_placeholder : integral_constant<int, 0> {};
template <int Number> struct is_placeholder<__dl_placeholder<Number>> : integral_constant<int, Number> {};
template <class T> struct is_bind_expression : false_type {};
template <class F, class... Bound> struct is_bind_expression<__dl_bound<F, Bound...>> : true_type {};

template <class First, class... Rest> First&& __dl_nth(__dl_placeholder<1>, First&& first, Rest&&...) {
  return static_cast<First&&>(first);
}
template <int Number, class First, class... Rest, class = enable_if_t<(Number > 1)>>
decltype(auto) __dl_nth(__dl_placeholder<Number>, First&&, Rest&&... rest) {
  return __dl_nth(__dl_placeholder<Number - 1>(), static_cast<Rest&&>(rest)...);
}

// What is passed on for one bound argument.
template <class T, class... Args> decltype(auto) __dl_substitute(T& bound, Args&&... args) {
  if constexpr (is_placeholder<T>::value != 0) return std::__dl_nth(bound, static_cast<Args&&>(args)...);
  else if constexpr (is_bind_expression<T>::value) return bound(static_cast<Args&&>(args)...);
  else if constexpr (!__dl_is_same<__dl_stored<T>, T>) return bound.get();
  else return (bound);
}

template <class F, class... Bound> class __dl_bound {
  mutable F callable_;
  mutable tuple<Bound...> bound_;

  template <size_t... Index, class... Args> decltype(auto) call_(index_sequence<Index...>, Args&&... args) const {
    return std::invoke(callable_, std::__dl_substitute(std::get<Index>(bound_), static_cast<Args&&>(args)...)...);
  }

 public:
  __dl_bound(F callable, tuple<Bound...> bound) : callable_(std::move(callable)), bound_(std::move(bound)) {}
  template <class... Args> decltype(auto) operator()(Args&&... args) const {
    return call_(make_index_sequence<sizeof...(Bound)>(), static_cast<Args&&>(args)...);
  }
};

template <class F, class... Bound> __dl_bound<F, Bound...> bind(F callable, Bound... bound) {
  return __dl_bound<F, Bound...>(std::move(callable), tuple<Bound...>(std::move(bound)...));
}
template <class Result, class F, class... Bound, class = enable_if_t<!__dl_is_same<Result, F>>> auto bind(F callable, Bound... bound) {
  return [call = std::bind(std::move(callable), std::move(bound)...)](auto&&... args) -> Result {
    return static_cast<Result>(call(static_cast<decltype(args)>(args)...));
  };
}

template <class F, class... Bound> auto bind_front(F callable, Bound... bound) {
  return [callable, bound...](auto&&... args) mutable -> decltype(auto) {
    return std::invoke(callable, bound..., static_cast<decltype(args)>(args)...);
  };
}

template <class Member> auto mem_fn(Member member) {
  return [member](auto&&... args) -> decltype(auto) { return std::invoke(member, static_cast<decltype(args)>(args)...); };
}
template <class F> auto not_fn(F test) {
  return [test](auto&&... args) { return !std::invoke(test, static_cast<decltype(args)>(args)...); };
}

// The spellings of C++98.
template <class Member> auto mem_fun(Member member) { return std::mem_fn(member); }
template <class Member> auto mem_fun_ref(Member member) { return std::mem_fn(member); }
template <class F> F ptr_fun(F callable) { return callable; }
template <class F> auto not1(F test) { return std::not_fn(test); }
template <class F> auto not2(F test) { return std::not_fn(test); }
template <class F, class T> auto bind1st(F callable, T first) { return std::bind(callable, first, placeholders::_1); }
template <class F, class T> auto bind2nd(F callable, T second) { return std::bind(callable, placeholders::_1, second); }

}  // namespace std
