// The fields of an IEEE 754 number, which Accellera's fixed-point types bring with them and others borrow.
#pragma once

#include <cstring>

namespace sc_dt {

template <class Real, class Bits, int Fraction, int Exponent> class dl_ieee {
 public:
  dl_ieee(Real value = 0) { std::memcpy(&bits_, &value, sizeof value); }
  operator Real() const {
    Real value;
    std::memcpy(&value, &bits_, sizeof value);
    return value;
  }

  unsigned negative() const { return field(Fraction + Exponent, 1); }
  void negative(unsigned sign) { set_field(Fraction + Exponent, 1, sign); }
  int exponent() const { return int(field(Fraction, Exponent)) - bias; }
  void exponent(int power) { set_field(Fraction, Exponent, power + bias); }

  bool is_zero() const { return exponent() == -bias && !has_fraction(); }
  bool is_subnormal() const { return exponent() == -bias && has_fraction(); }
  bool is_normal() const { return exponent() > -bias && exponent() <= bias; }
  bool is_inf() const { return exponent() > bias && !has_fraction(); }
  bool is_nan() const { return exponent() > bias && has_fraction(); }

 protected:
  unsigned field(int low, int width) const { return unsigned(bits_ >> low & mask(width)); }
  void set_field(int low, int width, unsigned value) { bits_ = (bits_ & ~(mask(width) << low)) | (value & mask(width)) << low; }

 private:
  static constexpr int bias = (1 << (Exponent - 1)) - 1;
  static Bits mask(int width) { return (Bits(1) << width) - 1; }
  bool has_fraction() const { return bits_ & mask(Fraction); }

  Bits bits_;
};

class scfx_ieee_double : public dl_ieee<double, unsigned long, 52, 11> {
 public:
  scfx_ieee_double(double value = 0) : dl_ieee(value) {}
  unsigned mantissa0() const { return field(32, 20); }
  void mantissa0(unsigned high) { set_field(32, 20, high); }
  unsigned mantissa1() const { return field(0, 32); }
  void mantissa1(unsigned low) { set_field(0, 32, low); }
};

class scfx_ieee_float : public dl_ieee<float, unsigned, 23, 8> {
 public:
  scfx_ieee_float(float value = 0) : dl_ieee(value) {}
  unsigned mantissa() const { return field(0, 23); }
  void mantissa(unsigned bits) { set_field(0, 23, bits); }
};

}  // namespace sc_dt
