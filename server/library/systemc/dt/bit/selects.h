// Bit selects, part selects and concatenations of vectors.
#pragma once

#include "vectors.h"

namespace sc_dt {

template <class X> class sc_bitref_r : public dl_logic_operators::dl_logic_operand {
 public:
  static constexpr int dl_kind = __DL_LOGIC;
  static constexpr bool dl_signed = false;
  static constexpr bool dl_four_valued = X::dl_four_valued;

  sc_bitref_r(const X& owner, int index) : m_obj(const_cast<X*>(&owner)), m_index(index) {
    if ((unsigned)index >= (unsigned)owner.length()) dl_fail("out of bounds");
  }

  auto value() const { return m_obj->get_bit(m_index); }
  operator sc_logic() const { return sc_logic((sc_logic_value_t)value()); }
  explicit operator bool() const { return to_bool(); }
  bool operator!() const { return !to_bool(); }
  bool is_01() const { return !dl_get(0, 1).control; }
  bool to_bool() const { return dl_logic_to_bool((sc_logic_value_t)value()); }
  char to_char() const { return "01ZX"[value()]; }
  void print(std::ostream& os = std::cout) const { os << to_char(); }

  // As a vector of one bit.
  int length() const { return 1; }
  int size() const { return 1; }
  sc_digit get_word(int) const { return dl_get(0, 1).data; }
  sc_digit get_cword(int) const { return dl_get(0, 1).control; }
  dl_logic_word dl_get(int, int) const { return m_obj->dl_get(m_index, 1); }
  void dl_put(int, int, dl_logic_word word) { m_obj->dl_put(m_index, 1, word); }
  dl_real dl_as_integer(int) const { return dl_real(to_bool(), false); }

 protected:
  X* m_obj;
  int m_index;
};

template <class X> class sc_bitref : public sc_bitref_r<X> {
 public:
  sc_bitref(const X& owner, int index) : sc_bitref_r<X>(owner, index) {}
  sc_bitref(const sc_bitref&) = default;

  template <class T, dl_if<dl_like<T, __DL_LOGIC | __DL_LOGIC_PARTNER | __DL_SMALL>> = 0>
  sc_bitref& operator=(const T& value) {
    this->m_obj->dl_put(this->m_index, 1, dl_spread(dl_logic_of(value)));
    return *this;
  }
  sc_bitref& operator=(const sc_bitref& other) { return *this = other.value(); }
  // No bit is made from a string: the pointer converts to bool, so even "0" sets it.
  sc_bitref& operator=(const char* text) { return *this = text != nullptr; }
  template <class T> sc_bitref& operator&=(const T& other) { return *this = *this & other; }
  template <class T> sc_bitref& operator|=(const T& other) { return *this = *this | other; }
  template <class T> sc_bitref& operator^=(const T& other) { return *this = *this ^ other; }
  sc_bitref& b_not() { return *this = ~*this; }
  void set_word(int, sc_digit data) { this->dl_put(0, 1, {data & 1, this->get_cword(0)}); }
  void set_cword(int, sc_digit control) { this->dl_put(0, 1, {this->get_word(0), control & 1}); }

  void scan(std::istream& is = std::cin) {
    char c;
    is >> c;
    *this = c;
  }
};

template <class X> inline std::ostream& operator<<(std::ostream& os, const sc_bitref_r<X>& x) {
  return os << x.to_char();
}

// It runs backwards where left < right.
template <class X> class sc_subref_r : public sc_proxy<sc_subref_r<X>> {
 public:
  static constexpr bool dl_four_valued = X::dl_four_valued;

  sc_subref_r(const X& owner, int left, int right) : m_obj(const_cast<X*>(&owner)), m_left(left), m_right(right) {
    const unsigned length = owner.length();
    if ((unsigned)left >= length || (unsigned)right >= length) dl_fail("out of bounds");
  }

  int length() const { return (m_left >= m_right ? m_left - m_right : m_right - m_left) + 1; }
  bool reversed() const { return m_left < m_right; }

  dl_logic_word dl_get(int low, int count) const {
    if (m_left >= m_right) return m_obj->dl_get(m_right + low, count);
    return mirror(m_obj->dl_get(m_right - low - count + 1, count), count);
  }
  void dl_put(int low, int count, dl_logic_word word) {
    if (m_left >= m_right) m_obj->dl_put(m_right + low, count, word);
    else m_obj->dl_put(m_right - low - count + 1, count, mirror(word, count));
  }

 private:
  static dl_logic_word mirror(dl_logic_word word, int count) {
    return {dl_mirror(word.data, count), dl_mirror(word.control, count)};
  }

  X* m_obj;
  int m_left, m_right;
};

template <class X> class sc_subref : public sc_subref_r<X> {
 public:
  sc_subref(const X& owner, int left, int right) : sc_subref_r<X>(owner, left, right) {}
  sc_subref(const sc_subref&) = default;

  template <class T, dl_if<dl_fits_vector<T>> = 0> sc_subref& operator=(const T& value) {
    dl_assign_vector(*this, value);
    return *this;
  }
  sc_subref& operator=(const sc_subref& other) {
    dl_assign_vector(*this, other);
    return *this;
  }
};

// How a concatenation keeps a whole vector; selects and constants it keeps by value.
template <class X> struct dl_vector_link {
  static constexpr bool dl_four_valued = X::dl_four_valued;
  X* vector;

  int length() const { return vector->length(); }
  dl_logic_word dl_get(int low, int count) const { return vector->dl_get(low, count); }
  void dl_put(int low, int count, dl_logic_word word) { vector->dl_put(low, count, word); }
};

template <class X, class Y> class sc_concref_r : public sc_proxy<sc_concref_r<X, Y>> {
 public:
  static constexpr bool dl_four_valued = X::dl_four_valued || Y::dl_four_valued;

  sc_concref_r(const X& high, const Y& low)
      : m_high(high), m_low(low), m_low_length(low.length()), m_length(m_low_length + high.length()) {}
  template <class A, class B>
  sc_concref_r(const sc_concref_r<A, B>& other) : sc_concref_r(X(other.m_high), Y(other.m_low)) {}

  int length() const { return m_length; }

  dl_logic_word dl_get(int low, int count) const {
    const int below = m_low_length - low;
    if (below >= count) return m_low.dl_get(low, count);
    if (below <= 0) return m_high.dl_get(-below, count);
    const dl_logic_word a = m_high.dl_get(0, count - below), b = m_low.dl_get(low, below);
    return {a.data << below | b.data, a.control << below | b.control};
  }

  void dl_put(int low, int count, dl_logic_word word) {
    const int below = m_low_length - low;
    if (below >= count) return m_low.dl_put(low, count, word);
    if (below <= 0) return m_high.dl_put(-below, count, word);
    m_low.dl_put(low, below, word);
    m_high.dl_put(0, count - below, {word.data >> below, word.control >> below});
  }

 private:
  template <class A, class B> friend class sc_concref_r;

  X m_high;
  Y m_low;
  int m_low_length, m_length;
};

template <class X, class Y> class sc_concref : public sc_concref_r<X, Y> {
 public:
  sc_concref(const X& high, const Y& low) : sc_concref_r<X, Y>(high, low) {}
  sc_concref(const sc_concref&) = default;

  template <class T, dl_if<dl_fits_vector<T>> = 0> sc_concref& operator=(const T& value) {
    dl_assign_vector(*this, value);
    return *this;
  }
  sc_concref& operator=(const sc_concref& other) {
    dl_assign_vector(*this, other);
    return *this;
  }
};

template <class T> constexpr bool dl_is_bare_proxy = false;
template <class X> constexpr bool dl_is_bare_proxy<sc_proxy<X>> = true;

// An operand as a concatenation keeps it. Whatever is no vector and no string joins as one bit.
template <class T> inline auto dl_concatenated(const T& x) {
  if constexpr (dl_is_whole_vector<T>) {
    typedef dl_choose<T::dl_four_valued, sc_lv_base, sc_bv_base> whole;
    return dl_vector_link<whole>{const_cast<T*>(&x)};
  } else if constexpr (dl_like<T, __DL_TEXT>) return sc_lv_base((const char*)x);
  else if constexpr (dl_is_bare_proxy<T>) return x.back_cast();
  else if constexpr (dl_is<T, __DL_VECTOR>) return x;
  else if constexpr (dl_is<T, __DL_LOGIC> && !__dl_is_base_of<sc_logic, T>) return x;
  else if constexpr (dl_like<T, __DL_LOGIC>) return sc_lv_base(sc_logic(x), 1);
  else return sc_bv_base((bool)x, 1);
}

template <class A, class B>
constexpr bool dl_vector_concatenation =
    dl_pair<A, B, __DL_VECTOR | __DL_LOGIC, __DL_TEXT | (__DL_INTEGER & ~(__DL_WIDE | __DL_WIDE_PART))>&& dl_like<A, __DL_VECTOR> ==
    dl_is<A, __DL_VECTOR>&& dl_like<B, __DL_VECTOR> == dl_is<B, __DL_VECTOR>;

template <class A, class B, dl_if<dl_vector_concatenation<A, B>> = 0, class = void>
inline auto concat(const A& high, const B& low) {
  return sc_concref<decltype(dl_concatenated(high)), decltype(dl_concatenated(low))>(dl_concatenated(high),
                                                                                     dl_concatenated(low));
}
template <class A, class B, dl_if<dl_vector_concatenation<A, B>> = 0, class = void>
inline auto operator,(const A& high, const B& low) {
  return concat(high, low);
}

}  // namespace sc_dt
