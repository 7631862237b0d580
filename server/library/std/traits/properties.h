// What kind of type a type is, and what can be done with its values.
#pragma once
#include <traits/transformations.h>

// Defines both spellings of a trait of one type, `T`.
#define __DL_TRAIT(name, ...)                                    \
  template <class T> struct name : bool_constant<(__VA_ARGS__)> {}; \
  template <class T> inline constexpr bool name##_v = (__VA_ARGS__);
// The same, for a trait that is false except for the partial specialisations that follow.
#define __DL_PATTERN_TRAIT(name)                \
  template <class T> struct name : false_type {}; \
  template <class T> inline constexpr bool name##_v = name<T>::value;

namespace std {

__DL_PATTERN_TRAIT(is_const)
template <class T> struct is_const<const T> : true_type {};
__DL_PATTERN_TRAIT(is_volatile)
__DL_PATTERN_TRAIT(is_pointer)
template <class T> struct is_pointer<T*> : true_type {};
template <class T> struct is_pointer<T* const> : true_type {};
__DL_PATTERN_TRAIT(is_lvalue_reference)
template <class T> struct is_lvalue_reference<T&> : true_type {};
__DL_PATTERN_TRAIT(is_rvalue_reference)
template <class T> struct is_rvalue_reference<T&&> : true_type {};
__DL_PATTERN_TRAIT(is_array)
template <class T> struct is_array<T[]> : true_type {};
template <class T, size_t N> struct is_array<T[N]> : true_type {};
__DL_PATTERN_TRAIT(is_member_pointer)
template <class T, class Owner> struct is_member_pointer<T Owner::*> : true_type {};
template <class T> struct is_member_pointer<const T> : is_member_pointer<T> {};
__DL_PATTERN_TRAIT(is_member_function_pointer)
template <class T, class Owner> struct is_member_function_pointer<T Owner::*> : bool_constant<__dl_is_function<T>> {};
template <class T> struct is_member_function_pointer<const T> : is_member_function_pointer<T> {};

__DL_TRAIT(is_void, __dl_is_same<remove_cv_t<T>, void>)
__DL_TRAIT(is_null_pointer, __dl_is_same<remove_cv_t<T>, nullptr_t>)
__DL_TRAIT(is_integral, __dl_is_integral<T>)
__DL_TRAIT(is_floating_point, __dl_is_floating_point<T>)
__DL_TRAIT(is_arithmetic, __dl_is_integral<T> || __dl_is_floating_point<T>)
__DL_TRAIT(is_signed, __dl_is_floating_point<T> || (__dl_is_integral<T> && __dl_is_signed<T>))
__DL_TRAIT(is_unsigned, __dl_is_integral<T> && !__dl_is_signed<T>)
__DL_TRAIT(is_enum, __dl_is_enum<T>)
__DL_TRAIT(is_class, __dl_is_class<T> && !__dl_is_union<T>)
__DL_TRAIT(is_union, __dl_is_union<T>)
__DL_TRAIT(is_function, __dl_is_function<T>)
__DL_TRAIT(is_reference, !__dl_is_same<T, remove_reference_t<T>>)
__DL_TRAIT(is_member_object_pointer, is_member_pointer_v<T> && !is_member_function_pointer_v<T>)
__DL_TRAIT(is_fundamental, is_arithmetic_v<T> || is_void_v<T> || is_null_pointer_v<T>)
__DL_TRAIT(is_compound, !is_fundamental_v<T>)
__DL_TRAIT(is_object, !__dl_is_function<T> && !is_reference_v<T> && !is_void_v<T>)
__DL_TRAIT(is_scalar, is_object_v<T> && !__dl_is_class<T> && !__dl_is_union<T> && !is_array_v<T>)
__DL_TRAIT(is_polymorphic, __dl_is_polymorphic<T>)
__DL_TRAIT(is_abstract, __dl_is_abstract<T>)
__DL_TRAIT(is_aggregate, __dl_is_aggregate<T>)
__DL_TRAIT(has_virtual_destructor, __dl_has_virtual_destructor<T>)
__DL_TRAIT(is_empty, __dl_is_empty<T>)
__DL_TRAIT(is_trivially_copyable, __dl_is_trivially_copyable<T>)
__DL_TRAIT(is_trivially_destructible, __dl_is_trivially_destructible<T>)
__DL_TRAIT(is_default_constructible, __dl_is_constructible<T>)
__DL_TRAIT(is_copy_constructible, __dl_is_constructible<T, const T&>)
__DL_TRAIT(is_move_constructible, __dl_is_constructible<T, T&&>)
__DL_TRAIT(is_destructible, is_object_v<T> || is_reference_v<T>)
__DL_TRAIT(is_trivially_copy_constructible, __dl_is_trivially_copyable<T> && __dl_is_constructible<T, const T&>)
__DL_TRAIT(is_trivially_move_constructible, __dl_is_trivially_copyable<T> && __dl_is_constructible<T, T&&>)

// Approximations: the front end keeps no access rights, and does not say whether a default constructor is
// trivial. They hold wherever the exact trait does, so a `static_assert` of one passes.
__DL_TRAIT(is_trivial, __dl_is_trivially_copyable<T> && __dl_is_constructible<T>)
__DL_TRAIT(is_pod, is_trivial_v<T>)
__DL_TRAIT(is_trivially_default_constructible, is_trivial_v<T>)
__DL_TRAIT(is_standard_layout, !__dl_is_polymorphic<T>)
__DL_TRAIT(has_unique_object_representations, __dl_is_trivially_copyable<T> && !__dl_is_floating_point<T>)
__DL_TRAIT(is_nothrow_destructible, is_destructible_v<T>)

template <class T, class... Args> inline constexpr bool is_nothrow_constructible_v = __is_nothrow_constructible(T, Args...);
template <class T, class... Args> struct is_nothrow_constructible : bool_constant<is_nothrow_constructible_v<T, Args...>> {};
__DL_TRAIT(is_nothrow_default_constructible, is_nothrow_constructible_v<T>)
__DL_TRAIT(is_nothrow_copy_constructible, is_nothrow_constructible_v<T, const T&>)
__DL_TRAIT(is_nothrow_move_constructible, is_nothrow_constructible_v<T, T&&>)

template <class To, class From, class = void> struct __dl_assignable : false_type {};
template <class To, class From>
struct __dl_assignable<To, From, void_t<decltype(std::declval<To>() = std::declval<From>())>> : true_type {};
template <class To, class From> struct is_assignable : __dl_assignable<To, From> {};
template <class To, class From> inline constexpr bool is_assignable_v = __dl_assignable<To, From>::value;
__DL_TRAIT(is_copy_assignable, is_assignable_v<T&, const T&>)
__DL_TRAIT(is_move_assignable, is_assignable_v<T&, T&&>)
__DL_TRAIT(is_trivially_copy_assignable, __dl_is_trivially_copyable<T> && is_copy_assignable_v<T>)
__DL_TRAIT(is_trivially_move_assignable, __dl_is_trivially_copyable<T> && is_move_assignable_v<T>)
__DL_TRAIT(is_swappable, is_move_constructible_v<T> && is_move_assignable_v<T>)

template <class To, class From, bool = is_assignable_v<To, From>> struct is_nothrow_assignable : false_type {};
template <class To, class From>
struct is_nothrow_assignable<To, From, true> : bool_constant<noexcept(std::declval<To>() = std::declval<From>())> {};
template <class To, class From> inline constexpr bool is_nothrow_assignable_v = is_nothrow_assignable<To, From>::value;
__DL_TRAIT(is_nothrow_copy_assignable, is_nothrow_assignable_v<T&, const T&>)
__DL_TRAIT(is_nothrow_move_assignable, is_nothrow_assignable_v<T&, T&&>)
__DL_TRAIT(is_nothrow_swappable, is_nothrow_move_constructible_v<T> && is_nothrow_move_assignable_v<T>)

template <class T> struct alignment_of : integral_constant<size_t, alignof(T)> {};
template <class T> inline constexpr size_t alignment_of_v = alignof(T);

template <class T> struct rank : integral_constant<size_t, 0> {};
template <class T> struct rank<T[]> : integral_constant<size_t, rank<T>::value + 1> {};
template <class T, size_t N> struct rank<T[N]> : integral_constant<size_t, rank<T>::value + 1> {};
template <class T> inline constexpr size_t rank_v = rank<T>::value;

template <class T, unsigned Dimension = 0> struct extent : integral_constant<size_t, 0> {};
template <class T, size_t N, unsigned Dimension>
struct extent<T[N], Dimension> : integral_constant<size_t, (Dimension ? extent<T, Dimension - 1>::value : N)> {};
template <class T, unsigned Dimension = 0> inline constexpr size_t extent_v = extent<T, Dimension>::value;

}  // namespace std

#undef __DL_TRAIT
#undef __DL_PATTERN_TRAIT
