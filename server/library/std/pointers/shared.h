// `shared_ptr` and `weak_ptr`.
#pragma once
#include <exception>
#include <pointers/unique.h>

namespace std {

class bad_weak_ptr : public exception {
 public:
  const char* what() const noexcept override { return "bad_weak_ptr"; }
};

// Counting up and down commutes, so the counts are no part of a race. The owners together count as one watcher.
struct __dl_ownership {
  [[deltalens::quiet]] int owners = 1;
  [[deltalens::quiet]] int watchers = 1;
  // What a weak_ptr sees of the counts. Owners reach it only once there is one, so until then they share nothing.
  bool expired = false;
  [[deltalens::quiet]] bool* expiry = nullptr;

  virtual ~__dl_ownership() {}
  virtual void dispose() = 0;
  void unwatch() {
    if (--watchers == 0) delete this;
  }
  [[deltalens::drops_owner]] void disown() {
    if (--owners) return;
    if (expiry) *expiry = true;
    dispose();
    unwatch();
  }
};

template <class Pointer, class Deleter> struct __dl_ownership_of : __dl_ownership {
  __dl_ownership_of(Pointer owned, Deleter how) : object(owned), deleter(std::move(how)) {}
  void dispose() override { deleter(object); }
  Pointer object;
  Deleter deleter;
};

template <class T> class weak_ptr;
struct __dl_knows_its_owners {};

template <class T> class [[deltalens::smart_pointer]] shared_ptr {
  template <class U> using IfCompatible = enable_if_t<__dl_is_convertible<remove_extent_t<U>*, remove_extent_t<T>*>>;

 public:
  typedef remove_extent_t<T> element_type;
  typedef weak_ptr<T> weak_type;

  shared_ptr() {}
  shared_ptr(nullptr_t) {}
  template <class U, class = IfCompatible<U>> explicit shared_ptr(U* object) {
    own_(object, default_delete<conditional_t<is_array_v<T>, T, U>>());
  }
  template <class U, class Deleter> shared_ptr(U* object, Deleter deleter) { own_(object, std::move(deleter)); }
  template <class U, class Deleter, class Allocator> shared_ptr(U* object, Deleter deleter, Allocator) { own_(object, std::move(deleter)); }
  template <class Deleter> shared_ptr(nullptr_t, Deleter deleter) { own_((element_type*)nullptr, std::move(deleter)); }
  template <class U, class D, class = IfCompatible<U>> shared_ptr(unique_ptr<U, D>&& other) {
    if (other) own_(other.release(), other.get_deleter());
  }
  shared_ptr(const shared_ptr& other) { share_(other.object_, other.ownership_); }
  shared_ptr(shared_ptr&& other) { swap(other); }
  template <class U, class = IfCompatible<U>> shared_ptr(const shared_ptr<U>& other) { share_(other.object_, other.ownership_); }
  template <class U, class = IfCompatible<U>> shared_ptr(shared_ptr<U>&& other) {
    share_(other.object_, other.ownership_);
    other.reset();
  }
  template <class U> shared_ptr(const shared_ptr<U>& owner, element_type* part) { share_(part, owner.ownership_); }
  template <class U> explicit shared_ptr(const weak_ptr<U>& other) {
    if (other.expired()) throw bad_weak_ptr();
    share_(other.object_, other.ownership_);
  }
  ~shared_ptr() {
    if (ownership_) ownership_->disown();
  }

  shared_ptr& operator=(shared_ptr other) { return swap(other), *this; }
  void reset() noexcept { shared_ptr().swap(*this); }
  template <class... Args> void reset(Args... args) { shared_ptr(std::move(args)...).swap(*this); }
  void swap(shared_ptr& other) noexcept {
    std::swap(object_, other.object_);
    std::swap(ownership_, other.ownership_);
  }

  element_type* get() const { return object_; }
  element_type* operator->() const { return object_; }
  add_lvalue_reference_t<element_type> operator*() const { return *object_; }
  add_lvalue_reference_t<element_type> operator[](ptrdiff_t index) const { return object_[index]; }
  long use_count() const { return ownership_ ? ownership_->owners : 0; }
  template <class Other> bool owner_before(const Other& other) const { return ownership_ < other.ownership_; }
  bool unique() const { return use_count() == 1; }
  __DL_POINTER_OPERATORS(shared_ptr)

  element_type* object_ = nullptr;
  [[deltalens::quiet]] __dl_ownership* ownership_ = nullptr;

 private:
  void share_(element_type* object, __dl_ownership* ownership) {
    object_ = object;
    ownership_ = ownership;
    if (ownership) ++ownership->owners;
  }

  template <class U, class Deleter> void own_(U* object, Deleter deleter) {
    object_ = object;
    ownership_ = new __dl_ownership_of<U*, Deleter>(object, std::move(deleter));
    if constexpr (__dl_is_base_of<__dl_knows_its_owners, U>)
      if (object && object->self_.expired()) object->self_.watch_(const_cast<remove_cv_t<U>*>(object), ownership_);
  }
};

template <class T> class weak_ptr {
 public:
  typedef remove_extent_t<T> element_type;

  weak_ptr() {}
  weak_ptr(const weak_ptr& other) { watch_(other.object_, other.ownership_); }
  template <class U> weak_ptr(const weak_ptr<U>& other) { watch_(other.lock().object_, other.ownership_); }
  template <class U, class = enable_if_t<__dl_is_convertible<U*, T*>>> weak_ptr(const shared_ptr<U>& other) { watch_(other.object_, other.ownership_); }
  ~weak_ptr() { reset(); }
  weak_ptr& operator=(const weak_ptr& other) { return watch_(other.object_, other.ownership_), *this; }

  void reset() noexcept { watch_(nullptr, nullptr); }
  void swap(weak_ptr& other) noexcept { std::swap(*this, other); }
  long use_count() const { return ownership_ && !ownership_->expired ? ownership_->owners : 0; }
  template <class Other> bool owner_before(const Other& other) const { return ownership_ < other.ownership_; }
  bool expired() const { return use_count() == 0; }
  shared_ptr<T> lock() const { return expired() ? shared_ptr<T>() : shared_ptr<T>(*this); }

  void watch_(element_type* object, __dl_ownership* ownership) {
    if (ownership) ++ownership->watchers, ownership->expiry = &ownership->expired;
    if (ownership_) ownership_->unwatch();
    object_ = object;
    ownership_ = ownership;
  }

  element_type* object_ = nullptr;
  [[deltalens::quiet]] __dl_ownership* ownership_ = nullptr;
};

template <class T> class enable_shared_from_this : public __dl_knows_its_owners {
 public:
  enable_shared_from_this() {}
  enable_shared_from_this(const enable_shared_from_this&) {}
  enable_shared_from_this& operator=(const enable_shared_from_this&) { return *this; }
  shared_ptr<T> shared_from_this() { return shared_ptr<T>(self_); }
  shared_ptr<const T> shared_from_this() const { return shared_ptr<const T>(self_); }
  weak_ptr<T> weak_from_this() const { return self_; }

  mutable weak_ptr<T> self_;
};

template <class T, class... Args> shared_ptr<T> make_shared(Args&&... args) {
  return shared_ptr<T>(new T(static_cast<Args&&>(args)...));
}

template <class T, class U> shared_ptr<T> static_pointer_cast(const shared_ptr<U>& from) {
  return shared_ptr<T>(from, static_cast<T*>(from.get()));
}
template <class T, class U> shared_ptr<T> const_pointer_cast(const shared_ptr<U>& from) {
  return shared_ptr<T>(from, const_cast<T*>(from.get()));
}
template <class T, class U> shared_ptr<T> reinterpret_pointer_cast(const shared_ptr<U>& from) {
  return shared_ptr<T>(from, reinterpret_cast<T*>(from.get()));
}
template <class T, class U> shared_ptr<T> dynamic_pointer_cast(const shared_ptr<U>& from) {
  T* object = dynamic_cast<T*>(from.get());
  return object ? shared_ptr<T>(from, object) : shared_ptr<T>();
}

template <class C, class T> basic_ostream<C>& operator<<(basic_ostream<C>& out, const shared_ptr<T>& pointer) {
  return out << pointer.get();
}
template <class T> struct hash<shared_ptr<T>> {
  size_t operator()(const shared_ptr<T>& pointer) const { return (size_t)pointer.get(); }
};

}  // namespace std
