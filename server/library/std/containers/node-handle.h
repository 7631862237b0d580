// A node that has been taken out of a map or set.
#pragma once
#include <iterators/node-iterator.h>

namespace std {

template <class Node> class __dl_node_handle {
 public:
  explicit __dl_node_handle(Node* node = nullptr) : node_(node) {}
  __dl_node_handle(__dl_node_handle&& other) : node_(std::exchange(other.node_, nullptr)) {}
  __dl_node_handle& operator=(__dl_node_handle other) { return std::swap(node_, other.node_), *this; }
  ~__dl_node_handle() {
    if (node_) std::__dl_delete_node(this, "destructor", node_);
  }

  [[deltalens::gives_size]] bool empty() const { return !node_; }
  explicit operator bool() const { return node_ != nullptr; }
  auto& value() const { return node_->value; }
  auto& key() const { return const_cast<remove_const_t<decltype(node_->value.first)>&>(node_->value.first); }
  auto& mapped() const { return node_->value.second; }

  Node* node_;
};

template <class It, class Node> struct __dl_insertion {
  It position;
  bool inserted;
  __dl_node_handle<Node> node;
};

}  // namespace std
