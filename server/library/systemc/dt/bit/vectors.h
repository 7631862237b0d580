// Vectors of two-valued and of four-valued bits: sc_bv_base and sc_lv_base, and sc_bv<W> and sc_lv<W> on top of them.
#pragma once

#include "../context.h"
#include "../words.h"
#include "proxy.h"

namespace sc_dt {

// The data words come first, and a four-valued vector's control words after them. Bits beyond the length are zero.
template <class Self, bool FourValued> class [[deltalens::bit_vector]] dl_vector : public sc_proxy<Self>, public dl_words {
 public:
  static constexpr bool dl_four_valued = FourValued;

  dl_vector(int length, unsigned* room) : dl_words(length, ((length + 31) >> 5) << FourValued, room) {
    if (length <= 0) dl_fail("zero length");
  }

  int length() const { return m_len; }

  dl_logic_word dl_get(int low, int count) const {
    if constexpr (FourValued)
      return {dl_extract(m_words, low, count), dl_extract(m_words + ((m_len + 31) >> 5), low, count)};
    else return {dl_extract(m_words, low, count), 0};
  }

  void dl_put(int low, int count, dl_logic_word word) {
    dl_deposit(m_words, low, count, word.data);
    if constexpr (FourValued) dl_deposit(m_words + ((m_len + 31) >> 5), low, count, word.control);
    else if (word.control && word.control & dl_mask(count)) dl_warn("sc_bv cannot contain values X and Z");
  }

 protected:
  void dl_fill(sc_logic_value_t value) {
    for (int low = 0; low < m_len; low += 32)
      dl_put(low, dl_chunk(m_len, low), {value & 1 ? ~0u : 0, value & 2 ? ~0u : 0});
  }

  // From a vector of the same length.
  void dl_copy_words(const dl_vector& other) {
    for (int i = ((m_len + 31) >> 5) << FourValued; i-- > 0;) m_words[i] = other.m_words[i];
  }

  static int dl_text_length(const char* text) { return (int)dl_bit_text(text).bits.size(); }
};

class sc_bv_base : public dl_vector<sc_bv_base, false> {
 public:
  typedef bool value_type;

  explicit sc_bv_base(int length = sc_length_param().len()) : dl_vector(length, nullptr) {}
  explicit sc_bv_base(bool bit, int length = sc_length_param().len()) : dl_vector(length, nullptr) {
    dl_fill(dl_logic_of(bit));
  }
  sc_bv_base(const char* text) : sc_bv_base(text, dl_text_length(text)) {}
  sc_bv_base(const char* text, int length) : dl_vector(length, nullptr) { dl_assign_text(*this, text); }
  sc_bv_base(const sc_bv_base& other) : dl_vector(other.m_len, nullptr) { dl_copy_words(other); }
  template <class X> sc_bv_base(const sc_proxy<X>& other) : dl_vector(other.back_cast().length(), nullptr) {
    dl_copy_vector(*this, other.back_cast());
  }

  sc_bv_base& operator=(const sc_bv_base& other) {
    dl_copy_vector(*this, other);
    return *this;
  }
  template <class T, dl_if<dl_fits_vector<T>> = 0> sc_bv_base& operator=(const T& value) {
    dl_assign_vector(*this, value);
    return *this;
  }

 protected:
  sc_bv_base(int length, unsigned* room) : dl_vector(length, room) {}
};

class [[deltalens::four_valued]] sc_lv_base : public dl_vector<sc_lv_base, true> {
 public:
  typedef sc_logic_value_t value_type;

  explicit sc_lv_base(int length = sc_length_param().len()) : dl_vector(length, nullptr) { dl_fill(Log_X); }
  explicit sc_lv_base(const sc_logic& bit, int length = sc_length_param().len()) : dl_vector(length, nullptr) {
    dl_fill(bit.value());
  }
  sc_lv_base(const char* text) : sc_lv_base(text, dl_text_length(text)) {}
  sc_lv_base(const char* text, int length) : dl_vector(length, nullptr) { dl_assign_text(*this, text); }
  sc_lv_base(const sc_lv_base& other) : dl_vector(other.m_len, nullptr) { dl_copy_words(other); }
  template <class X> sc_lv_base(const sc_proxy<X>& other) : dl_vector(other.back_cast().length(), nullptr) {
    dl_copy_vector(*this, other.back_cast());
  }
  // A copy that is cut, or extended by zeros.
  template <class T> sc_lv_base(const T& other, int length, dl_exact_tag) : dl_vector(length, nullptr) {
    dl_copy_vector(*this, other);
  }

