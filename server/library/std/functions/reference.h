// `reference_wrapper`: a reference that can be copied.
#pragma once
#include <utility>

namespace std {

template <class T> class reference_wrapper {
 public:
  typedef T type;
  constexpr reference_wrapper(T& target) : target_(std::addressof(target)) {}
  constexpr operator T&() const { return *target_; }
  constexpr T& get() const { return *target_; }
  template <class... Args> invoke_result_t<T&, Args...> operator()(Args&&... args) const {
    return std::invoke(*target_, static_cast<Args&&>(args)...);
  }

 private:
  T* target_;
};

template <class T> reference_wrapper<T> ref(T& target) { return reference_wrapper<T>(target); }
template <class T> reference_wrapper<T> ref(reference_wrapper<T> target) { return target; }
template <class T> reference_wrapper<const T> cref(reference_wrapper<T> target) { return target.get(); }
template <class T> reference_wrapper<const T> cref(const T& target) { return reference_wrapper<const T>(target); }

}  // namespace std
