// `sc_trace` for each type that a trace file can follow.
#pragma once

#include "../channels/signal_ports.h"
#include "trace_file.h"

namespace sc_core {
namespace dl {

// A value that does not fit the width shows as unknown.
inline std::string integer_bits(sc_dt::uint64 value, bool is_signed, int width) {
  const sc_dt::uint64 excess = width >= 64 ? 0 : is_signed ? sc_dt::uint64(sc_dt::int64(value) >> (width - 1)) : value >> width;
  std::string bits(width, 'x');
  if (excess != 0 && !(is_signed && excess == ~0ULL)) return bits;
  for (int bit = 0; bit < width; ++bit) bits[width - 1 - bit] = bit < 64 && (value >> bit & 1) ? '1' : '0';
  return bits;
}

inline std::string real_text(double value) {
  char text[32];
  std::snprintf(text, sizeof text, "%.16g", value);
  return text;
}

enum TraceForm { AS_INTEGER, AS_REAL, AS_CHARACTER, AS_BITS, AS_FIXED_VALUE, AS_TIME, AS_EVENT };

template <class T, TraceForm Form> struct TracedAs : Traced {
  explicit TracedAs(const T& traced) : object(traced) { is_plain = !tracing_signal && Form != AS_EVENT; }
  [[deltalens::quiet]] std::string sample() const override {
    if constexpr (Form == AS_INTEGER) return integer_bits(sc_dt::uint64(object), T(-1) < T(0), width);
    else if constexpr (Form == AS_REAL) return real_text(object);
    else if constexpr (Form == AS_CHARACTER) return std::string(1, object.to_char());
    else if constexpr (Form == AS_BITS) return sc_dt::dl_bit_string(object);
    else if constexpr (Form == AS_FIXED_VALUE) return real_text(object.to_double());
    else if constexpr (Form == AS_TIME) return integer_bits(object.value(), false, 64);
    else return object.triggered() ? "1" : "0";
  }
  [[deltalens::quiet]] bool may_have_changed() override {
    sc_dt::uint64 word = 0;
    if constexpr (Form == AS_INTEGER || __dl_is_same<T, sc_dt::sc_int_base> || __dl_is_same<T, sc_dt::sc_uint_base>) word = sc_dt::uint64(object);
    else if constexpr (Form == AS_REAL) std::memcpy(&word, &object, sizeof object);
    else if constexpr (Form == AS_CHARACTER) word = object.to_char();
    else return true;
    return replace(last_word, word) != word;
  }
  [[deltalens::value]] const T& object;
  sc_dt::uint64 last_word = 0;
};

template <TraceForm Form, class T> void trace_as(sc_trace_file* file, const T& object, const std::string& name, int width) {
  if (file) file->dl_add(new TracedAs<T, Form>(object), name, width);
}

template <class Signal, class... Width> void trace_signal(sc_trace_file* file, const Signal& signal, const std::string& name, Width... width) {
  const bool outer = replace(tracing_signal, true);
  sc_trace(file, signal.read(), name, width...);
  tracing_signal = outer;
}

template <class Port> struct PortTrace : Deferred {
  PortTrace(sc_trace_file* to, const Port& traced, const std::string& as) : file(to), port(traced), name(as) {}
  void run() override { trace_signal(file, port, name); }
  sc_trace_file* file;
  const Port& port;
  std::string name;
};

template <class Port> void trace_port(sc_trace_file* file, const Port& port, const std::string& name) {
  if (!file) return;
  if (port.size() > 0) trace_signal(file, port, name);
  else port.dl_defer(new PortTrace<Port>(file, port, name));
}

}  // namespace dl

#define __DL_TRACE_INTEGER(T)                                                                               \
  inline void sc_trace(sc_trace_file* file, const T& object, const std::string& name, int width = 8 * sizeof(T)) { \
    dl::trace_as<dl::AS_INTEGER>(file, object, name, width);                                              \
  }                                                                                                       \
  inline void sc_trace(sc_trace_file* file, const T* object, const std::string& name, int width = 8 * sizeof(T)) { \
    dl::trace_as<dl::AS_INTEGER>(file, *object, name, width);                                             \
  }
#define __DL_TRACE(T, form, width)                                                        \
  inline void sc_trace(sc_trace_file* file, const T& object, const std::string& name) { \
    dl::trace_as<dl::form>(file, object, name, width);                                  \
  }                                                                                     \
  inline void sc_trace(sc_trace_file* file, const T* object, const std::string& name) { sc_trace(file, *object, name); }

__DL_TRACE_INTEGER(char)
__DL_TRACE_INTEGER(unsigned char)
__DL_TRACE_INTEGER(short)
__DL_TRACE_INTEGER(unsigned short)
__DL_TRACE_INTEGER(int)
__DL_TRACE_INTEGER(unsigned)
__DL_TRACE_INTEGER(long)
__DL_TRACE_INTEGER(unsigned long)
__DL_TRACE_INTEGER(long long)
__DL_TRACE_INTEGER(unsigned long long)
__DL_TRACE(bool, AS_INTEGER, 1)
__DL_TRACE(float, AS_REAL, 0)
__DL_TRACE(double, AS_REAL, 0)
__DL_TRACE(sc_time, AS_TIME, 64)
__DL_TRACE(sc_event, AS_EVENT, 1)
__DL_TRACE(sc_dt::sc_bit, AS_CHARACTER, 1)
__DL_TRACE(sc_dt::sc_logic, AS_CHARACTER, 1)
__DL_TRACE(sc_dt::sc_int_base, AS_BITS, object.length())
__DL_TRACE(sc_dt::sc_uint_base, AS_BITS, object.length())
__DL_TRACE(sc_dt::sc_signed, AS_BITS, object.length())
__DL_TRACE(sc_dt::sc_unsigned, AS_BITS, object.length())
__DL_TRACE(sc_dt::sc_bv_base, AS_BITS, object.length())
__DL_TRACE(sc_dt::sc_lv_base, AS_BITS, object.length())
__DL_TRACE(sc_dt::sc_fxnum, AS_BITS, object.length())
__DL_TRACE(sc_dt::sc_fxnum_fast, AS_BITS, object.length())
__DL_TRACE(sc_dt::sc_fxval, AS_FIXED_VALUE, 0)
__DL_TRACE(sc_dt::sc_fxval_fast, AS_FIXED_VALUE, 0)

#undef __DL_TRACE
#undef __DL_TRACE_INTEGER

// An enumeration with the names of its values, as SystemC 2.0 traces one.
inline void sc_trace(sc_trace_file* file, const unsigned& object, const std::string& name, const char** literals) {
  __dl_deprecated("tracing of enumerated literals is deprecated");
  int count = 0, width = 1;
  while (literals[count]) ++count;
  while (1 << width < count) ++width;
  dl::trace_as<dl::AS_INTEGER>(file, object, name, width);
}

template <class T> void sc_trace(sc_trace_file* file, const sc_signal_in_if<T>& signal, const std::string& name) {
  dl::trace_signal(file, signal, name);
}
template <class T> void sc_trace(sc_trace_file* file, const sc_signal_in_if<T>& signal, const std::string& name, int width) {
  dl::trace_signal(file, signal, name, width);
}
template <class T> void sc_trace(sc_trace_file* file, const sc_in<T>& port, const std::string& name) { dl::trace_port(file, port, name); }
template <class T> void sc_trace(sc_trace_file* file, const sc_inout<T>& port, const std::string& name) { dl::trace_port(file, port, name); }

}  // namespace sc_core
