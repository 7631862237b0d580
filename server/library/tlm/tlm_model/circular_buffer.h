// A bounded queue. It is no part of the standard, but Accellera's <tlm> has it and libraries use it.
#pragma once

#include <deque>

namespace tlm {

template <class T> class circular_buffer {
 public:
  explicit circular_buffer(int size = 0) : capacity_(size) {}
  circular_buffer(const circular_buffer&) = delete;
  circular_buffer& operator=(const circular_buffer&) = delete;

  int size() const { return capacity_; }
  int used() const { return items_.size(); }
  int free() const { return capacity_ - used(); }
  bool is_empty() const { return items_.empty(); }
  bool is_full() const { return free() == 0; }

  // The oldest items stay.
  void resize(int size) {
    capacity_ = size;
    while (free() < 0) items_.pop_back();
  }
  void clear() { items_.clear(); }

  void write(const T& item) { items_.push_back(item); }
  T read() {
    T oldest = items_.front();
    items_.pop_front();
    return oldest;
  }
  const T& read_data() const { return items_.front(); }
  const T& peek_data(int index) const { return items_[index]; }

 private:
  std::deque<T> items_;
  int capacity_;
};

}  // namespace tlm
