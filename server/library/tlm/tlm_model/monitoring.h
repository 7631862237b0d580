// What the protocol monitors of analysis/monitors/tlm need of the sockets. Outside analysis none of it does anything.
#pragma once

#include "transport.h"

namespace tlm {

enum dl_protocol { DL_OWN_PAYLOAD, DL_OWN_TYPES, DL_BASE_PROTOCOL };

template <class FW_IF> constexpr dl_protocol dl_protocol_of = DL_OWN_PAYLOAD;
template <class TYPES>
constexpr dl_protocol dl_protocol_of<tlm_fw_transport_if<TYPES>> =
    __dl_is_same<TYPES, tlm_base_protocol_types> ? DL_BASE_PROTOCOL
    : __dl_is_same<typename TYPES::tlm_payload_type, tlm_generic_payload> && __dl_is_same<typename TYPES::tlm_phase_type, tlm_phase>
        ? DL_OWN_TYPES
        : DL_OWN_PAYLOAD;

// The monitors learn the layouts of these classes from its template arguments.
template <class Payload = tlm_generic_payload, class Descriptor = tlm_dmi, class Interface = sc_core::sc_interface>
struct dl_monitor {
  // Calls to `forward` are answered at `backward`. The ports are those of the two sockets, and null for a stand-in.
  [[deltalens::joins_sockets]] void join(const void* forward, const void* backward, dl_protocol,
                                         const sc_core::sc_object* initiator, const sc_core::sc_object* target) {}
};

template <class FW_IF, class BW_IF>
inline void dl_join(FW_IF& forward, BW_IF& backward, const sc_core::sc_object* initiator, const sc_core::sc_object* target) {
  dl_monitor<>().join(static_cast<sc_core::sc_interface*>(&forward), static_cast<sc_core::sc_interface*>(&backward),
                      dl_protocol_of<FW_IF>, initiator, target);
}

}  // namespace tlm

namespace sc_core {
namespace dl {

// Reads a word by blocking or by debug transport, or asks for DMI. Gives the byte that fills the word, or 256 where
// the bytes differ, or -1 where nothing was read.
inline int probe_socket(sc_interface* forward, int way, sc_dt::uint64 address) {
  enum { BLOCKING, DEBUG, DIRECT, WORD = 4, UNTOUCHED = 0x3c };
  tlm::tlm_fw_transport_if<>* target = dynamic_cast<tlm::tlm_fw_transport_if<>*>(forward);
  unsigned char bytes[WORD] = {UNTOUCHED, UNTOUCHED, UNTOUCHED, UNTOUCHED};
  tlm::tlm_generic_payload payload;
  payload.set_read();
  payload.set_address(address);
  payload.set_data_ptr(bytes);
  payload.set_data_length(WORD);
  payload.set_streaming_width(WORD);
  sc_time delay;
  tlm::tlm_dmi grant;
  bool has_read = false;
  if (!target) return -1;
  if (way == DIRECT) target->get_direct_mem_ptr(payload, grant);
  else if (way == DEBUG) has_read = target->transport_dbg(payload) == WORD;
  else {
    target->b_transport(payload, delay);
    has_read = payload.is_response_ok();
  }
  if (!has_read || bytes[0] == UNTOUCHED) return -1;
  return std::memcmp(bytes, bytes + 1, WORD - 1) == 0 ? bytes[0] : 256;
}

}  // namespace dl
}  // namespace sc_core
