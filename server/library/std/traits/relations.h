// How types relate to each other, and what calling one gives.
#pragma once
#include <traits/properties.h>

namespace std {

template <class A, class B> struct is_same : bool_constant<__dl_is_same<A, B>> {};
template <class A, class B> inline constexpr bool is_same_v = __dl_is_same<A, B>;
template <class Base, class Derived> struct is_base_of : bool_constant<__dl_is_base_of<Base, Derived>> {};
template <class Base, class Derived> inline constexpr bool is_base_of_v = __dl_is_base_of<Base, Derived>;
template <class From, class To> struct is_convertible : bool_constant<__dl_is_convertible<From, To>> {};
template <class From, class To> inline constexpr bool is_convertible_v = __dl_is_convertible<From, To>;
template <class From, class To> struct is_nothrow_convertible : bool_constant<__dl_is_nothrow_convertible<From, To>> {};
template <class From, class To> inline constexpr bool is_nothrow_convertible_v = __dl_is_nothrow_convertible<From, To>;

template <class... Traits> struct conjunction : true_type {};
template <class Last> struct conjunction<Last> : Last {};
template <class First, class... Rest>
struct conjunction<First, Rest...> : conditional_t<(bool)First::value, conjunction<Rest...>, First> {};
template <class... Traits> struct disjunction : false_type {};
template <class Last> struct disjunction<Last> : Last {};
template <class First, class... Rest>
struct disjunction<First, Rest...> : conditional_t<(bool)First::value, First, disjunction<Rest...>> {};
template <class Trait> struct negation : bool_constant<!Trait::value> {};
template <class... Traits> inline constexpr bool conjunction_v = conjunction<Traits...>::value;
template <class... Traits> inline constexpr bool disjunction_v = disjunction<Traits...>::value;
template <class Trait> inline constexpr bool negation_v = !Trait::value;

// The object that a pointer to a member of `Owner` applies to, given itself, a `reference_wrapper` or any pointer.
template <class T> class reference_wrapper;
template <class Owner, class Object, class = enable_if_t<__dl_is_base_of<Owner, __dl_bare<Object>> || __dl_is_same<Owner, __dl_bare<Object>>>>
constexpr Object&& __dl_receiver(Object&& object, int) {
  return static_cast<Object&&>(object);
}
template <class Owner, class T> constexpr T& __dl_receiver(reference_wrapper<T> object, int) { return object.get(); }
template <class Owner, class Pointer> constexpr auto __dl_receiver(Pointer&& pointer, long) -> decltype(*pointer) {
  return *pointer;
}

template <class F, class... Args>
constexpr auto invoke(F&& callable, Args&&... args) -> decltype(static_cast<F&&>(callable)(static_cast<Args&&>(args)...)) {
  return static_cast<F&&>(callable)(static_cast<Args&&>(args)...);
}

#define __DL_MEMBER (std::__dl_receiver<Owner>(static_cast<Object&&>(object), 0).*member)
template <class Member, class Owner, class Object, class... Args, class = enable_if_t<__dl_is_function<Member>>>
constexpr auto invoke(Member Owner::*member, Object&& object, Args&&... args) -> decltype(__DL_MEMBER(static_cast<Args&&>(args)...)) {
  return __DL_MEMBER(static_cast<Args&&>(args)...);
}
template <class Member, class Owner, class Object, class = enable_if_t<!__dl_is_function<Member>>>
constexpr auto invoke(Member Owner::*member, Object&& object) -> decltype(__DL_MEMBER) {
  return __DL_MEMBER;
}
#undef __DL_MEMBER

template <class Void, class F, class... Args> struct __dl_invocation {
  static constexpr bool valid = false;
  template <class Result> static constexpr bool gives = false;
};
template <class F, class... Args>
struct __dl_invocation<void_t<decltype(std::invoke(std::declval<F>(), std::declval<Args>()...))>, F, Args...> {
  typedef decltype(std::invoke(std::declval<F>(), std::declval<Args>()...)) type;
  static constexpr bool valid = true;
  template <class Result> static constexpr bool gives = __dl_is_same<Result, void> || __dl_is_convertible<type, Result>;
};

template <class F, class... Args> struct invoke_result : __dl_invocation<void, F, Args...> {};
template <class F, class... Args> using invoke_result_t = typename __dl_invocation<void, F, Args...>::type;
template <class Call> struct result_of;
template <class F, class... Args> struct result_of<F(Args...)> : __dl_invocation<void, F, Args...> {};
template <class Call> using result_of_t = typename result_of<Call>::type;

template <class F, class... Args> inline constexpr bool is_invocable_v = __dl_invocation<void, F, Args...>::valid;
template <class F, class... Args> struct is_invocable : bool_constant<is_invocable_v<F, Args...>> {};
template <class Result, class F, class... Args>
inline constexpr bool is_invocable_r_v = __dl_invocation<void, F, Args...>::template gives<Result>;
template <class Result, class F, class... Args>
struct is_invocable_r : bool_constant<is_invocable_r_v<Result, F, Args...>> {};

template <class Void, class F, class... Args> struct __dl_invokes_safely : false_type {};
template <class F, class... Args>
struct __dl_invokes_safely<enable_if_t<noexcept(std::declval<F>()(std::declval<Args>()...))>, F, Args...> : true_type {};
template <class F, class... Args> struct is_nothrow_invocable : __dl_invokes_safely<void, F, Args...> {};
template <class F, class... Args> inline constexpr bool is_nothrow_invocable_v = is_nothrow_invocable<F, Args...>::value;
template <class Result, class F, class... Args>
inline constexpr bool is_nothrow_invocable_r_v = is_nothrow_invocable_v<F, Args...> && is_invocable_r_v<Result, F, Args...>;
template <class Result, class F, class... Args>
struct is_nothrow_invocable_r : bool_constant<is_nothrow_invocable_r_v<Result, F, Args...>> {};

}  // namespace std
