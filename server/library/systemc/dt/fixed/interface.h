// What fixed-point values and numbers all offer. `Rep` is dl_real, or double for the fast types.
#pragma once

#include "../bit/vectors.h"
#include "../integer/conversion.h"
#include "../number/format.h"
#include "options.h"

namespace sc_dt {

// Any operand in the representation `Rep`.
template <class Rep, class T> inline decltype(auto) dl_as_fixed(const T& x) {
  constexpr bool is_fast = __dl_is_same<Rep, double>;
  if constexpr (!dl_is<T, __DL_ANY>) return Rep(dl_as_fixed<Rep>(dl_open(x)));
  else if constexpr (is_fast && dl_is<T, __DL_NATIVE | __DL_FLOATING>) return (double)x;
  else if constexpr (is_fast && dl_is<T, __DL_FIXED>) return x.to_double();
  else if constexpr (is_fast) return dl_as_fixed<dl_real>(x).to_double();
  else if constexpr (dl_is<T, __DL_FIXED>) return x.dl_exact();
  else if constexpr (dl_is<T, __DL_FLOATING>) return dl_real((double)x);
  else if constexpr (dl_is<T, __DL_TEXT>) return dl_parse(x);
  else if constexpr (dl_is<T, __DL_SYSTEMC_INTEGER>) return dl_integer_value(x);
  else if constexpr (dl_is<T, __DL_VECTOR>) return dl_integer_value(x.dl_as_integer(x.length()));
  else if constexpr (dl_operand<T>::is_signed)
    return (int64)x < 0 ? dl_real(-(uint64)x, true) : dl_real((uint64)x, false);
  else return dl_real((uint64)x, false);
}

inline double dl_calculate(char operation, double a, double b) {
  return operation == '+' ? a + b : operation == '-' ? a - b : operation == '*' ? a * b : a / b;
}

inline dl_real dl_calculate(char operation, const dl_real& a, const dl_real& b) {
  dl_real result = operation == '*'   ? dl_product(a, b)
                   : operation == '/' ? dl_quotient(a, b, SC_DEFAULT_DIV_WL_)
                                      : dl_sum(a, b, operation == '-');
  if (SC_DEFAULT_MAX_WL_ > 0 && operation != '/') result.keep_significant(SC_DEFAULT_MAX_WL_);
  return result;
}

inline dl_real dl_scaled(dl_real value, int places) {
  if (!value.mantissa.is_zero()) value.exponent += places;
  return value;
}
inline double dl_scaled(double value, int places) { return dl_scaled(dl_real(value), places).to_double(); }

inline dl_real dl_negated(dl_real value) {
  value.negative = !value.negative;
  return value;
}
inline double dl_negated(double value) { return -value; }

inline int dl_compare(double a, double b) { return a < b ? -1 : a > b ? 1 : a == b ? 0 : 2; }

// It hears of an object's life where the program defines SC_ENABLE_OBSERVERS.
template <class Observed> class dl_observer {
 public:
  virtual ~dl_observer() {}
  virtual void construct(const Observed&) {}
  virtual void destruct(const Observed&) {}
  virtual void read(const Observed&) {}
  virtual void write(const Observed&) {}
};

class sc_fxval_observer : public dl_observer<sc_fxval> {};
class sc_fxval_fast_observer : public dl_observer<sc_fxval_fast> {};
class sc_fxnum_observer : public dl_observer<sc_fxnum> {};
class sc_fxnum_fast_observer : public dl_observer<sc_fxnum_fast> {};

// Argument-dependent look-up finds the fixed-point operators through this base, so other expressions never weigh them.
namespace dl_fixed_operators {
struct dl_fixed_operand : dl_datatype {};
}  // namespace dl_fixed_operators

constexpr int __DL_FIXED_PARTNER = __DL_INTEGER | __DL_FLOATING | __DL_TEXT;

// `Self` provides dl_store(value), dl_format_layout() and __DL_NOTATION.
template <class Self, class Rep> class [[deltalens::fixed_point]] dl_fixed : public dl_fixed_operators::dl_fixed_operand {
 public:
  static constexpr int dl_kind = __DL_FIXED;
  static constexpr bool dl_signed = true;
  static constexpr bool dl_fast = __dl_is_same<Rep, double>;
  typedef dl_observer<Self> dl_observer_type;

  dl_fixed() : m_value() {}
  dl_fixed(const dl_fixed& other) : m_value(other.dl_read()) {}
  ~dl_fixed() {
    if constexpr (__DL_OBSERVERS_ENABLED)
      if (m_observer) m_observer->destruct(self());
  }

  operator double() const { return to_double(); }
  double to_double() const {
    if constexpr (dl_fast) return dl_read();
    else return dl_read().to_double();
  }
  float to_float() const { return (float)to_double(); }
  // These drop the fraction, towards zero.
  uint64 to_uint64() const {
    const dl_real& value = dl_exact();
    const uint64 magnitude =
        (uint64)value.mantissa.word_at(32 - value.exponent) << 32 | value.mantissa.word_at(-value.exponent);
    return value.negative ? -magnitude : magnitude;
  }
  int64 to_int64() const { return (int64)to_uint64(); }
  unsigned long to_ulong() const { return to_uint64(); }
  long to_long() const { return (long)to_uint64(); }
  unsigned to_uint() const { return (unsigned)to_uint64(); }
  int to_int() const { return (int)to_uint64(); }
  unsigned short to_ushort() const { return (unsigned short)to_uint64(); }
  short to_short() const { return (short)to_uint64(); }

  std::string to_string(sc_numrep numrep = SC_DEC, sc_fmt format = Self::__DL_NOTATION) const {
    return text(numrep, __DL_USUAL_PREFIX, format);
  }
  std::string to_string(sc_numrep numrep, bool prefix, sc_fmt format = Self::__DL_NOTATION) const {
    return text(numrep, prefix ? __DL_PREFIX : __DL_NO_PREFIX, format);
  }
  std::string to_string(sc_fmt format) const { return to_string(SC_DEC, format); }
  std::string to_dec() const { return to_string(SC_DEC); }
  std::string to_bin() const { return to_string(SC_BIN); }
  std::string to_oct() const { return to_string(SC_OCT); }
  std::string to_hex() const { return to_string(SC_HEX); }

  void print(std::ostream& os = std::cout) const { os << to_string(); }
  void scan(std::istream& is = std::cin) {
    std::string word;
    is >> word;
    dl_assign(word.c_str());
  }
  void dump(std::ostream& = std::cout) const {
    __dl_unsupported("dump() of a fixed-point type, which shows the library's internals");
  }

  bool is_neg() const { return dl_exact().negative; }
  bool is_zero() const { return dl_exact().is_zero(); }
  bool is_normal() const { return dl_exact().is_finite(); }
  bool is_nan() const { return dl_exact().state == dl_real::NOT_A_NUMBER; }
  bool is_inf() const { return dl_exact().state == dl_real::INFINITE; }
  bool get_bit(int place) const { return dl_exact().bit(place); }

  template <class T> Self& operator+=(const T& other) {
    return dl_write(dl_calculate('+', dl_read(), dl_as_fixed<Rep>(other)));
  }
  template <class T> Self& operator-=(const T& other) {
    return dl_write(dl_calculate('-', dl_read(), dl_as_fixed<Rep>(other)));
  }
  template <class T> Self& operator*=(const T& other) {
    return dl_write(dl_calculate('*', dl_read(), dl_as_fixed<Rep>(other)));
  }
  template <class T> Self& operator/=(const T& other) {
    return dl_write(dl_calculate('/', dl_read(), dl_as_fixed<Rep>(other)));
  }
  Self& operator<<=(int places) { return dl_write(dl_scaled(dl_read(), places)); }
  Self& operator>>=(int places) { return dl_write(dl_scaled(dl_read(), -places)); }
  Self& operator++() { return *this += 1; }
  Self& operator--() { return *this -= 1; }
  auto operator++(int) { return step(1); }
  auto operator--(int) { return step(-1); }

  const Rep& dl_read() const {
    if constexpr (__DL_OBSERVERS_ENABLED)
      if (m_observer) m_observer->read(self());
    return m_value;
  }
  decltype(auto) dl_exact() const {
    if constexpr (dl_fast) return dl_real(dl_read());
    else return dl_read();
  }
  dl_real dl_as_integer(int) const { return dl_exact(); }

  Self& dl_write(const Rep& value) {
    static_cast<Self*>(this)->dl_store(value);
    if constexpr (__DL_OBSERVERS_ENABLED)
      if (m_observer) m_observer->write(self());
    return *static_cast<Self*>(this);
  }
  template <class T> Self& dl_assign(const T& value) { return dl_write(dl_as_fixed<Rep>(value)); }

 protected:
  void dl_observe(dl_observer_type* observer) {
    if constexpr (__DL_OBSERVERS_ENABLED) {
      m_observer = observer;
      if (observer) observer->construct(self());
    }
  }

  [[deltalens::value]] Rep m_value;

 private:
  const Self& self() const { return *static_cast<const Self*>(this); }

  std::string text(sc_numrep numrep, dl_prefix prefix, sc_fmt format) const {
    return dl_format(dl_exact(), numrep, prefix, format, self().dl_format_layout());
  }

  auto step(int amount) {
    const dl_choose<dl_fast, sc_fxval_fast, sc_fxval> before(self());
    *this += amount;
    return before;
  }

  dl_observer_type* m_observer = nullptr;
};

template <class Self, class Rep> inline std::ostream& operator<<(std::ostream& os, const dl_fixed<Self, Rep>& x) {
  return os << x.to_string();
}

}  // namespace sc_dt
