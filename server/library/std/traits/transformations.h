// Makes types from other types.
#pragma once
#include <stddef.h>
#include <version>

namespace std {

template <class T, T Value> struct [[deltalens::sized]] integral_constant {
  static constexpr T value = Value;
  typedef T value_type;
  typedef integral_constant type;
  constexpr operator T() const { return Value; }
  constexpr T operator()() const { return Value; }
};
template <bool Value> using bool_constant = integral_constant<bool, Value>;
typedef integral_constant<bool, true> true_type;
typedef integral_constant<bool, false> false_type;

template <class...> using void_t = void;
template <class T> struct __dl_identity { typedef T type; };
template <class T> T&& declval() noexcept;
template <class T> using type_identity_t = typename __dl_identity<T>::type;
template <class T> struct type_identity { typedef T type; };

template <bool, class T = void> struct enable_if {};
template <class T> struct enable_if<true, T> { typedef T type; };
template <bool Condition, class T = void> using enable_if_t = typename enable_if<Condition, T>::type;

template <bool, class Yes, class No> struct conditional { typedef Yes type; };
template <class Yes, class No> struct conditional<false, Yes, No> { typedef No type; };
template <bool Condition, class Yes, class No> using conditional_t = typename conditional<Condition, Yes, No>::type;

template <class T> struct remove_reference { typedef T type; };
template <class T> struct remove_reference<T&> { typedef T type; };
template <class T> struct remove_reference<T&&> { typedef T type; };
template <class T> using remove_reference_t = typename remove_reference<T>::type;

template <class T> struct remove_const { typedef T type; };
template <class T> struct remove_const<const T> { typedef T type; };
template <class T> using remove_const_t = typename remove_const<T>::type;

template <class T> struct remove_volatile { typedef T type; };
template <class T> struct remove_volatile<volatile T> { typedef T type; };
template <class T> using remove_volatile_t = typename remove_volatile<T>::type;

template <class T> struct remove_cv { typedef T type; };
template <class T> struct remove_cv<const T> { typedef T type; };
template <class T> struct remove_cv<volatile T> { typedef T type; };
template <class T> struct remove_cv<const volatile T> { typedef T type; };
template <class T> using remove_cv_t = typename remove_cv<T>::type;
template <class T> using __dl_bare = remove_cv_t<remove_reference_t<T>>;
template <class T> struct remove_cvref { typedef __dl_bare<T> type; };
template <class T> using remove_cvref_t = __dl_bare<T>;

template <class T> struct remove_pointer { typedef T type; };
template <class T> struct remove_pointer<T*> { typedef T type; };
template <class T> struct remove_pointer<T* const> { typedef T type; };
template <class T> struct remove_pointer<T* volatile> { typedef T type; };
template <class T> struct remove_pointer<T* const volatile> { typedef T type; };
template <class T> using remove_pointer_t = typename remove_pointer<T>::type;

template <class T> struct remove_extent { typedef T type; };
template <class T> struct remove_extent<T[]> { typedef T type; };
template <class T, size_t N> struct remove_extent<T[N]> { typedef T type; };
template <class T> using remove_extent_t = typename remove_extent<T>::type;

template <class T> struct remove_all_extents { typedef T type; };
template <class T> struct remove_all_extents<T[]> : remove_all_extents<T> {};
template <class T, size_t N> struct remove_all_extents<T[N]> : remove_all_extents<T> {};
template <class T> using remove_all_extents_t = typename remove_all_extents<T>::type;

template <class T> struct add_const { typedef const T type; };
template <class T> struct add_volatile { typedef volatile T type; };
template <class T> struct add_cv { typedef const volatile T type; };
template <class T> struct add_pointer { typedef remove_reference_t<T>* type; };
template <class T, class = void> struct __dl_references {
  typedef T lvalue;
  typedef T rvalue;
};
template <class T> struct __dl_references<T, void_t<T&>> {
  typedef T& lvalue;
  typedef T&& rvalue;
};
template <class T> struct add_lvalue_reference { typedef typename __dl_references<T>::lvalue type; };
template <class T> struct add_rvalue_reference { typedef typename __dl_references<T>::rvalue type; };
template <class T> using add_const_t = typename add_const<T>::type;
template <class T> using add_volatile_t = typename add_volatile<T>::type;
template <class T> using add_cv_t = typename add_cv<T>::type;
template <class T> using add_pointer_t = typename add_pointer<T>::type;
template <class T> using add_lvalue_reference_t = typename add_lvalue_reference<T>::type;
template <class T> using add_rvalue_reference_t = typename add_rvalue_reference<T>::type;

template <class T> struct decay { typedef conditional_t<__dl_is_function<T>, T*, remove_cv_t<T>> type; };
template <class T> struct decay<T&> : decay<T> {};
template <class T> struct decay<T&&> : decay<T> {};
template <class T> struct decay<T[]> { typedef T* type; };
template <class T, size_t N> struct decay<T[N]> { typedef T* type; };
template <class T> using decay_t = typename decay<T>::type;

template <size_t Bytes> struct __dl_integers_of_size;
template <> struct __dl_integers_of_size<1> { typedef signed char with_sign; typedef unsigned char without_sign; };
template <> struct __dl_integers_of_size<2> { typedef short with_sign; typedef unsigned short without_sign; };
template <> struct __dl_integers_of_size<4> { typedef int with_sign; typedef unsigned without_sign; };
template <> struct __dl_integers_of_size<8> { typedef long with_sign; typedef unsigned long without_sign; };

template <> struct __dl_integers_of_size<16> { typedef __int128 with_sign; typedef unsigned __int128 without_sign; };
template <class T> struct __dl_integers_like : __dl_integers_of_size<sizeof(T)> {};
template <> struct __dl_integers_like<long long> { typedef long long with_sign; typedef unsigned long long without_sign; };
template <> struct __dl_integers_like<unsigned long long> : __dl_integers_like<long long> {};

template <class T> struct make_signed { typedef typename __dl_integers_like<T>::with_sign type; };
template <class T> struct make_signed<const T> : add_const<typename make_signed<T>::type> {};
template <class T> struct make_unsigned { typedef typename __dl_integers_like<T>::without_sign type; };
template <class T> struct make_unsigned<const T> : add_const<typename make_unsigned<T>::type> {};
template <class T> using make_signed_t = typename make_signed<T>::type;
template <class T> using make_unsigned_t = typename make_unsigned<T>::type;

template <class T, bool = __is_enum(T)> struct __dl_underlying {};
template <class T> struct __dl_underlying<T, true> { typedef __underlying_type(T) type; };
template <class T> struct underlying_type : __dl_underlying<T> {};
template <class T> using underlying_type_t = typename underlying_type<T>::type;

template <class... Types> struct common_type {};
template <class A, class B, class = void> struct __dl_conditional_type {};
template <class A, class B> struct __dl_conditional_type<A, B, void_t<decltype(true ? std::declval<A>() : std::declval<B>())>> {
  typedef decay_t<decltype(true ? std::declval<A>() : std::declval<B>())> type;
};
template <class T> struct common_type<T> { typedef decay_t<T> type; };
// A program's specialisations are for the decayed types.
template <class A, class B> struct common_type<A, B>
    : conditional_t<__dl_is_same<A, decay_t<A>> && __dl_is_same<B, decay_t<B>>, __dl_conditional_type<A, B>,
                    common_type<decay_t<A>, decay_t<B>>> {};
template <> struct common_type<void, void> { typedef void type; };
template <class Void, class First, class... Rest> struct __dl_common_with {};
template <class First, class... Rest> struct __dl_common_with<void_t<typename First::type>, First, Rest...>
    : common_type<typename First::type, Rest...> {};
template <class A, class B, class C, class... Rest>
struct common_type<A, B, C, Rest...> : __dl_common_with<void, common_type<A, B>, C, Rest...> {};
template <class... Types> using common_type_t = typename common_type<Types...>::type;

template <size_t Bytes, size_t Alignment = 16> struct aligned_storage {
  struct alignas(Alignment) type {
    unsigned char bytes[Bytes];
  };
};
template <size_t Bytes, size_t Alignment = 16> using aligned_storage_t = typename aligned_storage<Bytes, Alignment>::type;
template <size_t... Sizes> inline constexpr size_t __dl_largest = 0;
template <size_t First, size_t... Rest>
inline constexpr size_t __dl_largest<First, Rest...> = First > __dl_largest<Rest...> ? First : __dl_largest<Rest...>;
template <size_t Bytes, class... Types> struct aligned_union {
  static constexpr size_t alignment_value = __dl_largest<alignof(Types)...>;
  typedef aligned_storage_t<__dl_largest<Bytes, sizeof(Types)...>, alignment_value> type;
};
template <size_t Bytes, class... Types> using aligned_union_t = typename aligned_union<Bytes, Types...>::type;

constexpr bool is_constant_evaluated() { return __builtin_is_constant_evaluated(); }

template <class T> constexpr remove_reference_t<T>&& move(T&& value) noexcept { return static_cast<remove_reference_t<T>&&>(value); }
template <class T> constexpr T&& forward(remove_reference_t<T>& value) noexcept { return static_cast<T&&>(value); }
template <class T> constexpr T&& forward(remove_reference_t<T>&& value) noexcept { return static_cast<T&&>(value); }
template <class T> constexpr T* addressof(T& object) noexcept { return (T*)&(char&)object; }

}  // namespace std
