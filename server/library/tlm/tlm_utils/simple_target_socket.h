// Target sockets that call what their module registers, and convert between blocking and non-blocking transport.
#pragma once

#include "../tlm_model/transport_adapters.h"

namespace tlm_utils {

template <class MODULE, unsigned int BUSWIDTH, class TYPES, bool Tagged, sc_core::sc_port_policy POL>
class dl_simple_target : public tlm::tlm_target_socket<BUSWIDTH, TYPES, 1, POL>,
                         public dl_target_callbacks<MODULE, TYPES, Tagged> {
 public:
  typedef tlm::tlm_target_socket<BUSWIDTH, TYPES, 1, POL> base_type;
  typedef typename TYPES::tlm_payload_type transaction_type;
  typedef typename TYPES::tlm_phase_type phase_type;
  typedef tlm::tlm_sync_enum sync_enum_type;

  explicit dl_simple_target(const char* name)
      : tlm::tlm_target_socket<BUSWIDTH, TYPES, 1, POL>(name),
        dl_target_callbacks<MODULE, TYPES, Tagged>(this, "/OSCI_TLM-2/simple_socket"),
        m_forward(*this),
        m_to_blocking(m_forward, this->m_port, this->m_reporter),
        m_to_non_blocking(m_forward, this->m_port, this->m_reporter) {
    this->bind(m_forward);
  }

  tlm::tlm_bw_transport_if<TYPES>* operator->() { return &m_to_non_blocking; }

 protected:
  void start_of_simulation() override {
    if (this->m_non_blocking.module && !this->m_blocking.module) m_to_non_blocking.start();
  }

 private:
  struct forward_path : dl_forward_path<MODULE, TYPES, Tagged> {
    dl_simple_target& socket;

    explicit forward_path(dl_simple_target& owner) : dl_forward_path<MODULE, TYPES, Tagged>(owner), socket(owner) {}

    sync_enum_type nb_transport_fw(transaction_type& transaction, phase_type& phase, sc_core::sc_time& delay) override {
      const auto& callback = socket.m_non_blocking;
      if (callback.module) return callback.call(callback.tag, transaction, phase, delay);
      if (socket.m_blocking.module) return socket.m_to_blocking.nb_transport_fw(transaction, phase, delay);
      socket.m_reporter.error("no non-blocking transport callback registered");
      return tlm::TLM_COMPLETED;
    }

    void b_transport(transaction_type& transaction, sc_core::sc_time& delay) override {
      const auto& callback = socket.m_blocking;
      if (callback.module) callback.call(callback.tag, transaction, delay);
      else if (socket.m_non_blocking.module) socket.m_to_non_blocking.b_transport(transaction, delay);
      else socket.m_reporter.error("no blocking transport callback registered");
    }
  };

  forward_path m_forward;
  dl_blocking_adapter<TYPES> m_to_blocking;
  dl_non_blocking_adapter<TYPES> m_to_non_blocking;
};

template <class MODULE, unsigned int BUSWIDTH = 32, class TYPES = tlm::tlm_base_protocol_types>
class simple_target_socket : public dl_simple_target<MODULE, BUSWIDTH, TYPES, false, sc_core::SC_ONE_OR_MORE_BOUND> {
 public:
  explicit simple_target_socket(const char* name = sc_core::sc_gen_unique_name("simple_target_socket"))
      : dl_simple_target<MODULE, BUSWIDTH, TYPES, false, sc_core::SC_ONE_OR_MORE_BOUND>(name) {}
};

template <class MODULE, unsigned int BUSWIDTH = 32, class TYPES = tlm::tlm_base_protocol_types>
class simple_target_socket_optional
    : public dl_simple_target<MODULE, BUSWIDTH, TYPES, false, sc_core::SC_ZERO_OR_MORE_BOUND> {
 public:
  explicit simple_target_socket_optional(const char* name = sc_core::sc_gen_unique_name("simple_target_socket"))
      : dl_simple_target<MODULE, BUSWIDTH, TYPES, false, sc_core::SC_ZERO_OR_MORE_BOUND>(name) {}
};

template <class MODULE, unsigned int BUSWIDTH = 32, class TYPES = tlm::tlm_base_protocol_types>
class simple_target_socket_tagged
    : public dl_simple_target<MODULE, BUSWIDTH, TYPES, true, sc_core::SC_ONE_OR_MORE_BOUND> {
 public:
  explicit simple_target_socket_tagged(const char* name = sc_core::sc_gen_unique_name("simple_target_socket_tagged"))
      : dl_simple_target<MODULE, BUSWIDTH, TYPES, true, sc_core::SC_ONE_OR_MORE_BOUND>(name) {}
};

template <class MODULE, unsigned int BUSWIDTH = 32, class TYPES = tlm::tlm_base_protocol_types>
class simple_target_socket_tagged_optional
    : public dl_simple_target<MODULE, BUSWIDTH, TYPES, true, sc_core::SC_ZERO_OR_MORE_BOUND> {
 public:
  explicit simple_target_socket_tagged_optional(
      const char* name = sc_core::sc_gen_unique_name("simple_target_socket_tagged"))
      : dl_simple_target<MODULE, BUSWIDTH, TYPES, true, sc_core::SC_ZERO_OR_MORE_BOUND>(name) {}
};

}  // namespace tlm_utils
