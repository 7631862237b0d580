// The members that all containers of nodes spell alike.
#pragma once
#include <iterators/node-iterator.h>
#include <string>

// Needs the container's `ring_`, `size_`, `first_()`, `truncate_(operation)` and `remove_(operation, node)`.
#define __DL_RING                                                                                     \
  iterator begin() noexcept { return iterator(first_(), __dl_track_nodes(this)); }                    \
  iterator end() noexcept { return iterator(&ring_, __dl_track_nodes(this)); }                        \
  const_iterator begin() const { return const_iterator(first_(), __dl_track_nodes(this)); }           \
  const_iterator end() const { return const_iterator(&ring_, __dl_track_nodes(this)); }               \
  [[deltalens::gives_size]] size_t size() const { return size_; }                                     \
  [[deltalens::gives_size]] bool empty() const { return size_ == 0; }                                 \
  size_t max_size() const { return 0x7fffffffffffffffUL / sizeof(Node); }                             \
  void clear() noexcept { truncate_("clear"); }                                                       \
  [[deltalens::erases_at]] iterator erase(const_iterator position) {                                  \
    __dl_link* node = position.node_in(this, "erase", __DL_USE_ERASE);                                \
    __dl_link* next = Node::after(node);                                                              \
    remove_("erase", node);                                                                           \
    return iterator(next, __dl_track_nodes(this));                                                    \
  }                                                                                                   \
  iterator erase(const_iterator first, const_iterator last) {                                         \
    first.node_in(this, "erase");                                                                     \
    __dl_link* stop = last.node_in(this, "erase");                                                    \
    while (first.at_ != stop) first = erase(first);                                                   \
    return iterator(stop, __dl_track_nodes(this));                                                    \
  }
