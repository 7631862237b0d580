// tlm_fifo: a queue that may be unbounded, and whose front may be read without taking it.
#pragma once

#include <deque>
#include <iostream>
#include <string>
#include <vector>

#include "message_interfaces.h"

namespace tlm {

// Until the update phase, readers and writers change disjoint fields, so their order never matters.
template <class T>
class [[deltalens::arbitrated]] tlm_fifo : public virtual tlm_fifo_get_if<T>,
                                           public virtual tlm_fifo_put_if<T>,
                                           public sc_core::sc_prim_channel {
 public:
  // A negative size means no bound.
  explicit tlm_fifo(int size = 1) : tlm_fifo(sc_core::sc_gen_unique_name("fifo"), size) {}
  explicit tlm_fifo(const char* name, int size = 1) : sc_core::sc_prim_channel(name), m_size(size) {}

  const char* kind() const override { return "tlm_fifo"; }

  [[deltalens::blocks]] T get(tlm_tag<T>* = nullptr) override {
    while (is_empty()) sc_core::wait(m_data_written_event);
    request_update();
    return m_readable[m_num_read++];
  }
  [[deltalens::blocks]] void get(T& value) override { value = get(); }
  bool nb_get(T& value) override {
    if (is_empty()) return false;
    request_update();
    value = m_readable[m_num_read++];
    return true;
  }
  bool nb_can_get(tlm_tag<T>* = nullptr) const override { return !is_empty(); }
  const sc_core::sc_event& ok_to_get(tlm_tag<T>* = nullptr) const override { return m_data_written_event; }

  [[deltalens::blocks]] T peek(tlm_tag<T>* = nullptr) const override {
    while (is_empty()) sc_core::wait(m_data_written_event);
    return m_readable[m_num_read];
  }
  [[deltalens::blocks]] void peek(T& value) const override { value = peek(); }
  bool nb_peek(T& value) const override { return nb_peek(value, 0); }
  bool nb_can_peek(tlm_tag<T>* = nullptr) const override { return !is_empty(); }
  const sc_core::sc_event& ok_to_peek(tlm_tag<T>* = nullptr) const override { return m_data_written_event; }

  [[deltalens::blocks]] void put(const T& value) override {
    while (is_full()) sc_core::wait(m_data_read_event);
    append(value);
  }
  bool nb_put(const T& value) override {
    if (is_full()) return false;
    append(value);
    return true;
  }
  bool nb_can_put(tlm_tag<T>* = nullptr) const override { return !is_full(); }
  const sc_core::sc_event& ok_to_put(tlm_tag<T>* = nullptr) const override { return m_data_read_event; }

  void nb_expand(unsigned int slots = 1) {
    if (m_size < 0) return;
    m_size += slots;
    announce_room();
  }
  void nb_unbound(unsigned int slots = 16) {
    m_size = -(int)slots;
    announce_room();
  }
  bool nb_reduce(unsigned int slots = 1) { return m_size >= 0 && nb_bound(m_size - slots); }
  bool nb_bound(unsigned int size) {
    const bool fits = (int)size >= used();
    m_size = fits ? (int)size : used();
    return fits;
  }

  int used() const override { return m_num_readable - m_num_read; }
  int size() const override { return m_size; }

  // An index of -1 means the newest element.
  bool nb_peek(T& value, int index) const override {
    if (index >= used() || index < -1 || is_empty()) return false;
    value = m_readable[index < 0 ? m_num_readable - 1 : m_num_read + index];
    return true;
  }
  bool nb_poke(const T& value, int index = 0) override {
    if (index >= used() || index < 0) return false;
    m_readable[m_num_read + index] = value;
    return true;
  }

  // The standard leaves the text open. It is what Accellera's library prints, so that logs can be compared.
  void debug() const override {
    std::string text;
    if (!nb_can_get()) text += "empty\n";
    if (!nb_can_put()) text += "full\n";
    const auto add = [&](const char* label, int count) { text += label + std::to_string(count); };
    add("size ", m_size);
    add(" - ", used());
    add(" used \nreadable ", m_num_readable);
    add("\nwritten/read ", m_num_written);
    add("/", m_num_read);
    std::cout << text << std::endl;
  }

 protected:
  void update() override {
    if (m_num_read > 0 || m_expanded) m_data_read_event.notify(sc_core::SC_ZERO_TIME);
    if (m_num_written > 0) m_data_written_event.notify(sc_core::SC_ZERO_TIME);
    for (int i = 0; i < m_num_read; ++i) m_readable.pop_front();
    for (int i = 0; i < m_num_written; ++i) m_readable.push_back(m_written[i]);
    m_written.clear();
    m_num_readable += m_num_written - m_num_read;
    m_num_read = m_num_written = 0;
    m_expanded = false;
  }

  bool is_empty() const { return m_num_readable == m_num_read; }
  bool is_full() const { return m_size >= 0 && m_size <= m_num_readable + m_num_written; }

  int m_size;
  int m_num_readable = 0;
  int m_num_read = 0;
  int m_num_written = 0;
  sc_core::sc_event m_data_read_event;
  sc_core::sc_event m_data_written_event;

 private:
  void append(const T& value) {
    m_written.push_back(value);
    ++m_num_written;
    request_update();
  }
  void announce_room() {
    m_expanded = true;
    request_update();
  }

  std::deque<T> m_readable;
  std::vector<T> m_written;
  bool m_expanded = false;
};

}  // namespace tlm
