// The mutex, the semaphore and the event queue.
#pragma once

#include "../core/module.h"

namespace sc_core {

class sc_mutex_if : virtual public sc_interface {
 public:
  [[deltalens::blocks]] virtual int lock() = 0;
  virtual int trylock() = 0;
  virtual int unlock() = 0;
};

class [[deltalens::arbitrated]] [[deltalens::mutex]] sc_mutex : public sc_mutex_if, public sc_object {
 public:
  sc_mutex() : sc_mutex(nullptr) {}
  explicit sc_mutex(const char* name) : sc_object(dl::OBJECT, name, "mutex"), m_owner(nullptr), m_free(this, "free") {}

  const char* kind() const override { return "sc_mutex"; }
  [[deltalens::blocks]] int lock() override {
    sc_process_b* caller = sc_get_current_process_b();
    if (m_owner == caller) return 0;
    while (m_owner) __dl_wait_event(&m_free);
    m_owner = caller;
    return 0;
  }
  int trylock() override {
    sc_process_b* caller = sc_get_current_process_b();
    if (m_owner && m_owner != caller) return -1;
    m_owner = caller;
    return 0;
  }
  int unlock() override {
    if (m_owner != sc_get_current_process_b()) return -1;
    m_owner = nullptr;
    __dl_notify(&m_free);
    return 0;
  }

 protected:
  bool in_use() const { return m_owner != nullptr; }

  [[deltalens::holder]] sc_process_b* m_owner;
  sc_event m_free;
};

class sc_scoped_lock {
 public:
  explicit sc_scoped_lock(sc_mutex_if& mutex) : mutex_(mutex), held_(true) { mutex_.lock(); }
  ~sc_scoped_lock() { release(); }
  bool release() {
    if (!held_) return false;
    held_ = false;
    mutex_.unlock();
    return true;
  }

 private:
  sc_mutex_if& mutex_;
  bool held_;
};

class sc_semaphore_if : virtual public sc_interface {
 public:
  [[deltalens::blocks]] virtual int wait() = 0;
  virtual int trywait() = 0;
  virtual int post() = 0;
  virtual int get_value() const = 0;
};

class [[deltalens::arbitrated]] [[deltalens::semaphore]] sc_semaphore : public sc_semaphore_if, public sc_object {
 public:
  explicit sc_semaphore(int value) : sc_semaphore(nullptr, value) {}
  sc_semaphore(const char* given_name, int value) : sc_object(dl::OBJECT, given_name, "semaphore"), m_free(this, "free"), m_value(value) {
    if (value < 0) dl::raise(SC_ERROR, 119, (std::string("semaphore '") + name() + "'").c_str());
  }

  const char* kind() const override { return "sc_semaphore"; }
  int get_value() const override { return m_value; }
  [[deltalens::blocks]] int wait() override {
    while (m_value <= 0) __dl_wait_event(&m_free);
    --m_value;
    return 0;
  }
  int trywait() override {
    if (m_value <= 0) return -1;
    --m_value;
    return 0;
  }
  int post() override {
    ++m_value;
    __dl_notify(&m_free);
    return 0;
  }

 protected:
  bool in_use() const { return m_value <= 0; }

  sc_event m_free;
  [[deltalens::value]] int m_value;
};

class sc_event_queue_if : virtual public sc_interface {
 public:
  virtual void notify(double delay, sc_time_unit unit) = 0;
  virtual void notify(const sc_time& delay) = 0;
  virtual void cancel_all() = 0;
};

// An event that keeps all of its notifications. Those for one time come in successive delta cycles.
class sc_event_queue : public sc_event_queue_if, public sc_module {
 public:
  sc_event_queue(sc_module_name name = sc_gen_unique_name("event_queue")) : sc_module(name), event_(this, "next notification") {
    SC_METHOD(fire_event);
    sensitive << event_;
    dont_initialize();
  }
  ~sc_event_queue() { delete[] times_; }

  const char* kind() const override { return "sc_event_queue"; }
  const sc_event& default_event() const override { return event_; }
  void notify(double delay, sc_time_unit unit) override { notify(sc_time(delay, unit)); }
  [[deltalens::quiet]] void notify(const sc_time& delay) override {
    const sc_time::value_type time = __dl_now() + delay.m_value;
    if (size_ == capacity_) grow();
    int place = size_++;
    for (; place > 0 && times_[place - 1] <= time; --place) times_[place] = times_[place - 1];
    times_[place] = time;
    if (place == size_ - 1) event_.notify(delay);
  }
  void cancel_all() override {
    size_ = 0;
    event_.cancel();
  }

 private:
  [[deltalens::quiet]] void fire_event() {
    if (size_ == 0) return;
    times_[--size_] = 0;
    if (size_ > 0) __dl_notify_after(&event_, times_[size_ - 1] - __dl_now());
  }
  [[deltalens::quiet]] void grow() {
    capacity_ = capacity_ * 2 + 8;
    sc_time::value_type* larger = new sc_time::value_type[capacity_]();
    for (int i = 0; i < size_; ++i) larger[i] = times_[i];
    delete[] times_;
    times_ = larger;
  }

  sc_event event_;
  // The latest comes first.
  sc_time::value_type* times_ = nullptr;
  int size_ = 0, capacity_ = 0;
};

typedef sc_port<sc_event_queue_if, 1, SC_ONE_OR_MORE_BOUND> sc_event_queue_port;

namespace dl {

template <> struct StandIn<sc_mutex_if> {
  static sc_interface* make(const char* name) { return new sc_mutex(name); }
  static void drive(sc_mutex_if*, sc_dt::uint64) {}
};

}  // namespace dl
}  // namespace sc_core
