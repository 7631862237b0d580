// Initiator sockets that implement the backward path by calling what their module registers.
#pragma once

#include "../tlm_model/callbacks.h"

namespace tlm_utils {

template <class MODULE, unsigned int BUSWIDTH, class TYPES, bool Tagged, sc_core::sc_port_policy POL>
class dl_simple_initiator : public tlm::tlm_initiator_socket<BUSWIDTH, TYPES, 1, POL>,
                            public dl_initiator_callbacks<MODULE, TYPES, Tagged> {
  typedef dl_initiator_callbacks<MODULE, TYPES, Tagged> callbacks_type;

 public:
  typedef tlm::tlm_initiator_socket<BUSWIDTH, TYPES, 1, POL> base_type;
  typedef typename TYPES::tlm_payload_type transaction_type;
  typedef typename TYPES::tlm_phase_type phase_type;
  typedef tlm::tlm_sync_enum sync_enum_type;

  explicit dl_simple_initiator(const char* name)
      : tlm::tlm_initiator_socket<BUSWIDTH, TYPES, 1, POL>(name),
        callbacks_type(this, "/OSCI_TLM-2/simple_socket"),
        m_backward(*this) {
    this->m_export.bind(m_backward);
  }

 private:
  struct backward_path : tlm::tlm_bw_transport_if<TYPES> {
    const callbacks_type& callbacks;

    explicit backward_path(const callbacks_type& registered) : callbacks(registered) {}

    sync_enum_type nb_transport_bw(transaction_type& transaction, phase_type& phase, sc_core::sc_time& delay) override {
      const auto& callback = callbacks.m_non_blocking;
      if (callback.module) return callback.call(callback.tag, transaction, phase, delay);
      callbacks.m_reporter.error("no transport callback registered");
      return tlm::TLM_COMPLETED;
    }

    void invalidate_direct_mem_ptr(sc_dt::uint64 start, sc_dt::uint64 end) override {
      const auto& callback = callbacks.m_invalidation;
      if (callback.module) callback.call(callback.tag, start, end);
    }
  };

  backward_path m_backward;
};

template <class MODULE, unsigned int BUSWIDTH = 32, class TYPES = tlm::tlm_base_protocol_types>
class simple_initiator_socket
    : public dl_simple_initiator<MODULE, BUSWIDTH, TYPES, false, sc_core::SC_ONE_OR_MORE_BOUND> {
 public:
  explicit simple_initiator_socket(const char* name = sc_core::sc_gen_unique_name("simple_initiator_socket"))
      : dl_simple_initiator<MODULE, BUSWIDTH, TYPES, false, sc_core::SC_ONE_OR_MORE_BOUND>(name) {}
};

template <class MODULE, unsigned int BUSWIDTH = 32, class TYPES = tlm::tlm_base_protocol_types>
class simple_initiator_socket_optional
    : public dl_simple_initiator<MODULE, BUSWIDTH, TYPES, false, sc_core::SC_ZERO_OR_MORE_BOUND> {
 public:
  explicit simple_initiator_socket_optional(const char* name = sc_core::sc_gen_unique_name("simple_initiator_socket"))
      : dl_simple_initiator<MODULE, BUSWIDTH, TYPES, false, sc_core::SC_ZERO_OR_MORE_BOUND>(name) {}
};

template <class MODULE, unsigned int BUSWIDTH = 32, class TYPES = tlm::tlm_base_protocol_types>
class simple_initiator_socket_tagged
    : public dl_simple_initiator<MODULE, BUSWIDTH, TYPES, true, sc_core::SC_ONE_OR_MORE_BOUND> {
 public:
  explicit simple_initiator_socket_tagged(
      const char* name = sc_core::sc_gen_unique_name("simple_initiator_socket_tagged"))
      : dl_simple_initiator<MODULE, BUSWIDTH, TYPES, true, sc_core::SC_ONE_OR_MORE_BOUND>(name) {}
};

template <class MODULE, unsigned int BUSWIDTH = 32, class TYPES = tlm::tlm_base_protocol_types>
class simple_initiator_socket_tagged_optional
    : public dl_simple_initiator<MODULE, BUSWIDTH, TYPES, true, sc_core::SC_ZERO_OR_MORE_BOUND> {
 public:
  explicit simple_initiator_socket_tagged_optional(
      const char* name = sc_core::sc_gen_unique_name("simple_initiator_socket_tagged"))
      : dl_simple_initiator<MODULE, BUSWIDTH, TYPES, true, sc_core::SC_ZERO_OR_MORE_BOUND>(name) {}
};

}  // namespace tlm_utils
