// sc_fxnum and sc_fxnum_fast: values held to the parameters of a type, with their bit and part selects.
#pragma once

#include "../bit/selects.h"
#include "cast.h"
#include "values.h"

namespace sc_dt {

template <class Number> class dl_fixed_bit : public dl_datatype {
 public:
  static constexpr int dl_kind = __DL_FIXED_BIT;
  static constexpr bool dl_signed = false;

  dl_fixed_bit(const Number& owner, int index) : m_owner(const_cast<Number*>(&owner)), m_index(index) {}
  dl_fixed_bit(const dl_fixed_bit&) = default;

  operator bool() const { return m_owner->dl_get_bits(m_index, 1); }
  unsigned dl_word(int index) const { return index == 0 && *this; }

  dl_fixed_bit& operator=(bool bit) {
    m_owner->dl_put_bits(m_index, 1, bit);
    return *this;
  }
  dl_fixed_bit& operator=(const dl_fixed_bit& other) { return *this = (bool)other; }
  dl_fixed_bit& operator&=(bool bit) { return *this = (bool)*this && bit; }
  dl_fixed_bit& operator|=(bool bit) { return *this = (bool)*this || bit; }
  dl_fixed_bit& operator^=(bool bit) { return *this = (bool)*this != bit; }

  void print(std::ostream& os = std::cout) const { os << (bool)*this; }
  void scan(std::istream& is = std::cin) {
    bool bit;
    is >> bit;
    *this = bit;
  }

 private:
  Number* m_owner;
  int m_index;
};

// A vector of a number's bits. It runs backwards where left < right.
template <class Number> class dl_fixed_part : public sc_proxy<dl_fixed_part<Number>> {
 public:
  static constexpr bool dl_four_valued = false;

  dl_fixed_part(const Number& owner, int left, int right)
      : m_owner(const_cast<Number*>(&owner)), m_left(left), m_right(right) {}
  dl_fixed_part(const dl_fixed_part&) = default;

  template <class T, dl_if<dl_fits_vector<T>> = 0> dl_fixed_part& operator=(const T& value) {
    dl_assign_vector(*this, value);
    return *this;
  }
  dl_fixed_part& operator=(const dl_fixed_part& other) { return *this = sc_bv_base(other); }

  int length() const { return (m_left >= m_right ? m_left - m_right : m_right - m_left) + 1; }

  dl_logic_word dl_get(int low, int count) const {
    if (m_left >= m_right) return {m_owner->dl_get_bits(m_right + low, count), 0};
    return {dl_mirror(m_owner->dl_get_bits(m_right - low - count + 1, count), count), 0};
  }
  void dl_put(int low, int count, dl_logic_word word) {
    if (m_left >= m_right) m_owner->dl_put_bits(m_right + low, count, word.data);
    else m_owner->dl_put_bits(m_right - low - count + 1, count, dl_mirror(word.data, count));
  }

 private:
  Number* m_owner;
  int m_left, m_right;
};

template <class Self, class Rep> class dl_number : public dl_fixed<Self, Rep> {
 public:
  static constexpr sc_fmt __DL_NOTATION = SC_F;

  dl_number(const sc_fxtype_params& type, bool is_signed, const sc_fxcast_switch& cast)
      : m_type(type), m_cast(cast), m_is_signed(is_signed) {
    if (!is_signed && type.o_mode() == SC_WRAP_SM)
      dl_error("invalid overflow mode", "SC_WRAP_SM not defined for unsigned numbers");
  }

  const sc_fxtype_params& type_params() const { return m_type; }
  const sc_fxcast_switch& cast_switch() const { return m_cast; }
  int wl() const { return m_type.wl(); }
  int iwl() const { return m_type.iwl(); }
  int length() const { return m_type.wl(); }
  sc_q_mode q_mode() const { return m_type.q_mode(); }
  sc_o_mode o_mode() const { return m_type.o_mode(); }
  int n_bits() const { return m_type.n_bits(); }
  bool quantization_flag() const { return m_quantised; }
  bool overflow_flag() const { return m_overflowed; }
  auto value() const {
    return dl_choose<__dl_is_same<Rep, double>, sc_fxval_fast, sc_fxval>(__DL_EXACT, this->dl_read());
  }

  dl_fixed_bit<Self> operator[](int index) const {
    return dl_fixed_bit<Self>(*static_cast<const Self*>(this), checked(index));
  }
  dl_fixed_bit<Self> bit(int index) const { return (*this)[index]; }
  dl_fixed_part<Self> range(int left, int right) const {
    return dl_fixed_part<Self>(*static_cast<const Self*>(this), checked(left), checked(right));
  }
  dl_fixed_part<Self> operator()(int left, int right) const { return range(left, right); }
  dl_fixed_part<Self> range() const { return range(wl() - 1, 0); }
  dl_fixed_part<Self> operator()() const { return range(); }

  void dl_store(const Rep& given) {
    dl_real value(given);
    if (!value.is_finite()) dl_error("invalid fixed-point value");
    if (m_cast.dl_is_on() && value.is_finite()) {
      m_quantised = dl_quantise(value, iwl() - wl(), q_mode());
      m_overflowed = dl_overflows(value, m_type, m_is_signed) && !is_rounded_maximum(value);
      if (m_overflowed) value = dl_resolve_overflow(value, m_type, m_is_signed);
      if (value.is_zero()) value.negative = false;
    }
    keep(value);
  }

  // Bit 0 is the type's last.
  unsigned dl_get_bits(int low, int count) const {
    return this->dl_exact().word_at(low + iwl() - wl()) & dl_mask(count);
  }
  void dl_put_bits(int low, int count, unsigned word) {
    dl_fixed_bits bits(this->dl_exact(), m_type, m_is_signed);
    bits.dl_put(low, count, word);
    keep(bits.value());
  }

  dl_layout dl_format_layout() const { return {wl(), iwl(), m_is_signed}; }

 private:
  int checked(int index) const {
    if (index < 0 || index >= wl()) dl_fail("index out of range");
    return index;
  }

  // A fast type's greatest number is a double too. Beyond 53 bits that rounds up to a power of two, which then fits.
  bool is_rounded_maximum(const dl_real& value) const {
    if (!__dl_is_same<Rep, double> || wl() - m_is_signed <= 53) return false;
    return !value.negative && value.exponent == iwl() - m_is_signed && value.mantissa.bit_length() == 1;
  }

  void keep(const dl_real& value) {
    if constexpr (__dl_is_same<Rep, double>) this->m_value = value.to_double();
    else this->m_value = value;
  }

  sc_fxtype_params m_type;
  sc_fxcast_switch m_cast;
  bool m_is_signed;
  bool m_quantised = false;
  bool m_overflowed = false;
};

class sc_fxnum : public dl_number<sc_fxnum, dl_real> {
 public:
  sc_fxnum(const sc_fxtype_params& type, bool is_signed, const sc_fxcast_switch& cast)
      : dl_number(type, is_signed, cast) {}
  sc_fxnum(const sc_fxnum&) = default;

