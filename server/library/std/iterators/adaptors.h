// Iterators that insert into a container or move from one.
#pragma once
#include <iterators/traits.h>

// The members that make `*it++ = value` one assignment.
#define __DL_OUTPUT_ITERATOR(Self)                \
  typedef output_iterator_tag iterator_category;  \
  typedef void value_type;                        \
  typedef void pointer;                           \
  typedef void reference;                         \
  typedef ptrdiff_t difference_type;              \
  Self& operator*() { return *this; }             \
  Self& operator++() { return *this; }            \
  Self& operator++(int) { return *this; }

namespace std {

template <class C> class back_insert_iterator {
 public:
  __DL_OUTPUT_ITERATOR(back_insert_iterator)
  typedef C container_type;
  explicit back_insert_iterator(C& target) : container(&target) {}
  back_insert_iterator& operator=(const typename C::value_type& value) { return container->push_back(value), *this; }
  back_insert_iterator& operator=(typename C::value_type&& value) { return container->push_back(std::move(value)), *this; }

  C* container;
};
template <class C> back_insert_iterator<C> back_inserter(C& target) { return back_insert_iterator<C>(target); }

template <class C> class front_insert_iterator {
 public:
  __DL_OUTPUT_ITERATOR(front_insert_iterator)
  explicit front_insert_iterator(C& target) : container(&target) {}
  front_insert_iterator& operator=(typename C::value_type value) { return container->push_front(std::move(value)), *this; }

  C* container;
};
template <class C> front_insert_iterator<C> front_inserter(C& target) { return front_insert_iterator<C>(target); }

template <class C> class insert_iterator {
 public:
  __DL_OUTPUT_ITERATOR(insert_iterator)
  insert_iterator(C& target, typename C::iterator position) : container(&target), iter(position) {}
  insert_iterator& operator=(typename C::value_type value) {
    iter = container->insert(iter, std::move(value));
    ++iter;
    return *this;
  }

  C* container;
  typename C::iterator iter;
};
template <class C> insert_iterator<C> inserter(C& target, typename C::iterator position) {
  return insert_iterator<C>(target, position);
}

template <class It> class move_iterator {
 public:
  typedef typename iterator_traits<It>::iterator_category iterator_category;
  typedef __dl_value_of<It> value_type;
  typedef typename iterator_traits<It>::reference Original;
  typedef conditional_t<is_reference_v<Original>, remove_reference_t<Original>&&, Original> reference;
  typedef It iterator_type;
  typedef It pointer;
  typedef ptrdiff_t difference_type;

  move_iterator() : base_() {}
  explicit move_iterator(It base) : base_(base) {}
  It base() const { return base_; }
  reference operator*() const { return static_cast<reference>(*base_); }
  It operator->() const { return base_; }
  move_iterator& operator++() { return ++base_, *this; }
  move_iterator& operator--() { return --base_, *this; }
  move_iterator operator++(int) { return move_iterator(base_++); }
  move_iterator& operator+=(ptrdiff_t steps) { return base_ += steps, *this; }
  move_iterator operator+(ptrdiff_t steps) const { return move_iterator(base_ + steps); }
  move_iterator operator--(int) { return move_iterator(base_--); }
  move_iterator& operator-=(ptrdiff_t steps) { return base_ -= steps, *this; }
  move_iterator operator-(ptrdiff_t steps) const { return move_iterator(base_ - steps); }
  reference operator[](ptrdiff_t steps) const { return *(*this + steps); }
  bool operator<(const move_iterator& other) const { return base_ < other.base_; }
  ptrdiff_t operator-(const move_iterator& other) const { return base_ - other.base_; }
  bool operator==(const move_iterator& other) const { return base_ == other.base_; }
  bool operator!=(const move_iterator& other) const { return base_ != other.base_; }

 private:
  It base_;
};
template <class It> move_iterator<It> make_move_iterator(It it) { return move_iterator<It>(it); }

}  // namespace std
