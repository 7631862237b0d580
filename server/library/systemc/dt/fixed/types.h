// The fixed-point types that programs declare: sc_fix, sc_ufix, sc_fixed, sc_ufixed and their fast variants.
#pragma once

#include "numbers.h"

namespace sc_dt {

template <class T>
constexpr bool dl_is_fixed_mode =
    __dl_is_same<T, sc_q_mode> || __dl_is_same<T, sc_o_mode> || __dl_is_same<T, sc_switch>;
template <class T> constexpr bool dl_is_fixed_value = dl_is<T, __DL_FIXED | __DL_FIXED_PARTNER> && !dl_is_fixed_mode<T>;

// How many arguments are numbers before the first that is none. Lengths come in pairs, so an odd count means a value.
template <class... Arguments> struct dl_leading_numbers { static constexpr int count = 0; };
template <class First, class... Rest> struct dl_leading_numbers<First, Rest...> {
  static constexpr int count = dl_like<First, __DL_FIXED | __DL_FIXED_PARTNER> && !dl_is_fixed_mode<First>
                                   ? 1 + dl_leading_numbers<Rest...>::count
                                   : 0;
};

// Gathers a constructor's arguments: [value] [wl, iwl] [q_mode, o_mode [, n_bits]] [parameters] [switch] [observer].
template <class Number> struct dl_fixed_settings {
  sc_fxtype_params type;
  sc_fxcast_switch cast;
  typename Number::dl_observer_type* observer = nullptr;

  template <class First, class... Rest> explicit dl_fixed_settings(const First& first, const Rest&... rest) {
    if constexpr (dl_leading_numbers<First, Rest...>::count % 2 == 0) take(first);
    else if constexpr (__dl_is_base_of<sc_fxnum, First> || __dl_is_base_of<sc_fxnum_fast, First>)
      type = first.type_params();
    (take(rest), ...);
  }

 private:
  template <class T> void take(const T& setting) {
    if constexpr (__dl_is_same<T, sc_fxtype_params>) {
      type = setting;
    } else if constexpr (__dl_is_same<T, sc_fxcast_switch> || __dl_is_same<T, sc_switch>) {
      cast = setting;
    } else if constexpr (__dl_is_same<T, sc_q_mode>) {
      type.q_mode(setting);
    } else if constexpr (__dl_is_same<T, sc_o_mode>) {
      type.o_mode(setting);
      type.n_bits(0);
      m_numbers = 2;
    } else if constexpr (dl_like<T, __DL_INTEGER>) {
      if (m_numbers == 0) type.wl(setting);
      else if (m_numbers == 1) type.iwl(setting);
      else type.n_bits(setting);
      ++m_numbers;
    } else {
      observer = setting;
    }
  }

  int m_numbers = 0;
};

// `Number` is sc_fxnum or sc_fxnum_fast.
template <class Number, bool Signed> class dl_fix : public Number {
 public:
  dl_fix() : Number(sc_fxtype_params(), Signed, sc_fxcast_switch()) {}
  dl_fix(const dl_fix& other) : dl_fix(other, other.type_params()) {}
  template <class T, dl_if<dl_is_fixed_value<T>> = 0>
  dl_fix(const T& value) : dl_fix(__DL_EXACT, dl_fixed_settings<Number>(value)) {
    this->dl_assign(value);
  }
  template <class T, class... Settings, dl_if<(sizeof...(Settings) > 0) || !dl_is_fixed_value<T>> = 0>
  explicit dl_fix(const T& first, const Settings&... settings)
      : dl_fix(__DL_EXACT, dl_fixed_settings<Number>(first, settings...)) {
    if constexpr (dl_leading_numbers<T, Settings...>::count % 2 == 1) this->dl_assign(first);
  }

  // What sc_fixed and its kin use, most of the time.
  explicit dl_fix(const sc_fxtype_params& type) : Number(type, Signed, sc_fxcast_switch()) {}
  template <class T, dl_if<dl_is_fixed_value<T>> = 0>
  dl_fix(const T& value, const sc_fxtype_params& type) : Number(type, Signed, sc_fxcast_switch()) {
    this->dl_assign(value);
  }

  dl_fix& operator=(const dl_fix& other) {
    this->dl_assign(other);
    return *this;
  }
  template <class T, dl_if<dl_like<T, __DL_FIXED | __DL_FIXED_PARTNER>> = 0> dl_fix& operator=(const T& value) {
    this->dl_assign(value);
    return *this;
  }

  template <class Other> dl_fix& operator&=(const dl_fix<Other, Signed>& other) {
    return dl_combine('&', *this, other);
  }
  template <class Other> dl_fix& operator|=(const dl_fix<Other, Signed>& other) {
    return dl_combine('|', *this, other);
  }
  template <class Other> dl_fix& operator^=(const dl_fix<Other, Signed>& other) {
    return dl_combine('^', *this, other);
  }
  dl_fix operator~() const {
    dl_fix result(this->type_params());
    result.range() = ~this->range();
    return result;
  }

  // Sets each bit from the bits of the same weight in the operands.
  template <class A, class B> dl_fix& dl_combine(char operation, const A& a, const B& b) {
    dl_fixed_bits x(a.dl_exact(), this->type_params(), Signed);
    const dl_fixed_bits y(b.dl_exact(), this->type_params(), Signed);
    if (operation == '&') x.dl_and(x, y);
    else if (operation == '|') x.dl_or(x, y);
    else x.dl_xor(x, y);
    if constexpr (Number::dl_fast) this->dl_write(x.value().to_double());
    else this->dl_write(x.value());
    return *this;
  }

 private:
  dl_fix(dl_exact_tag, const dl_fixed_settings<Number>& settings) : Number(settings.type, Signed, settings.cast) {
    this->dl_observe(settings.observer);
  }
};

typedef dl_fix<sc_fxnum, true> sc_fix;
typedef dl_fix<sc_fxnum, false> sc_ufix;
typedef dl_fix<sc_fxnum_fast, true> sc_fix_fast;
typedef dl_fix<sc_fxnum_fast, false> sc_ufix_fast;

template <int W, int I, sc_q_mode Q = SC_TRN, sc_o_mode O = SC_WRAP, int N = 0> class sc_fixed : public sc_fix {
 public:
  sc_fixed() : sc_fix(sc_fxtype_params(W, I, Q, O, N)) {}
  sc_fixed(const sc_fixed& other) : sc_fix(other, sc_fxtype_params(W, I, Q, O, N)) {}
  template <class T, dl_if<dl_is_fixed_value<T>> = 0>
  sc_fixed(const T& value) : sc_fix(value, sc_fxtype_params(W, I, Q, O, N)) {}
  // With a cast switch or an observer, each after the value if there is one.
  template <class T, class... Settings, dl_if<(sizeof...(Settings) > 0) || !dl_is_fixed_value<T>> = 0>
  explicit sc_fixed(const T& first, const Settings&... settings)
      : sc_fix(first, settings..., sc_fxtype_params(W, I, Q, O, N)) {}

  sc_fixed& operator=(const sc_fixed& other) {
    this->dl_assign(other);
    return *this;
  }
  template <class T, dl_if<dl_like<T, __DL_FIXED | __DL_FIXED_PARTNER>> = 0> sc_fixed& operator=(const T& value) {
    this->dl_assign(value);
    return *this;
  }
};

template <int W, int I, sc_q_mode Q = SC_TRN, sc_o_mode O = SC_WRAP, int N = 0> class sc_ufixed : public sc_ufix {
 public:
  sc_ufixed() : sc_ufix(sc_fxtype_params(W, I, Q, O, N)) {}
  sc_ufixed(const sc_ufixed& other) : sc_ufix(other, sc_fxtype_params(W, I, Q, O, N)) {}
  template <class T, dl_if<dl_is_fixed_value<T>> = 0>
  sc_ufixed(const T& value) : sc_ufix(value, sc_fxtype_params(W, I, Q, O, N)) {}
  // With a cast switch or an observer, each after the value if there is one.
  template <class T, class... Settings, dl_if<(sizeof...(Settings) > 0) || !dl_is_fixed_value<T>> = 0>
  explicit sc_ufixed(const T& first, const Settings&... settings)
      : sc_ufix(first, settings..., sc_fxtype_params(W, I, Q, O, N)) {}

  sc_ufixed& operator=(const sc_ufixed& other) {
    this->dl_assign(other);
    return *this;
  }
  template <class T, dl_if<dl_like<T, __DL_FIXED | __DL_FIXED_PARTNER>> = 0> sc_ufixed& operator=(const T& value) {
    this->dl_assign(value);
    return *this;
  }
};

template <int W, int I, sc_q_mode Q = SC_TRN, sc_o_mode O = SC_WRAP, int N = 0>
class sc_fixed_fast : public sc_fix_fast {
 public:
  sc_fixed_fast() : sc_fix_fast(sc_fxtype_params(W, I, Q, O, N)) {}
  sc_fixed_fast(const sc_fixed_fast& other) : sc_fix_fast(other, sc_fxtype_params(W, I, Q, O, N)) {}
  template <class T, dl_if<dl_is_fixed_value<T>> = 0>
  sc_fixed_fast(const T& value) : sc_fix_fast(value, sc_fxtype_params(W, I, Q, O, N)) {}
  // With a cast switch or an observer, each after the value if there is one.
  template <class T, class... Settings, dl_if<(sizeof...(Settings) > 0) || !dl_is_fixed_value<T>> = 0>
  explicit sc_fixed_fast(const T& first, const Settings&... settings)
      : sc_fix_fast(first, settings..., sc_fxtype_params(W, I, Q, O, N)) {}

