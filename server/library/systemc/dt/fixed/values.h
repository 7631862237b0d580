// sc_fxval and sc_fxval_fast: the results of fixed-point arithmetic, which no type limits yet.
#pragma once

#include "interface.h"

namespace sc_dt {

class sc_fxval : public dl_fixed<sc_fxval, dl_real> {
  template <class T>
  static constexpr bool implicit = dl_is<T, __DL_FIXED> ||
                                   (dl_fxval_conversion<T>::implicit && dl_is<T, __DL_NATIVE | __DL_FLOATING | __DL_TEXT>);

 public:
  static constexpr sc_fmt __DL_NOTATION = SC_E;

  sc_fxval() {}
  explicit sc_fxval(dl_observer_type* observer) { dl_observe(observer); }
  sc_fxval(const sc_fxval&) = default;
  template <class T, dl_if<implicit<T>> = 0> sc_fxval(const T& value, dl_observer_type* observer = nullptr) {
    dl_observe(observer);
    dl_assign(value);
  }
  template <class T, dl_if<dl_like<T, __DL_FIXED | __DL_FIXED_PARTNER> && !implicit<T>> = 0, class = void>
  explicit sc_fxval(const T& value, dl_observer_type* observer = nullptr) {
    dl_observe(observer);
    dl_assign(value);
  }
  sc_fxval(dl_exact_tag, const dl_real& value) { m_value = value; }

  sc_fxval& operator=(const sc_fxval& other) { return dl_write(other.dl_read()); }
  template <class T, dl_if<dl_like<T, __DL_FIXED | __DL_FIXED_PARTNER>> = 0> sc_fxval& operator=(const T& value) {
    return dl_assign(value);
  }

  void dl_store(const dl_real& value) { m_value = value; }
  dl_layout dl_format_layout() const { return {0, 0, true}; }
};

class sc_fxval_fast : public dl_fixed<sc_fxval_fast, double> {
  template <class T>
  static constexpr bool implicit = dl_is<T, __DL_FIXED> ||
                                   (dl_fxval_conversion<T>::implicit && dl_is<T, __DL_NATIVE | __DL_FLOATING | __DL_TEXT>);

 public:
  static constexpr sc_fmt __DL_NOTATION = SC_E;

  sc_fxval_fast() {}
  explicit sc_fxval_fast(dl_observer_type* observer) { dl_observe(observer); }
  sc_fxval_fast(const sc_fxval_fast&) = default;
  template <class T, dl_if<implicit<T>> = 0> sc_fxval_fast(const T& value, dl_observer_type* observer = nullptr) {
    dl_observe(observer);
    dl_assign(value);
  }
  template <class T, dl_if<dl_like<T, __DL_FIXED | __DL_FIXED_PARTNER> && !implicit<T>> = 0, class = void>
  explicit sc_fxval_fast(const T& value, dl_observer_type* observer = nullptr) {
    dl_observe(observer);
    dl_assign(value);
  }
  sc_fxval_fast(dl_exact_tag, const double& value) { m_value = value; }

  sc_fxval_fast& operator=(const sc_fxval_fast& other) { return dl_write(other.dl_read()); }
  template <class T, dl_if<dl_like<T, __DL_FIXED | __DL_FIXED_PARTNER>> = 0> sc_fxval_fast& operator=(const T& value) {
    return dl_assign(value);
  }

  void dl_store(const double& value) { m_value = value; }
  dl_layout dl_format_layout() const { return {0, 0, true}; }
};

}  // namespace sc_dt
