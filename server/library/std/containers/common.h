// What all containers share: the allocator's name, member types, reverse iteration and comparison.
#pragma once
#include <algorithms/basic.h>
#include <functions/reference.h>
#include <iterators/adaptors.h>
#include <new>

// The member types of a container of `T`.
#define __DL_ELEMENT_TYPES(T) \
  typedef T& reference;       \
  __DL_VALUE_TYPES(T)
#define __DL_VALUE_TYPES(T)         \
  typedef T value_type;             \
  typedef const T& const_reference; \
  typedef T* pointer;               \
  typedef const T* const_pointer;   \
  typedef size_t size_type;         \
  typedef ptrdiff_t difference_type;

// All that follows from `begin()` and `end()`.
#define __DL_REVERSIBLE                                                           \
  typedef std::reverse_iterator<iterator> reverse_iterator;                       \
  typedef std::reverse_iterator<const_iterator> const_reverse_iterator;           \
  constexpr const_iterator cbegin() const { return begin(); }                     \
  constexpr const_iterator cend() const { return end(); }                         \
  reverse_iterator rbegin() { return reverse_iterator(end()); }                   \
  reverse_iterator rend() { return reverse_iterator(begin()); }                   \
  const_reverse_iterator rbegin() const { return const_reverse_iterator(end()); } \
  const_reverse_iterator rend() const { return const_reverse_iterator(begin()); } \
  const_reverse_iterator crbegin() const { return rbegin(); }                     \
  const_reverse_iterator crend() const { return rend(); }

// Compares element by element. As friends, these are candidates only where such a container is an operand.
#define __DL_ORDERED_BY_ELEMENTS(Self)                                           \
  friend bool operator==(const Self& a, const Self& b) {                         \
    return a.size() == b.size() && std::equal(a.begin(), a.end(), b.begin());    \
  }                                                                              \
  friend bool operator<(const Self& a, const Self& b) {                          \
    return std::lexicographical_compare(a.begin(), a.end(), b.begin(), b.end()); \
  }                                                                              \
  friend bool operator!=(const Self& a, const Self& b) { return !(a == b); }     \
  friend bool operator>(const Self& a, const Self& b) { return b < a; }          \
  friend bool operator<=(const Self& a, const Self& b) { return !(b < a); }      \
  friend bool operator>=(const Self& a, const Self& b) { return !(a < b); }

namespace std {

// <stdexcept> defines these; `format` takes the two numbers as `%zu`.
[[noreturn]] inline void __dl_throw_out_of_range(const char* format, size_t first = 0, size_t second = 0);
[[deltalens::throws_at_limit]] [[noreturn]] inline void __dl_throw_length_error(const char* what);

// Sizes are kept in 32 bits, which is more than the engines have memory for.
inline constexpr size_t __dl_most_elements = 0x7fffffff;

// For a count that is more than that. Up to `max_size`, the real container would try.
[[noreturn]] inline void __dl_refuse_count(size_t count, size_t max_size, const char* what) {
  if (count > max_size) __dl_throw_length_error(what);
  __dl_unsupported("a container of more than 2147483647 elements");
}

// One of each serves all containers. What has keys or nodes is erased in place, and the rest is moved up.
template <class Container, class = void> inline constexpr bool __dl_has_keys = false;
template <class Container> inline constexpr bool __dl_has_keys<Container, void_t<typename Container::key_type>> = true;
template <class Container, class Test, class = typename Container::allocator_type> size_t erase_if(Container& all, Test test) {
  size_t before = all.size();
  if constexpr (__dl_has_keys<Container> || !__dl_iterator_is<typename Container::iterator, random_access_iterator_tag>) {
    for (auto each = all.begin(); each != all.end();) each = test(*each) ? all.erase(each) : std::next(each);
  } else {
    auto kept = std::find_if(all.begin(), all.end(), test);
    for (auto each = kept; each != all.end() && ++each != all.end();)
      if (!test(*each)) *kept++ = std::move(*each);
    all.erase(kept, all.end());
  }
  return before - all.size();
}
template <class Container, class T, class = typename Container::allocator_type> size_t erase(Container& all, const T& value) {
  return std::erase_if(all, [&](const auto& each) { return each == value; });
}

// Containers accept an allocator type and always use the engine's heap.
template <class T> class allocator {
 public:
  __DL_ELEMENT_TYPES(T)
  template <class U> struct rebind { typedef allocator<U> other; };

  typedef true_type propagate_on_container_move_assignment;
  typedef true_type is_always_equal;
  constexpr allocator() {}
  template <class U> constexpr allocator(const allocator<U>&) {}
  size_t max_size() const { return 0x7fffffffffffffffUL / sizeof(T); }
  T* address(T& object) const { return std::addressof(object); }
  T* allocate(size_t count, const void* = nullptr) { return (T*)__dl_allocate(count * sizeof(T), __dl_type_of<T>(), count); }
  void deallocate(T* block, size_t) { __dl_free(block); }
  template <class U, class... Args> void construct(U* at, Args&&... args) { ::new ((void*)at) U(static_cast<Args&&>(args)...); }
  template <class U> void destroy(U* at) { at->~U(); }
  template <class U> bool operator==(const allocator<U>&) const { return true; }
  template <class U> bool operator!=(const allocator<U>&) const { return false; }
};
template <> class allocator<void> {
 public:
  typedef void value_type;
  typedef void* pointer;
  typedef const void* const_pointer;
  template <class U> struct rebind { typedef allocator<U> other; };
  constexpr allocator() {}
  template <class U> constexpr allocator(const allocator<U>&) {}
};

}  // namespace std
