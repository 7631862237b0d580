// The members that ordered and unordered maps and sets spell alike.
#pragma once
#include <containers/node-handle.h>
#include <containers/tree.h>
#include <pointers/allocator-traits.h>
#include <tuple>

// Needs `Key`, `Value` and `Unique`, and the container's `find_(key)`, `place_(operation, node)`, `detach_(node)`,
// `place_near_(node, hint)`, and `first_to_go_()`, which gives libstdc++'s order of destruction.
#define __DL_KEYED                                                                                                    \
  __DL_RING                                                                                                           \
  typedef conditional_t<Unique, pair<iterator, bool>, iterator> Inserted;                                             \
  template <class... Args> Inserted emplace(Args&&... args) { return add_("emplace", static_cast<Args&&>(args)...); } \
  Inserted insert(const Value& value) { return add_("insert", value); }                                               \
  Inserted insert(Value&& value) { return add_("insert", static_cast<Value&&>(value)); }                              \
  template <class Pair, class = enable_if_t<!__dl_is_same<Key, Value> && __dl_is_constructible<Value, Pair>>>         \
  Inserted insert(Pair&& value) { return add_("insert", static_cast<Pair&&>(value)); }                                \
  iterator insert(const_iterator hint, Value value) { return emplace_hint(hint, std::move(value)); }                  \
  void insert(initializer_list<Value> values) { insert(values.begin(), values.end()); }                               \
  template <class It, class Last, class = __dl_if_iterator<It>, class = enable_if_t<__dl_is_same<It, Last>>>          \
  void insert(It first, Last last) {                                                                                  \
    for (; first != last; ++first) add_("insert", *first);                                                            \
  }                                                                                                                   \
  template <class... Args> iterator emplace_hint(const_iterator hint, Args&&... args) {                               \
    __dl_link* near = hint.node_in(this, "insert");                                                                   \
    if constexpr (Unique) return add_("insert", static_cast<Args&&>(args)...).first;                                  \
    else return iterator_at_(place_near_(make_(static_cast<Args&&>(args)...), near));                                 \
  }                                                                                                                   \
  [[deltalens::erases_key]] size_t erase(const Key& key) {                                                            \
    pair<iterator, iterator> range = equal_range(key);                                                                \
    unsigned before = size_;                                                                                          \
    erase(range.first, range.second);                                                                                 \
    return before - size_;                                                                                            \
  }                                                                                                                   \
  typedef __dl_node_handle<Node> node_type;                                                                           \
  node_type extract(const_iterator position) { return release_(position.node_in(this, "extract", __DL_USE_ERASE)); }  \
  node_type extract(const Key& key) { return find_(key) == &ring_ ? node_type() : release_(find_(key)); }             \
  __dl_insertion<iterator, Node> insert(node_type&& handle) {                                                         \
    __dl_link* there = handle && Unique ? find_(key_(handle.node_)) : &ring_;                                         \
    if (!handle || there != &ring_) return {iterator_at_(there), false, std::move(handle)};                           \
    place_("insert", handle.node_);                                                                                   \
    return {iterator_at_(std::exchange(handle.node_, nullptr)), true, node_type()};                                   \
  }                                                                                                                   \
  template <class Other> void merge(Other&& other) {                                                                  \
    for (__dl_link* next = other.ring_.next; next != &other.ring_;) {                                                 \
      Node* node = (Node*)std::exchange(next, next->next);                                                            \
      if (Unique && find_(key_(node)) != &ring_) continue;                                                            \
      node_type handle = other.release_(node, this);                                                                  \
      place_("merge", std::exchange(handle.node_, nullptr));                                                          \
    }                                                                                                                 \
  }                                                                                                                   \
  iterator find(const Key& key) { return iterator_at_(find_(key)); }                                                  \
  const_iterator find(const Key& key) const { return iterator_at_(find_(key)); }                                      \
  size_t count(const Key& key) const {                                                                                \
    if constexpr (Unique) return find_(key) != &ring_;                                                                \
    pair<const_iterator, const_iterator> range = equal_range(key);                                                    \
    return std::distance(range.first, range.second);                                                                  \
  }                                                                                                                   \
  bool contains(const Key& key) const { return find_(key) != &ring_; }                                                \
  pair<iterator, iterator> equal_range(const Key& key) { return range_(key); }                                        \
  pair<const_iterator, const_iterator> equal_range(const Key& key) const { return range_(key); }                      \
                                                                                                                      \
  iterator iterator_at_(const __dl_link* node) const { return iterator(node, __dl_track_nodes(this)); }               \
  static Value& value_(const __dl_link* node) { return ((Node*)node)->value; }                                        \
  static const Key& key_(const __dl_link* node) {                                                                     \
    if constexpr (__dl_is_same<Key, Value>) return ((Node*)node)->value;                                              \
    else return ((Node*)node)->value.first;                                                                           \
  }                                                                                                                   \
  template <class... Args> static Node* make_(Args&&... args) {                                                       \
    Node* node = __dl_new_node<Node>();                                                                               \
    ::new ((void*)std::addressof(node->value)) Value(static_cast<Args&&>(args)...);                                   \
    return node;                                                                                                      \
  }                                                                                                                   \
  template <class... Args> Inserted add_(const char* operation, Args&&... args) {                                     \
    Node* node = make_(static_cast<Args&&>(args)...);                                                                 \
    __dl_link* there = Unique ? find_(key_(node)) : &ring_;                                                           \
    bool fresh = there == &ring_;                                                                                     \
    if (fresh) place_(operation, node);                                                                               \
    else std::__dl_delete_node(this, operation, node);                                                                \
    if constexpr (Unique) return Inserted(iterator_at_(fresh ? node : there), fresh);                                 \
    else return iterator_at_(node);                                                                                   \
  }                                                                                                                   \
  void remove_(const char* operation, __dl_link* node) {                                                              \
    detach_((Node*)node);                                                                                             \
    --size_;                                                                                                          \
    std::__dl_delete_node(this, operation, (Node*)node);                                                              \
  }                                                                                                                   \
  node_type release_(__dl_link* node, const void* to = nullptr) {                                                     \
    detach_((Node*)node);                                                                                             \
    --size_;                                                                                                          \
    __dl_track_departure(this, to ? "merge" : "extract", node, to);                                                   \
    return node_type((Node*)node);                                                                                    \
  }                                                                                                                   \
  void truncate_(const char* operation) {                                                                             \
    while (size_) remove_(operation, first_to_go_());                                                                 \
  }

