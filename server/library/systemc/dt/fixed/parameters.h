// The parameters of a fixed-point type: its lengths, its quantisation and overflow modes, and the cast switch.
#pragma once

#include "../context.h"

namespace sc_dt {

enum sc_enc { SC_TC_, SC_US_ };
enum sc_q_mode { SC_RND, SC_RND_ZERO, SC_RND_MIN_INF, SC_RND_INF, SC_RND_CONV, SC_TRN, SC_TRN_ZERO };
enum sc_o_mode { SC_SAT, SC_SAT_ZERO, SC_SAT_SYM, SC_WRAP, SC_WRAP_SM };
enum sc_switch { SC_OFF, SC_ON };

constexpr int SC_DEFAULT_WL_ = 32;
constexpr int SC_DEFAULT_IWL_ = 32;
constexpr sc_q_mode SC_DEFAULT_Q_MODE_ = SC_TRN;
constexpr sc_o_mode SC_DEFAULT_O_MODE_ = SC_WRAP;
constexpr int SC_DEFAULT_N_BITS_ = 0;

inline std::string to_string(sc_q_mode mode) {
  const char* const names[] = {"SC_RND",      "SC_RND_ZERO", "SC_RND_MIN_INF", "SC_RND_INF",
                               "SC_RND_CONV", "SC_TRN",      "SC_TRN_ZERO"};
  return names[mode];
}
inline std::string to_string(sc_o_mode mode) {
  const char* const names[] = {"SC_SAT", "SC_SAT_ZERO", "SC_SAT_SYM", "SC_WRAP", "SC_WRAP_SM"};
  return names[mode];
}
inline std::string to_string(sc_enc encoding) { return encoding == SC_TC_ ? "SC_TC_" : "SC_US_"; }
inline std::string to_string(sc_switch position) { return position == SC_ON ? "SC_ON" : "SC_OFF"; }
inline std::string to_string(sc_fmt format) { return format == SC_F ? "SC_F" : "SC_E"; }

inline std::ostream& operator<<(std::ostream& os, sc_q_mode mode) { return os << to_string(mode); }
inline std::ostream& operator<<(std::ostream& os, sc_o_mode mode) { return os << to_string(mode); }
inline std::ostream& operator<<(std::ostream& os, sc_enc encoding) { return os << to_string(encoding); }
inline std::ostream& operator<<(std::ostream& os, sc_switch position) { return os << to_string(position); }
inline std::ostream& operator<<(std::ostream& os, sc_fmt format) { return os << to_string(format); }

// What a constructor is not given, it takes from the context.
class sc_fxtype_params {
 public:
  sc_fxtype_params();
  explicit sc_fxtype_params(sc_without_context)
      : sc_fxtype_params(SC_DEFAULT_WL_, SC_DEFAULT_IWL_, SC_DEFAULT_Q_MODE_, SC_DEFAULT_O_MODE_) {}
  sc_fxtype_params(int length, int integer_length) : sc_fxtype_params(sc_fxtype_params(), length, integer_length) {}
  sc_fxtype_params(sc_q_mode quantisation, sc_o_mode overflow, int saturated = 0)
      : sc_fxtype_params(sc_fxtype_params(), quantisation, overflow, saturated) {}
  sc_fxtype_params(const sc_fxtype_params& modes, int length, int integer_length)
      : sc_fxtype_params(length, integer_length, modes.m_q_mode, modes.m_o_mode, modes.m_n_bits) {}
  sc_fxtype_params(const sc_fxtype_params& lengths, sc_q_mode quantisation, sc_o_mode overflow, int saturated = 0)
      : sc_fxtype_params(lengths.m_wl, lengths.m_iwl, quantisation, overflow, saturated) {}
  sc_fxtype_params(int length, int integer_length, sc_q_mode quantisation, sc_o_mode overflow, int saturated = 0)
      : m_iwl(integer_length), m_q_mode(quantisation), m_o_mode(overflow) {
    wl(length);
    n_bits(saturated);
  }

  int wl() const { return m_wl; }
  void wl(int length) {
    dl_check_word_length(length);
    m_wl = length;
  }
  int iwl() const { return m_iwl; }
  void iwl(int length) { m_iwl = length; }
  sc_q_mode q_mode() const { return m_q_mode; }
  void q_mode(sc_q_mode mode) { m_q_mode = mode; }
  sc_o_mode o_mode() const { return m_o_mode; }
  void o_mode(sc_o_mode mode) { m_o_mode = mode; }
  int n_bits() const { return m_n_bits; }
  void n_bits(int saturated) {
    if (saturated < 0) dl_fail("number of bits < 0 is not valid");
    m_n_bits = saturated;
  }

  std::string to_string() const {
    return "(" + std::to_string(m_wl) + "," + std::to_string(m_iwl) + "," + sc_dt::to_string(m_q_mode) + "," +
           sc_dt::to_string(m_o_mode) + "," + std::to_string(m_n_bits) + ")";
  }
  void print(std::ostream& os = std::cout) const { os << to_string(); }
  void dump(std::ostream& os = std::cout) const {
    os << "sc_fxtype_params\n(\nwl     = " << m_wl << "\niwl    = " << m_iwl << "\nq_mode = " << m_q_mode
       << "\no_mode = " << m_o_mode << "\nn_bits = " << m_n_bits << "\n)" << std::endl;
  }

  friend bool operator==(const sc_fxtype_params& a, const sc_fxtype_params& b) {
    return a.m_wl == b.m_wl && a.m_iwl == b.m_iwl && a.m_q_mode == b.m_q_mode && a.m_o_mode == b.m_o_mode &&
           a.m_n_bits == b.m_n_bits;
  }
  friend bool operator!=(const sc_fxtype_params& a, const sc_fxtype_params& b) { return !(a == b); }
  friend std::ostream& operator<<(std::ostream& os, const sc_fxtype_params& a) { return os << a.to_string(); }

 private:
  int m_wl, m_iwl;
  sc_q_mode m_q_mode;
  sc_o_mode m_o_mode;
  int m_n_bits;
};

typedef sc_context<sc_fxtype_params> sc_fxtype_context;

inline sc_fxtype_params::sc_fxtype_params() : sc_fxtype_params(sc_fxtype_context::default_value()) {}

class sc_fxcast_switch {
 public:
  sc_fxcast_switch();
  sc_fxcast_switch(sc_switch position) : m_position(position) {}
  explicit sc_fxcast_switch(sc_without_context) : m_position(SC_ON) {}

  bool dl_is_on() const { return m_position == SC_ON; }

  std::string to_string() const { return sc_dt::to_string(m_position); }
  void print(std::ostream& os = std::cout) const { os << m_position; }
  void dump(std::ostream& os = std::cout) const {
    os << "sc_fxcast_switch\n(\nsw = " << m_position << "\n)" << std::endl;
  }

  friend bool operator==(const sc_fxcast_switch& a, const sc_fxcast_switch& b) { return a.m_position == b.m_position; }
  friend bool operator!=(const sc_fxcast_switch& a, const sc_fxcast_switch& b) { return a.m_position != b.m_position; }
  friend std::ostream& operator<<(std::ostream& os, const sc_fxcast_switch& a) { return os << a.m_position; }

 private:
  sc_switch m_position;
};

typedef sc_context<sc_fxcast_switch> sc_fxcast_context;

inline sc_fxcast_switch::sc_fxcast_switch() : m_position(sc_fxcast_context::default_value().m_position) {}

}  // namespace sc_dt
