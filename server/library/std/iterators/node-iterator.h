// The ring of nodes that lists, maps and sets keep their elements in, and its checked iterator.
#pragma once
#include <dl/tracking.h>
#include <iterators/traits.h>

namespace std {

// A container's first member is the sentinel of its ring, so its end has the container's own address.
struct __dl_link {
  [[deltalens::link]] __dl_link* next;
  __dl_link* previous;

  void link_before(__dl_link* position) {
    next = position;
    previous = position->previous;
    previous->next = this;
    position->previous = this;
  }
  void unlink() {
    previous->next = next;
    next->previous = previous;
  }
  // Makes this the sentinel of the nodes of `other`, which is left with none.
  void take_ring(__dl_link& other) {
    next = previous = this;
    if (other.next == &other) return;
    link_before(&other);
    other.unlink();
    other.next = other.previous = &other;
  }
  void swap_rings(__dl_link& other) {
    __dl_link held;
    held.take_ring(other);
    other.take_ring(*this);
    take_ring(held);
  }
};

// `Node` has the element as `value`, and says by `after` in which order nodes are visited.
template <class T, class Node> class [[deltalens::iterator]] __dl_node_iterator {
 public:
  typedef typename Node::category iterator_category;
  typedef remove_const_t<T> value_type;
  typedef ptrdiff_t difference_type;
  typedef T* pointer;
  typedef T& reference;

  __dl_node_iterator() : at_(nullptr), ticket_(__DL_SINGULAR) {}
  explicit __dl_node_iterator(const __dl_link* at, unsigned ticket) : at_((__dl_link*)at), ticket_(ticket) {}
  template <class U, class = enable_if_t<__dl_is_same<const U, T>>>
  __dl_node_iterator(const __dl_node_iterator<U, Node>& other) : at_(other.at_), ticket_(other.ticket_) {}

  T& operator*() const {
    if (ticket_) __dl_track_use(ticket_, at_, __DL_USE_DEREFERENCE);
    return ((Node*)at_)->value;
  }
  T* operator->() const {
    if (ticket_) __dl_track_use(ticket_, at_, __DL_USE_DEREFERENCE);
    return (T*)&(char&)((Node*)at_)->value;
  }
  __dl_node_iterator& operator++() {
    if (ticket_) ticket_ = __dl_track_use(ticket_, at_, __DL_USE_INCREMENT);
    at_ = Node::after(at_);
    return *this;
  }
  __dl_node_iterator& operator--() {
    if (ticket_) ticket_ = __dl_track_use(ticket_, at_, __DL_USE_POSITION);
    at_ = at_->previous;
    if (ticket_) __dl_track_use(ticket_, at_, __DL_USE_DECREMENT);
    return *this;
  }
  __dl_node_iterator operator++(int) {
    __dl_node_iterator before = *this;
    ++*this;
    return before;
  }
  __dl_node_iterator operator--(int) {
    __dl_node_iterator before = *this;
    --*this;
    return before;
  }
  template <class U> bool operator==(const __dl_node_iterator<U, Node>& other) const {
    if (ticket_) __dl_track_pair(ticket_, at_, other.ticket_, other.at_);
    return at_ == other.at_;
  }
  template <class U> bool operator!=(const __dl_node_iterator<U, Node>& other) const {
    if (ticket_) __dl_track_pair(ticket_, at_, other.ticket_, other.at_);
    return at_ != other.at_;
  }

  // The node that this stands for in `container`.
  __dl_link* node_in(const void* container, const char* operation, int use = __DL_USE_POSITION) const {
    if (ticket_) __dl_track_argument(container, operation, ticket_, at_, use);
    return at_;
  }

  __dl_link* at_;
  [[deltalens::quiet]] [[deltalens::unobservable]] unsigned ticket_;
};

// Room for a node, whose `value` the caller constructs.
template <class Node> Node* __dl_new_node() { return (Node*)__dl_allocate(sizeof(Node), __dl_type_of<Node>(), 1); }

template <class Node> void __dl_delete_node(const void* container, const char* operation, Node* node) {
  typedef typename Node::element Element;
  __dl_track_departure(container, operation, node, nullptr);
  if constexpr (!__dl_is_trivially_destructible<Element>) node->value.~Element();
  __dl_track_release(container, operation, node);
  __dl_free(node);
}

}  // namespace std
