// The member functions that a module registers with a convenience socket.
#pragma once

#include <tlm>

namespace tlm_utils {

// A socket as its reports name it.
struct dl_reporter {
  const sc_core::sc_object* socket;
  const char* family;

  std::string text(const char* message) const { return std::string(socket->name()) + ": " + message; }
  void warning(const char* message) const { SC_REPORT_WARNING(family, text(message).c_str()); }
  [[deltalens::report]] void error(const char* message) const { SC_REPORT_ERROR(family, text(message).c_str()); }
};

template <class MODULE, bool Tagged, class Result, class... Arguments> struct dl_member {
  typedef Result (MODULE::*type)(Arguments...);
};
template <class MODULE, class Result, class... Arguments> struct dl_member<MODULE, true, Result, Arguments...> {
  typedef Result (MODULE::*type)(int, Arguments...);
};

// A tagged callback takes the number of its socket, or of its binding, as a first argument.
template <class MODULE, bool Tagged, class Result, class... Arguments> struct dl_callback {
  typedef typename dl_member<MODULE, Tagged, Result, Arguments...>::type member_type;

  MODULE* module = nullptr;
  member_type member = nullptr;
  int tag = 0;

  void set(const dl_reporter& reporter, const char* what, MODULE* new_module, member_type new_member, int new_tag) {
    if (module) return reporter.warning((std::string(what) + " callback already registered").c_str());
    module = new_module;
    member = new_member;
    tag = new_tag;
  }

  Result call(int id, Arguments... arguments) const {
    if constexpr (Tagged) return (module->*member)(id, arguments...);
    else return (module->*member)(arguments...);
  }
};

template <class MODULE, class TYPES, bool Tagged> struct dl_callbacks {
  typedef typename TYPES::tlm_payload_type payload;
  typedef dl_callback<MODULE, Tagged, tlm::tlm_sync_enum, payload&, typename TYPES::tlm_phase_type&, sc_core::sc_time&>
      non_blocking;
  typedef dl_callback<MODULE, Tagged, void, payload&, sc_core::sc_time&> blocking;
  typedef dl_callback<MODULE, Tagged, unsigned int, payload&> debug;
  typedef dl_callback<MODULE, Tagged, bool, payload&, tlm::tlm_dmi&> direct_memory;
  typedef dl_callback<MODULE, Tagged, void, sc_dt::uint64, sc_dt::uint64> invalidation;
};

// What a target's module registers.
template <class MODULE, class TYPES, bool Tagged> class dl_target_callbacks {
  typedef dl_callbacks<MODULE, TYPES, Tagged> kinds;

 public:
  dl_target_callbacks(const sc_core::sc_object* socket, const char* family) : m_reporter{socket, family} {}

  void register_nb_transport_fw(MODULE* module, typename kinds::non_blocking::member_type member, int tag = 0) {
    m_non_blocking.set(m_reporter, "non-blocking", module, member, tag);
  }
  void register_b_transport(MODULE* module, typename kinds::blocking::member_type member, int tag = 0) {
    m_blocking.set(m_reporter, "blocking", module, member, tag);
  }
  void register_transport_dbg(MODULE* module, typename kinds::debug::member_type member, int tag = 0) {
    m_debug.set(m_reporter, "debug", module, member, tag);
  }
  void register_get_direct_mem_ptr(MODULE* module, typename kinds::direct_memory::member_type member, int tag = 0) {
    m_direct_memory.set(m_reporter, "get DMI pointer", module, member, tag);
  }

  int dl_registered() const {
    return (m_blocking.module ? tlm::DL_BLOCKING : 0) | (m_non_blocking.module ? tlm::DL_NON_BLOCKING : 0);
  }

  dl_reporter m_reporter;
  typename kinds::non_blocking m_non_blocking;
  typename kinds::blocking m_blocking;
  typename kinds::debug m_debug;
  typename kinds::direct_memory m_direct_memory;
};

template <class MODULE, class TYPES, bool Tagged> class dl_initiator_callbacks {
  typedef dl_callbacks<MODULE, TYPES, Tagged> kinds;

 public:
  dl_initiator_callbacks(const sc_core::sc_object* socket, const char* family) : m_reporter{socket, family} {}

  void register_nb_transport_bw(MODULE* module, typename kinds::non_blocking::member_type member, int tag = 0) {
    m_non_blocking.set(m_reporter, "non-blocking", module, member, tag);
  }
  void register_invalidate_direct_mem_ptr(MODULE* module, typename kinds::invalidation::member_type member,
                                          int tag = 0) {
    m_invalidation.set(m_reporter, "invalidate DMI", module, member, tag);
  }

  dl_reporter m_reporter;
  typename kinds::non_blocking m_non_blocking;
  typename kinds::invalidation m_invalidation;
};

// The forward path of a target with one binding: it calls what was registered.
template <class MODULE, class TYPES, bool Tagged>
class dl_forward_path : public tlm::tlm_fw_transport_if<TYPES>, public tlm::dl_registered_transports {
  typedef typename TYPES::tlm_payload_type payload;

 public:
  explicit dl_forward_path(const dl_target_callbacks<MODULE, TYPES, Tagged>& callbacks) : m_callbacks(callbacks) {}

  int dl_transports() const override { return m_callbacks.dl_registered(); }

  tlm::tlm_sync_enum nb_transport_fw(payload& transaction, typename TYPES::tlm_phase_type& phase,
                                     sc_core::sc_time& delay) override {
    const auto& callback = m_callbacks.m_non_blocking;
    if (callback.module) return callback.call(callback.tag, transaction, phase, delay);
    m_callbacks.m_reporter.error("no non-blocking callback registered");
    return tlm::TLM_COMPLETED;
  }

  void b_transport(payload& transaction, sc_core::sc_time& delay) override {
    const auto& callback = m_callbacks.m_blocking;
    if (callback.module) callback.call(callback.tag, transaction, delay);
    else m_callbacks.m_reporter.error("no blocking callback registered");
  }

  unsigned int transport_dbg(payload& transaction) override {
    const auto& callback = m_callbacks.m_debug;
    return callback.module ? callback.call(callback.tag, transaction) : 0;
  }

  bool get_direct_mem_ptr(payload& transaction, tlm::tlm_dmi& grant) override {
    const auto& callback = m_callbacks.m_direct_memory;
    if (callback.module) return callback.call(callback.tag, transaction, grant);
    // The refusal covers every kind of access to every address.
    grant.allow_read_write();
    grant.set_start_address(0);
    grant.set_end_address(~0ULL);
    return false;
  }

 protected:
  const dl_target_callbacks<MODULE, TYPES, Tagged>& m_callbacks;
};

}  // namespace tlm_utils
