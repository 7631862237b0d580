// What `map`, `set`, `multimap` and `multiset` are made of.
#pragma once
#include <containers/keyed.h>

namespace std {

template <class T> struct __dl_ordered_node : __dl_branch {
  typedef T element;
  typedef bidirectional_iterator_tag category;
  static __dl_link* after(const __dl_link* node) { return node->next; }
  [[deltalens::value]] T value;
};

template <class Key, class Value, class Less, bool Unique> class [[deltalens::ordered]] __dl_ordered {
  typedef __dl_ordered_node<Value> Node;

 public:
  __DL_ELEMENT_TYPES(Value)
  typedef Key key_type;
  typedef Less key_compare;
  typedef __dl_node_iterator<conditional_t<__dl_is_same<Key, Value>, const Value, Value>, Node> iterator;
  typedef __dl_node_iterator<const Value, Node> const_iterator;

  __dl_ordered() : less_() { ring_.next = ring_.previous = &ring_; }
  explicit __dl_ordered(const Less& less) : less_(less) { ring_.next = ring_.previous = &ring_; }
  template <class It, class = __dl_if_iterator<It>> __dl_ordered(It first, It last, const Less& less = Less()) : __dl_ordered(less) {
    insert(first, last);
  }
  __dl_ordered(initializer_list<Value> values, const Less& less) : __dl_ordered(less) { insert(values); }
  __dl_ordered(const __dl_ordered& other) : __dl_ordered(other.less_) { copy_(other); }
  __dl_ordered(__dl_ordered&& other) : __dl_ordered(other.less_) { exchange_(other); }
  ~__dl_ordered() {
    __dl_track_destruction(this);
    truncate_("destructor");
  }
  __dl_ordered& operator=(const __dl_ordered& other) {
    if (this == &other) return *this;
    truncate_("operator=");
    less_ = other.less_;
    copy_(other);
    return *this;
  }
  __dl_ordered& operator=(__dl_ordered&& other) {
    truncate_("operator=");
    swap(other);
    return *this;
  }
  void swap(__dl_ordered& other) noexcept {
    if constexpr (!__dl_is_empty<Less>) std::swap(less_, other.less_);
    exchange_(other);
  }

  __DL_KEYED
  __DL_REVERSIBLE
  __DL_ORDERED_BY_ELEMENTS(__dl_ordered)

  Less key_comp() const { return less_; }
  struct PairOrder {
    bool operator()(const Value& a, const Value& b) const { return comp(a.first, b.first); }
    Less comp;
  };
  typedef conditional_t<__dl_is_same<Key, Value>, Less, PairOrder> value_compare;
  value_compare value_comp() const {
    if constexpr (__dl_is_same<Key, Value>) return less_;
    else return PairOrder{less_};
  }
  iterator lower_bound(const Key& key) { return iterator_at_(bound_(key, false)); }
  iterator upper_bound(const Key& key) { return iterator_at_(bound_(key, true)); }
  const_iterator lower_bound(const Key& key) const { return iterator_at_(bound_(key, false)); }
  const_iterator upper_bound(const Key& key) const { return iterator_at_(bound_(key, true)); }

  // With a transparent comparison, a key can be sought by whatever compares with one.
  template <class K, class L = Less, class = typename L::is_transparent> iterator find(const K& probe) const {
    return iterator_at_(find_(probe));
  }
  template <class K, class L = Less, class = typename L::is_transparent> size_t count(const K& probe) const {
    return std::distance(iterator_at_(bound_(probe, false)), iterator_at_(bound_(probe, true)));
  }

  template <class K, class L = Less, class = typename L::is_transparent> bool contains(const K& probe) const {
    return find_(probe) != &ring_;
  }
  template <class K, class L = Less, class = typename L::is_transparent> iterator lower_bound(const K& probe) const {
    return iterator_at_(bound_(probe, false));
  }
  template <class K, class L = Less, class = typename L::is_transparent> iterator upper_bound(const K& probe) const {
    return iterator_at_(bound_(probe, true));
  }

  template <class K> [[deltalens::finds_key]] __dl_link* find_(const K& key) const {
    __dl_link* node = bound_(key, false);
    return node == &ring_ || less_(key, key_(node)) ? (__dl_link*)&ring_ : node;
  }
  [[deltalens::links_node]] void place_(const char*, Node* node) {
    tree_.insert(node, bound_(key_(node), true), &ring_);
    ++size_;
  }
  // Among equal keys it goes as close before the hint as it can.
  Node* place_near_(Node* node, __dl_link* hint) {
    if (hint == &ring_ || less_(key_(node), key_(hint))) return place_("insert", node), node;
    tree_.insert(node, less_(key_(hint), key_(node)) ? bound_(key_(node), false) : hint, &ring_);
    return ++size_, node;
  }

  [[deltalens::ring]] __dl_link ring_;
  [[deltalens::size]] unsigned size_ = 0;

 private:
  __dl_link* first_() const { return ring_.next; }
  __dl_link* first_to_go_() const { return ring_.previous; }
  void detach_(Node* node) { tree_.remove(node); }

  // The first node that is not less than `key`, or with `upper` the first that is greater. It reads the size so that
  // a search conflicts with every change.
  template <class K> __dl_link* bound_(const K& key, bool upper) const {
    __dl_link* found = (__dl_link*)&ring_;
    for (__dl_branch* node = size_ ? tree_.root : nullptr; node;) {
      if (upper ? less_(key, key_(node)) : !less_(key_(node), key)) found = node, node = node->left;
      else node = node->right;
    }
    return found;
  }
  pair<iterator, iterator> range_(const Key& key) const {
    return pair<iterator, iterator>(iterator_at_(bound_(key, false)), iterator_at_(bound_(key, true)));
  }

  void copy_(const __dl_ordered& other) {
    for (__dl_link* node = other.ring_.next; node != &other.ring_; node = node->next, ++size_)
      tree_.insert(make_(static_cast<const Value&>(value_(node))), &ring_, &ring_);
  }
  void exchange_(__dl_ordered& other) {
    ring_.swap_rings(other.ring_);
    std::swap(size_, other.size_);
    std::swap(tree_.root, other.tree_.root);
    __dl_track_swap(this, &other);
  }

  [[deltalens::quiet]] __dl_tree tree_;
  [[deltalens::quiet]] mutable Less less_;
};

}  // namespace std