  sc_fxnum& operator=(const sc_fxnum& other) { return dl_assign(other); }
  template <class T, dl_if<dl_like<T, __DL_FIXED | __DL_FIXED_PARTNER>> = 0> sc_fxnum& operator=(const T& value) {
    return dl_assign(value);
  }
};

typedef dl_fixed_bit<sc_fxnum> sc_fxnum_bitref;
typedef dl_fixed_part<sc_fxnum> sc_fxnum_subref;
typedef sc_fxnum_bitref sc_fxnum_bitref_r;
typedef sc_fxnum_subref sc_fxnum_subref_r;

class sc_fxnum_fast : public dl_number<sc_fxnum_fast, double> {
 public:
  sc_fxnum_fast(const sc_fxtype_params& type, bool is_signed, const sc_fxcast_switch& cast)
      : dl_number(type, is_signed, cast) {}
  sc_fxnum_fast(const sc_fxnum_fast&) = default;

  sc_fxnum_fast& operator=(const sc_fxnum_fast& other) { return dl_assign(other); }
  template <class T, dl_if<dl_like<T, __DL_FIXED | __DL_FIXED_PARTNER>> = 0> sc_fxnum_fast& operator=(const T& value) {
    return dl_assign(value);
  }
};

typedef dl_fixed_bit<sc_fxnum_fast> sc_fxnum_fast_bitref;
typedef dl_fixed_part<sc_fxnum_fast> sc_fxnum_fast_subref;
typedef sc_fxnum_fast_bitref sc_fxnum_fast_bitref_r;
typedef sc_fxnum_fast_subref sc_fxnum_fast_subref_r;

}  // namespace sc_dt
