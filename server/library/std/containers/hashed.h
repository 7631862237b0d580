// What the unordered maps and sets are made of.
//
// The ring is in the order of the hashes, so two containers with the same elements have the same state. The order in
// which iterators visit them is bookkeeping, and follows libstdc++'s buckets.
#pragma once
#include <containers/keyed.h>

namespace std {

// The numbers of buckets that libstdc++ chooses from.
inline const unsigned __dl_bucket_counts[] = {
    2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71, 73, 79, 83, 89, 97, 103, 109, 113,
    127, 137, 139, 149, 157, 167, 179, 193, 199, 211, 227, 241, 257, 277, 293, 313, 337, 359, 383, 409, 439, 467,
    503, 541, 577, 619, 661, 709, 761, 823, 887, 953, 1031, 1109, 1193, 1289, 1381, 1493, 1613, 1741, 1879, 2029,
    2179, 2357, 2549, 2753, 2971, 3209, 3469, 3739, 4027, 4349, 4703, 5087, 5503, 5953, 6427, 6949, 7517, 8123,
    8783, 9497, 10273, 11113, 12011, 12983, 14033, 15173, 16411, 17749, 19183, 20753, 22447, 24281, 26267, 28411,
    30727, 33223, 35933, 38873, 42043, 45481, 49201, 53201, 57557, 62233, 67307, 72817, 78779, 85229, 92203, 99733,
    107897, 116731, 126271, 136607, 147793, 159871, 172933, 187091, 202409, 218971, 236897, 256279, 277261, 299951,
    324503, 351061, 379787, 410857, 444487, 480881, 520241, 562841, 608903, 658753, 712697, 771049, 834181, 902483,
    976369, 1056323, 1142821, 1236397, 1337629, 1447153, 1565659, 1693859, 1832561, 1982627, 2144977, 2320627,
    2510653, 2716249, 2938679, 3179303,
};

template <class T> struct __dl_hashed_node : __dl_branch {
  typedef T element;
  typedef forward_iterator_tag category;
  static __dl_link* after(const __dl_link* node) { return ((__dl_hashed_node*)node)->later; }
  [[deltalens::quiet]] __dl_link* later;
  [[deltalens::quiet]] __dl_hashed_node* earlier;  // null for the first
  [[deltalens::quiet]] size_t hash;
  [[deltalens::value]] T value;
};

template <class Key, class Value, class Hash, class Same, bool Unique> class [[deltalens::hashed]] __dl_hashed {
  typedef __dl_hashed_node<Value> Node;
  struct Bucket {
    [[deltalens::quiet]] Node* first;
  };

 public:
  __DL_ELEMENT_TYPES(Value)
  typedef Key key_type;
  typedef Hash hasher;
  typedef Same key_equal;
  typedef __dl_node_iterator<conditional_t<__dl_is_same<Key, Value>, const Value, Value>, Node> iterator;
  typedef __dl_node_iterator<const Value, Node> const_iterator;

  __dl_hashed() : __dl_hashed(0) {}
  explicit __dl_hashed(size_t buckets, const Hash& hash = Hash(), const Same& same = Same()) : hash_(hash), same_(same) {
    front_ = ring_.next = ring_.previous = &ring_;
    if (buckets) rehash(buckets);
  }
  template <class It, class = __dl_if_iterator<It>> __dl_hashed(It first, It last) : __dl_hashed(0) {
    if constexpr (!Unique && __dl_iterator_is<It, forward_iterator_tag>)
      if (first != last) rebuild_(std::distance(first, last));
    insert(first, last);
  }
  __dl_hashed(initializer_list<Value> values, size_t buckets) : __dl_hashed(buckets) { insert(values); }
  __dl_hashed(const __dl_hashed& other) : __dl_hashed(0, other.hash_, other.same_) { copy_(other); }
  __dl_hashed(__dl_hashed&& other) : __dl_hashed(0, other.hash_, other.same_) { swap(other); }
  ~__dl_hashed() {
    __dl_track_destruction(this);
    truncate_("destructor");
    __dl_free(buckets_);
  }
  __dl_hashed& operator=(const __dl_hashed& other) {
    if (this == &other) return *this;
    truncate_("operator=");
    copy_(other);
    return *this;
  }
  __dl_hashed& operator=(__dl_hashed&& other) {
    truncate_("operator=");
    swap(other);
    return *this;
  }
  void swap(__dl_hashed& other) noexcept {
    ring_.swap_rings(other.ring_);
    std::swap(size_, other.size_);
    std::swap(tree_.root, other.tree_.root);
    std::swap(front_, other.front_);
    std::swap(buckets_, other.buckets_);
    std::swap(bucket_count_, other.bucket_count_);
    std::swap(promised_, other.promised_);
    close_(&other.ring_);
    other.close_(&ring_);
    __dl_track_swap(this, &other);
  }

  __DL_KEYED
  const_iterator cbegin() const { return begin(); }
  const_iterator cend() const { return end(); }

  bool operator==(const __dl_hashed& other) const {
    if (size_ != other.size_) return false;
    for (__dl_link* node = ring_.next; node != &ring_; node = node->next)
      if (copies_(node) != other.copies_(node)) return false;
    return true;
  }
  bool operator!=(const __dl_hashed& other) const { return !(*this == other); }

  Hash hash_function() const { return hash_; }
  Same key_eq() const { return same_; }
  // A program that has asked may rely on the answer.
  size_t bucket_count() const { return promised_ = bucket_count_; }
  size_t bucket(const Key& key) const { return hash_(key) % bucket_count_; }
  float load_factor() const { return (float)size_ / bucket_count_; }
  float max_load_factor() const { return 1; }
  void max_load_factor(float) {}
  void reserve(size_t count) { respace_("reserve", count); }
  void rehash(size_t count) { respace_("rehash", count); }

  // It reads the size so that a search conflicts with every change.
  [[deltalens::finds_key]] __dl_link* find_(const Key& key) const {
    __dl_link* end = (__dl_link*)&ring_;
    if (size_ == 0) return end;
    size_t hash = hash_(key);
    for (__dl_link* node = bound_(hash); node != end && ((Node*)node)->hash == hash; node = node->next)
      if (same_(key, key_(node))) return node;
    return end;
  }

  [[deltalens::links_node]] void place_(const char* operation, Node* node) {
    if (!buckets_ || size_ >= bucket_count_) rebuild_(buckets_ ? 2 * bucket_count_ : 12);
    if (size_ >= promised_) {
      promised_ = size_ + 1;
      __dl_track_rehash(this, operation);
    }
    node->hash = hash_(key_(node));
    __dl_link* equal = Unique ? &ring_ : find_(key_(node));
    visit_before_(node, equal == &ring_ ? bucket_of_(node).first : first_equal_((Node*)equal));
    tree_.insert(node, equal == &ring_ ? bound_(node->hash) : equal, &ring_);
    ++size_;
  }
  Node* place_near_(Node* node, __dl_link*) { return place_("insert", node), node; }

  [[deltalens::ring]] __dl_link ring_;
  [[deltalens::size]] unsigned size_ = 0;

 private:
  __dl_link* first_() const { return size_ ? front_ : (__dl_link*)&ring_; }
  __dl_link* first_to_go_() const { return front_; }
  Bucket& bucket_of_(const Node* node) const { return buckets_[node->hash % bucket_count_]; }

  // The first node whose hash is not less.
  __dl_link* bound_(size_t hash) const {
    __dl_link* found = (__dl_link*)&ring_;
    for (__dl_branch* node = tree_.root; node;) {
      if (((Node*)node)->hash >= hash) found = node, node = node->left;
      else node = node->right;
    }
    return found;
  }

  // Equal keys are visited together, though not in the order of the ring.
  Node* first_equal_(Node* node) const {
    while (node->earlier && same_(key_(node), key_(node->earlier))) node = node->earlier;
    return node;
  }
  pair<iterator, iterator> range_(const Key& key) const {
    __dl_link* first = find_(key);
    __dl_link* last = first;
    if (first != &ring_) first = first_equal_((Node*)first);
    while (last != &ring_ && same_(key, key_(last))) last = Node::after(last);
    return pair<iterator, iterator>(iterator_at_(first), iterator_at_(last));
  }
  int copies_(const __dl_link* node) const {
    int count = 0;
    for (pair<iterator, iterator> range = range_(key_(node)); range.first != range.second; ++range.first)
      if (*range.first == value_(node)) ++count;
    return count;
  }

  // Puts `node` before another of its bucket, or before all where there is none.
  void visit_before_(Node* node, Node* other) {
    if (bucket_of_(node).first == other) bucket_of_(node).first = node;
    node->later = other ? other : front_;
    node->earlier = other ? other->earlier : nullptr;
    if (node->earlier) node->earlier->later = node;
    else front_ = node;
    if (node->later != &ring_) ((Node*)node->later)->earlier = node;
  }

  void visit_after_(Node* node, Node* other) {
    node->later = std::exchange(other->later, node);
    node->earlier = other;
    if (node->later != &ring_) ((Node*)node->later)->earlier = node;
  }

  void detach_(Node* node) {
    Node* later = node->later == &ring_ ? nullptr : (Node*)node->later;
    if (bucket_of_(node).first == node)
      bucket_of_(node).first = later && &bucket_of_(later) == &bucket_of_(node) ? later : nullptr;
    if (later) later->earlier = node->earlier;
    if (node->earlier) node->earlier->later = node->later;
    else front_ = node->later;
    tree_.remove(node);
  }

  void rebuild_(size_t least) {
    size_t count = least | 1;
    for (unsigned each : __dl_bucket_counts) {
      if (each < least) continue;
      count = each;
      break;
    }
    if (buckets_ && count == bucket_count_) return;
    __dl_free(buckets_);
    buckets_ = (Bucket*)__dl_allocate(count * sizeof(Bucket), __dl_type_of<Bucket>(), count);
    bucket_count_ = (unsigned)count;
    __dl_link* next = front_;
    Node* last = nullptr;
    for (front_ = &ring_; next != &ring_;) {
      Node* node = (Node*)next;
      next = node->later;
      // With equal keys allowed, neighbours that share a bucket stay in order.
      if (!Unique && last && &bucket_of_(last) == &bucket_of_(node)) visit_after_(node, last);
      else visit_before_(node, bucket_of_(node).first);
      last = node;
    }
  }
  void respace_(const char* operation, size_t count) {
    promised_ = count > size_ ? (unsigned)count : size_;
    rebuild_(promised_);
    __dl_track_rehash(this, operation);
  }

  // Backwards, since each node goes before those of its bucket.
  void copy_(const __dl_hashed& other) {
    if (other.size_ == 0) return;
    rebuild_(other.bucket_count_);
    Node* node = (Node*)other.front_;
    while (node->later != &other.ring_) node = (Node*)node->later;
    for (; node; node = node->earlier) place_("operator=", make_(static_cast<const Value&>(node->value)));
  }

  // Makes the visit end at this container, where it ended at `old_end`.
  void close_(const __dl_link* old_end) {
    if (front_ == old_end) {
      front_ = &ring_;
      return;
    }
    Node* node = (Node*)front_;
    while (node->later != old_end) node = (Node*)node->later;
    node->later = &ring_;
  }

  [[deltalens::quiet]] __dl_tree tree_;
  [[deltalens::quiet]] __dl_link* front_;
  [[deltalens::quiet]] Bucket* buckets_ = nullptr;
  [[deltalens::quiet]] unsigned bucket_count_ = 1;
  // Up to which size the standard lets a program count on there being no rehash.
  [[deltalens::quiet]] [[deltalens::unobservable]] mutable unsigned promised_ = 0;
  [[deltalens::quiet]] mutable Hash hash_;
  [[deltalens::quiet]] mutable Same same_;
};

}  // namespace std
