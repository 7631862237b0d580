// Simulated time.
#pragma once

#include <string_view>

#include "basics.h"

namespace sc_core {

enum sc_time_unit { SC_YS = -3, SC_ZS, SC_AS, SC_FS, SC_PS, SC_NS, SC_US, SC_MS, SC_SEC };

namespace dl {
inline void raise(int severity, int number, const char* detail);

// Reads `10 ns`, `1.5us`, or a number of seconds.
inline unsigned long long parse_time(const char* text) {
  static const char* const units[] = {"ys", "zs", "as", "fs", "ps", "ns", "us", "ms", "s"};
  char* rest = nullptr;
  const double value = std::strtod(text, &rest);
  if (rest == text || (*text != '.' && (*text < '0' || *text > '9'))) {
    raise(2, 567, "invalid value given");
    return 0;
  }
  if (!*rest) return __dl_time_ticks(value, SC_SEC);
  if (*rest == ' ') ++rest;
  for (int unit = 0; unit < 9; ++unit)
    if (std::strcmp(rest, units[unit]) == 0) return __dl_time_ticks(value, unit + SC_YS);
  raise(2, 567, "invalid unit given");
  return 0;
}
}  // namespace dl

class [[deltalens::time]] sc_time {
 public:
  typedef sc_dt::uint64 value_type;

  constexpr sc_time() : m_value(0) {}
  sc_time(double value, sc_time_unit unit) : m_value(__dl_time_ticks(value, unit)) {}
  sc_time(double value, sc_time_unit unit, sc_simcontext*) : m_value(__dl_time_ticks(value, unit)) {}
  sc_time(double value, const char* unit) : m_value(dl::parse_time((std::to_string(value) + unit).c_str())) {}
  explicit sc_time(const char* text) : m_value(dl::parse_time(text)) {}
  explicit sc_time(std::string_view text) : sc_time(std::string(text.data(), text.size())) {}
  explicit sc_time(const std::string& text) : m_value(dl::parse_time(text.c_str())) {}
  sc_time(double value, bool scale) {
    __dl_deprecated("deprecated constructor: sc_time(double,bool)");
    m_value = dl_rounded(scale ? value * __dl_simulation_fact(dl::DEFAULT_UNIT_TICKS) : value);
    dl_fix_resolution();
  }
  sc_time(value_type value, bool scale) {
    __dl_deprecated("deprecated constructor: sc_time(uint64,bool)");
    m_value = scale ? dl_rounded(double(value) * __dl_simulation_fact(dl::DEFAULT_UNIT_TICKS)) : value;
    dl_fix_resolution();
  }

  static sc_time from_value(value_type ticks) {
    sc_time time;
    time.m_value = ticks;
    return time;
  }
  static sc_time from_seconds(double seconds) { return sc_time(seconds, SC_SEC); }
  static sc_time from_string(const char* text) { return from_value(dl::parse_time(text)); }
  static sc_time from_string(const std::string& text) { return from_string(text.c_str()); }
  static sc_time max() { return from_value(~0ULL); }

  value_type value() const { return m_value; }
  double to_double() const { return double(m_value); }
  double to_seconds() const {
    if (m_value == 0) return 0;
    double femtoseconds = 1;
    const int power = int(__dl_simulation_fact(dl::RESOLUTION_POWER)) - 9;
    for (int i = 0; i < power; ++i) femtoseconds *= 10;
    for (int i = 0; i > power; --i) femtoseconds /= 10;
    return double(m_value) * femtoseconds * 1e-15;
  }
  double to_default_time_units() const { return double(m_value) / __dl_simulation_fact(dl::DEFAULT_UNIT_TICKS); }
  const std::string to_string() const {
    char text[64];
    __dl_format_time(m_value, text);
    return text;
  }
  void print(std::ostream& out = std::cout) const {
    char text[64];
    __dl_format_time(m_value, text);
    out << static_cast<const char*>(text);
  }

  bool operator==(const sc_time& other) const { return m_value == other.m_value; }
  bool operator!=(const sc_time& other) const { return m_value != other.m_value; }
  bool operator<(const sc_time& other) const { return m_value < other.m_value; }
  bool operator<=(const sc_time& other) const { return m_value <= other.m_value; }
  bool operator>(const sc_time& other) const { return m_value > other.m_value; }
  bool operator>=(const sc_time& other) const { return m_value >= other.m_value; }

