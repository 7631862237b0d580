// sc_logic: one of 0, 1, Z and X.
#pragma once

#include <iostream>

#include "../errors.h"
#include "../number/real.h"

namespace sc_dt {

// Bit 0 is the data bit, and bit 1 the control bit, which marks Z and X.
enum sc_logic_value_t { Log_0 = 0, Log_1, Log_Z, Log_X };

// Up to 32 logic values side by side.
struct dl_logic_word {
  unsigned data;
  unsigned control;
};

inline dl_logic_word dl_logic_and(dl_logic_word a, dl_logic_word b) {
  const unsigned not_zero = (a.data | a.control) & (b.data | b.control);
  return {not_zero, not_zero & (a.control | b.control)};
}
inline dl_logic_word dl_logic_or(dl_logic_word a, dl_logic_word b) {
  const unsigned one = (a.data & ~a.control) | (b.data & ~b.control), unknown = (a.control | b.control) & ~one;
  return {one | unknown, unknown};
}
inline dl_logic_word dl_logic_xor(dl_logic_word a, dl_logic_word b) {
  const unsigned unknown = a.control | b.control;
  return {(a.data ^ b.data) | unknown, unknown};
}

inline sc_logic_value_t dl_logic_of_char(char c) {
  if (c == '0' || c == '1') return (sc_logic_value_t)(c - '0');
  if (c >= 0 && c <= 3) return (sc_logic_value_t)c;
  return c == 'Z' || c == 'z' ? Log_Z : Log_X;
}

template <class T> inline sc_logic_value_t dl_logic_of(const T& x) {
  if constexpr (dl_is<T, __DL_LOGIC>) {
    return (sc_logic_value_t)x.value();
  } else if constexpr (dl_like<T, __DL_LOGIC>) {
    return dl_open(x).value();
  } else if constexpr (__dl_is_same<T, char>) {
    return dl_logic_of_char(x);
  } else if constexpr (__dl_is_same<T, bool> || __dl_is_same<T, sc_logic_value_t>) {
    return (sc_logic_value_t)x;
  } else {
    const int number = (int)x;
    if (number >= 0 && number <= 3) return (sc_logic_value_t)number;
    dl_error("value is not valid", "sc_logic", "( % )", number);
    return Log_X;
  }
}

inline dl_logic_word dl_spread(sc_logic_value_t value) { return {value & 1u, (unsigned)value >> 1}; }
inline sc_logic_value_t dl_gather(dl_logic_word word) {
  return (sc_logic_value_t)((word.data & 1) | (word.control & 1) << 1);
}

inline bool dl_logic_to_bool(sc_logic_value_t value) {
  if (value > Log_1)
    dl_warn(value == Log_Z ? "sc_logic value 'Z' cannot be converted to bool"
                           : "sc_logic value 'X' cannot be converted to bool");
  return value != Log_0;
}

// Argument-dependent look-up finds the logic operators through this base, so other expressions never weigh them.
namespace dl_logic_operators {
struct dl_logic_operand : dl_datatype {};
}  // namespace dl_logic_operators

// What may stand beside a logic value.
constexpr int __DL_LOGIC_PARTNER = __DL_NATIVE | __DL_BIT | __DL_INTEGER_BIT | __DL_FIXED_BIT;

class [[deltalens::logic]] sc_logic : public dl_logic_operators::dl_logic_operand {
 public:
  static constexpr int dl_kind = __DL_LOGIC;
  static constexpr bool dl_signed = false;
  static constexpr bool dl_four_valued = true;
  static constexpr char logic_to_char[4] = {'0', '1', 'Z', 'X'};

  constexpr sc_logic() : m_val(Log_X) {}
  constexpr sc_logic(sc_logic_value_t value) : m_val(value) {}
  template <class T, dl_if<dl_like<T, __DL_LOGIC | __DL_LOGIC_PARTNER>> = 0>
  explicit sc_logic(const T& value) : m_val(dl_logic_of(value)) {}

  template <class T, dl_if<dl_like<T, __DL_LOGIC | __DL_LOGIC_PARTNER>> = 0> sc_logic& operator=(const T& value) {
    m_val = dl_logic_of(value);
    return *this;
  }
  template <class T> sc_logic& operator&=(const T& other) {
    m_val = dl_gather(dl_logic_and(dl_spread(m_val), dl_spread(dl_logic_of(other))));
    return *this;
  }
  template <class T> sc_logic& operator|=(const T& other) {
    m_val = dl_gather(dl_logic_or(dl_spread(m_val), dl_spread(dl_logic_of(other))));
    return *this;
  }
  template <class T> sc_logic& operator^=(const T& other) {
    m_val = dl_gather(dl_logic_xor(dl_spread(m_val), dl_spread(dl_logic_of(other))));
    return *this;
  }
  sc_logic& b_not() { return *this ^= true; }

  sc_logic_value_t value() const { return m_val; }
  bool is_01() const { return m_val <= Log_1; }
  bool to_bool() const { return dl_logic_to_bool(m_val); }
  char to_char() const { return "01ZX"[m_val]; }

  void print(std::ostream& os = std::cout) const { os << to_char(); }
  void scan(std::istream& is = std::cin) {
    char c;
    is >> c;
    m_val = dl_logic_of_char(c);
  }

  // As a vector of one bit.
  int length() const { return 1; }
  dl_logic_word dl_get(int, int) const { return dl_spread(m_val); }
  dl_real dl_as_integer(int) const { return dl_real(to_bool(), false); }

 private:
  sc_logic_value_t m_val;
};

inline const sc_logic SC_LOGIC_0(Log_0);
inline const sc_logic SC_LOGIC_1(Log_1);
inline const sc_logic SC_LOGIC_Z(Log_Z);
inline const sc_logic SC_LOGIC_X(Log_X);
// The spellings of SystemC 1.
inline const sc_logic sc_logic_0(Log_0);
inline const sc_logic sc_logic_1(Log_1);
inline const sc_logic sc_logic_Z(Log_Z);
inline const sc_logic sc_logic_X(Log_X);

inline std::ostream& operator<<(std::ostream& os, const sc_logic& x) { return os << x.to_char(); }

namespace dl_logic_operators {

template <class A, class B> constexpr bool dl_logic_pair = dl_pair<A, B, __DL_LOGIC, __DL_LOGIC_PARTNER>;

template <class A, class B, dl_if<dl_logic_pair<A, B>> = 0> inline sc_logic operator&(const A& a, const B& b) {
  return sc_logic(a) &= b;
}
template <class A, class B, dl_if<dl_logic_pair<A, B>> = 0> inline sc_logic operator|(const A& a, const B& b) {
  return sc_logic(a) |= b;
}
template <class A, class B, dl_if<dl_logic_pair<A, B>> = 0> inline sc_logic operator^(const A& a, const B& b) {
  return sc_logic(a) ^= b;
}
template <class A, dl_if<dl_like<A, __DL_LOGIC>> = 0> inline sc_logic operator~(const A& a) {
  return sc_logic(a) ^= true;
}
template <class A, class B, dl_if<dl_logic_pair<A, B>> = 0> inline bool operator==(const A& a, const B& b) {
  return dl_logic_of(a) == dl_logic_of(b);
}
template <class A, class B, dl_if<dl_logic_pair<A, B>> = 0> inline bool operator!=(const A& a, const B& b) {
  return dl_logic_of(a) != dl_logic_of(b);
}

}  // namespace dl_logic_operators
}  // namespace sc_dt
