// A signal that two methods of its own toggle.
#pragma once

#include "../core/process.h"
#include "signal.h"

namespace sc_core {

class [[deltalens::clock]] sc_clock : public sc_signal<bool, SC_ONE_WRITER> {
 public:
  sc_clock() : sc_clock(sc_gen_unique_name("clock")) {}
  explicit sc_clock(const char* name) : sc_clock(name, dl_default_units(1)) {}
  sc_clock(const char* name, const sc_time& period, double duty_cycle = 0.5, const sc_time& start = SC_ZERO_TIME, bool posedge_first = true)
      : sc_signal<bool, SC_ONE_WRITER>(name, !posedge_first), period_(period), duty_cycle_(duty_cycle), start_(start),
        posedge_first_(posedge_first), high_(period * duty_cycle), low_(period - high_), next_rise_(this, "next rising edge"),
        next_fall_(this, "next falling edge") {
    if (period.m_value == 0) dl_refuse(101, "increase the period");
    else if (high_.m_value == 0) dl_refuse(102, "increase the period or increase the duty cycle");
    else if (low_.m_value == 0) dl_refuse(103, "increase the period or decrease the duty cycle");
    __dl_notify_after(posedge_first ? &next_rise_ : &next_fall_, start.m_value);
  }
  sc_clock(const char* name, double period, sc_time_unit unit, double duty_cycle = 0.5) : sc_clock(name, sc_time(period, unit), duty_cycle) {}
  sc_clock(const char* name, double period, sc_time_unit unit, double duty_cycle, double start, sc_time_unit start_unit, bool posedge_first = true)
      : sc_clock(name, sc_time(period, unit), duty_cycle, sc_time(start, start_unit), posedge_first) {}
  sc_clock(const char* name, double period, double duty_cycle = 0.5, double start = 0, bool posedge_first = true)
      : sc_clock(name, dl_default_units(period), duty_cycle, dl_default_units(start), posedge_first) {
    __dl_deprecated("\n    sc_clock(const char*, double, double, double, bool)\n"
                    "    is deprecated use a form that includes sc_time or\n    sc_time_unit");
  }

  const char* kind() const override { return "sc_clock"; }
  const sc_time& period() const { return period_; }
  double duty_cycle() const { return duty_cycle_; }
  const sc_time& start_time() const { return start_; }
  bool posedge_first() const { return posedge_first_; }
  static const sc_time& time_stamp() { return sc_time_stamp(); }
  sc_signal_in_if<bool>& signal() { return *this; }

  void write(const bool&) override { dl::raise(SC_ERROR, 125, nullptr); }
  void register_port(sc_port_base&, const char* interface) override {
    if (std::strcmp(interface, typeid(sc_signal_inout_if<bool>).name()) == 0) dl::raise(SC_ERROR, 128, nullptr);
  }

 protected:
  void before_end_of_elaboration() override {
    dl_spawn("_posedge_action", &sc_clock::posedge_action, next_rise_);
    dl_spawn("_negedge_action", &sc_clock::negedge_action, next_fall_);
  }
  void posedge_action() {
    __dl_notify_after(&next_fall_, high_.m_value);
    m_new_val = true;
    __dl_request_update(static_cast<sc_object*>(this));
  }
  void negedge_action() {
    __dl_notify_after(&next_rise_, low_.m_value);
    m_new_val = false;
    __dl_request_update(static_cast<sc_object*>(this));
  }

 private:
  static sc_time dl_default_units(double count) {
    __dl_configure(dl::FIX_RESOLUTION, 0, 0);
    return sc_time::from_value(__dl_simulation_fact(dl::DEFAULT_UNIT_TICKS)) * count;
  }
  void dl_refuse(int number, const char* advice) const {
    dl::raise(SC_ERROR, number, (std::string(advice) + ": clock '" + name() + "'").c_str());
  }
  void dl_spawn(const char* suffix, void (sc_clock::*body)(), const sc_event& trigger) {
    char* stem = new char[std::strlen(basename()) + std::strlen(suffix) + 1];
    std::strcat(std::strcpy(stem, basename()), suffix);
    sc_process_b* process = new sc_process_b;
    __dl_create_process(process, SC_METHOD_PROC_, __dl_unique_name(stem, false), this, &body, nullptr, process->dl_events);
    __dl_dont_initialize(process);
    __dl_sensitive_to_event(process, &trigger);
    delete[] stem;
  }

  sc_time period_;
  double duty_cycle_;
  sc_time start_;
  bool posedge_first_;
  sc_time high_, low_;
  sc_event next_rise_, next_fall_;
};

}  // namespace sc_core
