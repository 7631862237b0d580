// `char_traits`, and `string_view`, which does the searching and comparing for `string` too.
#pragma once
#include <containers/common.h>
#include <functions/operators.h>
#include <iosfwd>
#include <string.h>

namespace std {

template <class C> struct char_traits {
  typedef C char_type;
  typedef int int_type;
  typedef streampos pos_type;
  typedef streamoff off_type;

  static constexpr int eof() { return -1; }
  static constexpr int not_eof(int c) { return c == -1 ? 0 : c; }
  static constexpr C to_char_type(int c) { return (C)c; }
  static constexpr int to_int_type(C c) { return sizeof(C) == 1 ? (int)(unsigned char)c : (int)c; }
  static constexpr bool eq_int_type(int a, int b) { return a == b; }
  static constexpr bool eq(C a, C b) { return a == b; }
  static constexpr bool lt(C a, C b) { return to_int_type(a) < to_int_type(b); }
  static constexpr void assign(C& to, C from) { to = from; }
  static C* assign(C* to, size_t count, C c) { return std::fill_n(to, count, c) - count; }
  static C* copy(C* to, const C* from, size_t count) { return (C*)memcpy(to, from, count * sizeof(C)); }
  static C* move(C* to, const C* from, size_t count) noexcept { return (C*)memmove(to, from, count * sizeof(C)); }

  static constexpr size_t length(const C* text) {
    if constexpr (sizeof(C) == 1) {
      return strlen((const char*)text);
    } else {
      unsigned count = 0;
      while (text[count]) ++count;
      return count;
    }
  }
  static constexpr int compare(const C* a, const C* b, size_t count) {
    if constexpr (sizeof(C) == 1) {
      return memcmp(a, b, count);
    } else {
      for (unsigned i = 0; i != count; ++i)
        if (a[i] != b[i]) return a[i] < b[i] ? -1 : 1;
      return 0;
    }
  }
  static constexpr const C* find(const C* text, size_t count, C c) {
    for (const C* end = text + count; text != end; ++text)
      if (*text == c) return text;
    return nullptr;
  }
};

template <class C, class Traits = char_traits<C>> class [[deltalens::text]] basic_string_view {
 public:
  __DL_ELEMENT_TYPES(C)
  typedef Traits traits_type;
  typedef const C* iterator;
  typedef const C* const_iterator;
  static constexpr size_t npos = 0xffffffffffffffffUL;

  constexpr basic_string_view() : text_(nullptr), length_(0) {}
  constexpr basic_string_view(const C* text) : text_(text), length_((unsigned)Traits::length(text)) {}
  constexpr basic_string_view(const C* text, size_t length) : text_(text), length_((unsigned)length) {}

  constexpr const C* begin() const { return text_; }
  constexpr const C* end() const { return text_ + length_; }
  __DL_REVERSIBLE
  constexpr const C* data() const { return text_; }
  constexpr size_t size() const { return length_; }
  constexpr size_t length() const { return length_; }
  constexpr bool empty() const { return length_ == 0; }
  constexpr const C& operator[](size_t index) const { return text_[index]; }
  [[deltalens::needs_element]] constexpr const C& front() const { return text_[0]; }
  [[deltalens::needs_element]] constexpr const C& back() const { return text_[length_ - 1]; }
  [[deltalens::takes_index]] constexpr const C& at(size_t index) const {
    if (index >= length_)
      __dl_throw_out_of_range("basic_string_view::at: __pos (which is %zu) >= this->size() (which is %zu)", index, length_);
    return text_[index];
  }
  constexpr size_t max_size() const { return 0x3ffffffffffffffbUL / sizeof(C); }
  constexpr void swap(basic_string_view& other) noexcept { std::swap(*this, other); }
  constexpr bool starts_with(basic_string_view part) const { return substr(0, part.length_) == part; }
  constexpr bool starts_with(C c) const { return length_ && front() == c; }
  constexpr bool ends_with(basic_string_view part) const { return part.length_ <= length_ && substr(length_ - part.length_) == part; }
  constexpr bool ends_with(C c) const { return length_ && back() == c; }
  constexpr void remove_prefix(size_t count) { text_ += count, length_ -= (unsigned)count; }
  constexpr void remove_suffix(size_t count) { length_ -= (unsigned)count; }

  constexpr basic_string_view substr(size_t from = 0, size_t count = npos) const {
    if (from > length_)
      __dl_throw_out_of_range("basic_string_view::substr: __pos (which is %zu) > __size (which is %zu)", from, length_);
    return basic_string_view(text_ + from, count < length_ - from ? count : length_ - from);
  }
  size_t copy(C* to, size_t count, size_t from = 0) const {
    basic_string_view part = substr(from, count);
    Traits::copy(to, part.text_, part.length_);
    return part.length_;
  }

  constexpr int compare(basic_string_view other) const {
    int order = Traits::compare(text_, other.text_, length_ < other.length_ ? length_ : other.length_);
    return order ? order : (int)length_ - (int)other.length_;
  }
  constexpr int compare(size_t from, size_t count, basic_string_view other) const { return substr(from, count).compare(other); }

  constexpr size_t find(basic_string_view part, size_t from = 0) const {
    if (from > length_) return npos;
    for (unsigned i = (unsigned)from; i + part.length_ <= length_; ++i)
      if (Traits::compare(text_ + i, part.text_, part.length_) == 0) return i;
    return npos;
  }
  constexpr size_t rfind(basic_string_view part, size_t from = npos) const {
    if (part.length_ > length_) return npos;
    for (int i = from < length_ - part.length_ ? (int)from : (int)(length_ - part.length_); i >= 0; --i)
      if (Traits::compare(text_ + i, part.text_, part.length_) == 0) return i;
    return npos;
  }
  constexpr size_t find_first_of(basic_string_view set, size_t from = 0) const { return first_(set, from, true); }
  constexpr size_t find_first_not_of(basic_string_view set, size_t from = 0) const { return first_(set, from, false); }
  constexpr size_t find_last_of(basic_string_view set, size_t from = npos) const { return last_(set, from, true); }
  constexpr size_t find_last_not_of(basic_string_view set, size_t from = npos) const { return last_(set, from, false); }

#define __DL_SEARCH(name, start)                                                                       \
  constexpr size_t name(C c, size_t from = start) const { return name(basic_string_view(&c, 1), from); } \
  constexpr size_t name(const C* text, size_t from, size_t count) const { return name(basic_string_view(text, count), from); }
  __DL_SEARCH(find, 0)
  __DL_SEARCH(rfind, npos)
  __DL_SEARCH(find_first_of, 0)
  __DL_SEARCH(find_first_not_of, 0)
  __DL_SEARCH(find_last_of, npos)
  __DL_SEARCH(find_last_not_of, npos)
#undef __DL_SEARCH

  friend constexpr bool operator==(basic_string_view a, basic_string_view b) { return a.compare(b) == 0; }
  friend constexpr bool operator!=(basic_string_view a, basic_string_view b) { return a.compare(b) != 0; }
  friend constexpr bool operator<(basic_string_view a, basic_string_view b) { return a.compare(b) < 0; }
  friend constexpr bool operator>(basic_string_view a, basic_string_view b) { return a.compare(b) > 0; }
  friend constexpr bool operator<=(basic_string_view a, basic_string_view b) { return a.compare(b) <= 0; }
  friend constexpr bool operator>=(basic_string_view a, basic_string_view b) { return a.compare(b) >= 0; }

  const C* text_;
  unsigned length_;

 private:
  constexpr size_t first_(basic_string_view set, size_t from, bool member) const {
    if (from > length_) return npos;
    for (unsigned i = (unsigned)from; i != length_; ++i)
      if ((Traits::find(set.text_, set.length_, text_[i]) != nullptr) == member) return i;
    return npos;
  }
  constexpr size_t last_(basic_string_view set, size_t from, bool member) const {
    for (int i = from < length_ ? (int)from : (int)length_ - 1; i >= 0; --i)
      if ((Traits::find(set.text_, set.length_, text_[i]) != nullptr) == member) return i;
    return npos;
  }
};

typedef basic_string_view<char> string_view;
typedef basic_string_view<wchar_t> wstring_view;
typedef basic_string_view<char16_t> u16string_view;
typedef basic_string_view<char32_t> u32string_view;

template <class C> struct hash<basic_string_view<C>> {
  size_t operator()(basic_string_view<C> text) const { return __dl_hash_bytes(text.text_, text.length_ * sizeof(C)); }
};

}  // namespace std
