// Vectors of modules, ports, channels and events, named after the vector.
#pragma once

#include <iterator>

#include "object.h"

namespace sc_core {

enum sc_vector_init_policy { SC_VECTOR_LOCK_AFTER_INIT, SC_VECTOR_LOCK_AFTER_ELABORATION };

class sc_vector_base : public sc_object {
 public:
  typedef std::size_t size_type;
  typedef std::ptrdiff_t difference_type;

  const char* kind() const override { return "sc_vector"; }
  size_type size() const { return dl_elements.size_; }
  const std::vector<sc_object*>& get_elements() const {
    if (!objects_) objects_ = new std::vector<sc_object*>;
    for (int i = int(objects_->size()); i < dl_elements.size_; ++i)
      if (sc_object* object = dl_object(dl_elements.at(i))) objects_->push_back(object);
    return *objects_;
  }

  void dl_warn_empty(const char* as_kind, bool range_is_empty) const {
    const std::string message = std::string("target `") + name() + "' (" + as_kind + ") " +
                                (size() == 0 ? "not initialised yet" : range_is_empty ? "empty range given" : "empty destination range given");
    dl::raise(SC_WARNING, 807, message.c_str());
  }

  [[deltalens::vector_elements]] dl::PointerList dl_elements;

 protected:
  explicit sc_vector_base(const char* name) : sc_object(dl::OBJECT, name, "vector") {}
  ~sc_vector_base() { delete objects_; }

  virtual sc_object* dl_object(void* element) const = 0;

  // The element's name, in a buffer of the caller's.
  const char* dl_name_next(std::string& name) const {
    char index[16];
    std::snprintf(index, sizeof index, "_%d", dl_elements.size_);
    name = basename();
    name += index;
    return name.c_str();
  }
  bool dl_may_init(size_type count) const {
    if (count == 0) return false;
    if (size() > 0) dl::raise(SC_ERROR, 805, (std::string(name()) + ", size=" + std::to_string(size()) + ", requested size=" + std::to_string(count)).c_str());
    return size() == 0;
  }
  bool dl_may_grow() const {
    const bool locked = locked_ || __dl_simulation_fact(dl::ELABORATION_DONE);
    if (locked) dl::raise(SC_ERROR, 809, name());
    return !locked;
  }
  void dl_check(size_type index) const {
    if (index >= size()) dl::raise(SC_ERROR, 5, (std::string(name()) + "[" + std::to_string(index) + "] >= size() = " + std::to_string(size())).c_str());
  }

  bool locked_ = false;

