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
template <class T> struct is_volatile<volatile T> : true_type {};
__DL_PATTERN_TRAIT(is_pointer)
template <class T> struct is_pointer<T*> : true_type {};
template <class T> struct is_pointer<T* const> : true_type {};
template <class T> struct is_pointer<T* volatile> : true_type {};
template <class T> struct is_pointer<T* const volatile> : true_type {};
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
template <class T, class Owner> struct is_member_pointer<T Owner::*volatile> : true_type {};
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
__DL_PATTERN_TRAIT(is_unbounded_array)
template <class T> struct is_unbounded_array<T[]> : true_type {};
__DL_PATTERN_TRAIT(is_bounded_array)
template <class T, size_t N> struct is_bounded_array<T[N]> : true_type {};
__DL_TRAIT(is_final, __is_final(T))
__DL_TRAIT(is_trivial, __is_trivial(T))
__DL_TRAIT(is_pod, __is_pod(T))
__DL_TRAIT(is_literal_type, __is_literal_type(T))
__DL_TRAIT(is_standard_layout, __is_standard_layout(T))
__DL_TRAIT(has_unique_object_representations, __has_unique_object_representations(T))
__DL_TRAIT(is_destructible, __dl_is_destructible<T>)
__DL_TRAIT(is_nothrow_destructible, __dl_is_destructible<T>)
__DL_TRAIT(is_trivially_default_constructible, __is_trivially_constructible(T))
__DL_TRAIT(is_nothrow_default_constructible, __is_nothrow_constructible(T))

// The traits of constructing and assigning, each also for copying and for moving.
#define __DL_OPERATION_TRAITS(is, builtin)                                                                      \
  template <class T, class... Args> struct is##_constructible : bool_constant<builtin##_constructible(T, Args...)> {}; \
  template <class T, class... Args> inline constexpr bool is##_constructible_v = builtin##_constructible(T, Args...);  \
  template <class To, class From> struct is##_assignable : bool_constant<builtin##_assignable(To, From)> {};     \
  template <class To, class From> inline constexpr bool is##_assignable_v = builtin##_assignable(To, From);      \
  __DL_TRAIT(is##_copy_constructible, builtin##_constructible(T, add_lvalue_reference_t<const T>))               \
  __DL_TRAIT(is##_move_constructible, builtin##_constructible(T, T))                                             \
  __DL_TRAIT(is##_copy_assignable, builtin##_assignable(add_lvalue_reference_t<T>, add_lvalue_reference_t<const T>)) \
  __DL_TRAIT(is##_move_assignable, builtin##_assignable(add_lvalue_reference_t<T>, T))
__DL_OPERATION_TRAITS(is, __is)
__DL_OPERATION_TRAITS(is_trivially, __is_trivially)
__DL_OPERATION_TRAITS(is_nothrow, __is_nothrow)
#undef __DL_OPERATION_TRAITS

__DL_TRAIT(is_swappable, is_move_constructible_v<remove_all_extents_t<T>> && is_move_assignable_v<remove_all_extents_t<T>>)
__DL_TRAIT(is_nothrow_swappable, is_nothrow_move_constructible_v<T> && is_nothrow_move_assignable_v<T>)

template <class T> struct alignment_of : integral_constant<size_t, alignof(T)> {};
template <class T> inline constexpr size_t alignment_of_v = alignof(T);

template <class T> struct rank : integral_constant<size_t, 0> {};
template <class T> struct rank<T[]> : integral_constant<size_t, rank<T>::value + 1> {};
template <class T, size_t N> struct rank<T[N]> : integral_constant<size_t, rank<T>::value + 1> {};
template <class T> inline constexpr size_t rank_v = rank<T>::value;

template <class T, unsigned Dimension = 0> struct extent : integral_constant<size_t, 0> {};
template <class T, unsigned Dimension>
struct extent<T[], Dimension> : integral_constant<size_t, (Dimension ? extent<T, Dimension - 1>::value : 0)> {};
template <class T, size_t N, unsigned Dimension>
struct extent<T[N], Dimension> : integral_constant<size_t, (Dimension ? extent<T, Dimension - 1>::value : N)> {};
template <class T, unsigned Dimension = 0> inline constexpr size_t extent_v = extent<T, Dimension>::value;

}  // namespace std

#undef __DL_TRAIT
#undef __DL_PATTERN_TRAIT
