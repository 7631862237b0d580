// What `stack` and `queue` spell alike.
#pragma once
#include <deque>

#define __DL_ADAPTOR_TYPES          \
  typedef Container container_type; \
  typedef T value_type;             \
  typedef T& reference;             \
  typedef const T& const_reference; \
  typedef size_t size_type;

// Needs the container as `c`, the name by which derived classes know it.
#define __DL_ADAPTOR(Self)                                                                                     \
  __DL_ADAPTOR_TYPES                                                                                           \
  Self() : c() {}                                                                                              \
  explicit Self(Container elements) : c(std::move(elements)) {}                                                \
  [[deltalens::gives_size]] bool empty() const { return c.empty(); }                                           \
  [[deltalens::gives_size]] size_t size() const { return c.size(); }                                           \
  void push(const T& value) { c.push_back(value); }                                                            \
  void push(T&& value) { c.push_back(static_cast<T&&>(value)); }                                               \
  template <class... Args> T& emplace(Args&&... args) { return c.emplace_back(static_cast<Args&&>(args)...); } \
  void swap(Self& other) noexcept { c.swap(other.c); }                                                         \
  bool operator==(const Self& other) const { return c == other.c; }                                            \
  bool operator!=(const Self& other) const { return c != other.c; }                                            \
  bool operator<(const Self& other) const { return c < other.c; }
