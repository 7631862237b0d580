// Code beside a member's declaration that runs once its module's constructor has ended.
#pragma once

#include "module.h"

namespace sc_core {
namespace dl {

template <class Function> struct Initializer : Deferred {
  explicit Initializer(Function given) : function(given) {}
  void run() override { function(); }
  Function function;
};

}  // namespace dl

class sc_initializer_function {
 public:
  template <class Function> explicit sc_initializer_function(Function function) {
    sc_module_name* name = static_cast<sc_module_name*>(__dl_module_name());
    if (name) dl::Deferred::append(name->dl_initializers, new dl::Initializer<Function>(function));
    else SC_REPORT_ERROR("insert initializer function failed", "outside of module hierarchy");
  }
};

}  // namespace sc_core

#define SC_INIT(name)                                                                              \
  ::sc_core::sc_initializer_function name##_initializer{[this] { name##_initialization_fn(); }};   \
  void name##_initialization_fn()
#define SC_NAMED_WITH_INIT(name, ...) \
  SC_NAMED(name, ##__VA_ARGS__);      \
  SC_INIT(name)
#define SC_METHOD_IMP(name, ...) SC_INIT(name) { SC_METHOD(name); __VA_ARGS__ } void name()
#define SC_THREAD_IMP(name, ...) SC_INIT(name) { SC_THREAD(name); __VA_ARGS__ } void name()
#define SC_CTHREAD_IMP(name, edge, ...) SC_INIT(name) { SC_CTHREAD(name, edge); __VA_ARGS__ } void name()
