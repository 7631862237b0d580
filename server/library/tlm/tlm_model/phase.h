// The phases of the non-blocking transport interface.
#pragma once

#include <iostream>
#include <typeinfo>

namespace tlm {

enum tlm_phase_enum { UNINITIALIZED_PHASE = 0, BEGIN_REQ = 1, END_REQ, BEGIN_RESP, END_RESP };

struct dl_extended_phase {
  const std::type_info* type;
  const char* name;
  unsigned int id;
  const dl_extended_phase* earlier;
};

[[deltalens::quiet]] inline const dl_extended_phase* dl_latest_phase = nullptr;

class tlm_phase {
 public:
  tlm_phase() : m_id(UNINITIALIZED_PHASE) {}
  tlm_phase(tlm_phase_enum standard) : m_id(standard) {}
  tlm_phase(unsigned int id) : m_id(id) {}
  tlm_phase& operator=(tlm_phase_enum standard) {
    m_id = standard;
    return *this;
  }

  operator unsigned int() const { return m_id; }

  const char* get_name() const {
    const char* const standard[] = {"UNINITIALIZED_PHASE", "BEGIN_REQ", "END_REQ", "BEGIN_RESP", "END_RESP"};
    for (const dl_extended_phase* phase = dl_latest_phase; phase; phase = phase->earlier)
      if (phase->id == m_id) return phase->name;
    return standard[m_id <= END_RESP ? m_id : 0];
  }

 protected:
  // Every unit that declares an extended phase gets the same number for it.
  tlm_phase(const std::type_info& type, const char* name) {
    const dl_extended_phase* phase = dl_latest_phase;
    while (phase && *phase->type != type) phase = phase->earlier;
    if (!phase)
      phase = dl_latest_phase =
          new dl_extended_phase{&type, name, (dl_latest_phase ? dl_latest_phase->id : 4u) + 1, dl_latest_phase};
    m_id = phase->id;
  }

 private:
  unsigned int m_id;
};

inline std::ostream& operator<<(std::ostream& os, const tlm_phase& phase) { return os << phase.get_name(); }

}  // namespace tlm

#define TLM_DECLARE_EXTENDED_PHASE(name)                                      \
  static const class tlm_phase_##name : public ::tlm::tlm_phase {             \
   public:                                                                    \
    tlm_phase_##name() : ::tlm::tlm_phase(typeid(tlm_phase_##name), #name) {} \
    static const tlm_phase_##name& get_phase() {                              \
      static const tlm_phase_##name phase;                                    \
      return phase;                                                           \
    }                                                                         \
  } name
#define DECLARE_EXTENDED_PHASE(name) TLM_DECLARE_EXTENDED_PHASE(name)