  sc_time& operator+=(const sc_time& other) {
    m_value += other.m_value;
    return *this;
  }
  sc_time& operator-=(const sc_time& other) {
    m_value -= other.m_value;
    return *this;
  }
  sc_time& operator%=(const sc_time& other) {
    m_value %= other.m_value;
    return *this;
  }
  sc_time& operator*=(double factor) {
    m_value = dl_rounded(double(m_value) * factor);
    return *this;
  }
  sc_time& operator/=(double divisor) {
    m_value = dl_rounded(double(m_value) / divisor);
    return *this;
  }

  value_type m_value;

 private:
  static value_type dl_rounded(double ticks) { return ticks < 0 ? value_type(sc_dt::int64(ticks + 0.5)) : value_type(ticks + 0.5); }
  void dl_fix_resolution() const {
    if (m_value != 0) __dl_configure(dl::FIX_RESOLUTION, 0, 0);
  }
};

inline const sc_time operator+(const sc_time& a, const sc_time& b) { return sc_time::from_value(a.m_value + b.m_value); }
inline const sc_time operator-(const sc_time& a, const sc_time& b) { return sc_time::from_value(a.m_value - b.m_value); }
inline const sc_time operator%(const sc_time& a, const sc_time& b) { return sc_time::from_value(a.m_value % b.m_value); }
inline const sc_time operator*(const sc_time& time, double factor) { return sc_time(time) *= factor; }
inline const sc_time operator*(double factor, const sc_time& time) { return sc_time(time) *= factor; }
inline const sc_time operator/(const sc_time& time, double divisor) { return sc_time(time) /= divisor; }
inline double operator/(const sc_time& a, const sc_time& b) { return double(a.m_value) / double(b.m_value); }
inline std::ostream& operator<<(std::ostream& out, const sc_time& time) {
  time.print(out);
  return out;
}

inline const sc_time SC_ZERO_TIME;

// A time as a whole number of the largest unit that divides it.
class sc_time_tuple {
 public:
  typedef sc_time::value_type value_type;

  sc_time_tuple() {}
  sc_time_tuple(const sc_time& time) : time_(time) {}

  bool has_value() const { return to_double() < 18446744073709551616.0; }
  value_type value() const {
    if (!has_value()) dl::raise(2, 567, "sc_time_tuple value overflow");
    return std::strtoull(to_string().c_str(), nullptr, 10);
  }
  double to_double() const { return std::strtod(to_string().c_str(), nullptr); }
  const char* unit_symbol() const { return __dl_intern(std::strchr(to_string().c_str(), ' ') + 1); }
  sc_time_unit unit() const {
    const char* prefixes = "yzafpnums";
    return sc_time_unit(std::strchr(prefixes, *unit_symbol()) - prefixes + SC_YS);
  }
  std::string to_string() const { return time_.to_string(); }
  operator sc_time() const { return time_; }

 private:
  sc_time time_;
};

namespace dl {
[[deltalens::quiet]] [[deltalens::unobservable]] inline sc_time latest_time_stamp;
inline const sc_time longest_time = sc_time::from_value(~0ULL);
}  // namespace dl

[[deltalens::quiet]] [[deltalens::unobservable]] inline const sc_time& sc_time_stamp() {
  dl::latest_time_stamp.m_value = __dl_now();
  return dl::latest_time_stamp;
}
inline const sc_time& sc_max_time() { return dl::longest_time; }

inline void sc_set_time_resolution(double value, sc_time_unit unit) { __dl_configure(dl::SET_RESOLUTION, value, unit); }
inline sc_time sc_get_time_resolution() {
  __dl_configure(dl::FIX_RESOLUTION, 0, 0);
  return sc_time::from_value(1);
}
inline void sc_set_default_time_unit(double value, sc_time_unit unit) {
  __dl_deprecated("deprecated function: sc_set_default_time_unit");
  __dl_configure(dl::SET_DEFAULT_UNIT, value, unit);
}
inline sc_time sc_get_default_time_unit() {
  __dl_deprecated("deprecated function: sc_get_default_time_unit");
  return sc_time::from_value(__dl_simulation_fact(dl::DEFAULT_UNIT_TICKS));
}
inline double sc_simulation_time() {
  __dl_deprecated("sc_simulation_time() is deprecated use sc_time_stamp()");
  return sc_time_stamp().to_default_time_units();
}

}  // namespace sc_core
