// What `vector<bool>` hands out for an element. A copy of it, as `auto` makes, still refers to the element.
#pragma once

namespace std {

class __dl_bit {
 public:
  explicit __dl_bit(bool& element) : element_(&element) {}
  __dl_bit(const __dl_bit&) = default;
  __dl_bit& operator=(bool value) { return *element_ = value, *this; }
  __dl_bit& operator=(const __dl_bit& other) { return *element_ = *other.element_, *this; }
  operator bool() const { return *element_; }
  void flip() { *element_ = !*element_; }

  bool* element_;
};

inline void swap(__dl_bit a, bool& b) noexcept {
  bool held = a;
  a = b;
  b = held;
}
inline void swap(bool& a, __dl_bit b) noexcept { swap(b, a); }
inline void swap(__dl_bit a, __dl_bit b) noexcept { swap(a, *b.element_); }

// Only a vector's slots are its elements.
template <class T, class Slot> struct __dl_slot_reference { typedef T& type; };
template <> struct __dl_slot_reference<bool, bool> { typedef __dl_bit type; };

}  // namespace std
