// `function`: any callable, kept on the heap behind a virtual call.
#pragma once
#include <typeinfo>
#include <utility>

namespace std {

class bad_function_call : public exception {
 public:
  const char* what() const noexcept override { return "bad_function_call"; }
};

template <class Result, class... Args> struct __dl_callable {
  virtual ~__dl_callable() {}
  virtual Result call(Args&&... args) = 0;
  virtual __dl_callable* clone() const = 0;
  virtual const type_info& type() const = 0;
};

template <class F, class Result, class... Args> struct __dl_held_callable : __dl_callable<Result, Args...> {
  explicit __dl_held_callable(F&& callable) : held(static_cast<F&&>(callable)) {}
  Result call(Args&&... args) override {
    if constexpr (__dl_is_same<Result, void>) std::invoke(held, static_cast<Args&&>(args)...);
    else return std::invoke(held, static_cast<Args&&>(args)...);
  }
  __dl_callable<Result, Args...>* clone() const override { return new __dl_held_callable(F(held)); }
  const type_info& type() const override { return typeid(F); }

  F held;
};

template <class Signature> class function;

template <class Result, class... Args> class function<Result(Args...)> {
 public:
  typedef Result result_type;

  function() {}
  function(nullptr_t) {}
  function(const function& other) : target_(other.target_ ? other.target_->clone() : nullptr) {}
  function(function&& other) { swap(other); }
  template <class F, class = enable_if_t<!__dl_is_same<F, function>>, class = enable_if_t<is_invocable_r_v<Result, F&, Args...>>>
  function(F callable) {
    if constexpr (is_pointer_v<F> || is_member_pointer_v<F>)
      if (!callable) return;
    target_ = new __dl_held_callable<F, Result, Args...>(static_cast<F&&>(callable));
  }
  ~function() { delete target_; }

  function& operator=(function other) { return swap(other), *this; }
  void swap(function& other) noexcept { std::swap(target_, other.target_); }

  Result operator()(Args... args) const {
    if (!target_) throw bad_function_call();
    return target_->call(static_cast<Args&&>(args)...);
  }
  explicit operator bool() const { return target_ != nullptr; }
  const type_info& target_type() const { return target_ ? target_->type() : typeid(void); }
  template <class F> F* target() const {
    return target_type() == typeid(F) ? &static_cast<__dl_held_callable<F, Result, Args...>*>(target_)->held : nullptr;
  }

  friend bool operator==(const function& f, nullptr_t) { return !f.target_; }
  friend bool operator!=(const function& f, nullptr_t) { return f.target_ != nullptr; }
  friend bool operator==(nullptr_t, const function& f) { return !f.target_; }
  friend bool operator!=(nullptr_t, const function& f) { return f.target_ != nullptr; }

 private:
  __dl_callable<Result, Args...>* target_ = nullptr;
};
template <class Call> struct __dl_signature_of;
template <class Result, class F, class... Args> struct __dl_signature_of<Result (F::*)(Args...)> { typedef Result type(Args...); };
template <class Result, class F, class... Args> struct __dl_signature_of<Result (F::*)(Args...) const> { typedef Result type(Args...); };
template <class Result, class... Args> function(Result (*)(Args...)) -> function<Result(Args...)>;
template <class F> function(F) -> function<typename __dl_signature_of<decltype(&F::operator())>::type>;

}  // namespace std