  sc_lv_base& operator=(const sc_lv_base& other) {
    dl_copy_vector(*this, other);
    return *this;
  }
  template <class T, dl_if<dl_fits_vector<T>> = 0> sc_lv_base& operator=(const T& value) {
    dl_assign_vector(*this, value);
    return *this;
  }

 protected:
  sc_lv_base(int length, unsigned* room) : dl_vector(length, room) {}
};

constexpr int __DL_IMPLICIT_TO_VECTOR = __DL_NATIVE | __DL_TEXT | __DL_SMALL | __DL_WIDE | __DL_VECTOR;

template <int W> class sc_bv : public sc_bv_base {
  unsigned m_room[dl_room<(W + 31) / 32>];

 public:
  sc_bv() : sc_bv_base(W, m_room) {}
  sc_bv(const sc_bv& other) : sc_bv_base(W, m_room) { dl_copy_words(other); }
  // These set every bit.
  explicit sc_bv(bool bit) : sc_bv_base(W, m_room) { dl_fill(dl_logic_of(bit)); }
  explicit sc_bv(char bit) : sc_bv_base(W, m_room) { dl_fill(dl_logic_of(bit != '0')); }
  template <class T, dl_if<dl_is<T, __DL_IMPLICIT_TO_VECTOR> || dl_is_bit_array<T>> = 0>
  sc_bv(const T& value) : sc_bv_base(W, m_room) {
    dl_assign_vector<sc_bv_base>(*this, value);
  }
  template <class T, dl_if<dl_like<T, __DL_ANY> && !dl_is<T, __DL_IMPLICIT_TO_VECTOR>> = 0, class = void>
  explicit sc_bv(const T& value) : sc_bv_base(W, m_room) {
    dl_assign_vector<sc_bv_base>(*this, value);
  }

  sc_bv& operator=(const sc_bv& other) {
    dl_copy_words(other);
    return *this;
  }
  template <class T, dl_if<dl_fits_vector<T>> = 0> sc_bv& operator=(const T& value) {
    dl_assign_vector<sc_bv_base>(*this, value);
    return *this;
  }
};

template <int W> class sc_lv : public sc_lv_base {
  unsigned m_room[dl_room<2 * ((W + 31) / 32)>];

 public:
  sc_lv() : sc_lv_base(W, m_room) { dl_fill(Log_X); }
  sc_lv(const sc_lv& other) : sc_lv_base(W, m_room) { dl_copy_words(other); }
  // These set every bit.
  explicit sc_lv(bool bit) : sc_lv_base(W, m_room) { dl_fill(dl_logic_of(bit)); }
  explicit sc_lv(char bit) : sc_lv_base(W, m_room) { dl_fill(dl_logic_of(bit)); }
  explicit sc_lv(const sc_logic& bit) : sc_lv_base(W, m_room) { dl_fill(bit.value()); }
  template <class T, dl_if<dl_is<T, __DL_IMPLICIT_TO_VECTOR> || dl_is_bit_array<T>> = 0>
  sc_lv(const T& value) : sc_lv_base(W, m_room) {
    dl_assign_vector<sc_lv_base>(*this, value);
  }
  template <class T, dl_if<dl_like<T, __DL_ANY> && !dl_is<T, __DL_IMPLICIT_TO_VECTOR>> = 0, class = void>
  explicit sc_lv(const T& value) : sc_lv_base(W, m_room) {
    dl_assign_vector<sc_lv_base>(*this, value);
  }

  sc_lv& operator=(const sc_lv& other) {
    dl_copy_words(other);
    return *this;
  }
  template <class T, dl_if<dl_fits_vector<T>> = 0> sc_lv& operator=(const T& value) {
    dl_assign_vector<sc_lv_base>(*this, value);
    return *this;
  }
};

}  // namespace sc_dt
