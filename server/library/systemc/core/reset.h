// What a process can learn of its resets. Libraries such as MatchLib's Connections read this by deriving from the classes.
#pragma once

#include "../channels/signal.h"
#include "process.h"

namespace sc_core {

struct sc_reset_target {
  bool m_async;
  bool m_level;
  sc_process_b* m_process_p;
};

// Made for the process that asks, which is its only target.
class sc_reset {
 protected:
  friend struct dl::Resets;
  const sc_signal_in_if<bool>* m_iface_p;
  std::vector<sc_reset_target> m_targets;
};

inline std::size_t dl::Resets::size() const {
  int count = 0;
  while (__dl_reset_source(process, count)) ++count;
  return count;
}

inline sc_reset* dl::Resets::operator[](int index) const {
  const auto* source = static_cast<const sc_interface*>(__dl_reset_source(process, index));
  const int manner = __dl_reset_manner(process, index);
  sc_reset* reset = new sc_reset;
  reset->m_iface_p = dynamic_cast<const sc_signal_in_if<bool>*>(source);
  reset->m_targets.push_back({(manner & 2) != 0, (manner & 1) != 0, process});
  return reset;
}

inline dl::Resets::operator std::vector<sc_reset*>&() const {
  auto* all = new std::vector<sc_reset*>;
  for (int index = 0, count = size(); index < count; ++index) all->push_back((*this)[index]);
  return *all;
}

}  // namespace sc_core