// The constructors of `Self`, which derives from `Base`.
#define __DL_KEYED_CONSTRUCTORS(Self)                                                                   \
  typedef typename Base::value_type value_type;                                                         \
  typedef typename Base::iterator iterator;                                                             \
  typedef typename Base::const_iterator const_iterator;                                                 \
  typedef Allocator allocator_type;                                                                     \
  using Base::Base;                                                                                     \
  explicit Self(const Allocator&) {}                                                                    \
  Allocator get_allocator() const { return Allocator(); }                                               \
  Self() {}                                                                                             \
  Self(initializer_list<value_type> values) { this->insert(values.begin(), values.end()); }             \
  Self& operator=(initializer_list<value_type> values) {                                                \
    this->truncate_("operator=");                                                                       \
    this->insert(values.begin(), values.end());                                                         \
    return *this;                                                                                       \
  }

// The deduction guides of a set, and of a map.
#define __DL_SET_GUIDES(Self)                          \
  template <class T> Self(initializer_list<T>) -> Self<T>; \
  template <class It, class = __dl_if_iterator<It>> Self(It, It) -> Self<__dl_value_of<It>>;
#define __DL_MAP_GUIDES(Self)                                                                  \
  template <class K, class T> Self(initializer_list<pair<K, T>>) -> Self<remove_const_t<K>, T>; \
  template <class It, class Pair = __dl_value_of<It>>                                          \
  Self(It, It) -> Self<remove_const_t<typename Pair::first_type>, typename Pair::second_type>;

// What a map with unique keys adds.
#define __DL_MAPPING(missing_message)                                                                              \
  typedef T mapped_type;                                                                                           \
  T& operator[](const Key& key) { return Base::value_(ensure_("operator[]", key)).second; }                        \
  T& operator[](Key&& key) { return Base::value_(ensure_("operator[]", static_cast<Key&&>(key))).second; }         \
  [[deltalens::takes_index]] const T& at(const Key& key) const { return existing_(key); }                          \
  [[deltalens::takes_index]] T& at(const Key& key) { return existing_(key); }                                      \
  template <class... Args> pair<iterator, bool> try_emplace(Key key, Args&&... args) {                             \
    unsigned before = this->size_;                                                                                 \
    __dl_link* node = ensure_("try_emplace", std::move(key), static_cast<Args&&>(args)...);                        \
    return pair<iterator, bool>(this->iterator_at_(node), this->size_ != before);                                  \
  }                                                                                                                \
  template <class... Args> iterator try_emplace(const_iterator, Key key, Args&&... args) {                         \
    return try_emplace(std::move(key), static_cast<Args&&>(args)...).first;                                        \
  }                                                                                                                \
  template <class V> pair<iterator, bool> insert_or_assign(Key key, V&& value) {                                   \
    pair<iterator, bool> result = try_emplace(std::move(key), static_cast<V&&>(value));                            \
    if (!result.second) result.first->second = static_cast<V&&>(value);                                            \
    return result;                                                                                                 \
  }                                                                                                                \
                                                                                                                   \
 private:                                                                                                          \
  T& existing_(const Key& key) const {                                                                             \
    __dl_link* node = this->find_(key);                                                                            \
    if (node == &this->ring_) __dl_throw_out_of_range(missing_message);                                            \
    return Base::value_(node).second;                                                                              \
  }                                                                                                                \
  template <class K, class... Args> __dl_link* ensure_(const char* operation, K&& key, Args&&... args) {           \
    __dl_link* there = this->find_(key);                                                                           \
    if (there != &this->ring_) return there;                                                                       \
    auto* node = Base::make_((__dl_key_then_arguments*)nullptr, static_cast<K&&>(key), 0, static_cast<Args&&>(args)...); \
    this->place_(operation, node);                                                                                 \
    return node;                                                                                                   \
  }
