// The sockets for many bindings, whatever their module is.
#pragma once

#include "../tlm_model/multi_socket.h"

namespace tlm_utils {

template <unsigned int BUSWIDTH = 32, class TYPES = tlm::tlm_base_protocol_types, unsigned int N = 0,
          sc_core::sc_port_policy POL = sc_core::SC_ONE_OR_MORE_BOUND>
class multi_init_base : public tlm::tlm_initiator_socket<BUSWIDTH, TYPES, N, POL> {
 public:
  explicit multi_init_base(const char* name = sc_core::sc_gen_unique_name("multi_init_base"))
      : tlm::tlm_initiator_socket<BUSWIDTH, TYPES, N, POL>(name) {}

  tlm::tlm_socket_category get_socket_category() const override { return tlm::TLM_MULTI_INITIATOR_SOCKET; }
};

template <unsigned int BUSWIDTH = 32, class TYPES = tlm::tlm_base_protocol_types, unsigned int N = 0,
          sc_core::sc_port_policy POL = sc_core::SC_ONE_OR_MORE_BOUND>
class multi_target_base : public tlm::tlm_target_socket<BUSWIDTH, TYPES, N, POL> {
 public:
  explicit multi_target_base(const char* name = sc_core::sc_gen_unique_name("multi_target_base"))
      : tlm::tlm_target_socket<BUSWIDTH, TYPES, N, POL>(name) {}

  tlm::tlm_socket_category get_socket_category() const override { return tlm::TLM_MULTI_TARGET_SOCKET; }
};

}  // namespace tlm_utils
