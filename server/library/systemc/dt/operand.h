// Sorts the types that may meet in an assignment or an operator into kinds, so that one template serves them all.
#pragma once

#include "basics.h"

namespace sc_dt {

class sc_int_base;
class sc_uint_base;
class sc_signed;
class sc_unsigned;
class sc_bv_base;
class sc_lv_base;
class sc_bit;
class sc_logic;
class sc_fxnum;
class sc_fxnum_fast;
class sc_fxval;
class sc_fxval_fast;

// Kinds are bits, so that a set of them is a mask.
constexpr int __DL_NATIVE = 1;         // C++ integers and enumerations
constexpr int __DL_FLOATING = 2;       // float and double
constexpr int __DL_TEXT = 4;           // C strings
constexpr int __DL_SMALL = 8;          // sc_int, sc_uint
constexpr int __DL_SMALL_PART = 16;    // their part selects
constexpr int __DL_INTEGER_BIT = 32;   // a bit select of any integer
constexpr int __DL_WIDE = 64;          // sc_signed, sc_unsigned
constexpr int __DL_WIDE_PART = 128;    // their part selects
constexpr int __DL_CONCAT = 256;       // a concatenation of integers
constexpr int __DL_GENERIC = 512;      // a user's class on sc_generic_base
constexpr int __DL_VECTOR = 1024;      // sc_bv, sc_lv, their part selects and concatenations
constexpr int __DL_LOGIC = 2048;       // sc_logic, and a bit select of a vector
constexpr int __DL_BIT = 4096;         // sc_bit
constexpr int __DL_FIXED = 8192;       // fixed-point numbers and values
constexpr int __DL_FIXED_BIT = 16384;  // a bit select of a fixed-point number

constexpr int __DL_SYSTEMC_INTEGER = __DL_SMALL | __DL_SMALL_PART | __DL_INTEGER_BIT | __DL_WIDE | __DL_WIDE_PART | __DL_CONCAT;
constexpr int __DL_INTEGER = __DL_NATIVE | __DL_SYSTEMC_INTEGER | __DL_BIT | __DL_FIXED_BIT;
constexpr int __DL_ANY = 32767;

// Selects a constructor that takes its arguments as they are.
enum dl_exact_tag { __DL_EXACT };

// The base of every data type and proxy. Each has a constant `dl_kind`.
struct [[deltalens::data_type]] dl_datatype {};

template <bool Condition> struct dl_when {};
template <> struct dl_when<true> { typedef int type; };
template <bool Condition> using dl_if = typename dl_when<Condition>::type;

template <bool Condition, class Then, class Else> struct dl_choice { typedef Then type; };
template <class Then, class Else> struct dl_choice<false, Then, Else> { typedef Else type; };
template <bool Condition, class Then, class Else> using dl_choose = typename dl_choice<Condition, Then, Else>::type;

// `Class`, named so that it need not be complete until the template that has the parameter T is used.
template <class Class, class T> using dl_later = dl_choose<__dl_is_same<T, T>, Class, T>;

// A port or a signal stands for the value that it converts to. These name that value's class, and are never called.
template <class T> const T& dl_some();
sc_int_base* dl_held_class(const sc_int_base&);
sc_uint_base* dl_held_class(const sc_uint_base&);
sc_signed* dl_held_class(const sc_signed&);
sc_unsigned* dl_held_class(const sc_unsigned&);
sc_bv_base* dl_held_class(const sc_bv_base&);
sc_lv_base* dl_held_class(const sc_lv_base&);
sc_bit* dl_held_class(const sc_bit&);
sc_logic* dl_held_class(const sc_logic&);
sc_fxnum* dl_held_class(const sc_fxnum&);
sc_fxnum_fast* dl_held_class(const sc_fxnum_fast&);
sc_fxval* dl_held_class(const sc_fxval&);
sc_fxval_fast* dl_held_class(const sc_fxval_fast&);

template <class Pointer> struct dl_pointee;
template <class T> struct dl_pointee<T*> { typedef T type; };

template <class T, class = void> struct dl_promoted { typedef void type; };
template <class T> struct dl_promoted<T, decltype(void(+dl_some<T>()))> { typedef decltype(+dl_some<T>()) type; };

// What a class that is no data type converts to: a data type, a number or a C string; else `void`.
template <class T, bool = __dl_is_convertible<const T&, const dl_datatype&>> struct dl_held {
  typedef typename dl_pointee<decltype(dl_held_class(dl_some<T>()))>::type type;
};
template <class T> struct dl_held<T, false> {
  typedef dl_choose<__dl_is_convertible<const T&, double> || __dl_is_convertible<const T&, const char*>,
                    typename dl_promoted<T>::type, void>
      type;
};

// `bare` is the type whose value an operand has, `kind` the kind of that, and `own_kind` 0 where `bare` differs.
template <class T, int = !__dl_is_class<T> ? 0 : __dl_is_base_of<dl_datatype, T> ? 1 : 2> struct dl_operand {
  typedef T bare;
  static constexpr int kind = __dl_is_integral<T> || __dl_is_enum<T> ? __DL_NATIVE
                              : __dl_is_floating_point<T>            ? __DL_FLOATING
                              : __dl_is_convertible<T, const char*>  ? __DL_TEXT
                                                                     : 0;
  static constexpr int own_kind = kind;
  static constexpr bool is_signed = __dl_is_signed<T>;
};
template <class T> struct dl_operand<T, 1> {
  typedef T bare;
  static constexpr int kind = T::dl_kind;
  static constexpr int own_kind = kind;
  static constexpr bool is_signed = T::dl_signed;
};
template <class T> struct dl_operand<T, 2> {
  typedef typename dl_held<T>::type bare;
  static constexpr int kind = dl_operand<bare>::kind;
  static constexpr int own_kind = 0;
  static constexpr bool is_signed = dl_operand<bare>::is_signed;
};

template <class T> using dl_bare = typename dl_operand<T>::bare;
// Whether T is of one of the kinds, or converts to one.
template <class T, int Kinds> constexpr bool dl_like = (dl_operand<T>::kind & Kinds) != 0;
// Whether T itself is of one of the kinds.
template <class T, int Kinds> constexpr bool dl_is = (dl_operand<T>::own_kind & Kinds) != 0;
// Whether one operand is like `Kinds`, and the other like `Kinds` or `Partners`.
template <class A, class B, int Kinds, int Partners>
constexpr bool dl_pair = ((dl_operand<A>::kind | dl_operand<B>::kind) & Kinds) != 0 &&
                         (dl_operand<A>::kind & (Kinds | Partners)) != 0 &&
                         (dl_operand<B>::kind & (Kinds | Partners)) != 0;

// The value that a port or a signal holds.
template <class T> inline dl_bare<T> dl_open(const T& holder) {
  if constexpr (__dl_is_class<dl_bare<T>>) {
    const dl_bare<T>& value = holder;
    return value;
  } else {
    return +holder;
  }
}

// The base of a user's own integer type, which provides length(), to_int64(), to_uint64(), to_sc_signed() and
// to_sc_unsigned().
template <class T> class sc_generic_base : public dl_datatype {
 public:
  static constexpr int dl_kind = __DL_GENERIC;
  static constexpr bool dl_signed = false;
  const T* operator->() const { return static_cast<const T*>(this); }
  T* operator->() { return static_cast<T*>(this); }
};

}  // namespace sc_dt