 private:
  mutable std::vector<sc_object*>* objects_ = nullptr;
};

// Walks the elements of a vector, or the member at one offset in each of them.
template <class T> class sc_vector_iter {
 public:
  typedef std::random_access_iterator_tag iterator_category;
  typedef T value_type;
  typedef std::ptrdiff_t difference_type;
  typedef T* pointer;
  typedef T& reference;

  sc_vector_iter() : dl_list(nullptr), dl_index(0), dl_offset(0) {}
  sc_vector_iter(const dl::PointerList* list, int index, int offset) : dl_list(list), dl_index(index), dl_offset(offset) {}
  template <class U> sc_vector_iter(const sc_vector_iter<U>& other) : dl_list(other.dl_list), dl_index(other.dl_index), dl_offset(other.dl_offset) {}

  T& operator*() const { return *reinterpret_cast<T*>(static_cast<char*>(dl_list->at(dl_index)) + dl_offset); }
  T* operator->() const { return &**this; }
  T& operator[](difference_type steps) const { return *(*this + steps); }
  sc_vector_iter& operator+=(difference_type steps) {
    dl_index += int(steps);
    return *this;
  }
  sc_vector_iter& operator-=(difference_type steps) { return *this += -steps; }
  sc_vector_iter& operator++() {
    ++dl_index;
    return *this;
  }
  sc_vector_iter& operator--() { return *this += -1; }
  sc_vector_iter operator++(int) { return sc_vector_iter(dl_list, dl_index++, dl_offset); }
  sc_vector_iter operator--(int) { return sc_vector_iter(dl_list, dl_index--, dl_offset); }
  sc_vector_iter operator+(difference_type steps) const { return sc_vector_iter(dl_list, dl_index + int(steps), dl_offset); }
  sc_vector_iter operator-(difference_type steps) const { return *this + -steps; }

  template <class U> difference_type operator-(const sc_vector_iter<U>& other) const { return dl_index - other.dl_index; }
  template <class U> bool operator==(const sc_vector_iter<U>& other) const { return dl_index == other.dl_index; }
  template <class U> bool operator!=(const sc_vector_iter<U>& other) const { return dl_index != other.dl_index; }
  template <class U> bool operator<(const sc_vector_iter<U>& other) const { return dl_index < other.dl_index; }
  template <class U> bool operator<=(const sc_vector_iter<U>& other) const { return dl_index <= other.dl_index; }
  template <class U> bool operator>(const sc_vector_iter<U>& other) const { return dl_index > other.dl_index; }
  template <class U> bool operator>=(const sc_vector_iter<U>& other) const { return dl_index >= other.dl_index; }

  const dl::PointerList* dl_list;
  int dl_index;
  int dl_offset;
};

// What a vector and an assembly of members have in common, given `begin()`, `end()` and `dl_warn(bool)`.
#define __DL_VECTOR_RANGE(Element)                                                                           \
  typedef sc_vector_iter<Element> iterator;                                                                \
  typedef sc_vector_iter<const Element> const_iterator;                                                    \
  const_iterator cbegin() const { return begin(); }                                                        \
  const_iterator cend() const { return end(); }                                                            \
  template <class Targets> iterator bind(Targets&& targets) { return bind(targets.begin(), targets.end(), begin()); } \
  template <class Source> iterator bind(Source first, Source last) { return bind(first, last, begin()); }  \
  template <class Source> iterator bind(Source first, Source last, iterator start) {                       \
    iterator from = begin() + start.dl_index;                                                              \
    if (from == end() || first == last) dl_warn(from == end());                                            \
    for (; from != end() && first != last; ++from, ++first) (*from).bind(*first);                          \
    return from;                                                                                           \
  }                                                                                                        \
  template <class Targets> iterator operator()(Targets&& targets) { return (*this)(targets.begin(), targets.end(), begin()); } \
  template <class Source> iterator operator()(Source first, Source last) { return (*this)(first, last, begin()); } \
  template <class Source> iterator operator()(Source first, Source last, iterator start) {                 \
    iterator from = begin() + start.dl_index;                                                              \
    if (from == end() || first == last) dl_warn(from == end());                                            \
    for (; from != end() && first != last; ++from, ++first) (*from)(*first);                               \
    return from;                                                                                           \
  }

template <class T, class Member> class sc_vector_assembly;

template <class T> class sc_vector : public sc_vector_base {
 public:
  typedef T element_type;
  typedef T value_type;

  sc_vector() : sc_vector_base(nullptr) {}
  explicit sc_vector(const char* name) : sc_vector_base(name) {}
  sc_vector(const char* name, size_type count, sc_vector_init_policy policy = SC_VECTOR_LOCK_AFTER_INIT) : sc_vector_base(name) { init(count, policy); }
  template <class Creator> sc_vector(const char* name, size_type count, Creator create, sc_vector_init_policy policy = SC_VECTOR_LOCK_AFTER_INIT)
      : sc_vector_base(name) {
    init(count, create, policy);
  }
  sc_vector(const sc_vector&) = delete;
  ~sc_vector() {
    while (dl_elements.size_ > 0) delete static_cast<T*>(dl_elements.at(--dl_elements.size_));
  }

  static T* create_element(const char* name, size_type) { return new T(name); }
  void init(size_type count, sc_vector_init_policy policy = SC_VECTOR_LOCK_AFTER_INIT) { init(count, &create_element, policy); }
  template <class Creator> void init(size_type count, Creator create, sc_vector_init_policy policy = SC_VECTOR_LOCK_AFTER_INIT) {
    if (!dl_may_init(count)) return;
    const sc_hierarchy_scope beside(get_parent_object());
    std::string name;
    for (size_type index = 0; index < count; ++index) {
      T* element = create(dl_name_next(name), index);
      dl_elements.push(element);
    }
    locked_ = policy == SC_VECTOR_LOCK_AFTER_INIT;
  }
  template <class... Arguments> void emplace_back(Arguments&&... arguments) {
    std::string name;
    emplace_back_with_name(dl_name_next(name), std::forward<Arguments>(arguments)...);
  }
  template <class... Arguments> void emplace_back_with_name(Arguments&&... arguments) {
    if (!dl_may_grow()) return;
    const sc_hierarchy_scope beside(get_parent_object());
    T* element = new T(std::forward<Arguments>(arguments)...);
    dl_elements.push(element);
  }

  T& operator[](size_type index) {
    if (index >= size()) __dl_track_missing(this, "sc_vector", index, size());
    return *static_cast<T*>(dl_elements.at(int(index)));
  }
  const T& operator[](size_type index) const { return const_cast<sc_vector&>(*this)[index]; }
  [[deltalens::takes_index]] T& at(size_type index) {
    dl_check(index);
    return (*this)[index];
  }
  [[deltalens::takes_index]] const T& at(size_type index) const {
    dl_check(index);
    return (*this)[index];
  }

  sc_vector_iter<T> begin() { return sc_vector_iter<T>(&dl_elements, 0, 0); }
  sc_vector_iter<T> end() { return sc_vector_iter<T>(&dl_elements, dl_elements.size_, 0); }
  sc_vector_iter<const T> begin() const { return sc_vector_iter<const T>(&dl_elements, 0, 0); }
  sc_vector_iter<const T> end() const { return sc_vector_iter<const T>(&dl_elements, dl_elements.size_, 0); }
  __DL_VECTOR_RANGE(T)

  template <class Member> sc_vector_assembly<T, Member> assemble(Member T::*member) { return sc_vector_assembly<T, Member>(*this, member); }

 private:
  void dl_warn(bool range_is_empty) const { dl_warn_empty("sc_vector", range_is_empty); }
  sc_object* dl_object(void* element) const override {
    if constexpr (__dl_is_base_of<sc_object, T>) return static_cast<T*>(element);
    dl::raise(SC_ERROR, 808, name());
    return nullptr;
  }
};

// One member of each element of a vector, seen as a vector.
template <class T, class Member> class sc_vector_assembly {
 public:
  typedef std::size_t size_type;
  typedef Member member_type;

  sc_vector_assembly(sc_vector<T>& vector, Member T::*member) : vector_(&vector), member_(member) {}

  const char* name() const { return vector_->name(); }
  const char* basename() const { return vector_->basename(); }
  const char* kind() const { return "sc_vector_assembly"; }
  size_type size() const { return vector_->size(); }
  Member& operator[](size_type index) const { return (*vector_)[index].*member_; }
  [[deltalens::takes_index]] Member& at(size_type index) const { return vector_->at(index).*member_; }
  const std::vector<sc_object*>& get_elements() const {
    for (size_type i = objects_.size(); i < size(); ++i) {
      if constexpr (__dl_is_base_of<sc_object, Member>) objects_.push_back(&(*this)[i]);
      else dl::raise(SC_ERROR, 808, name());
    }
    return objects_;
  }

  sc_vector_iter<Member> begin() const { return sc_vector_iter<Member>(&vector_->dl_elements, 0, offset()); }
  sc_vector_iter<Member> end() const { return sc_vector_iter<Member>(&vector_->dl_elements, int(size()), offset()); }
  __DL_VECTOR_RANGE(Member)

 private:
  void dl_warn(bool range_is_empty) const { vector_->dl_warn_empty(kind(), range_is_empty); }
  int offset() const { return size() == 0 ? 0 : int(reinterpret_cast<const char*>(&(*this)[0]) - reinterpret_cast<const char*>(&(*vector_)[0])); }

  sc_vector<T>* vector_;
  Member T::*member_;
  mutable std::vector<sc_object*> objects_;
};

#undef __DL_VECTOR_RANGE

template <class T, class Member, class Owner> sc_vector_assembly<T, Member> sc_assemble_vector(sc_vector<T>& vector, Member Owner::*member) {
  return sc_vector_assembly<T, Member>(vector, member);
}

}  // namespace sc_core
