// Interfaces, and the ports and exports through which modules reach them. The scheduler completes the binding.
#pragma once

#include "process.h"

namespace sc_core {

class [[deltalens::interface]] sc_interface {
 public:
  virtual ~sc_interface() {}
  virtual void register_port(sc_port_base&, const char*) {}
  virtual const sc_event& default_event() const {
    dl::raise(SC_WARNING, 116, nullptr);
    return sc_event::none();
  }
};

namespace dl {

// Work that must wait until its port is bound, or its module constructed.
struct Deferred {
  virtual ~Deferred() {}
  virtual void run() = 0;

  static void append(Deferred*& list, Deferred* work) {
    Deferred** last = &list;
    while (*last) last = &(*last)->next;
    *last = work;
  }
  static void run_all(Deferred*& list) {
    while (Deferred* work = list) {
      list = work->next;
      work->run();
      delete work;
    }
  }

  Deferred* next = nullptr;
};

// The channel behind a port that nothing binds. The library's channels specialise this for their interfaces.
template <class IF> struct StandIn {
  static sc_interface* make(const char*) { return nullptr; }
  static void drive(IF*, sc_dt::uint64) {}
};

}  // namespace dl

class sc_port_base : public sc_object {
 public:
  const char* kind() const override { return "sc_port_base"; }
  int size() const { return dl_size_; }
  int bind_count() const { return __dl_bind_count(this); }
  virtual sc_interface* get_interface() = 0;
  virtual const sc_interface* get_interface() const = 0;
  virtual const char* if_typename() const = 0;
  virtual std::type_index get_interface_type() const = 0;

  // The port's own type of interface within a channel, or null.
  virtual void* dl_cast(sc_interface* interface) const = 0;
  // For a module that is analysed alone: a new channel that fits this port, and putting a value into it from outside.
  virtual sc_interface* dl_make_channel(const char*) { return nullptr; }
  virtual void dl_drive(sc_dt::uint64) {}
  virtual int dl_add_target(const char*) { return 0; }

  void dl_add(void* interface) {
    if (dl_size_++ == 0) {
      dl_first_ = interface;
      return;
    }
    if (!dl_others_) dl_others_ = new dl::PointerList;
    dl_others_->push(interface);
  }
  void dl_defer(dl::Deferred* work) const { dl::Deferred::append(dl_deferred_, work); }
  void dl_run_deferred() { dl::Deferred::run_all(dl_deferred_); }

 protected:
  sc_port_base(const char* name, int most, sc_port_policy policy)
      : sc_object(dl::PORT, name, "port"), dl_first_(nullptr), dl_others_(nullptr), dl_size_(0), dl_deferred_(nullptr) {
    if (most != 1 || policy != SC_ONE_OR_MORE_BOUND) __dl_limit_port(this, most, policy);
  }

  void report_error(const char* type, const char* detail = nullptr) const { __dl_object_error(this, __dl_message_number(type), detail); }
  [[noreturn]] [[deltalens::report]] void dl_refuse(const char* detail) const {
    __dl_object_error(this, 112, detail);
    sc_abort();
  }
  void* dl_at(int index) const {
    if (index == 0) return dl_first_;
    if (index < 0 || index >= dl_size_) dl_refuse("index out of range");
    return dl_others_->at(index - 1);
  }

  [[deltalens::binding]] void* dl_first_;
  dl::PointerList* dl_others_;
  int dl_size_;
  mutable dl::Deferred* dl_deferred_;
};

template <class IF> class sc_port_b : public sc_port_base {
 public:
  typedef sc_port_b<IF> port_type;

  virtual void bind(IF& interface) {
    if (__dl_bind_interface(this, static_cast<sc_interface*>(&interface))) dl_add(&interface);
  }
  virtual void bind(port_type& parent) { __dl_bind_port(this, &parent); }
  void operator()(IF& interface) { this->bind(interface); }
  void operator()(port_type& parent) { this->bind(parent); }

  IF* operator->() const {
    if (!dl_first_) dl_refuse("port is not bound");
    return static_cast<IF*>(dl_first_);
  }
  IF* operator[](int index) const { return static_cast<IF*>(dl_at(index)); }
  IF* get_interface(int index) const { return static_cast<IF*>(dl_at(index)); }
  sc_interface* get_interface() override { return static_cast<IF*>(dl_first_); }
  const sc_interface* get_interface() const override { return static_cast<IF*>(dl_first_); }

  const char* if_typename() const override { return typeid(IF).name(); }
  std::type_index get_interface_type() const override { return typeid(IF); }
  void* dl_cast(sc_interface* interface) const override { return dynamic_cast<IF*>(interface); }
  sc_interface* dl_make_channel(const char* name) override { return dl::StandIn<IF>::make(name); }
  void dl_drive(sc_dt::uint64 value) override { dl::StandIn<IF>::drive(static_cast<IF*>(dl_first_), value); }

 protected:
  explicit sc_port_b(int most, sc_port_policy policy = SC_ONE_OR_MORE_BOUND) : sc_port_base(nullptr, most, policy) {}
  sc_port_b(const char* name, int most, sc_port_policy policy = SC_ONE_OR_MORE_BOUND) : sc_port_base(name, most, policy) {}
};

template <class IF, int N = 1, sc_port_policy P = SC_ONE_OR_MORE_BOUND> class [[deltalens::port]] sc_port : public sc_port_b<IF> {
 public:
  typedef sc_port this_type;

  sc_port() : sc_port_b<IF>(nullptr, N, P) {}
  explicit sc_port(const char* name) : sc_port_b<IF>(name, N, P) {}
  explicit sc_port(IF& interface) : sc_port(nullptr, interface) {}
  explicit sc_port(sc_port_b<IF>& parent) : sc_port(nullptr, parent) {}
  sc_port(sc_port& parent) : sc_port(nullptr, static_cast<sc_port_b<IF>&>(parent)) {}
  sc_port(const char* name, IF& interface) : sc_port_b<IF>(name, N, P) {
    __dl_deprecated("interface and/or port binding in port constructors is deprecated");
    sc_port_b<IF>::bind(interface);
  }
  sc_port(const char* name, sc_port_b<IF>& parent) : sc_port_b<IF>(name, N, P) {
    __dl_deprecated("interface and/or port binding in port constructors is deprecated");
    sc_port_b<IF>::bind(parent);
  }

  const char* kind() const override { return "sc_port"; }
};

class sc_export_base : public sc_object {
 public:
  virtual sc_interface* get_interface() = 0;
  virtual const sc_interface* get_interface() const = 0;
  virtual const char* if_typename() const = 0;
  virtual std::type_index get_interface_type() const = 0;

