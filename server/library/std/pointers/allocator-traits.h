// `pointer_traits` and `allocator_traits`: what a pointer or an allocator says of itself, and the defaults for the rest.
#pragma once
#include <containers/common.h>

// `__dl_member_or<T, Default>` is `T::member` where there is one.
#define __DL_MEMBER_OR(member)                                                                               \
  template <class T, class Default, class = void> struct __dl_##member##_of { typedef Default type; };       \
  template <class T, class Default> struct __dl_##member##_of<T, Default, void_t<typename T::member>> {      \
    typedef typename T::member type;                                                                         \
  };                                                                                                         \
  template <class T, class Default> using __dl_##member##_or = typename __dl_##member##_of<T, Default>::type;

namespace std {

__DL_MEMBER_OR(element_type)
__DL_MEMBER_OR(difference_type)
__DL_MEMBER_OR(size_type)
__DL_MEMBER_OR(pointer)
__DL_MEMBER_OR(const_pointer)
__DL_MEMBER_OR(void_pointer)
__DL_MEMBER_OR(const_void_pointer)
__DL_MEMBER_OR(propagate_on_container_copy_assignment)
__DL_MEMBER_OR(propagate_on_container_move_assignment)
__DL_MEMBER_OR(propagate_on_container_swap)
__DL_MEMBER_OR(is_always_equal)

template <class Instance> struct __dl_first_argument { typedef void type; };
template <template <class...> class Template, class T, class... Rest> struct __dl_first_argument<Template<T, Rest...>> {
  typedef T type;
  template <class U> using replaced = Template<U, Rest...>;
};

template <class Pointer, class U, class = void> struct __dl_rebound_pointer {
  typedef typename __dl_first_argument<Pointer>::template replaced<U> type;
};
template <class Pointer, class U> struct __dl_rebound_pointer<Pointer, U, void_t<typename Pointer::template rebind<U>>> {
  typedef typename Pointer::template rebind<U> type;
};

template <class Pointer> struct pointer_traits {
  typedef Pointer pointer;
  typedef __dl_element_type_or<Pointer, typename __dl_first_argument<Pointer>::type> element_type;
  typedef __dl_difference_type_or<Pointer, ptrdiff_t> difference_type;
  template <class U> using rebind = typename __dl_rebound_pointer<Pointer, U>::type;
  static Pointer pointer_to(add_lvalue_reference_t<element_type> object) { return Pointer::pointer_to(object); }
};
template <class T> struct pointer_traits<T*> {
  typedef T* pointer;
  typedef T element_type;
  typedef ptrdiff_t difference_type;
  template <class U> using rebind = U*;
  static T* pointer_to(add_lvalue_reference_t<T> object) { return std::addressof(object); }
};

template <class T> constexpr T* to_address(T* pointer) { return pointer; }
template <class Pointer> constexpr auto to_address(const Pointer& pointer) { return std::to_address(pointer.operator->()); }

template <class Allocator, class U, class = void> struct __dl_rebound {
  typedef typename __dl_first_argument<Allocator>::template replaced<U> type;
};
template <class Allocator, class U> struct __dl_rebound<Allocator, U, void_t<typename Allocator::template rebind<U>::other>> {
  typedef typename Allocator::template rebind<U>::other type;
};

template <class Allocator> struct allocator_traits {
  typedef Allocator allocator_type;
  typedef typename Allocator::value_type value_type;
  typedef __dl_pointer_or<Allocator, value_type*> pointer;
  template <class U> using __dl_pointer_to = typename pointer_traits<pointer>::template rebind<U>;
  typedef __dl_const_pointer_or<Allocator, __dl_pointer_to<const value_type>> const_pointer;
  typedef __dl_void_pointer_or<Allocator, __dl_pointer_to<void>> void_pointer;
  typedef __dl_const_void_pointer_or<Allocator, __dl_pointer_to<const void>> const_void_pointer;
  typedef __dl_difference_type_or<Allocator, ptrdiff_t> difference_type;
  typedef __dl_size_type_or<Allocator, size_t> size_type;
  typedef __dl_propagate_on_container_copy_assignment_or<Allocator, false_type> propagate_on_container_copy_assignment;
  typedef __dl_propagate_on_container_move_assignment_or<Allocator, false_type> propagate_on_container_move_assignment;
  typedef __dl_propagate_on_container_swap_or<Allocator, false_type> propagate_on_container_swap;
  typedef __dl_is_always_equal_or<Allocator, typename is_empty<Allocator>::type> is_always_equal;
  template <class U> using rebind_alloc = typename __dl_rebound<Allocator, U>::type;
  template <class U> using rebind_traits = allocator_traits<rebind_alloc<U>>;

  static pointer allocate(Allocator& source, size_type count, const_void_pointer = nullptr) { return source.allocate(count); }
  static void deallocate(Allocator& source, pointer block, size_type count) { source.deallocate(block, count); }
  template <class U, class... Args> static void construct(Allocator& source, U* at, Args&&... args) {
    construct_(0, source, at, static_cast<Args&&>(args)...);
  }
  template <class U> static void destroy(Allocator& source, U* at) { destroy_(0, source, at); }
  static size_type max_size(const Allocator& source) { return max_size_(0, source); }
  static Allocator select_on_container_copy_construction(const Allocator& source) { return select_(0, source); }

 private:
  // Of each pair, the first is taken where the allocator has the member.
  template <class A, class U, class... Args>
  static auto construct_(int, A& source, U* at, Args&&... args) -> decltype(source.construct(at, static_cast<Args&&>(args)...)) {
    source.construct(at, static_cast<Args&&>(args)...);
  }
  template <class A, class U, class... Args> static void construct_(long, A&, U* at, Args&&... args) {
    ::new ((void*)at) U(static_cast<Args&&>(args)...);
  }
  template <class A, class U> static auto destroy_(int, A& source, U* at) -> decltype(source.destroy(at)) { source.destroy(at); }
  template <class A, class U> static void destroy_(long, A&, U* at) { at->~U(); }
  template <class A> static auto max_size_(int, const A& source) -> decltype(source.max_size()) { return source.max_size(); }
  template <class A> static size_type max_size_(long, const A&) { return size_type(-1) / sizeof(value_type); }
  template <class A> static auto select_(int, const A& source) -> decltype(source.select_on_container_copy_construction()) {
    return source.select_on_container_copy_construction();
  }
  template <class A> static A select_(long, const A& source) { return source; }
};

struct allocator_arg_t {};
inline constexpr allocator_arg_t allocator_arg{};

template <class T, class Allocator, class = void> struct __dl_uses_allocator : false_type {};
template <class T, class Allocator>
struct __dl_uses_allocator<T, Allocator, void_t<typename T::allocator_type>> : is_convertible<Allocator, typename T::allocator_type> {};
template <class T, class Allocator> struct uses_allocator : __dl_uses_allocator<T, Allocator> {};
template <class T, class Allocator> inline constexpr bool uses_allocator_v = uses_allocator<T, Allocator>::value;

}  // namespace std

#undef __DL_MEMBER_OR
