// Contexts, which set default lengths and fixed-point parameters for the process that begins them.
#pragma once

#include <iostream>

#include "errors.h"

namespace sc_dt {

class sc_without_context {};

enum sc_context_begin { SC_NOW, SC_LATER };

inline const void* dl_context_owner() {
  return ::sc_core::sc_is_running() ? ::sc_core::sc_get_current_process_handle().get_process_object() : nullptr;
}

// The contexts in force form one list, latest first. A process sees only its own, so the list is never part of a race.
template <class T> class sc_context {
 public:
  explicit sc_context(const T& value, sc_context_begin when = SC_NOW) : m_value(value) {
    if (when == SC_NOW) begin();
  }
  sc_context(const sc_context&) = delete;
  ~sc_context() {
    if (m_active) end();
  }

  [[deltalens::quiet]] void begin() {
    if (m_active) return dl_error("context begin failed");
    m_active = true;
    m_owner = dl_context_owner();
    m_earlier = s_latest;
    s_latest = this;
  }

  [[deltalens::quiet]] void end() {
    if (!m_active) return dl_error("context end failed");
    sc_context** link = &s_latest;
    while (*link != this) link = &(*link)->m_earlier;
    *link = m_earlier;
    m_earlier = nullptr;
    m_active = false;
  }

  [[deltalens::quiet]] static const T& default_value() {
    if (!s_latest) return s_built_in;
    const void* owner = dl_context_owner();
    for (const sc_context* context = s_latest; context; context = context->m_earlier)
      if (context->m_owner == owner) return context->m_value;
    return s_built_in;
  }

  const T& value() const { return m_value; }

 private:
  const T m_value;
  bool m_active = false;
  [[deltalens::quiet]] const void* m_owner = nullptr;
  [[deltalens::quiet]] sc_context* m_earlier = nullptr;
  [[deltalens::quiet]] static inline sc_context* s_latest = nullptr;
  static inline const T s_built_in = T(sc_without_context());
};

inline void dl_check_word_length(int length) {
  if (length <= 0) dl_fail("total wordlength <= 0 is not valid");
}

class sc_length_param {
 public:
  sc_length_param();
  sc_length_param(int length) : m_len(length) { dl_check_word_length(length); }
  explicit sc_length_param(sc_without_context) : m_len(32) {}

  int len() const { return m_len; }
  void len(int length) {
    dl_check_word_length(length);
    m_len = length;
  }

  std::string to_string() const { return "(" + std::to_string(m_len) + ")"; }
  void print(std::ostream& os = std::cout) const { os << to_string(); }
  void dump(std::ostream& os = std::cout) const { os << "sc_length_param\n(\nlen = " << m_len << "\n)" << std::endl; }

  friend bool operator==(const sc_length_param& a, const sc_length_param& b) { return a.m_len == b.m_len; }
  friend bool operator!=(const sc_length_param& a, const sc_length_param& b) { return a.m_len != b.m_len; }
  friend std::ostream& operator<<(std::ostream& os, const sc_length_param& a) { return os << a.to_string(); }

 private:
  int m_len;
};

typedef sc_context<sc_length_param> sc_length_context;

inline sc_length_param::sc_length_param() : m_len(sc_length_context::default_value().m_len) {}

}  // namespace sc_dt
