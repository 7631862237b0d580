// `unique_ptr`.
#pragma once
#include <functions/operators.h>
#include <iosfwd>

// Compares smart pointers, with each other and with null.
#define __DL_POINTER_OPERATORS(Self)                                                                      \
  template <class Other> auto operator==(const Other& other) const -> decltype(other.get() == nullptr) {  \
    return get() == other.get();                                                                          \
  }                                                                                                       \
  template <class Other> auto operator!=(const Other& other) const -> decltype(other.get() == nullptr) {  \
    return get() != other.get();                                                                          \
  }                                                                                                       \
  bool operator<(const Self& other) const { return get() < other.get(); }                                 \
  bool operator>(const Self& other) const { return get() > other.get(); }                                 \
  bool operator<=(const Self& other) const { return get() <= other.get(); }                               \
  bool operator>=(const Self& other) const { return get() >= other.get(); }                               \
  bool operator==(nullptr_t) const { return !get(); }                                                     \
  bool operator!=(nullptr_t) const { return get() != nullptr; }                                           \
  friend bool operator==(nullptr_t, const Self& self) { return !self.get(); }                             \
  friend bool operator!=(nullptr_t, const Self& self) { return self.get() != nullptr; }                   \
  explicit operator bool() const { return get() != nullptr; }

namespace std {

template <class T> struct [[deltalens::wrapper]] default_delete {
  default_delete() {}
  template <class U> default_delete(const default_delete<U>&) {}
  void operator()(remove_extent_t<T>* object) const {
    if constexpr (is_array_v<T>) delete[] object;
    else delete object;
  }
};

// A deleter without state takes no room.
template <class Deleter, bool Stateless> struct [[deltalens::wrapper]] __dl_deleter_holder {
  __dl_deleter_holder() : deleter_() {}
  __dl_deleter_holder(Deleter deleter) : deleter_(static_cast<Deleter&&>(deleter)) {}
  Deleter& get_deleter() const { return const_cast<Deleter&>(deleter_); }
  void set_deleter_(Deleter deleter) { deleter_ = static_cast<Deleter&&>(deleter); }
  Deleter deleter_;
};
template <class Deleter> struct [[deltalens::wrapper]] __dl_deleter_holder<Deleter, true> {
  __dl_deleter_holder() {}
  __dl_deleter_holder(Deleter) {}
  Deleter get_deleter() const { return Deleter(); }
  void set_deleter_(Deleter) {}
};

template <class T, class Deleter = default_delete<T>>
class [[deltalens::smart_pointer, deltalens::wrapper]] unique_ptr : public __dl_deleter_holder<Deleter, __dl_is_same<Deleter, default_delete<T>>> {
  typedef __dl_deleter_holder<Deleter, __dl_is_same<Deleter, default_delete<T>>> Holder;

 public:
  typedef remove_extent_t<T> element_type;
  typedef element_type* pointer;
  typedef Deleter deleter_type;

  unique_ptr() : object_(nullptr) {}
  unique_ptr(nullptr_t) : object_(nullptr) {}
  explicit unique_ptr(pointer object) : object_(object) {}
  unique_ptr(pointer object, Deleter deleter) : Holder(static_cast<Deleter&&>(deleter)), object_(object) {}
  unique_ptr(const unique_ptr&) = delete;
  unique_ptr(unique_ptr&& other) : Holder(static_cast<Deleter&&>(other.get_deleter())), object_(other.release()) {}
  template <class U, class D, class = enable_if_t<__dl_is_convertible<U*, T*>>>
  unique_ptr(unique_ptr<U, D>&& other) : Holder(other.get_deleter()), object_(other.release()) {}
  ~unique_ptr() {
    if (object_) this->get_deleter()(object_);
  }

  unique_ptr& operator=(const unique_ptr&) = delete;
  unique_ptr& operator=(unique_ptr&& other) {
    reset(other.release());
    this->set_deleter_(other.get_deleter());
    return *this;
  }

  pointer get() const { return object_; }
  pointer operator->() const { return object_; }
  add_lvalue_reference_t<element_type> operator*() const { return *object_; }
  add_lvalue_reference_t<element_type> operator[](size_t index) const { return object_[index]; }
  __DL_POINTER_OPERATORS(unique_ptr)

  pointer release() {
    pointer object = object_;
    object_ = nullptr;
    return object;
  }
  void reset(pointer object = nullptr) noexcept {
    pointer old = object_;
    object_ = object;
    if (old) this->get_deleter()(old);
  }
  void swap(unique_ptr& other) noexcept { std::swap(*this, other); }

 private:
  pointer object_;
};

template <class T, class... Args> unique_ptr<T> make_unique(Args&&... args) {
  if constexpr (is_array_v<T>) return unique_ptr<T>(new remove_extent_t<T>[size_t(args...)]());
  else return unique_ptr<T>(new T(static_cast<Args&&>(args)...));
}

template <class T> unique_ptr<T> make_unique_for_overwrite(size_t count) { return std::make_unique<T>(count); }
template <class C, class T, class D> basic_ostream<C>& operator<<(basic_ostream<C>& out, const unique_ptr<T, D>& pointer) {
  return out << pointer.get();
}
template <class T, class D> struct hash<unique_ptr<T, D>> {
  size_t operator()(const unique_ptr<T, D>& pointer) const { return (size_t)pointer.get(); }
};

}  // namespace std
