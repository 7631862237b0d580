// sc_bit, the deprecated two-valued bit.
#pragma once

#include "logic.h"

namespace sc_dt {

[[deltalens::quiet]] [[deltalens::unobservable]] inline bool dl_sc_bit_was_used = false;

[[deltalens::unobservable]] inline void dl_deprecate_sc_bit() {
  if (dl_sc_bit_was_used) return;
  dl_sc_bit_was_used = true;
  ::sc_core::sc_report_handler::report(::sc_core::SC_INFO, "/IEEE_Std_1666/deprecated",
                                       "sc_bit is deprecated, use bool instead", __FILE__, __LINE__);
}

template <class T> inline bool dl_bit_of(const T& x) {
  if constexpr (dl_like<T, __DL_LOGIC>) {
    return dl_logic_to_bool(dl_logic_of(x));
  } else if constexpr (__dl_is_same<T, char>) {
    if (x != '0' && x != '1') dl_error("value is not valid", (std::string("sc_bit( '") + x + "' )").c_str());
    return x != '0';
  } else if constexpr (dl_like<T, __DL_BIT>) {
    return static_cast<const dl_bare<T>&>(x).to_bool();
  } else {
    const int number = (int)x;
    if (number != 0 && number != 1) dl_error("value is not valid", "sc_bit", "( % )", number);
    return number != 0;
  }
}

// Argument-dependent look-up finds sc_bit's operators through this base, so other expressions never weigh them.
namespace dl_bit_operators {
struct dl_bit_operand : dl_datatype {};
}  // namespace dl_bit_operators

class [[deltalens::bit]] sc_bit : public dl_bit_operators::dl_bit_operand {
 public:
  static constexpr int dl_kind = __DL_BIT;
  static constexpr bool dl_signed = false;

  sc_bit() : m_val(false) { dl_deprecate_sc_bit(); }
  template <class T, dl_if<dl_like<T, __DL_LOGIC | __DL_LOGIC_PARTNER>> = 0>
  explicit sc_bit(const T& value) : m_val(dl_bit_of(value)) {
    dl_deprecate_sc_bit();
  }

  template <class T, dl_if<dl_like<T, __DL_LOGIC | __DL_LOGIC_PARTNER>> = 0> sc_bit& operator=(const T& value) {
    m_val = dl_bit_of(value);
    return *this;
  }
  template <class T> sc_bit& operator&=(const T& other) {
    m_val &= dl_bit_of(other);
    return *this;
  }
  template <class T> sc_bit& operator|=(const T& other) {
    m_val |= dl_bit_of(other);
    return *this;
  }
  template <class T> sc_bit& operator^=(const T& other) {
    m_val ^= dl_bit_of(other);
    return *this;
  }
  sc_bit& b_not() {
    m_val = !m_val;
    return *this;
  }

  operator bool() const { return m_val; }
  bool operator!() const { return !m_val; }
  sc_bit operator~() const { return sc_bit(!m_val); }
  bool to_bool() const { return m_val; }
  char to_char() const { return m_val ? '1' : '0'; }

  void print(std::ostream& os = std::cout) const { os << m_val; }
  void scan(std::istream& is = std::cin) { is >> m_val; }

  int length() const { return 1; }
  unsigned dl_word(int index) const { return index == 0 && m_val; }

 private:
  bool m_val;
};

inline std::ostream& operator<<(std::ostream& os, const sc_bit& x) { return os << x.to_bool(); }

namespace dl_bit_operators {

template <class A, class B> constexpr bool dl_bit_pair = dl_pair<A, B, __DL_BIT, __DL_NATIVE>;

template <class A, class B, dl_if<dl_bit_pair<A, B>> = 0> inline sc_bit operator&(const A& a, const B& b) {
  return sc_bit(a) &= b;
}
template <class A, class B, dl_if<dl_bit_pair<A, B>> = 0> inline sc_bit operator|(const A& a, const B& b) {
  return sc_bit(a) |= b;
}
template <class A, class B, dl_if<dl_bit_pair<A, B>> = 0> inline sc_bit operator^(const A& a, const B& b) {
  return sc_bit(a) ^= b;
}
template <class A, class B, dl_if<dl_bit_pair<A, B>> = 0> inline bool operator==(const A& a, const B& b) {
  return dl_bit_of(a) == dl_bit_of(b);
}
template <class A, class B, dl_if<dl_bit_pair<A, B>> = 0> inline bool operator!=(const A& a, const B& b) {
  return dl_bit_of(a) != dl_bit_of(b);
}

// The same by name.
template <class A, class B, dl_if<dl_bit_pair<A, B>> = 0> inline bool equal(const A& a, const B& b) { return a == b; }
template <class A, class B, dl_if<dl_bit_pair<A, B>> = 0> inline bool not_equal(const A& a, const B& b) {
  return a != b;
}
template <class A, class B, dl_if<dl_bit_pair<A, B>> = 0> inline sc_bit b_and(const A& a, const B& b) { return a & b; }
template <class A, class B, dl_if<dl_bit_pair<A, B>> = 0> inline sc_bit b_or(const A& a, const B& b) { return a | b; }
template <class A, class B, dl_if<dl_bit_pair<A, B>> = 0> inline sc_bit b_xor(const A& a, const B& b) { return a ^ b; }
inline sc_bit b_not(const sc_bit& a) { return ~a; }
template <class A, class B> inline void b_and(sc_bit& result, const A& a, const B& b) { result = a & b; }
template <class A, class B> inline void b_or(sc_bit& result, const A& a, const B& b) { result = a | b; }
template <class A, class B> inline void b_xor(sc_bit& result, const A& a, const B& b) { result = a ^ b; }
inline void b_not(sc_bit& result, const sc_bit& a) { result = ~a; }

}  // namespace dl_bit_operators
}  // namespace sc_dt
