// Target sockets that implement the forward path by calling what their module registers, and convert nothing.
#pragma once

#include "../tlm_model/callbacks.h"

namespace tlm_utils {

template <class MODULE, unsigned int BUSWIDTH, class TYPES, bool Tagged, sc_core::sc_port_policy POL>
class dl_passthrough_target : public tlm::tlm_target_socket<BUSWIDTH, TYPES, 1, POL>,
                              public dl_target_callbacks<MODULE, TYPES, Tagged> {
 public:
  typedef tlm::tlm_target_socket<BUSWIDTH, TYPES, 1, POL> base_type;
  typedef typename TYPES::tlm_payload_type transaction_type;
  typedef typename TYPES::tlm_phase_type phase_type;
  typedef tlm::tlm_sync_enum sync_enum_type;

  explicit dl_passthrough_target(const char* name)
      : tlm::tlm_target_socket<BUSWIDTH, TYPES, 1, POL>(name),
        dl_target_callbacks<MODULE, TYPES, Tagged>(this, "/OSCI_TLM-2/passthrough_socket"),
        m_forward(*this) {
    this->bind(m_forward);
  }

 private:
  dl_forward_path<MODULE, TYPES, Tagged> m_forward;
};

template <class MODULE, unsigned int BUSWIDTH = 32, class TYPES = tlm::tlm_base_protocol_types>
class passthrough_target_socket
    : public dl_passthrough_target<MODULE, BUSWIDTH, TYPES, false, sc_core::SC_ONE_OR_MORE_BOUND> {
 public:
  explicit passthrough_target_socket(const char* name = sc_core::sc_gen_unique_name("passthrough_target_socket"))
      : dl_passthrough_target<MODULE, BUSWIDTH, TYPES, false, sc_core::SC_ONE_OR_MORE_BOUND>(name) {}
};

template <class MODULE, unsigned int BUSWIDTH = 32, class TYPES = tlm::tlm_base_protocol_types>
class passthrough_target_socket_optional
    : public dl_passthrough_target<MODULE, BUSWIDTH, TYPES, false, sc_core::SC_ZERO_OR_MORE_BOUND> {
 public:
  explicit passthrough_target_socket_optional(
      const char* name = sc_core::sc_gen_unique_name("passthrough_target_socket"))
      : dl_passthrough_target<MODULE, BUSWIDTH, TYPES, false, sc_core::SC_ZERO_OR_MORE_BOUND>(name) {}
};

template <class MODULE, unsigned int BUSWIDTH = 32, class TYPES = tlm::tlm_base_protocol_types>
class passthrough_target_socket_tagged
    : public dl_passthrough_target<MODULE, BUSWIDTH, TYPES, true, sc_core::SC_ONE_OR_MORE_BOUND> {
 public:
  explicit passthrough_target_socket_tagged(
      const char* name = sc_core::sc_gen_unique_name("passthrough_target_socket_tagged"))
      : dl_passthrough_target<MODULE, BUSWIDTH, TYPES, true, sc_core::SC_ONE_OR_MORE_BOUND>(name) {}
};

template <class MODULE, unsigned int BUSWIDTH = 32, class TYPES = tlm::tlm_base_protocol_types>
class passthrough_target_socket_tagged_optional
    : public dl_passthrough_target<MODULE, BUSWIDTH, TYPES, true, sc_core::SC_ZERO_OR_MORE_BOUND> {
 public:
  explicit passthrough_target_socket_tagged_optional(
      const char* name = sc_core::sc_gen_unique_name("passthrough_target_socket_tagged"))
      : dl_passthrough_target<MODULE, BUSWIDTH, TYPES, true, sc_core::SC_ZERO_OR_MORE_BOUND>(name) {}
};

}  // namespace tlm_utils
