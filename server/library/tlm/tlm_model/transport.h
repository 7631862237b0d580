// The interfaces of TLM-2.0: blocking, non-blocking and debug transport, and direct memory access.
#pragma once

#include "payload.h"
#include "phase.h"

namespace tlm {

class tlm_dmi {
 public:
  enum dmi_access_e { DMI_ACCESS_NONE = 0, DMI_ACCESS_READ = 1, DMI_ACCESS_WRITE = 2, DMI_ACCESS_READ_WRITE = 3 };

  tlm_dmi() {}
  void init() { *this = tlm_dmi(); }

  unsigned char* get_dmi_ptr() const { return m_pointer; }
  [[deltalens::sets_attribute, deltalens::dmi_pointer]] void set_dmi_ptr(unsigned char* pointer) { m_pointer = pointer; }
  sc_dt::uint64 get_start_address() const { return m_start_address; }
  [[deltalens::sets_attribute, deltalens::start_address]] void set_start_address(sc_dt::uint64 address) { m_start_address = address; }
  sc_dt::uint64 get_end_address() const { return m_end_address; }
  [[deltalens::sets_attribute, deltalens::end_address]] void set_end_address(sc_dt::uint64 address) { m_end_address = address; }
  sc_core::sc_time get_read_latency() const { return m_read_latency; }
  void set_read_latency(sc_core::sc_time latency) { m_read_latency = latency; }
  sc_core::sc_time get_write_latency() const { return m_write_latency; }
  void set_write_latency(sc_core::sc_time latency) { m_write_latency = latency; }

  dmi_access_e get_granted_access() const { return m_access; }
  [[deltalens::sets_attribute, deltalens::granted_access]] void set_granted_access(dmi_access_e access) { m_access = access; }
  bool is_none_allowed() const { return m_access == DMI_ACCESS_NONE; }
  bool is_read_allowed() const { return (m_access & DMI_ACCESS_READ) != 0; }
  bool is_write_allowed() const { return (m_access & DMI_ACCESS_WRITE) != 0; }
  bool is_read_write_allowed() const { return m_access == DMI_ACCESS_READ_WRITE; }
  [[deltalens::sets_attribute, deltalens::granted_access]] void allow_none() { m_access = DMI_ACCESS_NONE; }
  void allow_read() { m_access = DMI_ACCESS_READ; }
  void allow_write() { m_access = DMI_ACCESS_WRITE; }
  void allow_read_write() { m_access = DMI_ACCESS_READ_WRITE; }

 private:
  [[deltalens::dmi_pointer]] unsigned char* m_pointer = nullptr;
  [[deltalens::start_address]] sc_dt::uint64 m_start_address = 0;
  [[deltalens::end_address]] sc_dt::uint64 m_end_address = ~0ULL;
  [[deltalens::granted_access]] dmi_access_e m_access = DMI_ACCESS_NONE;
  sc_core::sc_time m_read_latency;
  sc_core::sc_time m_write_latency;
};

enum tlm_sync_enum { TLM_ACCEPTED, TLM_UPDATED, TLM_COMPLETED };

template <class TRANS = tlm_generic_payload, class PHASE = tlm_phase>
class [[deltalens::transport]] tlm_fw_nonblocking_transport_if : public virtual sc_core::sc_interface {
 public:
  [[deltalens::nb_transport_fw]] virtual tlm_sync_enum nb_transport_fw(TRANS& transaction, PHASE& phase, sc_core::sc_time& delay) = 0;
};

template <class TRANS = tlm_generic_payload, class PHASE = tlm_phase>
class [[deltalens::transport]] tlm_bw_nonblocking_transport_if : public virtual sc_core::sc_interface {
 public:
  [[deltalens::nb_transport_bw]] virtual tlm_sync_enum nb_transport_bw(TRANS& transaction, PHASE& phase, sc_core::sc_time& delay) = 0;
};

template <class TRANS = tlm_generic_payload> class [[deltalens::transport]] tlm_blocking_transport_if : public virtual sc_core::sc_interface {
 public:
  [[deltalens::b_transport]] virtual void b_transport(TRANS& transaction, sc_core::sc_time& delay) = 0;
};

template <class TRANS = tlm_generic_payload> class [[deltalens::transport]] tlm_fw_direct_mem_if : public virtual sc_core::sc_interface {
 public:
  [[deltalens::get_direct_mem_ptr]] virtual bool get_direct_mem_ptr(TRANS& transaction, tlm_dmi& grant) = 0;
};

class [[deltalens::transport]] tlm_bw_direct_mem_if : public virtual sc_core::sc_interface {
 public:
  [[deltalens::invalidate_direct_mem_ptr]] virtual void invalidate_direct_mem_ptr(sc_dt::uint64 start, sc_dt::uint64 end) = 0;
};

template <class TRANS = tlm_generic_payload> class [[deltalens::transport]] tlm_transport_dbg_if : public virtual sc_core::sc_interface {
 public:
  [[deltalens::transport_dbg]] virtual unsigned int transport_dbg(TRANS& transaction) = 0;
};

struct tlm_base_protocol_types {
  typedef tlm_generic_payload tlm_payload_type;
  typedef tlm_phase tlm_phase_type;
};

template <class TYPES = tlm_base_protocol_types>
class tlm_fw_transport_if
    : public virtual tlm_fw_nonblocking_transport_if<typename TYPES::tlm_payload_type, typename TYPES::tlm_phase_type>,
      public virtual tlm_blocking_transport_if<typename TYPES::tlm_payload_type>,
      public virtual tlm_fw_direct_mem_if<typename TYPES::tlm_payload_type>,
      public virtual tlm_transport_dbg_if<typename TYPES::tlm_payload_type> {};

template <class TYPES = tlm_base_protocol_types>
class tlm_bw_transport_if
    : public virtual tlm_bw_nonblocking_transport_if<typename TYPES::tlm_payload_type, typename TYPES::tlm_phase_type>,
      public virtual tlm_bw_direct_mem_if {};

}  // namespace tlm
