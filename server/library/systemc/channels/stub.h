// What ties an input to a constant, and leaves an output open.
#pragma once

#include "signal.h"

namespace sc_core {

template <class T> class sc_stub : public sc_signal_inout_if<T>, public sc_prim_channel {
 public:
  explicit sc_stub(const char* name, const T& value = T()) : sc_prim_channel(name), value_(value) {}

  const char* kind() const override { return "sc_stub"; }
  const T& read() const override { return value_; }
  void write(const T&) override {}
  const sc_event& default_event() const override { return sc_event::none(); }
  const sc_event& value_changed_event() const override { return sc_event::none(); }
  bool event() const override { return false; }

 private:
  T value_;
};

namespace dl {
struct Unbound {
  template <class T> operator sc_signal_inout_if<T>&() const { return *new sc_stub<T>(sc_gen_unique_name("sc_unbound")); }
};
}  // namespace dl

inline const dl::Unbound sc_unbound = {};

namespace sc_tie {
template <class T> sc_signal_in_if<T>& value(const T& constant) { return *new sc_stub<T>(sc_gen_unique_name("sc_tie::value"), constant); }
}  // namespace sc_tie

}  // namespace sc_core
