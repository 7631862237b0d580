// The checked iterator of `vector`, `string` and `deque`.
#pragma once
#include <dl/tracking.h>
#include <iterators/bit-reference.h>
#include <iterators/traits.h>

namespace std {

// Walks an array of slots, each of which is an element or, in a deque, points to one.
template <class T, class Slot> class [[deltalens::iterator]] __dl_slot_iterator {
 public:
  typedef random_access_iterator_tag iterator_category;
  typedef remove_const_t<T> value_type;
  typedef ptrdiff_t difference_type;
  typedef T* pointer;
  typedef typename __dl_slot_reference<T, Slot>::type reference;

  __dl_slot_iterator() : at_(nullptr), ticket_(__DL_SINGULAR) {}
  explicit __dl_slot_iterator(Slot* at, unsigned ticket) : at_(at), ticket_(ticket) {}
  template <class U, class = enable_if_t<__dl_is_same<const U, T>>>
  __dl_slot_iterator(const __dl_slot_iterator<U, Slot>& other) : at_(other.at_), ticket_(other.ticket_) {}

  reference operator*() const {
    if (ticket_) __dl_track_use(ticket_, at_, __DL_USE_DEREFERENCE);
    if constexpr (__dl_is_same<Slot, value_type>) return reference(*at_);
    else return **at_;
  }
  T* operator->() const {
    if (ticket_) __dl_track_use(ticket_, at_, __DL_USE_DEREFERENCE);
    if constexpr (__dl_is_same<Slot, value_type>) return at_;
    else return *at_;
  }
  reference operator[](ptrdiff_t steps) const { return *(*this + steps); }
  Slot* base() const { return at_; }

  __dl_slot_iterator& operator++() {
    if (ticket_) ticket_ = __dl_track_step(ticket_, at_, at_ + 1);
    ++at_;
    return *this;
  }
  __dl_slot_iterator& operator--() {
    if (ticket_) ticket_ = __dl_track_step(ticket_, at_, at_ - 1);
    --at_;
    return *this;
  }
  __dl_slot_iterator operator++(int) {
    __dl_slot_iterator before = *this;
    ++*this;
    return before;
  }
  __dl_slot_iterator operator--(int) {
    __dl_slot_iterator before = *this;
    --*this;
    return before;
  }
  __dl_slot_iterator operator+(ptrdiff_t steps) const {
    return __dl_slot_iterator(at_ + steps, ticket_ ? __dl_track_step(ticket_, at_, at_ + steps) : 0);
  }
  __dl_slot_iterator operator-(ptrdiff_t steps) const { return *this + -steps; }
  __dl_slot_iterator& operator+=(ptrdiff_t steps) { return *this = *this + steps; }
  __dl_slot_iterator& operator-=(ptrdiff_t steps) { return *this = *this + -steps; }
  friend __dl_slot_iterator operator+(ptrdiff_t steps, const __dl_slot_iterator& it) { return it + steps; }

#define __DL_RELATE(Result, op)                                                          \
  template <class U> Result operator op(const __dl_slot_iterator<U, Slot>& other) const { \
    if (ticket_) __dl_track_pair(ticket_, at_, other.ticket_, other.at_);                 \
    return at_ op other.at_;                                                              \
  }
  __DL_RELATE(ptrdiff_t, -)
  __DL_RELATE(bool, ==)
  __DL_RELATE(bool, !=)
  __DL_RELATE(bool, <)
  __DL_RELATE(bool, >)
  __DL_RELATE(bool, <=)
  __DL_RELATE(bool, >=)
#undef __DL_RELATE

  // The index that this stands for in `container`, whose slots start at `slots`.
  unsigned index_in(const void* container, const Slot* slots, const char* operation, int use = __DL_USE_POSITION) const {
    if (ticket_) __dl_track_argument(container, operation, ticket_, at_, use);
    return (unsigned)(at_ - slots);
  }

  Slot* at_;
  [[deltalens::quiet]] [[deltalens::unobservable]] unsigned ticket_;
};

template <class T, class Slot>
inline constexpr bool __dl_spans_numbers<__dl_slot_iterator<T, Slot>> =
    is_arithmetic<Slot>::value && !__dl_is_same<Slot, bool>;

}  // namespace std
