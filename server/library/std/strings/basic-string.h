// `basic_string`: characters in one heap block, ended by a zero.
#pragma once
#include <iterators/slot-iterator.h>
#include <strings/view.h>

namespace std {

// What a string without a block points at. Nothing ever writes to it.
inline const unsigned __dl_no_text[1] = {0};

template <class C, class Traits, class Allocator> class [[deltalens::container, deltalens::sequence, deltalens::contiguous, deltalens::string, deltalens::text]] basic_string {
  typedef basic_string_view<C, Traits> View;
  // Of the overloads that take a view, which must lose to those that take a pointer or a string.
  template <class V> using IfView = enable_if_t<!__dl_is_base_of<basic_string, V> && !__dl_is_convertible<const V&, const C*> &&
                                             __dl_is_convertible<const V&, View>>;

 public:
  __DL_ELEMENT_TYPES(C)
  typedef Traits traits_type;
  typedef Allocator allocator_type;
  typedef __dl_slot_iterator<C, C> iterator;
  typedef __dl_slot_iterator<const C, C> const_iterator;
  static constexpr size_t npos = 0xffffffffffffffffUL;

  basic_string() {}
  basic_string(const C* text) {
    if (!text) refuse_null_();
    start_(text, (unsigned)Traits::length(text));
  }
  basic_string(const C* text, size_t count) { start_(text, (unsigned)count); }
  basic_string(const basic_string& other) { start_(other.data_, other.size_); }
  basic_string(basic_string&& other) { take_(other); }
  basic_string(const basic_string& other, size_t from, size_t count = npos) {
    start_(other.data_ + from, other.part_("basic_string::basic_string", from, count));
  }
  basic_string(size_t count, C c) { append(count, c); }
  basic_string(initializer_list<C> characters) { start_(characters.begin(), (unsigned)characters.size()); }
  template <class It, class = __dl_if_iterator<It>> basic_string(It first, It last) {
    for (; first != last; ++first) push_back(*first);
  }
  template <class V, class = IfView<V>> explicit basic_string(const V& text) {
    View view = text;
    start_(view.text_, view.length_);
  }
  template <class V, class = IfView<V>> basic_string(const V& text, size_t from, size_t count) : basic_string(View(text).substr(from, count)) {}
  explicit basic_string(const Allocator&) {}
  basic_string(const basic_string& other, const Allocator&) : basic_string(other) {}
  basic_string(const C* text, const Allocator&) : basic_string(text) {}
  basic_string(const C* text, size_t count, const Allocator&) : basic_string(text, count) {}
  basic_string(size_t count, C c, const Allocator&) : basic_string(count, c) {}
  template <class It, class = __dl_if_iterator<It>> basic_string(It first, It last, const Allocator&) : basic_string(first, last) {}
  ~basic_string() {
    __dl_track_destruction(this);
    if (capacity_) release_("destructor");
  }

  basic_string& operator=(const basic_string& other) { return splice_("operator=", 0, size_, other.data_, other.size_); }
  basic_string& operator=(const C* text) { return splice_("operator=", 0, size_, text, (unsigned)Traits::length(text)); }
  basic_string& operator=(C c) { return splice_("operator=", 0, size_, &c, 1); }
  basic_string& operator=(initializer_list<C> characters) { return assign(characters.begin(), characters.size()); }
  template <class V, class = IfView<V>> basic_string& operator=(const V& view) { return assign(View(view).text_, View(view).length_); }
  basic_string& operator=(basic_string&& other) {
    if (this == &other) return *this;
    if (capacity_) release_("operator=");
    take_(other);
    __dl_track_change(this, "operator=", data_, data_ + size_, data_);
    return *this;
  }
  operator View() const { return View(data_, size_); }
  Allocator get_allocator() const { return Allocator(); }
  template <class Text> bool starts_with(const Text& text) const { return View(data_, size_).starts_with(text); }
  template <class Text> bool ends_with(const Text& text) const { return View(data_, size_).ends_with(text); }

  iterator begin() noexcept { return iterator(data_, __dl_track_slots(this, data_, data_ + size_)); }
  iterator end() noexcept { return iterator(data_ + size_, __dl_track_slots(this, data_, data_ + size_)); }
  const_iterator begin() const { return const_iterator(data_, __dl_track_slots(this, data_, data_ + size_)); }
  const_iterator end() const { return const_iterator(data_ + size_, __dl_track_slots(this, data_, data_ + size_)); }
  __DL_REVERSIBLE

  [[deltalens::gives_size]] size_t size() const { return size_; }
  size_t length() const { return size_; }
  [[deltalens::gives_size]] bool empty() const { return size_ == 0; }
  size_t max_size() const { return 0x3fffffffffffffffUL; }
  size_t capacity() const { return capacity_ ? capacity_ : least_capacity_; }
  const C* c_str() const { return data_; }
  const C* data() const { return data_; }
  C* data() { return data_; }
  const C& operator[](size_t index) const { return data_[index]; }
  C& operator[](size_t index) { return data_[index]; }
  [[deltalens::takes_index]] const C& at(size_t index) const { return *at_(index); }
  [[deltalens::takes_index]] C& at(size_t index) { return *at_(index); }
  [[deltalens::needs_element]] const C& front() const { return *edge_("front", 0); }
  [[deltalens::needs_element]] C& front() { return *edge_("front", 0); }
  [[deltalens::needs_element]] const C& back() const { return *edge_("back", (int)size_ - 1); }
  [[deltalens::needs_element]] C& back() { return *edge_("back", (int)size_ - 1); }

  void clear() noexcept { splice_("clear", 0, size_, nullptr, 0); }
  void shrink_to_fit() { splice_("shrink_to_fit", size_, 0, nullptr, 0); }
  void reserve(size_t count = 0) {
    if (count <= capacity()) return;
    unsigned length = size_;
    fill_("reserve", length, 0, count - length, C());
    splice_("reserve", length, size_ - length, nullptr, 0);
  }
  void resize(size_t count, C c = C()) {
    if (count > size_) fill_("resize", size_, 0, count - size_, c);
    else splice_("resize", (unsigned)count, size_ - (unsigned)count, nullptr, 0);
  }
  void push_back(C c) { splice_("push_back", size_, 0, &c, 1); }
  [[deltalens::needs_element]] void pop_back() {
    if (size_) splice_("pop_back", size_ - 1, 1, nullptr, 0);
    else __dl_track_missing(this, "pop_back", 0, 0);
  }
  void swap(basic_string& other) noexcept {
    basic_string held(std::move(other));
    other = std::move(*this);
    *this = std::move(held);
  }

  basic_string& operator+=(const basic_string& other) { return splice_("operator+=", size_, 0, other.data_, other.size_); }
  basic_string& operator+=(const C* text) { return splice_("operator+=", size_, 0, text, (unsigned)Traits::length(text)); }
  basic_string& operator+=(C c) { return splice_("operator+=", size_, 0, &c, 1); }
  basic_string& operator+=(initializer_list<C> characters) { return append(characters.begin(), characters.size()); }
  template <class V, class = IfView<V>> basic_string& operator+=(const V& view) { return append(View(view).text_, View(view).length_); }

  basic_string& append(const C* text, size_t count) { return splice_("append", size_, 0, text, (unsigned)count); }
  basic_string& append(const C* text) { return splice_("append", size_, 0, text, (unsigned)Traits::length(text)); }
  basic_string& append(const basic_string& other) { return splice_("append", size_, 0, other.data_, other.size_); }
  basic_string& append(const basic_string& other, size_t from, size_t count = npos) {
    return append(other.data_ + from, other.part_("basic_string::append", from, count));
  }
  basic_string& append(initializer_list<C> characters) { return *this += characters; }
  template <class V, class = IfView<V>> basic_string& append(const V& text, size_t from, size_t count = npos) {
    return append(View(text).substr(from, count));
  }
  basic_string& append(size_t count, C c) { return fill_("append", size_, 0, count, c); }
  template <class V, class = IfView<V>> basic_string& append(const V& view) { return append(View(view).text_, View(view).length_); }
  template <class It, class = __dl_if_iterator<It>> basic_string& append(It first, It last) {
    return append(basic_string(first, last));
  }

  basic_string& assign(const C* text, size_t count) { return splice_("assign", 0, size_, text, (unsigned)count); }
  basic_string& assign(const C* text) { return assign(text, Traits::length(text)); }
  basic_string& assign(const basic_string& other, size_t from = 0, size_t count = npos) {
    return assign(other.data_ + from, other.part_("basic_string::assign", from, count));
  }
  basic_string& assign(size_t count, C c) { return fill_("assign", 0, size_, count, c); }
  template <class V, class = IfView<V>> basic_string& assign(const V& view) { return assign(View(view).text_, View(view).length_); }
  template <class It, class = __dl_if_iterator<It>> basic_string& assign(It first, It last) {
    return assign(basic_string(first, last));
  }

  basic_string& insert(size_t at, const C* text, size_t count) {
    return splice_("insert", (unsigned)at, part_("basic_string::insert", at, 0), text, (unsigned)count);
  }
  basic_string& insert(size_t at, const C* text) { return insert(at, text, Traits::length(text)); }
  basic_string& insert(size_t at, const basic_string& other, size_t from = 0, size_t count = npos) {
    return insert(at, other.data_ + from, other.part_("basic_string::insert", from, count));
  }
  basic_string& insert(size_t at, size_t count, C c) {
    return fill_("insert", (unsigned)at, part_("basic_string::insert", at, 0), count, c);
  }
  template <class V, class = IfView<V>> basic_string& insert(size_t at, const V& text) { return insert(at, basic_string(text)); }
  iterator insert(const_iterator position, C c) { return insert(position, 1, c); }
  iterator insert(const_iterator position, size_t count, C c) {
    unsigned at = position.index_in(this, data_, "insert");
    return fill_("insert", at, 0, count, c).begin() + at;
  }
  template <class It, class = __dl_if_iterator<It>> iterator insert(const_iterator position, It first, It last) {
    unsigned at = position.index_in(this, data_, "insert");
    return insert(at, basic_string(first, last)).begin() + at;
  }

  basic_string& erase(size_t at = 0, size_t count = npos) {
    return splice_("erase", (unsigned)at, part_("basic_string::erase", at, count), nullptr, 0);
  }
  iterator erase(const_iterator position) {
    unsigned at = position.index_in(this, data_, "erase", __DL_USE_ERASE);
    return erase(at, 1).begin() + at;
  }
  iterator erase(const_iterator first, const_iterator last) {
    unsigned at = first.index_in(this, data_, "erase");
    return erase(at, last - first).begin() + at;
  }

  basic_string& replace(size_t at, size_t removed, const C* text, size_t count) {
    return splice_("replace", (unsigned)at, part_("basic_string::replace", at, removed), text, (unsigned)count);
  }
  basic_string& replace(size_t at, size_t removed, const C* text) { return replace(at, removed, text, Traits::length(text)); }
  basic_string& replace(size_t at, size_t removed, const basic_string& other, size_t from = 0, size_t count = npos) {
    return replace(at, removed, other.data_ + from, other.part_("basic_string::replace", from, count));
  }
  basic_string& replace(size_t at, size_t removed, size_t count, C c) {
    return fill_("replace", (unsigned)at, part_("basic_string::replace", at, removed), count, c);
  }
  template <class V, class = IfView<V>> basic_string& replace(size_t at, size_t removed, const V& text) {
    return replace(at, removed, basic_string(text));
  }
  template <class... Text> basic_string& replace(const_iterator first, const_iterator last, const Text&... text) {
    return replace(first.index_in(this, data_, "replace"), last - first, basic_string(text...));
  }

  basic_string substr(size_t from = 0, size_t count = npos) const {
    return basic_string(data_ + from, part_("basic_string::substr", from, count));
  }
  size_t copy(C* to, size_t count, size_t from = 0) const { return View(data_, size_).copy(to, count, from); }

  int compare(const basic_string& other) const { return View(data_, size_).compare(View(other.data_, other.size_)); }
  int compare(const C* text) const { return View(data_, size_).compare(View(text)); }
  template <class V, class = IfView<V>> int compare(const V& view) const { return View(data_, size_).compare(view); }
  template <class... Text> int compare(size_t from, size_t count, const Text&... text) const {
    return substr(from, count).compare(basic_string(text...));
  }

#define __DL_SEARCH(name, start)                                                                                     \
  size_t name(const basic_string& text, size_t from = start) const { return name(text.data_, from, text.size_); }     \
  size_t name(const C* text, size_t from = start) const { return View(data_, size_).name(View(text), from); }         \
  size_t name(const C* text, size_t from, size_t count) const { return View(data_, size_).name(View(text, count), from); } \
  size_t name(C c, size_t from = start) const { return View(data_, size_).name(View(&c, 1), from); }                  \
  template <class V, class = IfView<V>> size_t name(const V& view, size_t from = start) const {                       \
    return View(data_, size_).name(view, from);                                                                       \
  }
  __DL_SEARCH(find, 0)
  __DL_SEARCH(rfind, npos)
  __DL_SEARCH(find_first_of, 0)
  __DL_SEARCH(find_first_not_of, 0)
  __DL_SEARCH(find_last_of, npos)
  __DL_SEARCH(find_last_not_of, npos)
#undef __DL_SEARCH

  [[deltalens::elements]] C* data_ = (C*)__dl_no_text;
  [[deltalens::size]] unsigned size_ = 0;
  [[deltalens::quiet]] unsigned capacity_ = 0;  // 0 while there is no block

 private:
  // What libstdc++ holds without a block of its own.
  static constexpr unsigned least_capacity_ = 15;

  [[deltalens::throws_at_limit]] [[noreturn]] static void refuse_null_();

  void start_(const C* text, unsigned count) {
    if (count == 0) return;
    capacity_ = count < least_capacity_ ? least_capacity_ : count;
    data_ = (C*)__dl_allocate((capacity_ + 1) * sizeof(C), __dl_type_of<C>(), capacity_ + 1);
    memcpy(data_, text, count * sizeof(C));
    size_ = count;
  }

  void take_(basic_string& other) {
    data_ = other.data_;
    size_ = other.size_;
    capacity_ = other.capacity_;
    other.data_ = (C*)__dl_no_text;
    other.size_ = other.capacity_ = 0;
    __dl_track_change(&other, "move", other.data_, other.data_, other.data_);
  }

  void release_(const char* operation) {
    __dl_track_release(this, operation, data_);
    __dl_free(data_);
  }

  // Every change goes through here: puts `count` characters, left as they are where `text` is null, for the `removed`
  // ones at `at`.
  basic_string& splice_(const char* operation, unsigned at, unsigned removed, const C* text, unsigned count) {
    unsigned tail = size_ - at - removed;
    unsigned length = at + count + tail;
    if (length > capacity_ || (tail && text >= data_ && text < data_ + size_)) {
      unsigned room = length <= capacity_ ? capacity_ : length <= least_capacity_ ? least_capacity_ : 2 * (unsigned)capacity();
      if (room < length) room = length;
      C* block = (C*)__dl_allocate((room + 1) * sizeof(C), __dl_type_of<C>(), room + 1);
      if (at) memcpy(block, data_, at * sizeof(C));
      if (text) memcpy(block + at, text, count * sizeof(C));
      if (tail) memcpy(block + at + count, data_ + at + removed, tail * sizeof(C));
      if (capacity_) release_(operation);
      data_ = block;
      capacity_ = room;
    } else if (capacity_) {
      if (tail) memmove(data_ + at + count, data_ + at + removed, tail * sizeof(C));
      if (text) memmove(data_ + at, text, count * sizeof(C));
      data_[length] = C();
    }
    size_ = length;
    __dl_track_change(this, operation, data_, data_ + length, data_);
    return *this;
  }

  basic_string& fill_(const char* operation, unsigned at, unsigned removed, size_t count, C c) {
    if (count > __dl_most_elements) __dl_refuse_count(count, max_size(), "basic_string::_M_create");
    splice_(operation, at, removed, nullptr, (unsigned)count);
    if constexpr (sizeof(C) == 1) memset(data_ + at, c, count);
    else std::fill_n(data_ + at, count, c);
    return *this;
  }

  // How many of `count` characters exist from `from` on.
  unsigned part_(const char* operation, size_t from, size_t count) const {
    if (from > size_) {
      basic_string<char> format(operation);
      format += ": __pos (which is %zu) > this->size() (which is %zu)";
      __dl_throw_out_of_range(format.data_, from, size_);
    }
    unsigned rest = size_ - (unsigned)from;
    return count < rest ? (unsigned)count : rest;
  }

  C* at_(size_t index) const {
    if (index >= size_)
      __dl_throw_out_of_range("basic_string::at: __n (which is %zu) >= this->size() (which is %zu)", index, size_);
    return data_ + index;
  }

  C* edge_(const char* operation, int index) const {
    if (size_) return data_ + index;
    __dl_track_missing(this, operation, 0, 0);
    return data_;
  }
};

}  // namespace std
