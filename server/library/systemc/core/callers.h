// The processes that stand in for the users of a module that is analysed alone. The scheduler tells each what to do.
#pragma once

#include "spawn.h"

namespace sc_core {
namespace dl {

// One call. What the numbers mean is up to the kind of caller.
struct Order {
  static constexpr int VALUES = 3;
  sc_dt::uint64 action;
  sc_dt::uint64 values[VALUES];
};

class [[deltalens::stand_in]] [[deltalens::quiet]] Caller : public sc_process_b {
 public:
  void start(const char* name) {
    void (Caller::*body)() = &Caller::run;
    launch(this, &body, name, nullptr);
  }

  // One that is still in a call takes no order.
  bool take(const Order& given) {
    if (busy_) return false;
    busy_ = true;
    order = given;
    ordered_.notify(SC_ZERO_TIME);
    return true;
  }

 protected:
  virtual void call() = 0;

  [[deltalens::unobservable]] Order order = {};

 private:
  void run() {
    for (;; busy_ = false) {
      while (!busy_) sc_core::wait(ordered_);
      call();
    }
  }

  [[deltalens::unobservable]] bool busy_ = false;
  sc_event ordered_;
};

// Calls the methods of an interface. An action is a function that the front end has written for one of them.
class [[deltalens::quiet]] MethodCaller : public Caller {
 public:
  explicit MethodCaller(void* interface) : callee(interface) {}

  sc_dt::uint64 argument(int index) const { return order.values[index % Order::VALUES]; }

  void* const callee;

 private:
  void call() override { reinterpret_cast<void (*)()>(order.action)(); }
};

inline const MethodCaller& method_caller() {
  return *static_cast<const MethodCaller*>(static_cast<const sc_process_b*>(__dl_current_process(false)));
}
inline void* callee() { return method_caller().callee; }
inline sc_dt::uint64 call_argument(int index) { return method_caller().argument(index); }

inline void add_method_caller(void* interface, const char* name) { (new MethodCaller(interface))->start(name); }
inline bool order_call(Caller* caller, sc_dt::uint64 action, sc_dt::uint64 a, sc_dt::uint64 b, sc_dt::uint64 c) {
  return caller->take(Order{action, {a, b, c}});
}

// Each binds one more stand-in to a socket, and gives the `Transport`s that it can use: none for any other port or export.
inline int add_target(sc_port_base* socket, const char* name) { return socket->dl_add_target(name); }
inline int add_initiator(sc_export_base* socket, const char* first, const char* second) {
  return socket->dl_add_initiator(first, second);
}

}  // namespace dl
}  // namespace sc_core