  virtual int dl_add_initiator(const char*, const char*) { return 0; }

 protected:
  explicit sc_export_base(const char* name = nullptr) : sc_object(dl::EXPORT, name, "export") {}
};

template <class IF> class [[deltalens::export]] sc_export : public sc_export_base {
 public:
  sc_export() : interface_(nullptr) {}
  explicit sc_export(const char* name) : sc_export_base(name), interface_(nullptr) {}

  const char* kind() const override { return "sc_export"; }
  virtual void bind(IF& interface) {
    __dl_bind_export(this, static_cast<sc_interface*>(&interface));
    interface_ = &interface;
  }
  void operator()(IF& interface) { this->bind(interface); }

  IF* operator->() const {
    if (!interface_) {
      __dl_object_error(this, 120, nullptr);
      sc_abort();
    }
    return interface_;
  }
  operator IF&() const { return *operator->(); }
  sc_interface* get_interface() override { return interface_; }
  const sc_interface* get_interface() const override { return interface_; }
  const char* if_typename() const override { return typeid(IF).name(); }
  std::type_index get_interface_type() const override { return typeid(IF); }

 private:
  [[deltalens::binding]] IF* interface_;
};

// Names an event of the channel that a port will be bound to.
class sc_event_finder {
 public:
  virtual ~sc_event_finder() {}
  const sc_port_base& port() const { return *port_; }
  virtual const sc_event& find_event(sc_interface* interface = nullptr) const = 0;

 protected:
  sc_event_finder(const sc_port_base& port) : port_(&port) {}

 private:
  const sc_port_base* port_;
};

template <class IF> class sc_event_finder_t : public sc_event_finder {
 public:
  typedef const sc_event& (IF::*Getter)() const;

  sc_event_finder_t(const sc_port_base& port, Getter getter) : sc_event_finder(port), getter_(getter) {}

  const sc_event& find_event(sc_interface* interface = nullptr) const override {
    const IF* channel = dynamic_cast<const IF*>(interface ? interface : port().get_interface());
    if (channel) return (channel->*getter_)();
    __dl_object_error(&port(), 118, "port is not bound");
    return sc_event::none();
  }

  // A port makes each of its finders when first asked for it.
  [[deltalens::quiet]] static sc_event_finder& dl_cached(sc_event_finder*& cache, const sc_port_base& port, Getter getter) {
    if (!cache) cache = new sc_event_finder_t(port, getter);
    return *cache;
  }

 private:
  Getter getter_;
};

class sc_prim_channel : public sc_object, public dl::Waiting {
 public:
  const char* kind() const override { return "sc_prim_channel"; }
  void request_update() { __dl_request_update(this); }
  void async_request_update() { __dl_request_update(this); }
  virtual void update() {}
  ~sc_prim_channel() { dl_record = nullptr; }

  // Its record in fast-path/signals.h.
  [[deltalens::quiet]] [[deltalens::unobservable]] void* dl_record = nullptr;

 protected:
  sc_prim_channel() : sc_object(dl::CHANNEL, nullptr, "primitive_channel") {}
  explicit sc_prim_channel(const char* name) : sc_object(dl::CHANNEL, name, "primitive_channel") {}
  sc_prim_channel(const char* name, const char* stem) : sc_object(dl::CHANNEL, name, stem) {}

  // While a channel is attached, a simulation that has nothing left to do waits for the threads of the host.
  bool async_attach_suspending() { return __dl_note_suspension(dl::AWAITS_HOST, this, true); }
  bool async_detach_suspending() { return __dl_note_suspension(dl::AWAITS_HOST, this, false); }
  [[deltalens::counts_deltas]] sc_dt::uint64 delta_count() const { return __dl_delta_count(); }
};

}  // namespace sc_core