  sc_fixed_fast& operator=(const sc_fixed_fast& other) {
    this->dl_assign(other);
    return *this;
  }
  template <class T, dl_if<dl_like<T, __DL_FIXED | __DL_FIXED_PARTNER>> = 0> sc_fixed_fast& operator=(const T& value) {
    this->dl_assign(value);
    return *this;
  }
};

template <int W, int I, sc_q_mode Q = SC_TRN, sc_o_mode O = SC_WRAP, int N = 0>
class sc_ufixed_fast : public sc_ufix_fast {
 public:
  sc_ufixed_fast() : sc_ufix_fast(sc_fxtype_params(W, I, Q, O, N)) {}
  sc_ufixed_fast(const sc_ufixed_fast& other) : sc_ufix_fast(other, sc_fxtype_params(W, I, Q, O, N)) {}
  template <class T, dl_if<dl_is_fixed_value<T>> = 0>
  sc_ufixed_fast(const T& value) : sc_ufix_fast(value, sc_fxtype_params(W, I, Q, O, N)) {}
  // With a cast switch or an observer, each after the value if there is one.
  template <class T, class... Settings, dl_if<(sizeof...(Settings) > 0) || !dl_is_fixed_value<T>> = 0>
  explicit sc_ufixed_fast(const T& first, const Settings&... settings)
      : sc_ufix_fast(first, settings..., sc_fxtype_params(W, I, Q, O, N)) {}

  sc_ufixed_fast& operator=(const sc_ufixed_fast& other) {
    this->dl_assign(other);
    return *this;
  }
  template <class T, dl_if<dl_like<T, __DL_FIXED | __DL_FIXED_PARTNER>> = 0> sc_ufixed_fast& operator=(const T& value) {
    this->dl_assign(value);
    return *this;
  }
};

}  // namespace sc_dt
