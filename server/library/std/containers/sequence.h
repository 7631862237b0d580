// The members that `vector` and `deque` spell alike.
#pragma once
#include <iterators/slot-iterator.h>
#include <pointers/uninitialized.h>
#include <string>

// Needs the container's `data_`, `size_` and private operations, such as `append_` and `truncate_`.
#define __DL_SEQUENCE(Self, range_message)                                                                        \
  Self() {}                                                                                                       \
  explicit Self(const Allocator&) {}                                                                              \
  explicit Self(size_t count) { resize(count); }                                                                  \
  Self(size_t count, const Allocator&) { resize(count); }                                                         \
  Self(size_t count, const T& value) { resize(count, value); }                                                    \
  Self(size_t count, const T& value, const Allocator&) { resize(count, value); }                                  \
  Self(initializer_list<T> values) { assign(values.begin(), values.end()); }                                      \
  Self(initializer_list<T> values, const Allocator&) : Self(values) {}                                            \
  template <class It, class = __dl_if_iterator<It>> Self(It first, It last) { assign(first, last); }              \
  template <class It, class = __dl_if_iterator<It>> Self(It first, It last, const Allocator&) : Self(first, last) {} \
  Self(const Self& other, const Allocator&) : Self(other) {}                                                      \
  Self(Self&& other, const Allocator&) { swap(other); }                                                           \
  Self(Self&& other) { swap(other); }                                                                             \
  Self& operator=(initializer_list<T> values) { return assign(values.begin(), values.end()), *this; }             \
  Self& operator=(Self&& other) {                                                                                 \
    discard_("operator=");                                                                                        \
    swap(other);                                                                                                  \
    return *this;                                                                                                 \
  }                                                                                                               \
  ~Self() {                                                                                                       \
    __dl_track_destruction(this);                                                                                 \
    discard_("destructor");                                                                                       \
  }                                                                                                               \
  void assign(initializer_list<T> values) { assign(values.begin(), values.end()); }                               \
  void assign(size_t count, const T& value) {                                                                     \
    T held(value);                                                                                                \
    truncate_("assign", 0);                                                                                       \
    resize(count, held);                                                                                          \
  }                                                                                                               \
  Allocator get_allocator() const { return Allocator(); }                                                         \
                                                                                                                  \
  iterator begin() noexcept { return iterator(data_, __dl_track_slots(this, data_, data_ + size_)); }             \
  iterator end() noexcept { return iterator(data_ + size_, __dl_track_slots(this, data_, data_ + size_)); }       \
  const_iterator begin() const { return const_iterator(data_, __dl_track_slots(this, data_, data_ + size_)); }    \
  const_iterator end() const { return const_iterator(data_ + size_, __dl_track_slots(this, data_, data_ + size_)); } \
  __DL_REVERSIBLE                                                                                                 \
  __DL_ORDERED_BY_ELEMENTS(Self)                                                                                  \
                                                                                                                  \
  [[deltalens::gives_size]] size_t size() const { return size_; }                                                 \
  [[deltalens::gives_size]] bool empty() const { return size_ == 0; }                                             \
  size_t max_size() const { return 0x7fffffffffffffffUL / sizeof(T); }                                            \
  [[deltalens::needs_element]] reference front() { return reference(element_("front", 0)); }                      \
  [[deltalens::needs_element]] reference back() { return reference(element_("back", (int)size_ - 1)); }           \
  [[deltalens::needs_element]] const T& front() const { return element_("front", 0); }                            \
  [[deltalens::needs_element]] const T& back() const { return element_("back", (int)size_ - 1); }                 \
  [[deltalens::takes_index]] reference at(size_t index) { return reference(const_cast<T&>(static_cast<const Self*>(this)->at(index))); } \
  [[deltalens::takes_index]] const T& at(size_t index) const {                                                    \
    if (index >= size_) __dl_throw_out_of_range(range_message, index, size_);                                     \
    return element_("at", (int)index);                                                                            \
  }                                                                                                               \
                                                                                                                  \
  void clear() noexcept { truncate_("clear", 0); }                                                                \
  void push_back(const T& value) { append_("push_back", value); }                                                 \
  void push_back(T&& value) { append_("push_back", static_cast<T&&>(value)); }                                    \
  template <class... Args> T& emplace_back(Args&&... args) {                                                      \
    return append_("emplace_back", static_cast<Args&&>(args)...);                                                 \
  }                                                                                                               \
  [[deltalens::needs_element]] void pop_back() {                                                                  \
    if (size_) truncate_("pop_back", size_ - 1);                                                                  \
    else __dl_track_missing(this, "pop_back", 0, 0);                                                              \
  }                                                                                                               \
                                                                                                                  \
  template <class... Args> iterator emplace(const_iterator position, Args&&... args) {                            \
    unsigned at = position.index_in(this, data_, "insert");                                                       \
    append_("insert", static_cast<Args&&>(args)...);                                                              \
    return settle_(at, size_ - 1);                                                                                \
  }                                                                                                               \
  iterator insert(const_iterator position, const T& value) { return emplace(position, value); }                   \
  iterator insert(const_iterator position, T&& value) { return emplace(position, static_cast<T&&>(value)); }      \
  iterator insert(const_iterator position, initializer_list<T> values) {                                          \
    return insert(position, values.begin(), values.end());                                                        \
  }                                                                                                               \
  iterator insert(const_iterator position, size_t count, const T& value) {                                        \
    Self added(count, value);                                                                                     \
    return absorb_(position, added);                                                                              \
  }                                                                                                               \
  template <class It, class = __dl_if_iterator<It>> iterator insert(const_iterator position, It first, It last) { \
    Self added(first, last);                                                                                      \
    return absorb_(position, added);                                                                              \
  }                                                                                                               \
  iterator erase(const_iterator position) {                                                                       \
    unsigned at = position.index_in(this, data_, "erase", __DL_USE_ERASE);                                        \
    return remove_(at, at + 1);                                                                                   \
  }                                                                                                               \
  iterator erase(const_iterator first, const_iterator last) {                                                     \
    unsigned at = first.index_in(this, data_, "erase");                                                           \
    return remove_(at, last.index_in(this, data_, "erase"));                                                      \
  }
