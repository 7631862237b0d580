// What the two sockets that take many bindings share.
#pragma once

#include <vector>

#include "callbacks.h"

namespace tlm_utils {

// Each binding gets a `Path` of its own, which knows its number. Where such sockets are bound hierarchically, the
// outermost one has the bindings and the innermost one the callbacks.
template <class Self, class Path> class dl_bindings {
 public:
  virtual ~dl_bindings() {
    for (unsigned i = 0; i < m_paths.size(); ++i) delete m_paths[i];
  }

  Self& dl_innermost() {
    dl_bindings* socket = this;
    while (socket->m_inner) socket = socket->m_inner;
    return *static_cast<Self*>(socket);
  }

  void dl_enclose(dl_bindings& inner) {
    m_inner = &inner;
    inner.m_outer = this;
  }

 protected:
  Path& dl_new_path() {
    m_paths.push_back(new Path(*static_cast<Self*>(this), (int)m_paths.size()));
    return *m_paths.back();
  }

  unsigned int dl_binding_count() const { return m_outer ? m_outer->dl_binding_count() : (unsigned int)m_paths.size(); }

 private:
  std::vector<Path*> m_paths;
  dl_bindings* m_inner = nullptr;
  dl_bindings* m_outer = nullptr;
};

}  // namespace tlm_utils
