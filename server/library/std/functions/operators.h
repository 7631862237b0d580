// Function objects for the operators, and `hash`.
#pragma once
#include <utility>

// The hash that libstdc++ gives a run of bytes, on which the order of its unordered containers depends.
size_t __dl_hash_bytes(const void* bytes, size_t count);

#define __DL_BINARY_OBJECT(name, Result, op)                                                     \
  template <class T = void> struct name {                                                        \
    typedef T first_argument_type;                                                               \
    typedef T second_argument_type;                                                              \
    typedef Result result_type;                                                                  \
    constexpr Result operator()(const T& a, const T& b) const { return a op b; }                 \
  };                                                                                             \
  template <> struct name<void> {                                                                \
    typedef void is_transparent;                                                                 \
    template <class A, class B> constexpr auto operator()(A&& a, B&& b) const -> decltype(a op b) { return a op b; } \
  };
#define __DL_UNARY_OBJECT(name, Result, op)                                    \
  template <class T = void> struct name {                                      \
    constexpr Result operator()(const T& a) const { return op a; }             \
  };                                                                           \
  template <> struct name<void> {                                              \
    template <class A> constexpr auto operator()(A&& a) const { return op a; } \
  };

namespace std {

__DL_BINARY_OBJECT(plus, T, +)
__DL_BINARY_OBJECT(minus, T, -)
__DL_BINARY_OBJECT(multiplies, T, *)
__DL_BINARY_OBJECT(divides, T, /)
__DL_BINARY_OBJECT(modulus, T, %)
__DL_BINARY_OBJECT(bit_and, T, &)
__DL_BINARY_OBJECT(bit_or, T, |)
__DL_BINARY_OBJECT(bit_xor, T, ^)
__DL_BINARY_OBJECT(equal_to, bool, ==)
__DL_BINARY_OBJECT(not_equal_to, bool, !=)
__DL_BINARY_OBJECT(less, bool, <)
__DL_BINARY_OBJECT(greater, bool, >)
__DL_BINARY_OBJECT(less_equal, bool, <=)
__DL_BINARY_OBJECT(greater_equal, bool, >=)
__DL_BINARY_OBJECT(logical_and, bool, &&)
__DL_BINARY_OBJECT(logical_or, bool, ||)
__DL_UNARY_OBJECT(negate, T, -)
__DL_UNARY_OBJECT(bit_not, T, ~)
__DL_UNARY_OBJECT(logical_not, bool, !)

struct identity {
  typedef void is_transparent;
  template <class T> constexpr T&& operator()(T&& value) const { return static_cast<T&&>(value); }
};

template <class Argument, class Result> struct unary_function {
  typedef Argument argument_type;
  typedef Result result_type;
};
template <class First, class Second, class Result> struct binary_function {
  typedef First first_argument_type;
  typedef Second second_argument_type;
  typedef Result result_type;
};

// Of a number, an enumerator or a pointer; classes specialise it.
template <class T, bool = is_scalar_v<T>> struct __dl_hash_of_scalar {
  __dl_hash_of_scalar() = delete;
};
template <class T> struct __dl_hash_of_scalar<T, true> {
  size_t operator()(const T& value) const {
    if constexpr (__dl_is_floating_point<T>) return value == 0 ? 0 : __dl_hash_bytes(&value, sizeof(T));
    else return (size_t)value;
  }
};
template <class T> struct hash : __dl_hash_of_scalar<T> {};

}  // namespace std

#undef __DL_BINARY_OBJECT
#undef __DL_UNARY_OBJECT
