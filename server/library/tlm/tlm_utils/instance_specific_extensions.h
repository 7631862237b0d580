// Extensions that only the module instance that set them can see.
#pragma once

#include <map>
#include <tlm>

namespace tlm_utils {

class ispex_base {
 public:
  virtual ~ispex_base() {}
};

template <class T> class instance_specific_extension : public ispex_base {
 public:
  static inline const unsigned int priv_id = (unsigned int)(unsigned long)__dl_type_of<T>();
};

class instance_specific_extensions_per_accessor {
 public:
  template <class T> T* set_extension(T* extension) { return static_cast<T*>(m_extensions.set(T::priv_id, extension)); }
  template <class T> void get_extension(T*& extension) const {
    extension = static_cast<T*>(m_extensions.get(T::priv_id));
  }
  template <class T> void clear_extension(const T*) { m_extensions.set(T::priv_id, nullptr); }
  // The table has room for any extension.
  void resize_extensions() {}

 private:
  tlm::dl_extension_table<ispex_base> m_extensions;
};

// The one ordinary extension that holds them all. A copy of a transaction does not get it.
class instance_specific_extension_carrier : public tlm::tlm_extension<instance_specific_extension_carrier> {
 public:
  tlm::tlm_extension_base* clone() const override { return nullptr; }
  void copy_from(const tlm::tlm_extension_base&) override {}

  std::map<unsigned int, instance_specific_extensions_per_accessor> by_accessor;
};

class instance_specific_extension_accessor {
 public:
  instance_specific_extension_accessor() : m_index(s_count++) {}

  template <class T> instance_specific_extensions_per_accessor& operator()(T& transaction) {
    instance_specific_extension_carrier* carrier;
    transaction.get_extension(carrier);
    if (!carrier) transaction.set_extension(carrier = new instance_specific_extension_carrier);
    return carrier->by_accessor[m_index];
  }

 private:
  static inline unsigned int s_count = 0;
  unsigned int m_index;
};

}  // namespace tlm_utils
